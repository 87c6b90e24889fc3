package eval

import "testing"

func TestInductionIsTrueAndItsNeighboursAreNot(t *testing.T) {
	ev, scope := world(t)
	for text, want := range map[string]bool{
		"∀p·p ⊆ ℕ ∧ 0 ∈ p ∧ (∀i·i ∈ p ⇒ i + 1 ∈ p) ⇒ ℕ ⊆ p": true,
		"∀p·(∀i·i ∈ ℕ ∧ 0‥i − 1 ⊆ p ⇒ i ∈ p) ⇒ ℕ ⊆ p":       true,
		"∀p·p ⊆ ℕ ∧ 1 ∈ p ∧ (∀i·i ∈ p ⇒ i + 1 ∈ p) ⇒ ℕ ⊆ p": false,
		"∀p·0 ∈ p ∧ (∀i·i ∈ p ⇒ i + 1 ∈ p) ⇒ p = ℕ":         false,
	} {
		if holds, err := ev.Holds(t.Context(), scope.Predicate(t, text)); (holds && err == nil) != want {
			t.Errorf("%s: got %v, %v", text, holds, err)
		}
	}
}
