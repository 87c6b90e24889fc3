package check

// This file holds a sequent as its component's hypotheses, indexed once, and a few of its
// own. An obligation then costs what its neighbourhood costs, unless it turns out to need the rest.

import (
	"slices"
	"sync"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check/internal/selection"
	"github.com/evb-toolkit/evb/obligations/internal/shrink"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/translate"
)

const (
	// neighbourhood is how many of a component's hypotheses are tried first.
	neighbourhood = 48
	// fewHypotheses is the number up to which taking them all costs about as little.
	fewHypotheses = 2 * neighbourhood
)

// A background is the axioms and invariants of one component. It is immutable.
type background struct {
	clauses []*translate.Predicate
	index   func() *selection.Index
	digests func() *digests
}

func newBackground(clauses []*translate.Predicate) *background {
	return &background{
		clauses: clauses,
		index:   sync.OnceValue(func() *selection.Index { return selection.New(formulas(clauses)) }),
		digests: sync.OnceValue(func() *digests { return newDigests(clauses) }),
	}
}

// A sequent is a goal under the first hypotheses of a background, and then some of its own.
type sequent struct {
	background *background
	visible    int
	own        []*translate.Predicate
	goal       *formula.Formula
	exactGoal  func() *formula.Formula // for the search

	// paused holds a search that a later step can carry on. A step takes it out
	// while it works, so that none inherits one that failed or still runs.
	paused chan *search.Search
}

func newSequent(b *background, o *obligations.Obligation) *sequent {
	visible, own := o.Split()
	return &sequent{background: b, visible: visible, own: own, goal: o.Goal, exactGoal: o.ExactGoal, paused: make(chan *search.Search, 1)}
}

func (s *sequent) hypotheses() []*translate.Predicate {
	return slices.Concat(s.background.clauses[:s.visible], s.own)
}

// assuming returns the sequent with more hypotheses.
func (s *sequent) assuming(more ...*formula.Formula) *sequent {
	wider := *s
	wider.own, wider.paused = slices.Clip(s.own), make(chan *search.Search, 1)
	for _, p := range more {
		wider.own = append(wider.own, &translate.Predicate{Formula: p})
	}
	return &wider
}

func (s *sequent) isLarge() bool { return s.visible > fewHypotheses }

// nearby returns the sequent with only the background near its goal and its own hypotheses.
// A proof of that is a proof of s, but a counterexample to it shows nothing.
func (s *sequent) nearby() *sequent {
	near := s.assuming()
	near.visible, near.own = 0, slices.Concat(s.background.near(append([]*formula.Formula{s.goal}, formulas(s.own)...), s.visible), s.own)
	return near
}

func (b *background) near(seeds []*formula.Formula, visible int) []*translate.Predicate {
	return shrink.Pick(b.clauses, b.index().Near(seeds, visible, neighbourhood))
}

func formulas(predicates []*translate.Predicate) []*formula.Formula {
	list := make([]*formula.Formula, len(predicates))
	for i, p := range predicates {
		list[i] = p.Formula
	}
	return list
}

// names returns the carrier sets and the free identifiers of the sequent.
func (s *sequent) names() (names []*formula.Formula) {
	seen := map[string]bool{}
	add := func(x *formula.Formula) {
		if !seen[x.Name] {
			seen[x.Name], names = true, append(names, x)
		}
	}
	addCarriers := func(t *formula.Type) {
		t.Leaves(func(leaf *formula.Type) {
			if leaf.Kind == formula.Given && !seen[leaf.Name] {
				add(leaf.Set())
			}
		})
	}
	for _, f := range append(formulas(s.hypotheses()), s.exactGoal()) {
		for _, x := range formula.FreeNames(f) {
			add(x)
		}
		f.Inspect(func(part *formula.Formula) bool {
			if len(part.Args) == 0 && part.Type != nil {
				addCarriers(part.Type)
			}
			for _, x := range part.Bound {
				addCarriers(x.Type)
			}
			return true
		})
	}
	return names
}
