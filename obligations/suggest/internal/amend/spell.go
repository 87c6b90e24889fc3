package amend

// This file prints a clause so that the static checker reads it back at its place.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// A Place is what a clause may mention at some point of a model.
type Place struct {
	types    map[string]*formula.Type // nil for a name that no earlier clause has given a type
	notation *formula.Language
}

// PlaceOf returns the place of a clause, whether or not the model has it yet.
func PlaceOf(model *translate.Model, c Clause) Place {
	p := Place{map[string]*formula.Type{}, model.Language.Notation()}
	p.declare((&translate.Component{Language: model.Language}).Types())
	var contexts []*translate.Context
	var own []*translate.Declaration // which the list gives their types
	var list []*translate.Predicate
	switch m := model.Machine(c.Component); c.Role {
	case translate.RoleAxiom:
		context := model.Context(c.Component)
		contexts, own, list = context.Ancestors, context.Constants, context.Axioms
		p.declare(context.Sets)
	case translate.RoleInvariant:
		contexts, own, list = m.Contexts, m.Variables, m.OwnInvariants()
		if m.Refines != nil {
			p.declare(m.Refines.Variables)
		}
	default:
		e := m.Event(c.Event)
		contexts, own, list = m.Contexts, e.Parameters, e.Guards
		p.declare(m.Variables)
	}
	for _, context := range contexts {
		p.declare(context.Sets)
		p.declare(context.Constants)
	}
	if at := slices.IndexFunc(list, func(q *translate.Predicate) bool { return q.Label == c.Before || q.Label == c.Label }); at >= 0 {
		list = list[:at]
	}
	for _, d := range own {
		if slices.ContainsFunc(list, func(q *translate.Predicate) bool { return formula.Mentions(q.Formula, d.Name) }) {
			p.types[d.Name] = d.Type
		} else if p.types[d.Name] == nil {
			p.types[d.Name] = nil
		}
	}
	return p
}

func (p Place) declare(names []*translate.Declaration) {
	for _, d := range names {
		p.types[d.Name] = d.Type
	}
}

// Declares reports whether a name is in scope.
func (p Place) Declares(name string) bool {
	_, declared := p.types[name]
	return declared
}

// Spell returns the text of a predicate, with type annotations only if it needs them. It reports
// false if no text means the predicate at this place.
func (p Place) Spell(predicate *formula.Formula) (string, bool) {
	for _, text := range []string{predicate.String(), predicate.TypedString()} {
		parsed, err := p.notation.ParsePredicate(text)
		if err != nil {
			continue
		}
		typed, _, err := formula.Check(parsed, func(name string) (*formula.Type, bool) {
			t, declared := p.types[name]
			return t, declared
		})
		if err == nil && formula.Equal(formula.Flatten(typed), formula.Flatten(predicate)) {
			return text, true
		}
	}
	return "", false
}
