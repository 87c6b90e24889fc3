package lower

// This file turns quantifiers, and the choice of a value, into nested loops.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

func (l *lowerer) quantifier(f *formula.Formula) *Expr {
	if s := boundedSet(f); s != nil && l.lenient && l.finite(s) {
		return truth(true)
	}
	if bound, ok := formula.AsBound(f); ok && l.lists && l.isFinite(bound.Set) {
		return l.rewritten(f, func() *Expr { return truth(true) })
	}
	all := f.Op == formula.Forall
	variables, args := l.open(f)
	q := query{variables: variables, conditions: formula.Conjuncts(args[0]), result: formula.Top}
	if all {
		q.conditions, q.result = nil, args[0]
		for q.result.Op == formula.Implies {
			q.conditions, q.result = append(q.conditions, formula.Conjuncts(q.result.Args[0])...), q.result.Args[1]
		}
		if q.result.Op == formula.Not && len(q.conditions) == 0 {
			q.conditions, q.result = formula.Conjuncts(q.result.Args[0]), formula.Bottom
		}
	}
	if !l.lenient && !l.drawsFromList(q) && !slices.ContainsFunc(variables, func(x *formula.Formula) bool { return !l.isElement(x) }) {
		return l.loops(q, all)
	}
	byCases := func(q query) func() *Expr {
		return func() *Expr {
			return l.rewritten(f, func() *Expr {
				var parts []*Expr
				for _, c := range l.cases(q) {
					parts = append(parts, l.loops(c, all))
				}
				if all {
					return and(parts...)
				}
				return or(parts...)
			})
		}
	}
	if !all || q.result.Op == formula.False {
		return l.settled(f, byCases(q))
	}
	// The range may be in the conclusion, as in ∀x·x∉s ∨ P.
	refuting := query{variables, append(slices.Clone(q.conditions), formula.New(formula.Not, q.result)), formula.Bottom}
	return l.settled(f, byCases(q), byCases(refuting))
}

// boundedSet returns S if f is ∃b·∀x·x∈S ⇒ b≤x, or the same with ≥: the
// well-definedness conditions of min and max, which hold of any finite set.
func boundedSet(f *formula.Formula) *formula.Formula {
	if bound, ok := formula.AsBound(f); ok && !bound.Mirrored {
		return bound.Set
	}
	return nil
}

// loops says that the result of q, a predicate, holds in all instances, or else
// in some. Each condition is tested in the outermost loop that it can be.
func (l *lowerer) loops(q query, all bool) *Expr {
	var tests []*Expr
	var later []*formula.Formula
	for _, c := range q.conditions {
		if mentioning(q.variables...)(c) || len(later) > 0 && !l.lenient {
			later = append(later, c)
		} else {
			tests = append(tests, l.predicate(c))
		}
	}
	q.conditions = later
	var inner *Expr
	if len(q.variables) == 0 {
		inner = l.predicate(q.result)
	} else {
		inner = l.loop(q, all)
	}
	if all {
		return implies(and(tests...), inner)
	}
	return and(append(tests, inner)...)
}

// loop runs through one variable of q.
func (l *lowerer) loop(q query, all bool) *Expr {
	x, rest := l.next(q)
	var ops [2]Op
	var over []*Expr
	switch i, shape := l.source(q, x, q.variables), l.ShapeOf(x.Type); {
	case i >= 0:
		ops, over, rest = [2]Op{Exists, Forall}, []*Expr{l.value(q.conditions[i].Args[1])}, rest.replacing(i)
	case shape == Element:
		ops, over = [2]Op{Exists, Forall}, []*Expr{l.wholeType(x.Type)}
	case shape == Integer:
		low, high := q.bounds(x, q.variables)
		ops, over = [2]Op{ExistsBetween, ForallBetween}, []*Expr{l.bound(q.conditions[low], 0), l.bound(q.conditions[high], 1)}
		rest = rest.replacing(max(low, high)).replacing(min(low, high))
		if l.lists && (over[0].Op != Literal || over[1].Op != Literal) {
			l.extents.mayMake(between(q.conditions[low], q.conditions[high]))
		}
	default:
		ops, over = [2]Op{ExistsSubset, ForallSubsets}, []*Expr{l.wholeType(x.Type.Elem)}
	}
	op := ops[0]
	if all {
		op = ops[1]
	}
	local := l.local(x)
	return bind(op, nil, local, over, l.loops(rest, all))
}

// bound returns one side of a comparison, as an end of a closed interval.
func (l *lowerer) bound(c *formula.Formula, side int) *Expr {
	e := l.value(ordered(c)[side])
	if c.Op == formula.Less || c.Op == formula.Greater {
		e = node([]Op{Add, Subtract}[side], e.Type, e, number(Literal, 1, e.Type))
	}
	return l.folded(e)
}

// next picks the variable of the outermost loop: the first that the conditions
// mention, of those whose range does not wait for another.
func (l *lowerer) next(q query) (x *formula.Formula, rest query) {
	ready := func(x *formula.Formula) bool {
		low, high := q.bounds(x, q.variables)
		if l.source(q, x, nil) >= 0 && (low < 0 || high < 0) && !l.isElement(x) {
			return l.source(q, x, q.variables) >= 0
		}
		return l.ShapeOf(x.Type) == Element || l.rank(x.Type) == 1 || low >= 0 && high >= 0
	}
	i := slices.IndexFunc(q.variables, func(x *formula.Formula) bool {
		return ready(x) && len(q.conditions) > 0 && formula.Mentions(q.conditions[0], x.Name)
	})
	if i < 0 {
		i = slices.IndexFunc(q.variables, ready)
	}
	if i < 0 {
		refuseRange(q.variables[0])
	}
	x, q.variables = q.variables[i], slices.Concat(q.variables[:i], q.variables[i+1:])
	return x, q
}

// choose returns one of the values of a query, or any value if it has none.
func (l *lowerer) choose(q query) *Expr {
	cases := l.cases(q)
	if len(cases) == 0 {
		return l.zero(q.result.Type)
	}
	chosen := l.first(cases[len(cases)-1])
	for _, c := range slices.Backward(cases[:len(cases)-1]) {
		possible := l.loops(query{c.variables, c.conditions, formula.Top}, false)
		chosen = node(If, q.result.Type, possible, l.first(c), chosen)
	}
	return chosen
}

// first returns the result of q for the first values that meet its conditions.
func (l *lowerer) first(q query) *Expr {
	for len(q.variables) > 0 && mentioning(q.variables...)(q.result) {
		if !l.lists {
			if x, _ := l.next(q); !l.isElement(x) {
				refuse("it needs a search for %s ∈ %v", written(x.Name), x.Type)
			}
		}
		x, over, rest := l.candidates(q)
		local := l.local(x)
		possible := l.loops(query{rest.variables, rest.conditions, formula.Top}, false)
		l.names[x.Name], q = bind(Find, x.Type, local, []*Expr{over}, possible), rest
	}
	return l.value(q.result)
}

// zero returns some value of a type that is held.
func (l *lowerer) zero(t *formula.Type) *Expr {
	switch l.ShapeOf(t) {
	case Element, Integer:
		return number(Literal, 0, t)
	case Tuple:
		return node(Pair, t, l.zero(t.Left), l.zero(t.Right))
	default:
		return node(Empty, t)
	}
}
