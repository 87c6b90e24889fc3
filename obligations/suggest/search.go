package suggest

// This file takes a request through its phases.

import (
	"context"
	"slices"
	"time"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/infer"
	"github.com/evb-toolkit/evb/translate"
)

// A search is the state of one call of [Find].
type search struct {
	Request
	checker *pipeline.Checker
	pool    *solver.Pool
	options check.Options // the checker's, without its cache
	engine  *infer.Engine
	sources *sources
	report  *Report

	selected []check.Result // without any suggestion
	reasons  map[name]string
}

// A name identifies an obligation from one version of a model to the next.
type name struct {
	project, component, obligation string
	ofMachine                      bool
}

func nameOf(o *obligations.Obligation) name {
	return name{o.Project, o.Component, o.Name, o.Machine != nil}
}

func (s *search) allows(kind translate.Role) bool {
	return len(s.Add) == 0 || slices.Contains(s.Add, kind)
}

func (s *search) run(ctx context.Context, snapshot *pipeline.Snapshot, stopSearching time.Time) (err error) {
	if s.sources, s.Selection, err = pin(ctx, snapshot, s.Overlay, s.Selection); err != nil {
		return err
	}
	s.reasons, s.report.sources, s.report.Unchecked = map[name]string{}, s.sources, unchecked(snapshot, s.sources.snapshot)
	done := 0
	found, err := s.checker.Check(ctx, s.sources.snapshot, pipeline.Request{
		Selection: s.Selection, NoRuns: true,
		Started: func(total int) { s.report.Obligations = total },
		Each:    func(*check.Result) { done++; s.Progress("checking", done, s.report.Obligations) },
	})
	if err != nil {
		return err
	}
	// A file's components are selected by name here, which the user has not done.
	s.report.Warnings = slices.DeleteFunc(slices.Clone(found.Warnings), func(d eventb.Diagnostic) bool {
		return len(snapshot.Models()[0].Focus) > 0 && d.Code == "unmatched-selection"
	})
	for _, e := range found.Entries {
		if s.selected = append(s.selected, e.Result); e.Verdict != check.Proved {
			s.report.Failing++
		}
	}
	searching, cancel := context.WithDeadline(ctx, stopSearching)
	defer cancel()
	var repairs []*repair
	for _, model := range s.sources.snapshot.Models() {
		repairs = append(repairs, newMender(s, model).mend(searching)...)
	}
	outcome, err := s.verify(ctx, repairs, found.Warnings)
	s.conclude(outcome)
	return err
}

// conclude fills in the report, from a check that has passed.
func (s *search) conclude(v *verification) {
	r := s.report
	r.Suggestions, r.Edits, r.Unwritable = v.suggestions, v.edits, v.unwritable
	for _, before := range s.selected {
		n := nameOf(before.Obligation)
		after, checked := v.results[n]
		if !checked {
			after = &before
		}
		if after.Verdict == check.Proved {
			continue
		}
		reason := s.reasons[n]
		switch {
		case reason != "":
		case after.Verdict != check.Refuted:
			reason = "it is not refuted, so nothing shows that a clause is missing"
		case r.TimedOut || v.cutShort:
			reason = "time ran out"
		default:
			reason = "no clause of the kinds allowed was found that mends it"
		}
		r.Remaining = append(r.Remaining, Remaining{before.Obligation, after.Verdict, reason})
	}
	r.Complete = len(r.Remaining) == 0 && !v.cutShort && len(r.Unchecked) == 0
	r.TimedOut = r.TimedOut && !r.Complete
}
