package normal

// This file has the laws by which a statement about sets is taken apart.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

func in(x, set *node) *node     { return formula.New(formula.In, x, set) }
func notIn(x, set *node) *node  { return formula.New(formula.NotIn, x, set) }
func subset(s, t *node) *node   { return formula.New(formula.Subset, s, t) }
func and(parts ...*node) *node  { return formula.Conjoin(parts...) }
func dom(relation *node) *node  { return formula.New(formula.Dom, relation) }
func ran(relation *node) *node  { return formula.New(formula.Ran, relation) }
func pairOf(x, y *node) *node   { return formula.New(formula.Pair, x, y) }
func equality(x, y *node) *node { return formula.New(formula.Eq, x, y) }

func each(list []*node, statement func(*node) *node) []*node {
	statements := make([]*node, len(list))
	for i, x := range list {
		statements[i] = statement(x)
	}
	return statements
}

// byAlgebra restates a predicate in simpler ones, or returns nil. One that is assumed, rather
// than to be shown, keeps its intervals and arrows.
func byAlgebra(p *node, assumed bool) *node {
	switch p.Op {
	case formula.In:
		if !assumed {
			if parts := requirements(p.Args[0], p.Args[1]); parts != nil {
				return parts
			}
		}
		return membership(p.Args[0], p.Args[1])
	case formula.Subset:
		return inclusion(p.Args[0], p.Args[1])
	case formula.Eq:
		return equation(p.Args[0], p.Args[1], assumed)
	case formula.Partition:
		if !assumed && len(p.Args) > 1 {
			parts := []*node{equality(p.Args[0], join(formula.Union, p.Args[1:]))}
			for i, s := range p.Args[1:] {
				parts = append(parts, each(p.Args[i+2:], func(t *node) *node { return Disjoint(s, t) })...)
			}
			return and(parts...)
		}
	case formula.Finite:
		if set := p.Args[0]; set.Op == formula.Union {
			return and(each(set.Args, func(s *node) *node { return formula.New(formula.Finite, s) })...)
		} else if set.Op == formula.Enumeration {
			return formula.Top
		}
	}
	return nil
}

// requirements says what it takes to be in a set of numbers or of relations.
func requirements(x, set *node) *node {
	switch {
	case set.Op == formula.Naturals:
		return formula.New(formula.GreaterEq, x, formula.NewInt(0))
	case set.Op == formula.Naturals1:
		return formula.New(formula.Greater, x, formula.NewInt(0))
	case set.Op == formula.Interval:
		return and(formula.New(formula.GreaterEq, x, set.Args[0]), formula.New(formula.LessEq, x, set.Args[1]))
	case !set.Op.IsArrow() || x.Op == formula.Ident:
		return nil
	}
	arrow, source, target := set.Op.Arrow(), set.Args[0], set.Args[1]
	parts := []*node{subset(dom(x), source), subset(ran(x), target)}
	if arrow.Total {
		parts = append(parts, subset(source, dom(x)))
	}
	if arrow.Surjective {
		parts = append(parts, subset(target, ran(x)))
	}
	// What is added must be new. That is more than is needed if it repeats a pair.
	if f, added := additions(x); f != nil {
		if arrow.Functional && x.Op == formula.Union {
			parts = append(parts, Disjoint(dom(added), dom(f)))
		}
		if arrow.Injective {
			parts = append(parts, Disjoint(ran(added), ran(f)))
		}
		if arrow.Injective && x.Op == formula.Override {
			parts = append(parts, Disjoint(ran(added), ran(formula.New(formula.DomSubtraction, dom(added), f))))
		}
	}
	return and(parts...)
}

// additions takes apart f ∪ g and f <+ g.
func additions(e *node) (f, g *node) {
	if e.Op != formula.Union && e.Op != formula.Override {
		return nil, nil
	}
	return chain(e, e.Args[:len(e.Args)-1]), e.Args[len(e.Args)-1]
}

