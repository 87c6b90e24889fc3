package unfold

// This file applies a theorem as Rodin applies a rule: where its operators match those of a sequent.
// The prover finds such instances too, but among many others.

import (
	"maps"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// maxMatches limits the instances of one theorem.
const maxMatches = 12

// applications adds to a list the applications of theories' operators in f that have no name bound in f.
func applications(list []*formula.Formula, f *formula.Formula, bound []*formula.Formula) []*formula.Formula {
	if f.Operator != nil && len(f.Args) > 0 && !f.IsTypeExpression() &&
		!slices.ContainsFunc(bound, func(x *formula.Formula) bool { return formula.Mentions(f, x.Name) }) &&
		!slices.ContainsFunc(list, func(known *formula.Formula) bool { return formula.Equal(known, f) }) {
		list = append(list, f)
	}
	for _, arg := range f.Args {
		list = applications(list, arg, slices.Concat(bound, f.Bound))
	}
	return list
}

type binding = map[string]*formula.Formula

// match extends values, for the variables only, so that the pattern becomes the term.
func match(pattern, term *formula.Formula, variables []*formula.Formula, values binding) bool {
	switch {
	case pattern.Type != term.Type:
		return false
	case slices.ContainsFunc(variables, func(x *formula.Formula) bool { return isName(pattern, x) }):
		if values[pattern.Name] == nil {
			values[pattern.Name] = term
		}
		return formula.Equal(values[pattern.Name], term)
	case len(pattern.Args) == 0 || len(pattern.Bound)+len(term.Bound) > 0:
		return formula.Equal(pattern, term)
	}
	return pattern.Op == term.Op && pattern.Operator == term.Operator &&
		slices.EqualFunc(pattern.Args, term.Args, func(p, t *formula.Formula) bool { return match(p, t, variables, values) })
}

// instancesAt returns instances of a theorem in which all of its applications that can be matched are
// among the terms. A variable that none of them has stays bound. Any instance follows from the
// theorem, so nothing rests on which ones are chosen.
func instancesAt(theorem *formula.Formula, terms []*formula.Formula) (found []*formula.Formula) {
	if theorem.Op != formula.Forall {
		return nil
	}
	variables, body := theorem.Bound, theorem.Args[0]
	patterns := applications(nil, body, nil)
	// The largest go first, since they say most about where the theorem is meant to apply.
	slices.SortStableFunc(patterns, func(a, b *formula.Formula) int { return len(b.String()) - len(a.String()) })
	stepsLeft := 2000
	var extend func(values binding, rest []*formula.Formula)
	extend = func(values binding, rest []*formula.Formula) {
		open := slices.DeleteFunc(slices.Clone(variables), func(x *formula.Formula) bool { return values[x.Name] != nil })
		rest = slices.DeleteFunc(slices.Clone(rest), func(p *formula.Formula) bool {
			return !slices.ContainsFunc(open, func(x *formula.Formula) bool { return formula.Mentions(p, x.Name) })
		})
		extended := false
		for i := 0; i < len(rest) && !extended && (i == 0 || len(values) > 0); i++ {
			for _, term := range terms {
				if stepsLeft--; stepsLeft < 0 || len(found) >= maxMatches {
					return
				}
				if wider := maps.Clone(values); match(rest[i], term, variables, wider) {
					extended = true
					extend(wider, rest[i+1:])
				}
			}
		}
		if !extended && len(values) > 0 {
			// Substituting under the ∀ that is left renames its variables if the values have their names.
			found = append(found, formula.Substitute(forall(body, open...), values))
		}
	}
	extend(binding{}, patterns)
	return found
}

// matched returns the instances of theorems at the applications in some formulas, and at those that these bring in.
func matched(theorems []instance, formulas []*formula.Formula) (found []instance) {
	const rounds, mostTerms, mostInstances = 3, 200, 60
	var terms []*formula.Formula
	for range rounds {
		known := len(terms)
		for _, f := range formulas {
			if len(terms) < mostTerms {
				terms = applications(terms, f, nil)
			}
		}
		if formulas = nil; len(terms) == known {
			break
		}
		for _, theorem := range theorems {
			for _, f := range instancesAt(theorem.formula, terms) {
				if len(found) < mostInstances && !slices.ContainsFunc(found, func(i instance) bool { return formula.Equal(i.formula, f) }) {
					found, formulas = append(found, instance{theorem.fact, f}), append(formulas, f)
				}
			}
		}
	}
	return found
}
