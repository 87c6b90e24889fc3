package constants_test

import (
	"errors"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/obligations/constants"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate/gogen"
	"github.com/evb-toolkit/evb/translate/lower"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

func solve(t *testing.T, context string) (map[string]eval.Value, error) {
	t.Helper()
	m := translatetest.Text(t, "context c "+context+" end machine m sees c events event INITIALISATION end end").Machines[0]
	code, err := gogen.New(m, lower.Scope{Size: 4}, "")
	if err != nil {
		t.Fatal(err)
	}
	values, err := constants.Solve(t.Context(), solvertest.Pool(t), code.Lowered, 5*time.Minute)
	for _, axiom := range m.Axioms() {
		if holds, why := (eval.Evaluator{Names: values}).Holds(t.Context(), axiom.Formula); err == nil && !holds {
			t.Errorf("%v does not hold of %v: %v", axiom.Formula, values, why)
		}
	}
	return values, err
}

func TestValuesSatisfyTheAxiomsAndAreOfSomeSize(t *testing.T) {
	for context, want := range map[string]map[string]string{
		"sets S constants a b axioms @a partition(S, {a}, {b})":                                {"S": "{0, 1}", "a": "0", "b": "1"},
		"constants n f axioms @n n ∈ ℕ1 @f f ∈ 1‥n ↣ 1‥n @up ∀i·i ∈ 1‥n − 1 ⇒ f(i) < f(i + 1)": {"n": "4", "f": "{1 ↦ 1, 2 ↦ 2, 3 ↦ 3, 4 ↦ 4}"},
		"constants n m axioms @n n ∈ 1‥1 @m m > n":                                             {"n": "1", "m": "4"},
		"sets S T constants f axioms @f f ∈ S × BOOL ⤖ T":                                      {"S": "{0, 1}", "T": "{0, 1, 2, 3}"},
		"sets S constants s axioms @big card(S) = 1000 @s s ⊆ S ∧ card(s) = 2":                 {},
	} {
		values, err := solve(t, context)
		if err != nil {
			t.Errorf("%s: %v", context, err)
			continue
		}
		for name, text := range want {
			if values[name].String() != text {
				t.Errorf("%s: %s = %v, want %s", context, name, values[name], text)
			}
		}
	}
}

func TestAnAxiomThatTheSolverCannotUseIsNotTakenToHold(t *testing.T) {
	_, err := solve(t, "constants f k axioms @f f ∈ ℕ → ℕ @double ∀x·x ∈ ℕ ⇒ f(x) = 2 ∗ x @k k ∈ ℕ ∧ f(k) > 9")
	if failure := new(constants.Failure); !errors.As(err, &failure) || failure.Axioms[0].Label != "k" {
		t.Errorf("got %v", err)
	}
}

func TestAFailureNamesItsAxioms(t *testing.T) {
	for context, contradictory := range map[string]bool{
		"constants k n axioms @other k = 1 @low n > 5 @high n < 3":  true,
		"sets S constants f axioms @f f ∈ S ↣ S @proper ran(f) ≠ S": false,
	} {
		_, err := solve(t, context)
		if failure := new(constants.Failure); !errors.As(err, &failure) || len(failure.Axioms) != 2 || failure.Contradictory != contradictory {
			t.Errorf("%s: got %v", context, err)
		}
	}
}
