package moves

// This file reads the candidates for an input from the conjuncts that are still to be tested.

import (
	"cmp"
	"math"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/explore/internal/words"
)

// A choice gives an input each candidate from the first of its sources that can be listed,
// and otherwise from a sample.
type choice struct {
	input   *register
	site    *Site
	sources []*source
	rank    rank
	bounds  *source // of an integer, whichever it has
	within  *clause // a set that any other value is in, to sample
}

// A source has every value of an input that meets the conjuncts. It is one value, a set, or else bounds.
type source struct {
	one, set    *clause
	lows, highs []*clause
	rank        rank
	covers      []*conjunct // that every candidate meets
	last        *conjunct   // that it is taken from, and is to blame if there is no candidate
	// overtakes has the conjuncts before last that may be undefined for a value that is no candidate.
	// They are not if any of harmless holds.
	overtakes []*conjunct
	harmless  []*clause
}

// A rank says how good a source is likely to be. The lowest is best.
type rank int

const (
	rankOne rank = iota
	rankSet
	rankBounds
	rankSmallType
	rankOvertaking // added to the first three
	rankBuilt      = 2*rankOvertaking + iota
	rankEntangled  // overtakes a conjunct about another input, which had better have its value first
	rankSolved
	rankType
	rankNone
)

// smallType is the most values of a type that are all tried sooner than look further.
const smallType = 256

func (p *planner) choice(x *formula.Formula) *choice {
	c := &choice{input: p.register(x), site: &Site{Event: p.event.source, Name: x.Name}, rank: rankNone, bounds: &source{rank: rankBounds}}
	within, plain := x.Type.Set(), x.Type == formula.IntegerType
	closed := &source{rank: rankBounds} // the bounds, up to the first that leave finitely many values
	var mentions []*conjunct
	for _, at := range p.pending {
		if !formula.Mentions(at.formula, x.Name) {
			continue
		}
		mentions = append(mentions, at)
		if low, high := p.bounds(x, at.formula); low != nil || high != nil {
			if p.addBounds(c.bounds, at, low, high); !closed.isClosed() || !p.hasPartialBefore(at, closed) {
				p.addBounds(closed, at, low, high)
			}
			continue
		}
		plain = plain && leavesMost(x, at.formula)
		if s := p.source(x, at); s != nil {
			if c.sources = append(c.sources, s); s.set != nil && within.IsTypeExpression() {
				within = s.set.formula
			}
		}
	}
	if closed.isClosed() {
		c.sources, plain = append(c.sources, closed), false
	}
	for _, s := range c.sources {
		p.noteOvertaking(s)
	}
	size := p.size(x.Type)
	if size > smallType && !plain && len(mentions) > 0 {
		others := slices.DeleteFunc(slices.Clone(p.open), func(y *formula.Formula) bool { return y == x })
		solutions := p.clause(formula.NewBinder(formula.Comprehension, []*formula.Formula{x}, quantified(formula.Exists, others, formula.Conjoin(formulas(p.pending)...)), x))
		solutions.steps = briefSteps
		c.sources = append(c.sources, &source{set: solutions, rank: rankSolved, last: mentions[len(mentions)-1]})
	}
	if size <= smallType {
		c.sources = append(c.sources, &source{set: p.clause(x.Type.Set()), rank: rankSmallType})
	} else if size <= maxCandidates || !words.CanHold(x.Type) { // The evaluator knows whether a datatype is finite.
		c.sources = append(c.sources, &source{set: p.clause(x.Type.Set()), rank: rankType})
	}
	if slices.SortStableFunc(c.sources, func(a, b *source) int { return cmp.Compare(a.rank, b.rank) }); len(c.sources) > 0 {
		isEntangled := func(other *conjunct) bool {
			return slices.ContainsFunc(p.open, func(y *formula.Formula) bool { return y != x && formula.Mentions(other.formula, y.Name) })
		}
		if c.rank = c.sources[0].rank; slices.ContainsFunc(c.sources[0].overtakes, isEntangled) {
			c.rank = rankEntangled
		}
	}
	c.within = p.clause(formula.Substitute(within, p.definitions))
	return c
}

// size returns how many values a type has.
func (m *Machine) size(t *formula.Type) float64 {
	switch t.Kind {
	case formula.Boolean:
		return 2
	case formula.Given:
		return float64(m.layout.Sizes[t.Name])
	case formula.Product:
		return m.size(t.Left) * m.size(t.Right)
	case formula.Power:
		return math.Exp2(m.size(t.Elem))
	default:
		return math.Inf(1)
	}
}

func is(f, x *formula.Formula) bool { return f.Op == formula.Ident && f.Name == x.Name }

// leavesMost reports whether a predicate plainly rules out only a few integers, as x ≠ E and x ∉ s mostly do.
func leavesMost(x, p *formula.Formula) bool {
	switch p.Op {
	case formula.In:
		return is(p.Args[0], x) && p.Args[1].Op == formula.Integers
	case formula.NotEq, formula.NotIn:
		return is(p.Args[0], x) && !formula.Mentions(p.Args[1], x.Name)
	default:
		return false
	}
}

