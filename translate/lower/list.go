package lower

// This file lowers sets whose shape is Listed.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// isStored reports whether s is a list that a name holds, or is taken from one by
// operations that make nothing longer. A loop or a test does best to compute it.
func (l *lowerer) isStored(s *formula.Formula) bool {
	if l.ShapeOf(s.Type) != Listed {
		return false
	}
	switch s.Op {
	case formula.Ident:
		return l.computed(s) == nil && l.absent[s.Name] == ""
	case formula.Apply:
		function := s.Args[0]
		isSide := (function.Op == formula.Prj1 || function.Op == formula.Prj2) && s.Args[1].Op != formula.Pair
		return (l.isStored(function) || l.computed(function) != nil || isSide) && l.isFinite(s.Args[1])
	case formula.Dom, formula.Ran, formula.Converse:
		return l.isStored(s.Args[0])
	case formula.Inter, formula.Difference, formula.Image, formula.RanRestriction, formula.RanSubtraction:
		return l.isStored(s.Args[0]) && every(s.Args[1:], l.isShort)
	case formula.DomRestriction, formula.DomSubtraction:
		return l.isShort(s.Args[0]) && l.isStored(s.Args[1])
	default:
		return false
	}
}

// isShort reports whether s is a list that is stored or written out.
func (l *lowerer) isShort(s *formula.Formula) bool {
	return l.isStored(s) || l.ShapeOf(s.Type) == Listed && (s.Op == formula.Empty || s.Op == formula.Enumeration && every(s.Args, l.isFinite))
}

// isListed reports whether s is certainly finite, and is made from lists by operations.
func (l *lowerer) isListed(s *formula.Formula) bool {
	switch {
	case l.ShapeOf(s.Type) != Listed:
		return false
	case s.Op == formula.Interval || s.Op == formula.Carrier || s.Op == formula.Booleans:
		return true
	case s.Op == formula.Union || s.Op == formula.Override || s.Op == formula.Compose || s.Op == formula.BackCompose:
		return every(s.Args, l.isListed)
	case s.Op == formula.Cross:
		return every(s.Args, l.isListed)
	case s.Op == formula.Difference:
		return l.isListed(s.Args[0]) && l.isShort(s.Args[1])
	case s.Op == formula.DomSubtraction:
		return l.isShort(s.Args[0]) && l.isListed(s.Args[1])
	default:
		return l.isShort(s)
	}
}

// isFinite reports whether the value of an expression can certainly be held.
func (l *lowerer) isFinite(f *formula.Formula) bool {
	switch {
	case f.Op == formula.Pair:
		return every(f.Args, l.isFinite)
	case l.ShapeOf(f.Type) == Listed:
		return l.isListed(f) || f.Op != formula.Ident && l.try(func() { l.cases(l.members(f)) }) == nil
	default:
		return true
	}
}

// isSource reports whether a loop can run through the members of s as they are.
func (l *lowerer) isSource(s *formula.Formula) bool {
	return l.isStored(s) || s.Op == formula.PowerSet && l.isListed(s.Args[0])
}

func every(args []*formula.Formula, holds func(*formula.Formula) bool) bool {
	return !slices.ContainsFunc(args, func(arg *formula.Formula) bool { return !holds(arg) })
}

func (l *lowerer) listed(f *formula.Formula) *Expr {
	switch {
	case isEmpty(f):
		return node(Empty, f.Type)
	case f.Op == formula.Booleans:
		return l.wholeType(formula.BooleanType)
	case f.Op == formula.Enumeration:
		return node(Enumerate, f.Type, each(f.Args, l.value)...)
	case f.Op == formula.Interval:
		return node(Interval, f.Type, l.folded(l.value(f.Args[0])), l.folded(l.value(f.Args[1])))
	case f.Op == formula.PowerSet && (l.isListed(f.Args[0]) || l.rank(f.Type.Elem) == 1):
		return node(Subsets, f.Type, l.value(f.Args[0]))
	case f.Op == formula.Union && every(f.Args, l.isFinite):
		return fold(Union, f.Type, each(f.Args, l.value))
	case f.Op == formula.Override && every(f.Args, l.isFinite):
		return l.override(f)
	case !l.isListed(f) || f.Op == formula.Cross && isSingleton(f.Args[1]):
		return l.rewritten(f, func() *Expr { return l.gather(f) })
	case f.Op == formula.Cross:
		return node(Pairs, f.Type, each(f.Args, l.value)...)
	case f.Op == formula.BackCompose:
		return l.value(forward(f))
	case f.Op == formula.Compose:
		p, q := split(f)
		return node(Compose, f.Type, l.value(p), l.value(q))
	case f.Op == formula.DomRestriction || f.Op == formula.DomSubtraction:
		return node(relational[f.Op], f.Type, l.value(f.Args[1]), l.value(f.Args[0]))
	case algebra[f.Op] != 0:
		return fold(algebra[f.Op], f.Type, each(f.Args, l.value))
	default:
		return node(relational[f.Op], f.Type, each(f.Args, l.value)...)
	}
}

func (l *lowerer) override(f *formula.Formula) *Expr {
	p, q := split(f)
	if isSingleton(q) && p.Op == formula.Ident && l.declared[p.Name] {
		key, value := l.value(q.Args[0]).sides()
		return node(Put, f.Type, l.value(p), key, value)
	}
	return node(Override, f.Type, l.value(p), l.value(q))
}

