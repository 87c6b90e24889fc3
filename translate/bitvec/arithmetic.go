package bitvec

// This file makes products, quotients and powers linear. One factor, or the
// divisor, is written in binary, which narrows the search unless it is bounded.

import (
	"cmp"
	"math"
	"math/big"

	"github.com/evb-toolkit/evb/translate/term"
)

const (
	maxDigits     = 20      // binary digits of a factor, unless the scope gives more
	maxExponent   = 64      // of an unknown base, or as an unknown
	maxNumberBits = 1 << 16 // in a constant
)

// digits write an integer as low plus a binary number, wherever fits holds.
type digits struct {
	low  *big.Int
	bits []term.Term
	fits term.Term
}

func twoToThe(n int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(n)) }

// digitsNeeded returns how many digits cover t for certain, or more than any scope gives.
func (e *Encoder) digitsNeeded(t term.Term) int {
	s, most := e.span(t), max(maxDigits, e.scope.Digits)
	if width := combine(s.high, s.low, (*big.Int).Sub); width != nil {
		return min(width.BitLen(), most+1)
	}
	return most + 1
}

func (e *Encoder) binary(t term.Term) digits {
	return e.digits.get(e, t, func() digits {
		s, needed := e.span(t), e.digitsNeeded(t)
		// Small scopes are tried first and must be quick; the default one reaches 2¹⁹.
		count := min(needed, cmp.Or(e.scope.Digits, min(max(e.scope.Members+2, 4*e.scope.Members-12), maxDigits)))
		d := digits{low: s.low, bits: e.freshBits(count, "digits"), fits: term.True}
		if count < needed {
			// The window is centred on 0, or as near as the bounds allow.
			width := new(big.Int).Sub(twoToThe(count), big.NewInt(1))
			d.low = new(big.Int).Neg(twoToThe(count - 1))
			if s.high != nil {
				d.low = smaller(nil, d.low, new(big.Int).Sub(s.high, width))
			}
			d.low = span{low: d.low}.meet(s).low
			high := new(big.Int).Add(d.low, width)
			d.fits = e.g.And(e.g.Le(e.g.BigInt(d.low), t), e.g.Le(t, e.g.BigInt(high)))
			e.limit(d.fits, Cut{CutOperand, e.at, d.low, high})
		}
		e.fact(e.g.Implies(d.fits, e.g.Eq(t, e.times(d, e.g.Int(1)))))
		return d
	})
}

func (e *Encoder) times(d digits, t term.Term) term.Term {
	e.spend(4 * len(d.bits))
	sum := []term.Term{e.g.Scale(t, d.low)}
	for i, bit := range d.bits {
		sum = append(sum, e.g.Ite(bit, e.g.Scale(t, twoToThe(i)), e.g.Int(0)))
	}
	return e.g.Add(sum...)
}

func (e *Encoder) multiply(a, b term.Term) term.Term {
	a, b = min(a, b), max(a, b)
	if e.g.Number(b) != nil || e.digitsNeeded(b) < e.digitsNeeded(a) {
		a, b = b, a
	}
	n := e.g.Number(a)
	if n == nil {
		return e.times(e.binary(a), b)
	}
	e.fitsNumber(n.BitLen())
	return e.g.Scale(b, n)
}

func (e *Encoder) fitsNumber(bits int) {
	if bits > maxNumberBits {
		unsupported("%s is too large a number", describe(e.at))
	}
}

func (e *Encoder) absolute(t term.Term) term.Term {
	return e.g.Ite(e.g.Le(e.g.Int(0), t), t, e.g.Neg(t))
}

// divide returns the quotient, rounded toward zero, and the remainder.
func (e *Encoder) divide(a, b term.Term) (quotient, remainder term.Term) {
	zero := e.g.Int(0)
	if n := e.g.Number(b); n != nil {
		if n.Sign() == 0 {
			return zero, zero
		}
		size := new(big.Int).Abs(n)
		quotient = e.g.Div(a, size)
		if low := e.span(a).low; low == nil || low.Sign() < 0 {
			quotient = e.g.Ite(e.g.Le(zero, a), quotient, e.g.Neg(e.g.Div(e.g.Neg(a), size)))
		}
		return e.g.Scale(quotient, big.NewInt(int64(n.Sign()))), e.g.Sub(a, e.g.Scale(quotient, size))
	}
	both := e.quotients.get(e, [2]term.Term{a, b}, func() [2]term.Term {
		d, q := e.binary(b), e.g.Var("quotient", term.Int)
		r := e.g.Sub(a, e.times(d, q))
		size := e.g.Ite(e.g.Le(zero, a), r, e.g.Neg(r))
		e.fact(e.g.Ite(e.g.And(d.fits, e.g.Eq(b, zero).Not()),
			e.g.And(e.g.Le(zero, size), e.g.Lt(size, e.absolute(b))), e.g.Eq(q, zero)))
		return [2]term.Term{q, r}
	})
	return both[0], both[1]
}

func (e *Encoder) power(base, exponent term.Term) term.Term {
	if n := e.g.Number(exponent); n != nil {
		return e.constantPower(base, n)
	}
	last := min(4*e.scope.Members, maxExponent)
	if e.g.Number(base) != nil {
		last = max(last, e.scope.Digits)
	}
	if high := clamp(e.span(exponent).high, math.MaxInt32); high <= last || high <= maxExponent && e.g.Number(base) != nil {
		last = high
	} else {
		e.limit(e.g.Le(exponent, e.g.Int(int64(last))), Cut{Kind: CutExponent, In: e.at, High: big.NewInt(int64(last))})
	}
	result, power := e.g.Int(1), e.g.Int(1)
	for i := 1; i <= last; i++ {
		power = e.scaleUp(power, base)
		result = e.g.Ite(e.g.Le(e.g.Int(int64(i)), exponent), power, result)
	}
	return result
}

// scaleUp multiplies a power of the base by the base, which is the factor to write in binary.
func (e *Encoder) scaleUp(power, base term.Term) term.Term {
	if e.g.Number(power) != nil {
		return e.multiply(power, base)
	}
	return e.times(e.binary(base), power)
}

func (e *Encoder) constantPower(base term.Term, exponent *big.Int) term.Term {
	count := max(clamp(exponent, 0), 0)
	if n := e.g.Number(base); n != nil {
		if n.BitLen() > 1 {
			e.fitsNumber(min(n.BitLen()-1, maxNumberBits+1) * min(count, maxNumberBits+1))
		}
		return e.g.BigInt(new(big.Int).Exp(n, exponent, nil))
	}
	if count > maxExponent {
		unsupported("%s is too high a power of an unknown", describe(e.at))
	}
	result := e.g.Int(1)
	for range count {
		result = e.scaleUp(result, base)
	}
	return result
}
