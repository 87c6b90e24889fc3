package prove_test

import (
	"slices"
	"testing"

	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

const (
	closure = "r ∈ S ↔ S ;; r ⊆ c ;; c ; r ⊆ c ;; ∀s·r ⊆ s ∧ s ; r ⊆ s ⇒ c ⊆ s"
	lists   = "cons ∈ T × S ↣ S ;; nil ∉ ran(cons) ;; ∀P·nil ∈ P ∧ cons[T × P] ⊆ P ⇒ S ⊆ P"
)

func TestProvesByInduction(t *testing.T) {
	t.Parallel()
	wantProved(t, true,
		"f ∈ ℕ → ℕ ;; f(0) = 1 ;; ∀n·n ∈ ℕ ⇒ f(n + 1) = 2 ∗ f(n) ⊢ ∀n·n ∈ ℕ ⇒ f(n) = 2 ^ n",
		"f ∈ 1‥n → ℤ ;; ∀i·i ∈ 1‥n − 1 ⇒ f(i) ≤ f(i + 1) ⊢ ∀i,j·i ∈ 1‥n ∧ j ∈ 1‥n ∧ i ≤ j ⇒ f(i) ≤ f(j)",
		"9 ∈ s ;; ∀n·n ∈ s ⇒ n − 1 ∈ s ⊢ ∀n·n ≤ 9 ⇒ n ∈ s",
		"f ∈ ℙ(S) → ℤ ;; f(∅) = 0 ;; ∀s,x·x ∉ s ⇒ f(s ∪ {x}) = f(s) + 2 ⊢ ∀s·finite(s) ⇒ f(s) = 2 ∗ card(s)",
	)
}

func TestUsesAModelsOwnInductionAxioms(t *testing.T) {
	t.Parallel()
	wantProved(t, true,
		closure+" ⊢ c ; c ⊆ c",
		closure+" ⊢ dom(c) = dom(r)",
		lists+" ⊢ ∀x,l·cons(x ↦ l) ≠ l",
		"r ∈ S ↔ S ;; r[a] ⊆ a ⊢ inter({s ∣ r ⊆ s ∧ s ; s ⊆ s})[a] ⊆ a",
	)
}

func TestBuildsWitnessesThatAreSetsAndFunctions(t *testing.T) {
	t.Parallel()
	wantProved(t, true,
		"f ∈ S ↠ T ⊢ ∃g·g ∈ T → S ∧ (∀y·f(g(y)) = y)",
		"n ∈ ℕ ⊢ ∃f·f ∈ 1‥n → ℕ ∧ (∀i·i ∈ 1‥n ⇒ f(i) = i + n)",
		"n ∈ ℕ ⊢ 1‥n ⤖ 5‥n + 4 ≠ ∅",
		"a ⊆ S ;; b ⊆ S ⊢ ∃c·c ⊆ a ∧ c ∩ b = ∅ ∧ a ⊆ b ∪ c",
		"f ∈ S → ℤ ;; finite(s) ∧ s ⊆ S ∧ s ≠ ∅ ⊢ ∃x·x ∈ s ∧ (∀y·y ∈ s ⇒ f(y) ≤ f(x))",
		"seq = {k,f·k ∈ ℕ ∧ f ∈ 1‥k → T ∣ f} ;; s ∈ seq ;; s ≠ ∅ ⊢ (λi·i ∈ 1‥card(s) − 1 ∣ s(i + 1)) ∈ seq",
	)
}

func TestCounts(t *testing.T) {
	t.Parallel()
	wantProved(t, true,
		"f ∈ 1‥30 ↣ 1‥29 ⊢ ⊥",
		"finite(S) ;; f ∈ S ↠ S ⊢ f ∈ S ↣ S",
		"f ∈ S ⇸ T ;; finite(dom(f)) ;; x ∉ dom(f) ⊢ card(dom(f <+ {x ↦ y})) = card(dom(f)) + 1",
		"f ∈ S ⇸ ℕ ;; finite(dom(f)) ⊢ ∃b·∀n·n ∈ ran(f <+ {x ↦ y}) ⇒ b ≥ n",
		"n ∈ ℕ ⊢ card({x ∣ x > 2 ∧ x ≤ n + 2}) = n",
		"a ∈ ℕ ;; m ∈ ℕ ;; n ∈ ℕ ⊢ a ^ (m + n) = a ^ m ∗ a ^ n",
	)
}

func TestTheTacticsProveNothingFalse(t *testing.T) {
	prover := prove.New(solvertest.Pool(t))
	for name, text := range map[string]string{
		"a false base case":               "f ∈ ℕ → ℕ ;; f(0) = 1 ;; ∀n·n ∈ ℕ ⇒ f(n + 1) = f(n) ⊢ ∀n·n ∈ ℕ ⇒ f(n) = 0",
		"values below the base":           "0 ∈ s ;; ∀n·n ∈ s ⇒ n + 1 ∈ s ⊢ ∀n·n ≥ −1 ⇒ n ∈ s",
		"a step that is undefined":        "f ∈ ℕ ⇸ ℕ ;; 0 ↦ 0 ∈ f ;; ∀n·n ∈ dom(f) ∧ n + 1 ∈ dom(f) ⇒ f(n + 1) = f(n) ⊢ ∀n·n ∈ ℕ ∧ n ∈ dom(f) ⇒ f(n) = 0",
		"a law of finite sets":            "f ∈ ℙ(S) → BOOL ;; f(∅) = TRUE ;; ∀s,x·f(s ∪ {x}) = f(s) ⊢ ∀s,t·finite(s) ⇒ f(s ∪ t) = TRUE",
		"an axiom that is no induction":   "r ∈ S ↔ S ;; ∀s·a ⊆ s ∧ r[s] ⊆ s ⇒ a ⊆ s ⊢ ∀x·x ∈ a ⇒ x ∈ dom(r)",
		"a witness that would capture":    "⊢ ∃s·(∀x·x ∈ s ⇔ x > y) ∧ (∀y,x·x ∈ s ⇒ x > y)",
		"a variable named as a constant":  "n = 3 ⊢ ∀n·n ∈ ℕ ⇒ n > 2",
		"a choice from nothing":           "r ∈ S ↔ T ⊢ ∃f·f ∈ S → T ∧ f ⊆ r",
		"a numbering of an infinite set":  "a ⊆ S ⊢ ∃n,f·f ∈ 1‥n ⤖ a",
		"pigeonholes without end":         "f ∈ ℕ ↣ ℕ1 ⊢ ⊥",
		"a greatest value that is absent": "f ∈ S → ℕ ⊢ ∃x·∀y·f(y) ≤ f(x)",
		"a pair that is not new":          "f ∈ S → T ;; y ∈ T ⊢ (f ∪ {x ↦ y})(x) = y",
		"a name bound at two types":       "x ∈ ℕ ⊢ ∃f·f ∈ 0‥x → BOOL ∧ (∀x·x ∈ BOOL ⇒ f(0) = x) ∧ (∀x·x ∈ S ⇒ (∀x·x ∈ ℕ ⇒ f(x) = TRUE))",
		"a condition under a guard":       "f ∈ S ⇸ ℕ ;; b = TRUE ⇒ f(x) > 0 ⊢ x ∈ dom(f)",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			hypotheses, goal := sequent(t, text)
			if proof, err := prover.Derive(t.Context(), hypotheses, goal, prove.Thorough); proof.Proved || err != nil {
				t.Errorf("%s: got %+v, %v", text, proof, err)
			}
		})
	}
}

