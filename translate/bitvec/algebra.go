package bitvec

// This file has the operators on sets, and those that measure them.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/dense"
	"github.com/evb-toolkit/evb/translate/term"
)

// whole returns the set of all values of a type.
func (e *Encoder) whole(t *formula.Type) *set {
	s := e.wholes[t]
	if s != nil {
		return s
	}
	switch t.Kind {
	case formula.Integer:
		s = e.between(t, interval{})
	case formula.Boolean:
		s = e.fromBits(t, dense.Set{term.True, term.True})
	case formula.Given:
		s = e.carrier(t)
	case formula.Power:
		s = e.powerSet(e.whole(t.Elem))
	case formula.Product:
		s = e.product(e.whole(t.Left), e.whole(t.Right))
	}
	s.whole, s.origin = true, t.Set()
	e.wholes[t] = s
	return s
}

// carrier returns a carrier set: a prefix of its elements, of any size that the scope allows.
func (e *Encoder) carrier(t *formula.Type) *set {
	size := e.scope.Size(t.Name)
	unknown := func(sort term.Sort) term.Term {
		v := e.g.Var(t.Name, sort)
		e.sizes[v] = true
		return v
	}
	if e.width(t) == 0 {
		last := e.g.Int(int64(size.Max - 1))
		if size.Min < size.Max {
			last = e.least(last, e.greatest(e.g.Int(int64(size.Min-1)), unknown(term.Int)))
		}
		return e.between(t, interval{e.g.Int(0), last})
	}
	present := slices.Repeat(dense.Set{term.True}, size.Min)
	if size.Min < size.Max {
		for _, more := range e.g.Bits(unknown(term.Sort(size.Max - size.Min))) {
			present = append(present, e.g.And(present[len(present)-1], more))
		}
	}
	return e.fromBits(t, present)
}

func (e *Encoder) union(a, b *set) *set {
	if a.bits != nil {
		return e.fromBits(a.elem, e.ops.Union(a.bits, b.bits))
	}
	return e.define(&set{
		elem:     a.elem,
		contains: func(v value) term.Term { return e.g.Or(e.has(a, v), e.has(b, v)) },
		list:     func() []member { return slices.Concat(e.members(a), e.members(b)) },
		image:    func(x value) *set { return e.union(e.imageOf(a, x), e.imageOf(b, x)) },
		finite:   func() term.Term { return e.g.And(e.isFinite(a), e.isFinite(b)) },
	})
}

// filter returns the members of s that pass a test.
func (e *Encoder) filter(s *set, keep func(value) term.Term) *set {
	return e.define(e.filtered(s, keep))
}

func (e *Encoder) filtered(s *set, keep func(value) term.Term) *set {
	return &set{
		elem: s.elem, functional: s.functional, distinct: s.distinct,
		contains: func(v value) term.Term { return e.andThen(e.has(s, v), func() term.Term { return keep(v) }) },
		list:     func() []member { return e.keep(e.members(s), keep) },
		image: func(x value) *set {
			return e.filter(e.imageOf(s, x), func(y value) term.Term { return keep(pair{x, y}) })
		},
		pick:   func(name string) value { return e.pick(s, name) },
		finite: func() term.Term { return e.finiteIfAny(s) },
	}
}

func (e *Encoder) keep(members []member, keep func(value) term.Term) []member {
	return mapped(len(members), func(i int) member {
		return member{e.g.And(members[i].present, keep(members[i].value)), members[i].value}
	})
}

func transformed(members []member, f func(value) value) []member {
	return mapped(len(members), func(i int) member { return member{members[i].present, f(members[i].value)} })
}

// flatten lists the union of f(x) over the members x, which is the set s.
func (e *Encoder) flatten(s *set, members []member, f func(value) []member) []member {
	var all []member
	for _, m := range members {
		all = append(all, e.keep(f(m.value), func(value) term.Term { return m.present })...)
		e.room(len(all), s)
	}
	return all
}

func (e *Encoder) intersection(a, b *set) *set {
	switch {
	case a.bits != nil:
		return e.fromBits(a.elem, e.ops.Intersection(a.bits, b.bits))
	case a.interval != nil && b.interval != nil:
		return e.between(a.elem, e.overlap(*a.interval, *b.interval))
	case e.peek(b).cost() < e.peek(a).cost():
		a, b = b, a
	}
	s := e.filtered(a, func(v value) term.Term { return e.has(b, v) })
	s.finite = func() term.Term { return e.finiteIfAny(a, b) }
	return e.define(s)
}

