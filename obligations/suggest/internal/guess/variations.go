package guess

// This file edits the model's own formulas, as a loop invariant is got from a postcondition: by
// putting a variable in the place of a name or of a bound.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/learn"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/normal"
	"github.com/evb-toolkit/evb/translate"
)

const (
	largestVaried  = 60
	variedFormulas = 24
	variationCost  = 2
)

// Variations returns edits of some clauses, and of the model's formulas that are near the goals.
func (v *Vocabulary) Variations(clauses []*node) []*learn.Word {
	v.words = nil
	var sources []*node
	for _, text := range slices.Concat(clauses, v.texts) {
		if !text.IsPredicate() {
			continue
		}
		for _, p := range formula.Conjuncts(text) {
			if size := normal.Size(p); size > 4 && size <= largestVaried && v.Covers(p) && !normal.Contains(sources, p) {
				sources = append(sources, p)
			}
		}
	}
	slices.SortStableFunc(sources, func(a, b *node) int { return v.remoteness(a) - v.remoteness(b) })
	for _, p := range first(sources, variedFormulas) {
		v.vary(p)
	}
	v.arrays()
	return v.words
}

func (v *Vocabulary) suggest(p *node, penalty int) {
	if p = normal.Simplify(p); v.IsOpen(p) && v.isNew(p) {
		v.words = append(v.words, learn.NewWord(p, learn.Alone, penalty))
	}
}

func (v *Vocabulary) vary(p *node) {
	isInvariant := len(p.Bound) > 0 && normal.Contains(translate.Stated(v.Machine.Invariants), p)
	for _, x := range formula.FreeNames(p) {
		for _, y := range first(v.terms[x.Type], 10) {
			if !formula.Equal(x, y.node) && x.Op == formula.Ident {
				cost := variationCost
				if isInvariant && y.Op == formula.Ident { // The modeller has read the like of it.
					cost = -normal.Size(p) / 3
				}
				v.suggest(formula.Substitute(p, map[string]*node{x.Name: y.node}), cost)
			}
		}
	}
	for _, edited := range v.edits(p, nil) {
		v.suggest(edited, variationCost)
	}
}

// edits returns f with one interval, comparison or name changed.
func (v *Vocabulary) edits(f *node, bound []*node) (edited []*node) {
	switch {
	case f.Op == formula.Interval && len(normal.Mentioned(bound, f)) == 0:
		return slices.DeleteFunc(v.intervals(), func(s *node) bool { return len(normal.Mentioned(bound, s)) > 0 })
	case f.Op == formula.Ident && !normal.Contains(bound, f):
		for _, y := range first(v.names(f.Type), 8) {
			if y.Name != f.Name && len(normal.Mentioned(bound, y.node)) == 0 {
				edited = append(edited, y.node)
			}
		}
	case f.Op == formula.Less || f.Op == formula.LessEq || f.Op == formula.Greater || f.Op == formula.GreaterEq:
		for _, op := range []formula.Op{formula.Less, formula.LessEq, formula.Eq, formula.GreaterEq, formula.Greater} {
			edited = append(edited, build(op, f.Args...))
		}
	}
	for i, arg := range f.Args {
		for _, other := range v.edits(arg, slices.Concat(bound, f.Bound)) {
			edited = append(edited, f.WithArgs(slices.Replace(slices.Clone(f.Args), i, i+1, other)...))
		}
	}
	return edited
}

// intervals returns the ranges of indexes that variables may mark off in an array.
func (v *Vocabulary) intervals() (list []*node) {
	var lows, highs []*node
	add := func(list *[]*node, bounds ...*node) {
		for _, e := range bounds {
			if !normal.Contains(*list, e) {
				*list = append(*list, e)
			}
		}
	}
	for _, s := range v.terms[formula.PowerType(formula.IntegerType)] {
		if s.Op == formula.Interval && !s.open {
			add(&lows, s.Args[0])
			add(&highs, s.Args[1])
		}
	}
	lows, highs = first(lows, 3), first(highs, 3)
	for _, x := range first(slices.DeleteFunc(v.names(formula.IntegerType), func(x term) bool { return !x.open }), 5) {
		add(&lows, x.node, normal.Offset(x.node, 1))
		add(&highs, x.node, normal.Offset(x.node, -1))
	}
	for _, low := range lows {
		for _, high := range highs {
			if s := build(formula.Interval, low, high); v.IsOpen(s) && len(normal.Mentioned(formula.FreeNames(low), high)) == 0 {
				list = append(list, s)
			}
		}
	}
	return list
}

// arrays says of each function on integers what holds over a range of its indexes.
func (v *Vocabulary) arrays() {
	k := v.fresh("k", formula.IntegerType)
	for _, t := range v.types {
		if !t.IsRelation() || t.Source() != formula.IntegerType {
			continue
		}
		functions := first(v.names(t), 3)
		for _, s := range v.intervals() {
			always := func(p *node) {
				v.suggest(normal.Forall([]*node{k}, build(formula.Implies, build(formula.In, k, s), p)), variationCost)
			}
			for _, f := range functions {
				image, at := build(formula.Image, f.node, s), build(formula.Apply, f.node, k)
				for _, x := range first(v.terms[t.Target()], termsPerType) {
					if x.Op == formula.Literal || x.Op == formula.Plus || x.Op == formula.Minus {
						continue
					}
					v.suggest(build(formula.In, x.node, image), 1)
					v.suggest(build(formula.NotIn, x.node, image), 1)
					if t.Target() == formula.IntegerType {
						always(build(formula.LessEq, at, x.node))
						always(build(formula.GreaterEq, at, x.node))
					}
				}
				for _, g := range functions {
					if g.node != f.node && f.open {
						v.suggest(build(formula.Eq, f.node, build(formula.DomRestriction, s, g.node)), 1)
						always(build(formula.Eq, at, build(formula.Apply, g.node, k)))
					}
				}
			}
		}
	}
}
