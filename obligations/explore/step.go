package explore

// This file runs a machine a step at a time. A state here has the setting and the variables, as
// [Result.Values] and [Instance.Take] give it.

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/explore/internal/moves"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

// Start returns the state before initialisation, which has only the setting.
func (in *Instance) Start() animate.Values { return maps.Clone(in.chosen.Values) }

// An Offer says how an event can occur in a state.
type Offer struct {
	Steps []trace.Step // with their arguments, and no changes
	More  bool         // there are others, beyond the number asked for
	// Certain says that the event has no steps but these and any More, and that nothing in it is undefined.
	Certain bool
	// Obstacle and Condition are as in an [EventCount], if there is no step.
	Obstacle  *Place
	Condition *formula.Formula
	Faults    []Violation // each with a run of just the attempted step
	Gaps      []Gap
}

// Offer lists at most so many steps of one of the machine's events, among those that have the given arguments.
func (in *Instance) Offer(ctx context.Context, state animate.Values, event *translate.Event, given animate.Values, most int) (Offer, error) {
	var offer Offer
	w, index := in.moves.NewWorker(ctx), slices.Index(in.Machine.Events, event)
	if !event.IsInitialisation() {
		if err := load(w, state); err != nil {
			return offer, err
		}
	}
	if w.Explain, w.Solved = true, map[int]animate.Values{}; len(given) > 0 {
		w.Given = given
	}
	w.Visit = func(int, []byte) bool {
		if offer.More = len(offer.Steps) == most; !offer.More {
			offer.Steps = append(offer.Steps, in.describe(event, w.Arguments(), nil, nil))
		}
		return !offer.More
	}
	_, certain := w.Fire(index)
	if offer.Certain = certain || offer.More && len(w.Found) == 0; len(offer.Steps) == 0 {
		offer.Obstacle, offer.Condition = obstacle(index, w)
	}
	offer.Faults, offer.Gaps = in.sortOut(ctx, w.Found, state)
	return offer, ctx.Err()
}

func load(w *moves.Worker, state animate.Values) error {
	packed, ok := w.Pack(state)
	if !ok {
		return errors.New("a variable has no value, or one that is too large to keep")
	}
	w.Load(packed)
	return nil
}

// sortOut parts some findings into the faults that the evaluator confirms, and the rest.
func (in *Instance) sortOut(ctx context.Context, found []moves.Detail, state animate.Values) ([]Violation, []Gap) {
	var r Result
	for _, d := range found {
		switch {
		case !d.Kind.IsFault():
			r.Unchecked = addGap(r.Unchecked, gapOf(d))
		case !r.hasViolation(d.Finding):
			v := newViolation(d.Finding)
			if d.Event != nil {
				v.Run = &trace.Run{Setting: in.Setting, Steps: []trace.Step{in.describe(d.Event, d.Arguments, nil, nil)}, Attempted: true}
			}
			var err error
			v.Reason, err = confirm(ctx, d, state)
			r.add(v, err)
		}
	}
	return r.Violations, r.Unchecked
}

// Take has the evaluator take a step that was offered. It returns the step with its changes, and the state after it.
func (in *Instance) Take(ctx context.Context, state animate.Values, step trace.Step) (trace.Step, animate.Values, error) {
	event, arguments := in.Machine.Event(step.Event), animate.Values{}
	if event == nil {
		return step, nil, fmt.Errorf("%s has no event %q", in.Machine.Name, step.Event)
	}
	if event.IsInitialisation() {
		state = in.chosen.Values
	}
	for _, b := range step.Arguments {
		arguments[b.Name] = b.Value
	}
	after, err := animate.Step(ctx, event, state, arguments)
	return in.describe(event, arguments, state, after), after, err
}

// Check tests the invariants in a state. The violations have no run. The gaps leave out [Instance.Unchecked].
func (in *Instance) Check(ctx context.Context, state animate.Values) ([]Violation, []Gap, error) {
	w := in.moves.NewWorker(ctx)
	if err := load(w, state); err != nil {
		return nil, nil, err
	}
	w.Check()
	violations, gaps := in.sortOut(ctx, w.Found, state)
	return violations, gaps, ctx.Err()
}

// Unchecked returns the axioms that are assumed, and the invariants that cannot be tested in one
// state because they mention a variable of an abstraction.
func (in *Instance) Unchecked() []Gap { return append(in.assumed(), in.abstract()...) }

func (in *Instance) assumed() (gaps []Gap) {
	for _, axiom := range in.Assumed {
		place := Place{Role: axiom.Role, Clause: axiom.Clause}
		gaps = append(gaps, Gap{Place: place, Reason: fmt.Sprintf("%v of %s is not known to hold in this setting", place, axiom.From)})
	}
	return gaps
}

func (in *Instance) abstract() (gaps []Gap) {
	for _, site := range in.moves.Abstract {
		place := placeOf(site)
		gaps = append(gaps, Gap{Place: place, Reason: fmt.Sprintf("%v is about the abstract variable %s", place, site.Name)})
	}
	return gaps
}

// Parse reads a formula, in Unicode or ASCII, over the carrier sets, their elements, the constants
// and the variables. If t is not nil, it must be an expression of that type. The offset of a
// [*formula.Error] is in text.
func (in *Instance) Parse(text string, t *formula.Type) (*formula.Formula, error) {
	if t != nil {
		return in.chosen.Expression(text, t, in.Machine.Variables)
	}
	return in.chosen.Formula(text, in.Machine.Variables)
}

// Evaluate returns the value in a state of what [Instance.Parse] gave. That of a predicate is an [eval.Bool].
func (in *Instance) Evaluate(ctx context.Context, state animate.Values, f *formula.Formula) (eval.Value, error) {
	ev := eval.Evaluator{Names: maps.Clone(in.names)}
	if maps.Copy(ev.Names, state); !f.IsPredicate() {
		return ev.Value(ctx, f)
	}
	holds, err := ev.Holds(ctx, f)
	return eval.Bool(holds), err
}
