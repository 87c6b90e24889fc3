package text

// This file spells and spaces the formula of one clause. Its line breaks and parentheses are the author's.

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// A word is a token or a comment in a formula.
type word struct {
	formula.Token        // in Unicode; of no kind for a comment
	gap           string // the white space before it
}

func (w word) isComment() bool { return w.Kind == 0 }

// formatClause returns a clause that is to start in the given column.
func formatClause(it item, column int, style Style) string {
	head, body := it.text[:it.formula], it.text[it.formula:]
	if mark, label, found := strings.Cut(head, "@"); found && mark != "" && !strings.Contains(mark, "/") {
		head = strings.TrimSpace(mark) + " @" + label
	}
	if rest := trimSpace(body); firstWord(rest) == "theorem" && !style.Declared(rest[:len("theorem")]) && head != "" {
		head, body = head+" "+rest[:len("theorem")], rest[len("theorem"):] // rossi's place for it
	}
	words := formulaWords(body, style)
	if words == nil {
		if rest := strings.TrimLeft(body, " \t"); head != "" && rest != "" && rest[0] != '\n' {
			return head + " " + rest
		}
		return head + body
	}
	// Later lines hang under the formula's start, and keep their steps among themselves.
	const longestHead = 24
	hang := column + 2*len(step)
	if width := utf8.RuneCountInString(head); width <= longestHead && !strings.Contains(words[0].gap, "\n") {
		hang = column + width + min(width, 1)
	}
	least := len(body) * len(step) * 2
	for _, w := range words {
		if indent, starts := w.indent(); starts {
			least = min(least, indent)
		}
	}
	var out strings.Builder
	out.WriteString(head)
	var before spacing
	for i, w := range words {
		spelt, now := w.spelling(style), spacingOf(w, before, style.Notation)
		if indent, starts := w.indent(); starts {
			out.WriteString("\n" + strings.Repeat(" ", hang+indent-least))
		} else if i == 0 && head != "" || i > 0 && (before.spaceBefore(w, now) || wouldJoin(words[i-1].spelling(style), spelt)) {
			out.WriteByte(' ')
		}
		out.WriteString(spelt)
		if w.isComment() {
			before.comment = true
		} else {
			before = now
		}
	}
	return out.String()
}

func (w word) indent() (width int, startsLine bool) {
	last := strings.LastIndexByte(w.gap, '\n')
	return columns(w.gap[last+1:]), last >= 0
}

// formulaWords returns nil for a formula that is quoted or does not parse.
func formulaWords(body string, style Style) (words []word) {
	if len(body) > formula.MaxLength {
		return nil
	}
	var whole strings.Builder
	for body != "" {
		n := 0
		for n < len(body) && !startsComment(body[n:]) {
			n++
		}
		piece, _ := formula.FromASCII(body[:n], style.Declared)
		whole.WriteString(piece + " ")
		end := 0
		for _, token := range joinMarks(formula.Tokens(piece), piece, style.Notation) {
			words, end = append(words, word{token, piece[end:token.Offset]}), token.Offset+len(token.Text)
		}
		if body = body[n:]; body != "" {
			n = commentLength(body)
			words, body = append(words, word{formula.Token{Text: strings.TrimSpace(body[:n])}, piece[end:]}), body[n:]
		}
	}
	if !parses(whole.String(), style.Notation) {
		return nil
	}
	return words
}

// joinMarks makes one token of each operator of a theory that the core notation reads as several.
func joinMarks(tokens []formula.Token, text string, notation *formula.Language) (joined []formula.Token) {
	const longest = 8
	for len(tokens) > 0 {
		first, n := tokens[0], 1
		for i, last := range tokens[:min(len(tokens), longest)] {
			if symbol := text[first.Offset : last.Offset+len(last.Text)]; notation.Operator(symbol) != nil {
				first, n = formula.Token{Kind: formula.NameToken, Offset: first.Offset, Text: symbol}, i+1
			}
		}
		joined, tokens = append(joined, first), tokens[n:]
	}
	return joined
}

func parses(text string, notation *formula.Language) bool {
	source := eventb.Source{Text: text}
	bracketOperands(&source)
	if _, err := notation.ParseFormula(source.Text); err == nil {
		return true
	}
	_, err := notation.ParseAssignment(source.Text)
	return err == nil
}

// spelling keeps the symbol whose keyboard spelling is a declared name. Only Rodin's own font
// draws the private-use symbols, so those always take their keyboard spelling.
func (w word) spelling(style Style) string {
	r, _ := utf8.DecodeRuneInString(w.Text)
	if w.Kind != formula.SymbolToken || style.Spelling == Unicode && !unicode.Is(unicode.Co, r) {
		return w.Text
	}
	if ascii := formula.ToASCII(w.Text); !style.Declared(ascii) {
		return ascii
	}
	return w.Text
}

// A spacing is what a token asks of the space around it.
type spacing struct {
	clingsLeft, clingsRight bool
	operand                 bool // it ends one, so a bracket after it is an application
	mark                    bool // it is a theory's, and could join another
	comment                 bool // one follows it
}

var (
	// atoms are the symbols that are operands, or that an argument in brackets follows.
	atoms = wordSet(`⊤ ⊥ ∅ ℤ ℕ ℕ1 BOOL TRUE FALSE id prj1 prj2 pred succ
		finite partition bool card ℙ ℙ1 union inter dom ran min max`)
	prefixes = wordSet("( [ { ¬ ∀ ∃ λ ⋃ ⋂")
	suffixes = wordSet(") ] } ∼")
)

func spacingOf(w word, before spacing, notation *formula.Language) spacing {
	switch o := notation.Operator(w.Text); {
	case o != nil:
		return spacing{operand: !o.Infix, mark: !formula.IsName(w.Text)}
	case w.Kind == formula.NameToken || w.Kind == formula.NumberToken || atoms[w.Text]:
		return spacing{operand: true}
	case prefixes[w.Text]:
		return spacing{clingsLeft: before.operand && (w.Text == "(" || w.Text == "["), clingsRight: true}
	case suffixes[w.Text]:
		return spacing{clingsLeft: true, operand: true}
	}
	tight := w.Text == "·" || w.Text == "‥"
	return spacing{clingsLeft: tight || w.Text == ",", clingsRight: tight || w.Text == "−" && !before.operand}
}

func (before spacing) spaceBefore(w word, now spacing) bool {
	return w.isComment() || before.comment || before.mark && now.mark || !before.clingsRight && !now.clingsLeft
}

// wouldJoin reports whether two tokens would be read as others with no space between them.
func wouldJoin(first, second string) bool {
	respelt := func(text string) []string {
		text, _ = formula.FromASCII(text, nil)
		var tokens []string
		for _, token := range formula.Tokens(text) {
			tokens = append(tokens, token.Text)
		}
		return tokens
	}
	return !slices.Equal(respelt(first+second), respelt(first+" "+second))
}
