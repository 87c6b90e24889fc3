package explore

// This file turns what the workers found into a result.

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/explore/internal/moves"
	"github.com/evb-toolkit/evb/obligations/explore/internal/visited"
)

// replayTime bounds the evaluator's work on all the violations.
const replayTime = time.Minute

func (s *search) conclude(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, replayTime)
	defer cancel()
	r := s.result
	r.States = s.seen.Len()
	var workers []*moves.Worker
	for _, w := range s.workers {
		workers = append(workers, w.Worker)
	}
	for i, e := range s.Machine.Events {
		count := EventCount{Event: e, Count: s.counts[i]}
		if count.Count == 0 {
			count.Obstacle, count.Condition = obstacle(i, workers...)
		}
		if r.Events = append(r.Events, count); i != s.first {
			r.Transitions += count.Count
		}
	}
	for _, f := range s.sightings {
		switch {
		case f.Kind.IsFault() && r.hasViolation(f.Finding):
		case f.Kind.IsFault():
			v, err := s.violation(ctx, f)
			r.add(v, err)
		case f.Event == nil || f.Kind == moves.Unprobed:
			r.Unchecked = addGap(r.Unchecked, gapOf(f.Detail))
		default:
			r.Narrowed = addGap(r.Narrowed, gapOf(f.Detail))
		}
	}
	if s.deadlock != visited.None {
		r.add(s.deadlocked(ctx, s.deadlock))
	}
	r.sortViolations()
}

func (r *Result) sortViolations() {
	slices.SortStableFunc(r.Violations, func(a, b Violation) int { return len(a.Run.Steps) - len(b.Run.Steps) })
}

func obstacle(event int, workers ...*moves.Worker) (*Place, *formula.Formula) {
	site := moves.Obstacle(event, workers...)
	if site == nil {
		return nil, nil
	}
	place := placeOf(site)
	return &place, site.Formula
}

// add adds a violation, or a gap if the evaluator did not confirm it.
func (r *Result) add(v Violation, err error) {
	if err == nil {
		r.Violations = append(r.Violations, v)
		return
	}
	what := "a deadlock"
	if v.Kind != Deadlock {
		what = "a fault in " + v.String()
	}
	r.Unchecked = append(r.Unchecked, Gap{Place: v.Place, Reason: fmt.Sprintf("%s was found, which the evaluator could not confirm: %v", what, err)})
}

func addGap(gaps []Gap, gap Gap) []Gap {
	if slices.ContainsFunc(gaps, func(other Gap) bool { return other.Place == gap.Place && other.Input == gap.Input }) {
		return gaps
	}
	return append(gaps, gap)
}

func placeOf(site *moves.Site) Place {
	place := Place{Role: site.Role, Clause: site.Clause}
	if site.Event != nil {
		place.Event = site.Event.Label
	}
	return place
}

// String names the clause, as in "guard grd1 of add".
func (p Place) String() string {
	if p.Event == "" {
		return fmt.Sprintf("%s %s", p.Role, p.Label)
	}
	return fmt.Sprintf("%s %s of %s", p.Role, p.Label, p.Event)
}

// hasViolation reports whether the same is known of another conjunct of a clause.
func (r *Result) hasViolation(f moves.Finding) bool {
	like := newViolation(f)
	return slices.ContainsFunc(r.Violations, func(v Violation) bool { return v.Place == like.Place && v.Kind == like.Kind })
}

func gapOf(d moves.Detail) Gap {
	gap := Gap{Place: placeOf(d.Site), Input: d.Name}
	switch d.Kind {
	case moves.Narrowed:
		gap.Reason = fmt.Sprintf("%s of %s has more values than can be listed, so a sample was tried", d.Name, gap.Event)
	case moves.Truncated:
		gap.Reason = gap.Event + " has more choices than can be tried in one state"
	case moves.Unprobed:
		gap.Reason = fmt.Sprintf("%v may be undefined for values that a later guard rules out", gap.Place)
	default:
		gap.Reason = fmt.Sprintf("%v could not be evaluated: %s", gap.Place, strings.TrimPrefix(fmt.Sprint(d.Err), "cannot decide: "))
	}
	return gap
}
