package prove_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate/logic"
)

// sequent reads "H1 ;; H2 ⊢ G" over the carrier sets S and T.
func sequent(t *testing.T, text string) (hypotheses []*formula.Formula, goal *formula.Formula) {
	t.Helper()
	scope := formulatest.NewScope("S", "T")
	left, right, _ := strings.Cut(text, "⊢")
	for h := range strings.SplitSeq(left, ";;") {
		if strings.TrimSpace(h) != "" {
			hypotheses = append(hypotheses, scope.Predicate(t, h))
		}
	}
	return hypotheses, scope.Predicate(t, right)
}

func wantProved(t *testing.T, want bool, sequents ...string) {
	t.Helper()
	prover := prove.New(solvertest.Pool(t))
	effort := prove.Quick
	if want {
		effort = prove.Thorough
	}
	for _, text := range sequents {
		hypotheses, goal := sequent(t, text)
		outcome, err := prover.Prove(t.Context(), hypotheses, goal, effort)
		if err != nil || outcome.Proved != want || !want && outcome.Reason == "" {
			t.Errorf("%s: got %+v, %v", text, outcome, err)
		}
	}
}

func TestProvesSetsAndRelations(t *testing.T) {
	wantProved(t, true,
		"a ⊆ S ;; b ⊆ a ⊢ a ∖ (a ∖ b) = b",
		"r ∈ S ↔ T ;; q ∈ T ↔ S ⊢ (r ; q)∼ = q∼ ; r∼",
		"r ∈ S ↔ S ;; r ; r ⊆ r ;; r = r∼ ⊢ dom(r) ◁ id ⊆ r",
		"partition(S, {a}, {b}, {c}, {d}, {e}, rest) ⊢ a ≠ e ∧ c ∉ rest",
		"F ⊆ ℙ(S) ;; a ⊆ S ;; b ⊆ S ;; a ∪ b ∈ F ⊢ b ∪ a ∈ F",
		"f ∈ S → ℙ(T) ;; x ∈ S ⊢ f(x) ⊆ (⋃y·y ∈ S ∣ f(y))",
		"p ∈ S × T ;; r = {p} ⊢ prj1(p) ∈ dom(r)",
		"⊢ S ≠ ∅",
	)
}

func TestProvesFunctionSpaces(t *testing.T) {
	wantProved(t, true,
		"a ⊆ S ;; f ∈ a → T ;; x ∈ S ;; y ∈ T ⊢ f <+ {x ↦ y} ∈ a ∪ {x} → T",
		"f ∈ S ↣ T ;; g ∈ T ↣ S ⊢ f ; g ∈ S ↣ S",
		"f ∈ S ⤖ T ;; y ∈ T ⊢ f(f∼(y)) = y",
		"f ∈ S → (T → ℕ) ;; x ∈ S ;; y ∈ T ⊢ f <+ {x ↦ f(x) <+ {y ↦ f(x)(y) + 1}} ∈ S → (T → ℕ)",
		"f ∈ S ⇸ BOOL ;; x ∉ dom(f) ⊢ (f ∪ {x ↦ TRUE})(x) = TRUE",
		"f = (λi·i ∈ ℕ ∣ 2 ∗ i) ⊢ f ∈ ℕ ↣ ℕ ∧ f(4) = 8",
		"f ∈ S → ℤ × T ;; x ∈ S ⊢ x ↦ f(x) ∈ f",
		"n ∈ ℕ ;; f ∈ 1‥n + 1 → T ⊢ (λi·i ∈ 1‥n ∣ f(i + 1)) ∈ 1‥n → T",
	)
}

func TestProvesSizesAndBounds(t *testing.T) {
	wantProved(t, true,
		"a ⊆ S ;; finite(a) ;; b ⊂ a ⊢ card(b) < card(a)",
		"partition(S, {a}, {b}, {c}) ⊢ finite(S) ∧ card(S) = 3",
		"s ⊆ S ;; finite(s) ;; partition(s, a, b) ⊢ card(s) = card(a) + card(b)",
		"n ∈ ℕ ;; f ∈ 1‥n → S ⊢ finite(f) ∧ card(f) = n ∧ finite(ran(f))",
		"s ⊆ ℕ ;; s ≠ ∅ ⊢ ∃b·∀x·x ∈ s ⇒ b ≤ x",
		"s ⊆ 1‥9 ;; 4 ∈ s ⊢ min(s) ≤ 4 ∧ max(s ∪ {0}) = max(s)",
		"s ⊆ S ;; finite(s) ;; card(s) > 0 ⊢ ∃x·x ∈ s",
		"s ⊆ S ;; finite(s) ;; card(s) = 2 ⊢ ∃x,y·x ≠ y ∧ s = {x, y}",
		"n ∈ ℕ1 ;; f ∈ 1‥n → ℕ ⊢ min(f[1‥n]) ∈ f[1‥n]",
		"n ∈ ℕ ;; f ∈ 1‥n ⇸ S ;; i ∈ 1‥n ∖ dom(f) ⊢ card(ran(f)) < n",
		"⊢ ∀s·s ⊆ ℤ ∧ finite(s) ⇒ (∃b·∀x·x ∈ s ⇒ b ≥ x)",
		"⊢ finite({x·x ∈ 1‥n ∣ x ∗ x})",
	)
}

