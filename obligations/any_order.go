package obligations

// This file has Rodin's operator Y, a well-definedness condition that ignores the order of operands.

import (
	"strconv"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// anyOrder computes Y. It remembers that of each operator's definition.
type anyOrder map[*formula.Operator]*formula.Formula

func (a anyOrder) of(f *formula.Formula) *formula.Formula { return formula.Flatten(a.y(f)) }

// ofDefinition returns Y of a direct definition. That can double with each operator that builds
// on another, so past a limit the operator's own condition stands for it.
func (a anyOrder) ofDefinition(o *formula.Operator) *formula.Formula {
	const largest = 20_000
	if a[o] == nil {
		a[o] = a.y(o.Definition)
		size := 0
		if a[o].Inspect(func(*formula.Formula) bool { size++; return size <= largest }); size > largest {
			a[o] = o.Needs()
		}
	}
	return a[o]
}

func (a anyOrder) y(f *formula.Formula) *formula.Formula {
	switch f.Op {
	case formula.And, formula.Or, formula.Implies, formula.Iff, formula.Forall, formula.Exists:
		return formula.New(formula.Or, a.definedAs(f, true), a.definedAs(f, false))
	case formula.Comprehension, formula.QuantifiedUnion, formula.QuantifiedInter:
		each := formula.Conjoin(a.y(f.Args[0]), unlessTrue(a.y(f.Args[1]), func(c *formula.Formula) *formula.Formula { return given(f.Args[0], c) }))
		each = unlessTrue(each, func(c *formula.Formula) *formula.Formula { return forall(f.Bound, c) })
		if f.Op == formula.QuantifiedInter {
			return formula.Conjoin(each, formula.NewBinder(formula.Exists, f.Bound, f.Args[0]))
		}
		return each
	}
	parts := make([]*formula.Formula, len(f.Args))
	for i, arg := range f.Args {
		parts[i] = a.y(arg)
	}
	switch o := f.Operator; {
	case o == nil:
		return formula.Conjoin(formula.Conjoin(parts...), ownCondition(f))
	case o.Meaning == formula.Conditional:
		return formula.Defined(f)
	case o.Meaning == formula.Direct:
		return formula.Conjoin(f.Instantiate(a.ofDefinition(o)), formula.Conjoin(parts...))
	case o.Meaning != formula.Recursive && o.Condition != nil:
		return formula.Conjoin(f.Instantiate(o.Condition), formula.Conjoin(parts...))
	}
	return formula.Conjoin(parts...)
}

func unlessTrue(f *formula.Formula, wrap func(*formula.Formula) *formula.Formula) *formula.Formula {
	if f.Op == formula.True {
		return f
	}
	return wrap(f)
}

// ownCondition returns what the operator at the root of f asks, if its operands are defined.
func ownCondition(f *formula.Formula) *formula.Formula {
	if len(f.Args) == 0 || f.Args[0].IsPredicate() {
		return formula.Top
	}
	standIns, values := make([]*formula.Formula, len(f.Args)), map[string]*formula.Formula{}
	for i, arg := range f.Args {
		if standIns[i] = arg; len(arg.Args) > 0 {
			standIns[i] = formula.NewIdent("#"+strconv.Itoa(i), arg.Type)
			values[standIns[i].Name] = arg
		}
	}
	return formula.Substitute(formula.Defined(f.WithArgs(standIns...)), values)
}

// definedAs returns the predicate that f is defined and has the given truth value.
func (a anyOrder) definedAs(f *formula.Formula, value bool) *formula.Formula {
	connect := func(all bool, parts ...*formula.Formula) *formula.Formula {
		if all {
			return formula.New(formula.And, parts...)
		}
		return formula.New(formula.Or, parts...)
	}
	switch f.Op {
	case formula.Not:
		return a.definedAs(f.Args[0], !value)
	case formula.And, formula.Or:
		parts := make([]*formula.Formula, len(f.Args))
		for i, arg := range f.Args {
			parts[i] = a.definedAs(arg, value)
		}
		return connect(value == (f.Op == formula.And), parts...)
	case formula.Implies:
		return connect(!value, a.definedAs(f.Args[0], !value), a.definedAs(f.Args[1], value))
	case formula.Iff:
		return connect(false, connect(true, a.definedAs(f.Args[0], true), a.definedAs(f.Args[1], value)), connect(true, a.definedAs(f.Args[0], false), a.definedAs(f.Args[1], !value)))
	case formula.Forall, formula.Exists:
		if value == (f.Op == formula.Forall) {
			return formula.NewBinder(formula.Forall, f.Bound, a.definedAs(f.Args[0], value))
		}
		return formula.NewBinder(formula.Exists, f.Bound, a.definedAs(f.Args[0], value))
	}
	if value {
		return formula.Conjoin(a.y(f), f)
	}
	return formula.Conjoin(a.y(f), formula.New(formula.Not, f))
}
