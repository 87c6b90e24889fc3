package bitvec

// This file has the sets of sets, ℙ(a) and the eleven arrows, and makes unknowns.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/dense"
	"github.com/evb-toolkit/evb/translate/term"
)

func (e *Encoder) powerSet(a *set) *set {
	s := &set{elem: formula.PowerType(a.elem), whole: a.whole, distinct: a.distinct}
	s.contains = func(v value) term.Term { return e.subset(v.(*set), a) }
	s.pick = func(name string) value { return e.freshSubset(a, name) }
	s.finite = func() term.Term { return e.isFinite(a) }
	s.card = func() term.Term { return e.power(e.g.Int(2), e.card(a)) }
	s.list = func() []member {
		members := e.members(a)
		return e.selections(s, mapped(len(members), func(i int) []member { return members[i : i+1] }))
	}
	return e.define(s)
}

// selections lists the sets that take at most one member from each group.
func (e *Encoder) selections(s *set, groups [][]member) []member {
	type selection struct {
		present term.Term
		members []member
	}
	count := 1
	for _, group := range groups {
		count *= len(group) + 1
		e.room(count, s)
	}
	all := []selection{{present: term.True}}
	for _, group := range groups {
		for _, so := range slices.Clone(all) {
			for _, m := range group {
				all = append(all, selection{e.g.And(so.present, m.present), append(slices.Clip(so.members), member{term.True, m.value})})
			}
		}
	}
	return mapped(len(all), func(i int) member { return member{all[i].present, e.listed(s.elem.Elem, all[i].members)} })
}

// arrowSet returns one of the sets of relations from a to b.
func (e *Encoder) arrowSet(a *set, arrow dense.Arrow, b *set) *set {
	pairs := e.product(a, b)
	s := &set{elem: formula.PowerType(pairs.elem), whole: pairs.whole && arrow == dense.Arrow{}}
	s.contains = func(v value) term.Term {
		r := v.(*set)
		if r.bits != nil {
			e.spend(len(r.bits))
			return e.ops.InArrow(e.relation(r), a.bits, arrow, b.bits)
		}
		all := []term.Term{e.subset(r, pairs)}
		if arrow.Functional {
			all = append(all, e.isFunction(r))
		}
		if arrow.Injective {
			all = append(all, e.isFunction(e.converse(r)))
		}
		if arrow.Total {
			all = append(all, e.subset(a, e.domain(r)))
		}
		if arrow.Surjective {
			all = append(all, e.subset(b, e.rangeOf(r)))
		}
		return e.g.And(all...)
	}
	s.pick = func(name string) value {
		if arrow.Functional && pairs.bits == nil {
			return e.freshFunction(a, arrow.Total, b, name)
		}
		return e.freshSubset(pairs, name)
	}
	s.list = func() []member {
		if !arrow.Functional {
			return e.keep(e.members(e.powerSet(pairs)), s.contains)
		}
		as, bs := e.members(a), e.members(b)
		e.room(len(as)*len(bs), s)
		return e.keep(e.selections(s, mapped(len(as), func(i int) []member {
			return e.keep(transformed(bs, func(y value) value { return pair{as[i].value, y} }), func(value) term.Term { return as[i].present })
		})), s.contains)
	}
	return e.define(s)
}

// pick returns an unknown that can be any member of s, unless it says that it
// narrowed the search. It can also be other values, so the caller asserts membership.
func (e *Encoder) pick(s *set, name string) value {
	switch {
	case s.elem.Kind == formula.Integer:
		return e.freshInteger(e.hull(s), name)
	case s.bits == nil && s.pick != nil:
		return s.pick(name)
	case holdsSets(s.elem) && e.peek(s).exact():
		return e.only(e.listed(s.elem, e.keep(e.members(s), func(value) term.Term { return e.g.Var(name, term.Bool) })))
	}
	return e.fresh(s.elem, name)
}

