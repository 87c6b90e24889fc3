package search

// This file chooses the scopes, beyond the one asked for, at which runs are worth looking for.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/bitvec"
)

// Widened returns an engine of the same scope, but for factors, divisors and exponents.
// Those can pass every number in the formulas, which makes the search slower.
func (e *Engine) Widened(formulas []*formula.Formula) *Engine {
	scope := e.scope
	scope.digits = wideDigits(formulas)
	return New(e.pool, scope)
}

// CutOperands reports whether an engine that is [Engine.Widened] may have more runs.
func (u *Unrolling) CutOperands() bool { return u.cutOperands }

func cutsOperands(c bitvec.Conditions) bool {
	return slices.ContainsFunc(c.Cuts, func(c bitvec.Cut) bool { return c.Kind == bitvec.CutOperand || c.Kind == bitvec.CutExponent })
}

// LargerSizes returns a few sizes above the scope at which a set is just past one of the
// numbers in the formulas, if they count anything. Each is small enough to search.
func (e *Engine) LargerSizes(formulas []*formula.Formula) (sizes []int) {
	const highest, most = 40, 2
	counting := false
	for _, f := range formulas {
		f.Inspect(func(part *formula.Formula) bool {
			counting = counting || part.Op == formula.Card
			return !counting
		})
	}
	for _, n := range numerals(formulas) {
		if counting && n.IsInt64() && n.Int64() >= int64(e.scope.levels()) && n.Int64() < highest && len(sizes) < most {
			sizes = append(sizes, int(n.Int64())+1)
		}
	}
	return sizes
}
