package eval

// This file bounds an integer variable by translating goals into linear
// arithmetic. The translation only has to be implied by the goals, so whatever
// it cannot express becomes ⊤. On linear goals it loses nothing.

import (
	"math/big"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval/internal/presburger"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// An unknown is the value of an integer expression with open variables.
type unknown struct{ term presburger.Term }

func (unknown) isValue()       {}
func (unknown) String() string { return "?" }

// A constraint is implied by what it translates.
type constraint = *presburger.Formula

// facts are true of u, the result of an operator on s and t. Those of ÷ and mod
// are all there is to know, if t is a constant.
var facts = map[formula.Op]definition{
	formula.Divide: "∃r·s=t∗u+r ∧ (s≥0 ⇒ r≥0) ∧ (s≤0 ⇒ r≤0) ∧ ((−t<r ∧ r<t) ∨ (t<r ∧ r<(−t)))",
	formula.Modulo: "0≤u ∧ u<t ∧ (∃q·s=t∗q+u)",
	formula.Times: "((s=0 ∨ t=0) ∧ u=0) ∨ (s>0 ∧ t>0 ∧ u+1≥s+t) ∨ (s<0 ∧ t<0 ∧ u+1+s+t≥0) ∨ " +
		"(s>0 ∧ t<0 ∧ u+s≤t+1) ∨ (s<0 ∧ t>0 ∧ u+t≤s+1)",
	formula.Exponent: "u≥0 ∧ (s>0 ⇒ u>0) ∧ (s>1 ⇒ u>t)",
}

// A linearizer translates goals. Where a method takes wanted, it translates the
// negation if that is false.
type linearizer struct {
	*evaluation
	meter presburger.Meter
	depth presburger.Var // the last variable in use
}

// project returns intervals that hold the value of x in every solution of p.
// It reasons about the given variables too.
func (e *evaluation) project(x *formula.Formula, about []*formula.Formula, p problem, steps int) []*interval {
	const first, mostSteps = presburger.Var(1), 300_000
	steps = min(steps, mostSteps)
	l := &linearizer{evaluation: e, depth: first, meter: func(n int) {
		if steps -= n; steps < 0 {
			panic(undecided("the arithmetic is too long"))
		}
		e.spend(n)
	}}
	others := slices.DeleteFunc(slices.Clone(about), func(y *formula.Formula) bool { return y == x })
	c := l.bind(others, true, p.scope.with(x.Name, unknown{first.Term()}), func(s *scope) constraint {
		return l.connect(p.goals, true, s)
	})
	var intervals []*interval
	for _, span := range l.meter.Spans(first, c) {
		intervals = append(intervals, (*interval)(&span))
	}
	return intervals
}

func connect(all bool, parts ...constraint) constraint {
	if all {
		return presburger.And(parts...)
	}
	return presburger.Or(parts...)
}

func signed(c constraint, wanted bool) constraint {
	if wanted {
		return c
	}
	return presburger.Not(c)
}

func (l *linearizer) connect(goals []literal, all bool, s *scope) constraint {
	parts := make([]constraint, len(goals))
	for i, goal := range goals {
		parts[i] = l.goal(goal, s)
	}
	return connect(all, parts...)
}

func (l *linearizer) goal(goal literal, s *scope) constraint {
	l.meter(1)
	if parts, all := goal.parts(); parts != nil {
		return l.connect(parts, all, s)
	}
	c := presburger.Truth(true)
	_ = attempt(func() { c = l.atom(goal, s) }) // ⊤ is implied by anything
	return c
}

func (l *linearizer) atom(goal literal, s *scope) constraint {
	if l.ready(goal.Formula, s) {
		return presburger.Truth(l.holds(goal.Formula, s) == goal.wanted)
	}
	switch op, wanted := goal.plain(); {
	case op == formula.Exists || op == formula.Forall:
		return l.bind(goal.Bound, wanted == (op == formula.Exists), s, func(s *scope) constraint {
			return l.goal(literal{goal.Args[0], wanted}, s)
		})
	case op == formula.In:
		return l.term(goal.Args[0], s, func(v Value) constraint { return l.in(v, goal.Args[1], wanted, s) })
	case op == formula.Subset:
		return l.goal(literal{inclusion.over(goal.Args...), wanted}, s)
	case op == formula.Eq && goal.Args[0].Type.Kind == formula.Power:
		return l.goal(literal{definition("s⊆t ∧ t⊆s").over(goal.Args...), wanted}, s)
	case op == formula.Eq:
		return l.terms(goal.Args, s, func(v []Value) constraint { return signed(l.same(v[0], v[1]), wanted) })
	case op == formula.LessEq:
		return l.terms(goal.Args, s, func(v []Value) constraint { return signed(presburger.LessEq(linear(v[0]), linear(v[1])), wanted) })
	case op == formula.Less:
		return l.terms(goal.Args, s, func(v []Value) constraint { return signed(presburger.LessEq(linear(v[1]), linear(v[0])), !wanted) })
	default:
		panic(notLinear())
	}
}

func notLinear() *failure { return undecided("the arithmetic is not linear") }

// bind quantifies over variables, existentially or else universally.
func (l *linearizer) bind(variables []*formula.Formula, exists bool, s *scope, body func(*scope) constraint) constraint {
	if len(variables) == 0 {
		return body(s)
	}
	return l.quantify(variables[0].Type, exists, func(v Value) constraint {
		return l.bind(variables[1:], exists, s.with(variables[0].Name, v), body)
	})
}

// quantify gives body an unknown for an integer, and each value of a small
// type in turn. For any other type it gives nil, which no atom can use.
func (l *linearizer) quantify(t *formula.Type, exists bool, body func(Value) constraint) constraint {
	switch t.Kind {
	case formula.Integer:
		l.depth++
		defer func() { l.depth-- }()
		if exists {
			return l.meter.Exists(l.depth, body(unknown{l.depth.Term()}))
		}
		return l.meter.Forall(l.depth, body(unknown{l.depth.Term()}))
	case formula.Product:
		return l.quantify(t.Left, exists, func(x Value) constraint {
			return l.quantify(t.Right, exists, func(y Value) constraint { return body(Pair{x, y}) })
		})
	}
	values := []Value{nil}
	_ = attempt(func() { values = l.list(l.universe(t), smallRange).members })
	cases := make([]constraint, len(values))
	for i, v := range values {
		l.meter(1)
		cases[i] = body(v)
	}
	return connect(!exists, cases...)
}

func linear(v Value) presburger.Term {
	switch v := v.(type) {
	case Int:
		return presburger.Const(v.n)
	case unknown:
		return v.term
	default:
		panic(notLinear())
	}
}

// same translates a = b exactly.
func (l *linearizer) same(a, b Value) constraint {
	p, pairA := a.(Pair)
	q, pairB := b.(Pair)
	switch l.meter(1); {
	case pairA && pairB:
		return presburger.And(l.same(p.Left, q.Left), l.same(p.Right, q.Right))
	case known(a) && known(b):
		return presburger.Truth(l.equal(a, b))
	default:
		return presburger.Equal(linear(a), linear(b))
	}
}

func (l *linearizer) terms(args []*formula.Formula, s *scope, use func([]Value) constraint) constraint {
	if len(args) == 0 {
		return use(nil)
	}
	last := len(args) - 1
	return l.terms(args[:last], s, func(values []Value) constraint {
		return l.term(args[last], s, func(v Value) constraint { return use(append(slices.Clip(values), v)) })
	})
}

// term translates an expression and passes it to use. A result that is not
// linear becomes a new variable, quantified around what use returns.
func (l *linearizer) term(f *formula.Formula, s *scope, use func(Value) constraint) constraint {
	if f.Op == formula.Ident || l.ready(f, s) {
		return use(l.value(f, s))
	}
	switch f.Op {
	case formula.Pair:
		return l.terms(f.Args, s, func(v []Value) constraint { return use(Pair{l.comparable(v[0]), l.comparable(v[1])}) })
	case formula.Negate:
		return l.term(f.Args[0], s, func(v Value) constraint { return use(unknown{linear(v).Times(big.NewInt(-1))}) })
	case formula.Plus, formula.Minus, formula.Times, formula.Divide, formula.Modulo, formula.Exponent:
		return l.terms(f.Args, s, func(v []Value) constraint { return l.fold(f.Op, v[0], v[1:], use) })
	case formula.Bool:
		return presburger.Or(
			presburger.And(l.goal(literal{f.Args[0], true}, s), use(Bool(true))),
			presburger.And(l.goal(literal{f.Args[0], false}, s), use(Bool(false))))
	case formula.Min, formula.Max:
		return l.quantify(f.Type, true, func(m Value) constraint {
			return presburger.And(l.in(m, definitions[f.Op].over(f.Args...), true, s), use(m))
		})
	case formula.Apply:
		return l.term(f.Args[1], s, func(x Value) constraint {
			return l.quantify(f.Type, true, func(y Value) constraint {
				return presburger.And(l.in(Pair{l.comparable(x), y}, f.Args[0], true, s), use(y))
			})
		})
	default:
		panic(notLinear())
	}
}

// fold applies an arithmetic operator to a and each of the rest in turn.
func (l *linearizer) fold(op formula.Op, a Value, rest []Value, use func(Value) constraint) constraint {
	if len(rest) == 0 {
		return use(a)
	}
	next := func(t presburger.Term) constraint { return l.fold(op, unknown{t}, rest[1:], use) }
	x, y := linear(a), linear(rest[0])
	m, constantX := x.Constant()
	n, constantY := y.Constant()
	switch {
	case op == formula.Plus:
		return next(x.Plus(one, y))
	case op == formula.Minus:
		return next(x.Minus(y))
	case op == formula.Times && constantX:
		return next(y.Times(m))
	case op == formula.Times && constantY:
		return next(x.Times(n))
	}
	return l.quantify(formula.IntegerType, true, func(u Value) constraint {
		f, s := facts[op].at(operand{a, formula.IntegerType}, operand{rest[0], formula.IntegerType}, operand{u, formula.IntegerType})
		return presburger.And(l.goal(literal{f, true}, s), next(linear(u)))
	})
}

// in translates v ∈ f.
func (l *linearizer) in(v Value, f *formula.Formula, wanted bool, s *scope) constraint {
	_, defined := definitions[f.Op]
	switch {
	case l.ready(f, s):
		return l.member(v, l.value(f, s).(set), wanted)
	case f.Op == formula.Enumeration:
		return l.terms(f.Args, s, func(members []Value) constraint { return signed(l.among(v, members), wanted) })
	case f.Op == formula.Comprehension:
		return l.inComprehension(v, f, wanted, s)
	case defined && len(f.Args) <= 2:
		return l.in(v, definitions[f.Op].over(f.Args...), wanted, s)
	default:
		panic(notLinear())
	}
}

func (l *linearizer) among(v Value, members []Value) constraint {
	cases := make([]constraint, len(members))
	for i, m := range members {
		cases[i] = l.same(v, m)
	}
	return presburger.Or(cases...)
}

func (l *linearizer) member(v Value, s set, wanted bool) constraint {
	if known(v) {
		return presburger.Truth(s.has(l.evaluation, v) == wanted)
	}
	switch s := s.(type) {
	case *Set:
		return signed(l.among(v, s.near(v)), wanted)
	case *interval:
		var bounds []constraint
		if s.Low != nil {
			bounds = append(bounds, presburger.LessEq(presburger.Const(s.Low), linear(v)))
		}
		if s.High != nil {
			bounds = append(bounds, presburger.LessEq(linear(v), presburger.Const(s.High)))
		}
		return signed(presburger.And(bounds...), wanted)
	case *product:
		return connect(wanted, l.member(left(v), s.left, wanted), l.member(right(v), s.right, wanted))
	case *comprehension:
		return l.inComprehension(v, s.Formula, wanted, s.captured)
	case *recursion:
		if !wanted {
			panic(notLinear())
		}
		return l.member(v, &product{left: s.domain, right: s.codomain}, true)
	default:
		panic(notLinear())
	}
}

// inComprehension translates v ∈ {x·P∣E} as ∃x·P ∧ E=v. A variable that stands
// alone in E takes its part of v, and needs no quantifier.
func (l *linearizer) inComprehension(v Value, f *formula.Formula, wanted bool, s *scope) constraint {
	variables, goals := slices.Clone(f.Bound), []literal{{f.Args[0], wanted}}
	var equate func(head *formula.Formula, v Value)
	equate = func(head *formula.Formula, v Value) {
		i := slices.IndexFunc(variables, func(x *formula.Formula) bool { return head.Op == formula.Ident && x.Name == head.Name })
		switch {
		case head.Op == formula.Pair:
			equate(head.Args[0], left(v))
			equate(head.Args[1], right(v))
		case i >= 0:
			variables, s = slices.Delete(variables, i, i+1), s.with(head.Name, v)
		default:
			part := l.invent(head.Type)
			goals, s = append(goals, literal{formula.New(formula.Eq, head, part), wanted}), s.with(part.Name, v)
		}
	}
	equate(f.Args[1], v)
	return l.bind(variables, wanted, s, func(s *scope) constraint { return l.connect(goals, wanted, s) })
}
