package check_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

const lists = `
theory Lists
  parameters T
  datatype List(T) nil cons(head: T, tail: List(T)) end
  datatype Tree(T) leaf node(left: Tree(T), item: T, right: Tree(T)) end
  datatype Option(T) none some(value: T) end
  datatype Nat zero next(previous: Nat) end
  operator size(l: List(T)) case l = nil is 0 case l = cons(x, r) is 1 + size(r) end
  operator join(a: List(T), b: List(T)) case a = nil is b case a = cons(x, r) is cons(x, join(r, b)) end
  operator mirror(t: Tree(T)) case t = leaf is leaf ⦂ Tree(T) case t = node(l, x, r) is node(mirror(r), x, mirror(l)) end
  operator insert(x: ℤ, l: List(ℤ)) case l = nil is cons(x, nil) case l = cons(y, r) is COND(x ≤ y, cons(x, l), cons(y, insert(x, r))) end
end
`

// doubling returns a theory in which each of many definitions has the one before it twice.
func doubling(first, next string) string {
	parts := []string{"theory t", first}
	for i := 1; i <= 40; i++ {
		parts = append(parts, strings.NewReplacer("<n>", fmt.Sprint(i), "<m>", fmt.Sprint(i-1)).Replace(next))
	}
	return strings.Join(parts, "\n") + "\n"
}

// about returns a theory that imports the lists, with one theorem.
func about(theorem string) string {
	return lists + "theory t imports Lists parameters T theorems @t " + theorem + " end"
}

