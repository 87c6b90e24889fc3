package closure

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/eval/evaltest"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
	"github.com/evb-toolkit/evb/obligations/explore/internal/words"
)

func testNames(t *testing.T) []*formula.Formula {
	return formula.FreeNames(formulatest.NewScope("S", "T").Predicate(t,
		"a∈S ∧ b∈T ∧ i∈ℤ ∧ j∈ℤ ∧ p∈BOOL ∧ s⊆S ∧ u⊆ℤ ∧ r∈S↔T ∧ q∈S↔S ∧ f∈ℤ↔ℤ ∧ g∈S↔ℙ(T) ∧ h∈S×T↔ℤ ∧ z⊆ℙ(S) ∧ w∈S×ℤ"))
}

// bench gives the names the values of a world: every third as a constant, and the others in a frame.
func bench(world *evaltest.World, names []*formula.Formula, turn int) (*words.Codec, *Layout, *Frame) {
	codec := &words.Codec{Carriers: map[string][]eval.Value{"S": world.Carrier("S"), "T": world.Carrier("T")}}
	layout := &Layout{Table: &codec.Table, Sizes: map[string]int{"S": len(world.Carrier("S")), "T": len(world.Carrier("T"))}, Constants: map[string][]int64{}}
	for _, x := range names {
		layout.Slot(x.Name, x.Type)
	}
	frame := layout.NewFrame()
	for i, x := range names {
		switch value, _ := codec.Encode(world.Names[x.Name], x.Type); {
		case (i+turn)%3 == 0:
			layout.Constants[x.Name] = value
		case x.Type.Kind == formula.Power:
			frame.Sets[layout.Slot(x.Name, x.Type)].Rows = value
		default:
			copy(frame.Words[layout.Slot(x.Name, x.Type):], value)
		}
	}
	return codec, layout, frame
}

func TestClosuresAgreeWithTheEvaluator(t *testing.T) {
	const rounds = 3000
	names, answered, defined := testNames(t), 0, 0
	for seed := range uint64(rounds) {
		generator, world := formulatest.NewGenerator(seed, names...), evaltest.NewWorld(rand.New(rand.NewPCG(seed, 1)), names...)
		f := generator.Expression(names[int(seed/2)%len(names)].Type, 3)
		if seed%2 == 0 {
			f = formula.New(formula.Bool, generator.Predicate(3))
		}
		want, err := eval.Evaluator{Names: world.Names, Steps: 20_000}.Value(t.Context(), f)
		if errors.Is(err, eval.ErrUndecided) {
			continue
		}
		if err == nil {
			defined++
		}
		codec, layout, frame := bench(world, names, int(seed))
		program, refused := layout.Compile(f, err == nil && seed%3 == 0)
		if refused != nil {
			continue
		}
		got := program.List(frame)
		if frame.Failed {
			continue
		}
		if err != nil {
			t.Fatalf("seed %d: %v is %v, but the evaluator says %v, in %v", seed, f, codec.Decode(got, f.Type), err, world.Names)
		}
		if expected, held := codec.Encode(want, f.Type); held && !slices.Equal(got, expected) {
			t.Fatalf("seed %d: %v is %v, want %v, in %v", seed, f, codec.Decode(got, f.Type), want, world.Names)
		}
		answered++
	}
	if answered < defined*3/4 || defined < rounds/3 {
		t.Errorf("closures answered %d of the %d formulas that have a value", answered, defined)
	}
}

func TestBoundsOnColumns(t *testing.T) {
	for text, want := range map[string]bool{
		"f ∈ 1‥2 → 5‥7": true, "f ∈ 1‥2 → 6‥7": false, "f ∈ 1‥2 → 5‥6": false, "f ∈ 2‥3 ⇸ ℕ": false, "f ∈ ℕ1 ⇸ ℕ": true,
		"∀x, y·x ↦ y ∈ f ⇒ y ≥ 5 ∧ 2 ≥ x": true, "∀x, y·x ↦ y ∈ f ⇒ y ≥ 6 ∧ y ≥ 0": false, "∀x, y·x ↦ y ∈ f ⇒ y ≤ x": false,
	} {
		layout, relation := &Layout{Table: &words.Table{}}, formula.RelationType(formula.IntegerType, formula.IntegerType)
		slot := layout.Slot("f", relation)
		program, err := layout.Compile(formulatest.Scope{"f": relation}.Predicate(t, text), false)
		if err != nil {
			t.Fatal(err)
		}
		frame := layout.NewFrame()
		frame.Sets[slot].Rows = []int64{1, 7, 2, 5}
		if got := program.Test(frame); got != want || frame.Failed {
			t.Errorf("%s is %v, want %v", text, got, want)
		}
	}
}

func TestOverflowFailsAndNeverWraps(t *testing.T) {
	for text, fails := range map[string]bool{
		"2^61": false, "2^62": true, "2^61 + 1": true, "−(2^61) − 1": true, "2^31 ∗ 2^30": false, "2^32 ∗ 2^32": true,
		"1^(2^60)": false, "card((1‥2^40) ∪ {0})": true,
	} {
		layout := &Layout{Table: &words.Table{}}
		program, err := layout.Compile(formulatest.NewScope().Expression(t, text), false)
		if err != nil {
			t.Fatal(err)
		}
		frame := layout.NewFrame()
		if program.List(frame); frame.Failed != fails {
			t.Errorf("%s: failed is %v, want %v", text, frame.Failed, fails)
		}
	}
}
