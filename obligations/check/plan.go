package check

// This file takes one sequent through the steps of a plan, and makes one
// finding of their answers.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/search"
)

type sequent struct {
	hypotheses []*formula.Formula
	goal       *formula.Formula
	theorems   []*formula.Formula      // among the hypotheses
	exactGoal  func() *formula.Formula // for the search
	// paused is a search that a later step can carry on. A step takes it out
	// while it works, so that none inherits one that failed or still runs.
	paused atomic.Pointer[search.Search]
}

// A step is one try at a sequent.
type step struct {
	by string
	// weight is its claim on the time that is left, against the later steps'.
	weight int
	run    stepFunc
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
	footing footing
}

func sequentOf(o *obligations.Obligation) *sequent {
	s := &sequent{goal: o.Goal, exactGoal: o.ExactGoal}
	for _, h := range o.Hypotheses() {
		if s.hypotheses = append(s.hypotheses, h.Formula); h.Theorem {
			s.theorems = append(s.theorems, h.Formula)
		}
	}
	return s
}

// assuming returns the sequent with more hypotheses.
func (s *sequent) assuming(more ...*formula.Formula) *sequent {
	return &sequent{hypotheses: slices.Concat(s.hypotheses, more), theorems: s.theorems, goal: s.goal, exactGoal: s.exactGoal}
}

func unknown(reason string) answer { return answer{Finding: Finding{Verdict: Unknown, Reason: reason}} }

// decide runs the steps until one proves or refutes the sequent. Time that a
// step does not use goes to the later ones.
func decide(ctx context.Context, plan []step, s *sequent, timeout time.Duration) answer {
	deadline := time.Now().Add(timeout)
	weightLeft := 0
	for _, st := range plan {
		weightLeft += st.weight
	}
	best := unknown("")
	var misses []answer
	for _, st := range plan {
		share := time.Until(deadline) / time.Duration(weightLeft) * time.Duration(st.weight)
		weightLeft -= st.weight
		a, err := within(ctx, share, func(ctx context.Context) (answer, error) { return st.run(ctx, s) })
		if err != nil {
			a = unknown("")
			a.Reason, a.footing = explainFailure(err)
		}
		a.By = st.by
		switch {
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
		if strings.HasPrefix(miss.Reason, "the "+miss.By) {
			reasons = append(reasons, miss.Reason)
		} else if miss.Reason != "" {
			reasons = append(reasons, miss.By+": "+miss.Reason)
		}
		if miss.footing == timedOut {
			advice = append(advice, "a longer --timeout")
		}
		if miss.Advice != "" {
			advice = append(advice, miss.Advice)
		}
	}
	best.Reason, best.Advice = strings.Join(distinct(reasons), "; "), strings.Join(distinct(advice), "; ")
	return best
}

func distinct(texts []string) []string {
	var kept []string
	for _, text := range texts {
		if !slices.Contains(kept, text) {
			kept = append(kept, text)
		}
	}
	return kept
}

func explainFailure(err error) (string, footing) {
	if errors.Is(err, context.DeadlineExceeded) {
		return "out of time", timedOut
	}
	return err.Error(), faulty
}

// grace is how long work may overrun its deadline before it is left behind.
const grace = time.Second

// within runs work under a time limit. It returns an error if the work panics,
// and does not wait for work that fails to notice the limit.
func within[T any](ctx context.Context, limit time.Duration, work func(context.Context) (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	var none T
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	if err := ctx.Err(); err != nil {
		return none, err
	}
	done := make(chan outcome, 1)
	go func() {
		defer func() {
			if r := recover(); r != nil {
				done <- outcome{err: fmt.Errorf("internal error: %v", r)}
			}
		}()
		value, err := work(ctx)
		done <- outcome{value, err}
	}()
	select {
	case o := <-done:
		return o.value, o.err
	case <-ctx.Done():
	}
	select {
	case o := <-done:
		return o.value, o.err
	case <-time.After(grace):
		return none, ctx.Err()
	}
}