func TestTheoriesGetTheRightVerdicts(t *testing.T) {
	const proved, refuted, unknown = check.Proved, check.Refuted, check.Unknown
	for _, test := range []struct {
		what, source, name string
		want               check.Verdict
		shows              string // in the counterexample
	}{
		{"structural induction", about("∀a, b·a ∈ List(T) ⇒ size(join(a, b)) = size(a) + size(b)"), "t/S-THM", proved, ""},
		{"induction over a tree", about("∀t·t ∈ Tree(T) ⇒ mirror(mirror(t)) = t"), "t/S-THM", proved, ""},
		{"induction through COND", about("∀x, l·size(insert(x, l)) = size(l) + 1"), "t/S-THM", proved, ""},
		{"no list holds itself", about("∀x, l·l ∈ List(T) ⇒ cons(x, l) ≠ l"), "t/S-THM", proved, ""},
		{"a false base case", about("∀l·l ∈ List(T) ⇒ size(l) > 0"), "t/S-THM", refuted, "l nil"},
		{"a false step", about("∀l·l ∈ List(ℤ) ⇒ size(l) < 2"), "t/S-THM", refuted, "l cons(0, cons(0, nil))"},
		{"a tree", about("∀t·t ∈ Tree(ℤ) ⇒ mirror(t) = t"), "t/S-THM", refuted, "t node(node(leaf, 0, leaf), 0, leaf)"},
		{"List(ℕ) within List(ℤ)", about("∀l·l ∈ List(ℕ1) ⇒ l ∈ List(ℕ)"), "t/S-THM", proved, ""},
		{"List(ℤ) within List(ℕ)", about("∀l·l ∈ List(ℤ) ⇒ l ∈ List(ℕ)"), "t/S-THM", refuted, "l cons(−1, nil)"},
		{"List(ℕ) against List(ℤ)", about("List(ℕ) = List(ℤ)"), "t/S-THM", refuted, ""},
		{"a recursive datatype taken for finite", about("finite(List(BOOL))"), "t/S-THM", refuted, ""},
		{"the size of a datatype", about("card(Option(BOOL)) = 3"), "t/S-THM", proved, ""},
		{"a set of lists", about("∀s·s ⊆ List(ℤ) ∧ s ≠ ∅ ⇒ nil ∈ s"), "t/S-THM", refuted, "s {cons(0, nil)}"},
		{"a destructor on another constructor", about("∀o·o ∈ Option(ℕ) ⇒ value(o) ≥ 0"), "t/WD-THM", refuted, "o none"},

		{"an operator that does not terminate", lists + `theory t imports Lists
			operator f(n: Nat) case n = zero is 0 case n = next(m) is f(n) + 1 end theorems @t f(next(zero)) = 5 end`, "t/S-THM", unknown, ""},
		{"a part of the pattern that a binder hides", lists + `theory t imports Lists
			predicate p(n: Nat) case n = zero is ⊤ case n = next(m) is ∀m·m = n ⇒ ¬p(m) end theorems @t p(next(zero)) end`, "t/S-THM", unknown, ""},
		{"an operator outside its condition", "theory t operator half(n: ℕ) when n mod 2 = 0 is n ÷ 2 end theorems @t half(3) = 1 end", "t/WD-THM", refuted, ""},
		{"no counterexample outside a condition", `theory t operator down(n: ℕ1) is n − 1 end end uses t
			context c constants k axioms @k down(k) < 1 theorem @t k = 1 end`, "t/THM", proved, ""},
		{"a definition that is not always defined", "theory t operator inv(n: ℤ) is 1 ÷ n end end", "inv/Op-WD", refuted, "n 0"},
		{"capture of an operand", "theory t predicate below(n: ℤ) is ∀x·x < n ⇒ x < 5 end theorems @t ∀x·below(x) end", "t/S-THM", refuted, "x 6"},
		{"capture of an axiomatic operator", `theory t operator big(m: ℤ) is bool(∃k·k > m) end axiomatic a operator k: ℤ end end
			theorems @t big(k) = FALSE end`, "t/S-THM", refuted, ""},
		{"capture of a constructor", `theory a parameters T predicate only(s: ℙ(T), m: T) is ∀x·x ∈ s ⇒ x = m end end
			theory t imports a datatype Axis x y end theorems @t only(Axis, x) end`, "t/S-THM", refuted, ""},
		{"capture by the encoding's own names", "theory t datatype D e v(s: BOOL) end theorems @t card(D) = 3 end", "t/S-THM", proved, ""},
		{"a carrier set with the name of a parameter", `theory t parameters T operator others(s: ℙ(T)) is T ∖ s end end uses t
			context c sets T axioms theorem @t others({TRUE}) = {FALSE} end`, "t/THM", proved, ""},

		{"one axiom at two types", `theory t parameters T axiomatic a operator pick(s: ℙ(T)): T end axioms @a ∀s·s ⊆ T ∧ s ≠ ∅ ⇒ pick(s) ∈ s end end uses t
			context c axioms theorem @t pick({1}) = 1 ∧ pick({TRUE}) = TRUE end`, "t/THM", proved, ""},
		{"an axiom about every type stops a refutation", `theory t parameters T axiomatic a operator pick(s: ℙ(T)): T end axioms @a ∀s·s ⊆ T ∧ s ≠ ∅ ⇒ pick(s) ∈ s end end uses t
			context c axioms theorem @t pick({1, 2}) = 1 end`, "t/THM", unknown, ""},
		{"one operator at two types", lists + "theory t imports Lists theorems @t ∀a, b·a ∈ List(ℤ) ∧ b ∈ List(BOOL) ⇒ size(a) = size(b) end", "t/S-THM", refuted, ""},
		{"an axiomatic type taken for finite", "theory t axiomatic a sets R end theorems @t finite(R) end", "t/S-THM", refuted, ""},
		{"a counterexample keeps the axioms", "theory t axiomatic a operator k: ℤ end axioms @a k > 7 end theorems @t k > 8 end", "t/S-THM", refuted, "k 8"},
		{"a theorem does not prove itself", "theory t axiomatic a predicate p(n: ℤ) end end theorems @t p(1) @u p(1) end", "t/S-THM", refuted, ""},

		{"a false claim to commute", "theory t commutative infix operator less(a: ℤ, b: ℤ) is a − b end end", "less/Op-COMMUT", refuted, ""},
		{"a true claim to associate", "theory t associative infix operator top(a: ℤ, b: ℤ) is max({a, b}) end end", "top/Op-ASSOC", proved, ""},
		{"a false rewrite rule", "theory t rules r(x: ℤ) rewrite r x ∗ x @a x when x ≥ 0 end end end", "r/S/a", refuted, "x "},
		{"a rule that makes a formula undefined", "theory t rules r(x: ℤ) rewrite r x − x @a 0 ÷ x end end end", "r/WD-S/a", refuted, "x 0"},
		{"a rule that is not complete", "theory t rules r(x: ℤ) complete rewrite r max({x, 0}) @a x when x > 0 @b 0 when x < 0 end end end", "r/C", refuted, "x 0"},
		{"a false inference", "theory t rules r(x: ℤ) inference r given x ≥ 0 infer x > 0 end end end", "r/S-INF", refuted, "x 0"},

		{"definitions that blow up", doubling("operator f0(x: ℤ) is x + x end", "operator f<n>(x: ℤ) is f<m>(f<m>(x)) end") +
			"rules r(y: ℤ) rewrite r f40(y) @a y end end end", "r/S/a", unknown, ""},
		{"types that blow up", doubling("datatype D0 c0(a0: ℤ) end", "datatype D<n> c<n>(a<n>: D<m>, b<n>: D<m>) end") +
			"theorems @t ∀x·a40(x) = b40(x) end", "t/S-THM", unknown, ""},
	} {
		t.Run(test.what, func(t *testing.T) {
			t.Parallel()
			list := slices.DeleteFunc(generate(t, test.source), func(o *obligations.Obligation) bool { return o.Name != test.name })
			if len(list) != 1 {
				t.Fatalf("there are %d obligations called %s", len(list), test.name)
			}
			outcome, err := check.Run(t.Context(), solvertest.Pool(t), list, check.Options{})
			if err != nil {
				t.Fatal(err)
			}
			got := outcome.Results[0]
			if got.Verdict != test.want || !strings.Contains(fmt.Sprint(got.Counterexample), test.shows) {
				t.Errorf("got %s %v (%s), want %s %s", got.Verdict, got.Counterexample, got.Reason, test.want, test.shows)
			}
		})
	}
}

