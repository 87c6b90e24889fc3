package animate_test

import (
	"context"
	"fmt"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

func ExampleStep() {
	model, _ := translate.Check(load.Text(`
context office sets PERSON end
machine door sees office
variables inside
invariants @room inside ⊆ PERSON
events
  event INITIALISATION then @empty inside ≔ ∅ end
  event enter any p where @outside p ∉ inside then @in inside ≔ inside ∪ {p} end
end`))
	people := eval.NewCarrier("ann", "bob")
	enter, ann := model.Machine("door").Event("enter"), animate.Values{"p": people.Members()[0]}

	after, err := animate.Step(context.Background(), enter, animate.Values{"PERSON": people, "inside": eval.NewSet()}, ann)
	fmt.Println(after["inside"], err)
	_, err = animate.Step(context.Background(), enter, after, ann)
	fmt.Println(err)
	// Output:
	// {ann} <nil>
	// event "enter": guard "outside" is false
}
