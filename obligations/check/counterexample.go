package check

// This file lays out the values of a counterexample for a person.

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check/internal/explain"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/translate"
)

// explainTimeout bounds the work on the state after and on the explanation.
const explainTimeout = time.Second

// effectKinds are the obligations that are about the state after an event.
var effectKinds = []obligations.Kind{obligations.INV, obligations.SIM, obligations.EQL, obligations.VAR}

func describe(ctx context.Context, o *obligations.Obligation, w witness) *Counterexample {
	names, values := declarationsOf(o), w.values
	c := &Counterexample{
		Sets: bind(names.sets, values), Constants: bind(names.constants, values),
		Before: bind(names.variables, values), Arguments: bind(names.parameters, values),
	}
	left := maps.Clone(values)
	for _, d := range slices.Concat(names.sets, names.constants, names.variables, names.parameters) {
		delete(left, d.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(left)) {
		c.Chosen = append(c.Chosen, Binding{name, left[name].String()})
	}
	// The values are confirmed already, so they are shown whatever happens here.
	full, err := schedule.Within(ctx, explainTimeout, func(ctx context.Context) (*Counterexample, error) {
		return withStory(ctx, *c, o, w), nil
	})
	if err != nil {
		return c
	}
	return full
}

// withStory adds the state after, and why the goal is false.
func withStory(ctx context.Context, c Counterexample, o *obligations.Obligation, w witness) *Counterexample {
	values := w.values
	var story explain.Story
	if o.Event != nil {
		values = withWitnesses(ctx, o, values)
		c.Arguments = bind(declarationsOf(o).parameters, values)
	}
	if slices.Contains(effectKinds, o.Kind) {
		c.Caveat = obstacle(ctx, o.Event, values)
		assigned, open := effect(ctx, actionsOf(o), values)
		for _, b := range bind(variablesOf(o.Machine), assigned) {
			if !slices.Contains(c.Before, b) {
				c.After = append(c.After, b)
			}
		}
		// The invariant as the user wrote it reads better than the goal, in
		// which the actions have been substituted.
		if o.Kind == obligations.INV && !slices.ContainsFunc(open, func(name string) bool { return formula.Mentions(o.Subject, name) }) {
			after := maps.Clone(values)
			maps.Copy(after, assigned)
			story = explain.Tell(ctx, o.Subject, after, w.instance)
		}
	}
	if story.Because == "" {
		story = explain.Tell(ctx, o.ExactGoal(), values, w.instance)
	}
	c.Because = story.Because
	for _, b := range story.Found {
		c.Chosen = append(slices.Clip(c.Chosen), Binding{b.Name, b.Value.String()})
	}
	return &c
}

// withWitnesses adds the values that witnesses of the form x = E give. The
// sequent has E in place of x.
func withWitnesses(ctx context.Context, o *obligations.Obligation, values map[string]eval.Value) map[string]eval.Value {
	if len(o.Event.Witnesses) == 0 {
		return values
	}
	all, primed := maps.Clone(values), maps.Clone(values)
	assigned, open := effect(ctx, actionsOf(o), values)
	for _, v := range o.Machine.Variables {
		if value, ok := assigned[v.Name]; ok {
			primed[v.Name+"'"] = value
		} else if value, ok := values[v.Name]; ok && !slices.Contains(open, v.Name) {
			primed[v.Name+"'"] = value
		}
	}
	for _, w := range o.Event.Witnesses {
		f := w.Formula
		if all[w.Label] != nil || f.Op != formula.Eq || f.Args[0].Op != formula.Ident || f.Args[0].Name != w.Label {
			continue
		}
		if value, err := (eval.Evaluator{Names: primed}).Value(ctx, f.Args[1]); err == nil {
			all[w.Label] = value
		}
	}
	return all
}

// effect returns the values that the actions assign, and the variables whose
// new value is not known: the sequent leaves it open, or it is undefined.
func effect(ctx context.Context, actions []*formula.Assignment, values map[string]eval.Value) (assigned map[string]eval.Value, open []string) {
	assigned = map[string]eval.Value{}
	for _, action := range actions {
		for i, target := range action.Targets {
			value := values[formula.Prime(target).Name]
			if action.Kind == formula.BecomesEqual {
				value, _ = eval.Evaluator{Names: values}.Value(ctx, action.Values[i])
			}
			if value == nil {
				open = append(open, target.Name)
			} else {
				assigned[target.Name] = value
			}
		}
	}
	return assigned, open
}

// actionsOf returns the actions of the obligation's event, and the parts of
// the abstract event's that assign variables which have disappeared.
func actionsOf(o *obligations.Obligation) []*formula.Assignment {
	if o.Event == nil {
		return nil
	}
	var actions []*formula.Assignment
	for _, action := range o.Event.Actions {
		actions = append(actions, action.Assignment)
	}
	if len(o.Event.Refines) == 0 {
		return actions
	}
	for _, action := range o.Event.Refines[0].Actions {
		a := action.Assignment
		for i, target := range a.Targets {
			if !slices.ContainsFunc(o.Machine.Dropped, func(d *translate.Declaration) bool { return d.Name == target.Name }) {
				continue
			}
			part := &formula.Assignment{Kind: a.Kind, Targets: a.Targets[i : i+1], Values: a.Values}
			if a.Kind == formula.BecomesEqual {
				part.Values = a.Values[i : i+1]
			}
			actions = append(actions, part)
		}
	}
	return actions
}

// declarations are the names that an obligation can mention.
type declarations struct {
	sets, constants, variables, parameters []*translate.Declaration
}

func declarationsOf(o *obligations.Obligation) declarations {
	var sets, constants, variables, parameters []*translate.Declaration
	if o.Machine != nil {
		sets, constants, variables = o.Machine.Sets(), o.Machine.Constants(), variablesOf(o.Machine)
	} else {
		for _, c := range append(slices.Clone(o.Context.Ancestors), o.Context) {
			sets, constants = append(sets, c.Sets...), append(constants, c.Constants...)
		}
	}
	sets = append(componentOf(o).Types(), sets...)
	constants = append(axiomaticOperators(o.Language()), constants...)
	if o.Event != nil {
		for _, e := range append([]*translate.Event{o.Event}, o.Event.Refines...) {
			for _, p := range e.Parameters {
				if !slices.ContainsFunc(parameters, func(d *translate.Declaration) bool { return d.Name == p.Name }) {
					parameters = append(parameters, p)
				}
			}
		}
	}
	return declarations{sets, constants, variables, parameters}
}

func variablesOf(m *translate.Machine) []*translate.Declaration {
	return slices.Concat(m.Variables, m.Dropped)
}

// bind returns the values of those declarations that have one.
func bind(names []*translate.Declaration, values map[string]eval.Value) []Binding {
	var bindings []Binding
	for _, d := range names {
		if value, ok := values[d.Name]; ok {
			bindings = append(bindings, Binding{d.Name, value.String()})
		}
	}
	return bindings
}
