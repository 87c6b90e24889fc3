package eval

// This file decides whether a binder is defined for all its instances, which
// cannot be seen by evaluating it: a search visits few of them.
//
// The condition is built here rather than by formula.WD, which follows Rodin in
// pruning it, so that each can be tested against the other.

import "github.com/evb-toolkit/evb/eventb/formula"

// whereDefined runs an evaluation of f that may take its operands in any order.
func (e *evaluation) whereDefined(f *formula.Formula, s *scope, evaluate func()) {
	if e.trusted {
		evaluate()
		return
	}
	condition, ok := e.wd[f]
	if !ok {
		if e.wd == nil {
			e.wd = map[*formula.Formula]*formula.Formula{}
		}
		condition = e.condition(f)
		e.wd[f] = condition
	}
	if e.trusting(func() { ok = e.holds(condition, s) }); !ok {
		panic(undefined("%v does not hold, as %v needs", condition, f))
	}
	e.trusting(evaluate)
}

// trusting runs an evaluation of something that is defined as a whole, so that
// an undefined part of it must not be reported.
func (e *evaluation) trusting(evaluate func()) {
	before := e.trusted
	e.trusted = true
	doubt := attempt(evaluate)
	if e.trusted = before; doubt != nil {
		panic(undecided(doubt.format, doubt.args...))
	}
}

// conditions gives what an operator needs of its operands.
var conditions = map[formula.Op]definition{
	formula.Divide:   "t≠0",
	formula.Modulo:   "0≤s ∧ 0<t",
	formula.Exponent: "0≤s ∧ 0≤t",
	formula.Card:     "finite(s)",
	formula.Min:      "s≠∅ ∧ (finite(s) ∨ (∃b·∀x·x∈s ⇒ b≤x))",
	formula.Max:      "s≠∅ ∧ (finite(s) ∨ (∃b·∀x·x∈s ⇒ b≥x))",

	formula.GeneralInter: "s≠∅",
}

// condition returns the predicate that holds when f is defined. It is itself
// always defined.
func (e *evaluation) condition(f *formula.Formula) *formula.Formula {
	e.spend(1)
	if parts, all := (literal{f, true}).parts(); parts != nil && f.Op != formula.Iff {
		condition := formula.Top
		for i := len(parts) - 1; i >= 0; i-- {
			condition = formula.Conjoin(e.condition(parts[i].Formula), provided(parts[i].Formula, parts[i].wanted == all, condition))
		}
		return condition
	}
	var needs []*formula.Formula
	for _, arg := range f.Args {
		needs = append(needs, e.condition(arg))
	}
	if f.Operator != nil {
		return extensionCondition(f, needs)
	}
	if len(f.Bound) == 0 {
		return formula.Conjoin(append(needs, ownCondition(f))...)
	}
	if !f.IsPredicate() {
		needs[1] = provided(f.Args[0], true, needs[1])
	}
	condition := formula.Conjoin(needs...)
	if condition.Op != formula.True {
		condition = formula.NewBinder(formula.Forall, f.Bound, condition)
	}
	if f.Op == formula.QuantifiedInter {
		return formula.Conjoin(condition, formula.NewBinder(formula.Exists, f.Bound, f.Args[0]))
	}
	return condition
}

// provided asks for a condition only where p has the given truth value.
func provided(p *formula.Formula, value bool, condition *formula.Formula) *formula.Formula {
	switch {
	case condition.Op == formula.True:
		return condition
	case value:
		return formula.New(formula.Implies, p, condition)
	default:
		return formula.New(formula.Or, p, condition)
	}
}

func ownCondition(f *formula.Formula) *formula.Formula {
	if d, ok := conditions[f.Op]; ok {
		return d.over(f.Args...)
	}
	if f.Op != formula.Apply {
		return formula.Top
	}
	function, t := f.Args[0], f.Args[0].Type
	switch function.Op {
	case formula.Identity, formula.Prj1, formula.Prj2, formula.Pred, formula.Succ:
		return formula.Top
	default:
		return formula.Conjoin(
			formula.New(formula.In, f.Args[1], formula.New(formula.Dom, function)),
			formula.New(formula.In, function, formula.New(formula.PartialFunctions, t.Source().Set(), t.Target().Set())))
	}
}

// over returns the definition with formulas in place of its operands.
func (d definition) over(args ...*formula.Formula) *formula.Formula {
	operands, values := make([]operand, len(args)), map[string]*formula.Formula{}
	for i, arg := range args {
		operands[i].typ, values[operandNames[i]] = arg.Type, arg
	}
	f, _ := d.at(operands...)
	return formula.Substitute(f, values)
}
