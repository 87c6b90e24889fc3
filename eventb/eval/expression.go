package eval

// This file evaluates expressions. It leaves integers to integer.go and the
// operators that make sets out of sets to operators.go.

import "github.com/evb-toolkit/evb/eventb/formula"

var atoms = map[formula.Op]Value{
	formula.Integers:   integers,
	formula.Naturals:   naturals,
	formula.Naturals1:  naturals1,
	formula.Booleans:   booleans,
	formula.TrueValue:  Bool(true),
	formula.FalseValue: Bool(false),
	formula.Empty:      emptySet,
}

func (e *evaluation) values(args []*formula.Formula, s *scope) []Value {
	values := make([]Value, len(args))
	for i, arg := range args {
		values[i] = e.value(arg, s)
	}
	return values
}

func (e *evaluation) value(f *formula.Formula, s *scope) (v Value) {
	e.spend(1)
	switch f.Op {
	case formula.Ident, formula.Carrier:
		return e.lookUp(f, s)
	case formula.Literal:
		return Int{f.Int}
	case formula.Bool:
		return Bool(e.holds(f.Args[0], s))
	case formula.Identity, formula.Prj1, formula.Prj2, formula.Pred, formula.Succ:
		return e.defined(f.Op, operand{e.universe(f.Type.Source()), formula.PowerType(f.Type.Source())})
	case formula.Extension:
		return e.extension(f, s)
	case formula.Comprehension:
		e.whereDefined(f, s, func() { v = e.comprehend(f, s) })
		return v
	case formula.QuantifiedUnion, formula.QuantifiedInter:
		e.whereDefined(f, s, func() { v = e.quantifiedSet(f, s) })
		return v
	}
	if v, ok := atoms[f.Op]; ok {
		return v
	}
	return e.operate(f, e.values(f.Args, s))
}

// operate applies the operator of f to the values of its operands.
func (e *evaluation) operate(f *formula.Formula, v []Value) Value {
	switch f.Op {
	case formula.Pair:
		return Pair{e.comparable(v[0]), e.comparable(v[1])}
	case formula.Enumeration:
		for i := range v {
			v[i] = e.comparable(v[i])
		}
		return e.collect(v)
	case formula.Plus, formula.Minus, formula.Negate, formula.Times, formula.Divide, formula.Modulo, formula.Exponent:
		return e.arithmetic(f, v)
	case formula.Interval:
		return &interval{Low: v[0].(Int).n, High: v[1].(Int).n}
	case formula.Card:
		if !v[0].(set).finite(e) {
			panic(undefined("%v counts an infinite set", f))
		}
		return Int{v[0].(set).count(e)}
	case formula.Min, formula.Max:
		return e.extremum(f, v[0].(set))
	case formula.Apply:
		return e.apply(f, v[0].(set), v[1])
	case formula.PowerSet, formula.PowerSet1:
		return &powerSet{v[0].(set), f.Op == formula.PowerSet1, f.Type}
	case formula.Cross:
		return &product{v[0].(set), v[1].(set), f.Type}
	case formula.Dom, formula.Ran, formula.Converse:
		return e.unary(f.Op, v[0].(set))
	case formula.GeneralUnion, formula.GeneralInter:
		if f.Op == formula.GeneralInter && e.empty(v[0].(set)) {
			panic(undefined("%v is of the empty set", f))
		}
		return e.defined(f.Op, operand{v[0], f.Args[0].Type})
	}
	if f.Op.IsArrow() {
		return &arrowSet{f.Op, v[0].(set), v[1].(set), f.Type}
	}
	return e.chain(f, v)
}

// chain folds a binary set operator over its operands, from the left.
func (e *evaluation) chain(f *formula.Formula, v []Value) Value {
	if f.Op == formula.Union {
		if lists, ok := e.allFew(v); ok {
			return e.unite(lists...)
		}
	}
	result := operand{v[0], f.Args[0].Type}
	for i, arg := range f.Args[1:] {
		t := formula.New(f.Op, formula.NewIdent("", result.typ), arg).Type
		result = operand{e.binary(f.Op, result, operand{v[i+1], arg.Type}), t}
	}
	return result.value
}

func (e *evaluation) apply(f *formula.Formula, function set, x Value) Value {
	var result Value
	function.each(e, query{pattern: Pair{Left: e.comparable(x)}}, func(m Value) bool {
		result = m.(Pair).Right
		return false
	})
	switch {
	case result == nil:
		panic(undefined("in %v, %v is not in the domain", f, x))
	case !e.trusted && !e.functional(function):
		panic(undefined("in %v, %v is not a function", f, f.Args[0]))
	}
	return result
}

func (e *evaluation) inDomain(x Value, relation set) bool {
	if _, listed := relation.(*Set); !listed {
		return e.unary(formula.Dom, relation).has(e, x)
	}
	if _, symbolic := x.(symbolic); symbolic {
		return e.unary(formula.Dom, relation).has(e, x)
	}
	return !relation.each(e, query{pattern: Pair{Left: x}}, func(Value) bool { return false })
}

func (e *evaluation) extremum(f *formula.Formula, s set) Value {
	if i, ok := s.(*interval); ok && !e.empty(i) {
		end := i.Low
		if f.Op == formula.Max {
			end = i.High
		}
		if end != nil {
			return Int{end}
		}
		s = emptySet
	}
	if c, ok := s.(*comprehension); ok {
		s = e.defined(f.Op, operand{c, f.Args[0].Type})
	}
	members := e.list(s, maxMembers).members
	switch {
	case len(members) == 0:
		panic(undefined("%v is of a set that is empty or unbounded", f))
	case f.Op == formula.Min:
		return members[0]
	default:
		return members[len(members)-1]
	}
}
