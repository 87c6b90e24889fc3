package formula_test

import (
	"strings"
	"testing"
	"unsafe"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
)

// spans lists the text of each node, a binder's names before its operands.
func spans(text string, f *formula.Formula) []string {
	list := []string{text[f.Start:f.End]}
	for _, part := range append(f.Bound[:len(f.Bound):len(f.Bound)], f.Args...) {
		list = append(list, spans(text, part)...)
	}
	return list
}

func TestEveryNodeSpansItsText(t *testing.T) {
	for text, want := range map[string]string{
		" ((a+b) ∗ c+ d+(e) = −1) ":  "(a+b) ∗ c+ d+(e) = −1|(a+b) ∗ c+ d+(e)|(a+b) ∗ c|a+b|a|b|c|d|e|−1",
		"¬(f∼(x') ∈ r[{}])":          "¬(f∼(x') ∈ r[{}])|f∼(x') ∈ r[{}]|f∼(x')|f∼|f|x'|r[{}]|r|{}",
		"∀x⦂ℤ,y·finite(∅⦂ℙ(S))":      "∀x⦂ℤ,y·finite(∅⦂ℙ(S))|x⦂ℤ|y|finite(∅⦂ℙ(S))|∅⦂ℙ(S)",
		"{−x ∣ ⊤} = ℕ":               "{−x ∣ ⊤} = ℕ|{−x ∣ ⊤}|x|⊤|−x|x|ℕ",
		"(λ(a↦b)↦c⦂ℤ·⊥∣(007)) = {g}": "(λ(a↦b)↦c⦂ℤ·⊥∣(007)) = {g}|λ(a↦b)↦c⦂ℤ·⊥∣(007)|a|b|c⦂ℤ|⊥|(a↦b)↦c⦂ℤ·⊥∣(007)|(a↦b)↦c⦂ℤ|a↦b|a|b|c|007|{g}|g",
	} {
		f, err := formula.ParsePredicate(text)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(spans(text, f), "|"); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestTheValueOfAPointwiseActionSpansTheAction(t *testing.T) {
	const text = " f(x) ≔ (1) "
	a, err := formula.ParseAssignment(text)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := strings.Join(spans(text, a.Values[0]), "|"), "f(x) ≔ (1)|f|f(x) ≔ (1)|f(x) ≔ (1)|x|1"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestANodeFitsTheAllocatorsClassOf112Bytes(t *testing.T) {
	if size := unsafe.Sizeof(formula.Formula{}); size > 112 {
		t.Errorf("a node takes %d bytes", size)
	}
}

func TestTheSpanOfARandomNodeIsReadBackAsThatNode(t *testing.T) {
	scope := formulatest.NewScope("S")
	generator := formulatest.NewGenerator(2, formula.FreeNames(scope.Predicate(t, "x ↦ n ∈ r ∧ r ∈ S ↔ ℤ ∧ x ∈ s"))...)
	for range 300 {
		text := generator.Predicate(4).TypedString()
		var implied *formula.Formula
		scope.Predicate(t, text).Inspect(func(node *formula.Formula) bool {
			parse := formula.ParseExpression
			if node.IsPredicate() {
				parse = formula.ParsePredicate
			}
			if again, err := parse(text[node.Start:node.End]); node != implied && (err != nil || again.String() != node.String()) {
				t.Fatalf("in %s, %s spans %s", text, node, text[node.Start:node.End])
			}
			if node.IsLambda() {
				implied = node.Args[1]
			}
			return true
		})
	}
}
