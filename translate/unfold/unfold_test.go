package unfold_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/translatetest"
	"github.com/evb-toolkit/evb/translate/unfold"
)

// everyEncoding has a datatype for each way of encoding one.
const everyEncoding = `
uses t
theory t
  parameters T
  datatype List(T) nil cons(head: T, tail: List(T)) end
  datatype Tree(T) leaf one(only: Tree(T)) fork(left: Tree(T), item: T, right: Tree(T)) end
  datatype Chain stop halt link(next: Chain) end
  datatype Either(T) neither this(value: T) both(flag: BOOL, rest: List(T)) end
  datatype Point point(px: ℤ, py: Chain) end
  operator size(l: List(T)) case l = nil is 0 case l = cons(x, r) is 1 + size(r) end
  operator orZero(e: Either(ℤ)) case e = neither is 0 case e = this(v) is v case e = both(b, r) is COND(b = TRUE, size(r), 2) end
  predicate isLeaf(t: Tree(T)) case t = leaf is ⊤ case t = one(u) is ⊥ case t = fork(l, x, r) is ⊥ end
  operator less(n: ℕ1) is n − 1 end
  operator first(a: ℤ, b: ℤ) is a end
end
machine m end`

// grammar gives the forms of each sort. A capital in brackets is a sort, and the first form of each has none.
var grammar = map[string][]string{
	"Z": {"0", "1", "(−1)", "head([L])", "item([T])", "value([E])", "size([L])", "orZero([E])", "px([R])", "less([Z])", "first([Z], 1 ÷ [Z])"},
	"L": {"(nil ⦂ List(ℤ))", "cons([Z], [L])", "cons([Z], [L])", "tail([L])", "rest([E])", "{1 ↦ [L]}(1)"},
	"T": {"(leaf ⦂ Tree(ℤ))", "one([T])", "fork([T], [Z], [T])", "fork([T], [Z], [T])", "only([T])", "left([T])", "right([T])", "{1 ↦ [T]}(1)", "{1 ↦ [T]}(1)"},
	"C": {"stop", "halt", "link([C])", "next([C])", "py([R])", "{1 ↦ [C]}(1)"},
	"E": {"(neither ⦂ Either(ℤ))", "this([Z])", "both(bool([P]), [L])", "{1 ↦ [E]}(1)"},
	"R": {"point(0, stop)", "point([Z], [C])", "{1 ↦ [R]}([Z])"},
	"P": {"⊤", "[Z] = [Z]", "[L] = [L]", "[T] = [T]", "[C] ≠ [C]", "[E] = [E]", "[R] = [R]", "isLeaf([T])", "[L] ∈ List(ℕ)", "[T] ∈ Tree(ℕ1)", "[E] ∈ Either({0})",
		"[C] ∈ Chain", "([P] ∨ [P])", "([P] ⇒ [P])", "(∃x·x ∈ {[T], [T]} ∧ x ∈ Tree({1}))", "card({[L], [L]}) = 1", "{[L]} ⊆ List(ℕ)"},
}

func randomText(r *rand.Rand, sort string, depth int) string {
	forms := grammar[sort]
	if depth == 0 {
		return forms[0]
	}
	text := forms[r.IntN(len(forms))]
	for {
		before, rest, found := strings.Cut(text, "[")
		if !found {
			return text
		}
		text = before + randomText(r, rest[:1], depth-1) + rest[2:]
	}
}

func predicate(t *testing.T, m *translate.Machine, text string) *formula.Formula {
	t.Helper()
	f, err := m.Language.Syntax.ParsePredicate(text)
	if err == nil {
		f, _, err = formula.Check(f, func(string) (*formula.Type, bool) { return nil, false })
	}
	if err != nil {
		t.Fatal(text, err)
	}
	return f
}

// tagsOf gives the carrier sets and the constants that an encoding adds their values.
func tagsOf(m *translate.Machine) map[string]eval.Value {
	names := map[string]eval.Value{}
	for _, set := range m.Sets() {
		var members []string
		for _, c := range m.Constants() {
			if c.Type == set.Type.Elem {
				names[c.Name], members = eval.Element{Index: len(members), Name: c.Name}, append(members, c.Name)
			}
		}
		names[set.Name] = eval.NewCarrier(members...)
	}
	return names
}

func outcome(holds bool, err error) string {
	if errors.Is(err, eval.ErrUndefined) {
		return "undefined"
	}
	return fmt.Sprint(holds, err)
}

