package bitvec

// This file has the three forms of a set, and the questions that every set answers.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/dense"
	"github.com/evb-toolkit/evb/translate/term"
)

// A set is dense, and has bits, exactly when its type allows that. Any other set
// has contains or list, or both. The other functions are short cuts, and may be nil.
type set struct {
	elem *formula.Type
	bits dense.Set

	contains func(value) term.Term
	list     func() []member                            // may narrow the search, or be unsupported
	image    func(value) *set                           // of one value, under a relation
	pick     func(name string) value                    // an unknown that can be any member
	some     func(test func(value) term.Term) term.Term // whether a member passes, if there is no list
	finite   func() term.Term
	card     func() term.Term
	written  func(*decoder) *formula.Formula // its value in a model, if too large to list

	interval   *interval // if the set is one
	domain     *set      // of a relation, if known
	parts      []value   // the unknowns that it is made from, where its list does not show them
	whole      bool      // it holds every value of its type
	short      bool      // it is an unknown that the scope cuts short
	functional bool      // it is a function by construction
	distinct   bool      // its list has no member present twice
	origin     *formula.Formula

	listing   *listing
	subsets   *set
	byMember  *index
	byLeft    *index
	contained memo[value, term.Term]
	images    memo[value, *set]
}

// A member is in its set when present is true. A list may hold equal members.
type member struct {
	present term.Term
	value   value
}

func (e *Encoder) fromBits(elem *formula.Type, bits dense.Set) *set {
	e.spend(1 + len(bits)/4)
	return &set{elem: elem, bits: bits, distinct: true, origin: e.at}
}

// listed returns the set with these members.
func (e *Encoder) listed(elem *formula.Type, members []member) *set {
	return e.define(&set{elem: elem, list: func() []member { return members }})
}

// define completes a set, and makes it dense if its type allows.
func (e *Encoder) define(s *set) *set {
	s.origin = e.at
	width := e.width(s.elem)
	if width == 0 {
		return s
	}
	if s.contains != nil && !e.peek(s).exact() {
		elements, whole := e.elements(s.elem), e.whole(s.elem).bits
		return e.fromBits(s.elem, dense.Build(width, func(i int) term.Term {
			return e.g.And(whole[i], s.contains(elements[i]))
		}))
	}
	ways := make([][]term.Term, width)
	for _, m := range e.members(s) {
		e.spend(1 + width/16)
		for i, is := range e.indicator(m.value) {
			if is != term.False {
				ways[i] = append(ways[i], e.g.And(m.present, is))
			}
		}
	}
	return e.fromBits(s.elem, dense.Build(width, func(i int) term.Term { return e.g.Or(ways[i]...) }))
}

// A listing is the outcome of trying to list a set.
type listing struct {
	noted[[]member]
	failure *Error
}

// exact reports whether the set can be listed without narrowing the search.
func (l *listing) exact() bool { return l.failure == nil && (l.notes == nil || l.notes.narrowed == "") }

// cost orders listings: exact ones first, short ones first, failures last.
func (l *listing) cost() int {
	switch {
	case l.failure != nil:
		return 3 * maxListed
	case !l.exact():
		return maxListed + len(l.result)
	}
	return len(l.result)
}

// peek tries to list a set, without yet depending on the result.
func (e *Encoder) peek(s *set) *listing {
	if s.listing != nil {
		return s.listing
	}
	l := &listing{}
	if s.bits == nil && s.list == nil {
		l.failure = &Error{Reason: "the members of " + describe(s.origin) + " cannot be listed"}
	} else {
		l.failure = e.try(func() { l.noted = record(e, func() []member { return e.list(s) }) })
	}
	s.listing = l
	return l
}

func (e *Encoder) list(s *set) []member {
	var members []member
	if s.bits == nil {
		members = s.list()
	} else {
		elements := e.elements(s.elem)
		members = mapped(len(s.bits), func(i int) member { return member{s.bits[i], elements[i]} })
	}
	absent := func(m member) bool { return m.present == term.False }
	if slices.ContainsFunc(members, absent) {
		members = slices.DeleteFunc(slices.Clone(members), absent)
	}
	e.room(len(members), s)
	e.spend(len(members))
	return members
}

// room gives up on listing a set if that takes too many members.
func (e *Encoder) room(members int, s *set) {
	if members > maxListed {
		panic(&Error{Reason: describe(s.origin) + " has too many members to list", TooWide: true})
	}
}

func mapped[T any](n int, f func(int) T) []T {
	all := make([]T, n)
	for i := range all {
		all[i] = f(i)
	}
	return all
}

// members lists a set.
func (e *Encoder) members(s *set) []member {
	l := e.peek(s)
	if l.failure != nil {
		panic(l.failure)
	}
	return recall(e, l.noted)
}

// An index finds the members of a list whose key may equal a value.
type index struct {
	ground   map[value][]member
	symbolic []member
}

func (e *Encoder) candidates(s *set, cached **index, key func(value) value, v value) []member {
	members := e.members(s)
	if len(members) < 16 || !e.ground(v) {
		return members
	}
	if *cached == nil {
		x := &index{ground: map[value][]member{}}
		for _, m := range members {
			if k := key(m.value); e.ground(k) {
				x.ground[k] = append(x.ground[k], m)
			} else {
				x.symbolic = append(x.symbolic, m)
			}
		}
		*cached = x
	}
	return slices.Concat((*cached).ground[v], (*cached).symbolic)
}

