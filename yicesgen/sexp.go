package yicesgen

// This file lays out Yices expressions for people to read.

import (
	"strings"
	"unicode/utf8"
)

const lineWidth = 100

// A sexp is an atom, or a list that starts with the given text.
type sexp struct {
	text    string
	items   []sexp
	isList  bool
	hanging bool     // the items are indented under the text, not aligned after it
	flush   bool     // the first item is another of a long chain, so nothing is indented
	notes   []string // comment lines to put above it
	length  int      // on one line
}

func atom(text string) sexp { return sexp{text: text, length: utf8.RuneCountInString(text)} }

func list(head string, items ...sexp) sexp {
	s := sexp{text: head, items: items, isList: true, length: utf8.RuneCountInString(head) + 2}
	for _, item := range items {
		if s.length += item.length + 1; len(item.notes) > 0 {
			s.length += lineWidth
		}
	}
	return s
}

func hanging(head string, items ...sexp) sexp {
	s := list(head, items...)
	s.hanging = true
	return s
}

func (s sexp) noted(notes ...string) sexp {
	s.notes = append(notes, s.notes...)
	return s
}

func (s sexp) String() string { return s.indented(0) }

// indented lays s out from the given column, at which the text already stands.
func (s sexp) indented(column int) string {
	var out strings.Builder
	s.write(&out, column)
	return out.String()
}

func (s sexp) write(out *strings.Builder, column int) {
	newLine := func(column int) { out.WriteString("\n" + strings.Repeat(" ", min(column, lineWidth))) }
	for _, note := range s.notes {
		out.WriteString(";; " + note)
		newLine(column)
	}
	if !s.isList {
		out.WriteString(s.text)
		return
	}
	out.WriteString("(" + s.text)
	fits, aligned := column+s.length <= lineWidth, !s.hanging && len(s.text) <= len("bv-concat")
	at := column + 1 + utf8.RuneCountInString(s.text)
	inner := column + 2
	if aligned {
		inner = at + 1
	} else if s.flush {
		inner = column
	}
	for i, item := range s.items {
		// Short items fill the line, as a long row of bits would be no easier to read one to a line.
		short := !s.hanging && max(item.length, s.items[max(i-1, 0)].length) <= 12 && len(item.notes) == 0
		switch {
		case i == 0 && s.text == "":
			inner = at
		case fits || i == 0 && aligned || short && at+1+item.length <= lineWidth:
			out.WriteByte(' ')
			at++
		default:
			newLine(inner)
			at = inner
		}
		item.write(out, at)
		at += item.length
	}
	out.WriteByte(')')
}
