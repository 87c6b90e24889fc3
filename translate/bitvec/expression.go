package bitvec

import (
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/dense"
	"github.com/evb-toolkit/evb/translate/term"
)

func (e *Encoder) set(f *formula.Formula, env *Env) *set { return e.expression(f, env).(*set) }

func (e *Encoder) integer(f *formula.Formula, env *Env) term.Term {
	return e.expression(f, env).(number).term()
}

func (e *Encoder) expression(f *formula.Formula, env *Env) value {
	refuseIf(f.Foreign())
	switch e.spend(1); f.Op {
	case formula.Ident:
		return lookup(f, env)
	case formula.Literal:
		return number(e.g.BigInt(f.Int))
	case formula.TrueValue, formula.FalseValue:
		return boolean(term.Truth(f.Op == formula.TrueValue))
	case formula.Pair:
		return pair{e.expression(f.Args[0], env), e.expression(f.Args[1], env)}
	case formula.Carrier, formula.Integers, formula.Booleans:
		return e.whole(f.Type.Elem)
	}
	return e.results.get(e, e.key(f, env, both), func() value {
		outer := e.at
		e.at = f
		v := e.operation(f, env)
		e.at = outer
		if s, ok := v.(*set); ok && s.bits == nil && s.written == nil {
			s.written = func(d *decoder) *formula.Formula { return d.expression(f, env) }
		}
		return v
	})
}

func (e *Encoder) operation(f *formula.Formula, env *Env) value {
	switch {
	case f.Op == formula.Apply:
		return e.only(e.imageOf(e.set(f.Args[0], env), e.expression(f.Args[1], env)))
	case f.Op == formula.Bool:
		return boolean(e.predicate(f.Args[0], env, both))
	case f.Type.Kind == formula.Integer:
		return number(e.arithmetic(f, env))
	case f.Op.IsArrow():
		return e.arrowSet(e.set(f.Args[0], env), dense.Arrow(f.Op.Arrow()), e.set(f.Args[1], env))
	}
	if operator := binaryOperator(f.Op); operator != nil {
		result := e.set(f.Args[0], env)
		for _, arg := range f.Args[1:] {
			result = operator(e, result, e.set(arg, env))
		}
		return result
	}
	if operator := unaryOperator(f.Op); operator != nil {
		return operator(e, e.set(f.Args[0], env))
	}
	return e.construct(f, env)
}

// The two tables are functions because the operators refer back to them.

func binaryOperator(op formula.Op) func(e *Encoder, a, b *set) *set {
	return [256]func(e *Encoder, a, b *set) *set{
		formula.Union:           (*Encoder).union,
		formula.Inter:           (*Encoder).intersection,
		formula.Difference:      (*Encoder).difference,
		formula.Cross:           (*Encoder).product,
		formula.DomRestriction:  (*Encoder).restrictDomain,
		formula.DomSubtraction:  (*Encoder).subtractDomain,
		formula.RanRestriction:  (*Encoder).restrictRange,
		formula.RanSubtraction:  (*Encoder).subtractRange,
		formula.Override:        (*Encoder).override,
		formula.Compose:         (*Encoder).compose,
		formula.BackCompose:     func(e *Encoder, q, p *set) *set { return e.compose(p, q) },
		formula.DirectProduct:   (*Encoder).directProduct,
		formula.ParallelProduct: (*Encoder).parallelProduct,
		formula.Image:           (*Encoder).image,
	}[op]
}

func unaryOperator(op formula.Op) func(e *Encoder, a *set) *set {
	return [256]func(e *Encoder, a *set) *set{
		formula.Converse:     (*Encoder).converse,
		formula.Dom:          (*Encoder).domain,
		formula.Ran:          (*Encoder).rangeOf,
		formula.PowerSet:     (*Encoder).powerSet,
		formula.PowerSet1:    (*Encoder).nonEmptySubsets,
		formula.GeneralUnion: (*Encoder).generalUnion,
		formula.GeneralInter: (*Encoder).generalIntersection,
	}[op]
}

func (e *Encoder) nonEmptySubsets(a *set) *set {
	return e.difference(e.powerSet(a), e.listed(formula.PowerType(a.elem), []member{{term.True, e.listed(a.elem, nil)}}))
}

// construct translates the sets that are not made from other sets.
func (e *Encoder) construct(f *formula.Formula, env *Env) *set {
	elem := f.Type.Elem
	shift := func(by int64) *set {
		return e.function(elem, func(x value) value { return number(e.g.Add(x.(number).term(), e.g.Int(by))) })
	}
	switch f.Op {
	case formula.Naturals:
		return e.between(elem, interval{low: e.g.Int(0)})
	case formula.Naturals1:
		return e.between(elem, interval{low: e.g.Int(1)})
	case formula.Interval:
		return e.between(elem, interval{e.integer(f.Args[0], env), e.integer(f.Args[1], env)})
	case formula.Empty, formula.Enumeration:
		s := e.listed(elem, mapped(len(f.Args), func(i int) member { return member{term.True, e.expression(f.Args[i], env)} }))
		s.functional = len(f.Args) <= 1
		return s
	case formula.Identity:
		return e.identity(elem)
	case formula.Prj1:
		return e.function(elem, leftOf)
	case formula.Prj2:
		return e.function(elem, rightOf)
	case formula.Pred:
		return shift(-1)
	case formula.Succ:
		return shift(+1)
	case formula.QuantifiedUnion:
		return e.generalUnion(e.comprehension(f, env))
	case formula.QuantifiedInter:
		return e.generalIntersection(e.comprehension(f, env))
	default:
		return e.comprehension(f, env)
	}
}

func (e *Encoder) arithmetic(f *formula.Formula, env *Env) term.Term {
	switch f.Op {
	case formula.Card:
		return e.card(e.set(f.Args[0], env))
	case formula.Min, formula.Max:
		return e.extreme(e.set(f.Args[0], env), f.Op == formula.Min)
	}
	args := mapped(len(f.Args), func(i int) term.Term { return e.integer(f.Args[i], env) })
	switch f.Op {
	case formula.Plus:
		return e.g.Add(args...)
	case formula.Minus:
		return e.g.Sub(args[0], args[1])
	case formula.Negate:
		return e.g.Neg(args[0])
	case formula.Divide:
		quotient, _ := e.divide(args[0], args[1])
		return quotient
	case formula.Modulo:
		_, remainder := e.divide(args[0], args[1])
		return remainder
	case formula.Exponent:
		return e.power(args[0], args[1])
	default:
		product := args[0]
		for _, factor := range args[1:] {
			product = e.multiply(product, factor)
		}
		return product
	}
}
