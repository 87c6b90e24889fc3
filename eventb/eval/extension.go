package eval

// This file evaluates the operators of theories, from their descriptors.

import (
	"slices"
	"strconv"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// extension returns the value of an application, which for a predicate is a Bool.
func (e *evaluation) extension(f *formula.Formula, s *scope) Value {
	o := f.Operator
	if o.Meaning == formula.Conditional {
		if e.holds(f.Args[0], s) {
			return e.value(f.Args[1], s)
		}
		return e.value(f.Args[2], s)
	}
	args := e.values(f.Args, s)
	switch o.Meaning {
	case formula.DataSet:
		return newDataSet(f.Type.Elem, args)
	case formula.Constructor:
		for i := range args {
			args[i] = e.comparable(args[i])
		}
		return &Data{o, args}
	case formula.Destructor:
		d := args[0].(*Data)
		if d.Constructor != o.Of {
			panic(undefined("in %v, %v is not made by %s", f, d, o.Of.Symbol))
		}
		return d.Fields[slices.Index(o.Of.Destructors, o)]
	}
	if o.Condition != nil && !e.trusted && e.body(f, o.Needs(), o.Parameters, args) != Bool(true) {
		panic(undefined("%v does not hold, as %v needs", f.Instantiate(o.Condition), f))
	}
	switch o.Meaning {
	case formula.Direct:
		return e.body(f, o.Definition, o.Parameters, args)
	case formula.Recursive:
		d := args[o.Inductive].(*Data)
		i := slices.IndexFunc(o.Cases, func(c formula.Case) bool { return c.Pattern.Operator == d.Constructor })
		if i < 0 || !o.Cases[i].Structural {
			panic(undecided("the recursion of %s is not structural", o.Symbol))
		}
		return e.body(f, o.Cases[i].Value, slices.Concat(o.Parameters, o.Cases[i].Pattern.Args), slices.Concat(args, d.Fields))
	default:
		return e.lookUpAxiomatic(f, args)
	}
}

// An instantiation is a part of an operator's descriptor, at the types of one application.
type instantiation struct{ application, part *formula.Formula }

// body evaluates a part of the descriptor of the operator that f applies. That the part is
// defined is the theory's claim, so if it is not, nothing is known of f.
func (e *evaluation) body(f, part *formula.Formula, names []*formula.Formula, values []Value) (v Value) {
	const deepest = 1000
	var s *scope
	for i := range names {
		s = s.with("#"+strconv.Itoa(i), values[i])
	}
	typed := e.bodies[instantiation{f, part}]
	if typed == nil {
		if typed = instantiate(f.Instance(), part, names); e.bodies == nil {
			e.bodies = map[instantiation]*formula.Formula{}
		}
		e.bodies[instantiation{f, part}] = typed
	}
	if e.spend(10); e.nesting >= deepest {
		panic(undecided("%s is nested too deeply", f.Operator.Symbol))
	}
	defer func(trusted bool) { e.trusted, e.nesting = trusted, e.nesting-1 }(e.trusted)
	e.trusted, e.nesting = false, e.nesting+1
	if doubt := attempt(func() {
		if typed.IsPredicate() {
			v = Bool(e.holds(typed, s))
		} else {
			v = e.value(typed, s)
		}
	}); doubt != nil {
		panic(undecided(doubt.format, doubt.args...))
	}
	return v
}

// instantiate retypes a formula, and numbers its names so that no carrier set has the same.
func instantiate(types formula.Types, f *formula.Formula, names []*formula.Formula) *formula.Formula {
	numbered := make(map[string]*formula.Formula, len(names))
	for i, x := range names {
		numbered[x.Name] = formula.NewIdent("#"+strconv.Itoa(i), x.Type)
	}
	return types.Formula(formula.Substitute(f, numbered))
}

// lookUpAxiomatic applies the value that Names has for an axiomatic operator. That is a function
// on its operands, paired from the left, or the set of those for which a predicate holds.
func (e *evaluation) lookUpAxiomatic(f *formula.Formula, args []Value) Value {
	if len(f.Operator.TypeParameters) > 0 {
		panic(undecided("%s is known only by axioms about every type", f.Operator.Symbol))
	}
	table := e.lookUp(formula.NewIdent(f.Operator.Symbol, nil), nil)
	if len(args) == 0 {
		return table
	}
	point := e.comparable(args[0])
	for _, arg := range args[1:] {
		point = Pair{point, e.comparable(arg)}
	}
	if f.IsPredicate() {
		return Bool(table.(set).has(e, point))
	}
	results := e.matching(table.(set), Pair{Left: point}, 1).members
	if len(results) == 0 {
		panic(undecided("%v has no value", f))
	}
	return results[0].(Pair).Right
}

// extensionCondition is [evaluation.condition] for an application, given that of each operand.
func extensionCondition(f *formula.Formula, needs []*formula.Formula) *formula.Formula {
	if f.Applies(formula.Conditional) {
		return formula.Conjoin(needs[0], provided(f.Args[0], true, needs[1]), provided(f.Args[0], false, needs[2]))
	}
	return formula.Conjoin(append(needs, f.Instantiate(f.Operator.Needs()))...)
}

// made decides ∃a,b·v = c(a, b), which a search for a and b could not.
func (e *evaluation) made(f *formula.Formula, s *scope) (holds, ok bool) {
	constructor, value, ok := formula.AsMade(f)
	return ok && e.value(value, s).(*Data).Constructor == constructor, ok
}
