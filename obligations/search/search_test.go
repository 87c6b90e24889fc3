package search_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

// sequent reads "H1 ;; H2 |- G", over the carrier sets S and T.
func sequent(t testing.TB, text string) (hypotheses []*formula.Formula, goal *formula.Formula) {
	t.Helper()
	scope := formulatest.NewScope("S", "T")
	left, right, _ := strings.Cut(text, "|- ")
	for h := range strings.SplitSeq(left, ";;") {
		if strings.TrimSpace(h) != "" {
			hypotheses = append(hypotheses, scope.Predicate(t, h))
		}
	}
	return hypotheses, scope.Predicate(t, right)
}

func run(t testing.TB, engine *search.Engine, text string) search.Result {
	t.Helper()
	return runWithin(t.Context(), t, engine, text)
}

// runPatiently gives the guesses beyond the scope all the time that they need.
func runPatiently(t testing.TB, engine *search.Engine, text string) search.Result {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	return runWithin(ctx, t, engine, text)
}

func runWithin(ctx context.Context, t testing.TB, engine *search.Engine, text string) search.Result {
	t.Helper()
	r, err := engine.Start(sequent(t, text)).Run(ctx)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return r
}

// show prints the reason and the values of a result.
func show(r search.Result) string {
	text := r.Reason
	for _, name := range slices.Sorted(maps.Keys(r.Values)) {
		text += fmt.Sprintf("%s = %v; ", name, r.Values[name])
	}
	return text
}

