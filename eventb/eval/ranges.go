package eval

// This file finds, in the goals of a search, the values that a variable can take.

import (
	"math/big"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// The sizes of ranges that cannot be run through, from the best source of
// guesses to the worst.
const (
	hugeIntegers = maxMembers + 1 + iota
	hugeSet
	hugeType
	noRange
)

// smallRange is a size at which looking for a smaller range does not pay.
const smallRange = 64

// A valueRange includes every value that a pattern has in a solution.
type valueRange struct {
	pattern *formula.Formula // a tree of pairs with an open variable among its leaves
	size    int
	each    func(guess bool, yield func(Value) bool)
	meets   *literal // a goal that need not be tested again, if any
	doubt   *failure // why there is no range
}

// consider keeps the smaller of r and the range that find returns, if it does.
func (r *valueRange) consider(find func() valueRange) {
	var found valueRange
	if doubt := attempt(func() { found = find() }); doubt != nil {
		r.doubt = doubt
	} else if found.pattern != nil && found.size < r.size {
		*r = found
	}
}

// cheapRange returns the smallest range that needs no reasoning about several
// variables at once.
func (e *evaluation) cheapRange(p problem, limit int) valueRange {
	best := valueRange{size: noRange}
	for _, goal := range p.goals {
		if best.consider(func() valueRange { return e.rangeIn(goal, p.scope, min(limit, best.size)) }); best.size <= 1 {
			return best
		}
	}
	for _, x := range p.variables {
		if best.size > smallRange {
			best.consider(func() valueRange {
				r := e.members(x, e.universe(x.Type), p.scope, limit)
				if r.size == hugeSet {
					r.size = hugeType
				}
				return r
			})
		}
	}
	return e.narrowIntegers(p, nil, best)
}

// rangeIn reads a range from a goal of the form x=E, x∈S or x⊆S, where x may
// also be a tree of pairs. It returns the zero range if there is none.
func (e *evaluation) rangeIn(goal literal, s *scope, limit int) valueRange {
	op, wanted := goal.plain()
	if !wanted || !slices.Contains([]formula.Op{formula.Eq, formula.In, formula.Subset, formula.ProperSubset}, op) {
		return valueRange{}
	}
	pattern, source := goal.Args[0], goal.Args[1]
	if op == formula.Eq && !e.ready(source, s) {
		pattern, source = source, pattern
	}
	if !s.matches(pattern) || !e.ready(source, s) {
		return valueRange{}
	}
	var r valueRange
	switch v := e.value(source, s); op {
	case formula.Eq:
		r = valueRange{pattern: pattern, size: 1, each: func(_ bool, yield func(Value) bool) { yield(v) }}
	case formula.In:
		r = e.members(pattern, v.(set), s, limit)
	default:
		r = e.members(pattern, &powerSet{base: v.(set), typ: formula.PowerType(source.Type)}, s, limit)
	}
	if pattern.Op == formula.Ident && op != formula.ProperSubset {
		r.meets = &goal
	}
	return r
}

// members returns the range of a pattern that is in a set. A comprehension is
// listed, up to the limit, to learn its size.
func (e *evaluation) members(pattern *formula.Formula, in set, s *scope, limit int) valueRange {
	if p, ok := in.(*product); ok && pattern.Op == formula.Pair {
		best := valueRange{size: noRange}
		for i, side := range []set{p.left, p.right} {
			if s.matches(pattern.Args[i]) {
				best.consider(func() valueRange { return e.members(pattern.Args[i], side, s, limit) })
			}
		}
		return best
	}
	fixed, size := e.fixedParts(pattern, s), hugeSet
	_ = attempt(func() { // a set of unknown size is as good as a huge one
		switch c := in.(type) {
		case *Set:
			size = len(c.near(fixed))
		case *comprehension:
			listed := e.matching(c, fixed, limit)
			in, size = listed, len(listed.members)
		default:
			if c.finite(e) {
				size = rangeSize(c.count(e), hugeSet)
			}
		}
	})
	return valueRange{pattern: pattern, size: size, each: func(guess bool, yield func(Value) bool) {
		in.each(e, query{fixed, guess}, yield)
	}}
}

func rangeSize(n *big.Int, huge int) int {
	if n.Cmp(big.NewInt(maxMembers)) > 0 {
		return huge
	}
	return int(n.Int64())
}

// fixedParts returns the value of a tree of pairs, with nil for the leaves that
// are not ready.
func (e *evaluation) fixedParts(pattern *formula.Formula, s *scope) Value {
	switch {
	case e.ready(pattern, s):
		return e.comparable(e.value(pattern, s))
	case pattern.Op == formula.Pair:
		return Pair{e.fixedParts(pattern.Args[0], s), e.fixedParts(pattern.Args[1], s)}
	default:
		return nil
	}
}

// narrowIntegers tries to improve on a range by arithmetic. It reasons about
// the given variables, and passes over the goals that mention other open ones.
func (e *evaluation) narrowIntegers(p problem, about []*formula.Formula, best valueRange) valueRange {
	const stepsPerValue = 8 // about what trying a value costs
	for _, x := range p.variables {
		if x.Type != formula.IntegerType || best.size <= min(smallRange, e.eager) {
			continue
		}
		// Among ranges that are too large, the better informed gives better guesses.
		if about != nil && best.size == hugeIntegers && best.pattern == x {
			best.size = hugeSet
		}
		best.consider(func() valueRange {
			intervals := e.project(x, about, p, stepsPerValue*min(best.size, maxMembers))
			return e.integerRange(x, intervals)
		})
	}
	return best
}

func (e *evaluation) integerRange(x *formula.Formula, intervals []*interval) valueRange {
	total := new(big.Int)
	for _, i := range intervals {
		if !i.finite(e) {
			total.SetInt64(maxMembers + 1)
			break
		}
		total.Add(total, i.count(e))
	}
	return valueRange{pattern: x, size: rangeSize(total, hugeIntegers), each: func(guess bool, yield func(Value) bool) {
		for _, i := range intervals {
			if guess && !i.sample(yield) || !guess && !i.each(e, query{}, yield) {
				return
			}
		}
	}}
}
