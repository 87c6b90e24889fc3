package lower

// This file finds finite ranges for the variables of a query, where the target has lists.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// source returns the position of a condition x ∈ s, for a list s that mentions
// none of the open variables, or -1. It takes the subsets of a list only for want of better.
func (l *lowerer) source(q query, x *formula.Formula, open []*formula.Formula) int {
	found := -1
	for i, c := range q.conditions {
		if l.lists && c.Op == formula.In && isVariable(c.Args[0], x) && !mentioning(open...)(c.Args[1]) && l.isSource(c.Args[1]) {
			if c.Args[1].Op != formula.PowerSet {
				return i
			}
			found = i
		}
	}
	return found
}

// drawsFromList reports whether some variables of q are best taken from the pairs of a list.
func (l *lowerer) drawsFromList(q query) bool {
	_, ok := l.draw(q, nil)
	return ok
}

// draw restates a condition x ↦ y ∈ r as ∃p·p ∈ r ∧ x ↦ y = p, so that one loop
// over the list r gives both variables.
func (l *lowerer) draw(q query, loose []*formula.Formula) (query, bool) {
	if !l.lists {
		return q, false
	}
	wanting := slices.DeleteFunc(slices.Clone(q.variables), func(x *formula.Formula) bool { return l.source(q, x, loose) >= 0 })
	for i, c := range q.conditions {
		if c.Op != formula.In || c.Args[0].Op != formula.Pair || mentioning(loose...)(c.Args[1]) || !l.isSource(c.Args[1]) {
			continue
		}
		given := slices.DeleteFunc(slices.Clone(q.variables), func(x *formula.Formula) bool { return !hasLeaf(c.Args[0], []*formula.Formula{x}) })
		if hasLeaf(c.Args[0], wanting) && !mentioning(given...)(c.Args[1]) && !l.feeds(q, given, c.Args[1]) {
			return l.drawing(q, i), true
		}
	}
	return q, false
}

// feeds reports whether s mentions a variable whose own list depends on the given ones.
func (l *lowerer) feeds(q query, given []*formula.Formula, s *formula.Formula) bool {
	return slices.ContainsFunc(q.variables, func(y *formula.Formula) bool {
		i := l.source(q, y, nil)
		return i >= 0 && formula.Mentions(s, y.Name) && mentioning(given...)(q.conditions[i].Args[1])
	})
}

func (l *lowerer) drawing(q query, i int) query {
	member, s := q.conditions[i].Args[0], q.conditions[i].Args[1]
	p := l.invent(memberHint(s.Type), s.Type.Elem)
	q.variables = append(slices.Clone(q.variables), p)
	return q.replacing(i, in(p, s), equal(member, p))
}

// narrow takes one step toward a range for some loose variable, if it can.
func (l *lowerer) narrow(q query, loose []*formula.Formula) (query, bool) {
	if !l.lists || !slices.ContainsFunc(loose, func(x *formula.Formula) bool { return l.rank(x.Type) != 1 }) {
		return q, false
	}
	for i, c := range q.conditions {
		if plainer := l.plainer(c); plainer != nil && mentioning(loose...)(c) {
			return q.replacing(i, plainer), true
		}
	}
	for _, step := range []func(query, *formula.Formula, []*formula.Formula) (query, bool){l.isolate, l.ends, l.within, chain, confine, l.escape, l.anyElement} {
		for _, x := range loose {
			if narrower, ok := step(q, x, loose); ok {
				return narrower, true
			}
		}
	}
	return q, false
}

var opposites = map[formula.Op]formula.Op{
	formula.Less: formula.GreaterEq, formula.LessEq: formula.Greater, formula.Greater: formula.LessEq, formula.GreaterEq: formula.Less,
	formula.Eq: formula.NotEq, formula.NotEq: formula.Eq, formula.In: formula.NotIn, formula.NotIn: formula.In, formula.NotSubset: formula.Subset,
}

func negation(p *formula.Formula) *formula.Formula { return formula.New(formula.Not, p) }

