package unfold

// This file builds formulas, and drops ⊤ and ⊥ on the way.

import (
	"slices"
	"strconv"

	"github.com/evb-toolkit/evb/eventb/formula"
)

func truth(holds bool) *formula.Formula {
	if holds {
		return formula.Top
	}
	return formula.Bottom
}

func has(list []*formula.Formula, op formula.Op) bool {
	return slices.ContainsFunc(list, func(f *formula.Formula) bool { return f.Op == op })
}

func all(parts ...*formula.Formula) *formula.Formula {
	if has(parts, formula.False) {
		return formula.Bottom
	}
	return formula.Conjoin(parts...)
}

func some(parts ...*formula.Formula) *formula.Formula {
	if has(parts, formula.True) {
		return formula.Top
	}
	return formula.Disjoin(parts...)
}

func not(p *formula.Formula) *formula.Formula {
	if p.Op == formula.True || p.Op == formula.False {
		return truth(p.Op == formula.False)
	}
	return formula.New(formula.Not, p)
}

func implies(p, q *formula.Formula) *formula.Formula {
	switch {
	case p.Op == formula.True || q.Op == formula.True:
		return q
	case p.Op == formula.False || q.Op == formula.False:
		return not(p)
	}
	return formula.New(formula.Implies, p, q)
}

// same returns a = b, or a ⇔ b.
func same(a, b *formula.Formula) *formula.Formula {
	if a.IsPredicate() {
		return formula.New(formula.Iff, a, b)
	}
	return formula.New(formula.Eq, a, b)
}

func in(x, set *formula.Formula) *formula.Formula {
	if set.IsTypeExpression() {
		return formula.Top
	}
	return formula.New(formula.In, x, set)
}

func quantify(op formula.Op, names []*formula.Formula, body *formula.Formula) *formula.Formula {
	if len(names) == 0 || body.Op == formula.True || body.Op == formula.False {
		return body
	}
	return formula.NewBinder(op, names, body)
}

func forall(body *formula.Formula, names ...*formula.Formula) *formula.Formula {
	return quantify(formula.Forall, names, body)
}

func comprehension(condition, value *formula.Formula, names ...*formula.Formula) *formula.Formula {
	return formula.NewBinder(formula.Comprehension, names, condition, value)
}

func pair(a, b *formula.Formula) *formula.Formula { return formula.New(formula.Pair, a, b) }

// fold joins a list that is not empty from the left, with ↦ or ×.
func fold(op formula.Op, list []*formula.Formula) *formula.Formula {
	whole := list[0]
	for _, next := range list[1:] {
		whole = formula.New(op, whole, next)
	}
	return whole
}

func tupleType(types []*formula.Type) *formula.Type {
	whole := types[0]
	for _, next := range types[1:] {
		whole = formula.ProductType(whole, next)
	}
	return whole
}

// component returns part i of a tuple of n.
func component(tuple *formula.Formula, i, n int) *formula.Formula {
	if n == 1 {
		return tuple
	}
	side, op, t := 0, formula.Prj1, tuple.Type.Left
	if i == n-1 {
		side, op, t = 1, formula.Prj2, tuple.Type.Right
	}
	part := formula.New(formula.Apply, formula.NewGeneric(op, formula.RelationType(tuple.Type, t)), tuple)
	if tuple.Op == formula.Pair {
		part = tuple.Args[side]
	}
	if side == 1 {
		return part
	}
	return component(part, i, n-1)
}

func apply(function, argument *formula.Formula) *formula.Formula {
	return formula.New(formula.Apply, function, argument)
}

func singleton(x *formula.Formula) *formula.Formula { return formula.New(formula.Enumeration, x) }

func emptySet(element *formula.Type) *formula.Formula {
	return formula.NewGeneric(formula.Empty, formula.PowerType(element))
}

var trueValue = formula.New(formula.TrueValue)

// fresh returns an identifier that is free in none of some formulas. It ends in ′, which no word of a
// model or a theory can, so it captures no constant that an encoding brings in later.
func fresh(stem string, t *formula.Type, beside ...*formula.Formula) *formula.Formula {
	return formula.NewIdent(formula.FreshName(stem+"′", func(name string) bool {
		return slices.ContainsFunc(beside, func(f *formula.Formula) bool { return formula.Mentions(f, name) })
	}), t)
}

// numbered returns identifiers of the given types, whose names no formula can spell.
func numbered(stem string, like []*formula.Formula, types formula.Types) []*formula.Formula {
	names := make([]*formula.Formula, len(like))
	for i, x := range like {
		names[i] = formula.NewIdent(stem+"#"+strconv.Itoa(i+1), types.Type(x.Type))
	}
	return names
}

func substitution(names, values []*formula.Formula) map[string]*formula.Formula {
	s := make(map[string]*formula.Formula, len(names))
	for i, x := range names {
		s[x.Name] = values[i]
	}
	return s
}

func replace(f, name, value *formula.Formula) *formula.Formula {
	return formula.Substitute(f, map[string]*formula.Formula{name.Name: value})
}

// undefinedValue returns a formula like f, a predicate or a value of its type, that has no meaning.
func undefinedValue(like *formula.Formula) *formula.Formula {
	if like.IsPredicate() {
		return same(undefinedValue(trueValue), trueValue)
	}
	return apply(emptySet(formula.ProductType(formula.BooleanType, like.Type)), trueValue)
}

// choose returns yes if p holds and otherwise no. Only the one chosen needs to be defined.
func choose(p, yes, no *formula.Formula) *formula.Formula {
	switch {
	case p.Op == formula.True:
		return yes
	case p.Op == formula.False:
		return no
	case yes.IsPredicate():
		return some(all(p, yes), all(not(p), no))
	}
	return formula.Cond.Apply(nil, p, yes, no)
}
