package eval

// This file knows induction over ℕ. Contexts often state it as an axiom, and no
// search through sets of integers could show that it is true.

import (
	"sync"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// inductionKeys holds the usual ways to write the principle.
var inductionKeys = sync.OnceValue(func() map[string]bool {
	keys := map[string]bool{}
	for _, premises := range []string{
		"0 ∈ s ∧ (∀n·n ∈ s ⇒ n + 1 ∈ s)",
		"0 ∈ s ∧ (∀n·n ∈ ℕ ∧ n ∈ s ⇒ n + 1 ∈ s)",
		"0 ∈ s ∧ (∀n·n ∈ s ∧ n ∈ ℕ ⇒ n + 1 ∈ s)",
		"(∀n·n ∈ ℕ ∧ 0‥n − 1 ⊆ s ⇒ n ∈ s)",
		"(∀n·n ∈ ℕ ∧ (∀k·k ∈ 0‥n − 1 ⇒ k ∈ s) ⇒ n ∈ s)",
	} {
		keys[keyOf("∀s·"+premises+" ⇒ ℕ ⊆ s")] = true
		for _, within := range []string{"s ⊆ ℕ", "s ∈ ℙ(ℕ)"} {
			for _, conclusion := range []string{"ℕ ⊆ s", "s = ℕ", "ℕ = s"} {
				keys[keyOf("∀s·"+within+" ∧ "+premises+" ⇒ "+conclusion)] = true
			}
		}
	}
	return keys
})

func keyOf(closedPredicate string) string {
	f, err := formula.ParsePredicate(closedPredicate)
	if err == nil {
		f, _, err = formula.Check(f, func(string) (*formula.Type, bool) { return nil, false })
	}
	if err != nil {
		panic("eval: " + closedPredicate + ": " + err.Error())
	}
	return formula.Key(f)
}

func isInduction(f *formula.Formula) bool {
	return f.Op == formula.Forall && f.Bound[0].Type == formula.PowerType(formula.IntegerType) && inductionKeys()[formula.Key(formula.Flatten(f))]
}
