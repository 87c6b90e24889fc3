package presburger

import (
	"math/big"
	"slices"
)

// A Meter is told of work before it is done. It can stop it by panicking.
type Meter func(steps int)

// Forall returns a formula without x that is equivalent to ∀x·f.
func (spend Meter) Forall(x Var, f *Formula) *Formula { return Not(spend.Exists(x, Not(f))) }

// Exists returns a formula without x that is equivalent to ∃x·f.
func (spend Meter) Exists(x Var, f *Formula) *Formula {
	spend(f.size)
	if f.kind == or {
		cases := make([]*Formula, len(f.args))
		for i, arg := range f.args {
			cases[i] = spend.Exists(x, arg)
		}
		return Or(cases...)
	}
	var outside, inside []*Formula
	for _, c := range f.conjuncts() {
		if len(c.atoms(x, nil)) == 0 {
			outside = append(outside, c)
		} else {
			inside = append(inside, c)
		}
	}
	if len(inside) == 0 {
		return f
	}
	return And(append(outside, spend.existsInAll(x, inside))...)
}

func (f *Formula) conjuncts() []*Formula {
	if f.kind == and {
		return f.args
	}
	return []*Formula{f}
}

// existsInAll eliminates x from conjuncts that all mention it.
func (spend Meter) existsInAll(x Var, conjuncts []*Formula) *Formula {
	f := And(conjuncts...)
	// Cooper's method is quadratic in a long list of cases, such as membership
	// of a listed set. Taking the cases one by one is linear.
	i := slices.IndexFunc(conjuncts, func(c *Formula) bool { return c.kind == or && 2*c.size > f.size })
	if i < 0 {
		return spend.cooper(x, f)
	}
	rest := And(slices.Delete(slices.Clone(conjuncts), i, i+1)...)
	cases := make([]*Formula, len(conjuncts[i].args))
	for j, c := range conjuncts[i].args {
		cases[j] = spend.Exists(x, And(c, rest))
	}
	return Or(cases...)
}

// cooper rests on this: if f has a solution, it has one within a period above
// one of its lower bounds, or else solutions that are as small as one likes.
func (spend Meter) cooper(x Var, f *Formula) *Formula {
	f = withUnitCoefficients(x, f)
	if t, ok := solved(x, f); ok {
		return f.replace(x, t)
	}
	atoms := f.atoms(x, nil)
	unbounded := f.rewrite(x, func(a *Formula) *Formula {
		if a.kind == nonPositive {
			return Truth(!a.isLowerBound(x))
		}
		return a
	})
	var cases []*Formula
	for offset, end := zero, period(atoms); offset.Cmp(end) < 0; offset = new(big.Int).Add(offset, one) {
		spend(f.size + 1)
		cases = append(cases, unbounded.replace(x, Const(offset)))
		for _, a := range atoms {
			if a.isLowerBound(x) {
				spend(f.size)
				cases = append(cases, f.replace(x, a.term.Plus(one, x.Term()).Plus(one, Const(offset))))
			}
		}
	}
	return Or(cases...)
}

func (f *Formula) isLowerBound(x Var) bool {
	return f.kind == nonPositive && f.term.coefficient(x).Sign() < 0
}

// withUnitCoefficients lets x stand for a multiple of itself, so that all its
// coefficients are 1 or −1.
func withUnitCoefficients(x Var, f *Formula) *Formula {
	multiple := one
	for _, a := range f.atoms(x, nil) {
		multiple = lcm(multiple, a.term.coefficient(x))
	}
	if multiple.Cmp(one) == 0 {
		return f
	}
	scaled := f.rewrite(x, func(a *Formula) *Formula {
		c := a.term.coefficient(x)
		k := new(big.Int).Quo(multiple, c)
		t := a.term.Times(k.Abs(k))
		t[x] = big.NewInt(int64(c.Sign()))
		if a.kind == nonPositive {
			return atom(a.kind, t, nil)
		}
		return atom(a.kind, t, k.Mul(k, a.modulus))
	})
	return And(scaled, atom(divisible, x.Term(), multiple))
}

// solved returns t if the conjuncts of f include t ≤ x and x ≤ t.
func solved(x Var, f *Formula) (Term, bool) {
	for _, lower := range f.conjuncts() {
		if !lower.isLowerBound(x) {
			continue
		}
		for _, upper := range f.conjuncts() {
			if upper.kind != nonPositive {
				continue
			}
			if gap, constant := lower.term.Plus(one, upper.term).Constant(); constant && gap.Sign() == 0 {
				return lower.term.Plus(one, x.Term()), true
			}
		}
	}
	return nil, false
}
