package eventb_test

import (
	"fmt"

	"github.com/evb-toolkit/evb/eventb"
)

func ExampleDiagnostic() {
	start := eventb.Position{File: "door.eventb", Line: 7, Column: 12}
	fmt.Println(eventb.Diagnostic{
		Code:    eventb.CodeTextSyntax,
		Pos:     start.After("x ∈ ℕ ∧\n  y ∈ ℕ "),
		Element: "open/grd1",
		Message: "this comment is never closed",
	})
	// Output: door.eventb:8:9: error: open/grd1: this comment is never closed [text-syntax]
}
