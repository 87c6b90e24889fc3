package search

// This file finds where a sequent depends on sets being finite, and guesses that
// carrier sets are infinite by standing for them by ℕ.

import (
	"context"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/bitvec"
)

// limitedSet returns the set that p states to be finite or bounded, or nil.
func limitedSet(p *formula.Formula) *formula.Formula {
	if p.Op == formula.Finite {
		return p.Args[0]
	}
	bound, _ := formula.AsBound(p)
	return bound.Set
}

// deniedLimits returns the statements that a set is finite or bounded whose being false
// could help to give p a truth value.
func deniedLimits(p *formula.Formula, value bool) (found []*formula.Formula) {
	if limitedSet(p) != nil {
		if !value {
			found = append(found, p)
		}
		return found
	}
	for i, arg := range p.Args {
		switch {
		case p.Op == formula.Not, p.Op == formula.Implies && i == 0:
			found = append(found, deniedLimits(arg, !value)...)
		case p.Op == formula.And, p.Op == formula.Or, p.Op == formula.Implies, p.Op == formula.Forall, p.Op == formula.Exists:
			found = append(found, deniedLimits(arg, value)...)
		default:
			arg.Inspect(func(part *formula.Formula) bool {
				if limitedSet(part) != nil {
					found = append(found, part)
				}
				return true
			})
		}
	}
	return found
}

// mayNeedInfinity reports whether a fact plainly asks for an infinite set: it is
// ¬finite(s), or it matches a set with ℕ or ℤ one to one.
func (f *fact) mayNeedInfinity() bool {
	switch p := f.predicate; {
	case p.Op == formula.Not:
		return p.Args[0].Op == formula.Finite
	case p.Op == formula.In && p.Args[1].Op.IsArrow():
		arrow, sides := p.Args[1].Op.Arrow(), p.Args[1].Args
		return arrow.Total && arrow.Injective && isEndless(sides[0]) || arrow.Surjective && arrow.Functional && isEndless(sides[1])
	}
	return false
}

// isEndless reports whether a set is built with ℕ, ℕ1 or ℤ.
func isEndless(set *formula.Formula) bool {
	return occurs([]*formula.Formula{set}, func(f *formula.Formula) bool {
		return f.Op == formula.Naturals || f.Op == formula.Naturals1 || f.Op == formula.Integers
	})
}

// possiblyInfinite returns the carrier sets that bear on the goal or have to be infinite,
// and that no hypothesis plainly makes finite.
func (s *Search) possiblyInfinite() []string {
	names := slices.Clone(s.query.carriers)
	for _, f := range s.facts {
		if f.mayNeedInfinity() {
			names = append(names, f.carriers...)
		}
	}
	slices.Sort(names)
	const huge = 1 << 30
	sizes := s.extents.Scope(huge, nil)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool {
		return sizes.Size(name).Complete || slices.ContainsFunc(slices.Concat(s.facts, s.query.target.premises), func(f *fact) bool {
			p := f.predicate
			return p.Op == formula.Finite && p.Args[0].Op == formula.Carrier && p.Args[0].Name == name
		})
	})
}

// assumedFinite returns the carrier sets and the unknowns whose being finite may be all
// that makes the goal true.
func (s *Search) assumedFinite() (names []string) {
	limits := deniedLimits(s.goal, false)
	var carriers []string
	for _, p := range limits {
		carriers = append(carriers, newFact(limitedSet(p)).carriers...)
	}
	names = slices.DeleteFunc(s.possiblyInfinite(), func(name string) bool { return !slices.Contains(carriers, name) })
	for _, c := range s.climbed.cuts {
		if len(limits) > 0 && c.Kind == bitvec.CutMembers && !slices.Contains(names, c.In.Name) {
			names = append(names, c.In.Name)
		}
	}
	slices.Sort(names)
	return names
}

