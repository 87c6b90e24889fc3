package tactic

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/eval/evaltest"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
)

// accepted returns those of the claims, none of which has every value, that the evaluator finds to
// meet a principle, and the number that it finds not to.
func accepted(t *testing.T, principle entry, claims []string) (wrongly []string, rejected int) {
	for _, text := range claims {
		for _, end := range []int64{0, 3} {
			values := map[string]*formula.Formula{"theClaim": formulatest.NewScope().Expression(t, text), "theEnd": formula.NewInt(end)}
			// One false conjunct is enough, whatever the evaluator makes of the others.
			verdict := "true"
			for _, p := range formula.Conjuncts(principle.with(values)) {
				if holds, err := (eval.Evaluator{Steps: 20_000}).Holds(t.Context(), p); err == nil && !holds {
					verdict = "false"
					break
				} else if err != nil {
					verdict = "undecided"
				}
			}
			if verdict == "false" {
				rejected++
			} else {
				wrongly = append(wrongly, text+" is "+verdict)
			}
		}
	}
	return wrongly, rejected
}

var (
	partsOfIntegers = []string{"ℕ", "ℕ1", "ℤ ∖ ℕ", "ℤ ∖ ℕ1", "ℤ ∖ {0}", "ℤ ∖ {1}", "ℤ ∖ {−1}", "ℤ ∖ {3}", "ℤ ∖ {4}", "ℤ ∖ {2}", "0‥5", "ℤ ∖ 2‥4"}
	partsOfSets     = []string{"{∅, {TRUE}, {FALSE}}", "{{TRUE}, {FALSE}, BOOL}", "{∅, BOOL}", "{∅, {TRUE}, BOOL}", "{BOOL}", "{∅ ∩ BOOL}"}
)

func TestNoPrincipleOfInductionIsMetByAClaimThatFailsSomewhere(t *testing.T) {
	for principle, claims := range map[entry][]string{upwards: partsOfIntegers, downwards: partsOfIntegers, byAdding: partsOfSets, byRemoving: partsOfSets} {
		if wrongly, _ := accepted(t, principle, claims); len(wrongly) > 0 {
			t.Errorf("%s: %v", principle, wrongly)
		}
	}
}

func TestInductionOnSetsLeavesTheInfiniteOnesAsACase(t *testing.T) {
	scope := formulatest.NewScope()
	for _, principle := range []entry{byAdding, byRemoving} {
		infinite := formula.Conjuncts(principle.with(map[string]*formula.Formula{"theClaim": scope.Expression(t, "{s ∣ s ⊆ ℤ ∧ finite(s)}")}))[1]
		instance := substitute(infinite.Args[0], infinite.Bound[0], scope.Expression(t, "ℕ"))
		if holds, err := (eval.Evaluator{}).Holds(t.Context(), instance); holds || err != nil {
			t.Errorf("%v: got %v, %v", instance, holds, err)
		}
	}
}

func TestAPrincipleThatLacksACaseIsCaught(t *testing.T) {
	for wrong, claims := range map[entry][]string{
		entry(strings.TrimPrefix(string(upwards), "theEnd ∈ theClaim ∧ ")):          partsOfIntegers,
		entry(strings.Replace(string(upwards), "theEnd ≤ n", "theEnd < n", 1)):      partsOfIntegers,
		entry(strings.Replace(string(upwards), "m ≤ n", "m ≤ n + 1", 1)):            partsOfIntegers,
		entry(strings.TrimPrefix(string(byAdding), "∅ ∈ theClaim ∧ ")):              partsOfSets,
		entry(strings.Replace(string(byRemoving), "finite(s) ∧ x ∈ s", "x ∉ s", 1)): partsOfSets,
	} {
		if wrongly, _ := accepted(t, wrong, claims); len(wrongly) == 0 {
			t.Errorf("%s passes", wrong)
		}
	}
}

func TestWhatIsSaidToExistDoes(t *testing.T) {
	for _, fact := range []entry{listable, hasLeast, hasGreatest} {
		for _, set := range []string{"1‥0", "{7}", "{−2, 0, 5}", "ℕ", "ℤ ∖ ℕ", "ℤ"} {
			p := fact.with(map[string]*formula.Formula{"theSet": formulatest.NewScope().Expression(t, set)})
			if holds, err := (eval.Evaluator{}).Holds(t.Context(), p); !holds {
				t.Errorf("%v: %v", p, err)
			}
		}
	}
}

