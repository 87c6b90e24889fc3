package bitvec

// This file has the operators on sets.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/dense"
	"github.com/evb-toolkit/evb/translate/term"
)

// whole returns the set of all values of a type.
func (e *Encoder) whole(t *formula.Type) *set {
	refuseIf(t.Foreign())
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
	s.written = func(*decoder) *formula.Formula { return s.origin }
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
		s := e.between(t, interval{e.g.Int(0), last})
		s.list = func() []member {
			e.room(size.Max, s)
			return e.window(*s.interval, size.Max)
		}
		return s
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
	s.finite = func() term.Term {
		return e.any(e.members(sets), func(part value) term.Term { return e.isFinite(part.(*set)).Not() }).Not()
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
	if whole.bits == nil && !slices.ContainsFunc(parts, func(part *set) bool { return !e.peek(part).exact() }) {
		// Each member has one part: that takes linear time for a long enumeration.
		var numbered []member
		for i, part := range parts {
			numbered = append(numbered, transformed(e.members(part), func(v value) value { return pair{v, number(e.g.Int(int64(i)))} })...)
		}
		partOf := e.listed(formula.ProductType(whole.elem, formula.IntegerType), numbered)
		return e.g.And(e.isFunction(partOf), e.equalSets(whole, e.domain(partOf)))
	}
	var all []term.Term
	covered := e.listed(whole.elem, nil)
	for _, part := range parts {
		all = append(all, e.nonEmpty(e.intersection(part, covered)).Not())
		covered = e.union(covered, part)
	}
	return e.g.And(append(all, e.equalSets(whole, covered))...)
}
