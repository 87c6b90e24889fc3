package rodin_test

import (
	"fmt"

	"github.com/evb-toolkit/evb/eventb/rodin"
)

func ExampleReadContext() {
	c, diagnostics := rodin.ReadContext("doors", "doors.buc", []byte(`
<org.eventb.core.contextFile org.eventb.core.configuration="org.eventb.core.fwd" version="3">
  <org.eventb.core.carrierSet name="a" org.eventb.core.identifier="DOOR"/>
</org.eventb.core.contextFile>`))
	fmt.Println(c.Sets[0].Text, c.Sets[0].Pos, diagnostics)
	// Output: DOOR doors.buc:3:3 []
}