func TestProvesArithmetic(t *testing.T) {
	wantProved(t, true,
		"a ≤ b ⊢ (a + b) ÷ 2 ∈ a‥b",
		"a ∈ ℕ ;; b ∈ ℕ1 ⊢ a mod b < b",
		"⊢ (a + b) ∗ (a − b) = a ∗ a − b ∗ b ∧ a ∗ a ≥ 0",
		"a ∈ ℕ ;; b ≤ c ⊢ a ∗ b ≤ a ∗ c",
		"n ∈ ℕ ⊢ 2 ^ (n + 1) = 2 ∗ 2 ^ n",
		"⊢ a ∗ a + b ∗ b ≥ 2 ∗ a ∗ b",
		"n ∈ ℕ ⊢ 1 ^ n = 1",
		"n = 7 ⊢ 100 ÷ n = 14",
	)
}

func TestFindsWitnesses(t *testing.T) {
	wantProved(t, true,
		"⊢ ∀x·∃y·y > x",
		"n > 3 ⊢ 2‥n ≠ ∅",
		"a ⊆ S ⊢ ∃b·b ⊆ a",
		"⊢ S → 1‥9 ≠ ∅",
		"a ⊆ S ⊢ ∃f·f ∈ a → BOOL",
		"s ⊆ ℕ ;; finite(s) ⊢ ℕ ∖ s ≠ ∅",
		"r ∈ S ↔ S ;; ∀p·p ⊆ r∼[p] ⇒ p = ∅ ;; x ↦ y ∈ r ⊢ y ↦ x ∉ r",
	)
}

func TestDoesNotProveWhatHoldsOfFiniteSetsOnly(t *testing.T) {
	wantProved(t, false,
		"a ⊆ S ⊢ finite(a)",
		"f ∈ S ↠ S ⊢ f ∈ S ↣ S",
		"f ∈ S ↣ S ⊢ f ∈ S ↠ S",
		"s ⊆ ℕ ;; s ≠ ∅ ⊢ ∃b·∀x·x ∈ s ⇒ b ≥ x",
		"r ∈ S ↔ T ;; finite(dom(r)) ⊢ finite(r)",
		"F ⊆ ℙ(S) ;; finite(F) ⊢ finite(union(F))",
		"f ∈ S ⤖ T ;; a ⊂ S ;; g ∈ a ⤖ T ⊢ ⊥",
		"r ∈ S ↔ S ;; r ; r ⊆ r ;; r ∩ id = ∅ ⊢ dom(r) ≠ S",
	)
}

func TestLearnsNothingFromAGuardedPartialOperator(t *testing.T) {
	wantProved(t, false,
		"f ∈ S ⇸ ℕ ;; x ∈ S ;; x ∈ dom(f) ⇒ f(x) > 0 ⊢ x ∈ dom(f)",
		"a ⊆ S ;; finite(a) ⇒ card(a) = 2 ⊢ finite(a)",
		"s ⊆ ℕ ;; finite(s) ∧ s ≠ ∅ ⇒ max(s) = 3 ⊢ 9 ∉ s",
		"b ≠ 0 ⇒ a ÷ b = 1 ⊢ b ≠ 0",
		"a ≥ 0 ⇒ a mod 2 = 1 ⊢ a ≠ −2",
		"F ⊆ ℙ(S) ;; F ≠ ∅ ⇒ inter(F) = ∅ ⊢ F ≠ ∅",
		"f = (λi·i ∈ ℕ ∣ i) ⊢ f(−1) = −1",
	)
}

