package eval

// This file says what every form of set can do, implements that for listed
// sets, and compares sets of any form.

import (
	"math/big"
	"slices"
	"sort"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A set answers exactly, or fails as undecided.
type set interface {
	Value
	has(e *evaluation, v Value) bool
	finite(e *evaluation) bool
	// count returns the size of a set that is finite.
	count(e *evaluation) *big.Int
	// each yields the members that fit the query, perhaps more than once, and
	// returns false if yield did. If it cannot reach them all, it fails.
	each(e *evaluation, q query, yield func(Value) bool) bool
}

// A symbolic set is one that is not a [*Set].
type symbolic interface {
	set
	setType() *formula.Type
}

// A query asks for some of a set's members.
type query struct {
	// pattern is a value in which nil, as the whole or within pairs, fits anything.
	pattern Value
	// guess asks for a sample to be yielded before failing on too many members.
	guess bool
}

func (q query) fits(v Value) bool {
	switch pattern := q.pattern.(type) {
	case nil:
		return true
	case Pair:
		return query{pattern: pattern.Left}.fits(v.(Pair).Left) && query{pattern: pattern.Right}.fits(v.(Pair).Right)
	default:
		return identical(pattern, v)
	}
}

var (
	emptySet = &Set{}
	booleans = &Set{[]Value{Bool(false), Bool(true)}}
)

func (s *Set) has(e *evaluation, v Value) bool {
	if _, ok := v.(symbolic); ok {
		return slices.ContainsFunc(s.members, func(m Value) bool { return e.equal(v, m) })
	}
	e.spend(1)
	return s.Has(v)
}

func (s *Set) finite(*evaluation) bool { return true }

func (s *Set) count(*evaluation) *big.Int { return big.NewInt(int64(len(s.members))) }

func (s *Set) each(e *evaluation, q query, yield func(Value) bool) bool {
	for _, m := range s.near(q.pattern) {
		if e.spend(1); q.fits(m) && !yield(m) {
			return false
		}
	}
	return true
}

// near returns a run of members that includes all those that fit the pattern.
func (s *Set) near(pattern Value) []Value {
	p, ok := pattern.(Pair)
	if !ok || !known(p.Left) {
		return s.members
	}
	order := func(i int) int { return Compare(s.members[i].(Pair).Left, p.Left) }
	from := sort.Search(len(s.members), func(i int) bool { return order(i) >= 0 })
	to := sort.Search(len(s.members), func(i int) bool { return order(i) > 0 })
	return s.members[from:to]
}

// collect makes a listed set, within the limits.
func (e *evaluation) collect(members []Value) *Set {
	e.spend(len(members))
	s := collect(members)
	if len(s.members) > maxMembers {
		panic(tooMany(maxMembers))
	}
	return s
}

func tooMany(limit int) *failure { return undecided("a set has more than %d members", limit) }

// list returns a set as a listed one. A symbolic set must be within the limit.
func (e *evaluation) list(s set, limit int) *Set {
	switch s := s.(type) {
	case *Set:
		return s
	case *comprehension: // which is counted by listing it
	default:
		if !s.finite(e) {
			panic(undecided("%v is infinite", s))
		}
		if s.count(e).Cmp(big.NewInt(int64(limit))) > 0 {
			panic(tooMany(limit))
		}
	}
	return e.matching(s, nil, limit)
}

// matching lists the members that fit a pattern.
func (e *evaluation) matching(s set, pattern Value, limit int) *Set {
	var members []Value
	room := 2 * limit
	s.each(e, query{pattern: pattern}, func(m Value) bool {
		if members = append(members, m); len(members) > room {
			members = e.collect(members).members // to drop repeats
			return len(members) <= limit
		}
		return true
	})
	listed := e.collect(members)
	if len(listed.members) > limit {
		panic(tooMany(limit))
	}
	return listed
}

// few returns v as a listed set, if it is one or can cheaply be made one.
func (e *evaluation) few(v Value) (listed *Set, ok bool) {
	switch s := v.(type) {
	case *Set:
		return s, true
	case *comprehension:
		return nil, false // it would have been listed when it was made
	case symbolic:
		ok = attempt(func() { listed = e.list(s, e.eager) }) == nil
	}
	return listed, ok
}

func (e *evaluation) allFew(values []Value) ([]*Set, bool) {
	lists := make([]*Set, len(values))
	for i, v := range values {
		var ok bool
		if lists[i], ok = e.few(v); !ok {
			return nil, false
		}
	}
	return lists, true
}

// comparable returns v in the one form that [Compare] accepts, as a member of
// a set or of a pair must be.
func (e *evaluation) comparable(v Value) Value {
	s, ok := v.(symbolic)
	if !ok {
		return v
	}
	if i, ok := s.(*interval); ok && !i.finite(e) {
		return i
	}
	return e.list(s, maxMembers)
}

// universe returns the set of all values of a type.
func (e *evaluation) universe(t *formula.Type) set { return e.value(t.Set(), nil).(set) }

// isUniverse reports whether s plainly holds every value of type t.
func (e *evaluation) isUniverse(s set, t *formula.Type) bool {
	switch s := s.(type) {
	case *Set:
		return s == booleans || t.Kind == formula.Given && e.names[t.Name] == Value(s)
	case *powerSet:
		return !s.nonEmpty && e.isUniverse(s.base, t.Elem)
	case *product:
		return e.isUniverse(s.left, t.Left) && e.isUniverse(s.right, t.Right)
	case *dataSet:
		return s.isUniverse(e)
	default:
		return s == set(integers)
	}
}

func (e *evaluation) equal(a, b Value) bool {
	_, symbolicA := a.(symbolic)
	_, symbolicB := b.(symbolic)
	if symbolicA || symbolicB {
		return e.subset(a.(set), b.(set)) && e.subset(b.(set), a.(set))
	}
	if s, ok := a.(*Set); ok {
		e.spend(len(s.members))
	}
	return identical(a, b)
}

func (e *evaluation) subset(a, b set) bool {
	if listed, ok := a.(*Set); ok {
		return listed.each(e, query{}, func(m Value) bool { return b.has(e, m) })
	}
	t, plainly := a.(symbolic).setType(), false
	if attempt(func() { plainly = e.plainlyWithin(a.(symbolic), b) }) == nil && plainly {
		return true
	}
	return e.satisfied(inclusion, operand{a, t}, operand{b, t})
}

// plainlyWithin reports whether a ⊆ b follows from the way the two are built.
func (e *evaluation) plainlyWithin(a symbolic, b set) bool {
	if set(a) == b || e.isUniverse(b, a.setType().Elem) {
		return true
	}
	switch b := b.(type) {
	case *interval:
		a, ok := a.(*interval)
		return ok && a.finite(e) && b.has(e, Int{a.Low}) && b.has(e, Int{a.High})
	case *product:
		a, ok := a.(*product)
		return ok && e.subset(a.left, b.left) && e.subset(a.right, b.right)
	case *powerSet:
		a, ok := a.(*powerSet)
		return ok && (a.nonEmpty || !b.nonEmpty) && e.subset(a.base, b.base)
	case *arrowSet:
		a, ok := a.(*arrowSet)
		return ok && a.within(e, b)
	case *comprehension:
		a, ok := a.(*comprehension)
		return ok && a.sameAs(e, b)
	default:
		return false
	}
}

func (e *evaluation) empty(s set) bool {
	switch s := s.(type) {
	case *Set:
		return len(s.members) == 0
	case *interval:
		return s.finite(e) && s.Low.Cmp(s.High) > 0
	case *product:
		return e.empty(s.left) || e.empty(s.right)
	case *powerSet:
		return s.nonEmpty && e.empty(s.base)
	case *arrowSet:
		return s.empty(e)
	default:
		return s.each(e, query{guess: true}, func(Value) bool { return false })
	}
}
