package translate

// This file lets a check take over the components that an edit has not touched.

import (
	"reflect"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
)

// A Memo is what a check knows of a project's valid components. It is immutable, and
// holds on to the project.
type Memo struct {
	contexts map[string]*checkedContext
	machines map[string]*checkedMachine
	theories *theoryCheck
}

type checkedContext struct {
	source   *eventb.Context
	context  *Context
	declared []*symbol
	found    []eventb.Diagnostic
}

type checkedMachine struct {
	source    *eventb.Machine
	machine   *Machine
	variables []*symbol
	events    map[string]*eventUnit
	found     []eventb.Diagnostic
}

// Recheck is like [Check], with the memo of an earlier version of the project, which may be
// nil. A component is then the same pointer as before, if neither its source nor a component that
// it depends on has changed, and it has no error and no warning within a formula. The project must not change afterwards.
func Recheck(project *eventb.Project, earlier *Memo) (*Model, []eventb.Diagnostic, *Memo) {
	c := newChecker(project)
	if c.memo = (&Memo{contexts: map[string]*checkedContext{}, machines: map[string]*checkedMachine{}}); earlier != nil {
		c.earlier = *earlier
	}
	model, diagnostics := c.checkAll()
	return model, diagnostics, c.memo
}

// plainClauses returns clauses that can be compared, which those with a function in them cannot.
// Only diagnostics depend on that function; see [unit.canBeKept].
func plainClauses(clauses []eventb.Clause) []eventb.Clause {
	plain := slices.Clone(clauses)
	for i := range plain {
		plain[i].Formula.Locate = nil
	}
	return plain
}

func plainContext(source *eventb.Context) eventb.Context {
	c := *source
	c.Axioms = plainClauses(c.Axioms)
	return c
}

func plainMachine(source *eventb.Machine) eventb.Machine {
	m := *source
	m.Invariants, m.Variants, m.Events = plainClauses(m.Invariants), plainClauses(m.Variants), nil
	for _, event := range source.Events {
		e := *event
		e.Guards, e.Witnesses, e.Actions = plainClauses(e.Guards), plainClauses(e.Witnesses), plainClauses(e.Actions)
		m.Events = append(m.Events, &e)
	}
	return m
}

// canBeKept reports whether the unit's findings would hold for a source that differs
// only in how its formulas are laid out.
func (u *unit) canBeKept() bool {
	return !u.component.Invalid && !slices.ContainsFunc(u.found, func(d eventb.Diagnostic) bool { return d.Formula != "" })
}

// areSame reports whether the clauses name these very contexts.
func areSame(clauses []contextClause, contexts []*Context) bool {
	return !slices.ContainsFunc(clauses, func(clause contextClause) bool { return !slices.Contains(contexts, clause.target.context) })
}

func (u *contextUnit) takeOver() bool {
	old := u.earlier.contexts[u.source.Name]
	if old == nil || !areSame(u.extends, old.context.Extends) || !reflect.DeepEqual(plainContext(old.source), plainContext(u.source)) {
		return false
	}
	u.context, u.component, u.declared, u.found = old.context, &old.context.Component, old.declared, slices.Clone(old.found)
	return true
}

func (u *contextUnit) keep() {
	u.memo.contexts[u.source.Name] = &checkedContext{u.source, u.context, u.declared, u.found}
}

func (u *machineUnit) takeOver() bool {
	old := u.earlier.machines[u.source.Name]
	if old == nil || old.machine.Refines != u.machine.Refines || !areSame(u.sees, old.machine.Sees) ||
		!reflect.DeepEqual(plainMachine(old.source), plainMachine(u.source)) {
		return false
	}
	u.machine, u.component, u.found = old.machine, &old.machine.Component, slices.Clone(old.found)
	u.variables, u.events = old.variables, old.events
	return true
}

func (u *machineUnit) keep() {
	// An event's unit leads to the whole of this check, which the memo must not keep alive.
	events := make(map[string]*eventUnit, len(u.events))
	for label, e := range u.events {
		events[label] = &eventUnit{source: e.source, event: e.event}
	}
	u.memo.machines[u.source.Name] = &checkedMachine{u.source, u.machine, u.variables, events, u.found}
}
