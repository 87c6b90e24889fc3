// Package normal rewrites formulas into the forms in which a modeller would write them.
//
// Nothing here is trusted: what it makes is a candidate, which is proved before it is shown.
// Most rules keep a formula's meaning wherever it is defined, and the others say that they do not.
package normal

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

type node = formula.Formula

// Size returns the number of names and symbols in a formula's text, parentheses aside.
func Size(f *node) (n int) {
	for _, token := range formula.Tokens(f.String()) {
		if token.Text != "(" && token.Text != ")" {
			n++
		}
	}
	return n
}

// Empty returns the empty set of the type of a set.
func Empty(set *node) *node { return formula.NewGeneric(formula.Empty, set.Type) }

// Singleton returns {x}.
func Singleton(x *node) *node { return formula.New(formula.Enumeration, x) }

// Disjoint returns s ∩ t = ∅.
func Disjoint(s, t *node) *node {
	return formula.New(formula.Eq, formula.New(formula.Inter, s, t), Empty(s))
}

var opposites = func() map[formula.Op]formula.Op {
	both := map[formula.Op]formula.Op{}
	for a, b := range map[formula.Op]formula.Op{
		formula.Eq: formula.NotEq, formula.Less: formula.GreaterEq, formula.Greater: formula.LessEq, formula.In: formula.NotIn,
		formula.Subset: formula.NotSubset, formula.ProperSubset: formula.NotProperSubset,
	} {
		both[a], both[b] = b, a
	}
	return both
}()

// Negate returns the negation of a predicate, without ¬ where there is a symbol for it.
func Negate(p *node) *node {
	switch {
	case p.Op == formula.True:
		return formula.Bottom
	case p.Op == formula.False:
		return formula.Top
	case p.Op == formula.Not:
		return p.Args[0]
	case p.Op == formula.Eq && p.Args[1].Op == formula.TrueValue:
		return p.WithArgs(p.Args[0], formula.New(formula.FalseValue))
	case p.Op == formula.Eq && p.Args[1].Op == formula.FalseValue:
		return p.WithArgs(p.Args[0], formula.New(formula.TrueValue))
	case opposites[p.Op] != 0:
		return formula.New(opposites[p.Op], p.Args...)
	}
	return formula.New(formula.Not, p)
}

// IsNegative reports whether a predicate is written as a denial.
func IsNegative(p *node) bool {
	return slices.Contains([]formula.Op{formula.Not, formula.NotEq, formula.NotIn, formula.NotSubset, formula.NotProperSubset}, p.Op)
}

func truth(holds bool) *node {
	if holds {
		return formula.Top
	}
	return formula.Bottom
}

// Simplify removes from a formula what substituting an action into it leaves behind.
func Simplify(f *node) *node {
	f = f.Map(Simplify)
	var simpler *node
	if f.IsPredicate() {
		simpler = simplerPredicate(f)
	} else {
		simpler = simplerExpression(f)
	}
	if simpler == nil {
		return f
	}
	return simpler
}

func simplerPredicate(p *node) *node {
	switch p.Op {
	case formula.Not:
		return Negate(p.Args[0])
	case formula.And, formula.Or:
		return simplerChain(p)
	case formula.Implies:
		switch a, b := p.Args[0], p.Args[1]; {
		case a.Op == formula.False || formula.Equal(a, b):
			return formula.Top
		case a.Op == formula.True || b.Op == formula.True:
			return b
		case b.Op == formula.False:
			return Negate(a)
		}
	case formula.Iff:
		for i, side := range p.Args {
			switch side.Op {
			case formula.True:
				return p.Args[1-i]
			case formula.False:
				return Negate(p.Args[1-i])
			}
		}
	case formula.Forall, formula.Exists:
		return simplerQuantifier(p)
	case formula.NotEq, formula.NotIn, formula.NotSubset:
		if simpler := simplerPredicate(Negate(p)); simpler != nil {
			return Negate(simpler)
		}
		if p.Op == formula.NotEq && isTruthValue(p.Args[1]) {
			return Negate(Negate(p))
		}
	case formula.Eq:
		return simplerEquation(p)
	case formula.Less, formula.LessEq, formula.Greater, formula.GreaterEq:
		return balance(p)
	case formula.In:
		return simplerMembership(p.Args[0], p.Args[1])
	case formula.Subset:
		switch s, t := p.Args[0], p.Args[1]; {
		case s.Op == formula.Empty || t.IsTypeExpression() || formula.Equal(s, t):
			return formula.Top
		case isSingleton(s):
			return Simplify(formula.New(formula.In, s.Args[0], t))
		}
	}
	return nil
}

