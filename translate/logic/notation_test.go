package logic

import (
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
)

func TestATermThatIsPrintedReadsBackAsItself(t *testing.T) {
	scope, s := formulatest.NewScope("S"), NewStore()
	scope.Predicate(t, "a ∪ b ⊆ S ∧ r ⊆ S × S ∧ x ∈ S ∧ m + n = 0")
	for _, text := range []string{
		"card(r[a ∖ b]) > 2 ∗ m − n + 1",
		"∀y·y ∈ a ⇒ r∼(y) ↦ x ∈ r ∨ (∃z·z ↦ y ∈ r ∧ z ≠ x)",
		"finite({y·y ∈ a ∧ y ≠ x ∣ y}) ∧ a ⊈ b",
		"r ∈ a → b ∪ {x} ∨ m ∗ n = −3 ∨ m mod (n + 1) ≤ 0",
	} {
		term := s.Translate(scope.Predicate(t, text))
		if printed := new(Printer).String(term); s.Translate(scope.Predicate(t, printed)) != term {
			t.Errorf("%s is printed as %s", text, printed)
		}
	}
}
