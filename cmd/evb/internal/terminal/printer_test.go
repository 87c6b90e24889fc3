package terminal

import (
	"errors"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula"
)

func TestSafeSpellsWhatATerminalWouldObey(t *testing.T) {
	for text, want := range map[string]string{
		"x ∈ ℕ, été":          "x ∈ ℕ, été",
		"a\x1b[2Jb":           `a\x1b[2Jb`,
		"two\nlines\t\r":      `two\nlines\t\r`,
		"\u009b31m\x7f":       `\u009b31m\x7f`,
		"\u202eright to left": `\u202eright to left`,
		"bad \xff byte":       `bad \xff byte`,
		"f \ue103 g \ue102":   "f <+ g <<->>",
	} {
		if got := Safe(text); got != want {
			t.Errorf("Safe(%q) = %q, want %q", text, got, want)
		}
	}
}

type label string

func TestArgumentsAreMadeSafeAndTextIsNot(t *testing.T) {
	var out strings.Builder
	p := NewPrinter(&out)
	p.Printf("%s|%s|%s|%s|%d|%s\n", "a\n", label("b\n"), errors.New("c\n"), Text("d\n"), 7, p.Paint(Red, "e\n"))
	p.Colour, p.ASCII = true, true
	p.Printf("%s", p.Paint(Red, formula.PowerType(formula.IntegerType)))
	if err := p.Flush(); err != nil {
		t.Fatal(err)
	}
	if want := "a\\n|b\\n|c\\n|d\n|7|e\\n\n\x1b[31mPOW(INT)\x1b[0m"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

func TestPadCountsColumns(t *testing.T) {
	if got, want := Pad("状態\t", 8), Text(`状態\t  `); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
