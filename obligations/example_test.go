package obligations_test

import (
	"fmt"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/translate"
)

func ExampleGenerate() {
	model, _ := translate.Check(load.Text(`
		machine counter variables n invariants @natural n ∈ ℕ events
			event INITIALISATION then @start n ≔ 0 end
			event down where @positive n > 0 then @shrink n ≔ n − 1 end
		end`))
	for _, o := range obligations.Generate(model) {
		hypotheses, goal := o.Sequent()
		fmt.Println(o.Name, hypotheses, "⊢", goal)
	}
	// Output:
	// INITIALISATION/natural/INV [] ⊢ 0 ∈ ℕ
	// down/natural/INV [n ∈ ℕ n > 0] ⊢ n − 1 ∈ ℕ
}
