package moves

// This file has what a client does with a machine: load a state, test it, and list its steps.

import (
	"context"
	"maps"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/obligations/explore/internal/closure"
	"github.com/evb-toolkit/evb/translate/animate"
)

// A Kind is what a [Finding] says of its site.
type Kind uint8

// The kinds of finding. The first three are faults in the model, and the others are limits of the work.
const (
	Broken     Kind = iota // the invariant is false
	Undefined              // the formula has no value
	Infeasible             // the action has no outcome
	Undecided              // the evaluator cannot tell the formula's value
	Narrowed               // only a sample of the input's values was tried
	Unprobed               // the guard may be undefined for values that were not tried
	Truncated              // the event has too many choices to try
)

// IsFault reports whether a finding of the kind is about the model.
func (k Kind) IsFault() bool { return k <= Infeasible }

// A Finding is something that a worker met in a state, other than a step.
type Finding struct {
	Kind Kind
	*Site
}

// A Detail is a finding with its circumstances.
type Detail struct {
	Finding
	Arguments animate.Values // the inputs that had values; only if [Worker.Explain] is set
	Err       error          // the evaluator's, for Undefined and Undecided
}

// A Worker works on one state at a time. It is for one goroutine.
type Worker struct {
	// Visit is told each step, and returns whether to go on. The state lasts until it returns.
	Visit func(event int, state []byte) bool
	// Found has the first of each finding, since the client last emptied it.
	Found   []Detail
	Explain bool
	// Abandoned, if set, says which invariants are not to be tested, and which inputs not to be solved for.
	Abandoned func(*Site) bool
	// Given fixes some inputs of the events.
	Given animate.Values
	// Solved, unless it is nil, allows asking the solver for the inputs of an event for which a
	// sample has none. It keeps the answers for the current state, by event.
	Solved map[int]animate.Values

	machine *Machine
	ctx     context.Context
	frame   *closure.Frame
	names   animate.Values // for the evaluator

	// These are by register.
	boxed   []eval.Value // the values that have no words
	decoded []eval.Value // of sets, once the evaluator has needed them
	buffers [][]int64
	boxes   int // registers that are boxed

	state      []byte
	ends       []int  // of the variables in the state
	holding    []bool // the invariants that are known to hold in it
	consistent bool   // they all do, as far as they have been tested
	next       []byte
	lastError  error

	walk
	obstacles []obstacle // by event: the furthest over all states
}

// NewWorker returns a worker that stops when the context ends.
func (m *Machine) NewWorker(ctx context.Context) *Worker {
	w := &Worker{
		machine: m, ctx: ctx, frame: m.layout.NewFrame(), names: maps.Clone(m.setting),
		boxed: make([]eval.Value, len(m.registers)), decoded: make([]eval.Value, len(m.registers)), buffers: make([][]int64, len(m.registers)),
		ends: make([]int, len(m.variables())), holding: make([]bool, len(m.invariants)), obstacles: make([]obstacle, len(m.events)),
	}
	for _, e := range m.events {
		w.covered = append(w.covered, make([]bool, max(len(e.conjuncts)-len(w.covered), 0))...)
		w.passed = append(w.passed, make([]bool, max(len(e.instructions)+1-len(w.passed), 0))...)
	}
	return w
}

// Interrupted reports whether the context has cut some work short.
func (w *Worker) Interrupted() bool { return w.halt == interrupted }

// note records a finding, for which so many of the event's choices have been made.
func (w *Worker) note(kind Kind, site *Site, bound int) {
	w.troubles++
	finding := Finding{kind, site}
	if w.Interrupted() || slices.ContainsFunc(w.Found, func(d Detail) bool { return d.Finding == finding }) {
		return
	}
	detail := Detail{Finding: finding}
	if kind == Undefined || kind == Undecided {
		detail.Err = w.lastError
	}
	if w.Explain && site.Event != nil {
		detail.Arguments = w.arguments(bound)
	}
	w.Found = append(w.Found, detail)
}

func (w *Worker) noteFailure(t truth, site *Site, bound int) {
	if t == undefined {
		w.note(Undefined, site, bound)
	} else {
		w.note(Undecided, site, bound)
	}
}

// Arguments returns the inputs of the step that Visit is being told.
func (w *Worker) Arguments() animate.Values { return w.arguments(len(w.event.inputs)) }

func (w *Worker) arguments(bound int) animate.Values {
	values := animate.Values{}
	for _, i := range w.event.instructions {
		if i.choice != nil && i.bound < bound {
			values[i.choice.input.Name] = w.value(i.choice.input)
		}
	}
	return values
}

// Check tests the invariants in the current state, and reports whether none is false or undefined.
// After the first such, one that is undefined is no news, and is passed over.
func (w *Worker) Check() (sound bool) {
	sound, w.consistent = true, true
	for i, inv := range w.machine.invariants {
		if w.Abandoned != nil && w.Abandoned(inv.site) {
			w.consistent = false
			continue
		}
		if w.holding[i] {
			continue
		}
		t := w.decide(inv.clause)
		if w.holding[i] = t == yes; t == yes {
			continue
		}
		if t == no {
			w.note(Broken, inv.site, 0)
		} else if sound {
			w.noteFailure(t, inv.site, 0)
		}
		sound, w.consistent = sound && t == undecided, false
	}
	return sound
}

// Fire tells Visit the steps of one event from the current state, which initialisation ignores.
// It returns how many there were, and whether it is certain that there are no others, and nothing undefined.
func (w *Worker) Fire(index int) (steps int, certain bool) {
	if w.Interrupted() {
		return 0, false
	}
	e, known := w.machine.events[index], len(w.Found)
	defer w.frame.Release(w.frame.Mark())
	w.start(index)
	w.from(0)
	if w.sampled && w.steps == 0 && w.halt != interrupted && w.faults == 0 {
		if w.Given == nil && w.decide(e.possible) == no {
			// No value is missed, since none would do.
			w.Found, w.doubtful = w.Found[:known], false
		} else if w.Solved != nil && w.Given == nil {
			w.trySolver(index)
		}
	}
	w.obstacles[index] = max(w.obstacles[index], w.furthest)
	return w.steps, !w.doubtful && w.faults == 0 && w.halt == running
}

func (w *Worker) trySolver(index int) {
	e := w.machine.events[index]
	solution, asked := w.Solved[index]
	if !asked && w.machine.Solve != nil {
		state := animate.Values{}
		if !e.source.IsInitialisation() {
			state = w.Variables()
		}
		solution = w.machine.Solve(w.ctx, state, animate.Inputs(e.source), formulas(e.conjuncts))
		w.Solved[index] = solution
	}
	if w.ctx.Err() != nil {
		w.halt = interrupted
	} else if solution != nil {
		w.start(index)
		w.Given = solution
		w.from(0)
		w.Given, w.doubtful = nil, true
	}
}

// Obstacle returns the conjunct that held an event back when it came nearest to occurring, in
// any state that one of the workers has seen. It is nil if none did.
func Obstacle(event int, workers ...*Worker) *Site {
	var furthest obstacle
	for _, w := range workers {
		furthest = max(furthest, w.obstacles[event])
	}
	if furthest == 0 {
		return nil
	}
	return workers[0].machine.events[event].conjuncts[furthest.conjunct()].site
}
