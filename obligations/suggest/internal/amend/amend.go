// Package amend adds clauses to a checked model without going back to its sources, so that
// their obligations can be generated. All that a clause does not affect stays the same pointer.
package amend

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// A Clause is an axiom, invariant or guard, and its place.
type Clause struct {
	Role      translate.Role
	Component string
	Event     string // of a guard
	Before    string // the label of the clause that it precedes; empty if it comes last
	Label     string
	Formula   *formula.Formula
}

// Model returns a model with more clauses. Those with the same place keep their order.
func Model(model *translate.Model, clauses []Clause) *translate.Model {
	a := amendment{clauses, map[*translate.Context]*translate.Context{}, map[*translate.Machine]*translate.Machine{}}
	amended := *model
	amended.Contexts, amended.Machines = nil, nil
	for _, c := range model.Contexts {
		a.contexts[c] = a.context(c)
		amended.Contexts = append(amended.Contexts, a.contexts[c])
	}
	for _, m := range model.Machines {
		a.machines[m] = a.machine(m)
		amended.Machines = append(amended.Machines, a.machines[m])
	}
	return &amended
}

type amendment struct {
	clauses  []Clause
	contexts map[*translate.Context]*translate.Context
	machines map[*translate.Machine]*translate.Machine
}

func (a amendment) context(c *translate.Context) *translate.Context {
	if c.Invalid {
		return c
	}
	next := *c
	next.Extends, next.Ancestors = a.replaced(c.Extends), a.replaced(c.Ancestors)
	next.Axioms = a.insert(c.Axioms, translate.RoleAxiom, &c.Component, "")
	if len(next.Axioms) == len(c.Axioms) && slices.Equal(next.Ancestors, c.Ancestors) {
		return c
	}
	return &next
}

func (a amendment) replaced(contexts []*translate.Context) []*translate.Context {
	list := make([]*translate.Context, len(contexts))
	for i, c := range contexts {
		list[i] = a.contexts[c]
	}
	return list
}

func (a amendment) machine(m *translate.Machine) *translate.Machine {
	if m.Invalid {
		return m
	}
	next := *m
	next.Refines, next.Sees, next.Contexts = a.machines[m.Refines], a.replaced(m.Sees), a.replaced(m.Contexts)
	isOwn := func(c Clause) bool { return c.Role != translate.RoleAxiom && c.Component == m.Name }
	if next.Refines == m.Refines && slices.Equal(next.Contexts, m.Contexts) && !slices.ContainsFunc(a.clauses, isOwn) {
		return m
	}
	next.Invariants = a.insert(m.OwnInvariants(), translate.RoleInvariant, &m.Component, "")
	if m.Refines != nil {
		next.Invariants = slices.Concat(next.Refines.Invariants, next.Invariants)
	}
	next.Events = make([]*translate.Event, len(m.Events))
	for i, e := range m.Events {
		event := *e
		event.Refines = make([]*translate.Event, len(e.Refines))
		for j, abstract := range e.Refines {
			event.Refines[j] = next.Refines.Event(abstract.Label)
		}
		event.Guards = a.insert(OwnGuards(e), translate.RoleGuard, &m.Component, e.Label)
		if e.Extended && len(e.Refines) > 0 {
			event.Guards = slices.Concat(event.Refines[0].Guards, event.Guards)
		}
		next.Events[i] = &event
	}
	return &next
}

// OwnGuards returns the guards that an event does not inherit: the end of its list.
func OwnGuards(e *translate.Event) []*translate.Predicate {
	if e.Extended && len(e.Refines) > 0 {
		return e.Guards[len(e.Refines[0].Guards):]
	}
	return e.Guards
}

func (a amendment) insert(own []*translate.Predicate, role translate.Role, component *translate.Component, event string) []*translate.Predicate {
	list := slices.Clip(own)
	for _, c := range a.clauses {
		if c.Role != role || c.Component != component.Name || c.Event != event {
			continue
		}
		at := slices.IndexFunc(list, func(p *translate.Predicate) bool { return p.Label == c.Before })
		if at < 0 {
			at = len(list)
		}
		added := &translate.Predicate{Clause: translate.Clause{Label: c.Label, From: c.Component, Pos: component.Pos}, Role: role, Formula: c.Formula}
		list = slices.Concat(list[:at], []*translate.Predicate{added}, list[at:])
	}
	return list
}
