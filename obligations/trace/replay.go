package trace

// This file has the evaluator repeat a run, from nothing but the solver's choices.

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

func (f *finder) replay(ctx context.Context, path *search.Path, target Target) (*Run, error) {
	run := &Run{Setting: bind(identifiers(slices.Concat(f.machine.Sets(), f.machine.Constants())), path.Setting)}
	before, state := path.Setting, path.Setting
	for i, label := range path.Moves {
		after, err := f.take(ctx, run, f.machine.Event(label), state, path.Inputs[i])
		if err != nil {
			return nil, err
		}
		before, state = state, after
	}
	var err error
	if run.last = state; target.ending != nil {
		err = f.end(ctx, run, target.ending, path.Demanded)
	} else {
		err = errors.Join(expect(ctx, before, target.before), expect(ctx, state, target.after))
	}
	if err != nil {
		return nil, err
	}
	return run, nil
}

// take adds a step to the run, and returns the state after it.
func (f *finder) take(ctx context.Context, run *Run, event *translate.Event, state, inputs animate.Values) (animate.Values, error) {
	after, err := animate.Step(ctx, event, state, inputs)
	if err != nil {
		return nil, err
	}
	changes := slices.DeleteFunc(bind(identifiers(f.machine.Variables), after), func(b Binding) bool {
		return state[b.Name] != nil && state[b.Name].String() == b.Value.String()
	})
	run.Steps, run.states = append(run.Steps, Step{event.Label, bind(animate.Inputs(event), inputs), changes}), append(run.states, after)
	return after, nil
}

// end confirms that the run's last state meets the demands of an ending, and adds its event.
func (f *finder) end(ctx context.Context, run *Run, e *ending, inputs animate.Values) error {
	state := run.last
	run.last = maps.Clone(state)
	maps.Copy(run.last, inputs)
	for _, demand := range e.demands {
		if !demand.Optional {
			if err := expect(ctx, run.last, formula.Conjoin(demand.Facts...)); err != nil {
				return err
			}
		}
	}
	if e.event == nil {
		return nil
	}
	arguments := slices.DeleteFunc(bind(animate.Inputs(e.event), inputs), func(b Binding) bool { return b.Value == nil })
	if e.mayOccur && len(arguments) == len(animate.Inputs(e.event)) {
		if _, err := f.take(ctx, run, e.event, state, inputs); err == nil || ctx.Err() != nil {
			return err
		}
	}
	run.Steps, run.Attempted = append(run.Steps, Step{Event: e.event.Label, Arguments: arguments}), true
	return nil
}

func expect(ctx context.Context, state animate.Values, p *formula.Formula) error {
	for _, conjunct := range formula.Conjuncts(p) {
		holds, err := eval.Evaluator{Names: state}.Holds(ctx, conjunct)
		if err != nil {
			return fmt.Errorf("%.80v: %w", conjunct, err)
		}
		if !holds {
			return fmt.Errorf("%.80v is false", conjunct)
		}
	}
	return nil
}

func bind(names []*formula.Formula, values animate.Values) []Binding {
	bindings := make([]Binding, len(names))
	for i, x := range names {
		bindings[i] = Binding{x.Name, values[x.Name]}
	}
	return bindings
}
