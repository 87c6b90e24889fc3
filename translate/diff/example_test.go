package diff_test

import (
	"fmt"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/diff"
)

func ExampleVersions() {
	before, _ := translate.Check(load.Text("context c constants n axioms @size n ∈ 1‥8 theorem @small n < 9 end"))
	after, _ := translate.Check(load.Text("context c constants n axioms @size n ∈ 1‥16 theorem @small n < 9 end"))
	report := diff.Versions(before, after)
	change, obligation := report.Components[0].Changes[0], report.Obligations[0]
	fmt.Println(change.Kind, change.Name, change.Edits)
	fmt.Println(obligation.Name, obligation.Status)
	// Output:
	// axiom size [{unchanged n ∈ 1‥} {removed 8} {added 16}]
	// small/THM changed
}
