// Package source holds the text of a file, and converts between the three ways to count within
// it: bytes, evb's lines and characters, and the protocol's lines and UTF-16 units.
package source

import (
	"cmp"
	"slices"
	"sort"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/evb-toolkit/evb/eventb"
)

const byteOrderMark = "\uFEFF"

// A Text is the content of a file. It is immutable.
type Text struct {
	File    string
	Content string
	lines   []int   // where each starts
	marks   []count // at intervals, so that no conversion has to walk a huge line
}

// A count is the length of a start of the text.
type count struct{ bytes, characters, units int }

const markInterval = 64 // characters

func (c count) plus(r rune, size int) count {
	return count{c.bytes + size, c.characters + 1, c.units + utf16.RuneLen(r)}
}

// longest returns the longest start of the text that fits, given that a shorter one fits too.
func (t *Text) longest(fits func(count) bool) count {
	c := t.marks[sort.Search(len(t.marks), func(i int) bool { return !fits(t.marks[i]) })-1]
	for c.bytes < len(t.Content) {
		next := c.plus(utf8.DecodeRuneInString(t.Content[c.bytes:]))
		if !fits(next) {
			break
		}
		c = next
	}
	return c
}

func (t *Text) upTo(offset int) count {
	return t.longest(func(c count) bool { return c.bytes <= offset })
}

// firstColumn returns the text before a line's first column. The reader does not count a byte-order mark.
func (t *Text) firstColumn(lineStart int) count {
	if lineStart == 0 {
		lineStart = len(t.Content) - len(strings.TrimLeft(t.Content, byteOrderMark))
	}
	return t.upTo(lineStart)
}

// New returns a text whose lines end in LF, CR LF or CR.
func New(file, content string) *Text {
	t := &Text{File: file, Content: content, lines: []int{0}, marks: []count{{}}}
	for c := (count{}); c.bytes < len(content); {
		if c = c.plus(utf8.DecodeRuneInString(content[c.bytes:])); c.characters%markInterval == 0 {
			t.marks = append(t.marks, c)
		}
	}
	for i := range len(content) {
		if content[i] == '\n' || content[i] == '\r' && !strings.HasPrefix(content[i+1:], "\n") {
			t.lines = append(t.lines, i+1)
		}
	}
	return t
}

// line returns where a line starts, and its text without its end. A line past the last is empty.
func (t *Text) line(index int) (start int, text string) {
	if index >= len(t.lines) {
		return len(t.Content), ""
	}
	start, end := t.lines[index], len(t.Content)
	if index+1 < len(t.lines) {
		end = t.lines[index+1]
	}
	return start, strings.TrimRight(t.Content[start:end], "\r\n")
}

// Line returns the line of a position, before it and after it.
func (t *Text) Line(pos eventb.Position) (before, after string) {
	start, text := t.line(max(pos.Line-1, 0))
	at := t.Offset(pos) - start
	return text[:at], text[at:]
}

// Newline returns the line end that the text uses.
func (t *Text) Newline() string {
	if len(t.lines) > 1 && strings.HasSuffix(t.Content[:t.lines[1]], "\r\n") {
		return "\r\n"
	}
	return "\n"
}

// Offset returns the byte at a position, or the end of its line if it is past that.
func (t *Text) Offset(pos eventb.Position) int {
	start, text := t.line(max(pos.Line-1, 0))
	wanted := t.firstColumn(start).characters + min(max(pos.Column-1, 0), len(text))
	return min(t.longest(func(c count) bool { return c.characters <= wanted }).bytes, start+len(text))
}

// Position is the inverse of [Text.Offset].
func (t *Text) Position(offset int) eventb.Position {
	line := sort.SearchInts(t.lines, offset+1) - 1
	return eventb.Position{File: t.File, Line: line + 1, Column: max(t.upTo(offset).characters-t.firstColumn(t.lines[line]).characters, 0) + 1}
}

// UTF16 returns the line of a byte and the UTF-16 units before it there, both counted from 0.
func (t *Text) UTF16(offset int) (line, units int) {
	line = sort.SearchInts(t.lines, offset+1) - 1
	return line, t.upTo(offset).units - t.upTo(t.lines[line]).units
}

// FromUTF16 is the inverse of [Text.UTF16]. The middle of a character counts as its start.
func (t *Text) FromUTF16(line, units int) (offset int) {
	start, text := t.line(line)
	wanted := t.upTo(start).units + units
	return min(t.longest(func(c count) bool { return c.units <= wanted }).bytes, start+len(text))
}

// Slice returns the text of a span.
func (t *Text) Slice(s Span) string {
	start := t.Offset(s.Start)
	return t.Content[start:max(start, t.Offset(s.End))]
}

// Span returns the span between two bytes.
func (t *Text) Span(start, end int) Span { return Span{t.Position(start), t.Position(end)} }

// A Span is a stretch of a file. End is just past it.
type Span struct{ Start, End eventb.Position }

// Word returns the span of a word that starts at a position.
func Word(start eventb.Position, word string) Span { return Span{start, start.After(word)} }

// Compare orders the positions of one file.
func Compare(a, b eventb.Position) int {
	return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
}

// Touches reports whether two spans overlap or meet.
func (s Span) Touches(other Span) bool {
	return s.Start.File == other.Start.File && Compare(s.Start, other.End) <= 0 && Compare(other.Start, s.End) <= 0
}

// Holds reports whether a cursor is within the span or at one of its ends.
func (s Span) Holds(pos eventb.Position) bool { return s.Touches(Span{pos, pos}) }

// An Edit replaces a span.
type Edit struct {
	Span
	Text string
}

// Insert returns the edit that adds text at a position.
func Insert(at eventb.Position, text string) Edit { return Edit{Span{at, at}, text} }

// Apply returns the content after those of the edits that are to this file. They must not overlap.
func (t *Text) Apply(edits []Edit) string {
	edits = slices.DeleteFunc(slices.Clone(edits), func(e Edit) bool { return e.Start.File != t.File })
	slices.SortStableFunc(edits, func(a, b Edit) int { return Compare(a.Start, b.Start) })
	var out strings.Builder
	at := 0
	for _, e := range edits {
		out.WriteString(t.Content[at:t.Offset(e.Start)] + e.Text)
		at = t.Offset(e.End)
	}
	return out.String() + t.Content[at:]
}

// Change returns one small edit that gives the text another content.
func (t *Text) Change(content string) Edit {
	old, start, tail := t.Content, 0, 0
	for start < min(len(old), len(content)) && old[start] == content[start] {
		start++
	}
	for start > 0 && !t.isBoundary(start) {
		start--
	}
	for tail < min(len(old), len(content))-start && old[len(old)-1-tail] == content[len(content)-1-tail] {
		tail++
	}
	for !t.isBoundary(len(old) - tail) {
		tail--
	}
	return Edit{t.Span(start, len(old)-tail), content[start : len(content)-tail]}
}

// isBoundary reports whether an offset splits neither a character nor a CR LF.
func (t *Text) isBoundary(offset int) bool {
	return offset == 0 || offset == len(t.Content) || utf8.RuneStart(t.Content[offset]) && t.Content[offset-1:offset+1] != "\r\n"
}
