package policy

// This file turns runs into hypotheses. A variable keeps its own name in the
// starting state, and gets a new one at each step that assigns it, so the
// hypotheses grow in proportion to the steps.

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

// A substitution maps names to expressions.
type substitution = map[string]*formula.Formula

// A state is a point in a run. Runs that must go the same way share their states.
type state struct {
	variables substitution // the names of those that have been assigned since the start
	step      int

	// These describe the step that leads here.
	previous *state
	call     *call
	choices  substitution     // for each parameter with no argument, and each x' of a non-deterministic action
	purged   *formula.Formula // in a purged run, true if the step is left out

	successors map[any]*state
}

// value returns a formula over the variables as it is in s.
func (s *state) value(f *formula.Formula) *formula.Formula { return formula.Substitute(f, s.variables) }

// path returns the states from the start to s.
func (s *state) path() []*state {
	states := make([]*state, s.step+1)
	for ; s != nil; s = s.previous {
		states[s.step] = s
	}
	return states
}

// A condition is something that a run may fail to meet.
type condition struct {
	Obstacle
	predicate *formula.Formula
	from, to  int // its place among the hypotheses
}

// An unfolding is the hypotheses that describe all the runs of a check.
type unfolding struct {
	*Check
	hypotheses []*formula.Formula
	conditions []condition
	start      *state
	steps      int                // in all runs together
	used       []*formula.Formula // the names that the check depends on
	derived    map[string]bool    // the names that the hypotheses define
	goal       *formula.Formula   // false in exactly the runs that are worth telling

	end               *state // of the policy in question
	oldEnd, purgedEnd *state // of what it is compared with
}

func newUnfolding(c *Check) *unfolding {
	u := &unfolding{Check: c, start: &state{}, used: c.usedNames(), derived: map[string]bool{}}
	for _, d := range slices.Concat(c.machine.Constants(), c.machine.Variables) {
		u.declare(formula.NewIdent(d.Name, d.Type))
	}
	each(u.used, u.declare)
	u.require(obstacleAt(c.machine.Pos, "the axioms of "+c.machine.Name, nil), translate.Stated(c.machine.Axioms())...)
	if c.fromInitialisation {
		u.initialise()
	} else {
		u.require(obstacleAt(c.machine.Pos, "the invariants of "+c.machine.Name, nil), translate.Stated(c.machine.Invariants)...)
	}
	for _, a := range c.assumptions {
		u.require(obstacleAt(a.pos, "the assumption", a.written), defined(a.meant))
	}
	u.oldEnd = u.follow(c.old)
	u.end = u.follow(c.run)
	switch c.Kind {
	case KindExecutable:
		u.goal = formula.Bottom
	case KindCompliance:
		u.goal = u.compliance()
	case KindNonInterference:
		u.goal = u.nonInterference()
	}
	return u
}

// usedNames returns the names that the check depends on, in the order of their introduction.
func (c *Check) usedNames() []*formula.Formula {
	formulas := slices.Concat(c.on, []*formula.Formula{c.actor, c.observer})
	for _, pair := range c.replacements {
		formulas = append(formulas, pair[:]...)
	}
	for _, a := range c.assumptions {
		formulas = append(formulas, a.meant)
	}
	for _, step := range slices.Concat(c.old.calls, c.run.calls) {
		formulas = append(append(formulas, step.arguments...), step.when)
	}
	used := map[string]bool{}
	for _, f := range formulas {
		if f != nil {
			each(formula.FreeNames(f), func(x *formula.Formula) { used[x.Name] = true })
		}
	}
	return slices.DeleteFunc(slices.Clone(c.names), func(x *formula.Formula) bool { return !used[x.Name] })
}

// defined returns a predicate that is always defined, and true where p is.
func defined(p *formula.Formula) *formula.Formula { return formula.Conjoin(formula.Defined(p), p) }

func obstacleAt(pos eventb.Position, label string, shown *formula.Formula) Obstacle {
	o := Obstacle{File: pos.File, Line: pos.Line, Label: label}
	if shown != nil {
		o.Condition = shown.String()
	}
	return o
}

// declare makes sure that the search gives x a value, even if nothing depends on it.
func (u *unfolding) declare(x *formula.Formula) {
	u.hypotheses = append(u.hypotheses, formula.New(formula.In, x, x.Type.Set()))
}

func (u *unfolding) require(o Obstacle, predicates ...*formula.Formula) {
	if p := formula.Conjoin(predicates...); p.Op != formula.True {
		from := len(u.hypotheses)
		u.hypotheses = append(u.hypotheses, formula.Conjuncts(p)...)
		u.conditions = append(u.conditions, condition{o, p, from, len(u.hypotheses)})
	}
}

// name returns an identifier for the latest step. No model or policy can write it.
func (u *unfolding) name(stem string, t *formula.Type) *formula.Formula {
	return formula.NewIdent(stem+"@"+strconv.Itoa(u.steps), t)
}

