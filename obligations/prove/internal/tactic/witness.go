package tactic

// This file builds witnesses for an ∃ from what its body asks of them. Any value of the right type
// is a sound guess.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// These say that something exists, for the prover to find a witness in. Each is true of every set.
const (
	listable    entry = "finite(theSet) ⇒ (∃f·f ∈ 1‥card(theSet) ⤖ theSet) ∧ (∃f·f ∈ theSet ⤖ 1‥card(theSet))"
	hasLeast    entry = "theSet ≠ ∅ ∧ (∃b·∀n·n ∈ theSet ⇒ b ≤ n) ⇒ min(theSet) ∈ theSet ∧ (∀n·n ∈ theSet ⇒ min(theSet) ≤ n)"
	hasGreatest entry = "theSet ≠ ∅ ∧ (∃b·∀n·n ∈ theSet ⇒ b ≥ n) ⇒ max(theSet) ∈ theSet ∧ (∀n·n ∈ theSet ⇒ max(theSet) ≥ n)"
)

// No model can spell these names, so none of its binders captures them.
const (
	theMember   = "the member"
	theArgument = "the argument"
	theResult   = "the result"
)

func (s *Sequent) withWitnesses(g Goal) (all []Restatement) {
	conclusion, equation := s.byDefinition(g.Conclusion, g.Premises)
	exists := s.asExistence(conclusion)
	if exists == nil {
		return nil
	}
	for _, r := range append(extremes(exists), s.instances(exists, g.Premises)...) {
		all = append(all, Restatement{How: r.How, Formula: implies(g.Premises, formula.Conjoin(equation, r.Formula))})
	}
	return all
}

// byDefinition restates x ∈ name with the set that an equation gives the name, and returns that equation or ⊤.
func (s *Sequent) byDefinition(p *formula.Formula, premises []*formula.Formula) (restated, equation *formula.Formula) {
	if p.Op == formula.In && p.Args[1].Op == formula.Ident {
		for _, h := range slices.Concat(s.hypotheses, premises) {
			if h.Op == formula.Eq && formula.Equal(h.Args[0], p.Args[1]) {
				return formula.New(formula.In, p.Args[0], h.Args[1]), h
			}
		}
	}
	return p, formula.Top
}

// extremes is for ∃x·… ∧ (∀y·P ⇒ E(x) ≤ E(y)), which asks where the values of E(y) are least.
func extremes(exists *formula.Formula) (all []Restatement) {
	for _, p := range formula.Conjuncts(exists.Args[0]) {
		if p.Op != formula.Forall {
			continue
		}
		condition, comparison := formula.Top, p.Args[0]
		if comparison.Op == formula.Implies {
			condition, comparison = comparison.Args[0], comparison.Args[1]
		}
		if comparison.Op != formula.LessEq && comparison.Op != formula.GreaterEq || mentionsAny(condition, exists.Bound) {
			continue
		}
		for i, value := range comparison.Args {
			if other := comparison.Args[1-i]; mentionsAny(value, exists.Bound) || !mentionsAny(value, p.Bound) || other.Op != value.Op || !mentionsAny(other, exists.Bound) {
				continue
			}
			values, fact := setOf(p.Bound, condition, value), hasGreatest
			if (i == 1) == (comparison.Op == formula.LessEq) {
				fact = hasLeast
			}
			all = append(all, Restatement{How: "an end of " + values.String(), Formula: formula.New(formula.Implies, fact.with(map[string]*formula.Formula{"theSet": values}), exists)})
		}
	}
	return all
}