// carriersToNumber returns the carrier sets worth trying as ℕ, if the sequent is of a
// kind that is often true of finite sets only.
func (s *Search) carriersToNumber() []string {
	maps := func(f *formula.Formula) bool {
		return f.Op.IsArrow() && (f.Op.Arrow().Injective || f.Op.Arrow().Surjective)
	}
	carriers := s.possiblyInfinite()
	if len(deniedLimits(s.goal, false)) > 0 || occurs([]*formula.Formula{s.goal}, maps) ||
		slices.ContainsFunc(s.facts, (*fact).mayNeedInfinity) || len(s.relationsOn(carriers)) > 0 {
		return carriers
	}
	return nil
}

// relationsOn returns the first few unknowns of the goal that relate one of the carrier sets to itself.
func (s *Search) relationsOn(carriers []string) []*formula.Formula {
	const most = 2
	relations := slices.DeleteFunc(s.query.plan.Names(), func(x *formula.Formula) bool {
		definition, _ := s.query.plan.Definition(x.Name)
		if definition != nil || x.Type.Kind != formula.Power || x.Type.Elem.Kind != formula.Product {
			return true
		}
		pair := x.Type.Elem
		return pair.Left != pair.Right || pair.Left.Kind != formula.Given || !slices.Contains(carriers, pair.Left.Name)
	})
	// Those that the goal names go first.
	slices.SortStableFunc(relations, func(a, b *formula.Formula) int {
		rank := func(x *formula.Formula) int {
			if formula.Mentions(s.query.target.conclusion.predicate, x.Name) {
				return 0
			}
			return 1
		}
		return rank(a) - rank(b)
	})
	return relations[:min(len(relations), most)]
}

// endlessRelations returns relations on ℕ that no finite set can imitate: an injection that is not
// onto, a surjection that is not one to one, and orders without a greatest member.
func endlessRelations() []*formula.Formula {
	x, y := formula.NewIdent("x", formula.IntegerType), formula.NewIdent("y", formula.IntegerType)
	natural := func(n *formula.Formula) *formula.Formula {
		return formula.New(formula.In, n, formula.New(formula.Naturals))
	}
	function := func(op formula.Op, n int64) *formula.Formula {
		return formula.NewBinder(formula.Comprehension, []*formula.Formula{x}, natural(x), formula.New(formula.Pair, x, formula.New(op, x, formula.NewInt(n))))
	}
	order := func(op formula.Op) *formula.Formula {
		return formula.NewBinder(formula.Comprehension, []*formula.Formula{x, y}, formula.Conjoin(natural(x), natural(y), formula.New(op, x, y)), formula.New(formula.Pair, x, y))
	}
	return []*formula.Formula{function(formula.Plus, 1), function(formula.Divide, 2), order(formula.Less), order(formula.LessEq), order(formula.Greater)}
}

func (s *Search) numbering(carriers []string) eval.Numbering {
	n, prefixes := eval.Numbering{}, s.elementPrefixes()
	for _, name := range carriers {
		n[name] = prefixes[name]
	}
	return n
}

// guessNumbering tries what the search knows of infinite sets of integers, such as
// that x + 1 is injective and misses 0.
func (s *Search) guessNumbering(ctx context.Context) error {
	n, names := s.numbering(s.carriersToNumber()), s.wholePlan().Names()
	hypotheses, goal := s.opened()
	for i, p := range hypotheses {
		hypotheses[i] = n.Formula(p)
	}
	other := s.restate(s.engine.scope, append(hypotheses, n.Typing(names...)), n.Formula(goal))
	found, err := other.probe(ctx, 1)
	if found == nil && err == nil && other.climbed.level > 0 {
		err = other.guessInfiniteSets(ctx)
		found = other.counterexample
	}
	for _, r := range s.relationsOn(s.carriersToNumber()) {
		for _, relation := range endlessRelations() {
			if found == nil && err == nil {
				err = other.tryWith(ctx, newFact(formula.New(formula.Eq, n.Formula(r), relation)))
				found = other.counterexample
			}
		}
	}
	if found == nil {
		return err
	}
	v := newValues()
	for _, name := range s.allCarriers() {
		if v.names[name] = found.names[name]; n[name] != "" {
			v.names[name] = n.Carrier(name)
		}
	}
	return s.propose(ctx, v, s.compute(ctx, v, func(x *formula.Formula) (eval.Value, error) {
		return n.Restore(found.names[x.Name], x.Type, v.names), nil
	}))
}
