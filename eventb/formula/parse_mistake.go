package formula

// This file recognises common mistakes, once the text is known to be wrong, and says what to write.

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/evb-toolkit/evb/eventb/internal/glyph"
)

// rejectCharacter fails at a character that is not in the notation.
func rejectCharacter(token Token) {
	at := int32(token.Offset)
	if hidden := glyph.Invisible(token.Text); hidden != "" && utf8.ValidString(token.Text) {
		fail(SyntaxError, at, "the formula holds %s", hidden)
	}
	if advice := glyph.LookAlike(token.Text); advice != "" {
		fail(SyntaxError, at, "%s is not part of the notation: %s", token.describe(), advice)
	}
	fail(SyntaxError, at, "%s is not part of the notation", token.describe())
}

// explainMistake fails if the next token, which the grammar does not allow, shows a known mistake.
func (p *parser) explainMistake() {
	token := p.peek()
	for _, near := range p.tokens[max(p.at-1, 0) : p.at+1] {
		if hidden := glyph.Invisible(near.Text); hidden != "" {
			fail(SyntaxError, int32(near.Offset), "the formula holds %s", hidden)
		}
	}
	if p.at > 0 && token.Kind == NumberToken && p.tokens[p.at-1].Kind == NumberToken {
		// Any space is legal between tokens, but word processors put these inside numbers.
		gap := p.text[p.tokens[p.at-1].Offset:token.Offset]
		if at := strings.IndexFunc(gap, glyph.IsInvisible); at >= 0 {
			r, _ := utf8.DecodeRuneInString(gap[at:])
			fail(SyntaxError, int32(p.tokens[p.at-1].Offset+at), "this number is split by the invisible character %s: delete it", glyph.Name(r))
		}
	}
	switch assigns := slices.Contains(assignmentSymbols, token.Text); {
	case assigns && p.inAction:
		fail(SyntaxError, p.pos(), "an action has one assignment: give this one an action of its own, or write x, y ≔ E, F")
	case assigns:
		instead := map[string]string{"≔": ", or write “=” to compare", ":∈": ", or write “∈” for membership"}[token.Text]
		fail(SyntaxError, p.pos(), "“%s” makes an assignment, which only an action can be: move it to the event's actions%s", token.Text, instead)
	case glyph.LookAlike(token.Text) != "":
		fail(SyntaxError, p.pos(), "%s is a letter, not an operator: %s", token.Text, glyph.LookAlike(token.Text))
	case token.Text == "{" && p.at > 0 && p.tokens[p.at-1].Kind == NameToken:
		fail(SyntaxError, p.pos(), "an operator is missing before “{”; override is “<+”, or U+E103, which many fonts do not show")
	}
}

// explainBraces fails if the braces just opened hold a comprehension in a form that Event-B lacks.
func (p *parser) explainBraces() {
	var names []string
	ahead := p.tokens[p.at:]
	for ; ahead[0].Kind == NameToken; ahead = ahead[2:] {
		if names = append(names, ahead[0].Text); ahead[1].Text != "," {
			ahead = ahead[1:]
			break
		}
	}
	after := ahead[0]
	if len(names) == 0 || after.Text != "·" && after.Text != "∣" && after.op != In {
		return
	}
	list, value := strings.Join(names, ","), strings.Join(names, " ↦ ")
	switch at := int32(after.Offset); {
	case after.Text == "·" && !p.barAhead():
		fail(SyntaxError, at, "this comprehension has no bar: write {%s·P ∣ %s}, or {%[2]s ∣ P}", list, value)
	case after.Text == "∣" && len(names) > 1:
		fail(SyntaxError, at, "one expression comes before the bar: write {%s ∣ P}", value)
	case after.op == In && p.barAhead():
		fail(SyntaxError, at, "the condition comes after the bar: write {%s ∣ %[1]s ∈ S ∧ P}", value)
	case after.op == In:
		fail(SyntaxError, at, "braces hold expressions, and a comprehension needs a bar: write {%s ∣ P}", value)
	}
}
