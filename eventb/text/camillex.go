package text

// This file has what differs in CamilleX's files.

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
)

// The extensions of CamilleX's files, which [Read] reads in that dialect.
const (
	CamilleXContextExt = ".bucx"
	CamilleXMachineExt = ".bumx"
)

// IsCamilleX reports whether a file's name has one of CamilleX's extensions.
func IsCamilleX(file string) bool {
	ext := strings.ToLower(filepath.Ext(file))
	return ext == CamilleXContextExt || ext == CamilleXMachineExt
}

// camilleXSynonyms maps CamilleX's other spellings of a section's keyword to the usual one.
var camilleXSynonyms = map[string]string{
	"set": "sets", "constant": "constants", "axiom": "axioms",
	"variable": "variables", "var": "variables", "vars": "variables", "invariant": "invariants", "invs": "invariants",
}

// camilleXExtensions maps the keywords of what CamilleX adds to Event-B to the name of the addition.
var camilleXExtensions = map[string]string{
	"includes": "machine inclusion", "synchronises": "machine inclusion",
	"records": "records", "record": "records", "contains": "diagrams",
}

// camilleXWords are reserved in CamilleX's files alone. Its synonyms are not among them, since
// only its later releases have those, and a file for an earlier one may use them as names.
var camilleXWords = wordSet("includes synchronises records record contains")

func unsupported(pos eventb.Position, word, what string) syntaxError {
	return syntaxError{eventb.CodeCamilleX, pos, fmt.Sprintf(
		"“%s” is CamilleX's notation for %s, which evb does not support; use the .bum and .buc files that CamilleX generates", word, what)}
}

// Unsupported returns the message for a keyword of one of CamilleX's extensions, or "" for
// any other word. In a list of references such a word is read as a name, since it may be one.
func Unsupported(word string) string {
	if what := camilleXExtensions[word]; what != "" {
		return unsupported(eventb.Position{}, word, what).message
	}
	return ""
}

// atSynonym reports whether a synonym of a section's keyword comes next, in a file of CamilleX's.
// It starts a line, which tells it from a name that is spelt the same.
func (s *scanner) atSynonym() bool {
	if !s.camilleX || camilleXSynonyms[s.word()] == "" || !s.startsLine() {
		return false
	}
	after := s.afterWord()
	line, _, _ := strings.Cut(s.rest()[len(s.word()):], "\n")
	return strings.HasPrefix(after, "@") || identifierLength(trimSpace(line)) > 0 || strings.HasSuffix(s.word(), "s")
}

// camilleXLabel reads a label up to its colon. The label may hold spaces.
func (s *scanner) camilleXLabel() string {
	rest := s.rest()
	n := strings.IndexAny(rest, ":\n")
	if n < 0 || rest[n] == '\n' || strings.ContainsRune(rest[:n], ' ') && assignedNames("x"+rest[n:]) != nil {
		s.fail("a label ends with a colon in CamilleX's files, as in @%s:", rest[:wordLength(rest, ":")])
	}
	s.at += n + len(":")
	return strings.TrimSpace(strings.Clone(rest[:n]))
}

// camilleXComment reads the string that may follow a name in CamilleX's files, as its comment.
func (s *scanner) camilleXComment() {
	if s.camilleX && strings.HasPrefix(s.skip(), `"`) {
		s.trailing = append(s.trailing, s.spelling(""))
	}
}

// acceptTrailingTheorem reads the mark of CamilleX's first releases, as in `@t: "P" theorem`.
func (s *scanner) acceptTrailingTheorem() bool {
	line, _, _ := strings.Cut(s.rest(), "\n")
	after, found := strings.CutPrefix(trimSpace(line), "theorem")
	return found && !strings.HasPrefix(trimSpace(after), "@") && s.accept("theorem")
}
