package check

// This file takes one sequent through the steps of a plan, and makes one
// finding of their answers.

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/translate"
)

// A step is one try at a sequent.
type step struct {
	by string
	// weight is its claim on the time that is left, against the later steps'. A step
	// of weight 0 is short, and gets as much as one of weight 1 without making a claim.
	weight int
	run    stepFunc
	// work is its allowance of processor time, which takes the place of that claim under a budget.
	// The prover counts its own steps, and is charged only for its solver. If work is 0, the step
	// gets [DefaultTimeout] on the clock.
	work time.Duration
}

type stepFunc func(context.Context, *sequent) (answer, error)

// A footing says whether the same work would find the same again.
type footing int

const (
	firm     footing = iota
	timedOut         // more time might find more
	faulty           // the solver or an engine failed
)

// A witness is the values of a counterexample.
type witness struct {
	values   map[string]eval.Value
	instance []string // the names among them of the goal's leading ∀
}

// An answer is what a step, or a whole plan, found.
type answer struct {
	Finding
	witness
	used    []*translate.Predicate // by the proof
	footing footing
	silent  bool // the step did not apply, and has nothing to add to the others
}

func unknown(reason string) answer { return answer{Finding: Finding{Verdict: Unknown, Reason: reason}} }

// budgeted is the timeout of a plan whose steps each have their own allowance of work.
const budgeted time.Duration = 0

// backstop is the time on the clock after which work under a budget is ended all the same.
const backstop = 15 * DefaultTimeout

// withinBudget runs work under an allowance of processor time.
func withinBudget[T any](ctx context.Context, allowance time.Duration, work func(context.Context) (T, error)) (T, error) {
	ctx, cancel := context.WithTimeout(ctx, backstop)
	defer cancel()
	return schedule.Within(schedule.Metered(ctx), allowance, work)
}

// decide runs the steps until one proves or refutes the sequent. Under a timeout, time that a
// step does not use goes to the later ones.
func decide(ctx context.Context, plan []step, s *sequent, timeout time.Duration) answer {
	deadline, within := time.Now().Add(timeout), schedule.Within[answer]
	if timeout == budgeted {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, backstop)
		defer cancel()
	}
	weightLeft := 0
	for _, st := range plan {
		weightLeft += st.weight
	}
	best := unknown("")
	var misses []answer
	for _, st := range plan {
		share := time.Until(deadline) / time.Duration(weightLeft) * time.Duration(max(st.weight, 1))
		weightLeft -= st.weight
		switch {
		case timeout == budgeted && st.work == 0:
			share, within = DefaultTimeout, schedule.Within[answer]
		case timeout == budgeted:
			share, within = st.work, withinBudget[answer]
		}
		a, err := within(ctx, share, func(ctx context.Context) (answer, error) { return st.run(ctx, s) })
		if err != nil {
			a = unknown("")
			a.Reason, a.footing = explainFailure(err)
		}
		a.By = st.by
		switch {
		case a.silent:
			continue
		case a.Verdict == Proved || a.Verdict == Refuted:
			a.footing = firm
			return a
		case a.Verdict == Bounded:
			best = a
		case a.By == best.By && !errors.Is(err, context.DeadlineExceeded):
			// A small scope is no pass if a larger one has met a failure, or a
			// counterexample that could not be confirmed.
			best = unknown("")
		}
		misses = append(misses, a)
	}
	return summarise(best, misses)
}

// summarise adds to the best answer each engine's last word, and some advice.
func summarise(best answer, misses []answer) answer {
	var reasons, advice []string
	best.footing = firm
	for i, miss := range misses {
		superseded := slices.ContainsFunc(misses[i+1:], func(later answer) bool { return later.By == miss.By })
		if superseded && miss.footing != faulty {
			continue
		}
		best.footing = max(best.footing, miss.footing)
		if miss.Reason != "" {
			reasons = append(reasons, miss.By+": "+miss.Reason)
		}
		if miss.footing == timedOut {
			advice = append(advice, "a longer --timeout")
		}
		advice = append(advice, miss.Advice)
	}
	best.Reason, best.Advice = joinDistinct(reasons...), joinDistinct(advice...)
	return best
}

// joinDistinct joins the texts that are not empty, each once.
func joinDistinct(texts ...string) string {
	var kept []string
	for _, text := range texts {
		if text != "" && !slices.Contains(kept, text) {
			kept = append(kept, text)
		}
	}
	return strings.Join(kept, "; ")
}

func explainFailure(err error) (string, footing) {
	if errors.Is(err, context.DeadlineExceeded) {
		return "out of time", timedOut
	}
	return err.Error(), faulty
}
