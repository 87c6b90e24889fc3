package yicesgen

// This file prints lowered formulas as calls into the prelude.

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/lower"
)

// Yices writes out every instance of a quantifier as it reads a definition.
const (
	maxWidth       = 64
	maxBits        = 1 << 15 // of a set
	maxSubsetWidth = 12      // at which a quantifier can range over sets
	maxInstances   = 1 << 17 // of nested quantifiers
	maxIntegers    = 1 << 10 // that a quantifier can range over
	maxExponent    = 64
)

var (
	// builtIn gives the operations that have one name for all types.
	builtIn = map[lower.Op]string{
		lower.Not: "not", lower.And: "and", lower.Or: "or", lower.Implies: "=>", lower.Iff: "<=>", lower.If: "if",
		lower.Pair: "mk-tuple", lower.Equal: "=", lower.Distinct: "distinct",
		lower.Less: "<", lower.LessEq: "<=", lower.Greater: ">", lower.GreaterEq: ">=",
		lower.Add: "+", lower.Subtract: "-", lower.Negate: "-", lower.Multiply: "*",
		lower.Divide: "int-div", lower.Modulo: "mod", lower.Power: "^", lower.Min: "int-min", lower.Max: "int-max",
	}
	// byResult and byOperand give those that are named after the type of their
	// result, or of their first operand.
	byResult = map[lower.Op]string{
		lower.Singleton: "singleton", lower.Product: "product", lower.Identity: "identity",
		lower.Rows: "from-rows", lower.Tabulate: "tabulate",
	}
	byOperand = map[lower.Op]string{
		lower.Equal: "is-equal", lower.Has: "is-member", lower.IsEmpty: "is-empty", lower.Subset: "is-subset",
		lower.ProperSubset: "is-proper-subset", lower.Union: "union", lower.Inter: "intersection",
		lower.Difference: "difference", lower.Card: "card", lower.Domain: "get-domain", lower.Range: "get-range",
		lower.Converse: "inverse", lower.Image: "image", lower.Lookup: "value", lower.Put: "put",
		lower.RestrictDomain: "dom-restriction", lower.SubtractDomain: "dom-subtraction",
		lower.RestrictRange: "ran-restriction", lower.SubtractRange: "ran-subtraction",
		lower.Override: "override", lower.Compose: "composition", lower.IsFunction: "is-functional",
		lower.DirectProduct: "direct-product", lower.ParallelProduct: "parallel-product",
		lower.FirstProjection: "first-projection", lower.SecondProjection: "second-projection",
		lower.Least: "min", lower.Greatest: "max", lower.Forall: "forall", lower.Exists: "exists",
		lower.ForallSubsets: "forall-subsets", lower.ExistsSubset: "exists-subset", lower.Find: "find", lower.Filter: "filter",
	}
	arrowNames = map[formula.Op]string{
		formula.Relations:                "brel-is-relation",
		formula.TotalRelations:           "brel-is-total-relation",
		formula.SurjectiveRelations:      "brel-is-surjective-relation",
		formula.TotalSurjectiveRelations: "brel-is-total-surjective-relation",
		formula.PartialFunctions:         "brel-is-partial-function",
		formula.TotalFunctions:           "brel-is-total-function",
		formula.PartialInjections:        "brel-is-partial-injection",
		formula.TotalInjections:          "brel-is-total-injection",
		formula.PartialSurjections:       "brel-is-partial-surjection",
		formula.TotalSurjections:         "brel-is-total-surjection",
		formula.Bijections:               "brel-is-bijection",
	}
)

