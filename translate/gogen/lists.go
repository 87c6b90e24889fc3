package gogen

// This file prints the operations on lists, and the functions that are computed.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/lower"
)

// listFunctions are those that take a list where a Rel or a Func has a method, and those for lists alone.
var listFunctions = map[lower.Op]string{
	lower.Domain: "DomainOf", lower.Range: "RangeOf", lower.Converse: "ConverseOf", lower.Image: "ImageOf",
	lower.Apply: "Apply", lower.Lookup: "Lookup", lower.Put: "Put", lower.Override: "Override", lower.Compose: "Composition",
	lower.RestrictDomain: "RestrictDomain", lower.SubtractDomain: "SubtractDomain",
	lower.RestrictRange: "RestrictRange", lower.SubtractRange: "SubtractRange", lower.IsFunction: "IsFunction",
	lower.Least: "Minimum", lower.Greatest: "Maximum", lower.HasKey: "InDomain", lower.Pairs: "Product",
}

var listBinders = map[lower.Op]string{lower.Collect: "Collect", lower.UnionOver: "UnionOver", lower.Tabulate: "Lambda"}

func (g *generator) isList(e *lower.Expr) bool {
	return e.Type != nil && g.ShapeOf(e.Type) == lower.Listed
}

// listCall prints an operation that only a machine with lists has, or returns "".
func (p printer) listCall(e *lower.Expr) string {
	switch {
	case e.Op == lower.Call:
		return p.functionCall(e)
	case e.Op == lower.When:
		return fmt.Sprintf("%s(%s, func() %s {\nreturn %s\n})", p.use("when"), p.expr(e.Args[0]), p.goType(e.Type), p.expr(e.Args[1]))
	case e.Op == lower.Enumerate && e.Type.Elem == formula.IntegerType:
		return "ListOf[int64](" + p.arguments(e.Args) + ")" // or literals would make it int
	case e.Op == lower.Enumerate:
		return "ListOf(" + p.arguments(e.Args) + ")"
	case e.Op == lower.Interval:
		return "Between(" + joined(e.Args, p.expr) + ")"
	case e.Op == lower.Subsets:
		return "Subsets(" + p.expr(e.Args[0]) + ")"
	case e.Op == lower.Distinct && p.ShapeOf(formula.PowerType(e.Args[0].Type)) == lower.Listed:
		return fmt.Sprintf("(ListOf(%s).Card() == %d)", p.arguments(e.Args), len(e.Args))
	case listBinders[e.Op] != "" && p.isList(e):
		return listBinders[e.Op] + "(" + p.operand(e.Args[0]) + ".Members(), " + p.lambda(e) + ")"
	case !p.isList(e.Args[0]):
		return ""
	case e.Op == lower.Has && e.Args[0].Op == lower.Prefix:
		return fmt.Sprintf("(%s < %v)", p.operand(e.Args[1]), e.Args[0].Int)
	case e.Op == lower.Union && isSingleton(e.Args[1]):
		return p.operand(e.Args[0]) + ".With(" + p.expr(e.Args[1].Args[0]) + ")"
	case e.Op == lower.Difference && isSingleton(e.Args[1]):
		return p.operand(e.Args[0]) + ".Without(" + p.expr(e.Args[1].Args[0]) + ")"
	case e.Op == lower.Override && e.Args[1].Op == lower.Enumerate:
		return "Update(" + p.arguments(slices.Concat(e.Args[:1], e.Args[1].Args)) + ")"
	case listFunctions[e.Op] != "":
		return listFunctions[e.Op] + "(" + joined(e.Args, p.expr) + ")"
	default:
		return ""
	}
}

func isSingleton(e *lower.Expr) bool { return e.Op == lower.Enumerate && len(e.Args) == 1 }

// arguments prints a list of expressions, one to a line if they are long.
func (p printer) arguments(args []*lower.Expr) string {
	texts := make([]string, len(args))
	for i, arg := range args {
		texts[i] = p.expr(arg)
	}
	if text := strings.Join(texts, ", "); len(text) <= longest || len(args) == 1 {
		return text
	}
	return "\n" + strings.Join(texts, ",\n") + ",\n"
}

func isRecursive(f *lower.Function) bool {
	calls := func(e *lower.Expr) bool { return e.Op == lower.Call && e.Name == f.Name }
	return slices.ContainsFunc(f.Cases, func(c lower.Case) bool { return c.Test.Any(calls) || c.Value.Any(calls) })
}

// MaxDepth keeps a recursion well within a goroutine's stack, whose overflow nothing can catch.
func (g *generator) MaxDepth() int {
	const most, stack = 100_000, 1 << 27
	frames := 1
	for _, f := range g.Functions {
		for _, c := range f.Cases {
			for _, e := range []*lower.Expr{f.Domain, c.Test, c.Value} {
				e.Any(func(part *lower.Expr) bool {
					if part.Type != nil {
						frames += byteSize(part.Type, g.ShapeOf, g.Width)
					}
					return false
				})
			}
		}
	}
	return min(most, stack/frames)
}

func (p printer) functionCall(e *lower.Expr) string {
	args := joined(e.Args, p.expr)
	switch i := slices.IndexFunc(p.Functions, func(f *lower.Function) bool { return f.Name == e.Name }); {
	case p.Functions[i] == p.within:
		args += ", depth+1"
	case isRecursive(p.Functions[i]):
		args += ", 0"
	}
	return p.receiver + "." + p.fields[e.Name] + "(" + args + ")"
}

func (g *generator) writeFunction(f *lower.Function) {
	p := g.printer("c")
	p.within, p.scope = f, p.scope.inner("depth")
	parameters := joined(f.Parameters, p.declare)
	if isRecursive(f) {
		parameters += ", depth int"
	}
	g.line("\n// %s computes the constant %s from its equations%s", g.fields[f.Name], lower.Printable(f.Name), sentenceEnd(f.Comment))
	g.line("func (c *Constants) %s(%s) %s {", g.fields[f.Name], parameters, g.goType(f.Result))
	if isRecursive(f) {
		g.line("if depth > maxDepth {\npanic(ErrTooLarge)\n}")
	}
	if f.Domain.Op != lower.True {
		g.line("if %s {\npanic(ErrUndefined)\n}", p.condition(f.Domain, false).text)
	}
	for _, c := range f.Cases {
		if g.line("// %s", c.Text); c.Test.Op == lower.True {
			g.line("return %s\n}", p.expr(c.Value))
			return
		}
		g.line("if %s {\nreturn %s\n}", p.expr(c.Test), p.expr(c.Value))
	}
	g.line("panic(ErrUnspecified)\n}")
}
