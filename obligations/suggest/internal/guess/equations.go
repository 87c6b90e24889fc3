package guess

// This file finds the linear equations that hold in some states.

import (
	"math/big"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/normal"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/sample"
)

// Equations returns a basis of the equations, with small whole factors, that the integer names satisfy in all the states.
func (v *Vocabulary) Equations(states []sample.Values) (equations []*node) {
	columns := []*node{formula.NewInt(1)}
	for _, x := range v.names(formula.IntegerType) {
		if x.open {
			columns = append(columns, x.node)
		} else {
			columns = slices.Insert(columns, 1, x.node)
		}
	}
	// Gaussian elimination by columns: each carries how it is made of the original ones.
	type column struct {
		values, recipe []*big.Rat
		pivot          int
	}
	var basis []column
	for i, x := range columns {
		c := column{values: valuesOf(x, states), recipe: make([]*big.Rat, len(columns))}
		if c.values == nil {
			continue
		}
		for j := range c.recipe {
			c.recipe[j] = new(big.Rat)
		}
		c.recipe[i].SetInt64(1)
		for _, b := range basis {
			factor := new(big.Rat).Quo(c.values[b.pivot], b.values[b.pivot])
			subtract(c.values, b.values, factor)
			subtract(c.recipe, b.recipe, factor)
		}
		if c.pivot = slices.IndexFunc(c.values, func(n *big.Rat) bool { return n.Sign() != 0 }); c.pivot >= 0 {
			basis = append(basis, c)
		} else if p := equationOf(columns, c.recipe); p != nil && v.IsOpen(p) {
			equations = append(equations, p)
		}
	}
	return equations
}

func valuesOf(x *node, states []sample.Values) (values []*big.Rat) {
	for _, s := range states {
		n, known := s[x.Name].(eval.Int)
		if x.Op == formula.Literal {
			n = eval.NewBigInt(x.Int)
		} else if !known {
			return nil
		}
		values = append(values, new(big.Rat).SetInt(n.Big()))
	}
	return values
}

func subtract(from, other []*big.Rat, factor *big.Rat) {
	var product big.Rat
	for i := 0; i < len(from) && factor.Sign() != 0; i++ {
		from[i].Sub(from[i], product.Mul(factor, other[i]))
	}
}

func equationOf(columns []*node, factors []*big.Rat) *node {
	const largestDenominator = 12
	scale := big.NewRat(1, 1)
	for _, factor := range factors {
		scale.Mul(scale, new(big.Rat).SetInt(new(big.Rat).Mul(factor, scale).Denom()))
	}
	if scale.Cmp(big.NewRat(largestDenominator, 1)) > 0 {
		return nil
	}
	var parts []*node
	for i, x := range columns {
		parts = append(parts, build(formula.Times, formula.NewLiteral(new(big.Rat).Mul(factors[i], scale).Num()), x))
	}
	return normal.Simplify(build(formula.Eq, build(formula.Plus, parts...), formula.NewInt(0)))
}
