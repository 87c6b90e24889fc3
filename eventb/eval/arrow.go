package eval

// This file implements the sets of relations and functions.

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// An arrowSet is source ↔ target, or one of the ten other arrows.
type arrowSet struct {
	op             formula.Op
	source, target set
	typ            *formula.Type
}

func (*arrowSet) isValue()                 {}
func (a *arrowSet) setType() *formula.Type { return a.typ }

func (a *arrowSet) String() string {
	return operandText(a.source) + " " + a.op.String() + " " + operandText(a.target)
}

func (a *arrowSet) has(e *evaluation, v Value) bool {
	r, asks := v.(set), a.op.Arrow()
	side := func(op formula.Op, bound set, t *formula.Type, whole bool) bool {
		if !whole && e.isUniverse(bound, t) {
			return true
		}
		used := e.unary(op, r)
		return e.subset(used, bound) && (!whole || e.subset(bound, used))
	}
	return side(formula.Dom, a.source, a.typ.Elem.Source(), asks.Total) &&
		(!asks.Functional || e.functional(r)) &&
		side(formula.Ran, a.target, a.typ.Elem.Target(), asks.Surjective) &&
		(!asks.Injective || e.functional(e.unary(formula.Converse, r)))
}

// within reports whether a asks at least as much of its members as b does.
func (a *arrowSet) within(e *evaluation, b *arrowSet) bool {
	has, needs := a.op.Arrow(), b.op.Arrow()
	return (has.Functional || !needs.Functional) && (has.Injective || !needs.Injective) &&
		e.subset(a.source, b.source) && (!needs.Total || has.Total && e.subset(b.source, a.source)) &&
		e.subset(a.target, b.target) && (!needs.Surjective || has.Surjective && e.subset(b.target, a.target))
}

// degenerate reports whether ∅ is the only possible member.
func (a *arrowSet) degenerate(e *evaluation) bool { return e.empty(a.source) || e.empty(a.target) }

func (a *arrowSet) empty(e *evaluation) bool {
	if a.degenerate(e) {
		return !a.has(e, emptySet)
	}
	asks := a.op.Arrow()
	return asks.Total && asks.Injective && e.larger(a.source, a.target) ||
		asks.Surjective && asks.Functional && e.larger(a.target, a.source)
}

// larger reports whether s has more members than t.
func (e *evaluation) larger(s, t set) bool {
	switch finiteS, finiteT := s.finite(e), t.finite(e); {
	case finiteS && finiteT:
		return s.count(e).Cmp(t.count(e)) > 0
	case finiteS || finiteT:
		return finiteT
	default:
		panic(undecided("the sizes of the infinite sets %v and %v are not compared", s, t))
	}
}

func (a *arrowSet) finite(e *evaluation) bool {
	if a.degenerate(e) || a.source.finite(e) && a.target.finite(e) || a.empty(e) {
		return true
	}
	// There is a member, and an infinite side gives endless ways to vary it,
	// unless all of that side must be paired with the one member of the other.
	single := func(s set) bool { return s.finite(e) && s.count(e).Cmp(one) == 0 }
	return a.op.Arrow().Total && single(a.target) || a.op.Arrow().Surjective && single(a.source)
}

func (a *arrowSet) count(e *evaluation) *big.Int {
	switch {
	case a.empty(e):
		return new(big.Int)
	case a.degenerate(e) || !a.source.finite(e) || !a.target.finite(e):
		return one
	}
	m, n := a.source.count(e), a.target.count(e)
	if !a.op.Arrow().Surjective {
		return a.countInto(e, m, n)
	}
	// Include and exclude the relations that miss k members of the target.
	total := new(big.Int)
	e.binomials(n, n, func(k, ways *big.Int) {
		term := e.times(ways, a.countInto(e, m, new(big.Int).Sub(n, k)))
		if k.Bit(0) == 1 {
			term.Neg(term)
		}
		total.Add(total, term)
	})
	return total
}

