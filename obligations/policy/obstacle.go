package policy

// This file finds out whether the policies of a check can run, and if not, the
// first condition that stops them.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
)

// blocked returns nil if some run meets every condition.
//
// The layout soon shows where a run gets stuck, and that can mostly be proved.
// Otherwise names that are equal, or larger sets, may get further.
func (q *inquiry) blocked(ctx context.Context) (*Result, error) {
	suspect, err := q.firstUnmet(ctx, q.distinct, 0)
	if err != nil || suspect == len(q.conditions) {
		return nil, err
	}
	if r, err := q.proveUnmet(ctx, suspect); r != nil || err != nil {
		return r, err
	}
	first, err := q.firstUnmet(ctx, nil, suspect)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return q.noRun(suspect, "time ran out"), nil
	case err != nil || first == len(q.conditions):
		return nil, err
	case first != suspect:
		if r, err := q.proveUnmet(ctx, first); r != nil || err != nil {
			return r, err
		}
	}
	return q.searchUnmet(ctx, first)
}

// unmet returns the sequent that says that no run meets a condition.
func (q *inquiry) unmet(index int) (hypotheses []*formula.Formula, goal *formula.Formula) {
	c := q.conditions[index]
	return q.hypotheses[:c.from], formula.New(formula.Not, c.predicate)
}

// proveUnmet returns nil if there is no proof.
func (q *inquiry) proveUnmet(ctx context.Context, index int) (*Result, error) {
	hypotheses, goal := q.unmet(index)
	if proved, err := q.proves(ctx, hypotheses, goal); !proved {
		return nil, err
	}
	return &Result{Verdict: NotExecutable, Evidence: Proved, Obstacle: &q.conditions[index].Obstacle}, nil
}

// searchUnmet settles a condition that no run within the scope was found to meet.
// It returns nil if runs beyond the scope meet it and all the later ones.
func (q *inquiry) searchUnmet(ctx context.Context, index int) (*Result, error) {
	found, err := q.searcher.Start(q.unmet(index)).Run(ctx)
	if err == nil && found.Verdict == search.Refuted {
		q.beyond = &q.conditions[index]
		whole, err := q.searcher.Start(q.hypotheses[:q.beyond.from], formula.New(formula.Not, formula.Conjoin(q.hypotheses[q.beyond.from:]...))).Run(ctx)
		if err != nil || whole.Verdict == search.Refuted {
			return nil, err
		}
		return &Result{Verdict: Unknown, Reason: "only runs beyond the scope meet " + q.beyond.describe() + ", and none was found that goes on to the end"}, nil
	}
	r := &Result{Verdict: NotExecutable, Evidence: Proved, Obstacle: &q.conditions[index].Obstacle}
	switch {
	case err != nil:
		return nil, err
	case found.Verdict == search.Proved:
		return r, nil
	case found.Verdict == search.Bounded && len(limits(found)) > 0:
		return q.noRun(index, "the search assumed that "+strings.Join(limits(found), ", and that ")), nil
	case found.Verdict == search.Bounded && found.Reason == "":
		r.Evidence, r.Scope, r.Members = Bounded, found.Scope, found.Members
		return r, nil
	}
	return q.noRun(index, found.Reason), nil
}

func (c condition) describe() string {
	if c.Call == "" {
		return c.Label
	}
	return fmt.Sprintf("%s at step %d of %s, %s", c.Label, c.Step, c.Policy, c.Call)
}

// noRun is the result of a search that has neither met a condition nor ruled it out.
func (q *inquiry) noRun(index int, reason string) *Result {
	text := "no run was found that meets " + q.conditions[index].describe()
	if reason != "" {
		text += ": " + reason
	}
	return &Result{Verdict: Unknown, Reason: text}
}

// firstUnmet returns the index of the first condition that the search cannot meet
// together with all before it, or their number if there is none. Those before the
// index met are known to be no obstacle.
func (q *inquiry) firstUnmet(ctx context.Context, layout []*formula.Formula, met int) (first int, err error) {
	unmet := func(hypotheses []*formula.Formula) bool {
		status := solver.Unknown
		if err == nil {
			status, _, err = q.searcher.Satisfiable(ctx, slices.Concat(layout, hypotheses))
		}
		return status != solver.Sat
	}
	if len(q.conditions) == 0 || !unmet(q.hypotheses[:q.conditions[len(q.conditions)-1].to]) {
		return len(q.conditions), err
	}
	first = met + sort.Search(len(q.conditions)-1-met, func(i int) bool { return unmet(q.hypotheses[:q.conditions[met+i].to]) })
	return first, err
}
