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
	if len(deniedLimits(s.goal, false)) > 0 || occurs([]*formula.Formula{s.goal}, maps) || slices.ContainsFunc(s.facts, (*fact).mayNeedInfinity) {
		return s.possiblyInfinite()
	}
	return nil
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
