package valuecode

import (
	"math/rand/v2"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval/evaltest"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
)

func namesOf(t *testing.T, text string) []*formula.Formula {
	return formula.FreeNames(formulatest.NewScope("S", "T").Predicate(t, text))
}

func TestValuesComeBackAsTheyWere(t *testing.T) {
	names, random := namesOf(t, "x ∈ S ∧ r ∈ T ↔ ℙ(ℤ × BOOL) ∧ p ∈ ℤ × (S × T)"), rand.New(rand.NewPCG(1, 2))
	for range 100 {
		world := evaltest.NewWorld(random, names...)
		stored, _ := Encode(names, world.Names)
		values, ok := stored.Decode(names)
		for name, want := range world.Names {
			if !ok || values[name].String() != want.String() {
				t.Fatalf("%s = %v comes back as %v", name, want, values[name])
			}
		}
	}
}

func TestAValueIsNotReadAtAnotherType(t *testing.T) {
	names := namesOf(t, "x ∈ S ∧ T = T")
	stored, _ := Encode(names, evaltest.NewWorld(rand.New(rand.NewPCG(1, 2)), names...).Names)
	for _, text := range []string{"x ∈ T ∧ S = S", "x ∈ ℤ", "x ∈ S ∧ y ∈ S"} {
		if values, ok := stored.Decode(namesOf(t, text)); ok {
			t.Errorf("%s: got %v", text, values)
		}
	}
}