func simplerChain(p *node) *node {
	absorbing, join := formula.False, formula.Conjoin
	if p.Op == formula.Or {
		absorbing, join = formula.True, formula.Disjoin
	}
	var kept []*node
	for _, arg := range p.Args {
		parts := []*node{arg}
		if arg.Op == p.Op {
			parts = arg.Args
		}
		for _, part := range parts {
			if part.Op == absorbing {
				return part
			}
			if !Contains(kept, part) {
				kept = append(kept, part)
			}
		}
	}
	return join(kept...)
}

// simplerQuantifier drops unused variables, and puts a set in the place of a simple ∃.
func simplerQuantifier(p *node) *node {
	body := p.Args[0]
	bound := Mentioned(p.Bound, body)
	switch {
	case len(bound) == 0:
		return body
	case p.Op == formula.Exists:
		c := Cube{bound, formula.Conjuncts(body)}.solved()
		if len(c.Variables) < len(bound) {
			return Simplify(c.Exists())
		}
		if set := onlyRange(bound, body); set != nil && set.Op == formula.Interval {
			return Simplify(formula.New(formula.LessEq, set.Args...))
		} else if set != nil {
			return formula.New(formula.NotEq, set, Empty(set))
		}
	}
	return formula.NewBinder(p.Op, bound, body)
}

// onlyRange returns S if a predicate is x ∈ S, where x is the only variable and is not in S.
func onlyRange(variables []*node, p *node) *node {
	if len(variables) == 1 && p.Op == formula.In && formula.Equal(p.Args[0], variables[0]) && !formula.Mentions(p.Args[1], variables[0].Name) {
		return p.Args[1]
	}
	return nil
}

func isTruthValue(e *node) bool { return e.Op == formula.TrueValue || e.Op == formula.FalseValue }
func isSingleton(e *node) bool  { return e.Op == formula.Enumeration && len(e.Args) == 1 }

func simplerEquation(p *node) *node {
	switch a, b := p.Args[0], p.Args[1]; {
	case formula.Equal(a, b):
		return formula.Top
	case isTruthValue(a) && isTruthValue(b):
		return formula.Bottom
	case isTruthValue(a) || a.Op == formula.Empty:
		return Simplify(p.WithArgs(b, a))
	case a.Op == formula.Bool && isTruthValue(b):
		return Simplify(formula.New(formula.Iff, a.Args[0], truth(b.Op == formula.TrueValue)))
	case a.Type == formula.IntegerType:
		return balance(p)
	case isSingleton(a) && isSingleton(b):
		return Simplify(formula.New(formula.Eq, a.Args[0], b.Args[0]))
	case a.Op == formula.Enumeration && len(a.Args) > 0 && b.Op == formula.Empty:
		return formula.Bottom
	case a.Op == formula.Inter && len(a.Args) == 2 && b.Op == formula.Empty:
		for i, side := range a.Args {
			if isSingleton(side) {
				return Simplify(formula.New(formula.NotIn, side.Args[0], a.Args[1-i]))
			}
		}
	}
	return nil
}

func simplerMembership(x, set *node) *node {
	switch {
	case set.IsTypeExpression():
		return formula.Top
	case set.Op == formula.Empty:
		return formula.Bottom
	case isSingleton(set):
		return Simplify(formula.New(formula.Eq, x, set.Args[0]))
	case set.Op == formula.PowerSet:
		return Simplify(formula.New(formula.Subset, x, set.Args[0]))
	case set.Op == formula.Difference && set.Args[0].IsTypeExpression():
		return Simplify(formula.New(formula.NotIn, x, set.Args[1]))
	case set.Op == formula.Converse && x.Op == formula.Pair:
		return Simplify(formula.New(formula.In, formula.New(formula.Pair, x.Args[1], x.Args[0]), set.Args[0]))
	case set.Op == formula.Identity && x.Op == formula.Pair:
		return Simplify(formula.New(formula.Eq, x.Args...))
	}
	return nil
}

