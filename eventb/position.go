package eventb

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// A Position is a place in a file. Lines and columns count from 1, columns in
// characters; 0 means unknown.
type Position struct {
	File   string // a path that works from the current folder, or ARCHIVE/ENTRY
	Line   int
	Column int
}

// String returns FILE:LINE:COLUMN, without the parts that are unknown.
func (p Position) String() string {
	switch {
	case p.Line == 0:
		return p.File
	case p.Column == 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

// After returns the position just past text, when text starts at p.
func (p Position) After(text string) Position {
	if last := strings.LastIndexByte(text, '\n'); last >= 0 {
		p.Line += strings.Count(text, "\n")
		p.Column, text = 1, text[last+1:]
	}
	p.Column += utf8.RuneCountInString(text)
	return p
}

// A Source is the text of a formula, and the way back from it to its file.
type Source struct {
	Text string // in Rodin's Unicode notation, without comments
	// Locate maps a byte offset in Text to its place in the file. It is nil
	// when the file does not show the formula character for character.
	Locate func(offset int) Position `json:"-"`
}

// PositionAt returns the place of a byte offset in the clause's formula, or
// that of the clause itself when nothing more exact is known.
func (c *Clause) PositionAt(offset int) Position {
	if c.Formula.Locate == nil {
		return c.Pos
	}
	return c.Formula.Locate(min(max(offset, 0), len(c.Formula.Text)))
}