func TestAnEncodedPredicateMeansTheSameAndIsDefinedInTheSamePlaces(t *testing.T) {
	m := translatetest.Text(t, everyEncoding).Machines[0]
	r, seen := rand.New(rand.NewPCG(1, 0)), map[string]int{}
	for range 1500 {
		f := predicate(t, m, randomText(r, "P", 4))
		core, err := unfold.Machine(m, f)
		if err != nil {
			t.Fatal(f, err)
		}
		if !core.Predicates[0].IsCore() {
			t.Fatalf("%v becomes %v", f, core.Predicates[0])
		}
		want, got := outcome(eval.Evaluator{}.Holds(t.Context(), f)), outcome(eval.Evaluator{Names: tagsOf(core.Machine)}.Holds(t.Context(), core.Predicates[0]))
		if seen[want]++; got != want {
			t.Fatalf("%v is %s, and its encoding is %s", f, want, got)
		}
	}
	if seen["true <nil>"] < 100 || seen["false <nil>"] < 100 || seen["undefined"] < 100 {
		t.Errorf("the predicates are not varied enough: %v", seen)
	}
}

func TestAValueIsDecodedAsItIsWritten(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	for sort, set := range map[string]string{"L": "List(ℤ)", "T": "Tree(ℤ)", "C": "Chain", "E": "Either(ℤ)", "R": "Point"} {
		for decoded := 0; decoded < 15; {
			source := strings.Replace(everyEncoding, "machine m end", "machine m variables v invariants @v v ∈ "+set+" events event INITIALISATION then @a v ≔ "+randomText(r, sort, 3)+" end end", 1)
			m := translatetest.Text(t, source).Machines[0]
			want, err := eval.Evaluator{}.Value(t.Context(), m.Events[0].Actions[0].Assignment.Values[0])
			if err != nil {
				continue
			}
			core, err := unfold.Machine(m)
			if err != nil {
				t.Fatal(err)
			}
			names := tagsOf(core.Machine)
			if names["v"], err = (eval.Evaluator{Names: names}).Value(t.Context(), core.Events[0].Actions[0].Assignment.Values[0]); err != nil {
				t.Fatal(want, err)
			}
			if got := core.Restore("v", names["v"], names); got.String() != want.String() {
				t.Errorf("%v is decoded as %v", want, got)
			}
			if typed, err := (eval.Evaluator{Names: names}).Holds(t.Context(), core.Invariants[0].Formula); !typed {
				t.Errorf("the encoding of %v is not let in: %v", want, err)
			}
			decoded++
		}
	}
}

func TestWhatEncodesNoValueIsNotLetIn(t *testing.T) {
	for set, junk := range map[string][]string{
		"List(ℤ)":   {"{2 ↦ 0}", "{1 ↦ 0, 1 ↦ 1}", "{0 ↦ 0, 1 ↦ 0}"},
		"Chain":     {"∅", "{1 ↦ link}", "{1 ↦ stop, 2 ↦ stop}", "{1 ↦ stop, 3 ↦ stop}", "{0 ↦ link, 1 ↦ stop}"},
		"Either(ℤ)": {"neither ↦ 1 ↦ FALSE ↦ ∅", "this ↦ 1 ↦ FALSE ↦ {1 ↦ 0}", "both ↦ 0 ↦ TRUE ↦ {2 ↦ 0}"},
		"Tree(ℤ)":   {"{0 ↦ 1 ↦ (leaf ↦ 1)}", "{0 ↦ 1 ↦ (one ↦ 0), 1 ↦ 2 ↦ (leaf ↦ 0)}", "{0 ↦ 1 ↦ (leaf ↦ 0), 5 ↦ 8 ↦ (leaf ↦ 0)}", "{0 ↦ 1 ↦ (fork ↦ 0), 0 ↦ 2 ↦ (leaf ↦ 0)}"},
	} {
		m := translatetest.Text(t, strings.Replace(everyEncoding, "machine m end", "machine m variables v invariants @v v ∈ "+set+" end", 1)).Machines[0]
		core, err := unfold.Machine(m)
		if err != nil {
			t.Fatal(err)
		}
		names, types := tagsOf(core.Machine), map[string]*formula.Type{"v": core.Variables[0].Type}
		for _, c := range core.Constants() {
			types[c.Name] = c.Type
		}
		for _, text := range junk {
			equation, err := formula.ParsePredicate("v = " + text)
			if err == nil {
				equation, _, err = formula.Check(equation, func(name string) (*formula.Type, bool) { return types[name], true })
			}
			if err == nil {
				names["v"], err = eval.Evaluator{Names: names}.Value(t.Context(), equation.Args[1])
			}
			if err != nil {
				t.Fatal(text, err)
			}
			if typed, err := (eval.Evaluator{Names: names}).Holds(t.Context(), core.Invariants[0].Formula); typed || err != nil {
				t.Errorf("%s is let in as a %s: %v", text, set, err)
			}
		}
	}
}