// asMembership returns a predicate that says that x is in a comprehension or a quantified union.
func (s *Sequent) asMembership(x, set *formula.Formula) *formula.Formula {
	var bound []*formula.Formula
	renaming := map[string]*formula.Formula{}
	for _, v := range set.Bound {
		if set.Op == formula.Comprehension && is(set.Args[1], v) {
			renaming[v.Name] = x
			continue
		}
		renaming[v.Name] = s.fresh(v.Name, v.Type)
		bound = append(bound, renaming[v.Name])
	}
	condition, value := formula.Substitute(set.Args[0], renaming), formula.Substitute(set.Args[1], renaming)
	switch {
	case set.Op == formula.QuantifiedUnion:
		condition = formula.Conjoin(condition, formula.New(formula.In, x, value))
	case len(bound) == len(set.Bound):
		condition = formula.Conjoin(condition, formula.New(formula.Eq, x, value))
	}
	return quantified(formula.Exists, bound, condition)
}

// asExistence returns a predicate as one ∃, or nil.
func (s *Sequent) asExistence(p *formula.Formula) *formula.Formula {
	if p.Op == formula.Not && p.Args[0].Op == formula.Eq {
		p = formula.New(formula.NotEq, p.Args[0].Args...)
	}
	switch {
	case p.Op == formula.Exists:
		return p
	case p.Op == formula.In && (p.Args[1].Op == formula.Comprehension || p.Args[1].Op == formula.QuantifiedUnion):
		return s.asExistence(s.asMembership(p.Args[0], p.Args[1]))
	case p.Op != formula.NotEq || p.Args[1].Op != formula.Empty:
		return nil
	case p.Args[0].Op == formula.Comprehension:
		return formula.NewBinder(formula.Exists, p.Args[0].Bound, p.Args[0].Args[0])
	case p.Args[0].Op.IsArrow():
		f := s.fresh("f", p.Args[0].Type.Elem)
		return formula.NewBinder(formula.Exists, []*formula.Formula{f}, formula.New(formula.In, f, p.Args[0]))
	}
	return nil
}

// instances gives a witness to the first variable that has any, and goes on with the others.
func (s *Sequent) instances(exists *formula.Formula, premises []*formula.Formula) (all []Restatement) {
	const most = 8
	body := exists.Args[0]
	for i, x := range exists.Bound {
		others := slices.Delete(slices.Clone(exists.Bound), i, i+1)
		for _, witness := range s.witnesses(x, formula.Conjuncts(body), premises) {
			if mentionsAny(witness, exists.Bound) || len(all) >= most {
				continue
			}
			r := Restatement{How: "the witness " + x.Name + " = " + witness.String(), Formula: quantified(formula.Exists, others, substitute(body, x, witness))}
			if len(others) > 0 {
				for _, further := range s.instances(r.Formula, premises) {
					all = append(all, Restatement{How: r.How + ", and " + further.How, Formula: further.Formula})
				}
			}
			all = append(all, r)
		}
		if set := listed(x, formula.Conjuncts(body)); set != nil && !mentionsAny(set, exists.Bound) {
			known := listable.with(map[string]*formula.Formula{"theSet": set})
			all = slices.Insert(all, 0, Restatement{How: "a numbering of " + set.String(), Formula: formula.New(formula.Implies, known, exists)})
		}
		if len(all) > 0 {
			break
		}
	}
	return all
}

// listed returns the set between which and an interval f is to be an injection or a surjection.
func listed(f *formula.Formula, wanted []*formula.Formula) *formula.Formula {
	for _, p := range wanted {
		if p.Op != formula.In || !is(p.Args[0], f) || !p.Args[1].Op.IsArrow() {
			continue
		}
		arrow, sets := p.Args[1].Op.Arrow(), p.Args[1].Args
		if (arrow.Injective || arrow.Surjective) && (sets[0].Op == formula.Interval) != (sets[1].Op == formula.Interval) {
			return sets[slices.IndexFunc(sets, func(set *formula.Formula) bool { return set.Op != formula.Interval })]
		}
	}
	return nil
}

