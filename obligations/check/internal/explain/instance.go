package explain

// This file explains a predicate at one instance of its leading ∀, so that every line of a
// report speaks of the same values.

import (
	"context"
	"maps"
	"strings"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// A Story says why a predicate is false.
type Story struct {
	Because string    // empty if the evaluator does not find it false
	Found   []Binding // the instance that Because speaks of, unless it was given
}

// A Binding is a name and its value.
type Binding struct {
	Name  string
	Value eval.Value
}

// Tell is like [Why]. If instance is not empty, it has the names under which the variables
// of the predicate's leading ∀ have values, and those are the ones explained.
func Tell(ctx context.Context, predicate *formula.Formula, names map[string]eval.Value, instance []string) Story {
	x := explainer{ctx: ctx, names: maps.Clone(names)}
	variables, premises, conclusion := open(predicate, instance, names)
	if len(variables) == 0 {
		return Story{Because: Why(ctx, predicate, names)}
	}
	var story Story
	if len(instance) != len(variables) {
		for i, v := range x.instance(variables, formula.Conjoin(premises, formula.New(formula.Not, conclusion))) {
			x.names[variables[i].Name], story.Found = v, append(story.Found, Binding{variables[i].Name, v})
		}
		if story.Found == nil {
			return Story{Because: Why(ctx, predicate, names)}
		}
	}
	if holds, err := x.holds(conclusion); holds || err != nil {
		return Story{}
	}
	bindings := make([]string, len(variables))
	for i, v := range variables {
		bindings[i] = v.Name + " = " + text(x.names[v.Name])
	}
	if story.Because = "for " + strings.Join(bindings, ", ") + ": "; premises.Op != formula.True {
		story.Because += text(premises) + " holds, but "
	}
	story.Because += x.why(conclusion, false)
	return story
}

// open takes apart the leading ∀ and ⇒ of a predicate. The variables get the given names,
// or else names that have no value yet.
func open(p *formula.Formula, given []string, taken map[string]eval.Value) (variables []*formula.Formula, premises, conclusion *formula.Formula) {
	var guards []*formula.Formula
	used := map[string]bool{}
	for p.Op == formula.Forall || p.Op == formula.Implies {
		if p.Op == formula.Implies {
			guards, p = append(guards, p.Args[0]), p.Args[1]
			continue
		}
		renamed := map[string]*formula.Formula{}
		for _, x := range p.Bound {
			name := formula.FreshName(x.Name, func(name string) bool { return taken[name] != nil || used[name] || formula.Mentions(p, name) })
			if len(variables) < len(given) {
				name = given[len(variables)]
			}
			used[name], renamed[x.Name] = true, formula.NewIdent(name, x.Type)
			variables = append(variables, renamed[x.Name])
		}
		p = formula.Substitute(p.Args[0], renamed)
	}
	return variables, formula.Conjoin(guards...), p
}
