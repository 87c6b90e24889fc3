package formula_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
)

// repetitive returns a predicate with few different atoms, some of which are
// the conditions of others, so that pruning has much to do.
func repetitive(random *rand.Rand, depth int) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	switch {
	case depth == 0 || random.IntN(6) == 0:
		x := pick("a", "b", "c")
		return pick(x+" ≠ 0", x+" > 0", "1 ÷ "+x+" = 1")
	case random.IntN(5) == 0:
		x := pick("a", "b")
		return "(" + pick("∀"+x+"·"+x+" ∈ 0‥1 ⇒ ", "∃"+x+"·"+x+" ∈ 0‥1 ∧ ") + repetitive(random, depth-1) + ")"
	default:
		return "(" + repetitive(random, depth-1) + pick(" ∧ ", " ⇒ ", " ⇒ ", " ∨ ", " ⇔ ") + repetitive(random, depth-1) + ")"
	}
}

// withoutDivision replaces 1 ÷ x by x, which is the same at 1 and defined at 0.
func withoutDivision(f *formula.Formula) *formula.Formula {
	if f.Op == formula.Divide {
		return f.Args[1]
	}
	return f.Map(withoutDivision)
}

func TestTheConditionHoldsJustWhereTheFormulaIsDefined(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 1500 {
		f := formulatest.NewScope().Predicate(t, repetitive(random, 4))
		condition := formula.WD(f)
		for bits := range int64(8) {
			evaluator := eval.Evaluator{Names: map[string]eval.Value{
				"a": eval.NewInt(bits & 1), "b": eval.NewInt(bits >> 1 & 1), "c": eval.NewInt(bits >> 2),
			}}
			_, err := evaluator.Holds(t.Context(), f)
			if err != nil && !errors.Is(err, eval.ErrUndefined) {
				t.Fatalf("%v: %v", f, err)
			}
			// Pruning can remove a guard, so the condition's own divisions are made total.
			holds, conditionErr := evaluator.Holds(t.Context(), withoutDivision(condition))
			if conditionErr != nil || holds != (err == nil) {
				t.Fatalf("%v at %v: evaluation gives %v, but %v is %t", f, evaluator.Names, err, condition, holds)
			}
		}
	}
}