// compareLists lowers a predicate over lists that is one operation, or returns nil.
func (l *lowerer) compareLists(f *formula.Formula) *Expr {
	switch a := f.Args[0]; {
	case f.Op == formula.Eq && isEmpty(f.Args[1]) && l.isStored(a):
		return test(IsEmpty, l.value(a))
	case f.Op == formula.Eq && every(f.Args, l.isListed) && slices.ContainsFunc(f.Args, l.isStored):
		return test(Equal, each(f.Args, l.value)...)
	case f.Op == formula.Subset && every(f.Args, l.isStored):
		return test(Subset, each(f.Args, l.value)...)
	case f.Op == formula.ProperSubset && every(f.Args, l.isStored):
		return test(ProperSubset, each(f.Args, l.value)...)
	default:
		return nil
	}
}

// gather builds a list by running through its members.
func (l *lowerer) gather(f *formula.Formula) *Expr {
	var parts []*Expr
	for _, c := range l.cases(l.members(f)) {
		parts = append(parts, l.results(c, f.Type))
	}
	if len(parts) == 0 {
		return node(Empty, f.Type)
	}
	return fold(Union, f.Type, parts)
}

// results returns the list of the results of a query.
func (l *lowerer) results(q query, t *formula.Type) *Expr {
	var tests []*Expr
	tests, q = l.ready(q)
	var all *Expr
	if len(q.variables) == 0 {
		all = node(Enumerate, t, l.value(q.result))
	} else {
		all = l.resultsOver(q, t)
	}
	if possible := and(tests...); possible.Op != True {
		return node(If, t, possible, all, node(Empty, t))
	}
	return all
}

// ready lowers the conditions that mention no variable, and returns the query without them.
func (l *lowerer) ready(q query) (tests []*Expr, rest query) {
	rest = q
	rest.conditions = nil
	for _, c := range q.conditions {
		if mentioning(q.variables...)(c) {
			rest.conditions = append(rest.conditions, c)
		} else {
			tests = append(tests, l.predicate(c))
		}
	}
	return tests, rest
}

// resultsOver runs through one variable of q.
func (l *lowerer) resultsOver(q query, t *formula.Type) *Expr {
	x, over, rest := l.candidates(q)
	tested := l.local(x)
	var tests []*Expr
	last := !mentioning(rest.variables...)(q.result)
	if last { // the other variables only say whether x counts
		tests = []*Expr{l.loops(query{rest.variables, rest.conditions, formula.Top}, false)}
	} else {
		tests, rest = l.ready(rest)
	}
	if kept := and(tests...); kept.Op != True {
		over = bind(Filter, over.Type, tested, []*Expr{over}, kept)
	}
	local := l.local(x)
	if !last {
		return bind(UnionOver, t, local, []*Expr{over}, l.results(rest, t))
	}
	switch result := l.value(q.result); {
	case isWhole(result, local):
		return over
	case result.Op == Pair && isWhole(result.Args[0], local):
		return bind(Tabulate, t, local, []*Expr{over}, result.Args[1])
	default:
		return bind(Collect, t, local, []*Expr{over}, result)
	}
}

// isWhole reports whether e is x, perhaps taken apart and put together again.
func isWhole(e, x *Expr) bool {
	if e.Op != Pair || e.Type != x.Type {
		return e == x || e.Op == x.Op && (e.Op == Left || e.Op == Right) && isWhole(e.Args[0], x.Args[0])
	}
	left, right := x.sides()
	return isWhole(e.Args[0], left) && isWhole(e.Args[1], right)
}

// candidates picks the variable of the outermost loop, and returns a set that has all its values.
func (l *lowerer) candidates(q query) (x *formula.Formula, over *Expr, rest query) {
	x, rest = l.next(q)
	switch i, shape := l.source(q, x, q.variables), l.ShapeOf(x.Type); {
	case i >= 0:
		return x, l.value(q.conditions[i].Args[1]), rest.replacing(i)
	case shape == Element:
		return x, l.value(x.Type.Set()), rest
	case shape == Integer:
		low, high := q.bounds(x, q.variables)
		l.extents.mayMake(between(q.conditions[low], q.conditions[high]))
		over = node(Interval, formula.PowerType(x.Type), l.bound(q.conditions[low], 0), l.bound(q.conditions[high], 1))
		return x, over, rest.replacing(max(low, high)).replacing(min(low, high))
	}
	within := x.Type.Elem.Set()
	for _, c := range q.conditions {
		if c.Op == formula.Subset && isVariable(c.Args[0], x) && !mentioning(q.variables...)(c.Args[1]) {
			within = c.Args[1]
		}
	}
	return x, l.value(formula.New(formula.PowerSet, within)), rest
}

// between returns the interval that a lower and an upper bound give.
func between(low, high *formula.Formula) *formula.Formula {
	end := func(c *formula.Formula, side int, step formula.Op) *formula.Formula {
		if c.Op == formula.Less || c.Op == formula.Greater {
			return formula.New(step, ordered(c)[side], formula.NewInt(1))
		}
		return ordered(c)[side]
	}
	return formula.New(formula.Interval, end(low, 0, formula.Plus), end(high, 1, formula.Minus))
}

func memberHint(set *formula.Type) string {
	if set.IsRelation() {
		return "pair"
	}
	return "x"
}
