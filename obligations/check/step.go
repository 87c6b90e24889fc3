package check

// This file makes a counterexample a step that can happen. An obligation assumes only the
// actions that bear on its goal, so another action may have no outcome in the state found.

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/translate"
)

// preferWholeStep returns a refutation in which every action has an outcome, if there is one.
func (c *Checker) preferWholeStep(ctx context.Context, o *obligations.Obligation, s *sequent, refuted answer) answer {
	if !slices.Contains(effectKinds, o.Kind) {
		return refuted
	}
	var outcomes []*formula.Formula
	for _, action := range o.Event.Actions {
		outcomes = append(outcomes, action.Assignment.Defined())
		if action.Assignment.Kind != formula.BecomesEqual {
			outcomes = append(outcomes, action.Assignment.BeforeAfter())
		}
	}
	whole, err := schedule.Within(ctx, c.options.Timeout, func(ctx context.Context) (answer, error) {
		if holds, _ := (eval.Evaluator{Names: refuted.values}).Holds(ctx, formula.Conjoin(outcomes...)); holds {
			return refuted, nil
		}
		return c.searchTo(wholeScope)(ctx, s.assuming(outcomes...))
	})
	if err != nil || whole.Verdict != Refuted {
		return refuted
	}
	whole.By = refuted.By
	return whole
}

// obstacle names an action that keeps an event from taking place in a state, or returns "".
func obstacle(ctx context.Context, event *translate.Event, values map[string]eval.Value) string {
	evaluator := eval.Evaluator{Names: values}
	for _, action := range event.Actions {
		a := action.Assignment
		switch possible, err := evaluator.Holds(ctx, formula.Conjoin(a.Defined(), a.Feasibility())); {
		case errors.Is(err, eval.ErrUndecided) || possible:
		default:
			return fmt.Sprintf("action %s has no outcome in this state", action.Label)
		}
	}
	return ""
}
