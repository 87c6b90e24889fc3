package animate

import (
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// Inputs returns the names that [Step] needs among its arguments: the event's
// parameters, and then x' for each target x of a non-deterministic action.
func Inputs(event *translate.Event) []*formula.Formula {
	var inputs []*formula.Formula
	for _, p := range event.Parameters {
		inputs = append(inputs, formula.NewIdent(p.Name, p.Type))
	}
	for _, action := range event.Actions {
		if action.Assignment.Kind != formula.BecomesEqual {
			for _, x := range action.Assignment.Targets {
				inputs = append(inputs, formula.Prime(x))
			}
		}
	}
	return inputs
}

// An Effect is the value that an event gives a variable, as an expression over
// the state before and the event's [Inputs].
type Effect struct{ Variable, Value *formula.Formula }

// Effects returns the effects of an event, in the order of its actions.
func Effects(event *translate.Event) []Effect {
	var effects []Effect
	for _, action := range event.Actions {
		for i, x := range action.Assignment.Targets {
			value := formula.Prime(x)
			if action.Assignment.Kind == formula.BecomesEqual {
				value = action.Assignment.Values[i]
			}
			effects = append(effects, Effect{x, value})
		}
	}
	return effects
}