// verdicts pairs sequents with a part of what show must print for them.
var verdicts = map[search.Verdict][][2]string{
	search.Refuted: {
		{"|- 9 ÷ (−2) = −5"},
		{"k ∈ ℕ |- k < 123456789012345678901234567890"},
		{"k ∈ ℤ |- k ≠ 7 ∨ k < 0", "k = 7;"},
		{"|- ∃x,y·x ∈ S ∧ y ∈ S ∧ x ≠ y", "S = {s1};"},
		{"a ⊆ S |- card(a) < 5", "S = {s1, s2, s3, s4, s5};"},
		{"a ⊆ S ;; b ⊆ T |- card(a) < 3 ∨ b = ∅", "S = {s1, s2, s3}; T = {t1};"},
		{"partition(S, {on}, {off}) ;; x ∈ S |- x = on", "x = off;"},
		{"S = {u, v, w} ;; u ≠ v |- w ≠ u", "S = {s1, s2};"},
		{"card(S) = 30 ;; a ⊆ S |- card(a) < 29"},
		{"n = 50 ∗ 20 ;; card(S) = n ;; f ∈ S → ℕ ;; x ∈ S ∧ y ∈ S |- f(x) = f(y)"},
		{"card(S) > 11 ;; x ∈ S ∧ y ∈ S |- x = y", "s12}"},
		{"p ∈ ℕ ∧ q ∈ ℕ ;; p > 1 ∧ q > 1 |- p ∗ q ≠ 35"},
		{"p > 1000 ∧ q > 1000 |- p ∗ q mod 7 ≠ 3"},
		{"p ∈ ℤ ∧ q ≠ 0 |- p ÷ q ∗ q ≤ p"},
		{"p ∈ ℕ |- 2 ^ p ≠ 1024", "p = 10;"},
		{"n ∈ ℕ ;; f ∈ 1‥n → ℤ |- ∀i·i ∈ 2‥n ⇒ f(i − 1) ≤ f(i)", "n = 2;"},
		{"n ≥ 20 ;; f ∈ 1‥n → T |- f(1) = f(n)", "n = 20;"},
		{"f ∈ 0‥99 → BOOL |- f(3) = f(77)"},
		{"s ⊆ ℕ ;; s ≠ ∅ |- min(s) = max(s)"},
		{"f ∈ S → ℙ(ℤ) ;; x ∈ S |- card(f(x)) < 2"},
		{"f ∈ S ⇸ (T ⇸ ℕ) ;; x ∈ dom(f) |- dom(f(x)) = T"},
		{"F ⊆ ℙ(S) |- ∀a,b·a ∈ F ∧ b ∈ F ⇒ a ∩ b ∈ F"},
		{"F ⊆ ℙ(ℙ(ℤ)) |- card(union(union(F))) < 2"},
		{"double = (λx·x ∈ ℤ ∣ 2 ∗ x) ;; k ∈ ℤ |- double(k) ≠ 14", "k = 7;"},
		{"Even = {x ∣ x ∈ ℕ ∧ x mod 2 = 0} ;; k ∈ Even |- k + 1 ∈ Even"},
		{"f ∈ ℕ → ℕ ;; f(0) = 1 |- f(1) = 1"},
		{"f ∈ ℕ → ℕ ;; ∀n·n ∈ ℕ ⇒ f(n) > n |- f(0) = 1"},
		{"f ∈ ℕ → ℕ ;; ∀n·n ∈ ℕ ⇒ f(n) = 3 ∗ n ;; k ∈ ℕ |- f(k) ≠ 12", "k = 4;"},
		{"k ∈ ℕ |- k ∗ k < 1000000"},
		{"gap = (λx↦y·⊤ ∣ max({x − y, y − x})) ;; ∀x,y·gap(x ↦ y) = gap(y ↦ x) ;; k ∈ ℕ |- gap(k ↦ 2) ≠ 3", "k = 5;"},
		{"s ⊆ ℤ ;; 0‥20 ⊆ s |- 21 ∈ s"},
		{"s ⊆ ℕ ;; ℕ1 ⊆ s |- 0 ∈ s"},
		{"f ∈ ℕ ⇸ ℕ ;; dom(f) = 1‥10 |- f(1) = f(2)"},
		{"s ⊆ ℕ |- min(ℕ ∖ s) = 0", "s = {0};"},
		{"k ∈ ℕ |- max({x ∣ x < k}) = k", "k = 0;"},
		{"f ∈ ℕ → S ;; x ∈ S ;; i ∈ ℤ |- f <+ {i ↦ x} ∈ ℕ → S", "f = ℕ × {s1}; i = −1;"},
		{"|- ∀x·x ∈ ℕ ⇒ x ∗ x ≠ 49", "x = 7;"},
		{"x ∈ S |- ∀x·x ∈ ℕ ⇒ x < 3", "x0 = 3;"},
		{"k ∈ ℤ |- ∃x·2 ∗ x = k"},
		{"k ∈ ℤ ;; ∀x·x > k ⇒ x > 5 |- k > 5", "k = 5;"},
		{"|- finite(ℕ ∖ {1})"},
		{"|- card(ℕ → 1‥0) = 1"},
		{"k ∈ ℕ |- k ∉ (⋃x·x ∈ ℕ1 ∣ x‥x + 50)", "k = 1;"},
		{"k ∈ ℕ |- k ∈ (⋂x·x ∈ ℕ ∣ 0‥x + 50)", "k = "},
		{"s ⊆ ℕ |- s ≠ ∅ ∧ min({x ∣ ∃y·y ∈ s ∧ x ≥ y}) ≥ 0", "s = ∅;"},
		{"r ∈ S ↔ T ;; x ∈ dom(r) ;; k ∈ ℤ ;; k = 1 ⇒ r ∈ S ⇸ T ∧ r(x) ∈ T |- r ∈ S ⇸ T"},
		// These need more room than the scope gives.
		{"a ⊆ ℕ ;; card(a) = 20 |- a ⊆ 0‥5"},
		{"k = 10 ;; f ∈ ℕ ⇸ BOOL ;; k < card(f) |- 0 ∈ dom(f)"},
		{"card(S) = n ;; n > 20 |- n > 21", "n = 21;"},
		{"f ∈ 1‥12 ⤖ S |- card(S) = 11"},
		{"n ∈ 0‥100 ;; f ∈ 1‥n → T ;; x ∈ T |- f ∪ {n + 1 ↦ x} ∈ 1‥100 ⇸ T", "n = 100;"},
		{"n ∈ ℕ ;; n + n > 100 |- card({i ∣ i ∈ 1‥n ∧ i mod 2 = 0}) < n ∧ n > 51", "n = 51;"},
		{"s ⊆ ℕ |- finite(s)", "s = ℕ"},
		{"s ∈ ℙ1(ℕ1) ;; 3 ∉ s |- ∃b·∀x·x ∈ s ⇒ b ≥ x", "s = ℕ1 ∖ {3};"},
		{"s ⊆ ℕ ;; ¬finite(s) |- 0 ∈ s", "s = ℕ ∖ {0};"},
		{"s ⊆ 1‥1000 |- card(s) < 20"},
		{"f ∈ ℕ ⇸ S |- finite(dom(f))", "f = ℕ × {s1};"},
		{"|- ∀s·s ⊆ ℤ ⇒ finite(s)"},
		{"|- ∀n,f·n ∈ ℕ ∧ f ∈ 1‥n → BOOL ⇒ n ≠ 40", "n = 40;"},
		// The hypotheses that do not touch the goal get values too.
		{"a ⊆ T ;; card(a) = 3 ;; k ∈ ℕ |- k > 0", "T = {t1, t2, t3}; a = {t1, t2, t3}; k = 0;"},
	},
	search.Proved: {
		{"|- 9 ÷ (−2) = −4"},
		{"k ∈ ℕ |- k + 1 > 0"},
		{"|- card(1‥1000000) = 1000000"},
		{"|- card(ℕ → 1‥0) = 0 ∧ card(1‥0 → ℕ) = 1 ∧ card(ℕ ⇸ 1‥0) = 1 ∧ card(ℕ × 1‥0) = 0"},
		{"partition(S, {u}, {v}, {w}) ;; f ∈ S ↣ S |- ran(f) = S"},
		{"S = {u, v} ;; a ⊆ S |- card(a) ≤ 2"},
		{"partition(S, A, {w}) ;; partition(A, {u}, {v}) |- card(S) = 3"},
		{"card(S) ≤ 3 ;; a ⊆ S |- card(a) ≠ 4"},
		{"f ∈ 1‥3 → ℕ |- f(1) + f(2) ≥ 0"},
		{"s ⊆ 1‥5 ;; s ≠ ∅ |- min(s) ≤ max(s)"},
		{"p ∈ 0‥7 ∧ q ∈ ℕ |- p ∗ q ≥ 0"},
		{"|- ∀x·x ∈ ℕ ⇒ x + 1 ∈ ℕ1"},
		{"k ∈ ℤ ;; k > 0 ;; k < 0 ;; x ∈ S ∧ y ∈ S |- x = y"},
		{"a ⊆ T ;; k ∈ 1‥2 |- k < 3"},
	},
	search.Bounded: {
		{"|- ∀x·x ∈ ℕ ⇒ (∃y·y > x ∗ x ∧ (∀z·z > y ⇒ z > x))"},
		{"now ∈ ℕ |- ∃a,b·a > now ∧ b > a + now ∧ 2 ∗ b > 7 ∗ now"},
		// Each of these holds in small finite states, and not in all.
		{"s ⊆ ℕ ;; ∀x·x ∈ s ⇒ x + 1 ∉ s |- finite(s)"},
		{"s ⊆ ℕ ;; ∀x·x ∈ s ⇒ x + 1 ∉ s |- ∃b·∀x·x ∈ s ⇒ b ≥ x"},
		{"n ∈ ℕ |- card({i ∣ i ∈ 1‥n ∧ i mod 2 = 0}) < 20"},
		{"partition(S, {u}, {v}) ;; f ∈ S → ℙ(ℤ) |- finite(f(u))"},
		{"f ∈ ℕ → BOOL |- ∀n·n ∈ ℕ ∧ f(n) = TRUE ⇒ f <+ {n ↦ TRUE} = f"},
		// The goal is true wherever it is defined.
		{"k ∈ 0‥3 |- 6 ÷ k > 0"},
		// These are true.
		{"f ∈ ℕ → ℕ ;; ∀n·n ∈ ℕ ⇒ f(n) > n |- f(3) > 3"},
		{"f ∈ ℕ ↣ ℕ ;; x ∈ S |- x ∈ S"},
		{"abs ∈ ℤ → ℕ ;; ∀x·x ≥ 0 ⇒ abs(x) = x ;; ∀x·x < 0 ⇒ abs(x) = −x ;; k ∈ ℤ |- abs(k) = abs(−k)"},
		{"∀s·s ⊆ ℕ ∧ 0 ∈ s ∧ (∀n·n ∈ s ⇒ n + 1 ∈ s) ⇒ ℕ ⊆ s ;; x ∈ S |- x ∈ S"},
		{"∀s·s ⊆ ℕ ∧ (∀n·n ∈ ℕ ∧ 0‥n − 1 ⊆ s ⇒ n ∈ s) ⇒ s = ℕ ;; x ∈ S |- x ∈ S"},
		{"a ⊆ S |- finite(a ↠ 1‥50) ∧ card(a → 1‥5) > 0"},
		{"p ∈ ℕ ∧ q > p + 20 ;; F ⊆ ℙ(p‥q) ;; union(F) = p‥q |- F ≠ ∅"},
		{"n ∈ ℕ ;; f ∈ 1‥n → ℕ |- f ∪ {n + 1 ↦ 0} ∈ 1‥n + 1 → ℕ"},
		{"d = (λx↦y·x ∈ ℤ ∧ y ∈ ℤ ∣ max({x − y, y − x})) ;; ∀x,y·d(x ↦ y) = d(y ↦ x) ;; f ∈ S → ℤ |- ∀x·d(f(x) ↦ f(x)) = 0"},
		{"a ⊆ S ;; ∀b·b ⊆ a ∧ b ≠ ∅ ⇒ card(b) = 1 |- card(a) ≤ 1"},
	},
	search.Unknown: {
		{"a ⊆ ℕ ;; card(a) = 200 |- a ⊆ ℕ", "no model up to scope 8, which limits the members of a"},
		{"f ∈ ℕ ↣ S ;; x ∈ S |- x ∈ S", "no model"},
		{"∃f·f ∈ ℕ ↣ T ;; k ∈ ℕ |- k > 0", "no model"},
		{"f ∈ ℕ → ℕ ;; ∀n·n ∈ ℕ ⇒ f(n) ≥ 2 ∗ n |- f(0) = 1", "too many instances"},
		{"∀s·s ⊆ ℕ ⇒ finite(s) ;; x ∈ S |- S = {x} ∨ S ≠ {x}", "too many sets"},
		{"∀s·s ⊆ ℕ ∧ 1 ∈ s ∧ (∀n·n ∈ s ⇒ n + 1 ∈ s) ⇒ ℕ ⊆ s ;; x ∈ S |- x ∈ S", "too many sets"},
		{"|- ∀x·x ∈ ℕ ⇒ (∃y·y > x ∧ y mod 50 = 7)", "instances"},
		{"n ∈ ℕ ;; n + n > 100 |- card({i ∣ i ∈ 1‥n ∧ i mod 2 = 0}) < n", "does not fit"},
		{"|- card({x ∣ x ∗ x < 0}) = 0", "cannot be listed"},
		{"|- 2 ^ (2 ^ 40) > 0", "too large"},
	},
}

