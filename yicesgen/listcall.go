package yicesgen

// This file prints the operations on lists, and the functions that are computed.

import (
	"fmt"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/lower"
)

// fromOperand gives the operators that are named after their result and then their first operand.
var fromOperand = map[lower.Op]string{
	lower.Collect: "collect-from", lower.UnionOver: "union-over", lower.Tabulate: "tabulate-from", lower.Subsets: "subsets-of",
}

func (m *Machine) integers() *sort { return m.sort(formula.PowerType(formula.IntegerType)) }

func (p printer) interval(low, high sexp) sexp {
	return list(p.prelude.operator(p.integers(), "interval"), low, high)
}

func isSingleton(e *lower.Expr) bool { return e.Op == lower.Enumerate && len(e.Args) == 1 }

// isUpdate reports whether e overrides a few pairs of a long list. That is done as for a
// function, which takes one pass for each pair and not one for each member.
func (m *Machine) isUpdate(e *lower.Expr) bool {
	return e.Op == lower.Override && e.Args[1].Op == lower.Enumerate && m.slots(e) > maxWidth &&
		!slices.ContainsFunc(e.Args[1].Args, func(x *lower.Expr) bool { return x.Op != lower.Pair })
}

// listCall prints an operation, other than a binder, that only a machine with lists has.
func (p printer) listCall(e *lower.Expr) (s sexp, ok bool) {
	switch first := e.Args[0]; {
	case e.Op == lower.Call:
		return list(p.names[e.Name], mapEach(e.Args, p.expr)...), true
	case e.Op == lower.Interval:
		return p.interval(p.expr(first), p.expr(e.Args[1])), true
	case e.Op == lower.Enumerate:
		return p.with(e, atom(p.sort(e.Type).zero), e.Args), true
	case e.Op == lower.Has && p.isList(first) && first.Op == lower.Prefix:
		x := p.expr(e.Args[1])
		return list("and", list("<=", atom("0"), x), list("<", x, atom(first.Int.String()))), true
	case e.Op == lower.Union && e.Args[1].Op == lower.Enumerate:
		return p.with(e, p.expr(first), e.Args[1].Args), true
	case p.isUpdate(e):
		rest := p.expr(first)
		for _, pair := range e.Args[1].Args {
			rest = list(p.prelude.operator(p.sort(e.Type), "without-key"), rest, p.expr(pair.Args[0]))
		}
		return p.with(e, rest, e.Args[1].Args), true
	case e.Op == lower.Difference && isSingleton(e.Args[1]):
		return list(p.prelude.operator(p.sort(e.Type), "without"), p.expr(first), p.expr(e.Args[1].Args[0])), true
	case e.Op == lower.Union && p.isList(e):
		return list(p.function(e), mapEach(e.Args, p.expr)...), true
	default:
		return s, false
	}
}

// with adds members, one at a time, to a set of the type of e.
func (p printer) with(e *lower.Expr, set sexp, members []*lower.Expr) sexp {
	for _, x := range members {
		set = list(p.prelude.operator(p.sort(e.Type), "with"), set, p.expr(x))
		set.flush = len(members) > 2
	}
	return set
}

// listFunction names the operator for an operation that takes or makes a list, or returns "".
func (p printer) listFunction(e *lower.Expr) string {
	switch first := e.Args[0]; {
	case fromOperand[e.Op] != "" && p.isList(e):
		return p.prelude.operator(p.sort(e.Type), fromOperand[e.Op], p.sort(first.Type))
	case !p.isList(first):
		return ""
	case e.Op == lower.Pairs:
		return p.prelude.operator(p.sort(e.Type), "product")
	case e.Op == lower.Compose:
		return p.prelude.operator(p.sort(e.Type), "composition-of", p.sort(first.Type), p.sort(e.Args[1].Type))
	case e.Op == lower.HasKey:
		return p.prelude.operator(p.sort(first.Type), "has-key")
	case byOperand[e.Op] != "":
		return p.prelude.operator(p.sort(first.Type), byOperand[e.Op])
	default:
		return ""
	}
}

// valid returns the tests that the lists within some unknown values are as the operators expect.
func (p printer) valid(names []*lower.Expr) (tests []sexp) {
	for _, x := range names {
		tests = append(tests, mapEach(p.prelude.validity(p.sort(x.Type), p.expr(x).String()), atom)...)
	}
	return tests
}

func isRecursive(f *lower.Function) bool {
	calls := func(e *lower.Expr) bool { return e.Op == lower.Call && e.Name == f.Name }
	return slices.ContainsFunc(f.Cases, func(c lower.Case) bool { return c.Test.Any(calls) || c.Value.Any(calls) })
}

// writeFunction defines a function, and the test that it overflows: that no case
// applies, or that its recursion goes deeper than it is unrolled.
func (m *Machine) writeFunction(f *file, function *lower.Function) {
	p, name, result := m.printer(""), m.names[function.Name], m.sort(function.Result)
	depth := m.depths[function.Name]
	step := m.namer.inner().take(name+"-step", overflows)
	parameters := mapEach(function.Parameters, p.declare)
	value, overflow := atom(result.zero), atom("true")
	for _, c := range slices.Backward(function.Cases) {
		value = list("if", p.expr(c.Test).noted(c.Text), p.expr(c.Value), value)
		overflow = joinTests("or", append(p.overflow(c.Test), list("if", p.expr(c.Test), joinTests("or", p.overflow(c.Value)), overflow)))
	}
	overflow = joinTests("or", append(p.overflow(function.Domain), list("and", p.expr(function.Domain), overflow)))
	if !isRecursive(function) {
		f.add(";; The constant %s, computed from its equations\n%s", lower.Printable(function.Name), define(name, parameters, result.text, value))
		f.add("%s", define(name+overflows, parameters, "bool", overflow))
		return
	}
	// One step takes the function, and its test, for the calls within it.
	arguments := mapEach(function.Parameters, func(x *lower.Expr) sexp { return atom(p.locals[x]) })
	self := []string{name + "::" + signature(parameters, result.text), name + overflows + "::" + signature(parameters, "bool")}
	f.add(";; The constant %s, computed from its equations, to a depth of %d calls\n%s",
		lower.Printable(function.Name), depth, define(step, slices.Concat(self[:1], parameters), result.text, value))
	f.add("%s", define(step+overflows, slices.Concat(self, parameters), "bool", overflow))
	value, overflow = atom(result.zero), atom("true")
	for i := range depth {
		level := m.namer.inner().take(fmt.Sprint(name, "-depth-", i), overflows)
		f.add("%s\n%s", define(level, parameters, result.text, value), define(level+overflows, parameters, "bool", overflow))
		value = list(step, slices.Concat([]sexp{atom(level)}, arguments)...)
		overflow = list(step+overflows, slices.Concat([]sexp{atom(level), atom(level + overflows)}, arguments)...)
	}
	f.add("%s\n%s", define(name, parameters, result.text, value), define(name+overflows, parameters, "bool", overflow))
}
