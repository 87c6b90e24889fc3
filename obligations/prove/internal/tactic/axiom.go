package tactic

// This file uses a hypothesis about all sets, such as a model's own axiom of induction, of closure
// or of well-foundedness, at the set of the values for which the goal holds, or fails.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// An axiom is ∀set,others·premises ⇒ conclusion.
type axiom struct {
	whole, set *formula.Formula
	others     []*formula.Formula
	premises   []*formula.Formula
	conclusion *formula.Formula
	// empties says that it shows a set to be empty or to have a least member, and not to be full.
	empties bool
}

// asAxiom recognises the statements in which a set is closed under something.
func asAxiom(p *formula.Formula) (axiom, bool) {
	if p.Op != formula.Forall || p.Args[0].Op != formula.Implies {
		return axiom{}, false
	}
	a := axiom{whole: p, premises: formula.Conjuncts(p.Args[0].Args[0]), conclusion: p.Args[0].Args[1]}
	for i, set := range p.Bound {
		if set.Type.Kind != formula.Power {
			continue
		}
		a.set, a.others = set, slices.Delete(slices.Clone(p.Bound), i, i+1)
		closed := slices.ContainsFunc(a.premises, func(premise *formula.Formula) bool { return occurrences(premise, set) > 1 })
		c := a.conclusion
		for c.Op == formula.Forall || c.Op == formula.Implies {
			c = c.Args[len(c.Args)-1]
		}
		switch {
		case c.Op == formula.Exists && len(a.others) == 0 && c.Bound[0].Type == set.Type.Elem && occurrences(c, set) > 1:
			a.empties = true
			return a, true
		case closed && c.Op == formula.Eq && (is(c.Args[0], set) || is(c.Args[1], set)):
			a.empties = c.Args[0].Op == formula.Empty || c.Args[1].Op == formula.Empty
			return a, true
		case closed && (c.Op == formula.Subset || c.Op == formula.In) && is(c.Args[1], set):
			return a, true
		}
	}
	return axiom{}, false
}

func occurrences(f, name *formula.Formula) (count int) {
	f.Inspect(func(part *formula.Formula) bool {
		if is(part, name) {
			count++
		}
		return true
	})
	return count
}

// within returns the set in which the premises want the axiom's set to be, if any.
func (a axiom) within() *formula.Formula {
	for _, p := range a.premises {
		var bound *formula.Formula
		switch {
		case p.Op == formula.Subset && is(p.Args[0], a.set):
			bound = p.Args[1]
		case p.Op == formula.In && is(p.Args[0], a.set) && (p.Args[1].Op == formula.PowerSet || p.Args[1].Op == formula.PowerSet1):
			bound = p.Args[1].Args[0]
		case p.Op == formula.In && is(p.Args[0], a.set) && p.Args[1].Op == formula.Relations:
			bound = formula.New(formula.Cross, p.Args[1].Args...)
		}
		if bound != nil && !mentionsAny(bound, a.whole.Bound) {
			return bound
		}
	}
	return a.set.Type.Elem.Set()
}

// least returns the set that the axiom puts inside every closed one, or nil.
func (a axiom) least() *formula.Formula {
	if c := a.conclusion; c.Op == formula.Subset && !c.Args[0].IsTypeExpression() && !mentionsAny(c.Args[0], a.whole.Bound) {
		return c.Args[0]
	}
	return nil
}

// prove returns a predicate that implies the conclusion: the axiom holds, its premises hold of the
// set where the claim does, and the conclusion follows from what the axiom then gives.
func (a axiom) prove(claim, conclusion *formula.Formula) *formula.Formula {
	set := formula.New(formula.Inter, a.within(), claim)
	if least := a.least(); least != nil {
		set = formula.New(formula.Inter, set, least)
	}
	if a.empties {
		set = formula.New(formula.Difference, a.within(), claim)
	}
	instance := substitute(quantified(formula.Forall, a.others, a.whole.Args[0]), a.set, set)
	if len(a.others) > 0 || a.empties {
		return formula.Conjoin(a.whole, formula.New(formula.Implies, instance, conclusion))
	}
	return formula.Conjoin(a.whole, instance.Args[0], formula.New(formula.Implies, instance.Args[1], conclusion))
}

