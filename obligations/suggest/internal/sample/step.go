// Package sample finds some reachable states of a machine, against which guesses are tested.
//
// It walks at random, with the reference evaluator, under several settings of the constants.
// A state has the variables that the machine drops from its abstraction too, since a gluing
// invariant speaks of both. The walks are seeded and counted in steps, and so are repeatable.
package sample

import (
	"context"
	"maps"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/translate"
)

type node = formula.Formula

// Values maps names to their values.
type Values = map[string]eval.Value

// effort bounds one evaluation. A formula that needs more is no use as a test.
const effort = 30_000

// Holds evaluates a predicate with little effort.
func Holds(ctx context.Context, p *node, values Values) (bool, error) {
	return eval.Evaluator{Names: values, Steps: effort}.Holds(ctx, p)
}

func valueOf(ctx context.Context, e *node, values Values) eval.Value {
	v, err := eval.Evaluator{Names: values, Steps: effort}.Value(ctx, e)
	if err != nil {
		return nil
	}
	return v
}

// A Step is an event as the obligations of invariants see it.
type Step struct {
	Event *translate.Event
	Facts []*translate.Predicate // its guards, witnesses and non-deterministic actions
	Next  map[string]*node       // the variables that it changes
}

// Variables returns the variables that an invariant of a machine may mention.
func Variables(m *translate.Machine) (variables []*node) {
	declarations := m.Variables
	if m.Refines != nil {
		declarations = slices.Concat(declarations, m.Refines.Variables)
	}
	for _, x := range Names(declarations) {
		if !slices.ContainsFunc(variables, func(y *node) bool { return y.Name == x.Name }) {
			variables = append(variables, x)
		}
	}
	return variables
}

// Names returns the identifiers of some declarations.
func Names(declarations []*translate.Declaration) []*node {
	names := make([]*node, len(declarations))
	for i, d := range declarations {
		names[i] = formula.NewIdent(d.Name, d.Type)
	}
	return names
}

// Steps returns the events that change some variable, initialisation first. They are read off the
// obligations of an invariant x = x ∧ y = y ∧ …, so that they cannot differ from those of real invariants.
func Steps(m *translate.Machine) (steps []Step) {
	variables, equations := Variables(m), []*node{formula.Top, formula.Top}
	for _, x := range variables {
		equations = append(equations, formula.New(formula.Eq, x, x))
	}
	probe := *m
	inherited := m.Invariants[:len(m.Invariants)-len(m.OwnInvariants())]
	probe.Invariants = append(slices.Clip(inherited), &translate.Predicate{Role: translate.RoleInvariant, Formula: formula.New(formula.And, equations...)})
	for o := range obligations.All(&translate.Model{Machines: []*translate.Machine{&probe}}) {
		if o.Kind != obligations.INV {
			continue
		}
		s := Step{Event: o.Event, Next: map[string]*node{}}
		_, s.Facts = o.Split()
		for i, x := range variables {
			if next := o.Goal.Args[i+2].Args[0]; !formula.Equal(next, x) {
				s.Next[x.Name] = next
			}
		}
		if o.Event.IsInitialisation() {
			steps = slices.Insert(steps, 0, s)
		} else {
			steps = append(steps, s)
		}
	}
	return steps
}

// After returns the values after a step, given those before it and its inputs. It reports whether
// all are known. One that is not is left out.
func (s Step) After(ctx context.Context, values Values) (after Values, whole bool) {
	after, whole = maps.Clone(values), true
	for name, next := range s.Next {
		if after[name] = valueOf(ctx, next, values); after[name] == nil {
			delete(after, name)
			whole = false
		}
	}
	return after, whole
}
