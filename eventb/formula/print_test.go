package formula_test

import (
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
)

func TestPrinterKeepsTheUsersNotation(t *testing.T) {
	for _, text := range []string{
		"f ∈ 1‥n → S × T", "a − (b − c) = (−1) ∗ a", "(a + b) + c = −(1)", "¬(a = b) ∧ (∃x⦂ℤ·⊤)",
		"s = {x ↦ y ∣ x < y}", "f = (λx ↦ (y ↦ z)·x < y ∣ z)", "(s ◁ r) ▷ t = (∅ ⦂ ℙ(S × S))", "r∼[s] = (⋃x·x ∈ s ∣ f(x))",
	} {
		if f, err := formula.ParsePredicate(text); err != nil || f.String() != text {
			t.Errorf("%s is printed as %v (%v)", text, f, err)
		}
	}
	for _, text := range []string{"f(x ↦ y) ≔ 1", "x, y ≔ y, x", "x :∈ S", "x, y :∣ x' > y'"} {
		if a, err := formula.ParseAssignment(text); err != nil || a.String() != text {
			t.Errorf("%s is printed as %v (%v)", text, a, err)
		}
	}
}

func TestKeyboardSpellings(t *testing.T) {
	for unicode, ascii := range map[string]string{
		"∀x·x∈ℕ∨¬x≥0":        "!x.x:NAT or not x>=0",
		"f ≔ f \ue103 {a↦b}": "f := f <+ {a|->b}",
		"x≥1, or --scope 9":  "x>=1, or --scope 9",
		"x :∣ x'<−1":         "x :| x'< -1",
		"r∈S\ue102T∧r≠∅":     "r:S<<->>T&r/={}",
	} {
		if got := formula.ToASCII(unicode); got != ascii {
			t.Errorf("ToASCII(%s) = %s, want %s", unicode, got, ascii)
		}
	}
	got, origin := formula.FromASCII("NAT1 <: NAT", func(word string) bool { return word == "NAT" })
	if got != "ℕ1 ⊆ NAT" || origin[len("ℕ1 ⊆ ")] != len("NAT1 <: ") || origin[len(got)] != len("NAT1 <: NAT") {
		t.Errorf("FromASCII gives %s, %v", got, origin)
	}
}

func TestRandomFormulasAreReadBackInBothSpellings(t *testing.T) {
	scope := formulatest.NewScope("S", "T")
	names := formula.FreeNames(scope.Predicate(t, "x ↦ y ↦ n ∈ S × T × ℤ ∧ x ↦ y ∈ r ∧ n ∈ s ∧ r ∈ F ∧ x ↦ y ↦ (x ↦ y) ∈ q"))
	generator := formulatest.NewGenerator(1, names...)
	for range 3000 {
		f := generator.Predicate(4)
		for _, text := range []string{f.TypedString(), formula.ToASCII(f.TypedString())} {
			if again := scope.Predicate(t, text); !formula.Equal(f, again) || formula.Key(f) != formula.Key(again) {
				t.Fatalf("%s is read back as %s", text, again.TypedString())
			}
		}
	}
}