func itself(v value) value  { return v }
func leftOf(v value) value  { return v.(pair).left }
func rightOf(v value) value { return v.(pair).right }
func swapped(v value) value { return pair{rightOf(v), leftOf(v)} }

// has returns v ∈ s.
func (e *Encoder) has(s *set, v value) term.Term {
	switch e.spend(1); {
	case s.whole:
		return term.True
	case s.bits != nil:
		return e.row(s.bits, v)[0]
	case s.interval != nil:
		return s.contains(v)
	}
	return s.contained.get(e, v, func() term.Term {
		if s.contains != nil {
			return s.contains(v)
		}
		return e.any(e.candidates(s, &s.byMember, itself, v), func(m value) term.Term { return e.equal(m, v) })
	})
}

// any returns whether a member that is present passes the test.
func (e *Encoder) any(members []member, test func(value) term.Term) term.Term {
	ways := make([]term.Term, len(members))
	for i, m := range members {
		if ways[i] = e.g.And(m.present, test(m.value)); ways[i] == term.True {
			return term.True
		}
	}
	return e.g.Or(ways...)
}

// some returns ∃x·x ∈ s ∧ test(x).
func (e *Encoder) some(s *set, test func(value) term.Term) term.Term {
	if e.peek(s).failure == nil || s.contains == nil {
		return e.any(e.members(s), test)
	}
	if s.some != nil {
		return s.some(test)
	}
	return e.unexpanded(s.origin, func() term.Term {
		v := e.witness(s, "x")
		return e.andThen(e.has(s, v), func() term.Term { return test(v) })
	})
}

// every returns ∀x·x ∈ s ⇒ test(x).
func (e *Encoder) every(s *set, test func(value) term.Term) term.Term {
	return e.some(s, func(v value) term.Term { return test(v).Not() }).Not()
}

func (e *Encoder) nonEmpty(s *set) term.Term {
	switch {
	case s.bits != nil:
		return e.ops.IsEmpty(s.bits).Not()
	case s.whole:
		return term.True
	case s.interval != nil:
		return e.ordered(s.interval.low, s.interval.high)
	}
	return e.some(s, func(value) term.Term { return term.True })
}

// only returns the member of a set that has exactly one.
func (e *Encoder) only(s *set) value {
	if s.bits != nil {
		return e.indicated(s.elem, s.bits)
	}
	members := e.members(s)
	if len(members) == 0 {
		return e.arbitrary(s.elem)
	}
	result := members[len(members)-1].value
	for _, m := range slices.Backward(members[:len(members)-1]) {
		result = e.ite(m.present, m.value, result)
	}
	return result
}

func (e *Encoder) subset(a, b *set) term.Term {
	switch {
	case a == b || b.whole:
		return term.True
	case a.bits != nil:
		e.spend(len(a.bits) / 4)
		return e.ops.Subset(a.bits, b.bits)
	case a.interval != nil && b.interval != nil:
		return e.g.Implies(e.nonEmpty(a), e.within(*a.interval, *b.interval))
	case e.peek(b).exact() && len(e.members(b)) == 0:
		return e.nonEmpty(a).Not()
	case a.interval != nil && !e.peek(a).exact() && e.peek(b).failure == nil &&
		(e.peek(a).failure != nil || e.peek(b).cost() <= maxTally):
		// The interval is no longer than the list, or it does not fit.
		room := len(e.members(b))
		return e.andThen(e.shorter(*a.interval, room), func() term.Term {
			return e.any(e.window(*a.interval, room), func(v value) term.Term { return e.has(b, v).Not() }).Not()
		})
	}
	return e.every(a, func(v value) term.Term { return e.has(b, v) })
}

func (e *Encoder) equalSets(a, b *set) term.Term {
	if a.bits != nil {
		e.spend(len(a.bits) / 4)
		return e.ops.Equal(a.bits, b.bits)
	}
	return e.andThen(e.subset(a, b), func() term.Term { return e.subset(b, a) })
}

func (e *Encoder) iteSets(condition term.Term, a, b *set) *set {
	if a.bits != nil {
		return e.fromBits(a.elem, e.ops.Ite(condition, a.bits, b.bits))
	}
	s := &set{elem: a.elem, functional: a.functional && b.functional, distinct: a.distinct && b.distinct}
	s.list = func() []member {
		as, bs := e.members(a), e.members(b)
		return mapped(max(len(as), len(bs)), func(i int) member {
			switch {
			case i >= len(bs):
				return member{e.g.And(condition, as[i].present), as[i].value}
			case i >= len(as):
				return member{e.g.And(condition.Not(), bs[i].present), bs[i].value}
			}
			return member{e.g.Ite(condition, as[i].present, bs[i].present), e.ite(condition, as[i].value, bs[i].value)}
		})
	}
	if a.contains != nil || b.contains != nil {
		s.contains = func(v value) term.Term { return e.g.Ite(condition, e.has(a, v), e.has(b, v)) }
		s.image = func(x value) *set { return e.ite(condition, e.imageOf(a, x), e.imageOf(b, x)).(*set) }
		s.finite = func() term.Term { return e.g.Ite(condition, e.isFinite(a), e.isFinite(b)) }
	}
	return e.define(s)
}
