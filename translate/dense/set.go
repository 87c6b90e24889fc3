// Package dense defines Event-B's set and relation operators bit by bit.
//
// A set over n elements is n Boolean terms. A relation is its rows side by side,
// row 0 first, so the pair (i, j) is bit i·m + j. The terms can be anything: the
// search engine passes unknowns, and the Yices prelude passes the bits of a
// function's parameters. Operands must agree in size, and are never changed.
package dense

import "github.com/evb-toolkit/evb/translate/term"

// A Set has one Boolean term for each element, true for a member.
// An element is the set that holds it alone.
type Set []term.Term

// Ops builds the operators' terms in a graph.
type Ops struct{ G *term.Graph }

// Build returns the set over n elements with the given bits.
func Build(n int, bit func(i int) term.Term) Set {
	s := make(Set, n)
	for i := range s {
		s[i] = bit(i)
	}
	return s
}

// Empty returns ∅ over n elements.
func Empty(n int) Set { return Build(n, func(int) term.Term { return term.False }) }

// Singleton returns {i} over n elements.
func Singleton(n, i int) Set { return Build(n, func(j int) term.Term { return term.Truth(i == j) }) }

// Complement returns the elements outside a.
func Complement(a Set) Set { return Build(len(a), func(i int) term.Term { return a[i].Not() }) }

// Union returns a ∪ b.
func (o Ops) Union(a, b Set) Set {
	return Build(len(a), func(i int) term.Term { return o.G.Or(a[i], b[i]) })
}

// Intersection returns a ∩ b.
func (o Ops) Intersection(a, b Set) Set {
	return Build(len(a), func(i int) term.Term { return o.G.And(a[i], b[i]) })
}

// Difference returns a ∖ b.
func (o Ops) Difference(a, b Set) Set { return o.Intersection(a, Complement(b)) }

// Ite returns a where the condition holds and b elsewhere.
func (o Ops) Ite(condition term.Term, a, b Set) Set {
	return Build(len(a), func(i int) term.Term { return o.G.Ite(condition, a[i], b[i]) })
}

// IsEmpty returns a = ∅.
func (o Ops) IsEmpty(a Set) term.Term { return o.G.Or(a...).Not() }

// meets returns a ∩ b ≠ ∅, which for an element a is a ∈ b.
func (o Ops) meets(a, b Set) term.Term { return o.G.Or(o.Intersection(a, b)...) }

// Subset returns a ⊆ b.
func (o Ops) Subset(a, b Set) term.Term { return o.IsEmpty(o.Difference(a, b)) }

// Equal returns a = b.
func (o Ops) Equal(a, b Set) term.Term {
	return o.G.And(Build(len(a), func(i int) term.Term { return o.G.Eq(a[i], b[i]) })...)
}

// AtMostOne returns card(a) ≤ 1, without arithmetic.
func (o Ops) AtMostOne(a Set) term.Term {
	earlier := term.False
	return o.IsEmpty(Build(len(a), func(i int) term.Term {
		second := o.G.And(earlier, a[i])
		earlier = o.G.Or(earlier, a[i])
		return second
	}))
}

// Card returns card(a), an integer term.
func (o Ops) Card(a Set) term.Term {
	one, zero := o.G.Int(1), o.G.Int(0)
	return o.G.Add(Build(len(a), func(i int) term.Term { return o.G.Ite(a[i], one, zero) })...)
}

// Tally counts without arithmetic: bit k of the result is card(a) > k.
func (o Ops) Tally(a Set) Set {
	if len(a) <= 1 {
		return a
	}
	left, right := o.Tally(a[:len(a)/2]), o.Tally(a[len(a)/2:])
	atLeast := func(tally Set, n int) term.Term {
		if n == 0 {
			return term.True
		}
		return tally[n-1]
	}
	return Build(len(a), func(k int) term.Term {
		var ways []term.Term
		for i := max(0, k+1-len(right)); i <= min(k+1, len(left)); i++ {
			ways = append(ways, o.G.And(atLeast(left, i), atLeast(right, k+1-i)))
		}
		return o.G.Or(ways...)
	})
}
