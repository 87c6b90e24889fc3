package guess

// This file has the templates: the atoms that are tried on the terms of each type.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/learn"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/normal"
)

var build = formula.New

// Words returns the model's own atoms, and those of the templates. The nearest to the goals come first.
func (v *Vocabulary) Words() []*learn.Word {
	v.words = nil
	v.closedParts(func(p *node) {
		if !p.IsPredicate() || p.Op == formula.And || !v.IsOpen(p) || normal.Size(p) > largestAtom {
			return
		}
		use := learn.Condition
		if len(p.Bound) > 0 || p.Op == formula.In && p.Args[1].Op.IsArrow() || p.Op == formula.Implies || p.Op == formula.Or {
			use = learn.Alone
		} else if normal.IsNegative(p) || p.Op == formula.Eq && p.Args[1].Op == formula.FalseValue {
			p = normal.Negate(p)
		}
		if v.isNew(p) {
			v.words = append(v.words, learn.NewWord(p, use, 0))
		}
	})
	for _, t := range v.types {
		switch t.Kind {
		case formula.Integer:
			v.integers()
		case formula.Power:
			v.sets(t)
		default:
			v.elements(t)
		}
		v.memberships(t)
		if t.IsRelation() {
			v.relations(t)
		}
	}
	remoteness := make(map[*learn.Word]int, len(v.words))
	for _, w := range v.words {
		remoteness[w] = 2*v.remoteness(w.Formula) + w.Penalty
	}
	slices.SortStableFunc(v.words, func(a, b *learn.Word) int { return remoteness[a] - remoteness[b] })
	return v.words
}

// say adds an atom over some terms, unless all are constant.
func (v *Vocabulary) say(use learn.Use, penalty int, p *node, terms ...term) {
	for _, t := range terms {
		penalty += t.penalty
	}
	if slices.ContainsFunc(terms, func(t term) bool { return t.open }) && (use == learn.Alone || v.isNew(p)) {
		v.words = append(v.words, learn.NewWord(p, use, penalty+v.remoteness(p)/2))
	}
}

// pairs visits each two terms once, with an open one first.
func pairs(terms []term, visit func(a, b term)) {
	for i, b := range terms {
		for _, a := range terms[:i] {
			if a.open {
				visit(a, b)
			} else if b.open {
				visit(b, a)
			}
		}
	}
}

func (v *Vocabulary) elements(t *formula.Type) {
	for _, x := range v.terms[t] {
		if t == formula.BooleanType {
			v.say(learn.Condition, 0, build(formula.Eq, x.node, build(formula.TrueValue)), x)
		}
	}
	pairs(v.terms[t], func(a, b term) {
		use := learn.Conclusion
		if !b.open || t == formula.BooleanType {
			use = learn.Condition
		}
		v.say(use, 1, build(formula.Eq, a.node, b.node), a, b)
	})
}

func (v *Vocabulary) integers() {
	terms, one := v.terms[formula.IntegerType], formula.NewInt(1)
	for _, x := range terms {
		if x.Op == formula.Ident {
			v.say(learn.Alone, 0, build(formula.In, x.node, build(formula.Naturals)), x)
			v.say(learn.Alone, 1, build(formula.GreaterEq, x.node, formula.NewInt(-1)), x)
		}
	}
	pairs(terms, func(a, b term) {
		use := learn.Conclusion
		if a.Op == formula.Ident && b.Op == formula.Literal {
			use = learn.Condition
		}
		v.say(use, 1, build(formula.Eq, a.node, b.node), a, b)
		v.say(learn.Conclusion, 1, build(formula.LessEq, a.node, b.node), a, b)
		v.say(learn.Conclusion, 1, build(formula.Less, a.node, b.node), a, b)
		if b.Op == formula.Literal || a.Op != formula.Ident && b.Op != formula.Ident {
			return
		}
		for _, p := range [][2]term{{a, b}, {b, a}} {
			next := build(formula.Plus, p[1].node, one)
			v.say(learn.Conclusion, 1, build(formula.Eq, p[0].node, next), a, b)
			v.say(learn.Alone, 1, build(formula.LessEq, p[0].node, next), a, b)
		}
	})
	names := first(v.names(formula.IntegerType), 10)
	pairs(names, func(a, b term) {
		sum := build(formula.Plus, a.node, b.node)
		for _, c := range first(terms, 14) {
			if c.Op == formula.Literal {
				c.penalty += 4 // Two bounds say more clearly what a + b = 0 does.
			}
			if c.node != a.node && c.node != b.node && (c.Op == formula.Ident || !c.open) {
				v.say(learn.Conclusion, 1, build(formula.Eq, sum, c.node), a, b, c)
				v.say(learn.Alone, 2, build(formula.LessEq, sum, c.node), a, b, c)
				v.say(learn.Alone, 2, build(formula.GreaterEq, sum, c.node), a, b, c)
				v.say(learn.Alone, 2, build(formula.Less, sum, c.node), a, b, c)
			}
		}
	})
}

func (v *Vocabulary) memberships(t *formula.Type) {
	sets := v.terms[formula.PowerType(t)]
	for _, x := range v.terms[t] {
		for _, s := range sets {
			use := learn.Conclusion
			if x.Op == formula.Ident && s.Op == formula.Ident {
				use = learn.Condition
			}
			if !s.IsTypeExpression() {
				v.say(use, 1, build(formula.In, x.node, s.node), x, s)
			}
		}
	}
}

