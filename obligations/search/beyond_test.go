package search_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

// beyondTheScope pairs false sequents with a part of what show must print for them.
var beyondTheScope = map[string][][2]string{
	"infinite carrier sets": {
		{"|- finite(S)"},
		{"f ∈ ℕ ↣ S ;; x ∈ S ∧ y ∈ S |- x = y"},
		{"s ⊆ S |- finite(s)", "S = {s1, s2, s3, …}; s = S;"},
		{"s ⊆ S ;; x ∉ s |- finite(s)", "s = S ∖ {s1}; x = s1;"},
		{"s ⊆ S ;; f ∈ s → ℕ ;; g ∈ T ⇸ s ;; dom(g) ⊆ a ;; x ∈ s |- finite(g ▷ {x})", "T = {t1, t2, t3, …}"},
		{"f ∈ S ↣ T ;; s ⊆ S |- finite(f[s])", "f = {s1 ↦ t1, s2 ↦ t2,"},
		{"f ∈ S ↣ ℕ |- finite(S)"},
		{"f ∈ S → ℙ(T) ;; x ∈ S |- finite(f(x))", "f = {s1 ↦ T}"},
		{"r ∈ S ↔ S ;; r = r∼ ;; r ∩ id = ∅ |- ∀x·finite(r[{x}])"},
		{"partition(S, a, b) ;; finite(a) |- finite(b)"},
		{"f ∈ S → ℤ |- ∃b·∀x·x ∈ ran(f) ⇒ b ≤ x"},
		{"f ∈ S ⇸ ℕ ;; s ⊆ S |- ∃b·∀x·x ∈ f[s] ⇒ b ≥ x"},
		{"f ∈ ℕ → ℕ |- ∃b·∀x·x ∈ ran(f) ⇒ b ≥ x"},
		{"¬finite(S) ;; n ∈ 0‥9 |- n + 1 ∈ 0‥9", "n = 9;"},
		{"¬finite(S) ;; s ⊆ S ;; card(s) ≤ 10 ;; x ∉ s |- card(s ∪ {x}) ≤ 10"},
		{"f ∈ S ↣ S |- f ∈ S ↠ S"},
		{"f ∈ S ↣ S |- ran(f) = S"},
		{"f ∈ S ↠ S |- f ∈ S ↣ S"},
		{"r ∈ S ↔ S ;; r;r ⊆ r ;; dom(r) = S |- r ∩ id ≠ ∅"},
	},
	"capacities": {
		{"finite(S) |- card(S) < 20"},
		{"card(S) ≤ 30 |- card(S) < 20"},
		{"s ⊆ 1‥1000 |- card(s) ≠ 20"},
		{"partition(S, {u}, A) |- card(S) < 20"},
		{"a ⊆ ℕ ;; card(a) = 200 |- a ⊆ 0‥5"},
		{"s ⊆ S ;; card(s) ≤ 1000 ;; x ∉ s |- card(s ∪ {x}) ≤ 1000", "s1001}"},
		{"card(S) = 500 ;; s ⊆ S ;; card(s) ≤ 100 ;; x ∉ s |- card(s ∪ {x}) ≤ 100", "s500}"},
		{"s ⊆ S ;; n = card(s) ;; n ∈ 0‥255 |- n + 1 ∈ 0‥255", "n = 255;"},
		{"r ∈ S ↔ T ;; ∀x·card(r[{x}]) ≤ 30 ;; a ↦ b ∉ r |- ∀x·card((r ∪ {a ↦ b})[{x}]) ≤ 30"},
		{"f ∈ S ⤔ ℕ ;; card(f) ≤ 100 ;; a ∉ dom(f) ;; n ∉ ran(f) |- card(f ∪ {a ↦ n}) ≤ 100"},
		{"f ∈ S → ℙ(T) ;; card(f(a)) ≤ 25 ;; b ∉ f(a) |- card(f(a) ∪ {b}) ≤ 25"},
		{"s ⊆ S ;; t ⊆ S ;; card(s) ≤ 40 ;; card(t) ≤ 60 |- card(s ∪ t) ≤ 99"},
		{"s ⊆ 1‥100 |- card(s) ≤ 10"},
		{"f ∈ 1‥1000 ⇸ S ;; dom(f) ≠ 1‥1000 ;; x ∈ 1‥1000 ∖ dom(f) |- dom(f ∪ {x ↦ a}) ≠ 1‥1000"},
		{"f ∈ 1‥150 ⤔ S ;; b = TRUE ⇒ dom(f) = 1‥150 ;; x ∈ dom(f) |- b = TRUE ⇒ dom({x} ⩤ f) = 1‥150", "s150}"},
		{"card(T) = 50 ;; f ∈ S ⤔ T ;; ran(f) ≠ T ;; a ∉ dom(f) ;; b ∉ ran(f) |- ran(f ∪ {a ↦ b}) ≠ T", "t50}"},
		{"n ∈ 0‥100 ;; q ∈ 1‥n ↣ S ;; x ∉ ran(q) |- n + 1 ≤ 100", "n = 100;"},
	},
	"wide arithmetic": {
		{"p ∈ ℕ |- 2 ^ p < 2 ^ 100"},
		{"a ∈ 0‥2 ^ 32 − 1 ;; b ∈ 0‥2 ^ 32 − 1 |- a ∗ b < 2 ^ 63"},
		{"a ∈ −2 ^ 31‥2 ^ 31 − 1 ;; b ∈ −2 ^ 31‥2 ^ 31 − 1 |- a ∗ b < 2 ^ 62", "a = −2147483648; b = −2147483648;"},
		{"a ∈ 0‥2 ^ 63 ;; b ∈ 1‥2 ^ 63 |- a mod b < 2 ^ 62"},
		{"n ∈ 0‥100 |- 2 ^ n < 2 ^ 64"},
	},
	"recursive functions": {
		{"f ∈ ℕ → ℕ ;; f(0) = 0 ;; ∀n·n > 0 ⇒ f(n) = f(n − 1) + n ;; i ∈ ℕ |- f(i) + i = f(i + 1)", "f = {0 ↦ 0, 1 ↦ 1, 2 ↦ 3, 3 ↦ 6,"},
		{"f ∈ ℕ → ℕ1 ;; f(0) = 1 ;; ∀n·n ∈ ℕ ⇒ f(n + 1) = (n + 1) ∗ f(n) ;; i ∈ 0‥21 |- f(i) < 2 ^ 64", "i = 21;"},
		{"f ∈ ℕ → ℕ ;; f(0) = 1 ;; ∀n·n ∈ ℕ ⇒ f(n + 1) = 2 ∗ f(n) ;; x ∈ 0‥9 |- x + 1 ∈ 0‥9", "x = 9;"},
		{"p ∈ ℕ × ℕ → ℕ ;; ∀a·a ∈ ℕ ⇒ p(a ↦ 0) = 1 ;; ∀a, b·a ∈ ℕ ∧ b ∈ ℕ ⇒ p(a ↦ b + 1) = a ∗ p(a ↦ b) ;; x ∈ ℕ |- p(x ↦ 2) = 2 ∗ x"},
	},
}