// plainer restates a condition with ∧, ∨ and ∃ outermost, or returns nil.
func (l *lowerer) plainer(c *formula.Formula) *formula.Formula {
	switch c.Op {
	case formula.Implies:
		return formula.Disjoin(negation(c.Args[0]), c.Args[1])
	case formula.Iff:
		return formula.Disjoin(formula.Conjoin(c.Args...), formula.Conjoin(mapped(c.Args, negation)...))
	case formula.ProperSubset:
		return formula.Conjoin(subset(c.Args[0], c.Args[1]), formula.New(formula.NotEq, c.Args...))
	case formula.Partition:
		parts := c.Args[1:]
		conjuncts := []*formula.Formula{equal(c.Args[0], unionOf(c.Args[0].Type, parts))}
		for i, s := range parts {
			for _, t := range parts[:i] {
				conjuncts = append(conjuncts, disjoint(t, s))
			}
		}
		return formula.Conjoin(conjuncts...)
	case formula.Not:
	default:
		return nil
	}
	switch p := c.Args[0]; p.Op {
	case formula.Not:
		return p.Args[0]
	case formula.And:
		return formula.Disjoin(mapped(p.Args, negation)...)
	case formula.Or:
		return formula.Conjoin(mapped(p.Args, negation)...)
	case formula.Implies:
		return formula.Conjoin(p.Args[0], negation(p.Args[1]))
	case formula.Iff:
		return formula.New(formula.Iff, p.Args[0], negation(p.Args[1]))
	case formula.Forall:
		return exists(p.Bound, negation(p.Args[0]))
	default:
		if op, ok := opposites[p.Op]; ok {
			return formula.New(op, p.Args...)
		}
		return nil
	}
}

// isolate undoes one arithmetic operation around x in an equation.
func (l *lowerer) isolate(q query, x *formula.Formula, loose []*formula.Formula) (query, bool) {
	for i, c := range q.conditions {
		for side := range 2 {
			if c.Op == formula.Eq && !formula.Mentions(c.Args[1-side], x.Name) {
				// Solving for x in terms of other loose variables could go round in circles.
				if solved := undo(c.Args[side], c.Args[1-side], x); solved != nil && !mentioning(loose...)(c.Args[1-side]) {
					return q.replacing(i, solved), true
				}
			}
		}
	}
	for i, c := range q.conditions {
		if c.Op == formula.In && c.Args[0].Op != formula.Ident && !mentioning(loose...)(c.Args[1]) && l.isSource(c.Args[1]) &&
			c.Args[0].Type == formula.IntegerType {
			y := l.invent("y", formula.IntegerType)
			if solved := undo(c.Args[0], y, x); solved != nil {
				q.variables = append(slices.Clone(q.variables), y)
				return q.replacing(i, in(y, c.Args[1]), solved), true
			}
		}
	}
	return q, false
}

// undo restates e = value as an equation about the one operand of e that has x, or returns nil.
func undo(e, value, x *formula.Formula) *formula.Formula {
	i := slices.IndexFunc(e.Args, mentioning(x))
	if i < 0 || slices.ContainsFunc(e.Args[i+1:], mentioning(x)) {
		return nil
	}
	others, zero := slices.Concat(e.Args[:i], e.Args[i+1:]), formula.NewInt(0)
	rest := func() *formula.Formula {
		if len(others) == 1 {
			return others[0]
		}
		return formula.New(e.Op, others...)
	}
	switch {
	case e.Op == formula.Negate:
		return equal(e.Args[0], formula.New(formula.Negate, value))
	case e.Op == formula.Plus:
		return equal(e.Args[i], formula.New(formula.Minus, value, rest()))
	case e.Op == formula.Minus && i == 0:
		return equal(e.Args[0], formula.New(formula.Plus, value, e.Args[1]))
	case e.Op == formula.Minus:
		return equal(e.Args[1], formula.New(formula.Minus, e.Args[0], value))
	case e.Op == formula.Times:
		factor := rest()
		quotient := formula.New(formula.Divide, value, factor)
		exact := formula.Conjoin(equal(formula.New(formula.Times, quotient, factor), value), equal(e.Args[i], quotient))
		if factor.Op == formula.Literal && factor.Int.Sign() != 0 {
			return exact
		}
		return formula.Disjoin(formula.Conjoin(formula.New(formula.NotEq, factor, zero), exact), formula.Conjoin(equal(factor, zero), equal(value, zero)))
	default:
		return nil
	}
}

