package text

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/evb-toolkit/evb/eventb"
)

// maxElements limits the names, clauses and comments of one file.
const maxElements = 500_000

// A scanner reads the words, labels and comments of a file.
type scanner struct {
	text     string
	at       int  // the next byte to read
	capitals bool // keywords are in capitals, as the component's first one was
	camilleX bool // the file is CamilleX's
	inTheory bool // the reserved words are those of theories
	mixed    bool // a keyword was read that is not in the case of the others
	elements int

	nextWord   string // at text[nextWordAt], kept because it is asked for many times
	nextWordAt int

	pos   eventb.Position // of text[posAt]
	posAt int

	// A comment is about the element before it, whose comment is *previous, or
	// waits in pending for the next one.
	previous *string
	pending  []string
	trailing []string // not yet added to *previous
}

// A syntaxError abandons the component being read.
type syntaxError struct {
	code    eventb.Code
	pos     eventb.Position
	message string
}

func (s *scanner) fail(format string, args ...any) {
	panic(syntaxError{eventb.CodeTextSyntax, s.position(), fmt.Sprintf(format, args...)})
}

// position returns the place of the next byte.
func (s *scanner) position() eventb.Position {
	s.pos, s.posAt = s.pos.After(s.text[s.posAt:s.at]), s.at
	return s.pos
}

func (s *scanner) rest() string { return s.text[s.at:] }

func startsComment(text string) bool {
	return strings.HasPrefix(text, "//") || strings.HasPrefix(text, "/*")
}

// skip moves past white space and comments, and returns what is left.
func (s *scanner) skip() string {
	for {
		s.at = len(s.text) - len(strings.TrimLeftFunc(s.rest(), unicode.IsSpace))
		if !startsComment(s.rest()) {
			return s.rest()
		}
		// Camille prints a block comment under its element; people put line comments above.
		above := s.rest()[1] == '/' && s.startsLine()
		if comment := s.comment(); above || s.previous == nil {
			s.pending = append(s.pending, comment)
		} else {
			s.trailing = append(s.trailing, comment)
		}
	}
}

// startsLine reports whether only white space precedes the next byte on its line.
func (s *scanner) startsLine() bool {
	before := strings.TrimRight(s.text[:s.at], " \t")
	return before == "" || before[len(before)-1] == '\n'
}

// comment reads a comment and returns its text.
func (s *scanner) comment() string {
	s.count()
	if body, isLine := strings.CutPrefix(s.rest(), "//"); isLine {
		body, _, _ = strings.Cut(body, "\n")
		s.at += len("//") + len(body)
		return strings.TrimPrefix(body, " ")
	}
	body, _, closed := strings.Cut(s.rest()[len("/*"):], "*/")
	if !closed {
		s.fail("this comment is never closed")
	}
	s.at += len("/**/") + len(body)
	lines := strings.Split(strings.TrimSpace(body), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return strings.Join(lines, "\n")
}

// count notes one more element.
func (s *scanner) count() {
	if s.elements++; s.elements > maxElements {
		panic(syntaxError{eventb.CodeFileTooLarge, s.position(), fmt.Sprintf("the file has more than %d elements", maxElements)})
	}
}

// begin starts an element at the next byte: waiting comments become its own.
// The pointer is used only until the next element or section begins.
func (s *scanner) begin(comment *string) eventb.Position {
	s.count()
	s.commentsAreAbout(comment)
	s.trailing, s.pending = s.pending, nil
	return s.position()
}

// commentsAreAbout finishes the comment of one element and turns to another, or to none.
func (s *scanner) commentsAreAbout(comment *string) {
	if len(s.trailing) > 0 {
		if *s.previous != "" {
			*s.previous += "\n"
		}
		*s.previous += strings.Join(s.trailing, "\n")
	}
	s.previous, s.trailing = comment, nil
}

// wordLength returns the length of the unquoted name or label that starts text,
// which white space, a comment or one of the given characters ends.
func wordLength(text, enders string) int {
	for i, r := range text {
		if unicode.IsSpace(r) || strings.ContainsRune(enders, r) || startsComment(text[i:]) {
			return i
		}
	}
	return len(text)
}

// nameEnders are the characters that an unquoted name cannot hold.
const nameEnders = `,@"`

// word returns the next unquoted word, without reading it.
func (s *scanner) word() string {
	if s.nextWord == "" || s.nextWordAt != s.at {
		rest := s.skip()
		s.nextWord, s.nextWordAt = rest[:wordLength(rest, nameEnders)], s.at
	}
	return s.nextWord
}

// spelling reads a quoted string, or else a word up to one of the enders.
func (s *scanner) spelling(enders string) string {
	rest := s.rest()
	if !strings.HasPrefix(rest, `"`) {
		n := wordLength(rest, enders)
		s.at += n
		return strings.Clone(rest[:n])
	}
	quoted, err := strconv.QuotedPrefix(rest)
	value, _ := strconv.Unquote(quoted)
	if err != nil || !utf8.ValidString(value) {
		s.fail(`this string is not closed on its line, or has a bad escape (write \\ for a backslash)`)
	}
	s.at += len(quoted)
	return value
}

// expected fails, saying what should have come next and what did.
func (s *scanner) expected(what string) {
	rest := s.skip()
	if rest == "" {
		s.fail("expected %s, but the file ends", what)
	}
	found := rest[:wordLength(rest, "")]
	s.fail("expected %s, found %.40q%s", what, found, eventb.ExplainSpelling(found, ""))
}
