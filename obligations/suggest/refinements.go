package suggest

// This file follows a repair through the chain of refinements: up, to where an invariant belongs,
// and down, to what must still hold.

import (
	"context"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/amend"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/infer"
	"github.com/evb-toolkit/evb/translate"
)

// newObligations returns those of a machine that its earlier version does not have with the same goal.
func newObligations(project string, before, after *translate.Machine) (list []*obligations.Obligation) {
	if before == after {
		return nil
	}
	goals := map[string]*formula.Formula{}
	for o := range obligations.All(&translate.Model{Machines: []*translate.Machine{before}}) {
		goals[o.Name] = o.Goal
	}
	for o := range obligations.All(&translate.Model{Name: project, Machines: []*translate.Machine{after}}) {
		if old := goals[o.Name]; old == nil || !formula.Equal(old, o.Goal) {
			list = append(list, o)
		}
	}
	return list
}

// lifted moves the invariants of a repair to the most abstract selected machine in which they are proved.
func (m *mender) lifted(ctx context.Context, found *infer.Repair) *infer.Repair {
	if found == nil || len(found.Clauses) == 0 {
		return found
	}
	selected, _ := m.sources.snapshot.Machines(pipeline.Selection{Components: m.Components}) // It fails if a context is selected.
	for from := m.model.Machine(found.Clauses[0].Component); from.Refines != nil; from = from.Refines {
		to := from.Refines
		if !slices.ContainsFunc(selected, func(s pipeline.Machine) bool { return s.Name == to.Name && s.Model.Name == m.model.Name }) {
			break
		}
		clauses, trial := slices.Clone(found.Clauses), &repair{}
		next := m.model
		for i, c := range clauses {
			isOwn := c.Component == from.Name
			c.Component, c.Before = to.Name, ""
			if _, fits := amend.PlaceOf(next, c).Spell(c.Formula); fits && isOwn {
				clauses[i], next = c, trial.add(next, []amend.Clause{c}, clause{})
			}
		}
		fails := func(o *obligations.Obligation) bool { proved, _ := m.engine.Glance(ctx, o); return !proved }
		if next == m.model || slices.ContainsFunc(newObligations(m.model.Name, to, next.Machine(to.Name)), fails) {
			break
		}
		found = &infer.Repair{Clauses: clauses, Mends: found.Mends}
	}
	return found
}

// follow makes sure that a repair harms nothing in a model that has it. A refinement must imply a
// new guard, and gets one of its own if it does not. It returns the model with those, or else what the harm is.
func (m *mender) follow(ctx context.Context, r *repair, next *translate.Model) (_ *translate.Model, harm string) {
	first := r.clauses[0]
	for _, before := range m.model.Machines {
		if first.Role != translate.RoleGuard || before.Name == first.Component {
			continue
		}
		for _, event := range before.Events {
			if !refines(event, m.model.Machine(first.Component).Event(first.Event)) {
				continue
			}
			machine := next.Machine(before.Name)
			var targets []infer.Target
			for _, o := range newObligations(m.model.Name, before, machine) {
				if o.Event == nil || o.Event.Label != event.Label {
					continue
				}
				if proved, _ := m.engine.Decide(ctx, o); !proved {
					targets = append(targets, infer.Target{Obligation: o, Refuted: true})
				}
			}
			if len(targets) == 0 {
				continue
			}
			found, _ := m.engine.Guards(ctx, m.engine.Survey(ctx, next, machine, targets), targets[0].Event, targets)
			if found == nil {
				return nil, "then " + targets[0].FullName() + " is not proved"
			}
			next = r.add(next, found.Clauses, clause{follows: before.Refines.Name + "/" + event.Refines[0].Label})
		}
	}
	if first.Role != translate.RoleInvariant { // That loses no reachable state.
		harm = m.lostModel(ctx, next)
	}
	return next, harm
}

// refines reports whether an event refines another, directly or not.
func refines(event, abstract *translate.Event) bool {
	return slices.ContainsFunc(event.Refines, func(e *translate.Event) bool { return e == abstract || refines(e, abstract) })
}

// lostModel names some axioms or guards for which a model is found without a repair, and none with it.
func (m *mender) lostModel(ctx context.Context, next *translate.Model) string {
	isLost := func(before, after []*translate.Predicate) bool {
		if len(before) == len(after) {
			return false
		}
		has, never := m.engine.Satisfiable(ctx, after)
		if has {
			return false
		}
		// A false theorem or an undefined clause leaves no model either, and a contradiction must not pass for its repair.
		had, hadNever := m.engine.Satisfiable(ctx, slices.DeleteFunc(slices.Clone(before), func(p *translate.Predicate) bool {
			return p.Theorem || never && formula.Defined(p.Formula).Op != formula.True
		}))
		return had || never && !hadNever
	}
	axiomsOf := func(c *translate.Context) []*translate.Predicate {
		return (&translate.Machine{Contexts: append(slices.Clip(c.Ancestors), c)}).Axioms()
	}
	for i, before := range m.model.Contexts {
		if isLost(axiomsOf(before), axiomsOf(next.Contexts[i])) {
			return "then no values are found that satisfy the axioms of " + before.Name
		}
	}
	for i, before := range m.model.Machines {
		after := next.Machines[i]
		if after == before {
			continue
		}
		stated, restated := slices.Concat(before.Axioms(), before.Invariants), slices.Concat(after.Axioms(), after.Invariants)
		for j, event := range before.Events {
			if isLost(slices.Concat(stated, event.Guards), slices.Concat(restated, after.Events[j].Guards)) {
				return "then no state is found in which " + before.Name + "/" + event.Label + " can occur"
			}
		}
	}
	return ""
}
