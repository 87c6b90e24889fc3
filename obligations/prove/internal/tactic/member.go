package tactic

// This file restates a goal about sets as one about their members, for an induction to run on.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// byMembers restates s ⊆ t as a goal about a member of s, and names what each premise says to exist.
func (s *Sequent) byMembers(g Goal) Goal {
	premises, depth := g.Premises, len(g.variables)
	g.Premises, g.variables = nil, slices.Clip(g.variables)
	var some func(*formula.Type) *formula.Formula
	some = func(t *formula.Type) *formula.Formula {
		if t.Kind == formula.Product {
			return formula.New(formula.Pair, some(t.Left), some(t.Right))
		}
		x := s.fresh("x", t)
		g.variables = append(g.variables, variable{x, depth})
		return x
	}
	var assume func(member, set *formula.Formula)
	assume = func(member, set *formula.Formula) {
		pair := func(a, b *formula.Formula) *formula.Formula { return formula.New(formula.Pair, a, b) }
		switch {
		case set.Op == formula.Dom:
			assume(pair(member, some(set.Args[0].Type.Target())), set.Args[0])
		case set.Op == formula.Ran:
			assume(pair(some(set.Args[0].Type.Source()), member), set.Args[0])
		case set.Op == formula.Image:
			x := some(set.Args[1].Type.Elem)
			assume(x, set.Args[1])
			assume(pair(x, member), set.Args[0])
		case set.Op == formula.Inter:
			for _, part := range set.Args {
				assume(member, part)
			}
		case set.Op == formula.Converse && member.Op == formula.Pair:
			assume(pair(member.Args[1], member.Args[0]), set.Args[0])
		case set.Op == formula.Compose && member.Op == formula.Pair && len(set.Args) == 2:
			x := some(set.Args[0].Type.Target())
			assume(pair(member.Args[0], x), set.Args[0])
			assume(pair(x, member.Args[1]), set.Args[1])
		default:
			g.Premises = append(g.Premises, formula.New(formula.In, member, set))
		}
	}
	for _, p := range premises {
		if p.Op == formula.In {
			assume(p.Args[0], p.Args[1])
		} else {
			g.Premises = append(g.Premises, p)
		}
	}
	if c := g.Conclusion; c.Op == formula.Subset {
		member := some(c.Args[0].Type.Elem)
		assume(member, c.Args[0])
		g.Conclusion = formula.New(formula.In, member, c.Args[1])
	}
	return g
}

// eachInclusion restates an equation of sets as two inclusions, of which some tactic restates one.
func eachInclusion(g Goal, tactic func(Goal) []Restatement) (all []Restatement) {
	c := g.Conclusion
	if c.Op != formula.Eq || c.Args[0].Type.Kind != formula.Power {
		return nil
	}
	for i := range c.Args {
		one, other := g, g
		one.Conclusion, other.Conclusion = formula.New(formula.Subset, c.Args[i], c.Args[1-i]), formula.New(formula.Subset, c.Args[1-i], c.Args[i])
		for _, r := range tactic(one) {
			all = append(all, Restatement{How: r.How, Formula: formula.Conjoin(r.Formula, other.Formula())})
		}
	}
	return all
}
