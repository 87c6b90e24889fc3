package logic

// This file keeps integer terms as polynomials. To the linear solver a product
// of unknowns is an uninterpreted function.

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

var (
	zero     = big.NewInt(0)
	one      = big.NewInt(1)
	minusOne = big.NewInt(-1)
)

const (
	// maxBits bounds the numbers that are computed.
	maxBits = 1 << 16
	// maxExpansion bounds the monomials that multiplying out one product makes.
	maxExpansion = 64
)

// Number returns an integer literal. n must not change afterwards.
func (s *Store) Number(n *big.Int) *Term {
	s.spendOn(n)
	return s.intern(Term{Op: formula.Literal, Type: formula.IntegerType, Int: n})
}

// spendOn charges for a number by its length.
func (s *Store) spendOn(n *big.Int) {
	const bitsPerTerm = 512
	limit(n.BitLen(), 2*maxBits)
	s.spend(n.BitLen() / bitsPerTerm)
}

type monomial struct {
	coefficient *big.Int
	term        *Term // nil for the constant
}

// monomials appends the parts of factor·t.
func monomials(parts []monomial, factor *big.Int, t *Term) []monomial {
	scale := func(n *big.Int) *big.Int {
		if factor == one {
			return n
		}
		return new(big.Int).Mul(factor, n)
	}
	if t.Op != formula.Literal && t.Op != formula.Plus {
		return append(parts, monomial{factor, t})
	}
	for i, arg := range t.Args {
		parts = append(parts, monomial{scale(t.Coefficients[i]), arg})
	}
	if t.Int.Sign() != 0 {
		parts = append(parts, monomial{scale(t.Int), nil})
	}
	return parts
}

func (s *Store) sum(parts []monomial) *Term {
	total := Term{Op: formula.Plus, Type: formula.IntegerType, Int: zero}
	var merged []monomial
	for _, part := range parts {
		s.spend(len(merged) / 16)
		s.spendOn(part.coefficient)
		if part.term == nil {
			total.Int = new(big.Int).Add(total.Int, part.coefficient)
		} else if i := slices.IndexFunc(merged, func(m monomial) bool { return m.term == part.term }); i >= 0 {
			merged[i].coefficient = new(big.Int).Add(merged[i].coefficient, part.coefficient)
		} else {
			merged = append(merged, part)
		}
	}
	slices.SortStableFunc(merged, func(a, b monomial) int { return cmp.Compare(a.term.rank, b.term.rank) })
	for _, m := range merged {
		if m.coefficient.Sign() != 0 {
			total.Args, total.Coefficients = append(total.Args, m.term), append(total.Coefficients, m.coefficient)
		}
	}
	switch {
	case len(total.Args) == 0:
		return s.Number(total.Int)
	case len(total.Args) == 1 && total.Int.Sign() == 0 && total.Coefficients[0].Cmp(one) == 0:
		return total.Args[0]
	default:
		return s.intern(total)
	}
}

func (s *Store) add(terms ...*Term) *Term {
	var parts []monomial
	for _, t := range terms {
		parts = monomials(parts, one, t)
	}
	return s.sum(parts)
}

// Subtract returns a − b.
func (s *Store) Subtract(a, b *Term) *Term {
	return s.sum(monomials(monomials(nil, one, a), minusOne, b))
}

// Solve returns the value of v for which t is 0, if v occurs in t just once,
// added or subtracted.
func (s *Store) Solve(t, v *Term) (*Term, bool) {
	parts := monomials(nil, one, t)
	i := slices.IndexFunc(parts, func(m monomial) bool { return m.term == v })
	if i < 0 || parts[i].coefficient.CmpAbs(one) != 0 {
		return nil, false
	}
	factor := new(big.Int).Neg(parts[i].coefficient)
	solution := s.sum(monomials(nil, factor, s.sum(slices.Delete(parts, i, i+1))))
	return solution, !slices.Contains(solution.Free, v)
}

