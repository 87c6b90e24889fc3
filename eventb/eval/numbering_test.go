package eval

import (
	"errors"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
)

// infiniteWorld has an infinite P with the element x, and S = {a, b}.
func infiniteWorld() (Evaluator, formulatest.Scope) {
	scope := formulatest.NewScope("P", "S")
	scope["x"], scope["a"] = formula.GivenType("P"), formula.GivenType("S")
	return Evaluator{Names: map[string]Value{
		"P": Numbering{"P": "p"}.Carrier("P"), "S": NewCarrier("a", "b"), "x": Element{1, "p2"}, "a": Element{0, "a"},
	}}, scope
}

func TestPredicatesOverAnInfiniteCarrierSet(t *testing.T) {
	ev, scope := infiniteWorld()
	for text, want := range map[string]bool{
		"finite(P)":                          false,
		"finite(P ∖ {x})":                    false,
		"finite({x} × S)":                    true,
		"∀y·y ∈ P":                           true, // No negative number is among the elements.
		"∀y⦂P·∃z·z ≠ y":                      true,
		"dom(id ⦂ ℙ(P × P)) = P":             true,
		"ran(prj1 ⦂ ℙ(P × S × P)) = P":       true,
		"{y⦂P·⊤ ∣ y} = P":                    true,
		"(λy⦂P·⊤ ∣ a) ∈ P → S":               true,
		"(λy⦂P·⊤ ∣ a) ∈ P ↣ S":               false,
		"∃y·y ∉ {x} ∧ {x ↦ y} ∈ P ⤔ P ∖ {x}": true,
	} {
		if got, err := ev.Holds(t.Context(), scope.Predicate(t, text)); got != want || err != nil {
			t.Errorf("%s: got %t, %v", text, got, err)
		}
	}
	if _, err := ev.Holds(t.Context(), scope.Predicate(t, "card(P) > 0")); !errors.Is(err, ErrUndefined) {
		t.Errorf("card(P) gives %v", err)
	}
}

func TestValuesOverAnInfiniteCarrierSetAreInItsOwnTerms(t *testing.T) {
	ev, scope := infiniteWorld()
	for _, line := range lines(`
P  is  P
P ∖ {x}  is  P ∖ {p2}
(P ∖ {x}) ∩ {x}  is  ∅
P ∩ {x}  is  {p2}
P × {a}  is  {p1 ↦ a, p2 ↦ a, p3 ↦ a, p4 ↦ a, p5 ↦ a, …}
{a ↦ P}  is  {a ↦ P}
`) {
		text, want, _ := strings.Cut(line, "  is  ")
		f := scope.Expression(t, text)
		v, err := ev.Value(t.Context(), f)
		if err != nil || v.String() != want {
			t.Fatalf("%s: got %v, %v", text, v, err)
		}
		// The value can be given to a name.
		ev.Names["v"] = v
		if same, err := ev.Holds(t.Context(), formula.New(formula.Eq, formula.NewIdent("v", f.Type), f)); !same {
			t.Errorf("%s differs from its value: %v", text, err)
		}
	}
}
