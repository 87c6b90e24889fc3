// Package animate runs the events of a checked machine on plain values, with
// the reference evaluator.
package animate

import (
	"context"
	"fmt"
	"maps"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// Values maps names to their values.
type Values = map[string]eval.Value

// A Refusal says that an event cannot occur with the arguments given.
type Refusal struct {
	Event  string
	Clause translate.Clause // the first guard that is false, or else the action
	Role   translate.Role   // RoleGuard, or RoleAction for a choice that is not allowed
}

func (r *Refusal) Error() string {
	if r.Role == translate.RoleAction {
		return fmt.Sprintf("event %q: action %q does not allow the chosen value", r.Event, r.Clause.Label)
	}
	return fmt.Sprintf("event %q: guard %q is false", r.Event, r.Clause.Label)
}

// Step returns a copy of state as it is after an event.
//
// The state holds the carrier sets, the constants and, except before
// initialisation, the variables. The arguments hold the event's parameters and,
// under x', the value chosen for each target x of a non-deterministic action.
//
// The guards are tested in order, theorems aside, and the actions all read the
// state before. The error is a [*Refusal], or wraps one of the evaluator's.
func Step(ctx context.Context, event *translate.Event, state, arguments Values) (Values, error) {
	before := eval.Evaluator{Names: make(Values, len(state)+len(arguments))}
	maps.Copy(before.Names, state)
	maps.Copy(before.Names, arguments)
	fault := func(role translate.Role, clause translate.Clause, err error) error {
		if err == nil {
			return &Refusal{event.Label, clause, role}
		}
		return fmt.Errorf("event %q: %s %q: %w", event.Label, role, clause.Label, err)
	}
	for _, guard := range event.Guards {
		if guard.Theorem {
			continue
		}
		if holds, err := before.Holds(ctx, guard.Formula); !holds {
			return nil, fault(translate.RoleGuard, guard.Clause, err)
		}
	}
	after := make(Values, len(state))
	maps.Copy(after, state)
	for _, action := range event.Actions {
		if allowed, err := assign(ctx, action.Assignment, before, after); !allowed {
			return nil, fault(translate.RoleAction, action.Clause, err)
		}
	}
	return after, nil
}

func assign(ctx context.Context, a *formula.Assignment, before eval.Evaluator, after Values) (allowed bool, err error) {
	if a.Kind != formula.BecomesEqual {
		if allowed, err = before.Holds(ctx, a.BeforeAfter()); !allowed {
			return false, err
		}
	}
	for i, x := range a.Targets {
		source := formula.Prime(x)
		if a.Kind == formula.BecomesEqual {
			source = a.Values[i]
		}
		if after[x.Name], err = before.Value(ctx, source); err != nil {
			return false, err
		}
	}
	return true, nil
}
