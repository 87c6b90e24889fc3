package text

import (
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb"
)

func TestALabelThatRunsIntoItsFormulaGetsAWarning(t *testing.T) {
	for clause, tail := range map[string]string{
		"@pos:¬ x = 0":            "¬",
		"@pos:not x = 0":          "not",
		"@pos¬ x = 0":             "¬",
		"@req-1.2¬ x = 0":         "¬",
		"@pos:¬ ∀y·y > x":         "¬",
		"@pos:− x > 0":            "−",
		"@pos- x > 0":             "-",
		"@pos:x − 1 > 0":          "x",
		"@pos:2∗ x > 1":           "2∗",
		"@pos:x>0∧ y > 0":         "x>0∧",
		"@pos:x>0=> y > 0":        "x>0=>",
		"@pos:!x. x > 0":          "!x.",
		"@pos:f (x) > 0":          "f",
		"@pos:x>0":                "x>0",
		"@x>0∨ y > 0":             ">0∨",
		"@act:x, y ≔ 1, 2":        "x,",
		"@pos: ¬ x = 0":           "",
		`@"pos:¬" x = 0`:          "",
		"@REQ:12 x > 0":           "",
		"@safety:door x > 0":      "",
		"@inv-1 −x > 0":           "",
		"@inv1. x > 0":            "",
		"@inv1,2 (x > 0)":         "",
		"@x≥0 x ≥ 0":              "",
		"@x' x' = 1":              "",
		"@cannot x = 0":           "",
		"@grd(2) x = 0":           "",
		"@pos:/* why */ ¬(x = 0)": "",
	} {
		p := Read("f.eventb", []byte("context c axioms "+clause+"\nend"))
		label, _, _ := strings.Cut(strings.Replace(clause[1:], "/*", " ", 1), " ")
		if got := p.Contexts[0].Axioms[0].Label; got != strings.Trim(label, `"`) {
			t.Errorf("%s: the label is %q", clause, got)
		}
		warned := len(p.Diagnostics) == 1 && p.Diagnostics[0].Severity == eventb.Warning && strings.HasPrefix(p.Diagnostics[0].Message, "“"+tail+"”")
		if tail == "" && len(p.Diagnostics) > 0 || tail != "" && !warned {
			t.Errorf("%s: got %v, want a warning about %q", clause, p.Diagnostics, tail)
		}
	}
}

func TestWarningsDoNotEndTheReading(t *testing.T) {
	p := Read("f.eventb", []byte("context c axioms "+strings.Repeat("@a:¬ x = 0 ", 2*maxLabelWarnings)+"end context d end"))
	if len(p.Contexts) != 2 || len(p.Diagnostics) != maxLabelWarnings {
		t.Errorf("%d contexts and %d diagnostics", len(p.Contexts), len(p.Diagnostics))
	}
}
