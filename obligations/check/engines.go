package check

// This file lists the steps of the plan, and turns each engine's outcome into an answer.

import (
	"context"
	"errors"
	"math"

	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate/logic"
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
	add(!c.NoProver, step{ByProver, 4, proveWith(c.prover, prove.Quick)})
	add(!c.NoSearch, step{BySearch, 3, searchTo(searcher, smallScope)})
	add(!c.NoProver, step{ByProver, 8, proveWith(c.prover, prove.Thorough)})
	add(!c.NoSearch, step{BySearch, 5, searchTo(searcher, math.MaxInt)})
	for _, external := range c.Also {
		add(true, step{external.Name, 4, ask(external)})
	}
	return plan
}

func proveWith(prover *prove.Prover, effort prove.Effort) stepFunc {
	return func(ctx context.Context, s *sequent) (answer, error) {
		outcome, err := prover.Prove(ctx, s.hypotheses, s.goal, effort)
		if outcome.Proved {
			return answer{Finding: Finding{Verdict: Proved}}, err
		}
		if errors.Is(err, context.DeadlineExceeded) && outcome.Reason != "" {
			a := unknown("out of time; " + outcome.Reason)
			a.footing = timedOut
			return a, nil
		}
		return unknown(outcome.Reason), err
	}
}

// ask returns a step that puts the sequent to an external solver. Its "sat"
// refutes nothing, since the script leaves out some of what is true of sets.
func ask(external solver.External) stepFunc {
	return func(ctx context.Context, s *sequent) (answer, error) {
		script, err := logic.SMTLIB(ctx, s.hypotheses, s.goal)
		if errors.Is(err, logic.ErrTooLarge) {
			return unknown(err.Error()), nil
		}
		if err != nil {
			return answer{}, err
		}
		status, err := external.Check(ctx, script)
		if status == solver.Unsat {
			return answer{Finding: Finding{Verdict: Proved}}, err
		}
		return unknown("no proof"), err
	}
}

var searchVerdicts = map[search.Verdict]Verdict{
	search.Proved: Proved, search.Refuted: Refuted, search.Bounded: Bounded, search.Unknown: Unknown,
}

// searchTo returns a step that carries the search on, up to sets of some size.
func searchTo(engine *search.Engine, size int) stepFunc {
	return func(ctx context.Context, s *sequent) (answer, error) {
		work := s.paused.Swap(nil)
		if work == nil {
			work = engine.Start(s.hypotheses, s.exactGoal())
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
