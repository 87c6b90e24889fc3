package explain_test

import (
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
	"github.com/evb-toolkit/evb/obligations/check/internal/explain"
)

// world names its carrier set s and a relation x, as the table of faults does.
func world(t *testing.T) (formulatest.Scope, map[string]eval.Value) {
	t.Helper()
	scope := formulatest.NewScope("s")
	scope.Predicate(t, "partition(s, {a}, {b}, {c}) ∧ A ⊆ s ∧ x ∈ s ↔ s ∧ f ∈ s ↔ s ∧ n ∈ ℤ")
	carrier := eval.NewCarrier("a", "b", "c")
	names := map[string]eval.Value{"s": carrier}
	for _, member := range carrier.Members() {
		names[member.String()] = member
	}
	for name, text := range map[string]string{"A": "{a, b}", "x": "{a ↦ b, a ↦ c}", "f": "{a ↦ c, b ↦ c}", "n": "5"} {
		value, err := eval.Evaluator{Names: names}.Value(t.Context(), scope.Expression(t, text))
		if err != nil {
			t.Fatal(err)
		}
		names[name] = value
	}
	return scope, names
}

func TestWhy(t *testing.T) {
	scope, names := world(t)
	for predicate, want := range map[string]string{
		"n = 5":                     "",
		"n ÷ 0 = 1":                 "",
		"n > 0 ∧ n + 1 < 6 ∧ ⊥":     "n + 1 < 6 is false, as n + 1 = 6",
		"n = 1 ∨ c ∈ A":             "n = 1 is false, as n = 5; c ∈ A is false, as A = {a, b}",
		"n − 6 ∈ ℕ":                 "n − 6 ∈ ℕ is false, as n − 6 = −1",
		"¬(a ∈ A ∨ ⊥)":              "a ∈ A holds, as A = {a, b}",
		"n > 1 ⇒ s ⊆ A":             "n > 1 holds, but c is in s and not in A",
		"s ⊆ A ⇔ n > 1":             "n > 1 holds, but c is in s and not in A",
		"A = s":                     "c is in s and not in A",
		"¬(A ≠ s)":                  "c is in s and not in A",
		"s ∈ ℙ(A)":                  "c is in s and not in A",
		"A ⊂ A":                     "A ⊂ A is false, as A = {a, b}",
		"f ∈ {a} ↔ s":               "b is in dom(f) and not in {a}",
		"f ∈ s ↔ A":                 "f maps a to c, which is not in A",
		"x ∈ s ⇸ s":                 "x maps a to both b and c",
		"f ∈ s ⤔ s":                 "f maps both a and b to c",
		"f ∈ s → s":                 "c is in s and not in dom(f)",
		"f ∈ A ↠ s":                 "a is in s and not in ran(f)",
		"partition(s, A, {b, c})":   "b is in both A and {b, c}",
		"partition(s, {a}, {b})":    "c is in s and not in {a} ∪ {b}",
		"∀n·n ∈ A ⇒ f(n) ∈ A ∪ {n}": "for n = a: n ∈ A holds, but f(n) ∈ A ∪ {n} is false, as f(n) = c and A ∪ {n} = {a, b}",
		"∀i·i ∈ ℕ ⇒ i ≤ n":          "for i = 6: i ∈ ℕ holds, but i ≤ n is false, as i = 6 and n = 5",
		"¬(∃p,q·p ↦ q ∈ x ∧ q ∈ A)": "for p = a, q = b: p ↦ q ∈ x holds, as p ↦ q = a ↦ b and x = {a ↦ b, a ↦ c}; q ∈ A holds, as q = b and A = {a, b}",
		"∃p·p ∈ A ∧ p = c":          "∃p·p ∈ A ∧ p = c is false",
	} {
		if got := explain.Why(t.Context(), scope.Predicate(t, predicate), names); got != want {
			t.Errorf("%s\n got %q\nwant %q", predicate, got, want)
		}
	}
}

func TestEveryFalsePredicateIsExplained(t *testing.T) {
	scope, names := world(t)
	random := formulatest.NewGenerator(1, scope.Expression(t, "a"), scope.Expression(t, "A"), scope.Expression(t, "x"), scope.Expression(t, "n"))
	explained := 0
	for range 500 {
		p := random.Predicate(3)
		holds, err := eval.Evaluator{Names: names, Steps: 50_000}.Holds(t.Context(), p)
		if err != nil {
			continue
		}
		if reason := explain.Why(t.Context(), p, names); holds != (reason == "") {
			t.Errorf("%s is %v, and the reason is %q", p, holds, reason)
		} else if !holds {
			explained++
		}
	}
	if explained < 50 {
		t.Errorf("only %d predicates were false", explained)
	}
}