// countInto counts the relations from m to n elements, surjective or not.
func (a *arrowSet) countInto(e *evaluation, m, n *big.Int) *big.Int {
	asks := a.op.Arrow()
	if !asks.Injective {
		images := new(big.Int).Add(n, one) // of one element, the empty image included
		if !asks.Functional {
			images.Set(e.power(big.NewInt(2), n))
		}
		if asks.Total {
			images.Sub(images, one)
		}
		return e.power(images, m)
	}
	total, arrangements := new(big.Int), one // of k members of the target
	e.binomials(m, slices.MinFunc([]*big.Int{m, n}, (*big.Int).Cmp), func(k, domains *big.Int) {
		if !asks.Total || k.Cmp(m) == 0 {
			total.Add(total, e.times(domains, arrangements))
		}
		arrangements = e.times(arrangements, new(big.Int).Sub(n, k))
	})
	return total
}

// binomials visits the number of ways to choose k out of n, for k up to last.
func (e *evaluation) binomials(n, last *big.Int, visit func(k, ways *big.Int)) {
	if last.Cmp(big.NewInt(fewMembers)) > 0 {
		panic(tooMany(fewMembers))
	}
	for k, ways := new(big.Int), one; k.Cmp(last) <= 0; {
		e.spend(1)
		visit(k, ways)
		ways = e.times(ways, new(big.Int).Sub(n, k))
		ways.Quo(ways, k.Add(k, one))
	}
}

func (a *arrowSet) each(e *evaluation, q query, yield func(Value) bool) bool {
	switch {
	case q.pattern != nil:
		return !a.has(e, q.pattern) || yield(q.pattern)
	case a.degenerate(e):
		return !a.has(e, emptySet) || yield(emptySet)
	case a.empty(e):
		return true
	}
	source, sourceDoubt := e.listOrSample(a.source, q.guess)
	target, targetDoubt := e.listOrSample(a.target, q.guess)
	doubt := cmp.Or(sourceDoubt, targetDoubt)
	b := relationBuilder{e: e, asks: a.op.Arrow(), target: target, uses: make([]int, len(target)), unused: len(target)}
	b.yield = func(r *Set) bool { return doubt != nil && !a.has(e, r) || yield(r) }
	return b.rows(source, nil) && complete(doubt)
}

// A relationBuilder enumerates relations by backtracking, one pair at a time.
type relationBuilder struct {
	e      *evaluation
	asks   formula.Arrow
	target []Value
	uses   []int // how many pairs end in each member of the target
	unused int   // how many members have no pair
	yield  func(*Set) bool
}

// rows extends pairs with an image for each of the remaining source members.
func (b *relationBuilder) rows(source, pairs []Value) bool {
	switch {
	case b.asks.Surjective && b.unused > len(source) && (b.asks.Functional || len(source) == 0):
		return true
	case len(source) == 0:
		b.e.spend(len(pairs))
		return b.yield(&Set{slices.Clone(pairs)})
	}
	return (b.asks.Total || b.rows(source[1:], pairs)) && b.row(source, pairs, 0)
}

// row pairs source[0] with one or more members of the target, from the given one on.
func (b *relationBuilder) row(source, pairs []Value, from int) bool {
	for i := from; i < len(b.target); i++ {
		if b.e.spend(1); b.asks.Injective && b.uses[i] > 0 {
			continue
		}
		unused, longer := b.unused, append(pairs, Pair{source[0], b.target[i]}) //nolint:gocritic // pairs is a stack
		if b.uses[i]++; b.uses[i] == 1 {
			b.unused--
		}
		if !b.rows(source[1:], longer) || !b.asks.Functional && !b.row(source, longer, i+1) {
			return false
		}
		b.uses[i], b.unused = b.uses[i]-1, unused
	}
	return true
}

// functional reports whether a relation is a function.
func (e *evaluation) functional(r set) bool {
	if e.plainlyFunctional(r) {
		return true
	}
	s, ok := r.(symbolic)
	return ok && e.satisfied(functionality, operand{s, s.setType()})
}

// plainlyFunctional is exact for a listed relation, and cautious for others.
func (e *evaluation) plainlyFunctional(r Value) bool {
	switch r := r.(type) {
	case *recursion:
		return true
	case *comprehension:
		return r.functional
	case *Set:
		if r == e.lastFunction {
			return true
		}
		e.spend(len(r.members) / 8) // neighbours compare much faster than a step
		for i := 1; i < len(r.members); i++ {
			if identical(r.members[i-1].(Pair).Left, r.members[i].(Pair).Left) {
				return false
			}
		}
		e.lastFunction = r
		return true
	default:
		return false
	}
}
