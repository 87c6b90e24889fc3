package tactic

// This file splits a goal about an updated state by whether a variable is one of the updated elements.

import (
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// byCases gives each variable in turn each value that the goal lists in some {…}, and then all others.
func byCases(g Goal) []Restatement {
	const mostCases = 9
	listed := g.listedElements()
	cases, names := []*formula.Formula{g.Formula()}, []string{}
	for _, x := range g.variables {
		values := slices.DeleteFunc(slices.Clone(listed), func(value *formula.Formula) bool { return value.Type != x.Type })
		if len(values) == 0 || len(cases)*(len(values)+1) > mostCases || !formula.Mentions(g.Conclusion, x.Name) {
			continue
		}
		var finer []*formula.Formula
		for _, p := range cases {
			for _, value := range values {
				finer = append(finer, substitute(p, x.Formula, value))
			}
			finer = append(finer, formula.New(formula.Implies, formula.New(formula.NotIn, x.Formula, formula.New(formula.Enumeration, values...)), p))
		}
		cases, names = finer, append(names, x.Name)
	}
	if len(names) == 0 {
		return nil
	}
	return []Restatement{{How: "cases of " + strings.Join(names, " and "), Exact: true, Formula: formula.Conjoin(cases...)}}
}

// listedElements returns the members of the goal's enumerations, with pairs taken apart, as far as
// they are of carrier sets and have only the sequent's own names.
func (g Goal) listedElements() (elements []*formula.Formula) {
	var variables []*formula.Formula
	for _, x := range g.variables {
		variables = append(variables, x.Formula)
	}
	var visit func(f *formula.Formula, listed bool, bound []*formula.Formula)
	visit = func(f *formula.Formula, listed bool, bound []*formula.Formula) {
		if listed && f.Type.Kind == formula.Given && !mentionsAny(f, bound) && !slices.ContainsFunc(elements, func(e *formula.Formula) bool { return formula.Equal(e, f) }) {
			elements = append(elements, f)
		}
		for _, arg := range f.Args {
			visit(arg, f.Op == formula.Enumeration || listed && f.Op == formula.Pair, append(slices.Clip(bound), f.Bound...))
		}
	}
	visit(g.Formula(), false, variables)
	return elements
}
