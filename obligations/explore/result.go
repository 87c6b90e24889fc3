package explore

// This file says what an exploration takes and gives.

import (
	"context"
	"maps"
	"time"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/explore/internal/moves"
	"github.com/evb-toolkit/evb/obligations/explore/internal/visited"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

// DefaultMemory is the most bytes for states, unless the [Options] say otherwise.
const DefaultMemory = 2 << 30

// Options bound an exploration. Unless time or memory runs out, its result is the same for any number of jobs.
type Options struct {
	// States is the most that are kept. Zero means no limit until there is a violation, and then
	// twice as many as there were, or 10,000 if that is more.
	States        int
	Timeout       time.Duration // none if zero
	Memory        int64
	Jobs          int // one for each processor if zero
	AllowDeadlock bool
	// KeepEdges keeps every transition, for [Result.Graph].
	KeepEdges bool
	// Progress, if set, is told now and then how many states have been visited, of those found.
	Progress func(visited, found int)
}

// A Stop is why an exploration ended before it had visited all the states that it could reach.
type Stop string

// The reasons.
const (
	StopStates      Stop = "states"
	StopTime        Stop = "time"
	StopMemory      Stop = "memory"
	StopInterrupted Stop = "interrupted" // the context was cancelled
	StopViolation   Stop = "violation"   // as [Options.States] says
	StopInvariant   Stop = "invariant"   // runs ended at the states that break one
)

// A Result is what an exploration saw.
type Result struct {
	States      int // distinct values of the variables
	Visited     int // of those: the first so many were tested, and their steps taken
	Transitions int // steps from them, so not initialisation
	Depth       int // the most events on a shortest run to a state
	Events      []EventCount
	Violations  []Violation // the shortest runs first
	// Unconfirmed has them instead if the instance assumes an axiom, since its setting may then be none.
	Unconfirmed []Violation

	Stopped Stop // empty if it did not
	// Narrowed has the choices that were not tried in full, and the guards and actions that could not be evaluated.
	Narrowed []Gap
	// Unchecked has the clauses that may be false or undefined in a state, unnoticed.
	Unchecked []Gap

	instance *Instance
	seen     *visited.Set
	edges    []edge
}

// Complete reports whether every state and every choice was seen.
func (r *Result) Complete() bool { return r.Stopped == "" && len(r.Narrowed) == 0 }

// An EventCount says how often an event occurred.
type EventCount struct {
	Event *translate.Event
	Count int
	// Obstacle is set only if Count is zero. It is the clause that held the event back where it came nearest to occurring.
	Obstacle  *Place
	Condition *formula.Formula // the conjunct of that clause that failed
}

// A Place is a clause of the machine.
type Place struct {
	Event string // empty for an invariant
	Role  translate.Role
	translate.Clause
}

// A Gap is something that an exploration left out.
type Gap struct {
	Place         // only Event, if it is about an input or about the whole event
	Input  string // a parameter, or x' for a value that an action chooses
	Reason string // a sentence that names all of these
}

// A Kind is a kind of violation.
type Kind string

// The kinds.
const (
	Invariant Kind = "invariant" // one is false
	Deadlock  Kind = "deadlock"  // no event can occur
	Undefined Kind = "undefined" // a formula has no value, or an action has no outcome
)

// A Violation is a fault in the model, which the evaluator has confirmed.
type Violation struct {
	Kind       Kind
	Place             // zero for a deadlock
	Reason     string // what is false or undefined
	Infeasible bool   // it is an action that has no outcome
	// Run is a shortest one, unless a choice was narrowed. If the fault is in an event, that is its last step, and only attempted.
	Run    *trace.Run
	States []int // the number of the state after each step that takes place
}

// Values returns the setting and the variables of a state. States are numbered from 0, in the
// order that they were found, so that none has a shorter run than one before it.
func (r *Result) Values(state int) animate.Values {
	return r.values(r.instance.moves.NewWorker(context.Background()), state)
}

func (r *Result) values(w *moves.Worker, state int) animate.Values {
	w.Load(r.seen.State(state))
	values := w.Variables()
	maps.Copy(values, r.instance.chosen.Values)
	return values
}

// Sample returns the values of at most n states: the first few, and the rest spread evenly over all.
func (r *Result) Sample(n int) []animate.Values {
	n = max(min(n, r.States), 0)
	sample, first, w := make([]animate.Values, n), n/4, r.instance.moves.NewWorker(context.Background())
	for i := range sample {
		state := i
		if i >= first {
			state = first + int(int64(i-first+1)*int64(r.States-first)/int64(n-first)) - 1
		}
		sample[i] = r.values(w, state)
	}
	return sample
}
