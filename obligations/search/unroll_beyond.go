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
func (e *Engine) LargerSizes(formulas []*formula.Formula) []int {
	if !counts(formulas) {
		return nil
	}
	return sizesPast(e.scope.levels(), formulas)
}