func (v *Vocabulary) sets(t *formula.Type) {
	terms := slices.DeleteFunc(slices.Clone(v.terms[t]), func(s term) bool { return s.IsTypeExpression() || s.Op == formula.Naturals })
	for _, s := range terms {
		use := learn.Conclusion
		if s.Op == formula.Ident {
			use = learn.Condition
		}
		v.say(use, 1, build(formula.Eq, s.node, normal.Empty(s.node)), s)
		v.say(learn.Alone, 1, build(formula.Finite, s.node), s)
		v.say(learn.Alone, 1, build(formula.Eq, s.node, t.Elem.Set()), s)
		if t.Elem == formula.IntegerType {
			v.say(learn.Alone, 1, build(formula.Subset, s.node, build(formula.Naturals)), s)
			v.say(learn.Alone, 1, build(formula.Subset, s.node, build(formula.Naturals1)), s)
		}
		if s.Op == formula.Ident && t.Elem.Kind == formula.Given {
			x, y := v.fresh("x", t.Elem), v.fresh("y", t.Elem)
			both := formula.Conjoin(build(formula.In, x, s.node), build(formula.In, y, s.node))
			const idiom = -5 // It is read at a glance, as "at most one".
			v.say(learn.Alone, idiom, normal.Forall([]*node{x, y}, build(formula.Implies, both, build(formula.Eq, x, y))), s)
		}
	}
	pairs(terms, func(a, b term) {
		use := learn.Alone
		if a.Op == formula.Ident && (b.Op == formula.Ident || !b.open) {
			use = learn.Conclusion
		}
		v.say(use, 1, build(formula.Subset, a.node, b.node), a, b)
		v.say(use, 1, build(formula.Subset, b.node, a.node), a, b)
		v.say(use, 1, build(formula.Eq, a.node, b.node), a, b)
		v.say(use, 0, normal.Disjoint(a.node, b.node), a, b)
	})
	few := first(terms, 9)
	pairs(few, func(a, b term) {
		union := build(formula.Union, a.node, b.node)
		for _, c := range append(slices.Clip(few), term{node: t.Elem.Set()}) {
			if c.node != a.node && c.node != b.node {
				v.say(learn.Alone, 2, build(formula.Subset, c.node, union), a, b, c)
				v.say(learn.Alone, 2, build(formula.Eq, c.node, union), a, b, c)
				v.say(learn.Alone, 1, build(formula.Partition, c.node, a.node, b.node), a, b, c)
			}
		}
	})
}

func (v *Vocabulary) fresh(name string, t *formula.Type) *node {
	return formula.NewIdent(formula.FreshName(name, v.Has), t)
}

// arrows has the likeliest first. Each of the others costs a little more.
var arrows = []formula.Op{
	formula.TotalFunctions, formula.PartialFunctions, formula.Relations, formula.TotalInjections, formula.PartialInjections,
	formula.TotalSurjections, formula.Bijections, formula.TotalSurjectiveRelations, formula.TotalRelations, formula.SurjectiveRelations, formula.PartialSurjections,
}

// ranges returns the sets that may be the source or the target of a relation.
func (v *Vocabulary) ranges(t *formula.Type, relation term) []term {
	list := slices.DeleteFunc(slices.Clone(v.terms[formula.PowerType(t)]), func(s term) bool {
		return s.IsTypeExpression() || s.Op == formula.Naturals || s.Op == formula.Enumeration && s.open || formula.Mentions(s.node, relation.Name)
	})
	list = first(list, 7)
	switch t.Kind {
	case formula.Integer:
		list = append(list, term{node: build(formula.Naturals)}, term{node: build(formula.Naturals1), penalty: 1})
	case formula.Power:
		for _, s := range first(v.ranges(t.Elem, relation), 3) {
			list = append(list, term{node: build(formula.PowerSet, s.node)})
		}
	case formula.Product:
		for _, left := range first(v.ranges(t.Left, relation), 2) {
			for _, right := range first(v.ranges(t.Right, relation), 2) {
				list = append(list, term{node: build(formula.Cross, left.node, right.node)})
			}
		}
	}
	return append(list, term{node: t.Set()})
}

func (v *Vocabulary) relations(t *formula.Type) {
	for _, r := range v.names(t) {
		for _, x := range first(v.terms[t.Source()], 6) {
			for _, y := range first(v.terms[t.Target()], 6) {
				v.say(learn.Conclusion, 1, build(formula.In, build(formula.Pair, x.node, y.node), r.node), x, y, r)
			}
		}
		if !r.open || v.distance[r.Name] == far {
			continue
		}
		for _, source := range v.ranges(t.Source(), r) {
			for _, target := range v.ranges(t.Target(), r) {
				for i, arrow := range arrows {
					v.say(learn.Alone, min(i/3, 2)-1, build(formula.In, r.node, build(arrow, source.node, target.node)), r, source, target)
				}
			}
			for _, other := range v.names(t) {
				if other.node != r.node && !source.IsTypeExpression() {
					v.say(learn.Alone, 1, build(formula.Eq, r.node, build(formula.DomRestriction, source.node, other.node)), r, source, other)
				}
			}
		}
		if t.Source() == t.Target() {
			identity, converse := formula.NewGeneric(formula.Identity, t), build(formula.Converse, r.node)
			for _, p := range []*node{
				normal.Disjoint(r.node, identity), normal.Disjoint(r.node, converse), build(formula.Eq, r.node, converse),
				build(formula.Subset, build(formula.Compose, r.node, r.node), r.node), build(formula.Subset, build(formula.Inter, r.node, converse), identity),
			} {
				v.say(learn.Alone, 1, p, r)
			}
		}
	}
}