func TestVerdicts(t *testing.T) {
	engine := search.New(solvertest.Pool(t), search.Scope{})
	for want, cases := range verdicts {
		for _, c := range cases {
			t.Run(c[0], func(t *testing.T) {
				run := run
				if want == search.Refuted {
					run = runPatiently
				}
				if r := run(t, engine, c[0]); r.Verdict != want || !strings.Contains(show(r), c[1]) {
					t.Errorf("got %v: %s\nwant %v: %s", r.Verdict, show(r), want, c[1])
				}
			})
		}
	}
}

func TestScopeIsReported(t *testing.T) {
	engine := search.New(solvertest.Pool(t), search.Scope{Default: 3, Sets: map[string]int{"T": 5}})
	r := run(t, engine, "a ⊆ S ;; b ⊆ T |- card(a) ≥ 0 ∧ card(b) ≥ 0")
	if want := map[string]int{"S": 3, "T": 5}; r.Verdict != search.Bounded || !maps.Equal(r.Scope, want) || r.Members != 3 {
		t.Errorf("got %+v, want bounded at %v", r, want)
	}
	if r := run(t, engine, "b ⊆ T |- card(b) < 5"); r.Verdict != search.Refuted || r.Scope["T"] != 5 {
		t.Errorf("got %+v, want a counterexample with 5 elements", r)
	}
}

