package lower

// This file lowers sets whose shape is Bits.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

var (
	// algebra applies to sets of any rank.
	algebra = map[formula.Op]Op{formula.Union: Union, formula.Inter: Inter, formula.Difference: Difference}
	// relational applies to sets of elements and binary relations alone.
	relational = map[formula.Op]Op{
		formula.Cross: Product, formula.Dom: Domain, formula.Ran: Range, formula.Converse: Converse,
		formula.Image: Image, formula.Override: Override, formula.Compose: Compose, formula.BackCompose: Compose,
		formula.DomRestriction: RestrictDomain, formula.DomSubtraction: SubtractDomain,
		formula.RanRestriction: RestrictRange, formula.RanSubtraction: SubtractRange,
		formula.DirectProduct: DirectProduct, formula.ParallelProduct: ParallelProduct,
	}
	projections = map[formula.Op]Op{formula.Prj1: FirstProjection, formula.Prj2: SecondProjection}
)

// isHeld reports whether s is a set of shape Bits that comes straight from an
// operation, so that a test of one member does best to compute it all.
func (l *lowerer) isHeld(s *formula.Formula) bool {
	if _, ok := algebra[s.Op]; ok {
		return !slices.ContainsFunc(s.Args, func(arg *formula.Formula) bool { return !l.isHeld(arg) })
	}
	return l.ShapeOf(s.Type) == Bits && l.isOperation(s)
}

// isOperation reports whether the outermost operator of a set is an operation.
func (l *lowerer) isOperation(s *formula.Formula) bool {
	isWide := func(f *formula.Formula) bool { return l.rank(f.Type) == 0 || l.rank(f.Type) > 2 }
	switch s.Op {
	case formula.Ident, formula.Carrier, formula.Booleans, formula.Empty, formula.Enumeration,
		formula.Union, formula.Inter, formula.Difference:
		return true
	case formula.Identity:
		return l.rank(s.Type) == 2
	case formula.DirectProduct, formula.ParallelProduct:
		return !slices.ContainsFunc(s.Args, isWide)
	case formula.DomRestriction:
		if l.isProjection(s) {
			return true
		}
	case formula.Apply:
		return l.isTable(s.Args[0]) || l.isStored(s.Args[0]) || l.computed(s.Args[0]) != nil
	case formula.Dom:
		if l.isTable(s.Args[0]) {
			return true
		}
	case formula.Image:
		if isSingleton(s.Args[1]) && l.isHeld(s.Args[0]) {
			return true
		}
	}
	_, ok := relational[s.Op]
	return ok && !isWide(s) && !slices.ContainsFunc(s.Args, isWide)
}

// isProjection reports whether s is r ◁ prj1 or r ◁ prj2, for a binary relation r.
func (l *lowerer) isProjection(s *formula.Formula) bool {
	return s.Op == formula.DomRestriction && projections[s.Args[1].Op] != 0 && l.rank(s.Args[0].Type) == 2
}

func (l *lowerer) set(f *formula.Formula) *Expr {
	if !l.isOperation(f) {
		return l.rewritten(f, func() *Expr { return l.byMembers(f) })
	}
	switch {
	case isEmpty(f):
		return node(Empty, f.Type)
	case f.Op == formula.Booleans:
		return l.wholeType(formula.BooleanType)
	case f.Op == formula.Identity:
		return node(Identity, f.Type, l.wholeType(f.Type.Source()))
	case f.Op == formula.Enumeration:
		return fold(Union, f.Type, each(f.Args, func(x *formula.Formula) *Expr { return node(Singleton, f.Type, l.value(x).spread()...) }))
	case f.Op == formula.Image && isSingleton(f.Args[1]):
		return row(l.value(f.Args[0]), l.value(f.Args[1].Args[0]).spread()...)
	case f.Op == formula.Dom && l.isTable(f.Args[0]):
		return l.keys(l.value(f.Args[0]))
	case l.isProjection(f):
		return node(projections[f.Args[1].Op], f.Type, l.value(f.Args[0]))
	case f.Op == formula.DomRestriction && f.Args[1].Op == formula.Identity:
		return node(Identity, f.Type, l.value(f.Args[0]))
	case f.Op == formula.DomRestriction || f.Op == formula.DomSubtraction:
		return node(relational[f.Op], f.Type, l.value(f.Args[1]), l.value(f.Args[0]))
	case f.Op == formula.BackCompose:
		return l.set(forward(f))
	case f.Op == formula.Compose:
		p, q := split(f)
		return node(Compose, f.Type, l.value(p), l.value(q))
	case f.Op == formula.Override:
		p, q := split(f)
		if isSingleton(q) {
			return node(Put, f.Type, append([]*Expr{l.value(p)}, l.value(q.Args[0]).spread()...)...)
		}
		return node(Override, f.Type, l.value(p), l.value(q))
	}
	if op, ok := algebra[f.Op]; ok {
		return fold(op, f.Type, each(f.Args, l.value))
	}
	return node(relational[f.Op], f.Type, each(f.Args, l.value)...)
}

// row returns the tuples of s that start with the given elements, without them.
func row(s *Expr, first ...*Expr) *Expr {
	for _, x := range first {
		s = node(Row, formula.PowerType(tupleOf(Columns(s.Type)[1:])), s, x)
	}
	return s
}

// byMembers builds a set by testing every tuple of its type.
func (l *lowerer) byMembers(f *formula.Formula) *Expr {
	hint := "x"
	if len(f.Bound) == 1 {
		hint = f.Bound[0].Name
	}
	var variables []*formula.Formula
	tuple := l.pattern(hint, f.Type.Elem, &variables)
	locals := each(variables, l.local)
	e, columns := l.predicate(in(tuple, f)), Columns(f.Type)
	for i, op := len(locals)-1, Filter; i >= 0; i, op = i-1, Rows {
		t := formula.PowerType(tupleOf(columns[i:]))
		if i == 0 {
			t = f.Type
		}
		e = bind(op, t, locals[i], []*Expr{l.wholeType(columns[i])}, e)
	}
	return e
}
