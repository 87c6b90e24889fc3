package formula_test

import (
	"fmt"
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
)

func TestOnlyABoundOfAFixedSetIsABound(t *testing.T) {
	for text, want := range map[string]string{
		"∃b·∀x·x ∈ s ⇒ b ≤ x":     "{s ≤ false}",
		"∃b·∀x·x ∈ s ⇒ x < b":     "{s < true}",
		"∃b⦂ℤ·∀x·x ∈ s ⇒ b = x":   "",
		"∃b·∀x·x ∈ s ⇒ b ≤ x + 1": "",
		"∃b·∀x·x ∈ b‥9 ⇒ b ≥ x":   "",
		"∃b·∀x·x ∈ {x} ⇒ b ≤ x":   "",
		"∃x⦂ℤ·∀x·x ∈ s ⇒ x ≤ x":   "",
		"∀b·∀x·x ∈ s ⇒ b ≤ x":     "",
		"∃b·∀x·x + 1 ∈ s ⇒ b ≤ x": "",
	} {
		got := ""
		if bound, ok := formula.AsBound(formulatest.NewScope().Predicate(t, text)); ok {
			got = fmt.Sprint(bound)
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}
