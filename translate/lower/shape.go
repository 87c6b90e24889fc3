package lower

// This file says which types generated code can hold, and how.

import "github.com/evb-toolkit/evb/eventb/formula"

// A Shape is the way in which the values of a type are held.
type Shape uint8

// The shapes.
const (
	Unheld  Shape = iota // none: such values exist only while a formula is rewritten
	Element              // of a carrier set or of BOOL: a number from 0
	Integer
	Tuple // a pair of values that are not tables
	Bits  // a set of tuples of elements: one bit for each, in rows by first element
	Table // a function from tuples of elements to any other values but tables
	// Listed is any other finite set: its members in order. It holds no table.
	// Only a [Layout] gives this shape.
	Listed
)

// ShapeOf returns the shape of a type, for a target without lists.
func ShapeOf(t *formula.Type) Shape {
	switch {
	case t.Kind == formula.Integer:
		return Integer
	case t.Kind == formula.Product:
		if isPlain(t.Left) && isPlain(t.Right) {
			return Tuple
		}
		return Unheld
	case t.Kind != formula.Power:
		return Element
	case isFlat(t.Elem):
		return Bits
	case t.IsRelation() && isFlat(t.Source()) && isPlain(t.Target()):
		return Table
	default:
		return Unheld
	}
}

func isPlain(t *formula.Type) bool {
	shape := ShapeOf(t)
	return shape != Unheld && shape != Table
}

// isFlat reports whether t is a tuple of one or more elements.
func isFlat(t *formula.Type) bool {
	if t.Kind == formula.Product {
		return isFlat(t.Left) && isFlat(t.Right)
	}
	return t.Kind == formula.Given || t.Kind == formula.Boolean
}

// Columns returns the types of the elements of the tuples in a set of shape Bits.
func Columns(set *formula.Type) []*formula.Type { return leaves(set.Elem) }

func leaves(t *formula.Type) (list []*formula.Type) {
	t.Leaves(func(leaf *formula.Type) { list = append(list, leaf) })
	return list
}

// Entry returns the type of the first key of a table, and of the value that it
// has there. With further keys, that value is itself a table, and never empty.
func Entry(table *formula.Type) (key, value *formula.Type) {
	keys := leaves(table.Source())
	if len(keys) == 1 {
		return keys[0], table.Target()
	}
	return keys[0], formula.RelationType(tupleOf(keys[1:]), table.Target())
}

func tupleOf(types []*formula.Type) *formula.Type {
	t := types[0]
	for _, next := range types[1:] {
		t = formula.ProductType(t, next)
	}
	return t
}