func TestAProofRestsOnWhatItTakesFromATheory(t *testing.T) {
	// Only the contexts are asked for. Two theories of one file have a label in common.
	const source = `uses a b
theory a parameters T
  axiomatic x operator g(x: T): ℤ end axioms @low ∀x·x ∈ T ⇒ g(x) ≥ 0 end
  theorems @thm ∀x·x ∈ T ⇒ g(x) = 0
end
theory b operator inv(n: ℤ) is 1 ÷ n end operator two is 2 end theorems @thm two > 1 end
context c axioms theorem @false g(5) < 1 theorem @axiom g(TRUE) ≥ 0 theorem @defined inv(1) < two end
context d constants k axioms @k k = 0 ∧ inv(k) = inv(k) theorem @vacuous k = 1 end`
	list := slices.DeleteFunc(generate(t, source), func(o *obligations.Obligation) bool { return o.Theory != nil && o.FullName() != "b/thm/S-THM" })
	outcome, err := check.Run(t.Context(), solvertest.Pool(t), list, check.Options{})
	if err != nil {
		t.Fatal(err)
	}
	got := support(outcome)
	for name, want := range map[string]string{
		"c/false/THM":   "a/thm ; a/thm/S-THM",
		"c/axiom/THM":   "a/low",
		"c/defined/THM": "b/inv b/two ; b/inv/Op-WD",
		"d/vacuous/THM": "d/k b/inv ; b/inv/Op-WD",
	} {
		if got[name] != want {
			t.Errorf("%s: got %q, want %q", name, got[name], want)
		}
	}
	if added := outcome.Results[len(list):]; len(added) != 2 || added[0].Verdict != check.Unknown || added[1].Verdict != check.Refuted {
		t.Errorf("the results that were not asked for are %v", added)
	}
}

func TestContradictoryAxiomsOfATheoryGetAWarning(t *testing.T) {
	for _, axioms := range []string{"@fine k ≠ 3 @bad k > 1 ∧ k < 0", "@fine k ≠ 3 @bad finite(T)"} {
		outcome := run(t, "uses t\ntheory t parameters T axiomatic a operator k: ℤ end axioms "+axioms+" end end context c axioms theorem @t 1 < 2 end", check.Options{})
		if w := outcome.Warnings; len(w) != 1 || w[0].Component != "t" || !strings.Contains(w[0].Message, "(see bad)") {
			t.Errorf("%s: got %v", axioms, w)
		}
	}
}

func TestTheCacheFollowsEditsOfATheory(t *testing.T) {
	const model = "\ncontext c sets S constants k axioms @k k ⊂ S theorem @t finite(k) theorem @u limit > 3 end"
	const before = "uses t\ntheory t parameters U operator base is 4 end operator limit is base end axiomatic a axioms @a ∀s·s ⊂ U ⇒ finite(s) end end"
	dir := t.TempDir()
	verdicts := func(source string) string {
		outcome, solved := runCached(t, dir, source+model, check.Options{})
		return fmt.Sprint(findings(outcome)["t/THM"].Verdict, " ", findings(outcome)["u/THM"].Verdict, " ", len(solved))
	}
	for _, step := range [][2]string{
		{before, "proved proved 2"},
		{before, "proved proved 0"},
		{strings.Replace(before, "is 4", "is 3", 1), "proved unknown 1"},
		{strings.NewReplacer("parameters U", "", "axiomatic a", "axiomatic a sets U").Replace(before), "refuted proved 2"},
	} {
		if got := verdicts(step[0]); got != step[1] {
			t.Errorf("%s: got %s, want %s", step[0], got, step[1])
		}
	}
}

// No check of a model asks for these obligations, so this test is what stands for their proofs.
func TestTheLibraryIsProved(t *testing.T) {
	list := obligations.Generate(translatetest.Path(t, "../../eventb/load/library"))
	outcome, err := check.Run(t.Context(), solvertest.Pool(t), list, check.Options{NoSearch: true, Timeout: 10 * time.Minute})
	if err != nil || len(list) < 70 || len(outcome.Warnings) > 0 {
		t.Fatal(len(list), err, outcome.Warnings)
	}
	for _, r := range outcome.Results {
		if r.Verdict != check.Proved {
			t.Errorf("%s is %s: %s", r.Obligation.FullName(), r.Verdict, r.Reason)
		}
	}
}
