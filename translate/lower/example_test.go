package lower_test

import (
	"fmt"
	"log"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/lower"
)

func ExampleNew() {
	model, _ := translate.Check(load.Text(`
context office sets PERSON end
machine door sees office
variables inside
invariants @room inside ⊆ PERSON
events
  event INITIALISATION then @empty inside ≔ ∅ end
  event enter any p where @outside p ∉ inside then @in inside ≔ inside ∪ {p} end
end`))
	m, err := lower.New(model.Machine("door"), lower.Scope{Size: 8}, lower.Target{})
	if err != nil {
		log.Fatal(err)
	}
	action := m.Events[1].Actions[0]
	fmt.Println(action.Text, action.Assignments[0].Value.Op == lower.Union)
	// Output: @in inside ≔ inside ∪ {p} true
}