func (e *Encoder) difference(a, b *set) *set {
	if a.bits != nil {
		return e.fromBits(a.elem, e.ops.Difference(a.bits, b.bits))
	}
	s := e.filtered(a, func(v value) term.Term { return e.has(b, v).Not() })
	if e.peek(b).exact() {
		s.finite = func() term.Term { return e.isFinite(a) }
		s.card = func() term.Term { return e.g.Sub(e.card(a), e.card(e.intersection(b, a))) }
	}
	return e.define(s)
}

func (e *Encoder) product(a, b *set) *set {
	elem := formula.ProductType(a.elem, b.elem)
	if e.width(elem) > 0 {
		return e.fromBits(elem, e.ops.Product(a.bits, b.bits).Bits)
	}
	s := &set{elem: elem, whole: a.whole && b.whole, distinct: a.distinct && b.distinct}
	s.contains = func(v value) term.Term { return e.g.And(e.has(a, leftOf(v)), e.has(b, rightOf(v))) }
	s.image = func(x value) *set { return e.filter(b, func(value) term.Term { return e.has(a, x) }) }
	s.pick = func(name string) value { return pair{e.pick(a, name), e.pick(b, name)} }
	s.written = func(d *decoder) *formula.Formula { return formula.New(formula.Cross, d.set(a), d.set(b)) }
	s.card = func() term.Term { return e.multiply(e.card(a), e.card(b)) }
	s.finite = func() term.Term {
		return e.g.Or(e.g.And(e.isFinite(a), e.isFinite(b)), e.nonEmpty(a).Not(), e.nonEmpty(b).Not())
	}
	s.list = func() []member {
		as, bs := e.members(a), e.members(b)
		e.room(len(as)*len(bs), s)
		return e.flatten(s, as, func(x value) []member {
			return transformed(bs, func(y value) value { return pair{x, y} })
		})
	}
	return e.define(s)
}

// generalUnion returns union(sets).
func (e *Encoder) generalUnion(sets *set) *set {
	s := &set{elem: sets.elem.Elem}
	s.contains = func(v value) term.Term {
		return e.some(sets, func(part value) term.Term { return e.has(part.(*set), v) })
	}
	s.list = func() []member {
		return e.flatten(s, e.members(sets), func(part value) []member { return e.members(part.(*set)) })
	}
	return e.define(s)
}

// generalIntersection returns inter(sets).
func (e *Encoder) generalIntersection(sets *set) *set {
	inAll := func(v value) term.Term {
		return e.every(sets, func(part value) term.Term { return e.has(part.(*set), v) })
	}
	return e.define(&set{
		elem: sets.elem.Elem, contains: inAll,
		list: func() []member { return e.keep(e.members(e.only(sets).(*set)), inAll) },
	})
}

func (e *Encoder) partition(whole *set, parts []*set) term.Term {
	var all []term.Term
	covered := e.listed(whole.elem, nil)
	for _, part := range parts {
		all = append(all, e.nonEmpty(e.intersection(part, covered)).Not())
		covered = e.union(covered, part)
		if covered.bits == nil && e.peek(covered).exact() {
			covered = e.listed(whole.elem, e.members(covered))
		}
	}
	return e.g.And(append(all, e.equalSets(whole, covered))...)
}

func (e *Encoder) isFinite(s *set) term.Term {
	if scalarsFinite(s.elem) {
		return term.True
	}
	if s.finite != nil && !e.peek(s).exact() {
		return s.finite()
	}
	e.members(s)
	return term.True
}

// scalarsFinite reports whether a type is built without ℤ, and so is finite at every scope.
func scalarsFinite(t *formula.Type) bool {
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
	unsupported("whether a subset of %s is finite cannot be decided", describe(sets[0].origin))
	return term.None
}

func (e *Encoder) card(s *set) term.Term {
	switch {
	case s.bits != nil:
		return e.count(s.bits)
	case s.interval != nil || s.card != nil && !e.peek(s).exact():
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
	found := term.False
	for _, m := range e.members(s) {
		x := m.value.(number).term()
		result = e.g.Ite(found, e.g.Ite(m.present, better(result, x), result), x)
		found = e.g.Or(found, m.present)
	}
	return result
}