// axiomsFor returns the axioms among the hypotheses and the premises, the latest first. The least
// set with some property, written as an intersection, counts as one too.
func (s *Sequent) axiomsFor(g Goal) (axioms []axiom) {
	add := func(p *formula.Formula) {
		if a, ok := asAxiom(p); ok && !slices.ContainsFunc(axioms, func(b axiom) bool { return formula.Equal(b.whole, p) }) {
			axioms = append(axioms, a)
		}
	}
	addLeast := func(least, intersection *formula.Formula) {
		family := intersection
		if intersection.Op == formula.GeneralInter {
			family = intersection.Args[0]
		} else if intersection.Op != formula.QuantifiedInter {
			return
		}
		if family.Op != formula.QuantifiedUnion && len(family.Bound) == 1 && family.Args[1].Type == least.Type && is(family.Args[1], family.Bound[0]) && !mentionsAny(least, family.Bound) {
			add(formula.NewBinder(formula.Forall, family.Bound, formula.New(formula.Implies, family.Args[0], formula.New(formula.Subset, least, family.Args[1]))))
		}
	}
	g.Formula().Inspect(func(f *formula.Formula) bool {
		addLeast(f, f)
		return len(f.Bound) == 0
	})
	for _, h := range slices.Backward(slices.Concat(s.hypotheses, g.Premises)) {
		for _, p := range formula.Conjuncts(h) {
			if add(p); p.Op == formula.Eq {
				addLeast(p.Args[0], p.Args[1])
			}
		}
	}
	return axioms
}

// byAxioms leaves out the axioms about sets of integers unless onIntegers is set.
func (s *Sequent) byAxioms(g Goal, onIntegers bool) (all []Restatement) {
	axioms := slices.DeleteFunc(s.axiomsFor(g), func(a axiom) bool { return !onIntegers && a.set.Type.Elem == formula.IntegerType })
	if len(axioms) == 0 {
		return nil
	}
	g = s.byMembers(g)
	for _, a := range axioms {
		for _, member := range g.membersFor(a) {
			own := formula.FreeNames(member)
			x := g.variables[slices.IndexFunc(g.variables, func(v variable) bool { return is(own[0], v.Formula) })]
			choices := [][]*formula.Formula{nil}
			if general := g.generalised(x, member, a.whole); len(general) > 0 {
				choices = append(choices, general)
			}
			for _, general := range choices {
				outer, claim := g.abstract(member, general)
				all = append(all, Restatement{How: "induction on " + member.String() + " by " + a.whole.String(), Formula: implies(outer, a.prove(claim, g.Formula()))})
			}
		}
	}
	return all
}

// membersFor returns the variables, or pairs of two, on which an axiom may give an induction. If the
// premises put some of them in the set that it is about, it returns just those.
func (g Goal) membersFor(a axiom) (members []*formula.Formula) {
	t := a.set.Type.Elem
	for _, x := range g.variables {
		if x.Type == t {
			members = append(members, x.Formula)
		}
		for _, y := range g.variables {
			if t.Kind == formula.Product && x.Type == t.Left && y.Type == t.Right && x.Name != y.Name {
				members = append(members, formula.New(formula.Pair, x.Formula, y.Formula))
			}
		}
	}
	members = slices.DeleteFunc(members, func(member *formula.Formula) bool { return mentionsAny(a.whole, formula.FreeNames(member)) })
	inLeast := slices.DeleteFunc(slices.Clone(members), func(member *formula.Formula) bool {
		return a.least() == nil || !slices.ContainsFunc(g.Premises, func(p *formula.Formula) bool { return formula.Equal(p, formula.New(formula.In, member, a.least())) })
	})
	if len(inLeast) > 0 {
		return inLeast
	}
	return members
}
