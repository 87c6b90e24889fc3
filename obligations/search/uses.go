package search

// This file finds the hypotheses that an exhaustive search needs, by searching again without others.

import (
	"context"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/internal/shrink"
)

// maxRetries bounds the searches that are made to shrink one proof.
const maxRetries = 100

// Uses returns the indexes of the hypotheses that a search needs, whose verdict is Proved.
// It also reports whether they are known to contradict each other. If ctx ends, it returns
// all that it has not yet ruled out.
func (s *Search) Uses(ctx context.Context) (indexes []int, contradictory bool) {
	retries, goal := 0, s.goal
	enough := func(indexes []int) bool {
		retries++
		return retries <= maxRetries && ctx.Err() == nil && s.engine.Start(shrink.Pick(s.hypotheses, indexes), goal).exhausts(ctx, s.provedAt)
	}
	indexes = shrink.Indexes(len(s.hypotheses))
	if s.contradiction != nil {
		goal = formula.Bottom
	}
	if near := s.connected(); len(near) < len(indexes) && enough(near) {
		indexes = near
	}
	return shrink.List(indexes, enough), s.contradiction != nil
}

// connected returns the indexes of the hypotheses that were searched, and of those that
// may have settled a name or the size of a carrier set in them.
func (s *Search) connected() (indexes []int) {
	searched, carriers := s.query.facts, s.query.carriers
	if s.contradiction != nil {
		searched = s.contradiction.facts
		_, carriers = vocabulary(searched)
	}
	bears := func(f *fact) bool {
		return slices.Contains(searched, f) || len(carriers) > 0 && len(s.unsettled(f)) == 0
	}
	for i, h := range s.hypotheses {
		if slices.ContainsFunc(s.engine.factsOf(h), bears) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// exhausts reports whether one level is enough to prove the sequent.
func (s *Search) exhausts(ctx context.Context, level int) bool {
	s.prepare()
	if s.goal == formula.Bottom {
		return slices.ContainsFunc(s.parts, func(p *part) bool {
			m, err := s.engine.model(ctx, p, level)
			return err == nil && m.contradictory
		})
	}
	if a, err := s.engine.ask(ctx, s.query, level, options{}); err != nil || !a.exhaustive {
		return false
	}
	defined, _ := s.alwaysDefined(ctx, level)
	return defined
}
