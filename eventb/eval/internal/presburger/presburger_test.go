package presburger

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

const x, y, z Var = 1, 2, 3

// A point has a value for each variable, at its number.
type point [z + 1]int64

// A claim is a formula with its text and its meaning.
type claim struct {
	*Formula
	text  string
	holds func(point) bool
}

var unmetered = Meter(func(int) {})

func number(n int64) Term { return Const(big.NewInt(n)) }

func randomAtom(r *rand.Rand, last Var) claim {
	var coefficients point
	bound, sum := r.Int64N(13)-6, number(0)
	for v := x; v <= last; v++ {
		coefficients[v] = r.Int64N(7) - 3
		sum = sum.Plus(big.NewInt(coefficients[v]), v.Term())
	}
	value := func(p point) int64 { return coefficients[x]*p[x] + coefficients[y]*p[y] + coefficients[z]*p[z] }
	if r.IntN(3) == 0 {
		return claim{Equal(sum, number(bound)), fmt.Sprint(coefficients[x:], "=", bound), func(p point) bool { return value(p) == bound }}
	}
	return claim{LessEq(sum, number(bound)), fmt.Sprint(coefficients[x:], "≤", bound), func(p point) bool { return value(p) <= bound }}
}

func randomClaim(r *rand.Rand, last Var, depth int) claim {
	if depth == 0 {
		return randomAtom(r, last)
	}
	a, b := randomClaim(r, last, depth-1), randomClaim(r, last, r.IntN(depth))
	if r.IntN(2) == 0 {
		return claim{And(a.Formula, b.Formula), "(" + a.text + " ∧ " + b.text + ")", func(p point) bool { return a.holds(p) && b.holds(p) }}
	}
	return claim{Or(Not(a.Formula), b.Formula), "(" + a.text + " ⇒ " + b.text + ")", func(p point) bool { return !a.holds(p) || b.holds(p) }}
}

// some reports whether a claim holds for a value of v up to reach from 0.
func (c claim) some(v Var, reach int64, p point) bool {
	for p[v] = -reach; p[v] <= reach; p[v]++ {
		if c.holds(p) {
			return true
		}
	}
	return false
}

// at returns the value of a formula in which x is the only variable left.
func at(t *testing.T, f *Formula, n int64) bool {
	t.Helper()
	closed := f.replace(x, number(n))
	if closed != truth && closed != falsehood {
		t.Fatal("a variable was not eliminated")
	}
	return closed == truth
}

func TestEliminationIsExact(t *testing.T) {
	// No atom changes its value beyond 3∗|x| + 6.
	const width, reach = 8, 3*8 + 7
	r := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		c := randomClaim(r, y, 2)
		exists, never := unmetered.Exists(y, c.Formula), unmetered.Forall(y, Not(c.Formula))
		for n := int64(-width); n <= width; n++ {
			if want := c.some(y, reach, point{x: n}); at(t, exists, n) != want || at(t, never, n) == want {
				t.Fatalf("∃y·%s is not %v at x = %d", c.text, want, n)
			}
		}
	}
}

// The second elimination meets the divisibility atoms that the first one leaves.
func TestAlternationIsExact(t *testing.T) {
	const width, reach = 4, 3*4 + 3*4 + 7
	r := rand.New(rand.NewPCG(2, 2))
	near := And(LessEq(number(-width), y.Term()), LessEq(y.Term(), number(width)))
	for range 200 {
		c := randomClaim(r, z, 1)
		f := unmetered.Exists(y, And(near, Not(unmetered.Exists(z, c.Formula))))
		never := claim{holds: func(p point) bool { return !c.some(z, reach, p) }}
		for n := int64(-width); n <= width; n++ {
			if want := never.some(y, width, point{x: n}); at(t, f, n) != want {
				t.Fatalf("∃y·|y|≤%d ∧ ¬∃z·%s is not %v at x = %d", width, c.text, want, n)
			}
		}
	}
}

func TestSpansCoverTheSolutionsAndEndInThem(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 300 {
		c := randomClaim(r, y, 2)
		f := unmetered.Exists(y, c.Formula)
		spans := unmetered.Spans(x, f)
		for n := int64(-60); n <= 60; n++ {
			if at(t, f, n) && !slices.ContainsFunc(spans, func(s Span) bool { return s.Has(big.NewInt(n)) }) {
				t.Fatalf("∃y·%s holds at x = %d, outside %v", c.text, n, spans)
			}
		}
		for _, s := range spans {
			for _, end := range []*big.Int{s.Low, s.High} {
				if end != nil && !at(t, f, end.Int64()) {
					t.Fatalf("∃y·%s does not hold at the end %v of %v", c.text, end, spans)
				}
			}
		}
	}
}
