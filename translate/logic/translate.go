package logic

// This file turns formulas into terms.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// Translate returns the term for a checked formula. Call it inside [Store.Guard].
func (s *Store) Translate(f *formula.Formula) *Term { return s.translate(f, &scope{}) }

// A scope gives values to names. In a rule it also gives types to the rule's
// carrier sets.
type scope struct {
	names  []string
	values []*Term
	types  [len(typeVariables)]*formula.Type
	inRule bool
}

func (sc *scope) lookup(name string) *Term {
	for i, known := range slices.Backward(sc.names) {
		if known == name {
			return sc.values[i]
		}
	}
	return nil
}

func (sc *scope) define(name string, value *Term) {
	sc.names, sc.values = append(sc.names, name), append(sc.values, value)
}

func (sc *scope) truncate(length int) { sc.names, sc.values = sc.names[:length], sc.values[:length] }

func (s *Store) translate(f *formula.Formula, sc *scope) *Term {
	if err := f.Foreign(); err != nil {
		panic(abort{err})
	}
	if op, set := boundedness(f); set != nil {
		return s.make(op, formula.BooleanType, s.translate(set, sc))
	}
	switch {
	case f.Op == formula.Ident:
		if value := sc.lookup(f.Name); value != nil {
			return value
		}
		return s.Constant(f.Name, f.Type)
	case f.Op == formula.Literal:
		return s.Number(f.Int)
	case len(f.Bound) > 0:
		return s.translateBinder(f, sc)
	}
	args := make([]*Term, len(f.Args))
	for i, arg := range f.Args {
		args[i] = s.translate(arg, sc)
	}
	if f.IsPredicate() {
		return s.make(f.Op, formula.BooleanType, args...)
	}
	return s.make(f.Op, sc.instantiate(f.Type), args...)
}

func (s *Store) translateBinder(f *formula.Formula, sc *scope) *Term {
	defer sc.truncate(len(sc.names))
	var variables []*Term
	for _, x := range f.Bound {
		sc.define(x.Name, s.freshValue(sc.instantiate(x.Type), &variables))
	}
	body := s.translate(f.Args[0], sc)
	switch f.Op {
	case formula.Forall:
		return s.forall(variables, body)
	case formula.Exists:
		return s.exists(variables, body)
	}
	set := s.comprehension(variables, body, s.translate(f.Args[1], sc))
	switch f.Op {
	case formula.QuantifiedUnion:
		return s.make(formula.GeneralUnion, set.Type.Elem, set)
	case formula.QuantifiedInter:
		return s.make(formula.GeneralInter, set.Type.Elem, set)
	default:
		return set
	}
}

// boundedness recognises ∃b·∀x·x∈set ⇒ b≤x, and the same with ≥, which are the
// conditions of min and max. It returns a nil set for any other formula.
func boundedness(f *formula.Formula) (op formula.Op, set *formula.Formula) {
	bound, ok := formula.AsBound(f)
	switch {
	case !ok || bound.Comparison != formula.LessEq && bound.Comparison != formula.GreaterEq:
		return 0, nil
	case bound.Mirrored == (bound.Comparison == formula.GreaterEq):
		return boundedBelow, bound.Set
	default:
		return boundedAbove, bound.Set
	}
}

// negations gives the operator that each negated operator denies.
var negations = map[formula.Op]formula.Op{
	formula.NotEq: formula.Eq, formula.NotIn: formula.In, formula.NotSubset: formula.Subset,
	formula.NotProperSubset: formula.ProperSubset, formula.Greater: formula.LessEq, formula.Less: formula.GreaterEq,
}

// make applies an operator of the notation. t is the type of the result.
func (s *Store) make(op formula.Op, t *formula.Type, args ...*Term) *Term {
	switch op {
	case formula.True, formula.TrueValue:
		return s.True
	case formula.False, formula.FalseValue:
		return s.False
	case formula.Bool:
		return args[0]
	case formula.Not:
		return s.Not(args[0])
	case formula.And:
		return s.And(args...)
	case formula.Or:
		return s.Or(args...)
	case formula.Implies:
		return s.Implies(args[0], args[1])
	case formula.Iff:
		return s.iff(args[0], args[1])
	case formula.Eq:
		return s.Equal(args[0], args[1])
	case formula.NotEq, formula.NotIn, formula.NotSubset, formula.NotProperSubset, formula.Greater, formula.Less:
		return s.Not(s.make(negations[op], t, args...))
	case formula.LessEq:
		return s.lessEq(args[0], args[1])
	case formula.GreaterEq:
		return s.lessEq(args[1], args[0])
	case formula.Plus:
		return s.add(args...)
	case formula.Minus:
		return s.Subtract(args[0], args[1])
	case formula.Negate:
		return s.Subtract(s.Number(zero), args[0])
	case formula.Times:
		return fold(args, s.multiply)
	case formula.Divide, formula.Modulo, formula.Exponent:
		return s.arithmetic(op, args[0], args[1])
	case formula.Pair:
		return s.pair(args[0], args[1])
	default:
		return s.makeOnSets(op, t, args)
	}
}

func fold(terms []*Term, combine func(a, b *Term) *Term) *Term {
	result := terms[0]
	for _, t := range terms[1:] {
		result = combine(result, t)
	}
	return result
}
