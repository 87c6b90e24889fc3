package session

// This file solves the obligations of a view.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/obligations/solver"
)

// The cache keeps what the present text needs, and enough more to undo a good many edits.
const (
	findingsPerObligation = 6
	spareFindings         = 2000
)

// The translations of texts that are long gone are dropped, with all others, after so many edits.
const editsPerTranslation = 100

// solve takes two passes. The first gives the verdicts. The second, which the cache makes short,
// adds the runs to the counterexamples, and tries again where a solver died.
func (s *Session) solve(v *View, focus eventb.Position) {
	if s.rounds.Add(1)%editsPerTranslation == 0 {
		s.checker.DropTranslations()
	}
	var report *pipeline.Report
	err := s.findSolver()
	if err == nil {
		report, err = s.pass(v, focus, true)
	}
	isOpen := func(e pipeline.Entry) bool { return e.Verdict == check.Refuted || e.Verdict == check.Unknown }
	if err != nil || slices.ContainsFunc(report.Entries, isOpen) {
		if err = s.findSolver(); err == nil {
			report, err = s.pass(v, focus, false)
		}
	}
	s.update(v, func() {
		s.finish(report, err)
		close(v.checked)
	})
}

// Checked waits until the latest text has been checked, and returns that state.
func (s *Session) Checked(ctx context.Context) (State, error) {
	for {
		v, err := s.View(ctx)
		if err == nil {
			err = v.Err
		}
		if err != nil {
			return State{}, err
		}
		select {
		case <-v.checked:
			if state := s.State(); state.View == v {
				return state, state.Failure
			}
		case <-v.Current.Done():
		case <-ctx.Done():
		}
		if err := cmp.Or(ctx.Err(), s.life.Err()); err != nil {
			return State{}, err
		}
	}
}

// findSolver may install Yices, which no edit cuts short. After a failure it only looks.
func (s *Session) findSolver() error {
	s.mu.Lock()
	failure := s.missing
	s.mu.Unlock()
	if failure != nil {
		if _, err := solver.Find(s.options.Yices); err != nil {
			return failure
		}
	}
	_, err := s.checker.Solvers(s.life)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.missing = err
	return err
}

func (s *Session) pass(v *View, focus eventb.Position, first bool) (report *pipeline.Report, err error) {
	defer CatchPanic(&err)
	if err := v.Current.Err(); err != nil {
		return nil, err
	}
	var list []*obligations.Obligation
	var slots map[*obligations.Obligation]*slot
	fill := func(result check.Result, replace bool) {
		// A component that the edit did not touch keeps its fuller results until the last pass.
		if slot := slots[result.Obligation]; slot.result == nil || replace && (!first || slot.result.Reach == nil) {
			slot.result = &result
		}
	}
	report, err = s.checker.Check(v.Current, v.Snapshot, pipeline.Request{
		NoRuns: first,
		Priority: func(o *obligations.Obligation) int {
			list = append(list, o)
			return distance(focus, o)
		},
		Started: func(n int) {
			s.options.Cache.Trim(findingsPerObligation*n + spareFindings)
			s.update(v, func() { slots = s.expect(v, list) })
		},
		Each: func(result *check.Result) { s.update(v, func() { fill(*result, result.Reach != nil) }) },
	})
	if err == nil {
		s.update(v, func() {
			s.warnings, s.supports = report.Warnings, nil
			for _, e := range report.Entries {
				if slots[e.Obligation] != nil {
					fill(e.Result, true)
				} else {
					s.supports = append(s.supports, &e.Result)
				}
			}
		})
	}
	return report, err
}

// distance returns the lines between an edit and an obligation's clause or event.
func distance(edit eventb.Position, o *obligations.Obligation) int {
	if o.Pos.File != edit.File {
		return math.MaxInt
	}
	lines := max(edit.Line-o.Pos.Line, o.Pos.Line-edit.Line)
	if e := o.Event; e != nil {
		lines = min(lines, max(e.Start.Line-edit.Line, edit.Line-e.End.Line, 0))
	}
	return lines
}

// Checker returns the checker, for other work on the session's views.
func (s *Session) Checker() *pipeline.Checker { return s.checker }
