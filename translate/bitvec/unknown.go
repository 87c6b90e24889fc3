package bitvec

// This file makes unknowns.

import (
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/dense"
	"github.com/evb-toolkit/evb/translate/term"
)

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
	refuseIf(t.Foreign())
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
	members := make([]member, max(e.scope.Members, e.demand))
	e.truncate(CutMembers, name, len(members))
	e.demand = 0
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
	s.distinct, s.short = sorted, true
	return s
}

// freshFunction returns an unknown function from a to b, with a value for each argument.
// A total function on a large or infinite set is regular but for a few arguments.
func (e *Encoder) freshFunction(a *set, total bool, b *set, name string) *set {
	l := e.peek(a)
	if total && l.failure == nil && len(l.result) <= maxKeys {
		return e.freshValues(a, b, name)
	}
	exceptions := e.freshValues(e.freshSubset(a, name), b, name)
	if !total {
		return exceptions
	}
	e.truncate(CutFunction, name, e.scope.Members)
	return e.amend(e.freshRegular(a, b, name), exceptions)
}

// freshRegular returns an unknown function on a that is constant or, between integers, a shift.
func (e *Encoder) freshRegular(a, b *set, name string) *set {
	elem := formula.ProductType(a.elem, b.elem)
	c, shifts := e.pick(b, name), term.False
	if a.elem.Kind == formula.Integer && b.elem.Kind == formula.Integer {
		c, shifts = e.fresh(b.elem, name), e.g.Var(name, term.Bool)
	}
	f := e.total(elem, a, func(x value) value {
		if shifts == term.False {
			return c
		}
		return number(e.g.Add(c.(number).term(), e.g.Ite(shifts, x.(number).term(), e.g.Int(0))))
	})
	f.parts = []value{boolean(shifts), c}
	f.written = func(d *decoder) *formula.Formula {
		if !d.holds(shifts) {
			return formula.New(formula.Cross, d.set(a), formula.New(formula.Enumeration, d.name(b.elem, c)))
		}
		x := formula.NewIdent("x", a.elem)
		return formula.NewBinder(formula.Comprehension, []*formula.Formula{x},
			formula.New(formula.In, x, d.set(a)), formula.New(formula.Pair, x, formula.New(formula.Plus, x, d.name(b.elem, c))))
	}
	return f
}

func (e *Encoder) freshValues(keys, b *set, name string) *set {
	f := e.listed(formula.ProductType(keys.elem, b.elem),
		transformed(e.members(keys), func(x value) value { return pair{x, e.pick(b, name)} }))
	f.functional, f.distinct, f.domain = keys.distinct, keys.distinct, keys
	return f
}

// amend returns a function from total, changed to follow a relation where both are defined.
func (e *Encoder) amend(f, changes *set) *set {
	amended := e.total(f.elem, f.domain, func(x value) value {
		y, changed := e.only(e.imageOf(f, x)), e.imageOf(changes, x)
		return e.ite(e.nonEmpty(changed), e.only(changed), y)
	})
	amended.short, amended.parts = true, []value{changes, f}
	amended.written = func(d *decoder) *formula.Formula {
		if e.peek(changes).exact() && !d.holds(e.nonEmpty(changes)) {
			return d.set(f)
		}
		return formula.New(formula.Override, d.set(f), formula.New(formula.DomRestriction, d.set(f.domain), d.set(changes)))
	}
	return amended
}

// total returns the function on a large set with the given values. It has no list.
func (e *Encoder) total(elem *formula.Type, a *set, at func(value) value) *set {
	f := &set{elem: elem, functional: true, domain: a}
	f.image = func(x value) *set { return e.listed(elem.Right, []member{{e.has(a, x), at(x)}}) }
	f.contains = func(p value) term.Term { return e.has(e.imageOf(f, leftOf(p)), rightOf(p)) }
	f.finite = func() term.Term { return e.isFinite(a) }
	f.card = func() term.Term { return e.card(a) }
	f.pick = func(name string) value {
		x := e.pick(a, name)
		return pair{x, at(x)}
	}
	return e.define(f)
}
