package text

// This file cuts a file into the items that [Format] lays out.

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/evb-toolkit/evb/eventb"
)

// An itemKind is the part that an item plays in the layout.
type itemKind uint8

const (
	foreignItem itemKind = iota // the text between components
	titleItem                   // a word of "machine m" or "convergent event e"
	keywordItem                 // starts a section
	nameItem
	clauseItem
	endItem
	commentItem
)

// An item is a stretch of a file that the layout moves as one.
type item struct {
	kind    itemKind
	text    string
	inEvent bool
	first   bool // of its title's words
	breaks  int  // the line breaks before it
	column  int  // the characters before it on its line
	formula int  // the offset of a clause's formula in text
	ownLine bool // nothing precedes this comment on its line
}

// A splitter cuts a file into items.
type splitter struct {
	text    string
	at      int
	inEvent bool
	items   []item

	pos   eventb.Position // of text[posAt]
	posAt int
}

func newSplitter(source string) *splitter {
	return &splitter{text: source, pos: eventb.Position{Line: 1, Column: 1}}
}

// offset returns the byte at a position, which is not before the last one asked for.
func (s *splitter) offset(pos eventb.Position) int {
	for i, r := range s.text[s.posAt:] {
		if comparePositions(s.pos, pos) >= 0 {
			s.posAt += i
			return s.posAt
		}
		if s.pos.Column++; r == '\n' {
			s.pos.Line, s.pos.Column = s.pos.Line+1, 1
		}
	}
	s.posAt = len(s.text)
	return s.posAt
}

func comparePositions(a, b eventb.Position) int {
	return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
}

// A part is an element of the model, and the way to cut it up.
type part struct {
	start eventb.Position
	split func()
}

func (s *splitter) inOrder(parts []part, between func(end int)) {
	slices.SortFunc(parts, func(a, b part) int { return comparePositions(a.start, b.start) })
	for _, p := range parts {
		between(s.offset(p.start))
		p.split()
	}
}

func (s *splitter) split(p *eventb.Project) []item {
	var components []part
	for _, c := range p.Contexts {
		components = append(components, s.block(c.Start, c.Pos, c.End, false, s.names(c.Extends, c.Sets, c.Constants), s.clauses(c.Axioms)))
	}
	for _, m := range p.Machines {
		var events []part
		for _, e := range m.Events {
			events = append(events, s.block(e.Start, e.Pos, e.End, true, s.names(e.Refines, e.Parameters), s.clauses(e.Guards, e.Witnesses, e.Actions)))
		}
		components = append(components, s.block(m.Start, m.Pos, m.End, false, s.names(m.Refines, m.Sees, m.Variables), s.clauses(m.Invariants, m.Variants), events))
	}
	s.inOrder(components, s.foreign)
	s.foreign(len(s.text))
	return s.items
}

func (s *splitter) foreign(end int) {
	s.items, s.at = append(s.items, item{kind: foreignItem, text: s.text[s.at:end]}), end
}

// block returns a component or an event as a part.
func (s *splitter) block(start, name, end eventb.Position, isEvent bool, lists ...[]part) part {
	return part{start, func() {
		s.inEvent = isEvent
		first := len(s.items)
		s.words(s.offset(name))
		s.take(titleItem, s.at+spellingLength(s.text[s.at:], nameEnders), 0)
		for i := first; i < len(s.items); i++ {
			if s.items[i].kind != commentItem {
				s.items[i].kind, s.items[i].first = titleItem, i == first
			}
		}
		s.inOrder(slices.Concat(lists...), s.words)
		s.words(s.offset(end))
		s.items[len(s.items)-1].kind, s.inEvent = endItem, false
	}}
}

func spellingLength(text, enders string) int {
	s := scanner{text: text}
	s.spelling(enders)
	return s.at
}

func (s *splitter) names(lists ...[]eventb.Name) (parts []part) {
	for _, n := range slices.Concat(lists...) {
		parts = append(parts, part{n.Pos, func() { s.take(nameItem, s.offset(n.End), 0) }})
	}
	return parts
}

func (s *splitter) clauses(lists ...[]eventb.Clause) (parts []part) {
	for _, c := range slices.Concat(lists...) {
		parts = append(parts, part{c.Start, func() {
			body := s.offset(c.Pos)
			if strings.HasPrefix(s.text[body:], "@") {
				body += len("@") + spellingLength(s.text[body+len("@"):], "")
			}
			s.take(clauseItem, max(body, s.offset(c.End)), body-s.at)
		}})
	}
	return parts
}

// take makes an item of the text up to end.
func (s *splitter) take(kind itemKind, end, formulaAt int) {
	before := strings.TrimRightFunc(s.text[:s.at], unicode.IsSpace)
	it := item{kind: kind, text: s.text[s.at:end], inEvent: s.inEvent, formula: formulaAt, breaks: strings.Count(s.text[len(before):s.at], "\n")}
	it.ownLine = (&scanner{text: s.text, at: s.at}).startsLine()
	if strings.Contains(it.text, "\n") {
		it.column = columns(s.text[strings.LastIndexByte(s.text[:s.at], '\n')+1 : s.at])
	}
	s.items, s.at = append(s.items, it), end
}

// words makes items of the keywords and comments up to end, and drops the separators.
func (s *splitter) words(end int) {
	for {
		rest := strings.TrimLeftFunc(s.text[s.at:end], func(r rune) bool { return unicode.IsSpace(r) || r == ',' || r == ';' })
		if s.at = end - len(rest); rest == "" {
			return
		}
		if startsComment(rest) {
			s.take(commentItem, s.at+commentLength(rest), 0)
			continue
		}
		kind, n := keywordItem, max(wordLength(rest, ",;@"), 1)
		switch {
		case rest[0] == '@': // The reader drops a labelled skip.
			label := len("@") + spellingLength(rest[len("@"):], "")
			after := trimSpace(rest[label:])
			if n = label; isSkip(after) {
				n = len(rest) - len(after) + len("skip")
			}
			s.take(clauseItem, s.at+n, label)
			continue
		case isSkip(rest):
			kind = clauseItem
		case !isKeyword(rest[:n]) || startsEvent(firstWord(rest)):
			kind = nameItem // as after "extends" or "status"
		}
		s.take(kind, s.at+n, 0)
	}
}

func commentLength(text string) int {
	if strings.HasPrefix(text, "//") {
		line, _, _ := strings.Cut(text, "\n")
		return len(line)
	}
	body, _, _ := strings.Cut(text[len("/*"):], "*/")
	return min(len("/**/")+len(body), len(text))
}
