package translate

// This file checks contexts, and brings their names into the components that see or extend them.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

type contextUnit struct {
	unit
	source   *eventb.Context
	context  *Context
	extends  []contextClause
	declared []*symbol // its own sets and constants, those without a type too
}

func newContextUnit(c *checker, source *eventb.Context) *contextUnit {
	u := &contextUnit{source: source, context: &Context{}}
	u.unit = newUnit(c, &source.Component, &u.context.Component)
	u.resolve = func() { u.extends = u.needContexts("extends", source.Extends) }
	u.check, u.reuse, u.remember = u.checkContent, u.takeOver, u.keep
	u.finish = func() { c.model.Contexts = append(c.model.Contexts, u.context) }
	return u
}

func (u *contextUnit) checkContent() {
	u.context.Extends, u.context.Ancestors = u.importContexts(u.extends, nil)
	for _, name := range u.source.Sets {
		if s := u.declare(carrierSet, "", name); s != nil {
			s.Type = formula.PowerType(formula.GivenType(s.Name))
			u.declared, u.context.Sets = append(u.declared, s), append(u.context.Sets, s.Declaration)
		}
	}
	for _, name := range u.source.Constants {
		if s := u.declare(constant, "", name); s != nil {
			u.declared = append(u.declared, s)
		}
	}
	labels := labelSpace{}
	for i := range u.source.Axioms {
		if axiom := u.predicate(RoleAxiom, labels, view{}, clausePlace("", &u.source.Axioms[i])); axiom != nil {
			u.context.Axioms = append(u.context.Axioms, axiom)
		}
	}
	u.context.Constants = u.typed(u.declared[len(u.context.Sets):], "", "an axiom")
}

// importContexts declares the names that the clauses make visible. It returns the contexts named,
// and all that they bring with them. Names of the contexts in known are in scope already.
func (u *unit) importContexts(clauses []contextClause, known map[*Context]bool) (named, visible []*Context) {
	seen := map[*Context]bool{}
	for i, clause := range clauses {
		target := clause.target.context
		u.warnIfRedundant(clauses, i)
		if !slices.Contains(named, target) {
			named = append(named, target)
		}
		for _, context := range append(slices.Clip(target.Ancestors), target) {
			if seen[context] {
				continue
			}
			seen[context], visible = true, append(visible, context)
			if !known[context] {
				u.importNames(context, clause.pos)
			}
		}
	}
	return named, visible
}

func (u *unit) warnIfRedundant(clauses []contextClause, i int) {
	target, p := clauses[i].target.context, place{pos: clauses[i].pos}
	for j, other := range clauses {
		switch {
		case j < i && other.target.context == target:
			u.warnf(codeRedundant, p, "%s is named twice", target.Name)
			return
		case slices.Contains(other.target.context.Ancestors, target):
			u.warnf(codeRedundant, p, "%s is visible already through %s", target.Name, other.target.context.Name)
			return
		}
	}
}

// importNames declares a context's own names. A clash is blamed on the clause at pos.
func (u *unit) importNames(context *Context, pos eventb.Position) {
	for _, s := range u.contexts[context.Name].declared {
		earlier := u.names[s.Name]
		if earlier == nil {
			u.names[s.Name] = s
			continue
		}
		u.names[s.Name] = &symbol{Declaration: earlier.Declaration, kind: earlier.kind, broken: true}
		if u.component.Invalid && u.clashes[clash{s.Name, s.From}] {
			continue // reported for a component that this one needs
		}
		u.clashes[clash{s.Name, s.From}], u.clashes[clash{s.Name, earlier.From}] = true, true
		u.errorf(codeNameClash, place{pos: pos}, "%s is both %s and %s", s.Name, earlier.describe(), s.describe())
	}
}

// A clash names a declaration that has met another of the same name.
type clash struct{ name, from string }