func TestLargeScopeHasIntegersForElements(t *testing.T) {
	engine := search.New(solvertest.Pool(t), search.Scope{Default: 2, Sets: map[string]int{"S": 200}})
	if r := run(t, engine, "x ∈ S |- card(S ∖ {x}) < 149"); r.Verdict != search.Refuted || r.Scope["S"] != 150 {
		t.Errorf("got %v at %v, want a counterexample with 150 elements", r.Verdict, r.Scope)
	}
}

func TestLongEnumeration(t *testing.T) {
	const size = 2000
	axiom := "partition(S"
	for i := range size {
		axiom += fmt.Sprintf(", {k%d}", i)
	}
	engine := search.New(solvertest.Pool(t), search.Scope{})
	if r := run(t, engine, axiom+") ;; x ∈ S |- x ≠ k1234"); r.Verdict != search.Refuted || r.Values["x"].String() != "k1234" {
		t.Errorf("got %v: %s, want x = k1234", r.Verdict, r.Reason)
	}
	if r := run(t, engine, axiom+") |- k7 ≠ k1234"); r.Verdict != search.Proved || r.Scope["S"] != size {
		t.Errorf("got %+v, want a proof", r)
	}
}

func TestTooWideAScopeGivesTheLargestThatFits(t *testing.T) {
	engine := search.New(solvertest.Pool(t), search.Scope{})
	r := run(t, engine, "r ∈ S ↔ S ;; ∀a,b,c,d,e,f,g·{a ↦ b, c ↦ d, e ↦ f, g ↦ a} ⊆ r ⇒ a ∈ dom(r) |- r ⊆ S × S")
	if r.Verdict != search.Bounded || r.Scope["S"] >= 8 || !strings.Contains(r.Reason, "too wide") {
		t.Errorf("got %+v, want bounded below scope 8", r)
	}
}

