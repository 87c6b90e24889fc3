package explore

// This file finds the run to a state, and has the evaluator repeat it and confirm the fault at its end.

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/explore/internal/moves"
	"github.com/evb-toolkit/evb/obligations/explore/internal/visited"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

// path returns the states on a shortest run to one.
func (s *search) path(state int) (path []int) {
	for ; state != visited.None; state = s.seen.Parent(state) {
		path = append(path, state)
	}
	slices.Reverse(path)
	return path
}

// runTo returns a shortest run to a state, and the values that the evaluator has at its end.
func (s *search) runTo(ctx context.Context, state int) (*trace.Run, animate.Values, error) {
	run, values, w := &trace.Run{Setting: s.Setting}, s.chosen.Values, s.moves.NewWorker(ctx)
	for _, i := range s.path(state) {
		// Only the parent is kept, so the step is found again.
		var event *translate.Event
		var arguments animate.Values
		w.Visit = func(e int, next []byte) bool {
			if bytes.Equal(next, s.seen.State(i)) {
				event, arguments = s.Machine.Events[e], w.Arguments()
			}
			return event == nil
		}
		parent := s.seen.Parent(i)
		s.enter(w, parent)
		for e := 0; e < len(s.Machine.Events) && event == nil; e++ {
			if (e == s.first) == (parent == visited.None) {
				w.Fire(e)
			}
		}
		if event == nil {
			return nil, nil, errors.New("a step of its run was not found again")
		}
		after, err := animate.Step(ctx, event, values, arguments)
		if err != nil {
			return nil, nil, err
		}
		run.Steps, values = append(run.Steps, s.describe(event, arguments, values, after)), after
	}
	return run, values, nil
}

// describe returns a step as a run has it. If it is only attempted, after is nil.
func (in *Instance) describe(event *translate.Event, arguments, before, after animate.Values) trace.Step {
	step := trace.Step{Event: event.Label}
	for _, x := range animate.Inputs(event) {
		if v := arguments[x.Name]; v != nil {
			step.Arguments = append(step.Arguments, trace.Binding{Name: x.Name, Value: v})
		}
	}
	for _, d := range in.Machine.Variables {
		if old, v := before[d.Name], after[d.Name]; v != nil && (old == nil || old.String() != v.String()) {
			step.Changes = append(step.Changes, trace.Binding{Name: d.Name, Value: v})
		}
	}
	return step
}

func (s *search) violation(ctx context.Context, f sighting) (v Violation, err error) {
	v = newViolation(f.Finding)
	v.States = s.path(f.state)
	var values animate.Values
	if v.Run, values, err = s.runTo(ctx, f.state); err != nil {
		return v, err
	}
	if f.Event != nil {
		w := s.moves.NewWorker(ctx)
		w.Explain, w.Visit = true, func(int, []byte) bool { return true }
		s.enter(w, f.state)
		w.Fire(slices.Index(s.Machine.Events, f.Event))
		at := slices.IndexFunc(w.Found, func(d moves.Detail) bool { return d.Finding == f.Finding })
		if at < 0 {
			return v, errors.New("it was not found again")
		}
		f.Arguments = w.Found[at].Arguments
		v.Run.Steps, v.Run.Attempted = append(v.Run.Steps, s.describe(f.Event, f.Arguments, nil, nil)), true
	}
	v.Reason, err = confirm(ctx, f.Detail, values)
	return v, err
}

func newViolation(f moves.Finding) Violation {
	v := Violation{Kind: Undefined, Place: placeOf(f.Site), Infeasible: f.Kind == moves.Infeasible}
	if f.Kind == moves.Broken {
		v.Kind = Invariant
	}
	return v
}

// confirm has the evaluator find a fault in a state, and say what it is.
func confirm(ctx context.Context, fault moves.Detail, state animate.Values) (reason string, err error) {
	ev := eval.Evaluator{Names: maps.Clone(state)}
	maps.Copy(ev.Names, fault.Arguments)
	for _, p := range fault.Earlier {
		if holds, err := ev.Holds(ctx, p); !holds {
			return "", errors.Join(fmt.Errorf("%.80v does not hold", p), err)
		}
	}
	holds := true
	if fault.Formula.IsPredicate() {
		holds, err = ev.Holds(ctx, fault.Formula)
	} else {
		_, err = ev.Value(ctx, fault.Formula)
	}
	switch {
	case fault.Kind == moves.Undefined && errors.Is(err, eval.ErrUndefined):
		return strings.TrimPrefix(err.Error(), "undefined: "), nil
	case err != nil:
		return "", err
	case fault.Kind == moves.Broken && !holds:
		return fault.Formula.String() + " is false", nil
	case fault.Kind == moves.Infeasible && !holds:
		return "the action has no outcome", nil
	default:
		return "", errors.New("it finds otherwise")
	}
}

func (s *search) deadlocked(ctx context.Context, state int) (v Violation, err error) {
	v = Violation{Kind: Deadlock, Reason: "no event can occur", States: s.path(state)}
	var values animate.Values
	if v.Run, values, err = s.runTo(ctx, state); err != nil {
		return v, err
	}
	for _, e := range s.Machine.Events {
		if e.IsInitialisation() {
			continue
		}
		// An event whose guards hold can occur, unless an action has no outcome.
		facts := translate.Stated(e.Guards)
		for _, a := range e.Actions {
			facts = append(facts, a.Assignment.Feasibility())
		}
		possible := formula.Conjoin(facts...)
		if parameters := animate.Inputs(e)[:len(e.Parameters)]; len(parameters) > 0 {
			possible = formula.NewBinder(formula.Exists, parameters, possible)
		}
		if holds, err := (eval.Evaluator{Names: values}).Holds(ctx, possible); err != nil {
			return v, fmt.Errorf("for %s, %w", e.Label, err)
		} else if holds {
			return v, fmt.Errorf("it finds that %s can occur", e.Label)
		}
	}
	return v, nil
}
