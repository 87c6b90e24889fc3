package bitvec

// This file has the operators on relations. Dense operands go to package dense.

import (
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/dense"
	"github.com/evb-toolkit/evb/translate/term"
)

func (e *Encoder) relation(r *set) dense.Relation { return e.matrix(r.elem, r.bits) }

// imageOf returns r[{x}].
func (e *Encoder) imageOf(r *set, x value) *set {
	return r.images.get(e, x, func() *set {
		switch {
		case r.bits != nil:
			return e.fromBits(r.elem.Right, e.row(r.bits, x))
		case r.image != nil:
			return r.image(x)
		case r.contains != nil && e.peek(r).failure != nil:
			return e.define(&set{elem: r.elem.Right, contains: func(y value) term.Term { return e.has(r, pair{x, y}) }})
		}
		at := e.keep(e.candidates(r, &r.byLeft, leftOf, x), func(p value) term.Term { return e.equal(leftOf(p), x) })
		return e.listed(r.elem.Right, transformed(at, rightOf))
	})
}

// pairsFrom lists the part of r whose domain is among the given members.
func (e *Encoder) pairsFrom(r *set, sources []member) []member {
	return e.flatten(r, sources, func(x value) []member {
		return transformed(e.members(e.imageOf(r, x)), func(y value) value { return pair{x, y} })
	})
}

// byImage returns the relation with the given image of each value.
func (e *Encoder) byImage(elem *formula.Type, sources func() *set, image func(value) *set) *set {
	r := &set{elem: elem, image: image}
	r.contains = func(p value) term.Term { return e.has(e.imageOf(r, leftOf(p)), rightOf(p)) }
	r.list = func() []member { return e.pairsFrom(r, e.members(sources())) }
	return e.define(r)
}

// function returns the function on a whole type with the given values.
func (e *Encoder) function(elem *formula.Type, f func(value) value) *set {
	source := e.whole(elem.Left)
	r := e.byImage(elem, func() *set { return source }, func(x value) *set {
		return e.listed(elem.Right, []member{{term.True, f(x)}})
	})
	r.functional, r.domain = true, source
	r.finite = func() term.Term { return e.isFinite(source) }
	return r
}

func (e *Encoder) identity(elem *formula.Type) *set {
	if e.width(elem) > 0 {
		return e.fromBits(elem, e.ops.Identity(e.whole(elem.Left).bits).Bits)
	}
	return e.function(elem, itself)
}

func (e *Encoder) converse(r *set) *set {
	elem := formula.ProductType(r.elem.Right, r.elem.Left)
	if r.bits != nil {
		return e.fromBits(elem, dense.Converse(e.relation(r)).Bits)
	}
	return e.define(&set{
		elem: elem, distinct: r.distinct,
		contains: func(p value) term.Term { return e.has(r, swapped(p)) },
		list:     func() []member { return transformed(e.members(r), swapped) },
		pick:     func(name string) value { return swapped(e.pick(r, name)) },
		finite:   func() term.Term { return e.isFinite(r) },
	})
}

func (e *Encoder) domain(r *set) *set {
	switch {
	case r.bits != nil:
		return e.fromBits(r.elem.Left, e.ops.Domain(e.relation(r)))
	case r.domain != nil:
		return r.domain
	}
	return e.define(&set{
		elem: r.elem.Left, distinct: r.distinct && r.functional,
		contains: func(x value) term.Term { return e.nonEmpty(e.imageOf(r, x)) },
		list:     func() []member { return transformed(e.members(r), leftOf) },
		finite:   func() term.Term { return e.finiteIfAny(r) },
	})
}

func (e *Encoder) rangeOf(r *set) *set { return e.domain(e.converse(r)) }

func (e *Encoder) restrictDomain(a *set, r *set) *set {
	if r.bits != nil {
		return e.fromBits(r.elem, e.ops.RestrictDomain(a.bits, e.relation(r)).Bits)
	}
	s := e.filtered(r, func(p value) term.Term { return e.has(a, leftOf(p)) })
	if !e.peek(r).exact() && e.peek(a).cost() < e.peek(r).cost() {
		s.list, s.finite, s.distinct = func() []member { return e.pairsFrom(r, e.members(a)) }, nil, false
	}
	return e.define(s)
}

func (e *Encoder) subtractDomain(a *set, r *set) *set {
	if r.bits != nil {
		return e.fromBits(r.elem, e.ops.SubtractDomain(a.bits, e.relation(r)).Bits)
	}
	return e.filter(r, func(p value) term.Term { return e.has(a, leftOf(p)).Not() })
}