func (s *Store) multiply(a, b *Term) *Term {
	left, right := monomials(nil, one, a), monomials(nil, one, b)
	if len(left)*len(right) > maxExpansion && a.Op != formula.Literal && b.Op != formula.Literal {
		return s.product(a, b)
	}
	var parts []monomial
	for _, l := range left {
		for _, r := range right {
			part := monomial{new(big.Int).Mul(l.coefficient, r.coefficient), cmp.Or(l.term, r.term)}
			s.spendOn(part.coefficient)
			if l.term != nil && r.term != nil {
				part.term = s.product(l.term, r.term)
			}
			parts = append(parts, part)
		}
	}
	return s.sum(parts)
}

// product multiplies unknowns, nesting the factors to the left in a fixed order.
func (s *Store) product(a, b *Term) *Term {
	var factors []*Term
	for _, t := range []*Term{a, b} {
		for ; t.Op == formula.Times; t = t.Args[0] {
			factors = append(factors, t.Args[1])
		}
		factors = append(factors, t)
	}
	slices.SortStableFunc(factors, func(a, b *Term) int { return cmp.Compare(a.rank, b.rank) })
	result := factors[0]
	for _, factor := range factors[1:] {
		result = s.intern(Term{Op: formula.Times, Type: formula.IntegerType, Args: []*Term{result, factor}})
	}
	return result
}

// atMostZero returns t ≤ 0. Of an inequality and its opposite, only one is an atom.
func (s *Store) atMostZero(t *Term) *Term {
	switch {
	case t.Op == formula.Literal:
		return s.truth(t.Int.Sign() <= 0)
	case t.Op == formula.Plus && t.Coefficients[0].Sign() < 0:
		return s.Not(s.predicate(formula.LessEq, s.Subtract(s.Number(one), t)))
	default:
		return s.predicate(formula.LessEq, t)
	}
}

func (s *Store) lessEq(a, b *Term) *Term { return s.atMostZero(s.Subtract(a, b)) }

// Compute applies ∗, ÷, mod or ^ to numbers. It returns nil where the result is
// undefined or too large.
func Compute(op formula.Op, a, b *big.Int) *big.Int {
	switch {
	case op == formula.Times && a.BitLen()+b.BitLen() <= maxBits:
		return new(big.Int).Mul(a, b)
	case op == formula.Divide && b.Sign() != 0:
		return new(big.Int).Quo(a, b)
	case op == formula.Modulo && a.Sign() >= 0 && b.Sign() > 0:
		return new(big.Int).Rem(a, b)
	case op == formula.Exponent && a.Sign() >= 0 && b.Sign() >= 0 && b.BitLen() < 32 && int64(a.BitLen())*b.Int64() <= maxBits:
		return new(big.Int).Exp(a, b, nil)
	default:
		return nil
	}
}

// arithmetic builds ÷, mod or ^.
func (s *Store) arithmetic(op formula.Op, a, b *Term) *Term {
	if a.Op == formula.Literal && b.Op == formula.Literal {
		if result := Compute(op, a.Int, b.Int); result != nil {
			return s.Number(result)
		}
	}
	return s.intern(Term{Op: op, Type: formula.IntegerType, Args: []*Term{a, b}})
}

// Linearise returns facts that fix the value of t, which is a ∗, ÷, mod or ^,
// where its operands have the values a and b. For a product they are the
// tangent planes there, which rule out a whole region of wrong values.
func (s *Store) Linearise(t *Term, a, b *big.Int) *Term {
	x, y, atX, atY := t.Args[0], t.Args[1], s.Number(a), s.Number(b)
	if t.Op == formula.Times {
		return s.Instance(tangentPlanes(), x, y, atX, atY)
	}
	return s.And(
		s.Implies(s.Equal(y, atY), s.Equal(t, s.arithmetic(t.Op, x, atY))),
		s.Implies(s.And(s.Equal(x, atX), s.Equal(y, atY)), s.Equal(t, s.arithmetic(t.Op, atX, atY))))
}
