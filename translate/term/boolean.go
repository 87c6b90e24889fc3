package term

import "slices"

// And returns the conjunction of the terms, which is True for none.
func (g *Graph) And(terms ...Term) Term { return g.conjunction(terms, 0) }

// Or returns the disjunction of the terms, which is False for none.
func (g *Graph) Or(terms ...Term) Term { return g.conjunction(terms, 1).Not() }

// Implies returns a ⇒ b.
func (g *Graph) Implies(a, b Term) Term { return g.And(a, b.Not()).Not() }

// conjunction conjoins the terms, negating each first if flip is 1.
func (g *Graph) conjunction(terms []Term, flip Term) Term {
	kept := g.scratch[:0]
	for _, t := range terms {
		switch t ^= flip; t {
		case False:
			return False
		case True:
		default:
			kept = append(kept, t)
		}
	}
	g.scratch = kept
	slices.Sort(kept)
	kept = slices.Compact(kept)
	for i := 1; i < len(kept); i++ {
		if kept[i] == kept[i-1].Not() {
			return False
		}
	}
	switch len(kept) {
	case 0:
		return True
	case 1:
		return kept[0]
	}
	return g.intern(OpAnd, Bool, kept...)
}

// Eq returns a = b, for two terms of one sort.
func (g *Graph) Eq(a, b Term) Term {
	if a > b {
		a, b = b, a
	}
	switch {
	case a == b:
		return True
	case g.Sort(a) == Bool:
		return g.iff(a, b)
	case g.Sort(a) == Int:
		if _, known := g.compare(a, b); known {
			return False
		}
	case g.Op(a) == OpVector && g.Op(b) == OpVector:
		same := make([]Term, g.Sort(a))
		for i := range same {
			same[i] = g.Eq(g.Args(a)[i], g.Args(b)[i])
		}
		return g.And(same...)
	}
	return g.intern(OpEq, Bool, a, b)
}

// iff returns a ⇔ b, given a < b.
func (g *Graph) iff(a, b Term) Term {
	flip := (a ^ b) & 1
	switch a.Node() {
	case b.Node():
		return False
	case True:
		return b.Node() ^ flip
	}
	return g.intern(OpEq, Bool, a.Node(), b.Node()) ^ flip
}

// Ite returns a where the condition holds and b elsewhere.
func (g *Graph) Ite(condition, a, b Term) Term {
	if condition.Negated() {
		condition, a, b = condition.Not(), b, a
	}
	switch {
	case condition == True || a == b:
		return a
	case a == True || a == condition:
		return g.Or(condition, b)
	case a == False:
		return g.And(condition.Not(), b)
	case b == True:
		return g.Implies(condition, a)
	case b == False || b == condition:
		return g.And(condition, a)
	}
	return g.intern(OpIte, g.Sort(a), condition, a, b)
}

// Bits returns the bits of a bit-vector, the lowest first.
func (g *Graph) Bits(vector Term) []Term {
	bits := make([]Term, g.Sort(vector))
	for i := range bits {
		bits[i] = g.Bit(vector, i)
	}
	return bits
}

// Bit returns bit i of a bit-vector, 0 being the lowest.
func (g *Graph) Bit(vector Term, i int) Term {
	if g.Op(vector) == OpVector {
		return g.Args(vector)[i]
	}
	return g.intern(OpBit, Bool, vector, g.Int(int64(i)))
}

// Vector returns the bit-vector of one or more bits, the lowest first.
func (g *Graph) Vector(bits []Term) Term {
	if g.Op(bits[0]) == OpBit {
		whole := g.Args(bits[0])[0]
		if int(g.Sort(whole)) == len(bits) && slices.Equal(g.Bits(whole), bits) {
			return whole
		}
	}
	return g.intern(OpVector, Sort(len(bits)), bits...)
}