func TestAProofMayUseThatItsHypothesesAreDefined(t *testing.T) {
	hypotheses, goal := sequent(t, "a ⊆ S ;; n = 1 ;; card(a) = 2 ⊢ finite(a)")
	proof, err := prove.New(solvertest.Pool(t)).Derive(t.Context(), hypotheses, goal, prove.Thorough)
	if err != nil || !slices.Equal(proof.Uses, []int{2}) {
		t.Errorf("got %+v, %v", proof, err)
	}
}

func TestAFailedProofNamesTheOpenCaseAndWhatItLacked(t *testing.T) {
	hypotheses, goal := sequent(t, "a ⊆ S ;; b ⊆ S ;; ∀x·x ∈ a ∧ x ∈ b ⇒ x ∈ c ⊢ ∀y·y ∈ a ⇒ y ∈ a ∪ b ∧ y ∈ c")
	proof, err := prove.New(solvertest.Pool(t)).Derive(t.Context(), hypotheses, goal, prove.Thorough)
	if err != nil || proof.Gap == nil || proof.Exhausted {
		t.Fatalf("got %+v, %v", proof, err)
	}
	if gap := proof.Gap; gap.Conclusion.String() != "y ∈ c" || gap.Lacks != "y ∈ b" || gap.From != 2 || gap.Whole {
		t.Errorf("got %+v", gap)
	}
}
