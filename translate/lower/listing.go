package lower

// This file lowers single formulas, for a back end that holds every set as a list.

import (
	"math"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A Listing lowers formulas over carrier sets of known sizes. Every set has the shape
// [Listed], a carrier set is a [Prefix], and any other free name is a [Variable].
type Listing struct {
	Sizes map[string]int // of the carrier sets
	// Total says that the formula is known to be defined, and needs no check.
	Total bool
}

// Formula lowers a predicate or an expression whose free names have finite values.
func (x Listing) Formula(f *formula.Formula) (e *Expr, err error) {
	layout := &Layout{lists: true, only: true, large: x.Sizes}
	l := &lowerer{
		Layout: layout, names: map[string]*Expr{}, relied: map[string]bool{}, lenient: x.Total, optional: true,
		extents: &extents{layout: layout, longest: math.MaxInt32, spans: map[string]span{}, members: map[string]span{}, room: map[*formula.Type]int{}},
	}
	for name, size := range x.Sizes {
		l.names[name] = number(Prefix, size, formula.PowerType(formula.GivenType(name)))
	}
	for _, name := range formula.FreeNames(f) {
		if name.Op == formula.Ident {
			l.names[name.Name] = named(Variable, name.Name, name.Type)
		}
	}
	err = l.attempt(func() {
		if f.IsPredicate() {
			e = l.predicate(f)
		} else {
			e = l.value(f)
		}
	})
	return e, err
}
