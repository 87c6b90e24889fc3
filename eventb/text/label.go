package text

// This file notices a label that has run into its formula, as in "@pos:¬ x = 0".

import (
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// maxLabelWarnings is how many such labels are reported in one file.
const maxLabelWarnings = 100

// checkLabel warns if the end of an unquoted label may be meant as the start of the formula.
func (p *parser) checkLabel(c *eventb.Clause) {
	if len(p.warnings) >= maxLabelWarnings {
		return
	}
	tail := swallowed(c.Label, c.Formula.Text)
	if tail == "" {
		return
	}
	element := c.Label
	if p.event != nil {
		element = p.event.Label + "/" + element
	}
	p.warn(eventb.CodeAmbiguousLabel, c.Pos, element,
		"“%s” is read as part of the label, not of the formula; put a space before it, or the label in quotes", tail)
}

// swallowed returns the end of a label that could as well start the formula after it, or "". That
// end follows the first colon, where CamilleX ends a label, or starts at the first symbol.
func swallowed(label, text string) string {
	_, afterColon, _ := strings.Cut(label, ":")
	for _, tail := range []string{afterColon, label[nameLength(label):]} {
		if tail != "" && tail != ":" && (awaitsPredicate(tail) || isFormula(tail+" "+text)) {
			return tail
		}
	}
	return ""
}

// nameLength returns the length of the words that start a label, with what joins them, as in "req-1.2".
func nameLength(label string) int {
	n := identifierLength(label)
	for n > 0 && n < len(label) && strings.IndexByte("-./,:", label[n]) >= 0 && identifierLength(label[n+1:]) > 0 {
		n += 1 + identifierLength(label[n+1:])
	}
	return n
}

// awaitsPredicate reports whether text ends in a connective, or in the dot of a quantifier. The
// whole need not parse for the meaning to have changed: "¬ ∀x·P" lacks only its parentheses.
func awaitsPredicate(text string) bool {
	if len(text) > formula.MaxLength {
		return false
	}
	text, _ = formula.FromASCII(text, nil)
	for _, connective := range []string{"¬", "∧", "∨", "⇒", "⇔"} {
		if strings.HasSuffix(text, connective) {
			return true
		}
	}
	return strings.HasSuffix(text, "·") && strings.ContainsAny(text, "∀∃")
}

func isFormula(text string) bool {
	if len(text) > formula.MaxLength {
		return false
	}
	text, _ = formula.FromASCII(text, nil)
	_, notPredicate := formula.ParsePredicate(text)
	_, notExpression := formula.ParseExpression(text)
	_, notAssignment := formula.ParseAssignment(text)
	return notPredicate == nil || notExpression == nil || notAssignment == nil
}
