package policy

// This file says what it is to interfere, and reads interference out of a run.
//
// The purged run starts where the whole one does, and makes the same calls with
// the same choices. It leaves out each step that the actor performs in the whole
// run, and each step that is then no longer enabled.

import (
	"errors"
	"maps"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/animate"
)

// performs is true, over the event's parameters and the state before, if the
// actor performs the call. An undefined performer is nobody.
func (c *Check) performs(step *call, actor *formula.Formula) *formula.Formula {
	performer := c.performers[step.event]
	if performer.Type == actor.Type {
		return defined(formula.New(formula.Eq, actor, performer))
	}
	return defined(formula.New(formula.In, actor, performer))
}

// alias stands for the actor where the parameters of an event could hide its name.
func (c *Check) alias() *formula.Formula { return formula.NewIdent("actor@", c.actor.Type) }

// nonInterference adds the purged run, and returns the goal of a non-interference check.
func (u *unfolding) nonInterference() *formula.Formula {
	purged := u.start
	var idle []*formula.Formula
	for _, s := range u.end.path()[1:] {
		scope := transition{s.call, s.previous, s.choices}.scope()
		scope[u.alias().Name] = u.actor
		performed := formula.Substitute(u.performs(s.call, u.alias()), scope)
		purged, idle = u.takeUnless(performed, transition{s.call, purged, s.choices}), append(idle, formula.New(formula.Not, performed))
	}
	var goals []*formula.Formula
	for _, o := range u.observations {
		seen := o.apply(u.observer)
		goals = append(goals, defined(formula.New(formula.Eq, u.end.value(seen), purged.value(seen))))
		idle = append(idle, u.end.value(formula.Defined(seen)))
	}
	u.purgedEnd = purged
	// If the actor performs no step, the two runs are one. A solver is slow to see that by itself.
	return formula.Disjoin(formula.Conjoin(idle...), formula.Conjoin(goals...))
}

// takeUnless adds a step that changes nothing if it is purged or disabled.
func (u *unfolding) takeUnless(purged *formula.Formula, t transition) *state {
	u.steps++
	enabled := []*formula.Formula{formula.New(formula.Not, purged)}
	for _, need := range t.needs() {
		enabled = append(enabled, need.predicate)
	}
	flag := u.define("is taken", formula.New(formula.Bool, formula.Conjoin(enabled...)))
	taken := formula.New(formula.Eq, flag, formula.New(formula.TrueValue))
	left := formula.New(formula.Not, taken)

	next := &state{variables: substitution{}, step: t.from.step + 1, previous: t.from, call: t.call, choices: t.chosen, purged: purged}
	maps.Copy(next.variables, t.from.variables)
	for _, e := range t.effects() {
		name, before := e.Variable.Name, t.from.value(e.Variable)
		// An equation spares the search an unknown, but only a set has one that is always defined.
		if e.Variable.Type.Kind == formula.Power {
			next.variables[name] = u.define(name, formula.New(formula.Union, emptyUnless(taken, e.Value), emptyUnless(left, before)))
			continue
		}
		x := u.name(name, e.Variable.Type)
		next.variables[name], u.hypotheses = x, append(u.hypotheses,
			formula.New(formula.Implies, taken, formula.New(formula.Eq, x, e.Value)),
			formula.New(formula.Implies, left, formula.New(formula.Eq, x, before)))
	}
	return next
}

func emptyUnless(p, set *formula.Formula) *formula.Formula {
	x := formula.NewIdent("member@", set.Type.Elem)
	return formula.NewBinder(formula.Comprehension, []*formula.Formula{x}, formula.Conjoin(p, formula.New(formula.In, x, set)), x)
}

// interference replays the whole run and the purged one, and adds them and
// their observations to the result.
func (t *teller) interference(r *Result) {
	whole := t.replay(t.run.name, t.end)
	purged, told := whole[0], Run{Name: t.run.name + " without " + t.actor.Name}
	for i, s := range t.end.path()[1:] {
		arguments, err := t.arguments(s, whole[i])
		t.fail(err)
		scope := merge(whole[i], arguments, values{t.alias().Name: whole[i][t.actor.Name]})
		step := Step{Call: s.call.text, Event: s.call.event.Label, Outcome: Purged}
		if !t.holds(scope, t.performs(s.call, t.alias())) {
			step, purged = t.stepIfEnabled(s, purged)
		}
		told.Steps = append(told.Steps, step)
	}
	t.story.Runs = append(t.story.Runs, told)

	differs := false
	for _, o := range t.observations {
		seen := o.apply(t.observer)
		both := Observation{o.name, t.show(whole[len(whole)-1], seen), t.show(purged, seen)}
		r.Observations, differs = append(r.Observations, both), differs || both.Whole != both.Purged
	}
	if !differs {
		t.fail(errNotRepeated)
	}
}

func (t *teller) stepIfEnabled(s *state, before values) (Step, values) {
	step, after, err := t.step(s, before)
	if refusal := (*animate.Refusal)(nil); errors.As(err, &refusal) || errors.Is(err, errDisabled) || isUndefined(err) {
		return Step{Call: s.call.text, Event: s.call.event.Label, Outcome: Skipped}, before
	}
	t.fail(err)
	return step, after
}
