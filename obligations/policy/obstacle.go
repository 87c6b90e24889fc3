package policy

// This file finds out whether the policies of a check can run, and if not, the
// first condition that stops them.

import (
	"context"
	"slices"
	"sort"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
)

// blocked returns nil if some run meets every condition.
func (q *inquiry) blocked(ctx context.Context) (*Result, error) {
	first := 0
	for _, layout := range [][]*formula.Formula{q.distinct, nil} {
		var err error
		if first, err = q.firstUnmet(ctx, layout, first); err != nil || first == len(q.conditions) {
			return nil, err
		}
		if proved, err := q.neverMet(ctx, first, prove.Quick); proved || err != nil {
			return &Result{Verdict: NotExecutable, Evidence: Proved, Obstacle: &q.conditions[first].Obstacle}, err
		}
	}
	r := &Result{Verdict: NotExecutable, Evidence: Proved, Obstacle: &q.conditions[first].Obstacle}
	found, err := q.searcher.Start(q.hypotheses[:q.conditions[first].from], formula.New(formula.Not, q.conditions[first].predicate)).Run(ctx)
	if err != nil || found.Verdict == search.Proved {
		return r, err
	}
	if proved, err := q.neverMet(ctx, first, prove.Thorough); proved || err != nil {
		return r, err
	}
	if found.Verdict != search.Bounded {
		return &Result{Verdict: Unknown, Reason: "no run was found: " + found.Reason}, nil
	}
	r.Evidence, r.Scope, r.Members, r.Reason = Bounded, found.Scope, found.Members, found.Reason
	return r, nil
}

func (q *inquiry) neverMet(ctx context.Context, index int, effort prove.Effort) (bool, error) {
	c := q.conditions[index]
	return q.proves(ctx, q.hypotheses[:c.from], formula.New(formula.Not, c.predicate), effort)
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