func TestSearchResumes(t *testing.T) {
	s := search.New(solvertest.Pool(t), search.Scope{}).Start(sequent(t, "a ⊆ S |- card(a) < 5"))
	if r, err := s.RunTo(t.Context(), 2); err != nil || r.Verdict != search.Bounded || r.Scope["S"] != 2 {
		t.Fatalf("got %+v, %v, want bounded at 2", r, err)
	}
	expired, cancel := context.WithDeadline(t.Context(), time.Now())
	defer cancel()
	if r, err := s.Run(expired); err != nil || r.Verdict != search.Bounded || r.Scope["S"] != 2 || !r.TimedOut {
		t.Fatalf("got %+v, %v, want a time-out that keeps scope 2", r, err)
	}
	if r, err := s.Run(t.Context()); err != nil || r.Verdict != search.Refuted || r.Scope["S"] != 5 {
		t.Fatalf("got %+v, %v, want refuted at 5", r, err)
	}
}

func TestCancellingIsAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s := search.New(solvertest.Pool(t), search.Scope{}).Start(sequent(t, "a ⊆ S |- card(a) < 5"))
	if r, err := s.Run(ctx); !errors.Is(err, context.Canceled) || r.Verdict != search.Unknown {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestClosedSolverIsAnError(t *testing.T) {
	pool := solvertest.Pool(t)
	pool.Close()
	if r, err := search.New(pool, search.Scope{}).Start(sequent(t, "k ∈ ℕ |- k + k ≠ 1")).Run(t.Context()); err == nil {
		t.Errorf("got %+v and no error", r)
	}
}

func TestCounterexamplesDoNotDependOnEarlierWork(t *testing.T) {
	pool := solvertest.Pool(t)
	cases := verdicts[search.Refuted]
	shared := search.New(pool, search.Scope{})
	got := make([]string, len(cases))
	var running sync.WaitGroup
	for worker := range 3 {
		running.Add(1)
		go func() {
			defer running.Done()
			for i := len(cases) - 1 - worker; i >= 0; i -= 3 {
				r, _ := shared.Start(sequent(t, cases[i][0])).Run(t.Context())
				got[i] = show(r)
			}
		}()
	}
	running.Wait()
	for i, c := range cases {
		if want := show(run(t, search.New(pool, search.Scope{}), c[0])); got[i] != want {
			t.Errorf("%s\nshared: %s\nalone:  %s", c[0], got[i], want)
		}
	}
}

// A guard can settle a variable, so the same invariant has a model under one guard and none under another.
func TestModelsAreNotSharedBetweenDefinitions(t *testing.T) {
	scope := formulatest.NewScope("S")
	invariant, goal := scope.Predicate(t, "a ⊆ S ∧ card(a) = n"), scope.Predicate(t, "a ⊆ S")
	engine := search.New(solvertest.Pool(t), search.Scope{})
	for guard, want := range map[string]search.Verdict{"n = 2": search.Bounded, "n = 20": search.Bounded, "n = −1": search.Unknown} {
		r, err := engine.Start([]*formula.Formula{invariant, scope.Predicate(t, guard)}, goal).Run(t.Context())
		if err != nil || r.Verdict != want || r.NoModel != (want == search.Unknown) {
			t.Errorf("%s: got %+v, %v, want %v", guard, r, err, want)
		}
	}
}

func TestSatisfiable(t *testing.T) {
	engine := search.New(solvertest.Pool(t), search.Scope{})
	for text, want := range map[string]solver.Status{
		"a ⊆ S ;; card(a) = 3 ;; k > 2":        solver.Sat,
		"a ⊆ S ;; k > 2 ;; k < 3":              solver.Unsat,
		"partition(S, {u}, {v}) ;; u = v":      solver.Unsat,
		"a ⊆ S ;; card(a) + 1 = 30":            solver.Unknown,
		"k ∈ ℕ ;; ∀x·x ∈ ℕ ⇒ x ≤ k":            solver.Unknown,
		"f ∈ S ⇸ ℕ ;; f = ∅ ;; ∃x·f(x) = f(x)": solver.Unknown,
	} {
		hypotheses, _ := sequent(t, text+"|- ⊥")
		if got, reason, err := engine.Satisfiable(t.Context(), hypotheses); err != nil || got != want || (reason != "") != (want == solver.Unknown) {
			t.Errorf("%s: got %v, %q, %v, want %v", text, got, reason, err, want)
		}
	}
}

func TestScriptsAnswerAsTheSearchDoes(t *testing.T) {
	engine := search.New(nil, search.Scope{})
	for text, want := range map[string]string{
		"a ⊆ S |- card(a) < 8": "sat",
		"a ⊆ S |- card(a) < 9": "unsat",
		"k ∈ 0‥3 |- 6 ÷ k > 0": "unsat",
		"⊥ ;; k ∈ ℕ |- k > 0":  "unsat",
		"select ∈ S → ℕ ;; größe' ∈ S |- select(größe') = 0": "sat",
	} {
		hypotheses, goal := sequent(t, text)
		labels := slices.Repeat([]string{"a\u202e\n(assert false)"}, len(hypotheses))
		script, err := engine.Script(t.Context(), hypotheses, labels, goal)
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		if strings.ContainsRune(script, '\u202e') {
			t.Errorf("%s: a label reverses the text of the script", text)
		}
		if got := strings.Fields(solvertest.Run(t, "", script)); !slices.Equal(got, []string{want}) {
			t.Errorf("%s: got %q, want %s\n%s", text, got, want, script)
		}
	}
}
