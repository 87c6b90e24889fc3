package gogen_test

import (
	"fmt"
	"log"
	"regexp"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/gogen"
	"github.com/evb-toolkit/evb/translate/lower"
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
	files, err := gogen.Generate(model.Machine("door"), lower.Scope{Size: 8}, "")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s", regexp.MustCompile(`(?s)// Enter performs.*`).Find(files[0].Data))
	// Output:
	// // Enter performs the event enter.
	// func (m *Machine) Enter(p Person) error {
	// 	if err := m.CheckEnter(p); err != nil {
	// 		return err
	// 	}
	// 	next := m.State
	// 	// @in inside ≔ inside ∪ {p}
	// 	next.Inside = m.Inside.With(p)
	// 	m.State = next
	// 	return nil
	// }
}