func (s *Sequent) witnesses(x *formula.Formula, wanted, premises []*formula.Formula) (all []*formula.Formula) {
	for _, p := range wanted {
		switch {
		case x.Type == formula.IntegerType:
			all = append(all, integers(x, p)...)
		case p.Op == formula.In && is(p.Args[0], x) && p.Args[1].Op.IsArrow():
			all = append(all, s.functions(x, p.Args[1], wanted, premises)...)
		case x.Type.Kind == formula.Power:
			all = append(all, sets(x, p, wanted)...)
		}
	}
	if x.Type.Kind == formula.Power && len(all) == 0 {
		all = s.largestSet(x, wanted)
	}
	var distinct []*formula.Formula
	for _, w := range all {
		if !slices.ContainsFunc(distinct, func(earlier *formula.Formula) bool { return formula.Equal(earlier, w) }) {
			distinct = append(distinct, w)
		}
	}
	return distinct
}

// integers suggests the ends of a set that x is to be in, the size of a set that 1‥x is to
// number, and a quotient where a multiple of x is compared with something.
func integers(x, p *formula.Formula) (all []*formula.Formula) {
	if p.Op == formula.In && is(p.Args[0], x) && !p.Args[1].IsTypeExpression() {
		if low, _ := ends(p.Args[1]); low == nil {
			return []*formula.Formula{formula.New(formula.Min, p.Args[1]), formula.New(formula.Max, p.Args[1])}
		}
	}
	if p.Op == formula.In && p.Args[1].Op.IsArrow() && !formula.Mentions(p.Args[0], x.Name) {
		if _, high := ends(p.Args[1].Args[0]); high != nil && is(high, x) {
			all = append(all, length(p.Args[0]))
		}
	}
	p.Inspect(func(f *formula.Formula) bool {
		for i, side := range f.Args {
			switch {
			case f.Op.IsArrow() && f.Op.Arrow().Surjective && side.Op == formula.Interval && is(side.Args[1], x):
				all = append(all, formula.New(formula.Card, f.Args[1-i]))
			case f.Op >= formula.Eq && f.Op <= formula.GreaterEq && side.Type == x.Type && !formula.Mentions(f.Args[1-i], x.Name):
				side.Inspect(func(product *formula.Formula) bool {
					if j := slices.IndexFunc(product.Args, func(factor *formula.Formula) bool { return is(factor, x) }); j >= 0 && product.Op == formula.Times && len(product.Args) == 2 {
						all = append(all, formula.New(formula.Divide, f.Args[1-i], product.Args[1-j]))
					}
					return true
				})
			}
		}
		return len(f.Bound) == 0
	})
	return all
}

// length returns the last index of a sequence, as far as its form shows that.
func length(sequence *formula.Formula) *formula.Formula {
	switch last := len(sequence.Args) - 1; {
	case sequence.Op == formula.Union || sequence.Op == formula.Override:
		var lengths []*formula.Formula
		for _, part := range sequence.Args {
			lengths = append(lengths, length(part))
		}
		return formula.New(formula.Max, formula.New(formula.Enumeration, lengths...))
	case sequence.Op == formula.Enumeration && last >= 0 && sequence.Args[last].Op == formula.Pair:
		return sequence.Args[last].Args[0]
	case sequence.Op == formula.Comprehension && len(sequence.Bound) == 1 && sequence.IsLambda():
		if _, high := bounds(sequence.Bound[0], formula.Conjuncts(sequence.Args[0])); high != nil {
			return high
		}
	}
	return formula.New(formula.Card, sequence)
}

// largestSet returns the set of the members that no inclusion or equation keeps out of x.
func (s *Sequent) largestSet(x *formula.Formula, wanted []*formula.Formula) []*formula.Formula {
	member := s.fresh(theMember, x.Type.Elem)
	var conditions []*formula.Formula
	for _, p := range wanted {
		connective, ok := map[formula.Op]formula.Op{formula.Subset: formula.Implies, formula.Eq: formula.Iff}[p.Op]
		if ok && p.Args[0].Type == x.Type && formula.Mentions(p, x.Name) {
			sides := substitute(p, x, x.Type.Elem.Set()).Args
			conditions = append(conditions, formula.New(connective, formula.New(formula.In, member, sides[0]), formula.New(formula.In, member, sides[1])))
		}
	}
	if len(conditions) == 0 {
		return nil
	}
	return []*formula.Formula{setOf([]*formula.Formula{member}, formula.Conjoin(conditions...), member)}
}

