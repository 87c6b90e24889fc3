package pipeline

// This file judges verdicts by what the user demands.

import (
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/policy"
	"github.com/evb-toolkit/evb/obligations/trace"
)

// A Report is what one check found.
type Report struct {
	Entries  []Entry             // in model order
	Warnings []eventb.Diagnostic // of the check; the snapshot has those of the models
	Solver   string              // its name and version

	snapshot  *Snapshot
	selection Selection
}

// An Entry is a result, and how it counts.
type Entry struct {
	check.Result
	Standing Standing
}

// Count returns the number of entries with the given standing.
func (r *Report) Count(standing Standing) (n int) {
	for i := range r.Entries {
		if r.Entries[i].Standing == standing {
			n++
		}
	}
	return n
}

// A Standing is how a verdict counts, given the user's demands.
type Standing string

// The standings.
const (
	Passed    Standing = "passed"    // proved, proved in Rodin, or bounded when that is enough
	Failed    Standing = "failed"    // refuted
	Undecided Standing = "undecided" // unknown, or bounded when a proof is required
	Accepted  Standing = "accepted"  // undecided, and no worse than in the baseline
)

// A Standard is what the user demands of verdicts.
type Standard struct {
	RequireProof bool
	Baseline     *Baseline
}

func (s Standard) judge(r check.Result, severalProjects bool) Standing {
	switch {
	case r.Verdict == check.Refuted:
		return Failed
	case r.Verdict == check.Proved, r.Verdict == check.Accepted, r.Verdict == check.Bounded && !s.RequireProof:
		return Passed
	case s.Baseline.accepts(r, severalProjects):
		return Accepted
	}
	return Undecided
}

// JudgePolicy says how the result of a policy's check counts.
func (s Standard) JudgePolicy(r *policy.Result) Standing {
	switch {
	case r.Verdict.Failed():
		return Failed
	case r.Verdict == policy.Unknown || r.Evidence == policy.Bounded && s.RequireProof:
		return Undecided
	}
	return Passed
}

// JudgeTrace says how the search for a run counts. A run to a deadlock is bad news, and
// any other is good.
func JudgeTrace(r trace.Result, toDeadlock bool) Standing {
	switch {
	case toDeadlock && r.Run != nil:
		return Failed
	case r.Run != nil || toDeadlock && r.Complete():
		return Passed
	}
	return Undecided
}
