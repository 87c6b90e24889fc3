package lower

import (
	"cmp"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// requireCore refuses a machine that still has an operator or a datatype of a theory.
func (m *Machine) requireCore() error {
	source := m.Source
	if source.Language == nil {
		return nil
	}
	names, predicates := slices.Concat(source.Constants(), source.Variables), slices.Concat(source.Axioms(), source.Invariants)
	var found error
	inspect := func(c translate.Clause, formulas ...*formula.Formula) {
		for _, f := range formulas {
			f.Inspect(func(part *formula.Formula) bool {
				if err := part.Foreign(); err != nil {
					found = cmp.Or[error](found, m.fault(c.Pos, c.Label, err))
				}
				return found == nil
			})
		}
	}
	for _, e := range source.Events {
		names, predicates = append(names, e.Parameters...), append(predicates, e.Guards...)
		for _, a := range e.Actions {
			inspect(a.Clause, a.Assignment.Values...)
		}
	}
	for _, p := range predicates {
		inspect(p.Clause, p.Formula)
	}
	for _, d := range names {
		inspect(translate.Clause{Label: d.Name, Pos: d.Pos}, formula.NewIdent(d.Name, d.Type))
	}
	return found
}
