package splice

// This file writes clauses as text, in the dialect, spelling and layout of their neighbours.

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/text"
	"github.com/evb-toolkit/evb/translate"
)

var sectionKeywords = map[translate.Role]string{translate.RoleAxiom: "axioms", translate.RoleInvariant: "invariants", translate.RoleGuard: "where"}

// trailingComments matches what may follow an element on its line and belong to it.
var trailingComments = regexp.MustCompile(`^(?:[ \t,]*/\*(?s:.*?)\*/)*[ \t,]*(?://[^\r\n]*)?`)

func (f *file) textWays(s site, clauses []Clause) (ways []Edit) {
	keyword, theorems := sectionKeywords[clauses[0].Role], "theorems"
	if strings.HasPrefix(f.source[s.component:], "MACHINE") || strings.HasPrefix(f.source[s.component:], "CONTEXT") {
		keyword, theorems = strings.ToUpper(keyword), strings.ToUpper(theorems)
	}
	for _, lines := range f.spellings(s, clauses) {
		section := append([]string{keyword + " " + lines[0]}, lines[1:]...)
		if s.previous != nil {
			ways = append(ways, f.after(*s.previous, lines))
		}
		if s.next != nil {
			ways = append(ways, f.before(*s.next, lines))
		}
		// A list that is missing, or whose neighbours stand under "theorems", needs its keyword.
		switch {
		case s.next != nil:
			if s.previous != nil {
				ways = append(ways, f.after(*s.previous, section), f.after(*s.previous, append(section, theorems)))
			}
			ways = append(ways, f.before(*s.next, append(section, theorems)))
		case s.previous != nil:
			ways = append(ways, f.after(*s.previous, section))
		default:
			ways = append(ways, f.newSection(s, keyword, lines)...)
		}
	}
	return ways
}

// spellings returns the clauses as lines: first in the file's own spelling, and last in quotes.
func (f *file) spellings(s site, clauses []Clause) (all [][]string) {
	spells := []func(string) string{func(p string) string { return p }, formula.ToASCII, strconv.Quote}
	if !strings.ContainsFunc(f.source[s.component:s.owner.end], func(r rune) bool { return r > unicode.MaxASCII && unicode.IsSymbol(r) }) {
		spells[0], spells[1] = spells[1], spells[0]
	}
	for _, spell := range spells {
		var lines []string
		for _, c := range clauses {
			label := c.Label
			if text.IsCamilleX(f.path) {
				label += ":"
			}
			lines = append(lines, "@"+label+" "+spell(c.Predicate))
		}
		all = append(all, lines)
	}
	return all
}

// after puts lines after an element and its comments: under it if it ends its line, and otherwise beside it.
func (f *file) after(e extent, lines []string) Edit {
	end := e.end + len(trailingComments.FindString(f.source[e.end:]))
	if end != f.lineEnd(end) {
		end = len(strings.TrimRight(f.source[:end], " \t"))
		return Edit{end, end, " " + strings.Join(lines, " ")}
	}
	space, first := f.indent(e.start)
	if !first && strings.HasPrefix(lines[0], "@") {
		// Line up with the first clause of the line.
		lead, _, _ := strings.Cut(f.source[f.lineStart(e.start)+len(space):e.start], "@")
		space += strings.Repeat(" ", len([]rune(lead)))
	}
	separator := f.newline(end) + space
	return Edit{end, end, separator + strings.Join(lines, separator)}
}

// before puts lines before an element, and before the lines of comment above it.
func (f *file) before(e extent, lines []string) Edit {
	space, first := f.indent(e.start)
	if !first {
		return Edit{e.start, e.start, strings.Join(lines, " ") + " "}
	}
	at := f.lineStart(e.start)
	for at > 0 {
		above := f.lineStart(len(strings.TrimSuffix(strings.TrimSuffix(f.source[:at], "\n"), "\r")))
		if !strings.HasPrefix(strings.TrimLeft(f.source[above:at], " \t"), "//") {
			break
		}
		at = above
	}
	newline := f.newline(e.start)
	return Edit{at, at, space + strings.Join(lines, newline+space) + newline}
}

// laterKeyword matches the keywords before which a list that is missing belongs.
var laterKeyword = regexp.MustCompile(`(?i)\b(?:with|witness|then|begin|variants?|events|end)\b`)

// newSection offers the places before the first few keywords after the owner's names. Some may be in comments.
func (f *file) newSection(s site, keyword string, lines []string) (ways []Edit) {
	const tries = 8
	section := append([]string{keyword}, lines...)
	from := s.owner.start
	if s.heading != nil {
		from = s.heading.end
	}
	for _, match := range laterKeyword.FindAllStringIndex(f.source[from:max(from, s.owner.end)], tries) {
		at, laidOut := extent{from + match[0], from + match[1]}, slices.Clone(section)
		if _, first := f.indent(at.start); first {
			for i := range lines {
				laidOut[i+1] = "  " + lines[i]
			}
		}
		ways = append(ways, f.before(at, laidOut))
	}
	if s.heading != nil {
		ways = append(ways, f.after(*s.heading, section))
	}
	return ways
}
