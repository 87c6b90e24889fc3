// Package render lays out diagnostics, machines and obligations, as text and as JSON.
package render

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
)

// excerptReach is how many characters of a formula are shown on each side of the caret.
const excerptReach = 60

// Diagnostic prints a line that editors can follow and, if the fault is in a formula, the
// formula with a caret under it.
func Diagnostic(p *terminal.Printer, d eventb.Diagnostic) {
	colour := terminal.Red
	if d.Severity == eventb.Warning {
		colour = terminal.Yellow
	}
	p.Printf("%s: %s: ", p.Paint(terminal.Bold, d.Pos), p.Paint(colour, d.Severity))
	if d.Element != "" {
		p.Printf("%s: ", d.Element)
	}
	p.Printf("%s %s\n", d.Message, p.Paint(terminal.Dim, "["+d.Code+"]"))
	if d.Formula != "" {
		before, after := excerpt(d.Formula, d.Offset)
		p.Printf("    %s%s\n    %s%s\n", before, after, terminal.Pad("", terminal.Width(before)), p.Paint(colour, "^"))
	}
}

// excerpt returns what stands before and after a byte offset on its line, shortened if long.
func excerpt(text string, offset int) (before, after string) {
	text = strings.TrimRightFunc(text, unicode.IsSpace)
	offset = min(max(offset, 0), len(text))
	before = text[strings.LastIndexByte(text[:offset], '\n')+1 : offset]
	after, _, _ = strings.Cut(text[offset:], "\n")
	blanks := strings.NewReplacer("\t", " ", "\r", "")
	before, after = strings.TrimLeft(blanks.Replace(before), " "), blanks.Replace(after)
	if n := utf8.RuneCountInString(before); n > excerptReach {
		before = "…" + string([]rune(before)[n-excerptReach:])
	}
	if utf8.RuneCountInString(after) > excerptReach {
		after = string([]rune(after)[:excerptReach]) + "…"
	}
	return before, after
}
