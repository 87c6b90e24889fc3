package bitvec

// This file has finite, card, min and max.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/dense"
	"github.com/evb-toolkit/evb/translate/term"
)

func (e *Encoder) isFinite(s *set) term.Term {
	if finiteType(s.elem) {
		return term.True
	}
	if s.finite != nil && !e.peek(s).exact() {
		return s.finite()
	}
	e.members(s)
	return term.True
}

// finiteType reports whether a type is built without ℤ, and so is finite at every scope.
func finiteType(t *formula.Type) bool {
	finite := true
	t.Leaves(func(leaf *formula.Type) { finite = finite && leaf.Kind != formula.Integer })
	return finite
}

// finiteIfAny decides that a subset of all these sets is finite, if one of them is.
func (e *Encoder) finiteIfAny(sets ...*set) term.Term {
	for _, s := range sets {
		var finite noted[term.Term]
		if e.try(func() { finite = record(e, func() term.Term { return e.isFinite(s) }) }) == nil && finite.result == term.True {
			return recall(e, finite)
		}
	}
	unsupported("finiteness cannot be decided, as %s may be infinite", describe(sets[0].origin))
	return term.None
}

func (e *Encoder) card(s *set) term.Term {
	switch {
	case s.bits != nil:
		return e.count(s.bits)
	case s.interval != nil || s.card != nil && e.peek(s).cost() > maxTally:
		return s.card()
	}
	members := e.members(s)
	return e.count(dense.Build(len(members), func(i int) term.Term {
		if s.distinct {
			return members[i].present
		}
		repeated := e.any(members[:i], func(v value) term.Term { return e.equal(v, members[i].value) })
		return e.g.And(members[i].present, repeated.Not())
	}))
}

// count returns how many of the bits are true. A solver that is given a sum tries
// every subset, so all but the longest sums go through a tally.
func (e *Encoder) count(bits dense.Set) term.Term {
	open := slices.DeleteFunc(slices.Clone(bits), func(t term.Term) bool { return t.Node() == term.True })
	if len(open) > maxTally {
		return e.ops.Card(bits)
	}
	certain := 0
	for _, bit := range bits {
		if bit == term.True {
			certain++
		}
	}
	e.spend(len(open) * len(open) / 4)
	count := e.g.Int(int64(certain))
	for k, more := range e.ops.Tally(open) {
		count = e.g.Ite(more, e.g.Int(int64(certain+k+1)), count)
	}
	return count
}

// extreme returns min(s), or else max(s).
func (e *Encoder) extreme(s *set, minimum bool) term.Term {
	better := e.greatest
	if minimum {
		better = e.least
	}
	result := e.g.Int(0)
	if s.interval != nil {
		if end := s.interval.end(minimum); end != term.None {
			return end
		}
		return result
	}
	if s.contains != nil && e.peek(s).failure != nil {
		return e.guessExtreme(s, minimum)
	}
	found := term.False
	for _, m := range e.members(s) {
		x := m.value.(number).term()
		result = e.g.Ite(found, e.g.Ite(m.present, better(result, x), result), x)
		found = e.g.Or(found, m.present)
	}
	return result
}

// guessExtreme leaves the end of a set that has no list for the solver to find.
// That narrows the search to the states in which the set has such an end, or is empty.
func (e *Encoder) guessExtreme(s *set, minimum bool) term.Term {
	end := e.freshInteger(span{}, "extreme").term()
	next := e.g.Add(end, e.g.Int(1))
	beyond := interval{low: next}
	if minimum {
		next = e.g.Add(end, e.g.Int(-1))
		beyond = interval{high: next}
	}
	none := e.nonEmpty(e.intersection(s, e.between(s.elem, beyond))).Not()
	isEnd := e.g.And(e.has(s, number(end)), e.has(s, number(next)).Not(), none)
	e.limit(e.g.Or(isEnd, e.g.And(e.has(s, number(end)).Not(), e.nonEmpty(s).Not())), Cut{Kind: CutExtreme, In: s.origin})
	return end
}
