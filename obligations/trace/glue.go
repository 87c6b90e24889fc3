package trace

// This file joins a machine and its abstraction into one, whose runs give values
// to the variables that the refinement drops.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

func declares(declarations []*translate.Declaration, name string) bool {
	return slices.ContainsFunc(declarations, func(d *translate.Declaration) bool { return d.Name == name })
}

// without returns the declarations whose names are not among the others.
func without(declarations, others []*translate.Declaration) []*translate.Declaration {
	return slices.DeleteFunc(slices.Clone(declarations), func(d *translate.Declaration) bool { return declares(others, d.Name) })
}

// glue returns m with the variables of the machine that it refines.
func glue(m *translate.Machine) *translate.Machine {
	abstract := without(m.Refines.Variables, m.Variables)
	glued := *m
	glued.Variables, glued.Dropped, glued.Events = slices.Concat(m.Variables, abstract), without(m.Dropped, abstract), nil
	for _, event := range m.Events {
		glued.Events = append(glued.Events, glueEvent(event, m.Variables, abstract))
	}
	return &glued
}

// glueEvent adds what the abstract event does to the abstract variables. As in
// the proof obligations, the witnesses alone decide what that event leaves open.
func glueEvent(event *translate.Event, concrete, abstract []*translate.Declaration) *translate.Event {
	if len(event.Refines) == 0 {
		return event
	}
	glued := *event
	glued.Parameters, glued.Guards, glued.Actions = slices.Clip(event.Parameters), slices.Clip(event.Guards), slices.Clip(event.Actions)
	for _, refined := range event.Refines {
		glued.Parameters = append(glued.Parameters, without(refined.Parameters, glued.Parameters)...)
	}
	after := valuesAfter(event, concrete)
	for _, witness := range event.Witnesses {
		guard := *witness
		guard.Formula = formula.Substitute(witness.Formula, after)
		glued.Guards = append(glued.Guards, &guard)
	}
	for _, action := range event.Refines[0].Actions {
		for i, x := range action.Assignment.Targets {
			if !declares(abstract, x.Name) {
				continue
			}
			part := &formula.Assignment{Kind: formula.BecomesSuchThat, Targets: []*formula.Formula{x}, Values: []*formula.Formula{formula.Top}}
			if action.Assignment.Kind == formula.BecomesEqual {
				part.Kind, part.Values[0] = formula.BecomesEqual, action.Assignment.Values[i]
			}
			glued.Actions = append(glued.Actions, &translate.Action{Clause: action.Clause, Assignment: part})
		}
	}
	return &glued
}

// valuesAfter maps each x' to its value after the event: x' itself, if an action chooses it.
func valuesAfter(event *translate.Event, variables []*translate.Declaration) map[string]*formula.Formula {
	after := map[string]*formula.Formula{}
	for _, x := range identifiers(variables) {
		after[formula.Prime(x).Name] = x
	}
	for _, effect := range animate.Effects(event) {
		after[formula.Prime(effect.Variable).Name] = effect.Value
	}
	return after
}