func TestCounterexamplesBeyondTheScope(t *testing.T) {
	for kind, sequents := range beyondTheScope {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			engine := search.New(solvertest.Pool(t), search.Scope{Default: 3})
			for _, test := range sequents {
				if r := runPatiently(t, engine, test[0]); r.Verdict != search.Refuted || !strings.Contains(show(r), test[1]) {
					t.Errorf("%s: got %v, %.400s", test[0], r.Verdict, show(r))
				}
			}
		})
	}
}

func TestNoGuessRefutesWhatIsTrue(t *testing.T) {
	engine := search.New(solvertest.Pool(t), search.Scope{Default: 3})
	for _, text := range []string{
		"s ⊆ S ;; finite(s) ;; t ⊆ s |- finite(t)",
		"f ∈ S ↣ T ;; finite(T) |- finite(S)",
		"s ⊆ S ;; card(s) < 100 |- card(s ∪ {x}) ≤ 100",
		// With only two copies at hand, each of these has a false look.
		"s ⊆ S ;; ∀x, y, z·{x, y, z} ⊆ s ⇒ x = y ∨ y = z ∨ x = z |- finite(s)",
		"s ⊆ S ;; ∀x, y, z·{x, y, z} ⊆ s ⇒ x = y ∨ y = z ∨ x = z |- card(s) < 50",
		// The table has a model, but the function has none.
		"f ∈ ℕ → ℕ ;; f(0) = 500 ;; ∀n·n ∈ ℕ ⇒ f(n + 1) = f(n) − 1 |- f(1) = 0",
	} {
		if r := run(t, engine, text); r.Verdict == search.Refuted {
			t.Errorf("%s: refuted by %.400s", text, show(r))
		}
	}
}

func TestATheoremStopsAConfirmationOnlyIfItIsNotProved(t *testing.T) {
	engine := search.New(solvertest.Pool(t), search.Scope{})
	for theorem, want := range map[string]search.Verdict{
		"∀a, b·a ⊆ ℤ ∧ b ⊆ a ∧ finite(a) ⇒ finite(b)":                search.Refuted,
		"∀f, s·f ∈ ℕ → ℕ ∧ s ⊆ 0‥n ⇒ f[s] ⊆ ran(f)":                  search.Refuted,
		"∀f·f ∈ ℕ → ℕ ⇒ (∃i, j·i ∈ ℕ ∧ i < j ∧ f(i) + n < f(j) + 9)": search.Unknown,
	} {
		hypotheses, goal := sequent(t, "n ∈ 0‥9 ;; "+theorem+" |- n + 1 ∈ 0‥9")
		s := engine.Start(hypotheses, goal)
		s.Claimed(hypotheses[1])
		if r, err := s.Run(t.Context()); err != nil || (r.Verdict == search.Refuted) != (want == search.Refuted) {
			t.Errorf("%s: got %v, %s, %v", theorem, r.Verdict, show(r), err)
		}
	}
}

func TestBoundedStatesEveryLimit(t *testing.T) {
	engine := search.New(solvertest.Pool(t), search.Scope{Default: 2})
	r := run(t, engine, "s ⊆ ℕ ;; n ∈ ℕ ;; f ∈ 1‥n → S ;; k ∈ s ;; a ⊆ S |- k ∗ k + card(f) ≥ n ∧ (finite(a) ⇒ finite(a ∩ ran(f)))")
	want := []string{"1‥n ranges over at most 2 integers", "an operand of k ∗ k is in 0‥15", "s has at most 2 members"}
	if r.Verdict != search.Bounded || !slices.Equal(r.Limits, want) || !slices.Equal(r.AssumesFinite, []string{"S", "s"}) {
		t.Errorf("got %v: %s, with the limits %q and %q finite", r.Verdict, r.Reason, r.Limits, r.AssumesFinite)
	}
}
