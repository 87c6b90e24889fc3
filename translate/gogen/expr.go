package gogen

// This file prints lowered formulas as Go expressions.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/lower"
)

var (
	// methods are called on the first operand.
	methods = map[lower.Op]string{
		lower.Has: "Has", lower.IsEmpty: "IsEmpty", lower.Subset: "SubsetOf", lower.ProperSubset: "ProperSubsetOf",
		lower.Union: "Union", lower.Inter: "Inter", lower.Difference: "Minus", lower.Card: "Card", lower.Row: "Row",
		lower.Domain: "Domain", lower.Range: "Range", lower.Converse: "Converse", lower.Image: "Image",
		lower.Apply: "Apply", lower.Lookup: "Lookup", lower.Put: "Put", lower.Override: "Override",
		lower.RestrictDomain: "RestrictDomain", lower.SubtractDomain: "SubtractDomain",
		lower.RestrictRange: "RestrictRange", lower.SubtractRange: "SubtractRange", lower.IsFunction: "IsFunction",
		lower.Forall: "ForAll", lower.Exists: "Exists", lower.ForallSubsets: "ForAllSubsets", lower.ExistsSubset: "ExistsSubset",
		lower.Find: "Find", lower.Filter: "Filter",
	}
	// functions are always there, and optional ones only in scalars.go when they are used.
	functions = map[lower.Op]string{
		lower.Distinct: "Distinct", lower.Min: "min", lower.Max: "max", lower.Product: "Cross", lower.Identity: "Identity",
		lower.Compose: "Compose", lower.Least: "Least", lower.Greatest: "Greatest", lower.Tabulate: "Tabulate",
		lower.DirectProduct: "DirectProduct", lower.ParallelProduct: "ParallelProduct",
		lower.FirstProjection: "FirstProjection", lower.SecondProjection: "SecondProjection",
	}
	optional = map[lower.Op]string{
		lower.If: "choose", lower.Checked: "provided", lower.Add: "add", lower.Subtract: "sub", lower.Multiply: "mul",
		lower.Divide: "div", lower.Modulo: "mod", lower.Power: "pow",
		lower.ForallBetween: "forAllBetween", lower.ExistsBetween: "existsBetween",
	}
	arrowNames = map[formula.Op]string{
		formula.Relations: "Relation", formula.TotalRelations: "TotalRelation",
		formula.SurjectiveRelations: "SurjectiveRelation", formula.TotalSurjectiveRelations: "TotalSurjectiveRelation",
		formula.PartialFunctions: "PartialFunction", formula.TotalFunctions: "TotalFunction",
		formula.PartialInjections: "PartialInjection", formula.TotalInjections: "TotalInjection",
		formula.PartialSurjections: "PartialSurjection", formula.TotalSurjections: "TotalSurjection", formula.Bijections: "Bijection",
	}
)

// goType returns the Go type for an Event-B type, or bool for none.
func (g *generator) goType(t *formula.Type) string {
	if t == nil {
		return "bool"
	}
	switch g.ShapeOf(t) {
	case lower.Integer:
		return "int64"
	case lower.Tuple:
		return "Pair[" + g.goType(t.Left) + ", " + g.goType(t.Right) + "]"
	case lower.Bits:
		columns := lower.Columns(t)
		g.rank = max(g.rank, len(columns))
		return setName(len(columns)) + "[" + joined(columns, g.goType) + "]"
	case lower.Table:
		key, value := lower.Entry(t)
		return "Func[" + g.goType(key) + ", " + g.goType(value) + "]"
	case lower.Listed:
		return "List[" + g.goType(t.Elem) + "]"
	}
	if t == formula.BooleanType {
		return g.use("Bool")
	}
	return g.carriers[t.Name]
}

func (g *generator) use(name string) string {
	g.Uses[name] = true
	return name
}

func joined[T any](items []T, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, ", ")
}

// A printer prints formulas within one function.
type printer struct {
	*generator
	receiver string
	locals   map[*lower.Expr]string
	scope    *namer
	within   *lower.Function // that is being printed, if any
}

func (g *generator) printer(receiver string) printer {
	return printer{g, receiver, map[*lower.Expr]string{}, g.globals.inner(receiver + " err next constants"), nil}
}

// declare names a local, and returns its declaration.
func (p printer) declare(x *lower.Expr) string {
	p.locals[x] = p.scope.take(unexported(x.Name), "")
	return p.locals[x] + " " + p.goType(x.Type)
}

// operand prints an expression where a composite literal would need brackets.
func (p printer) operand(e *lower.Expr) string {
	if e.Op == lower.Empty || e.Op == lower.Pair {
		return "(" + p.expr(e) + ")"
	}
	return p.expr(e)
}

