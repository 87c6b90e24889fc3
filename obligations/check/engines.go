package check

// This file lists the steps of the plan, and turns each engine's outcome into an answer.

import (
	"context"
	"math"

	"github.com/evb-toolkit/evb/obligations/search"
)

// The values of [Finding].By for the two engines.
const (
	ByProver = "prover"
	BySearch = "search"
)

// smallScope is enough for most counterexamples, and costs less than a
// thorough try at a proof that does not exist.
const smallScope = 3

// newPlan returns the steps that the options allow, cheapest first.
func (c *checker) newPlan() []step {
	searcher := search.New(c.pool, c.Scope)
	var plan []step
	add := func(wanted bool, st step) {
		if wanted {
			plan = append(plan, st)
		}
	}
	add(!c.NoSearch, step{BySearch, 3, searchTo(searcher, smallScope)})
	add(!c.NoSearch, step{BySearch, 6, searchTo(searcher, math.MaxInt)})
	return plan
}

var searchVerdicts = map[search.Verdict]Verdict{
	search.Proved: Proved, search.Refuted: Refuted, search.Bounded: Bounded, search.Unknown: Unknown,
}

// searchTo returns a step that carries the search on, up to sets of some size.
func searchTo(engine *search.Engine, size int) stepFunc {
	return func(ctx context.Context, s *sequent) (answer, error) {
		work := s.paused.Swap(nil)
		if work == nil {
			work = engine.Start(s.hypotheses, s.goal)
		}
		r, err := work.RunTo(ctx, size)
		if err != nil {
			return answer{}, err
		}
		s.paused.Store(work)

		a := answer{Finding: Finding{Verdict: searchVerdicts[r.Verdict], Reason: r.Reason}, values: r.Values}
		switch r.Verdict {
		case search.Bounded:
			a.Scope, a.Members = r.Scope, r.Members
		case search.Refuted:
			a.Scope = r.Scope
		}
		switch {
		case r.TimedOut:
			a.footing = timedOut
		case r.NoModel:
			a.Advice = "a larger --scope"
		}
		return a, nil
	}
}

// untried returns the advice to use what the options leave out.
func (c *checker) untried() string {
	switch {
	case c.NoProver || c.NoSearch:
		return "--engine both"
	case len(c.Also) == 0:
		return "--also z3,cvc5; a theorem that states a missing step"
	}
	return "a theorem that states a missing step"
}