func TestDoesNotConfuseTermsThatLookAlike(t *testing.T) {
	wantProved(t, false,
		"n ∈ ℕ ⊢ {n + 1 ∣ n = 0} = {n + 1}",
		"⊢ ∀x·x ∈ ℕ ⇒ (∀y·(∃x·x < y) ⇒ x < y)",
		"∀x·∃y·x ↦ y ∈ r ∧ r ⊆ S × S ⊢ ∃y·∀x·x ↦ y ∈ r",
		"⊢ {x, y·x ∈ ℕ ∧ y ∈ ℕ ∣ y ↦ x ↦ x − y}(5 ↦ 3) = 2",
		"p ∈ ℤ × ℤ ⊢ prj1(p) = prj2(p)",
		"f ∈ S → S × S ;; x ∈ S ⊢ prj1(f(x)) = prj2(f(x))",
		"f ∈ BOOL → ℤ ⊢ f(bool(n > 0)) = f(bool(n ≥ 0))",
		"f ∈ ℙ(S) → ℤ ;; f(a) = f(b) ⊢ a = b",
		"x ∈ S ⊢ partition({x, y}, {x}, {y})",
		"S = {a, b, c, d, e} ⊢ card(S) = 5",
		"⊢ card({x, y·x ∈ 1‥2 ∧ y ∈ 1‥2 ∣ x + y}) = 4",
		"a ≠ 0 ⊢ (b ÷ a) ∗ a ≤ b",
		"a ∈ ℕ ;; n ∈ ℕ ⊢ a ^ n > 0",
	)
}

func TestNothingCarriesOverToTheNextSequent(t *testing.T) {
	prover := prove.New(solvertest.Pool(t))
	// Each pair has the same names, or the same terms, under other hypotheses.
	for _, pair := range [][2]string{
		{"a < b ;; b < a ⊢ a = 7", "a < b ⊢ a = 7"},
		{"x ∈ BOOL ;; x ≠ y ;; y ≠ z ⊢ x = z", "x ∈ S ;; x ≠ y ;; y ≠ z ⊢ x = z"},
		{"S = {p} ⊢ p = q", "p ∈ S × T ;; S = {prj1(p)} ⊢ p = q"},
		{"∀x·x ∈ s ⇒ x > 0 ;; n ∈ s ⊢ n ≠ 0", "(∀x·x ∈ s ⇒ x > 0) ∨ m = 1 ;; n ∈ s ⊢ n ≠ 0"},
	} {
		for i, text := range pair {
			hypotheses, goal := sequent(t, text)
			if outcome, err := prover.Prove(t.Context(), hypotheses, goal, prove.Quick); err != nil || outcome.Proved != (i == 0) {
				t.Errorf("%s: got %+v, %v", text, outcome, err)
			}
		}
	}
}

func TestAGoalWithExponentiallyManyBranchesIsProved(t *testing.T) {
	goal := "n > 0"
	for i := range 60 {
		goal = fmt.Sprintf("∀p·p = bool(%s) ⇒ (a%d = 1 ∨ p = TRUE) ∧ (a%[2]d = 2 ∨ p = TRUE)", goal, i)
	}
	wantProved(t, true, "n > 0 ⊢ "+goal)
}

func TestAGoalPastALimitIsTooLarge(t *testing.T) {
	variables := make([]string, 300)
	for i := range variables {
		variables[i] = fmt.Sprint("x", i)
	}
	prover := prove.New(solvertest.Pool(t))
	for name, text := range map[string]string{
		"depth":     "a ⊆ S ⊢ finite(a" + strings.Repeat(" ∩ b ∩ a", 11_000) + ")",
		"variables": "⊢ ∀" + strings.Join(variables, ",") + "·" + strings.Join(variables, "+") + " > 0",
		"numbers":   "⊢ ∀a,b,c,d·a = Kb ∧ b = Kc ∧ c = Kd ⇒ a > 0",
	} {
		hypotheses, goal := sequent(t, strings.ReplaceAll(text, "K", strings.Repeat("9", 19_000)+" ∗ "))
		if outcome, err := prover.Prove(t.Context(), hypotheses, goal, prove.Quick); err != nil || outcome.Reason != logic.ErrTooLarge.Error() {
			t.Errorf("%s: got %+v, %v", name, outcome, err)
		}
	}
}

func TestAHypothesisTooLargeToUnfoldIsLeftOut(t *testing.T) {
	// Each level holds two copies of the one below, with different variables.
	huge := "r"
	for range 40 {
		huge = "(r <+ (" + huge + " ; r))"
	}
	wantProved(t, true, "x ∈ a ∧ r ⊆ S × S ∧ a ⊆ dom(r) ;; x ↦ x ∈ "+huge+" ⊢ r ≠ ∅")
}

func TestACancelledProofIsAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	hypotheses, goal := sequent(t, "a < b ⊢ a ≤ b")
	if outcome, err := prove.New(solvertest.Pool(t)).Prove(ctx, hypotheses, goal, prove.Quick); outcome.Proved || !errors.Is(err, context.Canceled) {
		t.Errorf("got %+v, %v", outcome, err)
	}
}
