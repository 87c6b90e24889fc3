package trace

// This file says what a deadlock is, and explains one that the guards alone do not.

import (
	"context"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

// Deadlock is the target of a state in which no event can occur: for all values of
// its parameters, a guard is false or undefined, or an action is undefined or has
// no outcome.
func Deadlock(m *translate.Machine) Target {
	var stuck, disabled []*formula.Formula
	for _, event := range m.Events {
		if event.IsInitialisation() {
			continue
		}
		var all, guards []*formula.Formula
		for _, h := range hurdles(event) {
			if all = append(all, h.passed); h.role == translate.RoleGuard {
				guards = append(guards, h.passed)
			}
		}
		stuck = append(stuck, formula.New(formula.Not, forSome(identifiers(event.Parameters), all...)))
		disabled = append(disabled, formula.New(formula.Not, forSome(identifiers(event.Parameters), guards...)))
	}
	target := deadlockWhere(stuck)
	if !slices.EqualFunc(stuck, disabled, formula.Equal) {
		simpler := deadlockWhere(disabled)
		target.simpler = &simpler
	}
	return target
}

func deadlockWhere(facts []*formula.Formula) Target {
	return Target{deadlock: formula.Conjoin(facts...), ending: &ending{demands: []search.Demand{{Facts: facts, Defined: true}}}}
}

// A hurdle is a guard or an action, as a condition on the state and the parameters.
// Both of its predicates are always defined.
type hurdle struct {
	role            translate.Role
	label           string
	defined, passed *formula.Formula
}

func hurdles(event *translate.Event) []hurdle {
	var all []hurdle
	for _, guard := range event.Guards {
		if !guard.Theorem {
			all = append(all, hurdle{translate.RoleGuard, guard.Label, formula.Defined(guard.Formula), definedAndTrue(guard.Formula)})
		}
	}
	for _, action := range event.Actions {
		a := action.Assignment
		passed := formula.Conjoin(a.Defined(), a.Feasibility())
		if a.Kind == formula.BecomesSuchThat {
			// As in a run, only the value that is chosen need make the predicate defined.
			var primed []*formula.Formula
			for _, x := range a.Targets {
				primed = append(primed, formula.Prime(x))
			}
			passed = forSome(primed, definedAndTrue(a.BeforeAfter()))
		}
		all = append(all, hurdle{translate.RoleAction, action.Label, a.Defined(), passed})
	}
	return all
}

// definedAndTrue returns a predicate that is always defined, and true where p is.
func definedAndTrue(p *formula.Formula) *formula.Formula {
	var parts []*formula.Formula
	for _, conjunct := range formula.Conjuncts(p) {
		parts = append(parts, formula.Defined(conjunct), conjunct)
	}
	return formula.Conjoin(parts...)
}

// forSome returns ∃names·P for the conjunction of the predicates, binding only the names that occur.
func forSome(names []*formula.Formula, predicates ...*formula.Formula) *formula.Formula {
	p := formula.Flatten(formula.Conjoin(predicates...))
	names = slices.DeleteFunc(slices.Clone(names), func(x *formula.Formula) bool { return !formula.Mentions(p, x.Name) })
	if len(names) == 0 {
		return p
	}
	return formula.NewBinder(formula.Exists, names, p)
}

// A Fault is what keeps an event from occurring, other than a guard that is false.
// It is a mistake in the model, which a WD or FIS obligation is there to find.
type Fault struct {
	Event     string
	Role      translate.Role // RoleGuard or RoleAction
	Label     string
	Undefined bool // otherwise the action has no outcome
}

// faults returns the first fault of each event in a deadlock, as far as the evaluator can tell.
func faults(ctx context.Context, m *translate.Machine, state animate.Values) []Fault {
	var found []Fault
	for _, event := range m.Events {
		if event.IsInitialisation() {
			continue
		}
		var passed []*formula.Formula
		possible := func(p *formula.Formula) bool {
			holds, err := eval.Evaluator{Names: state}.Holds(ctx, forSome(identifiers(event.Parameters), append(slices.Clip(passed), p)...))
			return holds && err == nil
		}
		for _, h := range hurdles(event) {
			undefined := h.defined.Op != formula.True && possible(formula.New(formula.Not, h.defined))
			if undefined || h.role == translate.RoleAction && possible(formula.New(formula.Not, h.passed)) {
				found = append(found, Fault{event.Label, h.role, h.label, undefined})
				break
			}
			passed = append(passed, h.passed)
		}
	}
	return found
}