// The goals are false in many states. Their names clash with bound ones, and with those that the tactics make up.
func TestEveryRestatementImpliesItsGoal(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for _, text := range []string{
		"∀s·s ⊆ a ∧ finite(s) ∧ (∀t,x·h(t ∪ {x}) = h(t)) ⇒ h(s) = TRUE",
		"(∀s·x ∈ s ∧ r[s] ⊆ s ⇒ a ⊆ s) ⇒ a ⊆ b",
		"(∀s·x ∈ s ∧ r[s] ⊆ s ⇒ a ⊆ s) ⇒ (∀x·x ∈ a ⇒ (∀s·s ∈ b ⇒ x ↦ s ∈ r))",
		"(∀s·r ⊆ s ∧ s ; r ⊆ s ⇒ q ⊆ s) ⇒ q[a] = dom(q ; r)",
		"(∀s·s ⊆ r[s] ⇒ s = ∅) ⇒ (∀y·y ∈ a ⇒ y ↦ x ∈ r)",
		"∀y,z·y ↦ z ∈ r ∪ {x ↦ x} ⇒ (∃x·x ∈ {x} ∩ a ∧ y ↦ z ∈ q)",
		"inter({s ∣ a ⊆ s ∧ r[s] ⊆ s}) ⊆ b",
		"∃s·(∀x·x ∈ s ⇔ x ∈ a) ∧ (∀a·a ∈ s ⇒ a ↦ x ∈ r)",
		"∃member·member ⊆ a ∧ member ∪ b = a",
		"∃f·f ∈ a ↣ b ∧ (∀argument·argument ∈ a ⇒ f(argument) = x)",
		"a ∈ {s,x·x ∈ s ∧ (∀y·y ∈ s ⇒ x ↦ y ∈ r) ∧ card(s) = 1 ∣ s} ∧ (∃f·f ∈ 1‥2 ⤖ a)",
	} {
		scope := formulatest.NewScope("S")
		names := formula.FreeNames(scope.Predicate(t, "x ∈ S ∧ a ∪ b ⊆ S ∧ r ∪ q ⊆ S × S ∧ h ⊆ ℙ(S) × BOOL"))
		goal, compared := scope.Predicate(t, text), 0
		s := NewSequent(nil, goal, []string{"x", "a", "b", "r", "q", "h"})
		var restated []*formula.Formula
		for _, g := range s.Split(s.Open(goal)) {
			for _, r := range s.Restatements(g) {
				restated = append(restated, formula.New(formula.Implies, closed(r.Formula, names), closed(g.Formula(), names)))
			}
		}
		for range 25 {
			evaluator := eval.Evaluator{Names: evaltest.NewWorld(random, names...).Names, Steps: 20_000}
			for _, claim := range restated {
				if holds, err := evaluator.Holds(t.Context(), claim); err == nil && !holds {
					t.Fatalf("%v fails at %v", claim, evaluator.Names)
				} else if err == nil {
					compared++
				} else if !errors.Is(err, eval.ErrUndecided) && !errors.Is(err, eval.ErrUndefined) {
					t.Fatal(err)
				}
			}
		}
		if compared == 0 {
			t.Errorf("%s: none of %d restatements could be evaluated", text, len(restated))
		}
	}
}

func TestAnAdditionIsNoOverrideUnderABinderOfItsNames(t *testing.T) {
	goal := formulatest.NewScope("S").Predicate(t, "f ⊆ S × S ∧ (f ∪ {x ↦ x})(x) = x ∧ (∀x·(f ∪ {x ↦ x})(x) = x)")
	additions := Additions(goal)
	if len(additions) != 1 {
		t.Fatalf("got %v", additions)
	}
	if got := additions[0].Simplify(goal).Args[1].Args; got[1].Args[0].Args[0].Op != formula.Override || got[2] != goal.Args[2] {
		t.Errorf("got %v", got)
	}
}

// closed binds the free names of p, but for the given ones.
func closed(p *formula.Formula, given []*formula.Formula) *formula.Formula {
	var bound []*formula.Formula
	for _, x := range formula.FreeNames(p) {
		if x.Op == formula.Ident && !mentionsAny(x, given) {
			bound = append(bound, x)
		}
	}
	return quantified(formula.Forall, bound, p)
}
