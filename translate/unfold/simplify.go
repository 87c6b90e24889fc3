package unfold

// This file simplifies what unfolding brings about.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// simplify works on a core operator at the root of a formula whose operands are expanded.
func (x *expander) simplify(f *formula.Formula) *formula.Formula {
	if f.IsPredicate() && (has(f.Args, formula.True) || has(f.Args, formula.False)) {
		return withoutConstants(f)
	}
	switch f.Op {
	case formula.Eq, formula.In:
		if p := x.atom(f.Op, f.Args[0], f.Args[1]); p != nil {
			return p
		}
	case formula.NotEq, formula.NotIn:
		if p := x.atom(map[formula.Op]formula.Op{formula.NotEq: formula.Eq, formula.NotIn: formula.In}[f.Op], f.Args[0], f.Args[1]); p != nil {
			return not(p)
		}
	case formula.Exists, formula.Comprehension:
		return withoutLength(f)
	}
	return f
}

func withoutConstants(f *formula.Formula) *formula.Formula {
	switch f.Op {
	case formula.Not:
		return not(f.Args[0])
	case formula.And:
		return all(f.Args...)
	case formula.Or:
		return some(f.Args...)
	case formula.Implies:
		return implies(f.Args[0], f.Args[1])
	case formula.Iff:
		return all(implies(f.Args[0], f.Args[1]), implies(f.Args[1], f.Args[0]))
	default:
		return f.Args[0] // A quantifier: no type is empty.
	}
}

// atom returns a simpler form of a = b or a ∈ b, or nil.
func (x *expander) atom(op formula.Op, a, b *formula.Formula) *formula.Formula {
	whole := func() *formula.Formula { return formula.New(op, a, b) }
	switch {
	case a.Type.Kind == formula.Data && a.Applies(formula.Conditional):
		return x.intoBranches(whole(), 0)
	case op == formula.Eq && a.Type.Kind == formula.Data && b.Applies(formula.Conditional):
		return x.intoBranches(whole(), 1)
	case op == formula.Eq && a.Applies(formula.Constructor) && b.Applies(formula.Constructor):
		if a.Operator != b.Operator {
			return formula.Bottom
		}
		equations := make([]*formula.Formula, len(a.Args))
		for i := range a.Args {
			equations[i] = x.expand(same(a.Args[i], b.Args[i]))
		}
		return all(equations...)
	case op == formula.Eq:
		return nil
	case a.Type.HasData() && b.IsTypeExpression() && (a.Op != formula.Ident || !x.keepsTyping):
		return formula.Top
	case a.Applies(formula.Constructor) && b.Applies(formula.DataSet):
		return x.expand(fieldsIn(b, a.Operator, a.Args))
	case b.Op == formula.Comprehension && len(b.Bound) == 1 && b.Args[1].Op == formula.Ident && b.Args[1].Name == b.Bound[0].Name:
		return x.expand(x.spend(formula.Cond, replace(b.Args[0], b.Bound[0], a)))
	}
	return nil
}

// fieldsIn returns the predicate that a constructor's value with these fields is in a set such as List(S).
func fieldsIn(set *formula.Formula, constructor *formula.Operator, fields []*formula.Formula) *formula.Formula {
	members := make([]*formula.Formula, len(fields))
	for i, field := range fields {
		members[i] = in(field, fieldSet(set, constructor.Parameters[i].Type))
	}
	return all(members...)
}

// fieldSet returns the set that a field of the declared type ranges over, in a set such as List(S).
func fieldSet(set *formula.Formula, declared *formula.Type) *formula.Formula {
	if i := slices.Index(set.Operator.Datatype.Parameters, declared); i >= 0 {
		return set.Args[i]
	}
	switch declared.Kind {
	case formula.Power:
		return formula.New(formula.PowerSet, fieldSet(set, declared.Elem))
	case formula.Product:
		return formula.New(formula.Cross, fieldSet(set, declared.Left), fieldSet(set, declared.Right))
	case formula.Data:
		var args []*formula.Formula
		for _, parameter := range declared.Datatype().Parameters {
			args = append(args, fieldSet(set, declared.Arguments()[parameter]))
		}
		return declared.Datatype().Set.Apply(nil, args...)
	}
	return declared.Set()
}

// withoutLength drops the length from the usual definition of a sequence or an array, which no
// engine could otherwise guess: ∃n·n∈ℕ ∧ f∈1‥n→S is finite(f) ∧ f∈1‥card(f)→S.
func withoutLength(f *formula.Formula) *formula.Formula {
	conjuncts := formula.Conjuncts(f.Args[0])
	for i, n := range f.Bound {
		if n.Type != formula.IntegerType || slices.ContainsFunc(f.Bound[i+1:], func(later *formula.Formula) bool { return later.Name == n.Name }) {
			continue
		}
		natural := slices.IndexFunc(conjuncts, func(p *formula.Formula) bool {
			return p.Op == formula.In && isName(p.Args[0], n) && (p.Args[1].Op == formula.Naturals || p.Args[1].Op == formula.Naturals1)
		})
		array := slices.IndexFunc(conjuncts, func(p *formula.Formula) bool { return hasLength(p, n) })
		others := slices.Delete(slices.Clone(f.Bound), i, i+1)
		if natural < 0 || array < 0 || len(others) == 0 && f.Op == formula.Comprehension {
			continue
		}
		function := conjuncts[array].Args[0]
		if conjuncts[natural].Args[1].Op == formula.Naturals {
			conjuncts = slices.Delete(conjuncts, natural, natural+1)
		}
		length := formula.New(formula.Card, function)
		condition := all(formula.New(formula.Finite, function), replace(formula.Conjoin(conjuncts...), n, length))
		if f.Op == formula.Exists {
			return quantify(formula.Exists, others, condition)
		}
		return comprehension(condition, replace(f.Args[1], n, length), others...)
	}
	return f
}

func isName(f, name *formula.Formula) bool { return f.Op == formula.Ident && f.Name == name.Name }

func isNumber(f *formula.Formula, n int64) bool {
	return f.Op == formula.Literal && f.Int.IsInt64() && f.Int.Int64() == n
}

// hasLength reports whether p says that a name is a total function on 1‥n or on 0‥n−1.
func hasLength(p, n *formula.Formula) bool {
	if p.Op != formula.In || p.Args[0].Op != formula.Ident {
		return false
	}
	functions := p.Args[1]
	if arrow := functions.Op.Arrow(); !arrow.Total || !arrow.Functional || functions.Args[0].Op != formula.Interval {
		return false
	}
	low, high := functions.Args[0].Args[0], functions.Args[0].Args[1]
	return isNumber(low, 1) && isName(high, n) || isNumber(low, 0) && high.Op == formula.Minus && isName(high.Args[0], n) && isNumber(high.Args[1], 1)
}
