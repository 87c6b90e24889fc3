package obligations

// This file holds what the obligations of an event share: the substitutions that lead from the
// state before to the state after, and the hypotheses about what is chosen on the way.

import (
	"maps"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

type substitution = map[string]*formula.Formula

type eventGenerator struct {
	generator
	index           *machineIndex
	event           *translate.Event
	abstractActions []*translate.Action // merged events have the same ones
	covers          []cover             // made on demand

	prime      substitution // x to x', for each variable that the event assigns
	values     substitution // x' to E, for each x ≔ E
	parameters substitution // p to E, for each witness p = E
	successors substitution // v' to E, for each witness v' = E

	witnesses choices // the non-deterministic ones, about the state after
	outcome   choices // the before-after predicates of the non-deterministic actions
}

// Choices are hypotheses that each constrain some names, and matter only where those occur.
type choices struct {
	list        []*translate.Predicate
	constrainer map[string]int // for each name, its position in list
}

func (c *choices) add(hypothesis *translate.Predicate, names ...string) {
	if c.constrainer == nil {
		c.constrainer = map[string]int{}
	}
	for _, name := range names {
		c.constrainer[name] = len(c.list)
	}
	c.list = append(c.list, hypothesis)
}

// about returns, in order, the hypotheses that constrain a free name of one of the formulas.
func (c *choices) about(formulas ...*formula.Formula) []*translate.Predicate {
	if len(c.constrainer) == 0 {
		return nil
	}
	var positions []int
	for _, f := range formulas {
		for _, x := range formula.FreeNames(f) {
			if i, ok := c.constrainer[x.Name]; ok {
				positions = append(positions, i)
			}
		}
	}
	return pick(c.list, positions)
}

func newEventGenerator(g generator, index *machineIndex, event *translate.Event) *eventGenerator {
	e := &eventGenerator{
		generator: g, index: index, event: event,
		prime: substitution{}, values: substitution{}, parameters: substitution{}, successors: substitution{},
	}
	e.common.Event = event
	if event.IsInitialisation() {
		e.common.stated = nil
	}
	if len(event.Refines) > 0 {
		e.abstractActions = event.Refines[0].Actions
	}
	for _, action := range event.Actions {
		e.learnAction(action)
	}
	for _, witness := range event.Witnesses {
		e.learnWitness(witness)
	}
	return e
}

func (e *eventGenerator) learnAction(action *translate.Action) {
	a := action.Assignment
	for i, x := range a.Targets {
		primed := formula.Prime(x)
		e.prime[x.Name] = primed
		if a.Kind == formula.BecomesEqual {
			e.values[primed.Name] = a.Values[i]
		}
	}
	if a.Kind != formula.BecomesEqual {
		relation := a.BeforeAfter()
		e.outcome.add(actionHypothesis(action, relation), primedNames(relation)...)
	}
}

func actionHypothesis(action *translate.Action, f *formula.Formula) *translate.Predicate {
	return &translate.Predicate{Clause: action.Clause, Role: translate.RoleAction, Formula: f}
}

func primedNames(f *formula.Formula) []string {
	var names []string
	for _, x := range formula.FreeNames(f) {
		if isPrimed(x.Name) {
			names = append(names, x.Name)
		}
	}
	return names
}

func isPrimed(name string) bool {
	_, primed := formula.Unprimed(name)
	return primed
}

func (e *eventGenerator) learnWitness(witness *translate.Predicate) {
	switch value := witnessValue(witness); {
	case value == nil:
		hypothesis := *witness
		hypothesis.Formula = e.after(witness.Formula)
		e.witnesses.add(&hypothesis, witness.Label)
	case isPrimed(witness.Label):
		e.successors[witness.Label] = value
	default:
		e.parameters[witness.Label] = value
	}
}

// witnessValue returns E for a deterministic witness w = E, and otherwise nil.
func witnessValue(witness *translate.Predicate) *formula.Formula {
	f := witness.Formula
	if f.Op == formula.Eq && f.Args[0].Op == formula.Ident && f.Args[0].Name == witness.Label && !formula.Mentions(f.Args[1], witness.Label) {
		return f.Args[1]
	}
	return nil
}

// after replaces each primed variable of the machine whose value is known: x' by E after x ≔ E,
// and by x if the event leaves x alone.
func (e *eventGenerator) after(f *formula.Formula) *formula.Formula {
	known := e.values
	if len(e.event.Witnesses) > 0 || len(e.abstractActions) > 0 { // only these speak of other primed names
		known = substitution{}
		for _, x := range formula.FreeNames(f) {
			stem, primed := formula.Unprimed(x.Name)
			if value := e.values[x.Name]; value != nil {
				known[x.Name] = value
			} else if primed && e.index.variables[stem] && e.prime[stem] == nil {
				known[x.Name] = formula.NewIdent(stem, x.Type)
			}
		}
	}
	return formula.Substitute(f, known)
}

// concretely restates a formula of the abstract event in the terms of the concrete one.
func (e *eventGenerator) concretely(f *formula.Formula) *formula.Formula {
	return e.after(formula.Substitute(f, e.parameters))
}

// addWithOutcome adds an obligation under the non-deterministic actions that bear on its goal.
func (e *eventGenerator) addWithOutcome(kind Kind, a about, goal *formula.Formula) {
	e.add(kind, a, goal, e.outcome.about(goal))
}

// addWithWitnesses adds an obligation under the non-deterministic witnesses that bear on its goal,
// and the actions that bear on either.
func (e *eventGenerator) addWithWitnesses(kind Kind, a about, goal *formula.Formula) {
	witnesses, formulas := e.witnesses.about(goal), []*formula.Formula{goal}
	for _, witness := range witnesses {
		formulas = append(formulas, witness.Formula)
	}
	e.add(kind, a, goal, append(witnesses, e.outcome.about(formulas...)...))
}

func (e *eventGenerator) generate() {
	e.guards()
	e.common.guards = e.event.Guards
	e.witnessObligations()
	e.invariants()
	e.strengthening()
	e.actions()
	e.simulation()
	e.frame()
	e.variants()
}

func (e *eventGenerator) witnessObligations() {
	for _, witness := range e.event.Witnesses {
		a := aboutPredicate(witness)
		exact := func() *formula.Formula { return e.after(formula.Defined(witness.Formula)) }
		e.addWithOutcome(WWD, about{a.label, a.pos, a.subject, exact}, e.after(formula.WD(witness.Formula)))
		if witnessValue(witness) != nil || trivial(witness.Formula) {
			continue
		}
		goal := witness.Formula
		for _, x := range formula.FreeNames(goal) {
			if x.Name == witness.Label {
				goal = formula.NewBinder(formula.Exists, []*formula.Formula{x}, goal)
			}
		}
		e.addWithOutcome(WFIS, a, e.after(goal))
	}
}

func (e *eventGenerator) invariants() {
	invariants := e.index.invariants
	if !e.event.IsInitialisation() {
		invariants = e.index.invariantsAssignedBy(slices.Concat(e.event.Actions, e.abstractActions))
	}
	next := e.nextState()
	for _, invariant := range invariants {
		e.addWithWitnesses(INV, aboutPredicate(invariant), e.concretely(formula.Substitute(invariant.Formula, next)))
	}
}

// nextState maps each variable that the event or its abstraction changes to its value afterwards.
func (e *eventGenerator) nextState() substitution {
	next := maps.Clone(e.prime)
	for _, action := range e.abstractActions {
		for i, x := range action.Assignment.Targets {
			if e.index.variables[x.Name] {
				continue
			}
			if action.Assignment.Kind == formula.BecomesEqual {
				next[x.Name] = action.Assignment.Values[i]
			} else {
				next[x.Name] = formula.Substitute(formula.Prime(x), e.successors)
			}
		}
	}
	return next
}