// sets suggests the comprehension that p describes, and an interval of a given size.
func sets(x, p *formula.Formula, wanted []*formula.Formula) (all []*formula.Formula) {
	if p.Op == formula.Forall && (p.Args[0].Op == formula.Iff || p.Args[0].Op == formula.Implies) {
		for i, side := range p.Args[0].Args {
			if other := p.Args[0].Args[1-i]; side.Op == formula.In && is(side.Args[1], x) {
				all = append(all, setOf(p.Bound, other, side.Args[0]))
			}
		}
	}
	if p.Op < formula.Eq || p.Op > formula.GreaterEq {
		return all
	}
	for i, side := range p.Args {
		other := p.Args[1-i]
		j := slices.IndexFunc(side.Args, func(operand *formula.Formula) bool { return is(operand, x) })
		switch {
		case j < 0:
		case side.Op == formula.Card && x.Type.Elem == formula.IntegerType:
			first := formula.NewInt(1)
			for _, q := range wanted {
				if q.Op == formula.Subset && is(q.Args[0], x) && q.Args[1].Op == formula.Interval {
					first = q.Args[1].Args[0]
				}
			}
			end := formula.New(formula.Plus, first, other)
			if p.Op != formula.Less && p.Op != formula.Greater {
				end = formula.New(formula.Minus, end, formula.NewInt(1))
			}
			all = append(all, formula.New(formula.Interval, first, end))
		}
	}
	return all
}

// functions suggests members of a set of relations: a λ from an equation, a λ that chooses a
// fitting value at each argument, a constant, a shift, and what can be made of the relations at hand.
func (s *Sequent) functions(f, arrow *formula.Formula, wanted, premises []*formula.Formula) (all []*formula.Formula) {
	source, target := arrow.Args[0], arrow.Args[1]
	a, b := s.fresh(theArgument, f.Type.Source()), s.fresh(theResult, f.Type.Target())
	lambda := func(value *formula.Formula) *formula.Formula {
		return setOf([]*formula.Formula{a}, formula.New(formula.In, a, source), formula.New(formula.Pair, a, value))
	}
	fitting := []*formula.Formula{formula.New(formula.In, b, target)}
	for _, p := range wanted {
		if w := fromEquation(f, source, p); w != nil {
			all = append(all, w)
		}
		if local := atOnePair(f, p, a, b); local != nil {
			fitting = append(fitting, local)
		}
	}
	if len(fitting) > 1 {
		// The prover reads r(x) as some member of r[{x}].
		options := formula.New(formula.Cross, formula.BooleanType.Set(), setOf([]*formula.Formula{b}, formula.Conjoin(fitting...), b))
		all = append(all, lambda(formula.New(formula.Apply, options, formula.New(formula.Bool, formula.Top))))
	}
	if value := someValue(f, wanted); value != nil {
		all = append(all, formula.New(formula.Cross, source, formula.New(formula.Enumeration, value)))
	}
	if from, _ := ends(source); from != nil {
		if to, _ := ends(target); to != nil {
			all = append(all, lambda(formula.New(formula.Plus, formula.New(formula.Minus, a, from), to)))
		}
	}
	for _, r := range s.relationsAtHand(f.Type, premises) {
		all = append(all, lambda(formula.New(formula.Apply, r, a)))
	}
	if a.Type == b.Type {
		all = append(all, lambda(a))
	}
	return all
}