func (e *Encoder) restrictRange(r *set, b *set) *set {
	if r.bits != nil {
		return e.fromBits(r.elem, e.ops.RestrictRange(e.relation(r), b.bits).Bits)
	}
	return e.filter(r, func(p value) term.Term { return e.has(b, rightOf(p)) })
}

func (e *Encoder) subtractRange(r *set, b *set) *set {
	if r.bits != nil {
		return e.fromBits(r.elem, e.ops.SubtractRange(e.relation(r), b.bits).Bits)
	}
	return e.filter(r, func(p value) term.Term { return e.has(b, rightOf(p)).Not() })
}

func (e *Encoder) override(p, q *set) *set {
	if p.bits != nil {
		return e.fromBits(p.elem, e.ops.Override(e.relation(p), e.relation(q)).Bits)
	}
	s := e.union(e.subtractDomain(e.domain(q), p), q)
	s.functional = p.functional && q.functional
	if p.domain != nil {
		s.domain = e.union(p.domain, e.domain(q))
	}
	return s
}

// image returns r[a].
func (e *Encoder) image(r, a *set) *set {
	if r.bits != nil {
		return e.fromBits(r.elem.Right, e.ops.Image(e.relation(r), a.bits))
	}
	if e.peek(r).exact() || e.peek(a).failure != nil {
		return e.rangeOf(e.restrictDomain(a, r))
	}
	s := &set{elem: r.elem.Right}
	s.contains = func(y value) term.Term {
		return e.some(a, func(x value) term.Term { return e.has(r, pair{x, y}) })
	}
	s.list = func() []member { return transformed(e.pairsFrom(r, e.members(a)), rightOf) }
	return e.define(s)
}

// compose returns p ; q.
func (e *Encoder) compose(p, q *set) *set {
	elem := formula.ProductType(p.elem.Left, q.elem.Right)
	if p.bits != nil && q.bits != nil && e.width(elem) > 0 {
		e.spend(len(p.bits) * e.width(elem.Right) / 4)
		return e.fromBits(elem, e.ops.Compose(e.relation(p), e.relation(q)).Bits)
	}
	r := &set{elem: elem, functional: p.functional && q.functional}
	r.image = func(x value) *set { return e.image(q, e.imageOf(p, x)) }
	r.contains = func(xz value) term.Term { return e.has(e.imageOf(r, leftOf(xz)), rightOf(xz)) }
	r.list = func() []member {
		return e.flatten(r, e.members(p), func(xy value) []member {
			return transformed(e.members(e.imageOf(q, rightOf(xy))), func(z value) value { return pair{leftOf(xy), z} })
		})
	}
	return e.define(r)
}

func (e *Encoder) directProduct(p, q *set) *set {
	elem := formula.ProductType(p.elem.Left, formula.ProductType(p.elem.Right, q.elem.Right))
	if e.width(elem) > 0 {
		return e.fromBits(elem, e.ops.DirectProduct(e.relation(p), e.relation(q)).Bits)
	}
	return e.byImage(elem,
		func() *set { return e.intersection(e.domain(p), e.domain(q)) },
		func(x value) *set { return e.product(e.imageOf(p, x), e.imageOf(q, x)) })
}

func (e *Encoder) parallelProduct(p, q *set) *set {
	elem := formula.ProductType(formula.ProductType(p.elem.Left, q.elem.Left), formula.ProductType(p.elem.Right, q.elem.Right))
	if e.width(elem) > 0 {
		return e.fromBits(elem, e.ops.ParallelProduct(e.relation(p), e.relation(q)).Bits)
	}
	return e.byImage(elem,
		func() *set { return e.product(e.domain(p), e.domain(q)) },
		func(x value) *set { return e.product(e.imageOf(p, leftOf(x)), e.imageOf(q, rightOf(x))) })
}

// isFunction returns whether r relates each value to at most one.
func (e *Encoder) isFunction(r *set) term.Term {
	if r.functional {
		return term.True
	}
	if r.contains != nil && e.peek(r).failure != nil {
		// One quantifier for both pairs, so that an instance settles something.
		return e.unexpanded(r.origin, func() term.Term {
			p, q := e.witness(r, "p"), e.witness(r, "q")
			return e.g.And(e.has(r, p), e.has(r, q), e.equal(leftOf(p), leftOf(q)), e.equal(rightOf(p), rightOf(q)).Not())
		}).Not()
	}
	return e.every(r, func(p value) term.Term {
		return e.every(e.imageOf(r, leftOf(p)), func(y value) term.Term { return e.equal(y, rightOf(p)) })
	})
}