// source reads x = E, x ⊆ s or x ∈ s, where x may be inside a pair.
func (p *planner) source(x *formula.Formula, at *conjunct) *source {
	f := at.formula
	if !slices.Contains([]formula.Op{formula.Eq, formula.In, formula.Subset, formula.ProperSubset}, f.Op) {
		return nil
	}
	pattern, given := f.Args[0], f.Args[1]
	if f.Op == formula.Eq && !p.isReady(given) {
		pattern, given = given, pattern
	}
	if !p.isReady(given) {
		return nil
	}
	s := &source{last: at, rank: rankSet}
	if is(pattern, x) && f.Op != formula.ProperSubset {
		s.covers = []*conjunct{at}
	}
	switch {
	case f.Op == formula.Eq && is(pattern, x):
		s.one, s.rank = p.clause(given), rankOne
		return s
	case f.Op == formula.Eq:
		given = formula.New(formula.Enumeration, given)
	case f.Op != formula.In:
		given = formula.New(formula.PowerSet, given)
	}
	if given = p.project(x, pattern, given); given == nil || given.IsTypeExpression() {
		return nil
	}
	if s.set = p.clause(given); given.Op.IsArrow() || given.Op == formula.PowerSet || given.Op == formula.PowerSet1 {
		s.rank = rankBuilt
	}
	return s
}

// project returns a set that x is in, given that a tree of pairs is in a set, or nil if x is no leaf of it.
func (p *planner) project(x, pattern, set *formula.Formula) *formula.Formula {
	if is(pattern, x) {
		return set
	}
	if pattern.Op != formula.Pair {
		return nil
	}
	for side, op := range []formula.Op{formula.Dom, formula.Ran} {
		other, part := pattern.Args[1-side], formula.New(op, set)
		switch {
		case set.Op == formula.Cross:
			part = set.Args[side]
		case p.isReady(other) && op == formula.Dom:
			part = formula.New(formula.Dom, formula.New(formula.RanRestriction, set, formula.New(formula.Enumeration, other)))
		case p.isReady(other):
			part = formula.New(formula.Image, set, formula.New(formula.Enumeration, other))
		}
		if found := p.project(x, pattern.Args[side], part); found != nil {
			return found
		}
	}
	return nil
}

// bounds reads a predicate that says no more than low ≤ x ≤ high. Either or both may be nil.
func (p *planner) bounds(x, f *formula.Formula) (low, high *formula.Formula) {
	if f.Op == formula.In && is(f.Args[0], x) && p.isReady(f.Args[1]) {
		switch set := formula.Substitute(f.Args[1], p.definitions); set.Op {
		case formula.Naturals:
			return formula.NewInt(0), nil
		case formula.Naturals1:
			return formula.NewInt(1), nil
		case formula.Interval:
			return set.Args[0], set.Args[1]
		}
	}
	if !slices.Contains([]formula.Op{formula.Less, formula.LessEq, formula.Greater, formula.GreaterEq}, f.Op) {
		return nil, nil
	}
	small, large := f.Args[0], f.Args[1]
	if f.Op == formula.Greater || f.Op == formula.GreaterEq {
		small, large = large, small
	}
	inward := func(op formula.Op, end *formula.Formula) *formula.Formula {
		if f.Op == formula.Less || f.Op == formula.Greater {
			return formula.New(op, end, formula.NewInt(1))
		}
		return end
	}
	switch {
	case is(small, x) && p.isReady(large):
		return nil, inward(formula.Minus, large)
	case is(large, x) && p.isReady(small):
		return inward(formula.Plus, small), nil
	default:
		return nil, nil
	}
}

func (p *planner) addBounds(s *source, at *conjunct, low, high *formula.Formula) {
	if low != nil {
		s.lows = append(s.lows, p.clause(low))
	}
	if high != nil {
		s.highs = append(s.highs, p.clause(high))
	}
	s.covers, s.last = append(s.covers, at), at
}

func (s *source) isClosed() bool { return len(s.lows) > 0 && len(s.highs) > 0 }

// hasPartialBefore reports whether a source would overtake a conjunct that may be undefined, to reach another.
func (p *planner) hasPartialBefore(at *conjunct, s *source) bool {
	return slices.ContainsFunc(p.pending, func(c *conjunct) bool { return c.index < at.index && c.partial && !slices.Contains(s.covers, c) })
}

func (p *planner) noteOvertaking(s *source) {
	var upTo, needed []*formula.Formula
	for _, c := range p.pending {
		if c.index > s.last.index {
			break
		}
		if upTo = append(upTo, c.formula); c.partial || p.isReady(c.formula) {
			needed = append(needed, c.formula)
		}
		if c.partial && !slices.Contains(s.covers, c) {
			s.overtakes = append(s.overtakes, c)
		}
	}
	if len(s.overtakes) == 0 {
		return
	}
	if s.rank < rankOvertaking {
		s.rank += rankOvertaking
	}
	// The first asks for more than is needed, but mostly has no quantifier.
	for _, facts := range [][]*formula.Formula{needed, upTo} {
		s.harmless = append(s.harmless, p.clause(quantified(formula.Forall, p.open, formula.Defined(formula.Conjoin(facts...)))))
	}
	s.harmless[0].steps, s.harmless[1].steps = briefSteps, 10*briefSteps
}