// ends finds the ends of an interval from a finite set that equals it, as n from s ∈ 1‥n → T.
func (l *lowerer) ends(q query, x *formula.Formula, loose []*formula.Formula) (query, bool) {
	for i, c := range q.conditions {
		var set, interval *formula.Formula
		rest := formula.Top
		switch {
		case c.Op == formula.Eq && c.Args[1].Op == formula.Interval:
			set, interval = c.Args[0], c.Args[1]
		case c.Op == formula.In && c.Args[1].Op.Arrow().Total && c.Args[1].Args[0].Op == formula.Interval:
			set, interval = dom(c.Args[0]), c.Args[1].Args[0]
			rest = in(c.Args[0], c.Args[1].WithArgs(set, c.Args[1].Args[1]))
		default:
			continue
		}
		if !formula.Mentions(interval, x.Name) || mentioning(loose...)(set) || !l.isListed(set) {
			continue
		}
		empty, least, greatest := equal(set, unionOf(set.Type, nil)), formula.New(formula.Min, set), formula.New(formula.Max, set)
		either := formula.Disjoin(
			formula.Conjoin(empty, formula.New(formula.Less, interval.Args[1], interval.Args[0])),
			formula.Conjoin(negation(empty), equal(interval.Args[0], least), equal(interval.Args[1], greatest), equal(set, interval.WithArgs(least, greatest))))
		return q.replacing(i, either, rest), true
	}
	return q, false
}

// within has a set range over the subsets of a list that includes it.
func (l *lowerer) within(q query, x *formula.Formula, loose []*formula.Formula) (query, bool) {
	for i, c := range q.conditions {
		if c.Op == formula.Subset && isVariable(c.Args[0], x) && !mentioning(loose...)(c.Args[1]) && l.isListed(c.Args[1]) {
			return q.replacing(i, in(x, formula.New(formula.PowerSet, c.Args[1]))), true
		}
	}
	return q, false
}

// chain gives x the bound of a variable that bounds it, as x ≤ n from x < y ∧ y ≤ n.
func chain(q query, x *formula.Formula, loose []*formula.Formula) (query, bool) {
	low, high := q.bounds(x, loose)
	for _, c := range q.conditions {
		ends := ordered(c)
		for side, missing := range []bool{high < 0, low < 0} {
			if ends == nil || !missing || !isVariable(ends[side], x) || ends[1-side].Op != formula.Ident {
				continue
			}
			otherLow, otherHigh := q.bounds(ends[1-side], loose)
			if i := []int{otherHigh, otherLow}[side]; i >= 0 {
				bound := formula.New([]formula.Op{formula.LessEq, formula.GreaterEq}[side], x, ordered(q.conditions[i])[1-side])
				q.conditions = append(slices.Clone(q.conditions), bound)
				return q, true
			}
		}
	}
	return q, false
}

// escape drops an integer whose conditions all hold once it is large enough, or all once it is small enough.
func (l *lowerer) escape(q query, x *formula.Formula, _ []*formula.Formula) (query, bool) {
	if x.Type != formula.IntegerType || formula.Mentions(q.result, x.Name) {
		return q, false
	}
	for side := range 2 {
		eventually := func(c *formula.Formula) bool {
			switch ends := ordered(c); {
			case !formula.Mentions(c, x.Name):
				return true
			case ends != nil:
				return isVariable(ends[side], x) && !formula.Mentions(ends[1-side], x.Name)
			case c.Op == formula.NotEq:
				return isVariable(c.Args[side], x) && !formula.Mentions(c.Args[1-side], x.Name) ||
					isVariable(c.Args[1-side], x) && !formula.Mentions(c.Args[side], x.Name)
			default:
				// A bound set in the list could itself be infinite.
				return c.Op == formula.NotIn && hasLeaf(c.Args[0], []*formula.Formula{x}) && !mentioning(q.variables...)(c.Args[1]) && l.isListed(c.Args[1])
			}
		}
		if every(q.conditions, eventually) {
			q.conditions = slices.DeleteFunc(slices.Clone(q.conditions), mentioning(x))
			return q, true
		}
	}
	return q, false
}

// anyElement has an element of a large carrier set range over all of it.
func (l *lowerer) anyElement(q query, x *formula.Formula, _ []*formula.Formula) (query, bool) {
	if x.Type.Kind != formula.Given {
		return q, false
	}
	q.conditions = append(slices.Clone(q.conditions), in(x, l.quote(l.wholeType(x.Type))))
	return q, true
}

func unionOf(t *formula.Type, parts []*formula.Formula) *formula.Formula {
	switch len(parts) {
	case 0:
		return formula.NewGeneric(formula.Empty, t)
	case 1:
		return parts[0]
	default:
		return formula.New(formula.Union, parts...)
	}
}

func disjoint(s, t *formula.Formula) *formula.Formula {
	return equal(formula.New(formula.Inter, s, t), formula.NewGeneric(formula.Empty, s.Type))
}
