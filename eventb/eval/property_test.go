package eval

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
)

// eachRandomPredicate checks seeded predicates over the small names of world.
// check reports whether it could compare anything, as it must for most.
func eachRandomPredicate(t *testing.T, check func(Evaluator, *formula.Formula) bool) {
	t.Helper()
	const rounds = 2000
	ev, scope := world(t)
	ev.Steps = 100_000
	var names []*formula.Formula
	for _, name := range []string{"a", "b", "r", "f"} {
		names = append(names, formula.NewIdent(name, scope[name]))
	}
	compared := 0
	for seed := range uint64(rounds) {
		if check(ev, formulatest.NewGenerator(seed, names...).Predicate(2+int(seed%3))) {
			compared++
		}
	}
	if t.Logf("compared %d of %d", compared, rounds); compared < rounds*3/4 {
		t.Error("too few were decided")
	}
}

func outcome(holds bool, err error) string {
	if err != nil {
		return ErrUndefined.Error()
	}
	return fmt.Sprint(holds)
}

func TestSymbolicSetsAgreeWithListedOnes(t *testing.T) {
	eachRandomPredicate(t, func(ev Evaluator, p *formula.Formula) bool {
		listed, err := ev.Holds(t.Context(), p)
		symbolic, symbolicErr := func() (holds bool, err error) {
			defer catch(&err)
			e := ev.start(t.Context())
			e.eager = 0
			return e.decide(p), nil
		}()
		if errors.Is(err, ErrUndecided) || errors.Is(symbolicErr, ErrUndecided) {
			return false
		}
		if outcome(listed, err) != outcome(symbolic, symbolicErr) {
			t.Errorf("%v: listed %v, %v; symbolic %v, %v", p, listed, err, symbolic, symbolicErr)
		}
		return true
	})
}

func TestUndefinedExactlyWhenRodinsConditionIsFalse(t *testing.T) {
	eachRandomPredicate(t, func(ev Evaluator, p *formula.Formula) bool {
		_, err := ev.Holds(t.Context(), p)
		defined, conditionErr := ev.Holds(t.Context(), formula.WD(p))
		if errors.Is(err, ErrUndecided) || conditionErr != nil {
			return false
		}
		if defined != (err == nil) {
			t.Errorf("%v: %v, but its condition is %v", p, err, defined)
		}
		return true
	})
}

// linearPredicate returns a random predicate over x and y, and its meaning.
func linearPredicate(r *rand.Rand, depth int) (string, func(x, y int) bool) {
	if depth > 0 {
		left, p := linearPredicate(r, depth-1)
		right, q := linearPredicate(r, r.IntN(depth))
		if r.IntN(2) == 0 {
			return "(" + left + ") ∧ (" + right + ")", func(x, y int) bool { return p(x, y) && q(x, y) }
		}
		return "(" + left + ") ⇒ (" + right + ")", func(x, y int) bool { return !p(x, y) || q(x, y) }
	}
	a, b, c, d := r.IntN(7)-3, r.IntN(7)-3, r.IntN(21)-10, []int{1, 1, 2, -3}[r.IntN(4)]
	term := fmt.Sprintf("((%d)∗x+(%d)∗y)÷(%d)", a, b, d)
	if r.IntN(2) == 0 {
		return fmt.Sprintf("%s=%d", term, c), func(x, y int) bool { return (a*x+b*y)/d == c }
	}
	return fmt.Sprintf("%s<%d", term, c), func(x, y int) bool { return (a*x+b*y)/d < c }
}

// Arithmetic prunes a search, so it must never lose a solution.
func TestArithmeticKeepsEverySolution(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		text, meaning := linearPredicate(r, 2)
		var want []Value
		for x := -9; x <= 9; x++ {
			for y := -9; y <= 9; y++ {
				if meaning(x, y) {
					want = append(want, NewInt(int64(x)))
				}
			}
		}
		f := formulatest.NewScope().Expression(t, "{x ∣ x∈−9‥9 ∧ (∃y·y∈−9‥9 ∧ ("+text+"))}")
		e := Evaluator{}.start(t.Context())
		e.trusted = true
		p := problem{goals: []literal{{f.Args[0], true}}, scope: (*scope)(nil).opening(f.Bound)}
		var intervals []*interval
		if attempt(func() { intervals = e.project(f.Bound[0], nil, p, defaultSteps) }) != nil {
			continue
		}
		var got []Value
		e.integerRange(f.Bound[0], intervals).each(false, func(v Value) bool { got = append(got, v); return true })
		if !e.subset(NewSet(want...), NewSet(got...)) {
			t.Errorf("%v is %v, which is not within %v", f, NewSet(want...), intervals)
		}
	}
}

func TestArrowsAreCountedAndListedAsDefined(t *testing.T) {
	for op := formula.Relations; op <= formula.Bijections; op++ {
		for size := range 16 {
			arrow := fmt.Sprintf("1‥%d %v 1‥%d", size/4, op, size%4)
			filtered := fmt.Sprintf("{r ∣ r⊆(1‥%d)×(1‥%d) ∧ bool(r∈%s)=TRUE}", size/4, size%4, arrow)
			text := fmt.Sprintf("card(%s)=card(%s) ∧ {%[1]s}={%[2]s}", arrow, filtered)
			if holds, err := (Evaluator{}).Holds(t.Context(), formulatest.NewScope().Predicate(t, text)); !holds {
				t.Errorf("%s: %v", text, err)
			}
		}
	}
}
