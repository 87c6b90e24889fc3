package normal

// This file collects the terms of sums and comparisons.

import (
	"math/big"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A sum is a constant and some multiples of terms that are not sums.
type sum struct {
	terms    []*node
	factors  []*big.Int
	constant *big.Int
}

func sumOf(e *node) *sum {
	s := &sum{constant: new(big.Int)}
	s.add(e, big.NewInt(1))
	return s
}

func (s *sum) add(e *node, factor *big.Int) {
	switch {
	case e.Op == formula.Literal:
		s.constant.Add(s.constant, new(big.Int).Mul(factor, e.Int))
	case e.Op == formula.Plus:
		for _, arg := range e.Args {
			s.add(arg, factor)
		}
	case e.Op == formula.Minus:
		s.add(e.Args[0], factor)
		s.add(e.Args[1], new(big.Int).Neg(factor))
	case e.Op == formula.Negate:
		s.add(e.Args[0], new(big.Int).Neg(factor))
	case e.Op == formula.Times && len(e.Args) == 2 && e.Args[0].Op == formula.Literal:
		s.add(e.Args[1], new(big.Int).Mul(factor, e.Args[0].Int))
	default:
		i := slices.IndexFunc(s.terms, func(t *node) bool { return formula.Equal(t, e) })
		if i < 0 {
			i, s.terms, s.factors = len(s.terms), append(s.terms, e), append(s.factors, new(big.Int))
		}
		s.factors[i].Add(s.factors[i], factor)
	}
}

// side returns the multiples that have a sign, without it.
func (s *sum) side(sign int) (parts []*node) {
	for i, term := range s.terms {
		switch factor := new(big.Int).Abs(s.factors[i]); {
		case s.factors[i].Sign() != sign:
		case factor.Cmp(big.NewInt(1)) == 0:
			parts = append(parts, term)
		default:
			parts = append(parts, formula.New(formula.Times, formula.NewLiteral(factor), term))
		}
	}
	return parts
}

func (s *sum) expression() *node {
	added, constant := s.side(1), s.constant
	if len(added) == 0 {
		added, constant = []*node{formula.NewLiteral(constant)}, new(big.Int)
	}
	e := total(added, new(big.Int))
	for _, part := range s.side(-1) {
		e = formula.New(formula.Minus, e, part)
	}
	return total([]*node{e}, constant)
}

// total returns the sum of some parts and a number.
func total(parts []*node, n *big.Int) *node {
	if len(parts) == 0 || n.Sign() > 0 {
		parts, n = append(slices.Clip(parts), formula.NewLiteral(n)), new(big.Int)
	}
	e := parts[0]
	if len(parts) > 1 {
		e = formula.New(formula.Plus, parts...)
	}
	if n.Sign() < 0 {
		return formula.New(formula.Minus, e, formula.NewLiteral(new(big.Int).Neg(n)))
	}
	return e
}

// Offset returns e + n, with the constants collected.
func Offset(e *node, n int64) *node {
	s := sumOf(e)
	s.constant.Add(s.constant, big.NewInt(n))
	return s.expression()
}

var mirrors = map[formula.Op]formula.Op{
	formula.Eq: formula.Eq, formula.Less: formula.Greater, formula.LessEq: formula.GreaterEq, formula.Greater: formula.Less, formula.GreaterEq: formula.LessEq,
}

// shifts says how a comparison of x + 1 or x − 1 with y is one of x with y.
var shifts = map[formula.Op]struct {
	by int64
	to formula.Op
}{
	formula.LessEq: {1, formula.Less}, formula.Less: {-1, formula.LessEq}, formula.GreaterEq: {-1, formula.Greater}, formula.Greater: {1, formula.GreaterEq},
}

// balance returns a shorter form of a comparison of integers, in which nothing is subtracted, or nil.
func balance(p *node) *node {
	s, op := sumOf(formula.New(formula.Minus, p.Args...)), p.Op
	left, right, n := s.side(1), s.side(-1), s.constant
	if len(left)+len(right) == 0 {
		return truth(map[formula.Op]bool{
			formula.Eq: n.Sign() == 0, formula.Less: n.Sign() < 0, formula.LessEq: n.Sign() <= 0, formula.Greater: n.Sign() > 0, formula.GreaterEq: n.Sign() >= 0,
		}[op])
	}
	mirrored := len(left) == 0
	if mirrored {
		left, right, n, op = right, left, n.Neg(n), mirrors[op]
	}
	// A bound keeps the number that the model has: x + 1 ≤ 9 is x < 9.
	shift, shiftable := shifts[op]
	own := sumOf(p.Args[0]).constant
	if mirrored {
		own = sumOf(p.Args[1]).constant
	}
	if by := big.NewInt(shift.by); shiftable && (len(right) > 0 && n.Cmp(by) == 0 || len(right) == 0 && own.Cmp(by) == 0) {
		n, op = n.Sub(n, by), shift.to
	}
	balanced := formula.New(op, total(left, new(big.Int)), total(right, new(big.Int).Neg(n)))
	if nodes(balanced) < nodes(p) || nodes(balanced) == nodes(p) && mirrored {
		return balanced
	}
	return nil
}

// Isolate returns what an equation of integers says that one of its terms is, or nil.
func Isolate(equation, term *node) *node {
	s := sumOf(formula.New(formula.Minus, equation.Args...))
	i := slices.IndexFunc(s.terms, func(t *node) bool { return formula.Equal(t, term) })
	if i < 0 || s.factors[i].CmpAbs(big.NewInt(1)) != 0 {
		return nil
	}
	rest := &sum{constant: new(big.Int)}
	rest.add(formula.New(formula.Minus, equation.Args...), new(big.Int).Neg(s.factors[i]))
	rest.add(term, big.NewInt(1))
	return rest.expression()
}

// Between returns x ∈ a‥b if one predicate bounds the name x from below and the other from above, and otherwise nil.
func Between(p, q *node) *node {
	for _, x := range formula.FreeNames(p) {
		for _, both := range [][2]*node{{p, q}, {q, p}} {
			if low, high := boundOf(both[0], x, formula.GreaterEq), boundOf(both[1], x, formula.LessEq); low != nil && high != nil {
				return in(x, formula.New(formula.Interval, low, high))
			}
		}
	}
	return nil
}

// boundOf returns b if a predicate says that x ≤ b, or that x ≥ b, as the comparison asks.
func boundOf(p, x *node, comparison formula.Op) *node {
	if p.Op == formula.In && p.Args[1].Op == formula.Naturals {
		p = formula.New(formula.GreaterEq, p.Args[0], formula.NewInt(0))
	}
	if mirrors[p.Op] == 0 {
		return nil
	}
	if formula.Equal(p.Args[1], x) {
		p = formula.New(mirrors[p.Op], p.Args[1], p.Args[0])
	}
	switch strict := shifts[comparison]; {
	case !formula.Equal(p.Args[0], x) || formula.Mentions(p.Args[1], x.Name):
	case p.Op == comparison:
		return p.Args[1]
	case p.Op == strict.to:
		return Offset(p.Args[1], -strict.by)
	}
	return nil
}
