package prove

// This file tries Yices's MCSAT procedure, which knows what a product is. It
// may not terminate, and some builds of Yices lack it, so its failures
// count for nothing. If it is lacking, the reason for
// a failed proof says so.

import (
	"context"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate/logic"
)

const noMCSAT = "this Yices was built without MCSAT, which the prover needs for products of unknowns"

// refuteNonlinear returns nil for a proof, and otherwise errExhausted.
func (w *workspace) refuteNonlinear(ctx context.Context, assumptions []*logic.Term, s strategy, used *usage) error {
	recentProduct := func(fact *logic.Term) bool {
		return w.premises.recent.has(fact) && fact.Op != formula.Forall && w.hasProduct(fact)
	}
	if !slices.ContainsFunc(assumptions, w.hasProduct) && !slices.ContainsFunc(w.premises.facts, recentProduct) {
		return errExhausted
	}
	if w.pool.Lacks(ctx, solver.Nonlinear) {
		w.missedMCSAT = true
		return errExhausted
	}
	session, err := w.pool.Acquire(ctx, solver.Nonlinear)
	if err != nil {
		return errExhausted
	}
	defer session.Release()
	products := &script{multiplies: true}
	products.reset(session)
	session.Push()
	a := newAttempt(w, s, products)
	if a.refute(ctx, assumptions) != nil {
		return errExhausted
	}
	session.Pop()
	used.addCore(ctx, products, a.assertions)
	return nil
}

func (w *workspace) hasProduct(t *logic.Term) (found bool) {
	w.walk(t, func(t *logic.Term) bool {
		divides := t.Op == formula.Divide || t.Op == formula.Modulo
		found = found || t.Op == formula.Times || divides && t.Args[1].Op != formula.Literal
		return !found
	})
	return found
}
