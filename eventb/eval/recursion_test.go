package eval

import (
	"errors"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
)

// define makes f from facts that are separated by ";;". It returns those that Holds does not find true.
func define(t *testing.T, text, table string) (ev Evaluator, scope formulatest.Scope, unmet []string, err error) {
	t.Helper()
	ev, scope = Evaluator{Names: map[string]Value{"c": NewInt(3)}}, formulatest.NewScope()
	var facts []*formula.Formula
	for fact := range strings.SplitSeq(text, ";;") {
		facts = append(facts, scope.Predicate(t, fact))
	}
	start, err := ev.Value(t.Context(), scope.Expression(t, table))
	if err != nil {
		t.Fatal(err)
	}
	if ev.Names["f"], err = ev.Recursion(t.Context(), formula.NewIdent("f", scope["f"]), facts, start.(*Set)); err != nil {
		return ev, scope, nil, err
	}
	for _, fact := range facts {
		if holds, _ := ev.Holds(t.Context(), fact); !holds {
			unmet = append(unmet, fact.String())
		}
	}
	return ev, scope, unmet, nil
}

func TestARecursiveFunctionIsWorkedOutOnDemand(t *testing.T) {
	for _, test := range []struct{ facts, table, holds string }{
		{"f ∈ ℕ → ℕ1;; f(0) = 1;; ∀n·n ∈ ℕ ⇒ f(n + 1) = (n + 1) ∗ f(n)", "{0 ↦ 1}", "f(20) = 2432902008176640000 ∧ (∀n·n ∈ ℕ ⇒ f(n) > 0)"},
		{"f ∈ ℕ → ℕ;; f(0) = 0;; f(1) = 1;; ∀n·n > 1 ⇒ f(n) = f(n − 1) + f(n − 2)", "{0 ↦ 0}", "f(90) = 2880067194370816120"},
		{"f ∈ ℕ → ℕ;; ∀n·n ∈ ℕ ⇒ f(n + 1) = f(n) + c;; f(2) = 13", "{0 ↦ 7}", "f(0) = 7 ∧ f(100) = 307 ∧ dom(f) = ℕ"},
		{"f ∈ ℕ → BOOL;; f(0) = TRUE;; ∀n·n ∈ ℕ ⇒ (f(n + 1) = TRUE ⇔ f(n) = FALSE)", "{0 ↦ TRUE}", "f(7) = FALSE"},
		{"f ∈ ℕ × ℕ → ℕ;; ∀a·a ∈ ℕ ⇒ f(a ↦ 0) = a;; ∀a, b·a ∈ ℕ ∧ b ∈ ℕ1 ⇒ f(a ↦ b) = f(b ↦ a mod b)", "{0 ↦ 0 ↦ 0}", "f(84 ↦ 36) = 12"},
	} {
		ev, scope, unmet, err := define(t, test.facts, test.table)
		if err != nil || unmet != nil {
			t.Fatalf("%s: %v, and %q are not met", test.facts, err, unmet)
		}
		if holds, err := ev.Holds(t.Context(), scope.Predicate(t, test.holds)); !holds {
			t.Errorf("%s: %s does not hold: %v", test.facts, test.holds, err)
		}
	}
}

func TestEquationsThatNoFunctionSatisfiesAreNotAccepted(t *testing.T) {
	for _, facts := range []string{
		"f ∈ ℕ → ℕ;; f(0) = 900;; ∀n·n ∈ ℕ ⇒ f(n + 1) = f(n) − 1",                     // leaves the range
		"f ∈ ℕ → ℕ;; ∀n·n ∈ ℕ ⇒ f(n) = f(n + 1) + 1",                                  // never ends
		"f ∈ ℕ → ℕ;; ∀n·n ∈ ℕ ⇒ f(n) = f(n) + 1",                                      // is circular
		"f ∈ ℕ → ℕ;; ∀n·n ∈ ℕ ⇒ f(n) = f(n − 1) + 1",                                  // is undefined at 0
		"f ∈ ℕ → ℕ;; ∀n·n ∈ ℕ ⇒ f(n + 1) = f(n) + 1;; ∀n·n > 900 ⇒ f(n) = f(n − 1)",   // overlaps
		"f ∈ ℕ → ℕ;; ∀n, k·n ∈ ℕ ∧ k ∈ 0‥n ÷ 900 ⇒ f(n + 1) = f(n) + k",               // has two results
		"f ∈ ℕ → ℕ;; f(0) = 0;; ∀n·n ∈ ℕ ⇒ f(n + 1) = f(n) + 1;; f(50) = 7",           // has a wrong value
		"f ∈ ℕ → ℤ;; f(0) = 900;; ∀n·n ∈ ℕ ⇒ f(n + 1) = f(n) − 1 + 0 ∗ (1 ÷ f(n))",    // comes to divide by 0
		"f ∈ ℕ → ℕ;; ∀n·n ∈ ℕ ⇒ f(n + 1) = f(n);; f ∈ ℕ ↣ ℕ",                          // is no injection
		"f ∈ ℕ → ℕ;; ∀n·n ∈ ℕ ⇒ f(n + 1) = f(n) + 1 ∧ (∀n·n ∈ ℕ ⇒ f(n) = f(n ÷ 900))", // hides a variable
	} {
		if _, _, unmet, err := define(t, facts, "{0 ↦ 0}"); unmet == nil && !errors.Is(err, ErrUndecided) {
			t.Errorf("%s: accepted, with %v", facts, err)
		}
	}
}

func TestADefinitionHoldsOnlyOfTheValuesThatItWasMadeWith(t *testing.T) {
	const step = "∀n·n ∈ ℕ ⇒ f(n + 1) = f(n) + c"
	ev, scope, _, err := define(t, "f ∈ ℕ → ℕ;; "+step, "{0 ↦ 0}")
	ev.Names["c"] = NewInt(4)
	if holds, _ := ev.Holds(t.Context(), scope.Predicate(t, step)); holds || err != nil {
		t.Errorf("it holds with another c: %v", err)
	}
}
