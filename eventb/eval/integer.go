package eval

// This file implements arithmetic.

import (
	"math/big"

	"github.com/evb-toolkit/evb/eventb/formula"
)

var one = big.NewInt(1)

func (e *evaluation) arithmetic(f *formula.Formula, v []Value) Value {
	a := v[0].(Int).n
	if f.Op == formula.Negate {
		return Int{new(big.Int).Neg(a)}
	}
	for _, next := range v[1:] {
		b := next.(Int).n
		switch {
		case f.Op == formula.Plus:
			a = e.sized(new(big.Int).Add(a, b))
		case f.Op == formula.Minus:
			a = e.sized(new(big.Int).Sub(a, b))
		case f.Op == formula.Times:
			a = e.times(a, b)
		case f.Op == formula.Divide && b.Sign() != 0:
			a = new(big.Int).Quo(e.sized(a), b)
		case f.Op == formula.Modulo && a.Sign() >= 0 && b.Sign() > 0:
			a = new(big.Int).Rem(e.sized(a), b)
		case f.Op == formula.Exponent && a.Sign() >= 0 && b.Sign() >= 0:
			a = e.power(a, b)
		default:
			panic(undefined("%v has the operands %v and %v", f, Int{a}, Int{b}))
		}
	}
	return Int{a}
}

// sized pays for a number, and refuses one that is too long.
func (e *evaluation) sized(n *big.Int) *big.Int {
	if n.BitLen() > maxBits {
		panic(tooLong())
	}
	e.spend(n.BitLen() / 64)
	return n
}

func tooLong() *failure { return undecided("an integer has more than %d bits", maxBits) }

func (e *evaluation) times(a, b *big.Int) *big.Int { return e.sized(new(big.Int).Mul(a, b)) }

// power returns a^b for natural numbers.
func (e *evaluation) power(a, b *big.Int) *big.Int {
	switch {
	case b.Sign() == 0:
		return one
	case a.BitLen() <= 1:
		return a
	case !b.IsInt64() || b.Int64() > int64(maxBits/(a.BitLen()-1)):
		panic(tooLong())
	}
	return e.sized(new(big.Int).Exp(a, b, nil))
}
