package jsondoc

import (
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb"
)

func TestObjectHasVersionFieldsAndDiagnostics(t *testing.T) {
	var out strings.Builder
	err := Write(&out,
		[]eventb.Diagnostic{{Code: "syntax", Pos: eventb.Position{File: "m.bum", Line: 3}, Formula: "ℕ ∈", Offset: 4}},
		List("labels", []string{"<a>", "\x1b\u009b\u202e"}, strings.ToLower),
		List("none", nil, strings.ToLower),
		Field{"count", 2})
	if err != nil {
		t.Fatal(err)
	}
	want := `{
  "formatVersion": 1,
  "labels": [
    "<a>",
    "\u001b\u009b\u202e"
  ],
  "none": [],
  "count": 2,
  "diagnostics": [
    {"severity":"error","code":"syntax","file":"m.bum","line":3,"component":"","element":"","message":"","formula":"ℕ ∈","offset":2}
  ]
}
`
	if out.String() != want {
		t.Errorf("got\n%s\nwant\n%s", out.String(), want)
	}
}
