package bitvec

// This file has intervals, and the constant bounds that are known of integer terms.

import (
	"math"
	"math/big"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/term"
)

// An interval has term.None for an end that is open.
type interval struct{ low, high term.Term }

func (i interval) closed() bool { return i.low != term.None && i.high != term.None }

func (i interval) end(low bool) term.Term {
	if low {
		return i.low
	}
	return i.high
}

// between returns an interval as a set.
func (e *Encoder) between(elem *formula.Type, i interval) *set {
	s := &set{elem: elem, interval: &i, distinct: true}
	s.contains = func(v value) term.Term {
		x := v.(number).term()
		return e.g.And(e.ordered(i.low, x), e.ordered(x, i.high))
	}
	s.finite = func() term.Term { return term.Truth(i.closed()) }
	s.card = func() term.Term {
		if !i.closed() {
			return e.g.Int(0)
		}
		return e.greatest(e.g.Int(0), e.length(i))
	}
	if i.closed() {
		s.list = func() []member {
			// The scope allows for a few members beyond those that must be there.
			length := e.span(e.length(i))
			room := min(max(clamp(length.low, 0), 0)+e.scope.Members, max(clamp(length.high, math.MaxInt32), 0))
			e.room(room, s)
			if length.high == nil || length.high.Cmp(big.NewInt(int64(room))) > 0 {
				e.limit(e.shorter(i, room), Cut{Kind: CutInterval, In: s.origin, High: big.NewInt(int64(room))})
			}
			return e.window(i, room)
		}
	}
	return e.define(s)
}

// clamp returns n as a 32-bit number, or otherwise if n is nil.
func clamp(n *big.Int, otherwise int) int {
	switch {
	case n == nil:
		return otherwise
	case n.BitLen() < 31:
		return int(n.Int64())
	}
	return n.Sign() << 30
}

func (e *Encoder) length(i interval) term.Term { return e.g.Add(e.g.Sub(i.high, i.low), e.g.Int(1)) }

// shorter returns whether an interval has at most n members.
func (e *Encoder) shorter(i interval, n int) term.Term {
	if !i.closed() {
		return term.False
	}
	return e.g.Le(e.length(i), e.g.Int(int64(n)))
}

// window lists the first n members of a closed interval.
func (e *Encoder) window(i interval, n int) []member {
	return mapped(n, func(k int) member {
		x := e.g.Add(i.low, e.g.Int(int64(k)))
		return member{e.g.Le(x, i.high), number(x)}
	})
}

// ordered returns low ≤ high, which an open end always meets.
func (e *Encoder) ordered(low, high term.Term) term.Term {
	if low == term.None || high == term.None {
		return term.True
	}
	return e.g.Le(low, high)
}

// within returns whether the ends of a lie within those of b.
func (e *Encoder) within(a, b interval) term.Term {
	if a.low == term.None && b.low != term.None || a.high == term.None && b.high != term.None {
		return term.False
	}
	return e.g.And(e.ordered(b.low, a.low), e.ordered(a.high, b.high))
}

func (e *Encoder) overlap(a, b interval) interval {
	return interval{e.greatest(a.low, b.low), e.least(a.high, b.high)}
}

// least returns the smaller of two integers, ignoring term.None.
func (e *Encoder) least(a, b term.Term) term.Term { return e.either(a, b, -1) }

// greatest returns the larger of two integers, ignoring term.None.
func (e *Encoder) greatest(a, b term.Term) term.Term { return e.either(a, b, +1) }

func (e *Encoder) either(a, b term.Term, direction int) term.Term {
	switch {
	case a == term.None || b == term.None:
		return max(a, b)
	case direction < 0:
		return e.g.Ite(e.g.Le(a, b), a, b)
	}
	return e.g.Ite(e.g.Le(a, b), b, a)
}

// A span bounds an integer in every model of the encoder's facts. A nil end is open.
type span struct{ low, high *big.Int }

// combine applies f to two ends, of which an open one decides the result.
func combine(a, b *big.Int, f func(z, a, b *big.Int) *big.Int) *big.Int {
	if a == nil || b == nil {
		return nil
	}
	return f(new(big.Int), a, b)
}

func smaller(_, a, b *big.Int) *big.Int {
	if a.Cmp(b) < 0 {
		return a
	}
	return b
}

func larger(_, a, b *big.Int) *big.Int {
	if a.Cmp(b) > 0 {
		return a
	}
	return b
}

func (s span) join(t span) span {
	return span{combine(s.low, t.low, smaller), combine(s.high, t.high, larger)}
}

func (s span) meet(t span) span {
	if s.low == nil || t.low != nil && t.low.Cmp(s.low) > 0 {
		s.low = t.low
	}
	if s.high == nil || t.high != nil && t.high.Cmp(s.high) < 0 {
		s.high = t.high
	}
	return s
}

func (e *Encoder) span(t term.Term) span {
	if t == term.None {
		return span{}
	}
	if n := e.g.Number(t); n != nil {
		return span{n, n}
	}
	s, ok := e.spans[t]
	if ok {
		return s
	}
	switch args := e.g.Args(t); e.g.Op(t) {
	case term.OpIte:
		s = e.span(args[1]).join(e.span(args[2]))
	case term.OpAdd:
		s = e.span(args[0])
		for _, arg := range args[1:] {
			more := e.span(arg)
			s = span{combine(s.low, more.low, (*big.Int).Add), combine(s.high, more.high, (*big.Int).Add)}
		}
	case term.OpScale:
		of, factor := e.span(args[0]), e.g.Number(args[1])
		if s = (span{combine(of.low, factor, (*big.Int).Mul), combine(of.high, factor, (*big.Int).Mul)}); factor.Sign() < 0 {
			s.low, s.high = s.high, s.low
		}
	case term.OpDiv:
		of, divisor := e.span(args[0]), e.g.Number(args[1])
		s = span{combine(of.low, divisor, (*big.Int).Div), combine(of.high, divisor, (*big.Int).Div)}
	default:
	}
	e.spans[t] = s
	return s
}

// hull bounds the members of a set of integers.
func (e *Encoder) hull(s *set) span {
	if s.interval != nil {
		return span{e.span(s.interval.low).low, e.span(s.interval.high).high}
	}
	var all span
	if e.peek(s).exact() {
		for i, m := range e.members(s) {
			if one := e.span(m.value.(number).term()); i == 0 {
				all = one
			} else {
				all = all.join(one)
			}
		}
	}
	return all
}

// freshInteger returns an unknown that can be anything in a span.
func (e *Encoder) freshInteger(s span, name string) number {
	if s.low != nil && s.high != nil && s.low.Cmp(s.high) >= 0 {
		return number(e.g.BigInt(s.low))
	}
	x := e.g.Var(name, term.Int)
	e.spans[x] = s
	if s.low != nil {
		e.fact(e.g.Le(e.g.BigInt(s.low), x))
	}
	if s.high != nil {
		e.fact(e.g.Le(x, e.g.BigInt(s.high)))
	}
	return number(x)
}
