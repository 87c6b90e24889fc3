package bitvec

// This file decides two statements about ℕ that models often make, and that no
// number of instances could confirm.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/term"
)

// isInduction reports whether a ∀ is the principle of induction, in a form such as
// ∀s·s ⊆ ℕ ∧ 0 ∈ s ∧ (∀n·n ∈ s ⇒ n + 1 ∈ s) ⇒ ℕ ⊆ s. It may be strong
// induction, and more premises do no harm.
func (b *binder) isInduction() bool {
	if b.origin.Op != formula.Forall || b.bound[0].Type != formula.PowerType(formula.IntegerType) {
		return false
	}
	s, naturals := b.bound[0], formula.New(formula.Naturals)
	n := formula.NewIdent(s.Name+"0", formula.IntegerType)
	in := func(x, set *formula.Formula) *formula.Formula { return formula.New(formula.In, x, set) }
	forall := func(x, conclusion *formula.Formula, premises ...*formula.Formula) *formula.Formula {
		return formula.NewBinder(formula.Forall, []*formula.Formula{x}, formula.New(formula.Implies, formula.Conjoin(premises...), conclusion))
	}
	step := func(to *formula.Formula, premises ...*formula.Formula) *formula.Formula {
		return forall(n, in(to, s), premises...)
	}
	next := formula.New(formula.Plus, n, formula.NewInt(1))
	has := func(negated bool, forms ...*formula.Formula) bool {
		return slices.ContainsFunc(b.literals, func(l literal) bool {
			return l.negated == negated && slices.ContainsFunc(forms, func(p *formula.Formula) bool { return formula.Equal(p, l.predicate) })
		})
	}
	simple := has(false, in(formula.NewInt(0), s)) &&
		has(false, step(next, in(n, s)), step(next, in(n, naturals), in(n, s)), step(next, in(n, s), in(n, naturals)))
	below, k := formula.New(formula.Interval, formula.NewInt(0), formula.New(formula.Minus, n, formula.NewInt(1))), formula.NewIdent(s.Name+"1", n.Type)
	strong := has(false, step(n, in(n, naturals), formula.New(formula.Subset, below, s)), step(n, in(n, naturals), forall(k, in(k, s), in(k, below))))
	return (simple || strong) &&
		(has(true, formula.New(formula.Subset, naturals, s)) ||
			has(false, formula.New(formula.Subset, s, naturals)) && has(true, formula.New(formula.Eq, s, naturals), formula.New(formula.Eq, naturals, s)))
}

// hasBound decides ∃b·∀x·x ∈ s ⇒ b ≤ x, or b ≥ x, which min and max ask of s.
// No number of instances could: a finite set always has both bounds.
func (e *Encoder) hasBound(p *formula.Formula, env *Env) (bounded term.Term, ok bool) {
	bound, ok := formula.AsBound(p)
	if !ok || bound.Mirrored || bound.Comparison != formula.LessEq && bound.Comparison != formula.GreaterEq {
		return term.None, false
	}
	s := e.set(bound.Set, env)
	if s.interval != nil {
		return term.Truth(s.interval.end(bound.Comparison == formula.LessEq) != term.None), true
	}
	return term.True, e.try(func() { e.finiteIfAny(s) }) == nil
}
