package pipeline

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// An Unused is an axiom, invariant or guard that no proof of another clause uses. It may still
// be what the model is meant to say.
type Unused struct {
	Project string
	Event   string // of a guard
	Clause  *translate.Predicate
	// Typing says that the clause only gives a type, which no proof needs to be told.
	Typing bool
	// Repeats says that the abstract event has the same guard, which this one spares an obligation.
	Repeats bool
}

// Unused returns the unused clauses of the selected valid components, in model order. An
// obligation that is not in the report, or is not proved, may yet need some of them.
func (r *Report) Unused() []Unused {
	used := map[*translate.Predicate]bool{}
	for i := range r.Entries {
		for _, use := range r.Entries[i].Uses {
			if use.Hypothesis.Formula != r.Entries[i].Obligation.Subject {
				used[use.Hypothesis] = true
			}
		}
	}
	var unused []Unused
	for _, model := range r.snapshot.models {
		add := func(c *translate.Component, event *translate.Event, clauses []*translate.Predicate) {
			for _, clause := range clauses {
				if !c.Invalid && r.selection.includes(model, c.Name) && clause.From == c.Name && !used[clause] {
					unused = append(unused, newUnused(model, event, clause))
				}
			}
		}
		for _, c := range model.Contexts {
			add(&c.Component, nil, c.Axioms)
		}
		for _, m := range model.Machines {
			add(&m.Component, nil, m.OwnInvariants())
			for _, event := range m.Events {
				add(&m.Component, event, event.Guards)
			}
		}
	}
	return unused
}

func newUnused(model *translate.Model, event *translate.Event, clause *translate.Predicate) Unused {
	u := Unused{Project: model.Name, Clause: clause, Typing: !slices.ContainsFunc(formula.Conjuncts(clause.Formula), func(p *formula.Formula) bool {
		return p.Op != formula.In && p.Op != formula.Subset || !p.Args[1].IsTypeExpression()
	})}
	if event != nil {
		u.Event = event.Label
		u.Repeats = slices.ContainsFunc(event.Refines, func(abstract *translate.Event) bool {
			return slices.ContainsFunc(abstract.Guards, func(g *translate.Predicate) bool { return formula.Equal(g.Formula, clause.Formula) })
		})
	}
	return u
}
