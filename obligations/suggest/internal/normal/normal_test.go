package normal

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/eval/evaltest"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
)

func newScope(t *testing.T) formulatest.Scope {
	scope := formulatest.NewScope("S")
	scope.Predicate(t, "a ∈ S ∧ b ∈ S ∧ s ⊆ S ∧ u ⊆ S ∧ f ∈ S ↔ ℤ ∧ r ∈ S ↔ S ∧ i ∈ ℤ ∧ n ∈ ℤ ∧ on ∈ BOOL")
	return scope
}

func never(string) bool { return false }

func TestFailuresAreDeniedInTheModellersTerms(t *testing.T) {
	scope := newScope(t)
	for goal, want := range map[string][]string{
		"i + 1 ∈ 0‥9":                      {"i ≥ −1", "i < 9"},
		"n − i ∈ ℕ":                        {"n ≥ i"},
		"(s ∪ {a}) ∩ u = ∅":                {"s ∩ u = ∅", "a ∉ u"},
		"f ∪ {a ↦ i} ∈ s ∪ {a} ⇸ ℤ":        {"dom(f) ⊆ s ∪ {a}", "a ∉ dom(f)"},
		"TRUE = TRUE ⇒ on ≠ TRUE":          {"on = FALSE"},
		"∃k·k ∈ i + 1‥n":                   {"i < n"},
		"∀x·x ∈ s ∪ {a} ⇒ x ∈ u":           {"s ⊆ u", "a ∈ u"},
		"∀x, y·x ↦ y ∈ r ⇒ x ∉ u":          {"dom(r) ∩ u = ∅"},
		"∀x·x ∈ s ⇒ (f <+ {a ↦ i})(x) ≤ n": {"a ∈ s ⇒ i ≤ n", "∀x·x ∈ s ∧ x ≠ a ⇒ f(x) ≤ n"},
	} {
		var got []string
		for _, c := range Failures(Cube{}, scope.Predicate(t, goal), Algebra, never) {
			got = append(got, c.Denial().String())
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s gives %q, want %q", goal, got, want)
		}
	}
}

func TestTwoBoundsBecomeAnInterval(t *testing.T) {
	scope := newScope(t)
	for _, c := range [][3]string{{"i < n", "i ∈ ℕ", "i ∈ 0‥n − 1"}, {"0 < i", "n ≥ i", "i ∈ 1‥n"}, {"i < n", "i ≤ 9", ""}} {
		got := ""
		if p := Between(scope.Predicate(t, c[0]), scope.Predicate(t, c[1])); p != nil {
			got = p.String()
		}
		if got != c[2] {
			t.Errorf("%s and %s give %q, want %q", c[0], c[1], got, c[2])
		}
	}
}

func TestSimplifyingKeepsTheMeaning(t *testing.T) {
	names := formula.FreeNames(newScope(t).Predicate(t, "a ↦ b ∈ r ∧ s = u ∧ f(a) = i + n ∧ on = TRUE"))
	generator, random := formulatest.NewGenerator(1, names...), rand.New(rand.NewPCG(1, 2))
	compared := 0
	for range 3000 {
		p := generator.Predicate(3)
		Failures(Cube{}, p, Members, func(name string) bool { return formula.Mentions(p, name) }) // It must not build an ill-typed formula.
		simpler := Simplify(p)
		for i := 0; i < 3 && simpler != p; i++ {
			evaluator := eval.Evaluator{Names: evaltest.NewWorld(random, names...).Names, Steps: 10_000}
			want, unknown := evaluator.Holds(t.Context(), p)
			if got, err := evaluator.Holds(t.Context(), simpler); unknown == nil && err == nil {
				if compared++; got != want {
					t.Fatalf("%v is %v and %v is not, where %v", p, want, simpler, evaluator.Names)
				}
			}
		}
	}
	if compared < 500 {
		t.Errorf("only %d comparisons", compared)
	}
}
