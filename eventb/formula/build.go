package formula

// This file builds typed formulas.

import (
	"fmt"
	"math/big"
	"slices"
)

// The two constant predicates.
var (
	Top    = &Formula{Op: True}
	Bottom = &Formula{Op: False}
)

// NewIdent returns the identifier of that name and type.
func NewIdent(name string, t *Type) *Formula { return &Formula{Op: Ident, Name: name, Type: t} }

// NewLiteral returns an integer literal. The number must not change afterwards.
func NewLiteral(n *big.Int) *Formula { return &Formula{Op: Literal, Int: n, Type: IntegerType} }

// NewInt returns a small integer literal.
func NewInt(n int64) *Formula { return NewLiteral(big.NewInt(n)) }

// NewGeneric returns Empty, Identity, Prj1 or Prj2 at the given set type.
func NewGeneric(op Op, t *Type) *Formula { return &Formula{Op: op, Type: t} }

// New applies op, which is neither a binder nor a generic atom, to typed
// operands. Operands of the wrong type are a programming error, and it panics.
func New(op Op, args ...*Formula) *Formula {
	f := &Formula{Op: op, Args: args}
	switch {
	case op == Bool:
		f.Type = BooleanType
	case op.takesPredicates():
	case ops[op].shape == shapeChain:
		f.Type = args[0].Type
		for _, arg := range args[1:] {
			f.Type = resultType(op, &Formula{Type: f.Type}, arg)
		}
	default:
		f.Type = resultType(op, args...)
	}
	return f
}

func resultType(op Op, args ...*Formula) *Type {
	var values patternValues
	sig := signatures[op]
	for i, arg := range args {
		if !sig.operand(i).match(arg.Type, &values) {
			panic(fmt.Sprintf("formula: operand %d of %v has the wrong type, %v", i+1, op, arg.Type))
		}
	}
	if sig.result == nil {
		return nil
	}
	return sig.result.instance(&values)
}

// NewBinder returns a quantifier, given its body, or a comprehension or
// quantified expression, given its predicate and its expression.
func NewBinder(op Op, bound []*Formula, args ...*Formula) *Formula {
	f := &Formula{Op: op, Bound: bound, Args: args}
	if !op.IsPredicate() {
		f.Type = resultType(op, args[1])
	}
	return f
}

// Conjoin returns the conjunction of the predicates that are not ⊤.
func Conjoin(predicates ...*Formula) *Formula { return connect(And, Top, predicates) }

// Disjoin returns the disjunction of the predicates that are not ⊥.
func Disjoin(predicates ...*Formula) *Formula { return connect(Or, Bottom, predicates) }

func connect(op Op, neutral *Formula, predicates []*Formula) *Formula {
	var kept []*Formula
	for _, p := range predicates {
		if p.Op != neutral.Op {
			kept = append(kept, p)
		}
	}
	switch len(kept) {
	case 0:
		return neutral
	case 1:
		return kept[0]
	default:
		return &Formula{Op: op, Args: slices.Clip(kept)}
	}
}

// Conjuncts returns the operands of nested conjunctions, or f alone.
func Conjuncts(f *Formula) []*Formula { return appendConjuncts(nil, f) }

func appendConjuncts(list []*Formula, f *Formula) []*Formula {
	if f.Op != And {
		return append(list, f)
	}
	for _, arg := range f.Args {
		list = appendConjuncts(list, arg)
	}
	return list
}
