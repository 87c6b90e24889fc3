package lower

// This file finds bounds for an integer that is within a sum or a product in its conditions.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// An inequality says that factor∗x is at most, or else at least, the limit. A nil factor is 1.
type inequality struct {
	factor, limit *formula.Formula
	upper         bool
}

// asInequality moves all but a multiple of x to the other side of a comparison.
func asInequality(c, x *formula.Formula, loose []*formula.Formula) (q inequality, ok bool) {
	ends := ordered(c)
	if ends == nil {
		return q, false
	}
	term, step := ends[0], formula.Minus
	if q.limit, q.upper = ends[1], formula.Mentions(term, x.Name); !q.upper {
		term, q.limit, step = ends[1], ends[0], formula.Plus
	}
	if c.Op == formula.Less || c.Op == formula.Greater {
		q.limit = formula.New(step, q.limit, formula.NewInt(1))
	}
	for term.Op == formula.Plus || term.Op == formula.Minus || term.Op == formula.Negate {
		solved := undo(term, q.limit, x)
		if solved == nil {
			return q, false
		}
		if term.Op == formula.Negate || term.Op == formula.Minus && !formula.Mentions(term.Args[0], x.Name) {
			q.upper = !q.upper
		}
		term, q.limit = solved.Args[0], solved.Args[1]
	}
	if term.Op == formula.Times && len(term.Args) == 2 {
		i := max(slices.IndexFunc(term.Args, mentioning(x)), 0)
		term, q.factor = term.Args[i], term.Args[1-i]
	}
	return q, isVariable(term, x) && !mentioning(loose...)(q.limit) && (q.factor == nil || isVariable(q.factor, x) || !mentioning(loose...)(q.factor))
}

// confine restates the comparisons that x is within as bounds on x itself.
func confine(q query, x *formula.Formula, loose []*formula.Formula) (query, bool) {
	if low, high := q.bounds(x, loose); low >= 0 && high >= 0 {
		return q, false
	}
	atMost := func(a, b *formula.Formula) *formula.Formula { return formula.New(formula.LessEq, a, b) }
	for i, c := range q.conditions {
		a, ok := asInequality(c, x, loose)
		switch {
		case !ok || slices.ContainsFunc(c.Args, func(side *formula.Formula) bool { return isVariable(side, x) }):
			continue
		case a.factor == nil && a.upper:
			return q.replacing(i, atMost(x, a.limit)), true
		case a.factor == nil:
			return q.replacing(i, atMost(a.limit, x)), true
		case isVariable(a.factor, x) && a.upper: // no integer is further from 0 than its square
			q.conditions = append(slices.Clone(q.conditions), atMost(formula.New(formula.Negate, a.limit), x), atMost(x, a.limit))
			return q, true
		case isVariable(a.factor, x):
			continue
		case a.factor.Op == formula.Literal && a.factor.Int.Sign() > 0:
			// The quotient is the bound or one beyond it, so the condition stays.
			low, high := q.bounds(x, loose)
			if quotient := formula.New(formula.Divide, a.limit, a.factor); a.upper && high < 0 {
				return q.replacing(i, atMost(x, quotient), c), true
			} else if !a.upper && low < 0 {
				return q.replacing(i, atMost(quotient, x), c), true
			}
			continue
		}
		// Between two limits, the sign of the factor does not matter.
		for j, d := range q.conditions {
			if b, ok := asInequality(d, x, loose); ok && a.upper && !b.upper && b.factor != nil && formula.Equal(a.factor, b.factor) {
				zero := formula.NewInt(0)
				quotients := formula.New(formula.Enumeration, formula.New(formula.Divide, b.limit, a.factor), formula.New(formula.Divide, a.limit, a.factor))
				either := formula.Disjoin(
					formula.Conjoin(formula.New(formula.NotEq, a.factor, zero), atMost(formula.New(formula.Min, quotients), x), atMost(x, formula.New(formula.Max, quotients)), c, d),
					formula.Conjoin(equal(a.factor, zero), atMost(b.limit, zero), atMost(zero, a.limit)))
				return q.replacing(max(i, j)).replacing(min(i, j), either), true
			}
		}
	}
	return q, false
}