// someValue returns the last E of an equation f(…) = E, at any depth.
func someValue(f *formula.Formula, wanted []*formula.Formula) (value *formula.Formula) {
	formula.Conjoin(wanted...).Inspect(func(p *formula.Formula) bool {
		if p.Op == formula.Eq && p.Args[0].Op == formula.Apply && is(p.Args[0].Args[0], f) && p.Args[1].Type == f.Type.Target() {
			value = p.Args[1]
		}
		return p.Op != formula.Forall
	})
	return value
}

// fromEquation returns the λ for ∀x·… ⇒ f(x) = E, or nil.
func fromEquation(f, source, p *formula.Formula) *formula.Formula {
	if p.Op != formula.Forall || mentionsAny(source, p.Bound) {
		return nil
	}
	equation := p.Args[0]
	if equation.Op == formula.Implies {
		equation = equation.Args[1]
	}
	for i, side := range equation.Args {
		if equation.Op == formula.Eq && side.Op == formula.Apply && is(side.Args[0], f) {
			return setOf(p.Bound, formula.New(formula.In, side.Args[1], source), formula.New(formula.Pair, side.Args[1], equation.Args[1-i]))
		}
	}
	return nil
}

// atOnePair returns what p asks of a pair a ↦ b of f, or nil if p is about more than one pair at a time.
func atOnePair(f, p, a, b *formula.Formula) *formula.Formula {
	if p.Op == formula.Subset && is(p.Args[0], f) {
		return formula.New(formula.In, formula.New(formula.Pair, a, b), p.Args[1])
	}
	var bound []*formula.Formula
	if p.Op == formula.Forall {
		bound, p = p.Bound, p.Args[0]
	}
	var argument *formula.Formula
	var inner []*formula.Formula // the variables of the binders within p
	p.Inspect(func(q *formula.Formula) bool {
		inner = append(inner, q.Bound...)
		return true
	})
	at := func(x *formula.Formula) bool {
		if mentionsAny(x, inner) {
			return false
		}
		if argument == nil {
			argument = x
		}
		return formula.Equal(argument, x)
	}
	var localise func(*formula.Formula) *formula.Formula
	localise = func(q *formula.Formula) *formula.Formula {
		switch {
		case q.Op == formula.Apply && is(q.Args[0], f) && at(q.Args[1]):
			return b
		case q.Op == formula.In && is(q.Args[1], f) && q.Args[0].Op == formula.Pair && at(q.Args[0].Args[0]):
			return formula.New(formula.Eq, q.Args[0].Args[1], b)
		}
		return q.Map(localise)
	}
	if p = localise(p); argument == nil || formula.Mentions(p, f.Name) || formula.Mentions(argument, f.Name) {
		return nil
	}
	return quantified(formula.Forall, bound, formula.New(formula.Implies, formula.New(formula.Eq, argument, a), p))
}

// relationsAtHand returns the relations of a type among the latest named ones, their converses, and their compositions.
func (s *Sequent) relationsAtHand(t *formula.Type, premises []*formula.Formula) (all []*formula.Formula) {
	const latest = 4
	var named, converses []*formula.Formula
	for _, p := range slices.Backward(slices.Concat(s.hypotheses, premises)) {
		if p.Op == formula.In && p.Args[0].Op == formula.Ident && p.Args[1].Op.IsArrow() && len(named) < latest {
			named, converses = append(named, p.Args[0]), append(converses, formula.New(formula.Converse, p.Args[0]))
		}
	}
	all = slices.DeleteFunc(slices.Concat(converses, named), func(r *formula.Formula) bool { return r.Type != t })
	for i, first := range slices.Concat(named, converses) {
		for j, second := range slices.Concat(named, converses) {
			if i%len(named) != j%len(named) && first.Type.Source() == t.Source() && first.Type.Target() == second.Type.Source() && second.Type.Target() == t.Target() {
				all = append(all, formula.New(formula.Compose, first, second))
			}
		}
	}
	return all
}