func (p printer) expr(e *lower.Expr) string {
	switch e.Op {
	case lower.Constant, lower.Variable:
		return p.receiver + "." + p.fields[e.Name]
	case lower.Next:
		return "next." + p.fields[e.Name]
	case lower.Local:
		return p.locals[e]
	case lower.Literal:
		return p.literal(e)
	case lower.Empty:
		return p.goType(e.Type) + "{}"
	case lower.Pair:
		return p.goType(e.Type) + "{" + joined(e.Args, p.expr) + "}"
	case lower.Left:
		return p.operand(e.Args[0]) + ".Left"
	case lower.Right:
		return p.operand(e.Args[0]) + ".Right"
	case lower.Prefix:
		if element := p.goType(e.Type.Elem); p.isList(e) {
			return fmt.Sprintf("Elements[%s](%v)", element, e.Int)
		} else if e.Type.Elem != formula.BooleanType {
			return fmt.Sprintf("FirstN[%s](%v)", element, e.Int)
		}
		return "BOOL()"
	}
	if e.Type == nil {
		return p.condition(e, true).text
	}
	return p.call(e)
}

func (p printer) literal(e *lower.Expr) string {
	switch t := p.goType(e.Type); e.Type {
	case formula.IntegerType:
		return e.Int.String()
	case formula.BooleanType:
		return []string{"FALSE", "TRUE"}[e.Int.Sign()]
	default:
		return fmt.Sprintf("%s(%v)", t, e.Int)
	}
}

// call prints an operation that is a call of a function or a method.
func (p printer) call(e *lower.Expr) string {
	t := p.goType(e.Type)
	if text := p.listCall(e); text != "" {
		return text
	}
	if text := p.idiom(e); text != "" {
		return text
	}
	function, args := functions[e.Op], e.Args
	switch {
	case methods[e.Op] != "":
		function, args = p.operand(args[0])+"."+methods[e.Op], args[1:]
	case e.Op == lower.Singleton:
		function = setName(len(args)) + "Of"
	case e.Op == lower.Rows:
		function = setName(len(lower.Columns(e.Type))) + "FromRows"
	case (e.Op == lower.If || e.Op == lower.Checked) && e.Type == formula.IntegerType:
		function = p.use(optional[e.Op]) + "[" + t + "]" // or literals would make it int
	case function == "":
		function = p.use(optional[e.Op])
	}
	if e.Bound == nil {
		return function + "(" + joined(args, p.expr) + ")"
	}
	last := len(args) - 1
	if last > 0 {
		function += "(" + joined(args[:last], p.expr) + ", "
	} else {
		function += "("
	}
	return function + p.lambda(e) + ")"
}

// lambda prints the body of a binder as a function.
func (p printer) lambda(e *lower.Expr) string {
	body := e.Args[len(e.Args)-1]
	p.scope = p.scope.inner("")
	return fmt.Sprintf("func(%s) %s {\nreturn %s\n}", p.declare(e.Bound), p.goType(body.Type), p.expr(body))
}

// idiom prints an operation that has a shorter or a special form, or returns "".
func (p printer) idiom(e *lower.Expr) string {
	switch {
	case e.Op == lower.Union && e.Type.Elem.Kind != formula.Product && members(e) != nil:
		return "SetOf(" + joined(members(e), p.expr) + ")"
	case e.Op == lower.Union && e.Args[1].Op == lower.Singleton:
		return p.operand(e.Args[0]) + ".With(" + joined(e.Args[1].Args, p.expr) + ")"
	case e.Op == lower.Difference && e.Args[1].Op == lower.Singleton:
		return p.operand(e.Args[0]) + ".Without(" + joined(e.Args[1].Args, p.expr) + ")"
	case e.Op == lower.InArrow:
		return p.operand(e.Args[0]) + ".IsA(" + arrowNames[e.Arrow] + ", " + joined(e.Args[1:], p.expr) + ")"
	case e.Op == lower.Negate:
		return p.use("sub") + "(0, " + p.expr(e.Args[0]) + ")"
	case e.Op == lower.If && e.Type == formula.BooleanType && isLiteral(e.Args[1], 1) && isLiteral(e.Args[2], 0):
		return p.use("boolOf") + "(" + p.expr(e.Args[0]) + ")"
	default:
		return ""
	}
}

// members returns those of a union of singletons, or nil.
func members(e *lower.Expr) []*lower.Expr {
	if e.Op == lower.Singleton {
		return slices.Clone(e.Args)
	}
	if e.Op == lower.Union && e.Args[1].Op == lower.Singleton {
		if front := members(e.Args[0]); front != nil {
			return append(front, e.Args[1].Args...)
		}
	}
	return nil
}

func isLiteral(e *lower.Expr, sign int) bool { return e.Op == lower.Literal && e.Int.Sign() == sign }
