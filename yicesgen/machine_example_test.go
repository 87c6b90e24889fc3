package yicesgen_test

import (
	"fmt"
	"log"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/lower"
	"github.com/evb-toolkit/evb/yicesgen"
)

func ExampleGenerate() {
	model, _ := translate.Check(load.Text(`
context office sets PERSON end
machine door sees office
variables inside
invariants @room inside ⊆ PERSON
events
  event INITIALISATION then @empty inside ≔ ∅ end
  event enter any p where @outside p ∉ inside then @in inside ≔ inside ∪ {p} end
end`))
	code, err := yicesgen.Generate(model.Machines, lower.Scope{Size: 8})
	if err != nil {
		log.Fatal(err)
	}
	door, enter := code.Machines[0], model.Machine("door").Event("enter")
	fmt.Println(door.File, door.Step(enter, "s0", "ann"))
	fmt.Println(door.Formula(enter.Guards[0].Formula, "s0", map[string]string{"p": "ann"}))
	// Output:
	// door.ys (enter s0 ann)
	// (not (bset-is-member (inside s0) ann)) <nil>
}