// accept returns an error if e is beyond Yices at the given width, when it is
// within quantifiers that have so many instances.
func accept(m *lower.Machine, e *lower.Expr, width, instances int) error {
	inner := instances
	switch {
	case width > maxWidth:
		return fmt.Errorf("it needs sets of %d elements, and the limit is %d", width, maxWidth)
	case e.Type != nil && !typeFits(e.Type, m.ShapeOf, width):
		return fmt.Errorf("a value of type %v is too large at width %d; try a smaller scope", e.Type, width)
	case e.Op == lower.Power && !hasPlainExponent(e) && (!m.HasLists() || e.Args[1].Op == lower.Literal):
		return fmt.Errorf("an exponent must be a constant from 0 to %d in Yices", maxExponent)
	case isBetween(e) && isSpelledOut(e):
		if low, high := ends(e); new(big.Int).Sub(high, low).Cmp(big.NewInt(maxIntegers)) >= 0 {
			return fmt.Errorf("in Yices, %s can range over at most %d values; give it a smaller range", e.Bound.Name, maxIntegers)
		}
		inner *= max(len(between(e)), 1)
	case isBetween(e) && !m.HasLists():
		return fmt.Errorf("in Yices, %s must range between constants", e.Bound.Name)
	case e.Bound != nil && (isBetween(e) || m.ShapeOf(e.Args[0].Type) == lower.Listed):
		// Its cost is known once the capacities are.
	case e.Op == lower.ForallSubsets || e.Op == lower.ExistsSubset:
		if width > maxSubsetWidth {
			return fmt.Errorf("in Yices, %s can range over sets only up to width %d", e.Bound.Name, maxSubsetWidth)
		}
		inner <<= width
	case e.Bound != nil:
		inner *= width
	}
	if inner > maxInstances {
		return errors.New("its quantifiers have too many instances for Yices; try a smaller scope")
	}
	for i, arg := range e.Args {
		if i == len(e.Args)-1 {
			instances = inner
		}
		if err := accept(m, arg, width, instances); err != nil {
			return err
		}
	}
	return nil
}

func hasPlainExponent(e *lower.Expr) bool {
	b := e.Args[1]
	return b.Op == lower.Literal && b.Int.Sign() >= 0 && b.Int.Cmp(big.NewInt(maxExponent)) <= 0
}

// isBetween reports whether e is a quantifier over an interval, or over a large carrier set.
func isBetween(e *lower.Expr) bool {
	return e.Op == lower.ForallBetween || e.Op == lower.ExistsBetween ||
		(e.Op == lower.Forall || e.Op == lower.Exists) && e.Args[0].Op == lower.Prefix && e.Args[0].Int.Int64() > maxWidth
}

// isSpelledOut reports whether such a quantifier has constant bounds.
func isSpelledOut(e *lower.Expr) bool {
	return e.Args[0].Op == lower.Prefix || e.Args[0].Op == lower.Literal && e.Args[1].Op == lower.Literal
}

func ends(e *lower.Expr) (low, high *big.Int) {
	if e.Args[0].Op == lower.Prefix {
		return new(big.Int), big.NewInt(e.Args[0].Int.Int64() - 1)
	}
	return e.Args[0].Int, e.Args[1].Int
}

func typeFits(t *formula.Type, shapeOf func(*formula.Type) lower.Shape, width int) bool {
	switch shapeOf(t) {
	case lower.Listed:
		return typeFits(t.Elem, shapeOf, width)
	case lower.Tuple:
		return typeFits(t.Left, shapeOf, width) && typeFits(t.Right, shapeOf, width)
	case lower.Bits:
		return bitsFit(width, len(lower.Columns(t)))
	case lower.Table:
		return bitsFit(width, len(lower.Columns(formula.PowerType(t.Source())))) && typeFits(t.Target(), shapeOf, width)
	default:
		return true
	}
}

// between lists the integers that a quantifier ranges over.
func between(e *lower.Expr) (values []sexp) {
	low, high := ends(e)
	for i := new(big.Int).Set(low); i.Cmp(high) <= 0; i.Add(i, big.NewInt(1)) {
		values = append(values, atom(i.String()))
	}
	return values
}

// A printer prints formulas within one definition.
type printer struct {
	*Machine
	state  string
	locals map[*lower.Expr]string
	scope  *namer
	next   map[string]string // the names that let gives to variables after the event
}

func (m *Machine) printer(state string) printer {
	return printer{Machine: m, state: state, locals: map[*lower.Expr]string{}, scope: m.namer.inner()}
}

// declare names a local, and returns its declaration.
func (p printer) declare(x *lower.Expr) string {
	p.locals[x] = p.scope.take(x.Name)
	return p.locals[x] + "::" + p.sort(x.Type).text
}

