package obligations

// This file finds the definitions without which a component has no meaning.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// OfDefinitions returns the Op-WD obligations of the operators that some valid contexts and machines
// of a model use, directly or not. A formula is defined only if these hold, whatever its proofs use.
// Those of evb's own library are left out, since its tests prove them.
func OfDefinitions(model *translate.Model, chosen func(component string) bool) []*Obligation {
	if model.Language == nil {
		return nil
	}
	used := operatorSet{}
	for _, c := range model.Contexts {
		if !c.Invalid && chosen(c.Name) {
			used.addPredicates(c.Axioms)
		}
	}
	for _, m := range model.Machines {
		if !m.Invalid && chosen(m.Name) {
			used.addMachine(m)
		}
	}
	var list []*Obligation
	for _, t := range model.Language.Theories {
		isUsed := func(o *Obligation) bool {
			return slices.ContainsFunc(t.Operators, func(op *translate.Operator) bool { return op.Fact == o.Fact && used[op.Operator] })
		}
		if t.Origin != eventb.BuiltIn {
			list = append(list, slices.DeleteFunc(slices.Collect(OfTheory(t)), func(o *Obligation) bool { return !isUsed(o) })...)
		}
	}
	return list
}

type operatorSet map[*formula.Operator]bool

func (set operatorSet) add(formulas ...*formula.Formula) {
	for _, f := range formulas {
		if f == nil {
			continue
		}
		f.Inspect(func(part *formula.Formula) bool {
			if o := part.Operator; o != nil && !set[o] {
				set[o] = true
				set.add(o.Condition, o.Definition)
				for _, c := range o.Cases {
					set.add(c.Value)
				}
			}
			return true
		})
	}
}

func (set operatorSet) addPredicates(lists ...[]*translate.Predicate) {
	for _, p := range slices.Concat(lists...) {
		set.add(p.Formula)
	}
}

func (set operatorSet) addMachine(m *translate.Machine) {
	set.addPredicates(m.Axioms(), m.Invariants)
	for _, v := range m.Variants {
		set.add(v.Formula)
	}
	for _, e := range m.Events {
		set.addPredicates(e.Guards, e.Witnesses)
		for _, a := range e.Actions {
			set.add(a.Assignment.Values...)
		}
	}
}
