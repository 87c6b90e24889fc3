package tactic

// This file finds the pairs that a goal adds to a relation with ∪. If such a pair is new, the union is
// an override, whose applications are far simpler. Showing that it is new once spares every case doing so.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// An Addition is a term r ∪ {a ↦ b} that a goal applies, and that has no bound variable.
type Addition struct{ union *formula.Formula }

// Additions returns the first few in a goal.
func Additions(goal *formula.Formula) (all []Addition) {
	const most = 8
	var visit func(f *formula.Formula, bound []*formula.Formula)
	visit = func(f *formula.Formula, bound []*formula.Formula) {
		if f.Op == formula.Apply && len(all) < most && isAddition(f.Args[0]) && !mentionsAny(f.Args[0], bound) &&
			!slices.ContainsFunc(all, func(a Addition) bool { return formula.Equal(a.union, f.Args[0]) }) {
			all = append(all, Addition{f.Args[0]})
		}
		for _, arg := range f.Args {
			visit(arg, append(slices.Clip(bound), f.Bound...))
		}
	}
	visit(goal, nil)
	return all
}

func isAddition(f *formula.Formula) bool {
	if f.Op != formula.Union || len(f.Args) != 2 {
		return false
	}
	added := f.Args[1]
	return added.Op == formula.Enumeration && len(added.Args) == 1 && added.Args[0].Op == formula.Pair
}

// IsNew returns a ∉ dom(r).
func (a Addition) IsNew() *formula.Formula {
	return formula.New(formula.NotIn, a.union.Args[1].Args[0].Args[0], formula.New(formula.Dom, a.union.Args[0]))
}

// Simplify returns a predicate that implies the goal wherever [Addition.IsNew] holds.
func (a Addition) Simplify(goal *formula.Formula) *formula.Formula {
	var rewrite func(*formula.Formula) *formula.Formula
	rewrite = func(f *formula.Formula) *formula.Formula {
		switch {
		case mentionsAny(a.union, f.Bound):
			return f // Under this binder the same text is another term.
		case formula.Equal(f, a.union):
			return formula.New(formula.Override, f.Args...)
		}
		return f.Map(rewrite)
	}
	return formula.New(formula.Implies, a.IsNew(), rewrite(goal))
}
