package convert_test

import (
	"fmt"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/convert"
	"github.com/evb-toolkit/evb/eventb/load"
)

func ExampleFiles() {
	p := load.Text("context floors sets FLOOR end machine cabin sees floors end")
	set, err := convert.Files([]*eventb.Project{p}, "lift", convert.Rodin)
	if err != nil {
		panic(err)
	}
	for _, f := range set.Files {
		fmt.Println(f.Name)
	}
	// Output:
	// floors.buc
	// cabin.bum
	// .project
}
