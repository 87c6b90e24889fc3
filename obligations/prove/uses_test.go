package prove_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/eval/evaltest"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

func TestAProofNamesJustTheHypothesesThatItNeeds(t *testing.T) {
	prover := prove.New(solvertest.Pool(t))
	// A * marks each hypothesis that is needed, and a ! the goal if that is not.
	for _, text := range []string{
		"x ≤ 9 ;; y ∈ ℕ ;; y > 2 ;; *x < 9 |- x + 1 ≤ 9",
		"x > 0 ;; y > x |- x = x",
		"x > 0 ;; *y > 0 |- y > 0",
		"a ⊆ S ;; *b ⊆ a ;; *c ⊆ b ;; d ⊆ c ;; *x ∈ c |- x ∈ a",
		"*f ∈ S → ℕ ;; g ∈ S → ℕ ;; x ∈ S ;; g(x) = 1 |- f(x) ≥ 0",
		"a ⊆ S ;; *finite(a) ;; *f ∈ a ⇸ ℤ ;; x ∈ a |- finite(dom(f))",
		"*x > 0 ;; *y > 0 ;; z > 0 |- x ≥ 0 ∧ y ≥ 0",
		"*x > 1 ;; *y > x ;; z = x + y |- x ∗ y > x ∗ x",
		"*x > 0 ;; y > x ;; *x < 0 |- !y + x = 7",
		"x > 0 ;; *⊥ |- !x = 7",
	} {
		scope := formulatest.NewScope("S")
		left, right, _ := strings.Cut(text, " |- ")
		var hypotheses []*formula.Formula
		var want []int
		for i, h := range strings.Split(left, " ;; ") {
			h, needed := strings.CutPrefix(h, "*")
			if hypotheses = append(hypotheses, scope.Predicate(t, h)); needed {
				want = append(want, i)
			}
		}
		right, contradictory := strings.CutPrefix(right, "!")
		proof, err := prover.Derive(t.Context(), hypotheses, scope.Predicate(t, right), prove.Thorough)
		if err != nil || !proof.Proved || !slices.Equal(proof.Uses, want) || proof.Contradictory != contradictory {
			t.Errorf("%s: got %+v, %v", text, proof, err)
		}
	}
}

func TestWhatARandomProofUsesIsEnough(t *testing.T) {
	t.Parallel()
	prover, random := prove.New(solvertest.Pool(t)), rand.New(rand.NewPCG(13, 14))
	names := formula.FreeNames(formulatest.NewScope("S", "T").Predicate(t, "x ↦ y ∈ r ∧ r ⊆ S × T ∧ a ∪ b ⊆ S ∧ m < n"))
	shrunk := 0
	for seed := range uint64(*sequentCount / 2) {
		generator := formulatest.NewGenerator(seed, names...)
		hypotheses := []*formula.Formula{generator.Predicate(1), generator.Predicate(2), generator.Predicate(1), generator.Predicate(1)}
		goal := nearMiss(random, formula.Conjoin(hypotheses[random.IntN(2)], hypotheses[2+random.IntN(2)]), names)
		proof, err := prover.Derive(t.Context(), hypotheses, goal, prove.Quick)
		if err != nil {
			t.Fatal(err)
		}
		if !proof.Proved {
			continue
		}
		var used []*formula.Formula
		for _, i := range proof.Uses {
			used = append(used, hypotheses[i])
		}
		if len(used) > 0 && len(used) < len(hypotheses) {
			shrunk++
		}
		failure := formula.New(formula.Not, goal)
		if proof.Contradictory {
			failure = formula.Top
		}
		for range 30 {
			world := evaltest.NewWorld(random, names...)
			if fails, _ := (eval.Evaluator{Names: world.Names, Steps: 20_000}).Holds(t.Context(), formula.Conjoin(append(used, failure)...)); fails {
				t.Fatalf("%v ⊢ %v fails at %v, so %+v is too little of %v", used, goal, world.Names, proof, hypotheses)
			}
		}
	}
	if shrunk < *sequentCount/20 {
		t.Errorf("only %d proofs use a proper part of their hypotheses", shrunk)
	}
}
