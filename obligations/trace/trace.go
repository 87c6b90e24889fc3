// Package trace finds shortest runs of a machine from its initialisation.
//
// The machine is unrolled on the search engine, a step at a time (pass.go). This
// is done first with small carrier sets, where runs are quick to find, and then
// with larger ones, where only a shorter run is of interest (find.go). Last
// come wide products, and sets as large as the machine's numbers (beyond.go). The
// evaluator replays each run before it is returned (replay.go).
//
// A run may lead to a goal, to an event, to a deadlock (deadlock.go), or to the
// failure of a proof obligation (falsify.go). If that relates a machine to its
// abstraction, the two run side by side (glue.go). A deadlock that the search
// cannot rule out may still be by a proof (induction.go).
package trace

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

// MaxDepth is the most events that a run may have.
const MaxDepth = 1000

// Options bound a search.
type Options struct {
	Depth int // the most events after initialisation
	Scope search.Scope
	// Jobs is how many solvers work at once; one for each processor if zero. Unless
	// time runs out, the results are the same for any number.
	Jobs int
}

// A Target says how a run must end.
type Target struct {
	event         string           // the label of its last event, if that matters
	before, after *formula.Formula // over the states around the last event
	ending        *ending          // in place of those three

	deadlock   *formula.Formula // true of the states that are, if the target is one
	simpler    *Target          // a special case, which is looked for if this cannot be
	secondBest bool             // of interest only while no target of its lane has a run
}

// An ending is what a run must come to, after its last ordinary step.
type ending struct {
	demands  []search.Demand
	event    *translate.Event // that the demands are about, if any
	mayOccur bool             // the event is not only attempted, if the evaluator can take it
}

// startsRun reports whether the ending is initialisation, which no step comes before.
func (e *ending) startsRun() bool { return e != nil && e.event != nil && e.event.IsInitialisation() }

// events counts the events, initialisation aside, that the ending adds to a run.
func (e *ending) events() int {
	if e == nil || e.event == nil || e.startsRun() {
		return 0
	}
	return 1
}

// State is the target of a state in which the predicate is defined and true.
func State(predicate *formula.Formula) Target { return Target{before: formula.Top, after: predicate} }

// Occurrence is the target of an event's taking place.
func Occurrence(event *translate.Event) Target {
	return Target{event: event.Label, before: formula.Top, after: formula.Top}
}

// A Result is what a search found for one target.
type Result struct {
	Run *Run // nil if none was found

	// No run of at most Depth events reaches the target while the carrier sets
	// are within Scope. Depth is −1 if not even the initial states were ruled out.
	// For a Run, it is one less than the run's length.
	Depth int
	Scope map[string]int
	// Narrowed names something else that was cut short, such as "the members of s".
	Narrowed string
	// Reason says why the search did not cover the depth and the scope asked for.
	// If it is empty, a Run is a shortest one.
	Reason string
	// TimedOut says that the only Reason is that time ran out.
	TimedOut bool
	// Proved says that no run of any length reaches the target, for sets of every size.
	// A proof is tried only for a deadlock, and only if the smallest scope leaves runs out.
	Proved bool
}

// Complete reports whether every run within the depth and the scope was considered.
func (r Result) Complete() bool { return r.Reason == "" && r.Narrowed == "" }

// A Run is a sequence of events that the evaluator has repeated.
type Run struct {
	Setting []Binding // the carrier sets and the constants
	Steps   []Step    // the first is initialisation
	// Attempted says that the last step does not take place. It has only the arguments
	// for which an obligation of its event fails, and no changes.
	Attempted bool
	Faults    []Fault // in a deadlock, of the events that no false guard holds back

	states []animate.Values // after each step that takes place
	last   animate.Values   // on which the target was confirmed
}

// A Step is one event of a run.
type Step struct {
	Event     string
	Arguments []Binding // the parameters, and x' for each value that an action chose
	Changes   []Binding // the variables whose values are new
}

// A Binding is a name and its value.
type Binding struct {
	Name  string
	Value eval.Value
}

// Find looks for a shortest run of a valid machine to each target. When the
// deadline of ctx comes, it returns what it has found so far. The error is for a
// cancelled context, a solver that failed, or a machine that cannot start.
func Find(ctx context.Context, pool *solver.Pool, m *translate.Machine, targets []Target, options Options) ([]Result, error) {
	switch {
	case options.Depth < 0 || options.Depth > MaxDepth:
		return nil, fmt.Errorf("the depth must be from 0 to %d", MaxDepth)
	case m.Event(eventb.Initialisation) == nil:
		return nil, fmt.Errorf("machine %s has no INITIALISATION, and so no runs", m.Name)
	}
	return find(ctx, pool, m, targets, deal(targets), options)
}

// Break looks for a shortest run that ends with an event taking the machine from
// a state that satisfies its invariants to one where the given invariant is false.
// If there is none at any depth, the event's proof obligation fails only in states
// that cannot be reached. [Falsify] does the same for any obligation, and says more.
func Break(ctx context.Context, pool *solver.Pool, m *translate.Machine, event *translate.Event, invariant *formula.Formula, options Options) (Result, error) {
	if m.Event(eventb.Initialisation) == nil {
		return Result{Depth: -1, Reason: "the machine has no INITIALISATION"}, nil
	}
	if mentionsAny(invariant, m.Dropped) {
		m = glue(m)
	}
	target := Target{event: event.Label, before: formula.Top, after: formula.New(formula.Not, invariant)}
	if event.IsInitialisation() {
		options.Depth = 0
	} else {
		target.before = formula.Conjoin(stateInvariants(m, m.Invariants)...)
	}
	options.Depth = min(options.Depth, MaxDepth)
	results, err := Find(ctx, pool, m, []Target{target}, options)
	if err != nil {
		return Result{}, err
	}
	return results[0], nil
}

// ParseGoal reads a predicate, in Unicode or ASCII, over the sets, constants and
// variables of a machine. The offset of a [*formula.Error] is in text.
func ParseGoal(m *translate.Machine, text string) (*formula.Formula, error) {
	types := map[string]*formula.Type{}
	var names []string
	for _, d := range slices.Concat(m.Types(), m.Sets(), m.Constants(), m.Variables) {
		types[d.Name], names = d.Type, append(names, d.Name)
	}
	spelled, origin := formula.FromASCII(text, func(word string) bool { return types[word] != nil })
	goal, err := m.Language.Notation().ParsePredicate(spelled)
	if err == nil {
		goal, _, err = formula.Check(goal, func(name string) (*formula.Type, bool) { return types[name], types[name] != nil })
	}
	if fault := (*formula.Error)(nil); errors.As(err, &fault) {
		fault.Offset = origin[min(fault.Offset, len(origin)-1)]
		if fault.Kind == formula.UndeclaredError {
			fault.Message = fault.Name + " is no set, constant or variable of " + m.Name + eventb.DidYouMean(fault.Name, slices.Values(names))
		}
	}
	return goal, err
}

func identifiers(declarations []*translate.Declaration) []*formula.Formula {
	names := make([]*formula.Formula, len(declarations))
	for i, d := range declarations {
		names[i] = formula.NewIdent(d.Name, d.Type)
	}
	return names
}

func mentionsAny(f *formula.Formula, declarations []*translate.Declaration) bool {
	return slices.ContainsFunc(declarations, func(d *translate.Declaration) bool { return formula.Mentions(f, d.Name) })
}
