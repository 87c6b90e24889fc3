package text

// This file decides where each item goes. The layout is that of [WriteMachine].

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// A placement is where an item goes.
type placement struct {
	joined bool // on the line of the item before
	apart  bool // after a blank line
	loose  bool // after a blank line if the file has one there
	indent int
}

type layout struct {
	strings.Builder
	style  Style
	indent int // of the latest line

	section   string // the latest keyword, in lower case
	oneLine   bool   // the latest list of names shares its keyword's line
	bareTitle bool   // the latest title and its references share a line
}

func layOut(items []item, style Style) string {
	l := &layout{style: style}
	for i := 0; i < len(items); i++ {
		if items[i].kind == foreignItem {
			l.between(items[i].text, i == 0, i == len(items)-1)
			continue
		}
		comments := items[i:]
		for items[i].kind == commentItem {
			i++
		}
		comments = comments[:len(comments)-len(items[i:])]
		l.put(comments, items[i], l.place(items[i-1-len(comments)], len(comments) > 0, items[i:]))
	}
	return l.String()
}

// between writes the text around components, with one blank line before each but the first.
func (l *layout) between(text string, first, last bool) {
	if beside := strings.TrimLeft(text, " \t"); !first {
		if startsComment(beside) {
			n := commentLength(beside)
			l.WriteString(" " + strings.TrimSpace(beside[:n]))
			text = beside[n:]
		}
		l.WriteByte('\n')
	}
	body := strings.TrimSpace(text)
	if !first && (body != "" || !last) {
		l.WriteByte('\n')
	}
	if body == "" {
		return
	}
	l.WriteString(body + "\n")
	if after := text[strings.LastIndex(text, body)+len(body):]; !last && strings.Count(after, "\n") > 1 {
		l.WriteByte('\n')
	}
}

func isReference(keyword string) bool {
	return keyword == "refines" || keyword == "sees" || keyword == "extends"
}

// place returns the placement of the first of the items.
func (l *layout) place(previous item, commented bool, items []item) placement {
	it, base := items[0], 0
	if it.inEvent {
		base = len(step)
	}
	sectionIndent := 2 * base
	switch it.kind {
	case titleItem:
		l.section, l.bareTitle = "", true
		if !it.first {
			return placement{joined: true, indent: base + len(step)}
		}
		return placement{indent: base, apart: it.inEvent && previous.kind != keywordItem, joined: !it.inEvent}
	case keywordItem:
		keyword := strings.ToLower(it.text)
		if isReference(keyword) && l.section == "" {
			l.bareTitle = !commented && !hasCommentAmongReferences(items)
		}
		inTitle := isReference(keyword) && (l.section == "" || isReference(l.section))
		l.section, l.oneLine = keyword, fitsOnOneLine(items)
		if inTitle {
			return placement{joined: l.bareTitle, indent: base + len(step)}
		}
		return placement{indent: sectionIndent, apart: !it.inEvent}
	case nameItem:
		if isReference(l.section) {
			sectionIndent = base + len(step)
		}
		return placement{joined: l.oneLine, loose: previous.kind == nameItem, indent: sectionIndent + len(step)}
	case clauseItem:
		bareVariant := strings.HasPrefix(l.section, "variant") && it.formula == 0
		return placement{joined: bareVariant, loose: previous.kind == clauseItem, indent: sectionIndent + len(step)}
	}
	return placement{indent: base}
}

// hasCommentAmongReferences reports whether there is one before the last of the references that start the items.
func hasCommentAmongReferences(items []item) bool {
	commented := false
	for _, it := range items {
		switch {
		case it.kind == commentItem:
			commented = true
		case it.kind != nameItem && (it.kind != keywordItem || !isReference(strings.ToLower(it.text))):
			return false
		case commented:
			return true
		}
	}
	return false
}

// fitsOnOneLine reports whether a keyword's names are short enough for its line, and have no comments.
// One after the last reference is allowed, since people mean it for the whole title.
func fitsOnOneLine(items []item) bool {
	width, commented := len(items[0].text), false
	for _, it := range items[1:] {
		switch {
		case it.kind == commentItem && !it.ownLine && !commented && !isReference(strings.ToLower(items[0].text)):
			return false
		case it.kind == commentItem:
			commented = true
		case it.kind != nameItem:
			return width <= lineWidth
		case commented:
			return false
		default:
			width += len(" ") + len(it.text)
		}
	}
	return false
}

// put writes an item after the comments that precede it. Each comment stays beside what it
// follows or on a line of its own, and so stays with its element.
func (l *layout) put(comments []item, it item, at placement) {
	above := slices.IndexFunc(comments, func(c item) bool { return c.ownLine })
	if above < 0 {
		above = len(comments)
	}
	for _, c := range comments[:above] {
		l.WriteString(" " + strings.TrimSpace(c.text))
	}
	spaced := func(c item) bool { return c.breaks > 1 }
	if above < len(comments) && !at.loose && !at.apart && it.kind != endItem {
		comments[above].breaks = 1
	}
	hasBlank := above < len(comments) && (spaced(it) || slices.ContainsFunc(comments[above:], spaced))
	// Comments that a blank line sets off from what follows, or that close a block, are about what precedes them.
	closing := it.kind == endItem || hasBlank && it.kind != clauseItem && it.kind != nameItem
	for i, c := range comments[above:] {
		if !c.ownLine {
			l.WriteString(" " + strings.TrimSpace(c.text))
			continue
		}
		indent := at.indent
		if closing = closing && (it.kind == endItem || !spaced(c)); closing {
			indent = max(l.indent, at.indent)
		}
		l.newLine(indent, spaced(c) || i == 0 && at.apart && !hasBlank)
		l.WriteString(shift(strings.TrimSpace(c.text), c.column, indent))
	}
	switch {
	case above < len(comments):
		l.newLine(at.indent, spaced(it) && it.kind != endItem)
	case !at.joined || above > 0:
		l.newLine(at.indent, at.apart || at.loose && spaced(it))
	case it.first:
		l.indent = 0
	default:
		l.WriteByte(' ')
	}
	if it.kind == clauseItem {
		written := l.String()
		l.WriteString(formatClause(it, columns(written[strings.LastIndexByte(written, '\n')+1:]), l.style))
	} else {
		l.WriteString(it.text)
	}
}

func (l *layout) newLine(indent int, blank bool) {
	if blank {
		l.WriteByte('\n')
	}
	l.WriteString("\n" + strings.Repeat(" ", indent))
	l.indent = indent
}

// columns returns the width of the start of a line.
func columns(text string) int {
	const tabWidth = 4
	return utf8.RuneCountInString(text) + (tabWidth-1)*strings.Count(text, "\t")
}

// shift moves the later lines of a block comment along with its first.
func shift(comment string, from, to int) string {
	lines := strings.Split(comment, "\n")
	for i, line := range lines[1:] {
		text := strings.TrimLeft(line, " \t")
		if lines[i+1] = ""; text != "" {
			lines[i+1] = strings.Repeat(" ", max(columns(line[:len(line)-len(text)])-from+to, 0)) + text
		}
	}
	return strings.Join(lines, "\n")
}