// fresh returns an unknown of a type.
func (e *Encoder) fresh(t *formula.Type, name string) value {
	switch e.spend(1); t.Kind {
	case formula.Integer:
		return e.freshInteger(span{}, name)
	case formula.Boolean:
		return boolean(e.g.Var(name, term.Bool))
	case formula.Power:
		return e.freshSubset(e.whole(t.Elem), name)
	case formula.Product:
		return pair{e.fresh(t.Left, name), e.fresh(t.Right, name)}
	}
	carrier := e.whole(t)
	switch len(carrier.bits) {
	case 0:
		v := e.freshInteger(span{}, name)
		e.fact(carrier.contains(v))
		return v
	case 1:
		return e.element(t, 0)
	}
	bits := e.freshBits(len(carrier.bits), name)
	e.fact(e.g.And(e.ops.IsEmpty(bits).Not(), e.ops.AtMostOne(bits), e.ops.Subset(bits, carrier.bits)))
	return newAtom(bits)
}

func (e *Encoder) freshBits(n int, name string) dense.Set {
	if n == 0 {
		return nil
	}
	return e.g.Bits(e.g.Var(name, term.Sort(n)))
}

// freshSubset returns an unknown that can be any subset of a, or any with few members.
func (e *Encoder) freshSubset(a *set, name string) *set {
	if a.bits != nil {
		return e.fromBits(a.elem, e.ops.Intersection(a.bits, e.freshBits(len(a.bits), name)))
	}
	if l := e.peek(a); l.exact() && len(l.result) <= 8*(e.scope.Members+1) {
		all := e.members(a)
		chosen := e.freshBits(len(all), name)
		s := e.listed(a.elem, mapped(len(all), func(i int) member { return member{e.g.And(all[i].present, chosen[i]), all[i].value} }))
		s.distinct = a.distinct
		return s
	}
	e.truncate(name)
	members := make([]member, e.scope.Members)
	present, sorted := term.True, false
	for i, more := range e.freshBits(len(members), name) {
		present = e.g.And(present, more)
		members[i] = member{present, e.pick(a, name)}
		var x number
		if x, sorted = members[i].value.(number); sorted && i > 0 {
			e.fact(e.g.Implies(present, e.g.Lt(members[i-1].value.(number).term(), x.term())))
		}
	}
	s := e.listed(a.elem, members)
	s.distinct = sorted
	return s
}

// freshFunction returns an unknown function from a to b, with a value for each argument.
// A total function on a large or infinite set is constant but for a few arguments.
func (e *Encoder) freshFunction(a *set, total bool, b *set, name string) *set {
	l := e.peek(a)
	if total && l.failure == nil && len(l.result) <= maxKeys {
		return e.freshValues(a, b, name)
	}
	exceptions := e.freshValues(e.freshSubset(a, name), b, name)
	if !total {
		return exceptions
	}
	e.truncate(name)
	usual := e.pick(b, name)
	f := e.piecewise(a, exceptions, func(value) value { return usual })
	f.written = func(d *decoder) *formula.Formula {
		constant := formula.New(formula.Cross, d.set(a), formula.New(formula.Enumeration, d.name(b.elem, usual)))
		return formula.New(formula.Override, constant, formula.New(formula.DomRestriction, d.set(a), d.set(exceptions)))
	}
	return f
}

func (e *Encoder) freshValues(keys, b *set, name string) *set {
	f := e.listed(formula.ProductType(keys.elem, b.elem),
		transformed(e.members(keys), func(x value) value { return pair{x, e.pick(b, name)} }))
	f.functional, f.distinct, f.domain = keys.distinct, keys.distinct, keys
	return f
}

// piecewise returns the function on a that follows a relation where that is
// defined, and otherwise has the usual value.
func (e *Encoder) piecewise(a, exceptions *set, usual func(value) value) *set {
	f := &set{elem: exceptions.elem, functional: true, domain: a}
	f.image = func(x value) *set {
		y, special := usual(x), e.imageOf(exceptions, x)
		if some := e.nonEmpty(special); some != term.False {
			y = e.ite(some, e.only(special), y)
		}
		return e.listed(special.elem, []member{{e.has(a, x), y}})
	}
	f.contains = func(p value) term.Term { return e.has(e.imageOf(f, leftOf(p)), rightOf(p)) }
	f.finite = func() term.Term { return e.isFinite(a) }
	f.card = func() term.Term { return e.card(a) }
	f.pick = func(name string) value {
		x := e.pick(a, name)
		return pair{x, e.only(e.imageOf(f, x))}
	}
	return e.define(f)
}
