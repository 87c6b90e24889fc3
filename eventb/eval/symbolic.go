package eval

// This file implements intervals, products and power sets. The other symbolic
// sets are in arrow.go and comprehension.go.

import (
	"math/big"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval/internal/presburger"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// An interval is a‥b, or one of the three infinite intervals.
type interval presburger.Span

var (
	integers          = &interval{}
	naturals          = &interval{Low: new(big.Int)}
	naturals1         = &interval{Low: one}
	infiniteIntervals = []*interval{integers, naturals, naturals1}
	integerSetType    = formula.PowerType(formula.IntegerType)
)

func (i *interval) String() string {
	if rank := slices.Index(infiniteIntervals, i); rank >= 0 {
		return []string{"ℤ", "ℕ", "ℕ1"}[rank]
	}
	return Int{i.Low}.String() + "‥" + Int{i.High}.String()
}

func (i *interval) has(_ *evaluation, v Value) bool { return presburger.Span(*i).Has(v.(Int).n) }

func (i *interval) finite(*evaluation) bool { return i.Low != nil && i.High != nil }

func (i *interval) count(*evaluation) *big.Int {
	n := new(big.Int).Sub(i.High, i.Low)
	if n.Sign() < 0 {
		return new(big.Int)
	}
	return n.Add(n, one)
}

func (i *interval) each(e *evaluation, q query, yield func(Value) bool) bool {
	switch {
	case q.pattern != nil:
		return !i.has(e, q.pattern) || yield(q.pattern)
	case i.finite(e) && i.count(e).Cmp(big.NewInt(maxMembers)) <= 0:
		for n := i.Low; n.Cmp(i.High) <= 0; n = e.sized(new(big.Int).Add(n, one)) {
			if e.spend(1); !yield(Int{n}) {
				return false
			}
		}
		return true
	case q.guess && !i.sample(yield):
		return false
	default:
		panic(undecided("there are too many integers to try"))
	}
}

// sample yields members near the ends, or near 0, and then ever further away.
func (i *interval) sample(yield func(Value) bool) bool {
	const near, far = 12, 1 << 40
	up, down := i.Low, i.High
	if up == nil && down == nil {
		up, down = new(big.Int), big.NewInt(-1)
	}
	try := func(from *big.Int, offset int64) bool {
		if from == nil {
			return true
		}
		n := new(big.Int).Add(from, big.NewInt(offset))
		return !presburger.Span(*i).Has(n) || yield(Int{n})
	}
	for offset := int64(0); offset < far; offset++ {
		if !try(up, offset) || !try(down, -offset) {
			return false
		}
		if offset >= near {
			offset *= 8
		}
	}
	return true
}

// A product is left × right.
type product struct {
	left, right set
	typ         *formula.Type
}

func (p *product) String() string { return operandText(p.left) + " × " + operandText(p.right) }

func operandText(v Value) string {
	switch v := v.(type) {
	case *product, *arrowSet, *comprehension, Pair:
		return "(" + v.String() + ")"
	case Int:
		if v.n.Sign() < 0 {
			return "(" + v.String() + ")"
		}
	}
	return v.String()
}

func (p *product) has(e *evaluation, v Value) bool {
	return p.left.has(e, v.(Pair).Left) && p.right.has(e, v.(Pair).Right)
}

func (p *product) finite(e *evaluation) bool {
	return p.left.finite(e) && p.right.finite(e) || e.empty(p)
}

func (p *product) count(e *evaluation) *big.Int {
	if e.empty(p) {
		return new(big.Int)
	}
	return e.times(p.left.count(e), p.right.count(e))
}

func (p *product) each(e *evaluation, q query, yield func(Value) bool) bool {
	pattern, _ := q.pattern.(Pair)
	return e.empty(p) || p.left.each(e, query{pattern.Left, q.guess}, func(x Value) bool {
		return p.right.each(e, query{pattern.Right, q.guess}, func(y Value) bool { return yield(Pair{x, y}) })
	})
}

// A powerSet is ℙ(base) or ℙ1(base).
type powerSet struct {
	base     set
	nonEmpty bool
	typ      *formula.Type
}

func (p *powerSet) String() string {
	if p.nonEmpty {
		return "ℙ1(" + p.base.String() + ")"
	}
	return "ℙ(" + p.base.String() + ")"
}

func (p *powerSet) has(e *evaluation, v Value) bool {
	return e.subset(v.(set), p.base) && (!p.nonEmpty || !e.empty(v.(set)))
}

func (p *powerSet) finite(e *evaluation) bool { return p.base.finite(e) }

func (p *powerSet) count(e *evaluation) *big.Int {
	n := e.power(big.NewInt(2), p.base.count(e))
	if p.nonEmpty {
		return new(big.Int).Sub(n, one)
	}
	return n
}

func (p *powerSet) each(e *evaluation, q query, yield func(Value) bool) bool {
	if q.pattern != nil {
		return !p.has(e, q.pattern) || yield(q.pattern)
	}
	base, doubt := e.listOrSample(p.base, q.guess)
	offer := func(members []Value) bool {
		e.spend(len(members) + 1)
		return p.nonEmpty && len(members) == 0 || yield(&Set{slices.Clone(members)})
	}
	// The whole base comes first, as it would otherwise never be among the guesses.
	if q.guess && !offer(base) || !eachSubset(base, nil, offer) {
		return false
	}
	return complete(doubt)
}

// eachSubset yields chosen, extended by each subset of members in turn.
func eachSubset(members, chosen []Value, yield func([]Value) bool) bool {
	if !yield(chosen) {
		return false
	}
	for i, m := range members {
		if !eachSubset(members[i+1:], append(chosen, m), yield) {
			return false
		}
	}
	return true
}

// listOrSample returns the members of s in order. Failing that it returns, if
// guesses are wanted, a few members and the failure.
func (e *evaluation) listOrSample(s set, guess bool) (members []Value, doubt *failure) {
	const sampleSize = 4
	if doubt = attempt(func() { members = e.list(s, maxMembers).members }); doubt == nil {
		return members, nil
	}
	if !guess {
		panic(doubt)
	}
	_ = attempt(func() { // a short sample is as good
		s.each(e, query{guess: true}, func(m Value) bool {
			members = append(members, m)
			return len(members) < sampleSize
		})
	})
	return collect(members).members, doubt
}

// complete ends an enumeration, which fails if there is a doubt about it.
func complete(doubt *failure) bool {
	if doubt != nil {
		panic(doubt)
	}
	return true
}

func (*interval) isValue() {}
func (*product) isValue()  {}
func (*powerSet) isValue() {}

func (*interval) setType() *formula.Type   { return integerSetType }
func (p *product) setType() *formula.Type  { return p.typ }
func (p *powerSet) setType() *formula.Type { return p.typ }
