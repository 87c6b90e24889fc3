package load_test

import (
	"context"
	"fmt"
	"testing/fstest"

	"github.com/evb-toolkit/evb/eventb/load"
)

func ExampleFS() {
	projects, err := load.FS(context.Background(), fstest.MapFS{
		"lift/cabin.eventb": {Data: []byte("machine cabin sees floors end")},
		"lift/floors.buc":   {},
	}, "workspace")
	if err != nil {
		panic(err)
	}
	lift := projects[0]
	fmt.Println(lift.Name, lift.Machines[0].Name, lift.Diagnostics[0].Message)
	// Output: lift cabin the file is empty
}

func ExampleText() {
	p := load.Text("context floors constants top axioms @type top : NAT1 end")
	fmt.Println(p.Context("floors").Axioms[0].Formula.Text)
	// Output: top ∈ ℕ1
}
