package dense

import "github.com/evb-toolkit/evb/translate/term"

// A Relation is a set of pairs. The operators on sets apply to its Bits.
type Relation struct {
	Rows, Columns int
	Bits          Set
}

func matrix(rows, columns int, bit func(i, j int) term.Term) Relation {
	return Relation{rows, columns, Build(rows*columns, func(k int) term.Term { return bit(k/columns, k%columns) })}
}

// At returns i ↦ j ∈ r.
func (r Relation) At(i, j int) term.Term { return r.Bits[i*r.Columns+j] }

// Row returns r[{i}].
func (r Relation) Row(i int) Set { return r.Bits[i*r.Columns : (i+1)*r.Columns] }

// Column returns r∼[{j}].
func (r Relation) Column(j int) Set {
	return Build(r.Rows, func(i int) term.Term { return r.At(i, j) })
}

// Converse returns r∼.
func Converse(r Relation) Relation {
	return matrix(r.Columns, r.Rows, func(j, i int) term.Term { return r.At(i, j) })
}

// Identity returns a ◁ id.
func (o Ops) Identity(a Set) Relation {
	return matrix(len(a), len(a), func(i, j int) term.Term { return o.G.And(a[i], term.Truth(i == j)) })
}

// Product returns a × b, which for two elements is a ↦ b.
func (o Ops) Product(a, b Set) Relation {
	return matrix(len(a), len(b), func(i, j int) term.Term { return o.G.And(a[i], b[j]) })
}

// Domain returns dom(r).
func (o Ops) Domain(r Relation) Set {
	return Build(r.Rows, func(i int) term.Term { return o.G.Or(r.Row(i)...) })
}

// Range returns ran(r).
func (o Ops) Range(r Relation) Set { return o.Domain(Converse(r)) }

// Image returns r[a], which for a function and an element of its domain is r(a).
func (o Ops) Image(r Relation, a Set) Set {
	return Build(r.Columns, func(j int) term.Term { return o.meets(a, r.Column(j)) })
}

// RestrictDomain returns a ◁ r.
func (o Ops) RestrictDomain(a Set, r Relation) Relation {
	return matrix(r.Rows, r.Columns, func(i, j int) term.Term { return o.G.And(a[i], r.At(i, j)) })
}

// SubtractDomain returns a ⩤ r.
func (o Ops) SubtractDomain(a Set, r Relation) Relation { return o.RestrictDomain(Complement(a), r) }

// RestrictRange returns r ▷ b.
func (o Ops) RestrictRange(r Relation, b Set) Relation {
	return matrix(r.Rows, r.Columns, func(i, j int) term.Term { return o.G.And(r.At(i, j), b[j]) })
}

// SubtractRange returns r ⩥ b.
func (o Ops) SubtractRange(r Relation, b Set) Relation { return o.RestrictRange(r, Complement(b)) }

// Override returns p overridden by q.
func (o Ops) Override(p, q Relation) Relation {
	return Relation{p.Rows, p.Columns, o.Union(o.SubtractDomain(o.Domain(q), p).Bits, q.Bits)}
}

// Compose returns p ; q.
func (o Ops) Compose(p, q Relation) Relation {
	back := Converse(q)
	return matrix(p.Rows, q.Columns, func(i, k int) term.Term { return o.meets(p.Row(i), back.Row(k)) })
}

// DirectProduct returns p ⊗ q.
func (o Ops) DirectProduct(p, q Relation) Relation {
	return matrix(p.Rows, p.Columns*q.Columns, func(i, j int) term.Term {
		return o.G.And(p.At(i, j/q.Columns), q.At(i, j%q.Columns))
	})
}

// ParallelProduct returns p ∥ q.
func (o Ops) ParallelProduct(p, q Relation) Relation {
	return matrix(p.Rows*q.Rows, p.Columns*q.Columns, func(i, j int) term.Term {
		return o.G.And(p.At(i/q.Rows, j/q.Columns), q.At(i%q.Rows, j%q.Columns))
	})
}

// Functional returns whether r relates each element to at most one.
func (o Ops) Functional(r Relation) term.Term {
	return o.G.And(Build(r.Rows, func(i int) term.Term { return o.AtMostOne(r.Row(i)) })...)
}

// An Arrow says what one of the eleven sets of relations asks of its members.
type Arrow struct{ Total, Surjective, Functional, Injective bool }

// InArrow returns whether r is in the arrow's set of relations from a to b.
func (o Ops) InArrow(r Relation, a Set, arrow Arrow, b Set) term.Term {
	domain, image := o.Domain(r), o.Range(r)
	all := []term.Term{o.Subset(domain, a), o.Subset(image, b)}
	if arrow.Functional {
		all = append(all, o.Functional(r))
	}
	if arrow.Injective {
		all = append(all, o.Functional(Converse(r)))
	}
	if arrow.Total {
		all = append(all, o.Subset(a, domain))
	}
	if arrow.Surjective {
		all = append(all, o.Subset(b, image))
	}
	return o.G.And(all...)
}
