package check

// This file lists the steps of the plan, and turns each engine's outcome into an answer.

import (
	"context"
	"errors"
	"math"
	"strings"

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

// wholeScope is larger than any scope.
const wholeScope = math.MaxInt

// newPlan returns the steps that the options allow, cheapest first.
func (c *checker) newPlan() []step {
	var plan []step
	add := func(wanted bool, st step) {
		if wanted {
			plan = append(plan, st)
		}
	}
	add(!c.NoProver, step{ByProver, 4, proveWith(c.prover, prove.Quick)})
	add(!c.NoSearch, step{BySearch, 3, c.searchTo(smallScope)})
	add(!c.NoProver, step{ByProver, 8, proveWith(c.prover, prove.Thorough)})
	add(!c.NoSearch, step{BySearch, 5, c.searchTo(wholeScope)})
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
func (c *checker) searchTo(size int) stepFunc {
	return func(ctx context.Context, s *sequent) (answer, error) {
		work := s.paused.Swap(nil)
		if work == nil {
			work = c.searcher.Start(s.hypotheses, s.exactGoal())
			work.Claimed(s.theorems...)
		}
		r, err := work.RunTo(ctx, size)
		if err != nil {
			return answer{}, err
		}
		s.paused.Store(work)

		a := answer{Finding: Finding{Verdict: searchVerdicts[r.Verdict], Reason: r.Reason}, witness: witness{r.Values, r.Instance}}
		switch r.Verdict {
		case search.Bounded:
			a.Scope, a.Members, a.Limits, a.Shortfall = r.Scope, r.Members, r.Limits, r.Reason
			if len(r.AssumesFinite) > 0 {
				a = c.finiteByScope(a, r.AssumesFinite)
			}
		case search.Refuted:
			a.Scope, a.Infinite = r.Scope, r.Infinite
		}
		switch {
		case r.TimedOut:
			a.footing = timedOut
		case r.ScopeTooSmall:
			a.Advice = "a larger --scope"
		}
		return a, nil
	}
}

// finiteByScope qualifies a Bounded answer whose goal holds in every scope just because
// the sets are finite there. If the prover has failed as well, nothing speaks for the goal.
func (c *checker) finiteByScope(a answer, sets []string) answer {
	axiom := "finite(" + strings.Join(sets, ") ∧ finite(") + ")"
	if c.NoProver {
		a.Limits = append(a.Limits, axiom)
		return a
	}
	a = unknown("every set is finite within a scope, so the goal may still be false where " + strings.Join(sets, " or ") + " is infinite")
	a.Advice = "stating " + axiom + ", if that is meant"
	return a
}

// untried returns the advice to use what the options leave out. The other solvers
// and a theorem can only prove.
func (c *checker) untried() string {
	switch {
	case c.NoProver || c.NoSearch:
		return "--engine both"
	case len(c.Also) == 0:
		return "if the goal is true, --also z3,cvc5 or a theorem that states a missing step"
	}
	return "if the goal is true, a theorem that states a missing step"
}
