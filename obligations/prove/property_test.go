package prove_test

import (
	"context"
	"errors"
	"flag"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/eval/evaltest"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

var sequentCount = flag.Int("sequents", 600, "how many random sequents to try")

func TestRandomSequentsWithACounterexampleAreNotProved(t *testing.T) {
	prover := prove.New(solvertest.Pool(t))
	checkOnRandomSequents(t, *sequentCount, func(hypothesis, goal *formula.Formula) (bool, error) {
		outcome, err := prover.Prove(t.Context(), []*formula.Formula{hypothesis}, goal, prove.Quick)
		return outcome.Proved, err
	})
}

// thoroughly has a limit on time, since a random goal may have very many cases.
func thoroughly(t *testing.T, prover *prove.Prover, hypothesis, goal *formula.Formula) (bool, error) {
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
	defer cancel()
	outcome, err := prover.Derive(ctx, []*formula.Formula{hypothesis}, goal, prove.Thorough)
	if errors.Is(err, context.DeadlineExceeded) {
		return false, nil
	}
	return outcome.Proved, err
}

func TestTheThoroughTryProvesNoRandomSequentWithACounterexample(t *testing.T) {
	t.Parallel()
	prover := prove.New(solvertest.Pool(t))
	checkOnRandomSequents(t, *sequentCount/6, func(hypothesis, goal *formula.Formula) (bool, error) {
		return thoroughly(t, prover, hypothesis, goal)
	})
}

// polynomial returns an expression in which unknowns are multiplied and divided.
func polynomial(random *rand.Rand, depth int) string {
	if depth == 0 {
		return []string{"m", "n", "k", "m", "n", "1", "2", "(−1)"}[random.IntN(8)]
	}
	operator := []string{" ∗ ", " ∗ ", " ∗ ", " + ", " − ", " ÷ ", " mod "}[random.IntN(7)]
	return "(" + polynomial(random, random.IntN(depth)) + operator + polynomial(random, depth-1) + ")"
}

func TestTheNonlinearProcedureProvesNoSequentWithACounterexample(t *testing.T) {
	t.Parallel()
	pool, nonlinear := solvertest.Pool(t), 0
	pool.Transcript = func(mode solver.Mode) io.Writer {
		if mode == solver.Nonlinear {
			nonlinear++
		}
		return io.Discard
	}
	prover, random, proved := prove.New(pool), rand.New(rand.NewPCG(11, 12)), 0
	comparison := func(depth int) string {
		return polynomial(random, depth) + []string{" ≤ ", " < ", " ≠ ", " ≥ ", " = "}[random.IntN(5)] + polynomial(random, depth-1)
	}
	for range *sequentCount / 6 {
		scope := formulatest.NewScope()
		hypothesis := scope.Predicate(t, "m + n + k ∈ ℤ ∧ "+comparison(1)+" ∧ "+comparison(1))
		goal := scope.Predicate(t, comparison(2)+" ∨ "+comparison(2))
		accepted, err := thoroughly(t, prover, hypothesis, goal)
		if err != nil {
			t.Fatalf("%v ⊢ %v: %v", hypothesis, goal, err)
		}
		if !accepted {
			continue
		}
		proved++
		failure := formula.New(formula.And, hypothesis, formula.New(formula.Not, goal))
		for i := range int64(9 * 9 * 9) {
			names := map[string]eval.Value{"m": eval.NewInt(i%9 - 4), "n": eval.NewInt(i/9%9 - 4), "k": eval.NewInt(i/81 - 4)}
			if fails, _ := (eval.Evaluator{Names: names}).Holds(t.Context(), failure); fails {
				t.Fatalf("proved %v ⊢ %v, which fails at %v", hypothesis, goal, names)
			}
		}
	}
	if proved == 0 || nonlinear == 0 {
		t.Errorf("%d proved, with %d non-linear solvers: too few to show anything", proved, nonlinear)
	}
}

// nearMiss replaces one part of f by a random formula over the names in scope.
func nearMiss(random *rand.Rand, f *formula.Formula, names []*formula.Formula) *formula.Formula {
	if len(f.Args) > 0 && random.IntN(5) > 0 {
		args, i := slices.Clone(f.Args), random.IntN(len(f.Args))
		args[i] = nearMiss(random, args[i], slices.Concat(names, f.Bound))
		return f.WithArgs(args...)
	}
	generator := formulatest.NewGenerator(random.Uint64(), names...)
	if f.IsPredicate() {
		return generator.Predicate(1)
	}
	return generator.Expression(f.Type, 1)
}

// checkOnRandomSequents fails if proves accepts a sequent for which the
// evaluator finds a counterexample.
func checkOnRandomSequents(t *testing.T, count int, proves func(hypothesis, goal *formula.Formula) (bool, error)) {
	vocabularies := []string{
		"x ↦ y ∈ r ∧ r ⊆ S × T ∧ a ∪ b ⊆ S ∧ q ∈ S ↔ S",
		"m ↦ n ∈ f ∧ f ⊆ ℤ × ℤ ∧ m ∈ s",
		"x ∈ S ∧ x ∈ a ∧ a ∈ F ∧ x ↦ a ∈ g ∧ x ↦ TRUE ∈ h ∧ m = 0",
		"x ∈ S ∧ p = x ↦ TRUE ∧ p ↦ p ∈ r ∧ x ↦ p ∈ f ∧ p ∈ s",
		"x ∈ BOOL ∧ x ↦ y ∈ r ∧ y ∈ BOOL ∧ r ∈ F ∧ x ∈ a",
	}
	random := rand.New(rand.NewPCG(5, 6))
	proved, refuted := 0, 0
	for seed := range uint64(count) {
		names := formula.FreeNames(formulatest.NewScope("S", "T").Predicate(t, vocabularies[int(seed)%len(vocabularies)]))
		generator := formulatest.NewGenerator(seed, names...)
		hypothesis, goal := generator.Predicate(2), generator.Predicate(2)
		if seed%2 == 1 {
			goal = nearMiss(random, hypothesis, names)
		}
		accepted, err := proves(hypothesis, goal)
		if err != nil {
			t.Fatalf("%v ⊢ %v: %v", hypothesis, goal, err)
		}
		// Where the sequent fails, this is defined and true.
		failure := formula.New(formula.And, hypothesis, formula.New(formula.Not, goal))
		for try := range 30 {
			world := evaltest.NewWorld(random, names...)
			if try%10 == 9 {
				world.Names["S"] = eval.Numbering{"S": "S"}.Carrier("S")
			}
			if fails, err := (eval.Evaluator{Names: world.Names, Steps: 20_000}).Holds(t.Context(), failure); err == nil && fails {
				if refuted++; accepted {
					t.Fatalf("proved %s ⊢ %s, which fails at %v", hypothesis.TypedString(), goal.TypedString(), world.Names)
				}
				break
			}
		}
		if accepted {
			proved++
		}
	}
	if proved < count/5 || refuted < count/5 {
		t.Errorf("%d proved and %d refuted: too few to show anything", proved, refuted)
	}
}
