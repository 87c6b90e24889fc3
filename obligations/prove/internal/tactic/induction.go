package tactic

// This file proves a ∀ by induction on an integer or on a finite set.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// The principles of induction. Each implies that theClaim has every value of its type, whatever
// theEnd is. The values that the induction does not reach are a case of their own.
const (
	upwards entry = "theEnd ∈ theClaim ∧ (∀n·n < theEnd ⇒ n ∈ theClaim) ∧ " +
		"(∀n·theEnd ≤ n ∧ n ∈ theClaim ∧ (∀m·m ≤ n ⇒ m ∈ theClaim) ⇒ n + 1 ∈ theClaim)"
	downwards entry = "theEnd ∈ theClaim ∧ (∀n·n > theEnd ⇒ n ∈ theClaim) ∧ " +
		"(∀n·n ≤ theEnd ∧ n ∈ theClaim ∧ (∀m·m ≥ n ⇒ m ∈ theClaim) ⇒ n − 1 ∈ theClaim)"
	byAdding entry = "∅ ∈ theClaim ∧ (∀s·¬finite(s) ⇒ s ∈ theClaim) ∧ " +
		"(∀s,x·finite(s) ∧ x ∉ s ∧ s ∈ theClaim ⇒ s ∪ {x} ∈ theClaim)"
	byRemoving entry = "∅ ∈ theClaim ∧ (∀s·¬finite(s) ⇒ s ∈ theClaim) ∧ " +
		"(∀s,x·finite(s) ∧ x ∈ s ∧ s ∖ {x} ∈ theClaim ⇒ s ∈ theClaim)"
)

func (s *Sequent) byInduction(g Goal) []Restatement {
	if g.Conclusion.Op == formula.Subset && g.Conclusion.Args[0].Type.Elem == formula.IntegerType && !mentionsAny(g.Conclusion, g.integers()) {
		g = s.byMembers(g)
	}
	var first, second []Restatement
	apply := func(principle entry, how string, x variable, ends ...*formula.Formula) Restatement {
		outer, claim := g.abstract(x.Formula, g.generalised(x, ends...))
		values := map[string]*formula.Formula{"theClaim": claim}
		for _, end := range ends {
			values["theEnd"] = end
		}
		return Restatement{How: "induction on " + x.Name + ", " + how, Formula: implies(outer, principle.with(values))}
	}
	for _, x := range slices.Backward(g.variables) {
		isFinite := func(p *formula.Formula) bool { return p.Op == formula.Finite && is(p.Args[0], x.Formula) }
		switch {
		case x.Type == formula.IntegerType && s.recursOn(g, x):
			low, high := bounds(x.Formula, g.Premises)
			if low != nil {
				first = append(first, apply(upwards, "up from "+low.String(), x, low))
			}
			if high != nil {
				second = append(second, apply(downwards, "down from "+high.String(), x, high))
			}
		case slices.ContainsFunc(g.Premises, isFinite) && s.recursOn(g, x):
			first = append(first, apply(byAdding, "adding a member", x))
			second = append(second, apply(byRemoving, "removing a member", x))
		}
	}
	return append(first, second...)
}

func (g Goal) integers() (all []*formula.Formula) {
	for _, x := range g.variables {
		if x.Type == formula.IntegerType {
			all = append(all, x.Formula)
		}
	}
	return all
}

// recursOn reports whether an induction has something to work with: a power, a remainder, or a ∀ that speaks
// of some name in the conclusion at a neighbour of its variable, as in f(n + 1) or f(s ∪ {x}).
func (s *Sequent) recursOn(g Goal, x variable) bool {
	if occurs(g.Conclusion, func(f *formula.Formula) bool {
		return f.Op == formula.Exponent && formula.Mentions(f.Args[1], x.Name) ||
			f.Op == formula.Modulo && f.Args[1].Op == formula.Literal && f.Args[0].Op == formula.Times && formula.Mentions(f, x.Name)
	}) {
		return true
	}
	names := formula.FreeNames(g.Conclusion)
	isRecurrence := func(forall *formula.Formula) bool {
		isNeighbour := func(f *formula.Formula) bool {
			switch f.Op {
			case formula.Plus, formula.Minus, formula.Divide, formula.Union, formula.Difference:
				return f.Type == x.Type && mentionsAny(f, forall.Bound)
			}
			return false
		}
		return forall.Op == formula.Forall && occurs(forall, func(f *formula.Formula) bool {
			return f.Op == formula.Apply && occurs(f.Args[1], isNeighbour) && mentionsAny(f.Args[0], names) ||
				f.Op == formula.In && f.Args[1].Op == formula.Ident && occurs(f.Args[0], isNeighbour) && mentionsAny(f.Args[1], names)
		})
	}
	return slices.ContainsFunc(slices.Concat(g.Premises, s.hypotheses), func(p *formula.Formula) bool { return occurs(p, isRecurrence) })
}

// ends returns the least and the greatest member of ℕ, ℕ1 or an interval, as far as it has them.
func ends(set *formula.Formula) (low, high *formula.Formula) {
	switch set.Op {
	case formula.Naturals:
		return formula.NewInt(0), nil
	case formula.Naturals1:
		return formula.NewInt(1), nil
	case formula.Interval:
		return set.Args[0], set.Args[1]
	}
	return nil, nil
}

// bounds returns the last bounds that the premises put on an integer.
func bounds(x *formula.Formula, premises []*formula.Formula) (low, high *formula.Formula) {
	note := func(bound **formula.Formula, value *formula.Formula) {
		if value != nil && !formula.Mentions(value, x.Name) {
			*bound = value
		}
	}
	for _, p := range premises {
		switch p.Op {
		case formula.In:
			if least, greatest := ends(p.Args[1]); is(p.Args[0], x) {
				note(&low, least)
				note(&high, greatest)
			}
		case formula.Less, formula.LessEq, formula.Greater, formula.GreaterEq:
			small, large := p.Args[0], p.Args[1]
			if p.Op == formula.Greater || p.Op == formula.GreaterEq {
				small, large = large, small
			}
			above, below := small, large
			if p.Op == formula.Less || p.Op == formula.Greater {
				above, below = formula.New(formula.Plus, small, formula.NewInt(1)), formula.New(formula.Minus, large, formula.NewInt(1))
			}
			if is(large, x) {
				note(&low, above)
			}
			if is(small, x) {
				note(&high, below)
			}
		}
	}
	return low, high
}