func membership(x, set *node) *node {
	within := func(s *node) *node { return in(x, s) }
	switch set.Op {
	case formula.Union:
		return formula.Disjoin(each(set.Args, within)...)
	case formula.Inter:
		return and(each(set.Args, within)...)
	case formula.Difference:
		return and(in(x, set.Args[0]), notIn(x, set.Args[1]))
	case formula.Enumeration:
		return formula.Disjoin(each(set.Args, func(y *node) *node { return equality(x, y) })...)
	case formula.Image:
		if isSingleton(set.Args[1]) {
			return in(pairOf(set.Args[1].Args[0], x), set.Args[0])
		}
	}
	if x.Op != formula.Pair {
		return nil
	}
	switch left, right := x.Args[0], x.Args[1]; set.Op {
	case formula.Cross:
		return and(in(left, set.Args[0]), in(right, set.Args[1]))
	case formula.DomRestriction:
		return and(in(left, set.Args[0]), in(x, set.Args[1]))
	case formula.DomSubtraction:
		return and(notIn(left, set.Args[0]), in(x, set.Args[1]))
	case formula.RanRestriction:
		return and(in(x, set.Args[0]), in(right, set.Args[1]))
	case formula.RanSubtraction:
		return and(in(x, set.Args[0]), notIn(right, set.Args[1]))
	case formula.Override:
		f, g := additions(set)
		return formula.Disjoin(in(x, g), and(notIn(left, dom(g)), in(x, f)))
	}
	return nil
}

func inclusion(s, t *node) *node {
	switch {
	case s.Op == formula.Union:
		return and(each(s.Args, func(part *node) *node { return subset(part, t) })...)
	case s.Op == formula.Enumeration:
		return and(each(s.Args, func(x *node) *node { return in(x, t) })...)
	case s.Op == formula.Override:
		f, g := additions(s)
		return and(subset(g, t), subset(formula.New(formula.DomSubtraction, dom(g), f), t))
	case s.Op == formula.Ran && s.Args[0].Op == formula.Override: // more than is needed
		return and(each(s.Args[0].Args, func(r *node) *node { return subset(ran(r), t) })...)
	case t.Op == formula.Inter:
		return and(each(t.Args, func(part *node) *node { return subset(s, part) })...)
	case t.Op == formula.Difference:
		return and(subset(s, t.Args[0]), Disjoint(s, t.Args[1]))
	case t.Op == formula.Cross:
		return and(subset(dom(s), t.Args[0]), subset(ran(s), t.Args[1]))
	}
	return nil
}

func equation(a, b *node, assumed bool) *node {
	switch {
	case a.Op == formula.Pair && b.Op == formula.Pair:
		return and(equality(a.Args[0], b.Args[0]), equality(a.Args[1], b.Args[1]))
	case assumed || a.Type.Kind != formula.Power:
		return nil
	case b.Op != formula.Empty:
		if a.Op == formula.Ident && b.Op == formula.Ident {
			return nil
		}
		return and(subset(a, b), subset(b, a))
	case a.Op == formula.Union:
		return and(each(a.Args, func(part *node) *node { return equality(part, b) })...)
	case a.Op == formula.Inter:
		if i := slices.IndexFunc(a.Args, func(s *node) bool { return s.Op == formula.Union }); i >= 0 {
			return and(each(a.Args[i].Args, func(part *node) *node {
				return equality(a.WithArgs(slices.Replace(slices.Clone(a.Args), i, i+1, part)...), b)
			})...)
		}
	}
	return nil
}

// byMembers restates S ⊆ T and S = ∅ with ∀, or returns nil.
func byMembers(p *node) *node {
	if p.Op != formula.Subset && (p.Op != formula.Eq || p.Args[1].Op != formula.Empty) {
		return nil
	}
	fresh := func(name string, t *formula.Type) *node {
		return formula.NewIdent(formula.FreshName(name, func(name string) bool { return formula.Mentions(p, name) }), t)
	}
	element := p.Args[0].Type.Elem
	bound := []*node{fresh("x", element)}
	member := bound[0]
	if element.Kind == formula.Product {
		bound = []*node{fresh("x", element.Left), fresh("y", element.Right)}
		member = pairOf(bound[0], bound[1])
	}
	return formula.NewBinder(formula.Forall, bound, formula.New(formula.Implies, in(member, p.Args[0]), in(member, p.Args[1])))
}
