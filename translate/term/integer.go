package term

import (
	"math/big"
	"slices"
)

var zero = new(big.Int)

// Int returns an integer constant.
func (g *Graph) Int(n int64) Term {
	t, ok := g.small[n]
	if !ok {
		t = g.addNumber(big.NewInt(n))
		g.small[n] = t
	}
	return t
}

// BigInt returns an integer constant of any size.
func (g *Graph) BigInt(n *big.Int) Term {
	if n.IsInt64() {
		return g.Int(n.Int64())
	}
	key := n.Text(16)
	t, ok := g.large[key]
	if !ok {
		t = g.addNumber(new(big.Int).Set(n))
		g.large[key] = t
	}
	return t
}

func (g *Graph) addNumber(n *big.Int) Term {
	g.numbers = append(g.numbers, n)
	return g.add(node{op: OpNumber, sort: Int, start: int32(len(g.numbers) - 1)})
}

// Number returns the value of an integer constant, which the caller must not
// change, and nil for any other term.
func (g *Graph) Number(t Term) *big.Int {
	if n := g.nodes[t.Index()]; n.op == OpNumber {
		return g.numbers[n.start]
	}
	return nil
}

// split writes t as base + offset. The base of a constant is None.
func (g *Graph) split(t Term) (base Term, offset *big.Int) {
	if n := g.Number(t); n != nil {
		return None, n
	}
	if args := g.Args(t); g.Op(t) == OpAdd && g.Op(args[1]) == OpNumber {
		return args[0], g.Number(args[1])
	}
	return t, zero
}

// compare orders two integers, if they differ by a constant.
func (g *Graph) compare(a, b Term) (sign int, known bool) {
	baseA, offsetA := g.split(a)
	baseB, offsetB := g.split(b)
	if baseA != baseB {
		return 0, false
	}
	return offsetA.Cmp(offsetB), true
}

// Le returns a ≤ b.
func (g *Graph) Le(a, b Term) Term {
	if sign, known := g.compare(a, b); known {
		return Truth(sign <= 0)
	}
	return g.intern(OpLe, Bool, a, b)
}

// Lt returns a < b.
func (g *Graph) Lt(a, b Term) Term { return g.Le(b, a).Not() }

// Add returns the sum of the terms, which is 0 for none.
func (g *Graph) Add(terms ...Term) Term {
	var total big.Int
	bases := make([]Term, 0, len(terms))
	for _, t := range terms {
		base, offset := g.split(t)
		total.Add(&total, offset)
		if base != None {
			bases = append(bases, base)
		}
	}
	if len(bases) == 0 {
		return g.BigInt(&total)
	}
	sum := bases[0]
	if len(bases) > 1 {
		slices.Sort(bases)
		sum = g.intern(OpAdd, Int, bases...)
	}
	if total.Sign() == 0 {
		return sum
	}
	return g.intern(OpAdd, Int, sum, g.BigInt(&total))
}

// Sub returns a − b.
func (g *Graph) Sub(a, b Term) Term {
	baseA, offsetA := g.split(a)
	if baseB, offsetB := g.split(b); baseA == baseB {
		return g.BigInt(new(big.Int).Sub(offsetA, offsetB))
	}
	return g.Add(a, g.Neg(b))
}

// Neg returns −t.
func (g *Graph) Neg(t Term) Term { return g.Scale(t, big.NewInt(-1)) }

// Scale returns t times a constant.
func (g *Graph) Scale(t Term, factor *big.Int) Term {
	base, offset := g.split(t)
	shift := g.BigInt(new(big.Int).Mul(offset, factor))
	switch {
	case base == None || factor.Sign() == 0:
		return shift
	case factor.IsInt64() && factor.Int64() == 1:
		return t
	}
	return g.Add(g.intern(OpScale, Int, base, g.BigInt(factor)), shift)
}

// Div returns t over a positive constant, rounded down.
func (g *Graph) Div(t Term, divisor *big.Int) Term {
	if n := g.Number(t); n != nil {
		return g.BigInt(new(big.Int).Div(n, divisor))
	}
	return g.intern(OpDiv, Int, t, g.BigInt(divisor))
}