func (u *unfolding) define(stem string, value *formula.Formula) *formula.Formula {
	x := u.name(stem, value.Type)
	u.hypotheses, u.derived[x.Name] = append(u.hypotheses, formula.New(formula.Eq, x, value)), true
	return x
}

func (u *unfolding) initialise() {
	event, unprime := u.machine.Event(eventb.Initialisation), substitution{}
	for _, v := range u.machine.Variables {
		x := formula.NewIdent(v.Name, v.Type)
		unprime[formula.Prime(x).Name] = x
	}
	var effects []*formula.Formula
	for _, action := range event.Actions {
		effects = append(effects, defined(formula.Substitute(action.Assignment.BeforeAfter(), unprime)))
	}
	u.require(obstacleAt(event.Pos, "the initialisation of "+u.machine.Name, nil), effects...)
}

// follow returns the state at the end of a sequence.
func (u *unfolding) follow(run sequence) *state {
	s := u.start
	for _, c := range run.calls {
		key := c.identity()
		if s.successors == nil {
			s.successors = map[any]*state{}
		}
		if s.successors[key] == nil {
			s.successors[key] = u.take(s, c, run.name)
		}
		s = s.successors[key]
	}
	return s
}

// choices returns what a call leaves open.
func (c *call) choices() []*formula.Formula {
	var open []*formula.Formula
	for i, x := range animate.Inputs(c.event) {
		if i >= len(c.arguments) || c.arguments[i] == nil {
			open = append(open, x)
		}
	}
	return open
}

// identity is equal for two calls that go the same way from the same state:
// they are one step of one policy, or they are alike and leave nothing open.
func (c *call) identity() any {
	if len(c.choices()) > 0 {
		return c
	}
	type alike struct {
		event     *translate.Event
		arguments string
	}
	keys := []string{strconv.Quote(formula.Key(c.when))}
	for _, argument := range c.arguments {
		keys = append(keys, strconv.Quote(formula.Key(argument)))
	}
	return alike{c.event, strings.Join(keys, "")}
}

// take adds a step from s.
func (u *unfolding) take(s *state, c *call, policy string) *state {
	u.steps++
	next := &state{variables: substitution{}, step: s.step + 1, previous: s, call: c, choices: substitution{}}
	for _, x := range c.choices() {
		chosen := u.name("chosen "+x.Name, x.Type)
		next.choices[x.Name] = chosen
		u.declare(chosen)
	}
	t := transition{c, s, next.choices}
	for _, need := range t.needs() {
		need.Policy, need.Step, need.Call = policy, next.step, c.text
		u.require(need.Obstacle, need.predicate)
	}
	maps.Copy(next.variables, s.variables)
	for _, effect := range t.effects() {
		next.variables[effect.Variable.Name] = u.define(effect.Variable.Name, effect.Value)
	}
	return next
}

// A transition is a call made in one state.
type transition struct {
	*call
	from   *state
	chosen substitution
}

// scope gives a value to each name in the event's clauses.
func (t transition) scope() substitution {
	scope := substitution{}
	maps.Copy(scope, t.from.variables)
	maps.Copy(scope, t.chosen)
	for i, argument := range t.arguments {
		if argument != nil {
			scope[t.event.Parameters[i].Name] = t.from.value(argument)
		}
	}
	return scope
}

// needs returns what must hold for the step to be taken, in order. Each is
// defined where those before it hold.
func (t transition) needs() []condition {
	var needs []condition
	need := func(label string, shown, p *formula.Formula) {
		needs = append(needs, condition{Obstacle: obstacleAt(t.pos, label, shown), predicate: p})
	}
	scope, written := t.scope(), transition{call: t.call, from: &state{}}.scope()
	for i, argument := range t.arguments {
		if argument != nil {
			p := formula.Defined(argument)
			need("the definedness of "+t.event.Parameters[i].Name+" = "+argument.String(), nil, t.from.value(p))
		}
	}
	need("the condition after “when”", t.when, t.from.value(defined(t.when)))
	for _, guard := range t.event.Guards {
		if !guard.Theorem {
			need(guard.Label+" of "+t.event.Label, formula.Substitute(guard.Formula, written), formula.Substitute(defined(guard.Formula), scope))
		}
	}
	for _, action := range t.event.Actions {
		// As for the evaluator, only the value that is chosen need make a predicate defined.
		p := action.Assignment.Defined()
		if action.Assignment.Kind != formula.BecomesEqual {
			p = defined(action.Assignment.BeforeAfter())
		}
		need(action.Label+" of "+t.event.Label, formula.Substitute(p, written), formula.Substitute(p, scope))
	}
	return needs
}

func (t transition) effects() []animate.Effect {
	effects, scope := animate.Effects(t.event), t.scope()
	for i, effect := range effects {
		effects[i].Value = formula.Substitute(effect.Value, scope)
	}
	return effects
}
