package syntax

// This file reads words, marks and whole formulas. The parser asks for the one
// that it expects, because a formula is not split into the language's tokens.

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/evb-toolkit/evb/eventb"
)

// A scanner is always at the start of a token, or at the end of its text.
type scanner struct {
	text string // without comments
	at   int
	pos  eventb.Position // of at
}

// fail abandons the file. Parse recovers.
func fail(pos eventb.Position, format string, args ...any) {
	panic(eventb.Diagnostic{Code: CodeSyntax, Pos: pos, Message: fmt.Sprintf(format, args...)})
}

func newScanner(path, text string) *scanner {
	text = strings.TrimPrefix(text, "\ufeff")
	s := &scanner{text: blankComments(text), pos: eventb.Position{File: path, Line: 1, Column: 1}}
	for i, r := range s.text {
		switch {
		case r == utf8.RuneError:
			fail(s.pos.After(s.text[:i]), "this is not UTF-8; save the file in that encoding")
		case unicode.IsControl(r) && !unicode.IsSpace(r):
			fail(s.pos.After(s.text[:i]), "unexpected control character %U; remove it", r)
		}
	}
	s.take(0)
	return s
}

// blankComments puts a space for each character from // to the end of its line,
// outside quotes, so that everything else keeps its line and column.
func blankComments(text string) string {
	var out strings.Builder
	quoted, comment := false, false
	for i, r := range text {
		switch {
		case r == '\n':
			quoted, comment = false, false
		case comment || !quoted && strings.HasPrefix(text[i:], "//"):
			comment, r = true, ' '
		case r == '"':
			quoted = !quoted
		}
		out.WriteRune(r)
	}
	return out.String()
}

func (s *scanner) rest() string { return s.text[s.at:] }

// take consumes n bytes, and the space after them.
func (s *scanner) take(n int) Text {
	taken := Text{s.rest()[:n], s.pos}
	next := len(s.text) - len(strings.TrimLeftFunc(s.rest()[n:], unicode.IsSpace))
	s.pos, s.at = s.pos.After(s.text[s.at:next]), next
	return taken
}

func isWordPart(r rune) bool {
	return r == '_' || unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark)
}

// Word returns the name that text starts with, or "". A hyphen between two
// letters or digits is part of the name.
func Word(text string) string {
	for i, r := range text {
		next, _ := utf8.DecodeRuneInString(text[i+1:])
		if joins := r == '-' && i > 0 && isWordPart(next); !joins && !isWordPart(r) {
			return text[:i]
		}
	}
	return text
}

// token returns the next word, or else the next character, or "" at the end.
func (s *scanner) token() string {
	if word := Word(s.rest()); word != "" {
		return word
	}
	_, size := utf8.DecodeRuneInString(s.rest())
	return s.rest()[:size]
}

// accept consumes the next token if it is the given one.
func (s *scanner) accept(token string) bool {
	found := s.token() == token
	if found {
		s.take(len(token))
	}
	return found
}

// expect consumes the tokens of a phrase.
func (s *scanner) expect(phrase string) {
	for token := range strings.FieldsSeq(phrase) {
		if !s.accept(token) {
			s.unexpected("“" + token + "”")
		}
	}
}

func (s *scanner) unexpected(wanted string) {
	found := "“" + s.token() + "”"
	if s.token() == "" {
		found = "the end of the file"
	}
	fail(s.pos, "expected %s, found %s", wanted, found)
}

// name reads a word, or any text in double quotes.
func (s *scanner) name(what string) Text {
	if s.token() == `"` {
		return s.quoted(what)
	}
	word := Word(s.rest())
	if word == "" {
		s.unexpected(what)
	}
	return s.take(len(word))
}

func (s *scanner) quoted(what string) Text {
	if s.token() != `"` {
		s.unexpected(what + " in double quotes")
	}
	length := strings.IndexAny(s.rest()[1:], "\"\n")
	if length < 0 || s.rest()[1+length] != '"' {
		fail(s.pos, `this quote is not closed; add “"” before the end of the line`)
	}
	quoted := s.take(length + 2)
	quoted.Text = quoted.Text[1 : 1+length]
	return quoted
}

// argument reads a formula up to a comma or a closing bracket.
func (s *scanner) argument() Text {
	return s.formula(func(rest string) bool { return rest[0] == ',' || rest[0] == ';' && endsDeclaration(rest) })
}

// body reads a formula up to the semicolon that ends its declaration.
func (s *scanner) body() Text {
	return s.formula(func(rest string) bool { return rest[0] == ';' && endsDeclaration(rest) })
}

// endsDeclaration tells the semicolon at the start of rest from Event-B's
// composition: it is the last thing on its line, or a keyword follows.
func endsDeclaration(rest string) bool {
	next := strings.TrimLeft(rest[1:], " \t\r")
	return next == "" || next[0] == '\n' || slices.Contains(keywords, Word(next))
}

// formula reads up to the first place outside brackets where ends is true, or
// up to a bracket that it did not open.
func (s *scanner) formula(ends func(rest string) bool) Text {
	rest := s.rest()
	var open []int
	end := 0
	for ; end < len(rest); end++ {
		closing := strings.IndexByte(")]}", rest[end])
		if len(open) == 0 && (closing >= 0 || ends(rest[end:])) {
			break
		}
		if strings.IndexByte("([{", rest[end]) >= 0 {
			open = append(open, end)
		} else if closing >= 0 {
			if rest[open[len(open)-1]] != "([{"[closing] {
				break
			}
			open = open[:len(open)-1]
		}
	}
	if len(open) > 0 {
		last := open[len(open)-1]
		fail(s.pos.After(rest[:last]), "this “%c” is not closed; add its closing bracket", rest[last])
	}
	if end == 0 {
		s.unexpected("a formula")
	}
	return s.take(len(strings.TrimRightFunc(rest[:end], unicode.IsSpace)))
}