func simplerExpression(e *node) *node {
	switch e.Op {
	case formula.Plus, formula.Minus:
		if shorter := sumOf(e).expression(); nodes(shorter) < nodes(e) {
			return shorter
		}
	case formula.Union, formula.Override:
		parts := slices.DeleteFunc(slices.Clone(e.Args), func(s *node) bool { return s.Op == formula.Empty })
		return chain(e, parts)
	case formula.Inter:
		if slices.ContainsFunc(e.Args, func(s *node) bool { return s.Op == formula.Empty }) {
			return Empty(e)
		}
	case formula.Difference:
		if e.Args[0].Op == formula.Empty || e.Args[1].Op == formula.Empty {
			return e.Args[0]
		}
	case formula.Converse:
		if e.Args[0].Op == formula.Converse {
			return e.Args[0].Args[0]
		}
	case formula.Dom, formula.Ran:
		return projection(e.Op, e.Args[0])
	case formula.Apply:
		if _, point, value := update(e.Args[0]); point != nil && formula.Equal(point, e.Args[1]) {
			return value
		}
	}
	return nil
}

// chain returns an operator's chain with fewer operands.
func chain(e *node, operands []*node) *node {
	switch len(operands) {
	case 0:
		return Empty(e)
	case 1:
		return operands[0]
	case len(e.Args):
		return e
	}
	return e.WithArgs(operands...)
}

// projection moves dom or ran into a relation that an action has built, or returns nil.
func projection(op formula.Op, r *node) *node {
	of := func(r *node) *node { return Simplify(formula.New(op, r)) }
	side, subtraction := 0, formula.DomSubtraction
	if op == formula.Ran {
		side, subtraction = 1, formula.RanSubtraction
	}
	var parts []*node
	switch {
	case r.Op == formula.Empty:
		return Empty(formula.New(op, r))
	case r.Op == formula.Enumeration && len(r.Args) > 0 && !slices.ContainsFunc(r.Args, func(x *node) bool { return x.Op != formula.Pair }):
		for _, pair := range r.Args {
			parts = append(parts, pair.Args[side])
		}
		return formula.New(formula.Enumeration, parts...)
	case r.Op == formula.Union || r.Op == formula.Override && op == formula.Dom:
		for _, part := range r.Args {
			parts = append(parts, of(part))
		}
		return formula.New(formula.Union, parts...)
	case r.Op == subtraction:
		return formula.New(formula.Difference, of(r.Args[1-side]), r.Args[side])
	case r.Op == formula.Cross && (r.Args[1-side].Op == formula.Enumeration || r.Args[1-side].IsTypeExpression()):
		return r.Args[side]
	}
	return nil
}

// update takes apart f <+ {point ↦ value} and f ∪ {point ↦ value}. For anything else all are nil.
func update(e *node) (f, point, value *node) {
	if e.Op == formula.Override || e.Op == formula.Union {
		if last := e.Args[len(e.Args)-1]; isSingleton(last) && last.Args[0].Op == formula.Pair {
			return chain(e, e.Args[:len(e.Args)-1]), last.Args[0].Args[0], last.Args[0].Args[1]
		}
	}
	return nil, nil, nil
}

func nodes(f *node) (n int) {
	f.Inspect(func(*node) bool { n++; return true })
	return n
}

// Contains reports whether a list has a formula that is equal to f.
func Contains(list []*node, f *node) bool {
	return slices.ContainsFunc(list, func(g *node) bool { return formula.Equal(f, g) })
}

// Mentioned returns those of the names that are free in some of the formulas.
func Mentioned(names []*node, formulas ...*node) []*node {
	return slices.DeleteFunc(slices.Clone(names), func(x *node) bool {
		return !slices.ContainsFunc(formulas, func(f *node) bool { return formula.Mentions(f, x.Name) })
	})
}

// Replace returns f with every free occurrence of one expression replaced by another.
func Replace(f, old, replacement *node) *node {
	switch {
	case f.Op == old.Op && formula.Equal(f, old):
		return replacement
	case len(f.Bound) > 0 && len(Mentioned(f.Bound, old, replacement)) > 0:
		return f
	}
	return f.Map(func(arg *node) *node { return Replace(arg, old, replacement) })
}
