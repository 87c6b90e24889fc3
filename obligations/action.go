package obligations

// This file generates the obligations of actions: WD, FIS, SIM and EQL.

import (
	"maps"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// An actionIndex finds the action of an event that assigns a variable.
type actionIndex map[string]*translate.Action

func indexActions(actions []*translate.Action) actionIndex {
	index := make(actionIndex, len(actions))
	for _, action := range actions {
		for _, x := range action.Assignment.Targets {
			index[x.Name] = action
		}
	}
	return index
}

// has reports whether one of the actions is the same as the given one, labels aside.
func (index actionIndex) has(action *translate.Action) bool {
	other := index[action.Assignment.Targets[0].Name]
	return other != nil && other.Assignment.Equal(action.Assignment)
}

func (e *eventGenerator) actions() {
	// If a parameter's witness depends on the state after, the abstract guards are proved from this
	// event's actions, so what the abstract actions promise may not be assumed in turn.
	circular := slices.ContainsFunc(e.event.Witnesses, func(w *translate.Predicate) bool {
		return !isPrimed(w.Label) && len(primedNames(w.Formula)) > 0
	})
	var local []*translate.Predicate
	if !circular {
		local = e.abstractChoices()
	}
	abstract := indexActions(e.abstractActions)
	for _, action := range e.event.Actions {
		a, repeated := about{label: action.Label, pos: e.positionOf(action)}, abstract.has(action)
		if !repeated || circular {
			e.add(WD, about{a.label, a.pos, nil, action.Assignment.Defined}, action.Assignment.WD(), local)
			e.add(FIS, a, action.Assignment.Feasibility(), local)
		}
	}
}

// positionOf returns the place of an action of the event, which is the event's if it is inherited.
func (e *eventGenerator) positionOf(action *translate.Action) eventb.Position {
	if action == nil || action.From != e.common.Component {
		return e.event.Pos
	}
	return action.Pos
}

// abstractChoices returns what is known of the abstract event's parameters and outcome.
func (e *eventGenerator) abstractChoices() []*translate.Predicate {
	var hypotheses []*translate.Predicate
	for _, witness := range e.witnesses.list {
		if !isPrimed(witness.Label) {
			hypotheses = append(hypotheses, witness)
		}
	}
	for _, action := range e.abstractActions {
		if action.Assignment.Kind != formula.BecomesEqual {
			hypotheses = append(hypotheses, actionHypothesis(action, formula.Substitute(action.Assignment.BeforeAfter(), e.parameters)))
		}
	}
	return hypotheses
}

// simulation makes SIM for each abstract action that the event does not repeat.
//
// Rodin lists the actions to simulate, leaving out those whose variables all disappear, and then
// asks whether entry k is repeated by looking at action k of the full list. Both questions are
// asked here, which gives the obligations that Rodin makes and also those that it loses.
func (e *eventGenerator) simulation() {
	own := indexActions(e.event.Actions)
	witnessed := maps.Clone(e.parameters)
	maps.Copy(witnessed, e.successors)
	k := 0
	for _, action := range e.abstractActions {
		kept := e.keptPart(action.Assignment)
		if kept == nil {
			continue
		}
		repeated := own.has(action) && own.has(e.abstractActions[k])
		if k++; repeated {
			continue
		}
		if relation := kept.BeforeAfter(); !trivial(relation) {
			a := about{action.Label, e.positionOf(own[kept.Targets[0].Name]), relation, nil}
			e.addWithWitnesses(SIM, a, e.after(formula.Substitute(relation, witnessed)))
		}
	}
}

// keptPart returns an abstract action without its assignments by ≔ to disappearing variables, or
// nil if nothing is left.
func (e *eventGenerator) keptPart(a *formula.Assignment) *formula.Assignment {
	if a.Kind != formula.BecomesEqual {
		return a
	}
	kept := &formula.Assignment{Kind: a.Kind}
	for i, x := range a.Targets {
		if e.index.variables[x.Name] {
			kept.Targets, kept.Values = append(kept.Targets, x), append(kept.Values, a.Values[i])
		}
	}
	if len(kept.Targets) == 0 {
		return nil
	}
	return kept
}

// frame makes EQL for each kept variable that the event assigns and its abstraction does not.
func (e *eventGenerator) frame() {
	abstract := indexActions(e.abstractActions)
	for _, action := range e.event.Actions {
		var local []*translate.Predicate
		if action.Assignment.Kind != formula.BecomesEqual {
			local = append(local, actionHypothesis(action, action.Assignment.BeforeAfter()))
		}
		for _, x := range action.Assignment.Targets {
			if e.index.abstract[x.Name] && abstract[x.Name] == nil {
				e.add(EQL, about{label: x.Name, pos: e.positionOf(action)}, formula.New(formula.Eq, e.after(formula.Prime(x)), x), local)
			}
		}
	}
}
