package check

// This file lists the steps of the plan, and turns each engine's outcome into an answer.

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/obligations/internal/shrink"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate"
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
func (c *Checker) newPlan() []step {
	var plan []step
	add := func(wanted bool, st step) {
		if wanted {
			plan = append(plan, st)
		}
	}
	proves, searches := !c.options.NoProver, !c.options.NoSearch
	add(proves, step{ByProver, 0, nearby(c.proveWith(prove.Glance)), 500 * time.Millisecond})
	add(proves, step{ByProver, 4, c.proveWith(prove.Quick), 500 * time.Millisecond})
	add(!proves, step{BySearch, 0, nearby(c.searchTo(smallScope)), 200 * time.Millisecond})
	add(searches, step{BySearch, 3, c.searchTo(smallScope), 300 * time.Millisecond})
	add(proves, step{ByProver, 8, c.proveWith(prove.Thorough), 1500 * time.Millisecond})
	add(proves && searches, step{ByProver, 0, c.proveWithFoundValues, 500 * time.Millisecond})
	add(searches, step{BySearch, 5, c.searchTo(wholeScope), 1500 * time.Millisecond})
	for _, external := range c.options.Also {
		add(true, step{external.Name, 4, ask(external), 0})
	}
	add(proves && c.options.Persistent && c.timeout > DefaultTimeout, step{ByProver, 12, c.proveWith(prove.Persistent), 0})
	return plan
}

// nearby returns a step that tries to prove a large sequent from the hypotheses near its goal.
func nearby(try stepFunc) stepFunc {
	return func(ctx context.Context, s *sequent) (answer, error) {
		if !s.isLarge() {
			return unknown(""), nil
		}
		a, err := try(ctx, s.nearby())
		if a.Verdict != Proved {
			a = unknown("")
		}
		return a, err
	}
}

func proved(hypotheses []*translate.Predicate, uses []int, contradictory bool) answer {
	return answer{Finding: Finding{Verdict: Proved, Contradictory: contradictory}, used: shrink.Pick(hypotheses, uses)}
}

func (c *Checker) proveWith(effort prove.Effort) stepFunc { return proveBy(c.prover, effort) }

func proveBy(prover *prove.Prover, effort prove.Effort) stepFunc {
	return func(ctx context.Context, s *sequent) (answer, error) {
		hypotheses := s.hypotheses()
		proof, err := prover.Derive(ctx, formulas(hypotheses), s.goal, effort)
		if proof.Proved {
			return proved(hypotheses, proof.Uses, proof.Contradictory), err
		}
		a := unknown(joinDistinct(proof.Reason, openCase(proof.Gap)))
		a.Advice = lack(proof.Gap, hypotheses)
		if errors.Is(err, context.DeadlineExceeded) {
			a.Reason, a.footing = joinDistinct("out of time", a.Reason), timedOut
			return a, nil
		}
		if proof.Exhausted && effort > prove.Quick {
			a.footing = timedOut
		}
		return a, err
	}
}

// ask returns a step that puts the sequent to an external solver. Its "sat"
// refutes nothing, since the script leaves out some of what is true of sets.
func ask(external solver.External) stepFunc {
	return func(ctx context.Context, s *sequent) (answer, error) {
		hypotheses := s.hypotheses()
		follows := func(ctx context.Context, indexes []int) (bool, error) {
			script, err := logic.SMTLIB(ctx, formulas(shrink.Pick(hypotheses, indexes)), s.goal)
			if err != nil {
				return false, err
			}
			status, err := external.Check(ctx, script)
			return err == nil && status == solver.Unsat, err
		}
		all := shrink.Indexes(len(hypotheses))
		switch ok, err := follows(ctx, all); {
		case errors.Is(err, logic.ErrTooLarge):
			return unknown(err.Error()), nil
		case !ok:
			return unknown("no proof"), err
		}
		// Without a hypothesis that it needs, such a solver tends to search until it is stopped.
		const partsPerRetry = 8
		return proved(hypotheses, shrink.List(all, func(indexes []int) bool {
			ctx, cancel := schedule.Share(ctx, partsPerRetry)
			defer cancel()
			ok, _ := follows(ctx, indexes)
			return ok
		}), false), nil
	}
}

var searchVerdicts = map[search.Verdict]Verdict{
	search.Refuted: Refuted, search.Bounded: Bounded, search.Unknown: Unknown,
}

// searchTo returns a step that carries the search on, up to sets of some size.
func (c *Checker) searchTo(size int) stepFunc {
	return func(ctx context.Context, s *sequent) (answer, error) {
		hypotheses := s.hypotheses()
		var work *search.Search
		select {
		case work = <-s.paused:
		default:
			work = c.searcher.Start(formulas(hypotheses), s.exactGoal())
			work.Claimed(formulas(slices.DeleteFunc(slices.Clone(hypotheses), func(h *translate.Predicate) bool { return !h.Theorem }))...)
		}
		r, err := work.RunTo(ctx, size)
		if err != nil {
			return answer{}, err
		}
		if r.Verdict == search.Proved {
			uses, contradictory := work.Uses(ctx)
			return proved(hypotheses, uses, contradictory), nil
		}
		select {
		case s.paused <- work:
		default: // A step that was left behind has been overtaken.
		}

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
func (c *Checker) finiteByScope(a answer, sets []string) answer {
	axiom := "finite(" + strings.Join(sets, ") ∧ finite(") + ")"
	if c.options.NoProver {
		a.Limits = append(a.Limits, axiom)
		return a
	}
	a = unknown("every set is finite within a scope, so the goal may still be false where " + strings.Join(sets, " or ") + " is infinite")
	a.Advice = "stating " + axiom + ", if that is meant"
	return a
}

// untried returns the advice to use what the options leave out. The other solvers
// and a theorem can only prove.
func (c *Checker) untried() string {
	switch {
	case c.options.NoProver || c.options.NoSearch:
		return "--engine both"
	case len(c.options.Also) == 0:
		return "if the goal is true, --also z3,cvc5 or a theorem that states a missing step"
	}
	return "if the goal is true, a theorem that states a missing step"
}
