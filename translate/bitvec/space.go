package bitvec

// This file has the sets of sets, ℙ(a) and the eleven arrows.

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
	s.finite = func() term.Term { return e.finiteIfAny(pairs) }
	switch arrow {
	case dense.Arrow{}:
		s.card = func() term.Term { return e.card(e.powerSet(pairs)) }
	case dense.Arrow{Functional: true}:
		s.card = func() term.Term { return e.power(e.g.Add(e.card(b), e.g.Int(1)), e.card(a)) }
	case dense.Arrow{Functional: true, Total: true}:
		s.card = func() term.Term {
			// An infinite a has no card, and yet there may be no function or just one.
			none := e.g.And(e.nonEmpty(a), e.nonEmpty(b).Not())
			return e.g.Ite(none, e.g.Int(0), e.power(e.card(b), e.card(a)))
		}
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
