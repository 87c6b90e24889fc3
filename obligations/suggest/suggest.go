// Package suggest proposes the invariants, guards and axioms that a model is missing.
//
// [Find] checks the selected obligations, and takes the components in order (mend.go). For the
// obligations that fail it tries axioms, then guards where a run reaches the failure, and otherwise
// invariants; internal/infer finds the clauses. Each repair is followed into the refinements
// (refinements.go). Last, the clauses are written into copies of the sources (sources.go), which
// are read and checked afresh (verify.go). Only what passes that check is returned.
package suggest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/infer"
	"github.com/evb-toolkit/evb/translate"
)

// DefaultTimeout is the time for a whole search, unless a [Request] says otherwise.
const DefaultTimeout = 2 * time.Minute

// A Request says what to mend, and with what. The zero value asks for everything.
type Request struct {
	pipeline.Selection
	// Add lists the kinds of clause allowed, among axioms, invariants and guards. If it is empty, all are.
	Add []translate.Role
	// Overlay is the one with which the snapshot was loaded.
	Overlay load.Overlay
	// Timeout is for the whole search, with its checks. One obligation has the time that the checker gives it.
	Timeout time.Duration
	// Progress, if set, is told what is being done, and how much of it is done.
	Progress func(doing string, done, total int)
}

// A Report is what a search found. Its suggestions were checked together, and one may need another.
type Report struct {
	Suggestions []Suggestion
	// Complete says that with them every selected obligation is proved.
	Complete bool
	TimedOut bool
	// Obligations counts the selected ones, and Failing those that are not proved without the suggestions.
	Obligations, Failing int
	Remaining            []Remaining
	// Unchecked names the components with errors, against which the suggestions could not be checked.
	Unchecked []string
	Warnings  []eventb.Diagnostic // of the check without the suggestions

	// Edits add all the suggestions, in order within each file. There are none if Unwritable says why.
	Edits      []Edit
	Unwritable error

	sources *sources
}

// A Suggestion is a clause to add.
type Suggestion struct {
	Kind      translate.Role
	Project   string
	Component string
	Event     string // of a guard
	Label     string
	Predicate string // in Rodin's Unicode notation
	Before    string // the label of the clause that it must precede; empty if it comes last
	// Mends names the obligations whose proofs need it, such as "m/add/inv3/INV".
	Mends []string
	// Follows is the full name of an abstract event, if this is a guard that a new guard of that event calls for.
	Follows string
	// Forbids is set for other guards.
	Forbids *Forbidden
	// Edits add this clause alone.
	Edits []Edit
}

// Forbidden says how a guard changes what its machine can do.
type Forbidden struct {
	// Exact says that the event's new guards forbid only the occurrences at which an obligation fails.
	Exact bool
	// Run is one that ends with such an occurrence. It is empty if none was found.
	Run     []check.Step
	Setting []check.Binding
	// Unseen says that no run was found in which the event still occurs, although some state that satisfies the invariants enables it.
	Unseen bool
}

// An Edit replaces the bytes of a file from Start up to End by Text, which is in the file's encoding.
type Edit struct {
	Path       string // as in the positions of the model
	Start, End int
	Text       string
}

// Remaining is a selected obligation that is not proved even with the suggestions.
type Remaining struct {
	Obligation *obligations.Obligation
	Verdict    check.Verdict
	Reason     string // why nothing is suggested for it
}

// searchShare is the part of the time, in quarters, after which no more clauses are looked for. The rest is for checking them.
const searchShare = 3

// Find looks for clauses with which the selected obligations of a snapshot's valid components are
// proved. It writes nothing. When its time runs out, it returns what it has checked so far.
// The error is for a bad request, a cancelled context or a solver that does not work.
func Find(ctx context.Context, checker *pipeline.Checker, snapshot *pipeline.Snapshot, request Request) (*Report, error) {
	for _, kind := range request.Add {
		if !slices.Contains([]translate.Role{translate.RoleAxiom, translate.RoleInvariant, translate.RoleGuard}, kind) {
			return nil, fmt.Errorf("cannot suggest a clause of the kind %q", kind)
		}
	}
	if request.Progress == nil {
		request.Progress = func(string, int, int) {}
	}
	pool, err := checker.Solvers(ctx)
	if err != nil {
		return nil, err
	}
	timeout, start := cmp.Or(request.Timeout, DefaultTimeout), time.Now()
	limited, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	s := &search{Request: request, checker: checker, pool: pool, options: checker.Options().Options, report: &Report{}}
	s.options.Cache, s.options.Depth, s.options.Progress = nil, 0, nil
	s.engine = infer.New(pool, s.options.Scope, s.options.Timeout)
	err = s.run(limited, snapshot, start.Add(timeout/4*searchShare))
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if errors.Is(err, context.DeadlineExceeded) {
		s.report.TimedOut, s.report.Complete, err = true, false, nil
	}
	if err != nil {
		return nil, err
	}
	return s.report, nil
}
