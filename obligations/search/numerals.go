package search

// This file reads the numbers in formulas, which say how large a counterexample may have to be.

import (
	"math/big"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// numerals returns the magnitudes of the numbers in some formulas, in ascending order.
// They include the results of arithmetic on numbers alone, such as 2 ^ 32 − 1.
func numerals(formulas []*formula.Formula) []*big.Int {
	var all []*big.Int
	for _, f := range formulas {
		f.Inspect(func(part *formula.Formula) bool {
			n := constant(part)
			if n != nil {
				all = append(all, new(big.Int).Abs(n))
			}
			return n == nil
		})
	}
	slices.SortFunc(all, (*big.Int).Cmp)
	return slices.CompactFunc(all, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// constant returns the value of arithmetic on numbers alone, or nil.
func constant(f *formula.Formula) *big.Int {
	if f.Op == formula.Literal {
		return f.Int
	}
	operation := arithmetic[f.Op]
	if operation == nil {
		return nil
	}
	result := constant(f.Args[0])
	for _, arg := range f.Args[1:] {
		n := constant(arg)
		if result == nil || n == nil || f.Op == formula.Exponent && (n.BitLen() > 10 || result.BitLen() > maxWideDigits) {
			return nil
		}
		result = operation(new(big.Int), result, n)
	}
	return result
}

var arithmetic = map[formula.Op]func(z, a, b *big.Int) *big.Int{
	formula.Plus: (*big.Int).Add, formula.Minus: (*big.Int).Sub, formula.Times: (*big.Int).Mul,
	formula.Exponent: func(z, a, b *big.Int) *big.Int { return z.Exp(a, b, nil) },
}

const maxWideDigits = 260

// wideDigits returns how many binary digits let a factor pass every number in the
// formulas, in either direction. See [bitvec.Scope].Digits.
func wideDigits(formulas []*formula.Formula) int {
	const least = 24
	all := numerals(formulas)
	if len(all) == 0 {
		return least
	}
	return min(max(all[len(all)-1].BitLen()+2, least), maxWideDigits)
}

// highestLevel is the largest size beyond the scope that is searched like any other.
const highestLevel = 40

// sizesPast returns the first few sizes above top at which a set is just past a number in the formulas.
func sizesPast(top int, formulas []*formula.Formula) (sizes []int) {
	const most = 2
	for _, n := range numerals(formulas) {
		if n.IsInt64() && n.Int64() >= int64(top) && n.Int64() < highestLevel && len(sizes) < most {
			sizes = append(sizes, int(n.Int64())+1)
		}
	}
	return sizes
}
