package presburger

import (
	"math/big"
	"slices"
)

// A Span is the integers from Low to High. A nil end is infinite.
type Span struct{ Low, High *big.Int }

// Has reports whether n is in the span.
func (s Span) Has(n *big.Int) bool {
	return (s.Low == nil || s.Low.Cmp(n) <= 0) && (s.High == nil || n.Cmp(s.High) <= 0)
}

// Spans covers the solutions of f, whose only variable is x. The spans are in
// order, each finite end is a solution, and so is some member of every span.
func (spend Meter) Spans(x Var, f *Formula) []Span {
	atoms := f.atoms(x, nil)
	var cuts []*big.Int // an inequality changes between a cut and the next integer
	for _, a := range atoms {
		switch {
		case a.isLowerBound(x):
			cuts = append(cuts, new(big.Int).Sub(a.term[0], one))
		case a.kind == nonPositive:
			cuts = append(cuts, new(big.Int).Neg(a.term[0]))
		}
	}
	slices.SortFunc(cuts, (*big.Int).Cmp)
	cuts = slices.CompactFunc(cuts, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })

	var spans []Span
	var low *big.Int
	repeat := period(atoms)
	for _, high := range append(cuts, nil) {
		if s, ok := spend.trim(x, f, Span{low, high}, repeat); ok {
			spans = append(spans, s)
		}
		if high != nil {
			low = new(big.Int).Add(high, one)
		}
	}
	return spans
}

// trim moves the ends of a span, on which f repeats, inward to solutions.
func (spend Meter) trim(x Var, f *Formula, s Span, repeat *big.Int) (Span, bool) {
	seek := func(from *big.Int, step int64) *big.Int {
		for i := new(big.Int); i.Cmp(repeat) < 0 && s.Has(from); i.Add(i, one) {
			if spend(f.size + 1); f.replace(x, Const(from)) == truth {
				return from
			}
			from = new(big.Int).Add(from, big.NewInt(step))
		}
		return nil
	}
	if s.Low == nil && s.High == nil {
		if seek(zero, 1) == nil {
			return Span{}, false
		}
		return s, true
	}
	var trimmed Span
	if s.Low != nil {
		trimmed.Low = seek(s.Low, 1)
	}
	if s.High != nil {
		trimmed.High = seek(s.High, -1)
	}
	return trimmed, trimmed != Span{}
}
