package formula_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
)

func wdScope(t *testing.T) formulatest.Scope {
	scope := formulatest.NewScope("S")
	scope.Predicate(t, "g ∈ S ↔ ℤ ∧ p ↦ q ∈ S × S ∧ x ⊆ ℤ ∧ m + n = 0")
	return scope
}

func TestWellDefinedness(t *testing.T) {
	for text, want := range map[string]string{
		"n ≠ 0 ∧ m ÷ n = 2":                "⊤",
		"m ÷ n = 2 ∧ n ≠ 0":                "n ≠ 0",
		"n > 1 ∧ m > 1 ∧ m mod n = 0":      "n > 1 ∧ m > 1 ⇒ 0 ≤ m ∧ 0 < n",
		"n = 0 ∨ m ^ n = 1":                "n = 0 ∨ (0 ≤ m ∧ 0 ≤ n)",
		"g(p) < g(q)":                      "p ∈ dom(g) ∧ g ∈ S ⇸ ℤ ∧ q ∈ dom(g)",
		"succ(n) = id(m)":                  "⊤",
		"(n > 0 ⇒ g(p) = 1) ∧ card(x) = 1": "(n > 0 ⇒ p ∈ dom(g) ∧ g ∈ S ⇸ ℤ) ∧ ((n > 0 ⇒ g(p) = 1) ⇒ finite(x))",
		"∃a, b·a ÷ m = b":                  "m ≠ 0",
		"∀a·a ∈ dom(g) ⇒ g(a) = 0":         "∀a·a ∈ dom(g) ⇒ g ∈ S ⇸ ℤ",
		"min(x) = 0":                       "x ≠ ∅ ∧ (∃b·∀x0·x0 ∈ x ⇒ b ≤ x0)",
		"(⋂a·a ∈ x ∣ {1 ÷ a}) = x":         "(∀a·a ∈ x ⇒ a ≠ 0) ∧ (∃a·a ∈ x)",
		"(∀a·1 ÷ a = 0) ⇔ (∀b·2 ÷ b = 0)":  "∀a·a ≠ 0",
	} {
		if got := formula.WD(wdScope(t).Predicate(t, text)).String(); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestPruningLosesNoCondition(t *testing.T) {
	for text, want := range map[string]string{
		// n ≠ 0 is assumed later, which is no reason to drop it earlier.
		"(m > 0 ⇒ 1 ÷ n = 1) ∧ (n ≠ 0 ⇒ 1 ÷ 2 = 0)": "(m > 0 ⇒ n ≠ 0) ∧ ((m > 0 ⇒ 1 ÷ n = 1) ∧ n ≠ 0 ⇒ 2 ≠ 0)",
		// The antecedents differ only in where their quantifiers stand.
		"((∀a·a ∈ x) ⇒ 1 ÷ n = 1) ⇔ (∀a·a ∈ x ⇒ 1 ÷ n = 1)":                     "∀a·a ∈ x ⇒ n ≠ 0",
		"((∀a·a ∈ x ⇒ m = 0) ⇒ 1 ÷ n = 1) ⇔ (((∀a·a ∈ x) ⇒ m = 0) ⇒ 1 ÷ n = 1)": "((∀a·a ∈ x ⇒ m = 0) ⇒ n ≠ 0) ∧ (((∀a·a ∈ x) ⇒ m = 0) ⇒ n ≠ 0)",
		// A leaf's own variable is not that of an enclosing ∀.
		"(∀a·card({b⦂ℤ·a ∈ x ∣ a}) = 1) ⇔ card({b·b ∈ x ∣ b}) = 1": "(∀a·finite({b⦂ℤ·a ∈ x ∣ a})) ∧ finite({b·b ∈ x ∣ b})",
	} {
		scope := wdScope(t)
		if got := formula.WD(scope.Predicate(t, text)); !formula.Equal(got, scope.Predicate(t, want)) {
			t.Errorf("%s: got %v, want %s", text, got, want)
		}
	}
}

func TestALongChainHasAShallowCondition(t *testing.T) {
	const length = 20_000
	conjuncts := make([]string, length)
	for i := range conjuncts {
		conjuncts[i] = fmt.Sprintf("m ÷ %d = 0", i)
	}
	demands, deepest := 0, 0
	var visit func(f *formula.Formula, depth int)
	visit = func(f *formula.Formula, depth int) {
		if deepest = max(deepest, depth); f.Op == formula.NotEq {
			demands++
		}
		for _, arg := range f.Args {
			visit(arg, depth+1)
		}
	}
	visit(formula.WD(wdScope(t).Predicate(t, strings.Join(conjuncts, " ∧ "))), 0)
	if demands != length || deepest > formula.MaxDepth {
		t.Errorf("got %d conditions, nested %d deep", demands, deepest)
	}
}

func TestPredicatesOfAnAction(t *testing.T) {
	for text, want := range map[string][3]string{
		"m, n ≔ n, 1 ÷ m":    {"m' = n ∧ n' = 1 ÷ m", "⊤", "m ≠ 0"},
		"g(p) ≔ 1":           {"g' = g \ue103 {p ↦ 1}", "⊤", "⊤"},
		"n :∈ x":             {"n' ∈ x", "x ≠ ∅", "⊤"},
		"m, n :∣ 1 ÷ n' = m": {"1 ÷ n' = m", "∃n'·1 ÷ n' = m", "∀n'·n' ≠ 0"},
	} {
		a := wdScope(t).Assignment(t, text)
		if got := [3]string{a.BeforeAfter().String(), a.Feasibility().String(), a.WD().String()}; got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestRodinsWordingMakesItsUnsoundDeletionsAndNoOthers(t *testing.T) {
	for text, want := range map[string]string{
		"n ≠ 0 ∧ m ÷ n = 2":        "⊤",
		"g(p) < g(q)":              "p ∈ dom(g) ∧ g ∈ S ⇸ ℤ ∧ q ∈ dom(g)",
		"∀a·a ∈ dom(g) ⇒ g(a) = 0": "∀a·a ∈ dom(g) ⇒ g ∈ S ⇸ ℤ",

		"(m > 0 ⇒ 1 ÷ n = 1) ∧ (n ≠ 0 ⇒ 1 ÷ 2 = 0)":         "(m > 0 ⇒ 1 ÷ n = 1) ∧ n ≠ 0 ⇒ 2 ≠ 0",
		"((∀a·a ∈ x) ⇒ 1 ÷ n = 1) ⇔ (∀a·a ∈ x ⇒ 1 ÷ n = 1)": "(∀a·a ∈ x) ⇒ n ≠ 0",
	} {
		if got := formula.RodinWording(formula.Defined(wdScope(t).Predicate(t, text))).String(); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}