func (p printer) expr(e *lower.Expr) sexp {
	switch e.Op {
	case lower.True:
		return atom("true")
	case lower.False:
		return atom("false")
	case lower.Constant:
		return atom(p.names[e.Name])
	case lower.Variable:
		return atom("(" + p.names[e.Name] + " " + p.state + ")")
	case lower.Next:
		return atom(p.next[e.Name])
	case lower.Local:
		return atom(p.locals[e])
	case lower.Literal:
		if e.Type == formula.BooleanType {
			return atom([]string{"FALSE", "TRUE"}[e.Int.Sign()])
		}
		return atom(e.Int.String())
	case lower.Empty:
		return atom(p.sort(e.Type).zero)
	case lower.Prefix:
		if e.Type.Elem == formula.BooleanType {
			return atom("BOOL")
		}
		if p.isList(e) {
			return p.interval(atom("0"), atom(fmt.Sprint(e.Int.Int64()-1)))
		}
		return list("bset-prefix", atom(e.Int.String()))
	case lower.Left:
		return list("select", p.expr(e.Args[0]), atom("1"))
	case lower.Right:
		return list("select", p.expr(e.Args[0]), atom("2"))
	}
	if e.Bound != nil {
		return p.binder(e, e.Op, func(inner printer) sexp { return inner.expr(e.Args[len(e.Args)-1]) })
	}
	if s, ok := p.listCall(e); ok {
		return s
	}
	switch first := e.Args[0]; {
	case e.Op == lower.Power && !hasPlainExponent(e):
		p.prelude.HasPower = true
		return list("int-power", mapEach(e.Args, p.expr)...)
	case e.Op == lower.Equal && p.lowered.ShapeOf(first.Type) == lower.Table:
		return list("=", mapEach(e.Args, p.expr)...)
	case e.Op == lower.Not && first.Op == lower.Equal:
		return list("/=", mapEach(first.Args, p.expr)...)
	case e.Op == lower.Union && first.Op == lower.Union && first.Args[0].Op == lower.Union:
		return list("bv-or", mapEach(united(e, nil), p.expr)...) // as nested calls would drift off the page
	case e.Op == lower.Product && first.Op == lower.Singleton:
		return list("brel-product-singleton-set", p.expr(first.Args[0]), p.expr(e.Args[1]))
	default:
		return list(p.function(e), mapEach(e.Args, p.expr)...)
	}
}

// united appends the operands of a chain of unions.
func united(e *lower.Expr, operands []*lower.Expr) []*lower.Expr {
	if e.Op != lower.Union {
		return append(operands, e)
	}
	return append(united(e.Args[0], operands), e.Args[1])
}

func (p printer) function(e *lower.Expr) string {
	first := e.Args[0].Type
	switch {
	case p.listFunction(e) != "":
		return p.listFunction(e)
	case e.Op == lower.InArrow:
		return arrowNames[e.Arrow]
	case e.Op == lower.Row:
		p.sort(first)
		return rowFunction(len(lower.Columns(first)))
	case byResult[e.Op] != "":
		return p.sort(e.Type).text + "-" + byResult[e.Op]
	case byOperand[e.Op] != "" && first.Kind == formula.Power:
		return p.sort(first).text + "-" + byOperand[e.Op]
	default:
		return builtIn[e.Op]
	}
}

// binder prints a binder with the variable and the range of e, the given operation, and a body.
func (p printer) binder(e *lower.Expr, op lower.Op, inside func(printer) sexp) sexp {
	outer := p
	p.scope = p.scope.inner()
	body := hanging("lambda ("+p.declare(e.Bound)+")", inside(p))
	name, connective, neutral := "forall", "and", "true"
	if op == lower.ExistsBetween || op == lower.Exists {
		name, connective, neutral = "exists", "or", "false"
	}
	switch like := (&lower.Expr{Op: op, Type: e.Type, Args: e.Args}); {
	case !isBetween(e):
		return hanging(p.function(like), outer.expr(e.Args[0]), body)
	case !isSpelledOut(e):
		return hanging(p.prelude.operator(p.integers(), name), p.interval(outer.expr(e.Args[0]), outer.expr(e.Args[1])), body)
	}
	test := p.scope.take("test")
	instances := mapEach(between(e), func(i sexp) sexp { return list(test, i) })
	if len(instances) == 0 {
		return atom(neutral)
	}
	return list("let", list("", list(test, body)), list(connective, instances...))
}
