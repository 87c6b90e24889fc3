package trace

// This file has the evaluator repeat a run, from nothing but the solver's choices.

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/translate/animate"
)

func (f *finder) replay(ctx context.Context, path *search.Path, target Target) (*Run, error) {
	run := &Run{Setting: bind(identifiers(slices.Concat(f.machine.Sets(), f.machine.Constants())), path.Setting)}
	before, state := path.Setting, path.Setting
	for i, label := range path.Moves {
		event := f.machine.Event(label)
		after, err := animate.Step(ctx, event, state, path.Inputs[i])
		if err != nil {
			return nil, err
		}
		changes := slices.DeleteFunc(bind(identifiers(f.machine.Variables), after), func(b Binding) bool {
			return state[b.Name] != nil && state[b.Name].String() == b.Value.String()
		})
		run.Steps = append(run.Steps, Step{label, bind(animate.Inputs(event), path.Inputs[i]), changes})
		before, state = state, after
	}
	if err := errors.Join(expect(ctx, before, target.before), expect(ctx, state, target.after)); err != nil {
		return nil, err
	}
	return run, nil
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
