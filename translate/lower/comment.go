package lower

// This file makes the user's text safe to put in a comment.

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// text describes a clause, and says which other machine it is from.
func (m *Machine) text(c translate.Clause, f fmt.Stringer) string {
	text := "@" + c.Label + " " + f.String()
	if c.From != m.Source.Name {
		text += "  (" + c.From + ")"
	}
	return Printable(text)
}

func oneLine(text string) string { return Printable(strings.Join(strings.Fields(text), " ")) }

// Printable returns text with nothing in it that could end a comment or hide
// what follows. Rodin's private-use symbols get their ASCII spelling, and other
// characters that do not print are escaped as in Go.
func Printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		switch {
		case '\ue100' <= r && r <= '\ue103':
			out.WriteString(formula.ToASCII(string(r)))
		case unicode.IsPrint(r):
			out.WriteRune(r)
		default:
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		}
	}
	return out.String()
}
