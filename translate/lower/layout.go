package lower

// This file says how one machine holds the values of each type.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A Layout gives the shapes of the types in one machine.
//
// A machine that needs no list has the shapes of [ShapeOf]. In any other, a set
// is Listed if no other shape suits it: it has integers or sets among its
// members, or elements of a large carrier set; its bits would be too many; or its
// type is that of a table, and some value of that type is no function or is
// inside another value.
type Layout struct {
	lists  bool
	only   bool                   // every set is a list
	large  map[string]int         // the sizes of the carrier sets that are too large for bits
	listed map[*formula.Type]bool // the types that would otherwise be tables
	fits   func(*formula.Type) bool
}

// ShapeOf returns the shape of a type.
func (y *Layout) ShapeOf(t *formula.Type) Shape {
	shape := ShapeOf(t)
	switch {
	case !y.lists || shape == Integer || shape == Element:
		return shape
	case t.Kind == formula.Product:
		return Tuple
	case y.only:
		return Listed
	case shape == Bits && y.isSmall(t) && (t.Elem.Kind != formula.Product || y.fits(t)):
		return Bits
	case shape == Table && !y.listed[t] && y.fits(t) && y.ShapeOf(formula.PowerType(t.Source())) == Bits && !y.hasList(t.Target()):
		return Table
	default:
		return Listed
	}
}

// isSmall reports whether no large carrier set is part of a type.
func (y *Layout) isSmall(t *formula.Type) bool {
	return len(y.large) == 0 || !slices.ContainsFunc(leaves(t), func(leaf *formula.Type) bool { return y.large[leaf.Name] > 0 })
}

func (y *Layout) hasList(t *formula.Type) bool {
	if t.Kind == formula.Product {
		return y.hasList(t.Left) || y.hasList(t.Right)
	}
	return y.ShapeOf(t) == Listed
}

// rank returns the length of the tuples of a set, or 0 unless its shape is Bits.
func (y *Layout) rank(t *formula.Type) int {
	if y.ShapeOf(t) != Bits {
		return 0
	}
	return len(Columns(t))
}

// A relisting says that a type cannot be a table after all, so that the machine
// must be lowered again. It travels by panic.
type relisting struct{ t *formula.Type }

// list sees to it that a type is not a table.
func (l *lowerer) list(t *formula.Type) {
	switch {
	case l.ShapeOf(t) != Table:
	case !l.lists || l.optional:
		refuse("a value of type %v is held as a function here, and may not be one", t)
	default:
		panic(relisting{t})
	}
}

// listParts sees to it that there is no table inside a value of the type.
func (l *lowerer) listParts(t *formula.Type) {
	var parts []*formula.Type
	switch l.ShapeOf(t) {
	case Tuple:
		parts = []*formula.Type{t.Left, t.Right}
	case Listed:
		parts = []*formula.Type{t.Elem}
	}
	for _, part := range parts {
		l.list(part)
		l.listParts(part)
	}
}
