package bitvec

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/dense"
	"github.com/evb-toolkit/evb/translate/term"
)

// A value is a number, an atom, a pair or a *set. Values that are == are equal.
type value interface{ isValue() }

// A number is an integer, or the position of an element in a large carrier set.
type number term.Term

// An atom is an element of BOOL or of a small carrier set.
type atom struct {
	index, of int        // of a constant
	bits      *dense.Set // of any other: exactly one is true
}

type pair struct{ left, right value }

func (number) isValue() {}
func (atom) isValue()   {}
func (pair) isValue()   {}
func (*set) isValue()   {}

func (n number) term() term.Term { return term.Term(n) }

func newAtom(bits dense.Set) atom {
	if i := slices.Index(bits, term.True); i >= 0 {
		return atom{index: i, of: len(bits)}
	}
	return atom{of: len(bits), bits: &bits}
}

// boolean returns bool(t). FALSE is element 0 and TRUE is element 1.
func boolean(t term.Term) atom { return newAtom(dense.Set{t.Not(), t}) }

// width returns how many bits a dense set of elements of type t has, or 0 if
// such sets are not dense.
func (e *Encoder) width(t *formula.Type) int {
	w, ok := e.widths[t]
	if ok {
		return w
	}
	switch t.Kind {
	case formula.Boolean:
		w = 2
	case formula.Given:
		if w = e.scope.Size(t.Name).Max; w > maxAtoms {
			w = 0
		}
	case formula.Product:
		if w = e.width(t.Left) * e.width(t.Right); w > maxBits {
			w = 0
		}
	default:
	}
	e.widths[t] = w
	return w
}

// elements returns the constant that each bit of a dense set stands for.
func (e *Encoder) elements(t *formula.Type) []value {
	all := e.constants[t]
	if all == nil {
		all = make([]value, e.width(t))
		for i := range all {
			if t.Kind == formula.Product {
				right := e.elements(t.Right)
				all[i] = pair{e.elements(t.Left)[i/len(right)], right[i%len(right)]}
			} else {
				all[i] = atom{index: i, of: len(all)}
			}
		}
		e.constants[t] = all
	}
	return all
}

// indicator returns {v} as bits, for a value whose sets are dense.
func (e *Encoder) indicator(v value) dense.Set {
	if p, ok := v.(pair); ok {
		return e.ops.Product(e.indicator(p.left), e.indicator(p.right)).Bits
	}
	a := v.(atom)
	if a.bits == nil {
		return dense.Singleton(a.of, a.index)
	}
	return *a.bits
}

// indicated is the inverse of indicator.
func (e *Encoder) indicated(t *formula.Type, bits dense.Set) value {
	if t.Kind != formula.Product {
		return newAtom(bits)
	}
	r := e.matrix(t, bits)
	return pair{e.indicated(t.Left, e.ops.Domain(r)), e.indicated(t.Right, e.ops.Range(r))}
}

func (e *Encoder) matrix(product *formula.Type, bits dense.Set) dense.Relation {
	return dense.Relation{Rows: e.width(product.Left), Columns: e.width(product.Right), Bits: bits}
}

// row takes bits that are indexed first by values like v, and returns those at v.
func (e *Encoder) row(bits dense.Set, v value) dense.Set {
	if p, ok := v.(pair); ok {
		return e.row(e.row(bits, p.left), p.right)
	}
	a := v.(atom)
	r := dense.Relation{Rows: a.of, Columns: len(bits) / a.of, Bits: bits}
	if a.bits == nil {
		return r.Row(a.index)
	}
	e.spend(len(bits) / 4)
	return e.ops.Image(r, *a.bits)
}

// ground reports whether v is a constant, and so differs from every other constant.
func (e *Encoder) ground(v value) bool {
	switch v := v.(type) {
	case number:
		return e.g.Number(v.term()) != nil
	case atom:
		return v.bits == nil
	case pair:
		return e.ground(v.left) && e.ground(v.right)
	default:
		return false
	}
}

func (e *Encoder) equal(a, b value) term.Term {
	if e.spend(1); a == b {
		return term.True
	}
	switch a := a.(type) {
	case number:
		return e.g.Eq(a.term(), b.(number).term())
	case atom:
		switch b := b.(atom); {
		case a.bits != nil:
			return e.row(*a.bits, b)[0]
		case b.bits != nil:
			return (*b.bits)[a.index]
		}
		return term.False
	case pair:
		return e.andThen(e.equal(a.left, b.(pair).left), func() term.Term { return e.equal(a.right, b.(pair).right) })
	default:
		return e.equalSets(a.(*set), b.(*set))
	}
}

// andThen returns a ∧ b, without translating b if a is false.
func (e *Encoder) andThen(a term.Term, b func() term.Term) term.Term {
	if a == term.False {
		return a
	}
	return e.g.And(a, b())
}

func (e *Encoder) ite(condition term.Term, a, b value) value {
	switch e.spend(1); {
	case condition == term.True || a == b:
		return a
	case condition == term.False:
		return b
	}
	switch a := a.(type) {
	case number:
		return number(e.g.Ite(condition, a.term(), b.(number).term()))
	case atom:
		return newAtom(e.ops.Ite(condition, e.indicator(a), e.indicator(b)))
	case pair:
		return pair{e.ite(condition, a.left, b.(pair).left), e.ite(condition, a.right, b.(pair).right)}
	default:
		return e.iteSets(condition, a.(*set), b.(*set))
	}
}

// arbitrary returns some value of a type, for an expression that is undefined.
func (e *Encoder) arbitrary(t *formula.Type) value {
	switch t.Kind {
	case formula.Power:
		return e.listed(t.Elem, nil)
	case formula.Product:
		return pair{e.arbitrary(t.Left), e.arbitrary(t.Right)}
	default:
		return e.element(t, 0)
	}
}

// element returns element i of ℤ, BOOL or a carrier set.
func (e *Encoder) element(t *formula.Type, i int) value {
	if w := e.width(t); w > 0 {
		return atom{index: i, of: w}
	}
	return number(e.g.Int(int64(i)))
}

// holdsSets reports whether a value of type t is a set or has one inside.
func holdsSets(t *formula.Type) bool {
	return t.Kind == formula.Power || t.Kind == formula.Product && (holdsSets(t.Left) || holdsSets(t.Right))
}
