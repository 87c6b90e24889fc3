package rodin

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/internal/glyph"
)

// Limits on one file, far above anything that Rodin writes.
const (
	maxDepth      = 100
	maxElements   = 500_000
	maxAttributes = 100       // of one element
	maxValues     = 2_000_000 // attributes of all elements
)

// A tagScanner prepares a document for etree, which keeps no positions, has no
// limits, and leaves line breaks in attribute values where XML wants spaces.
// It notes where each element starts and ends, and copies out only the tags. The values of
// plug-in attributes are left out, since they are often most of a file.
//
// It does not judge the tags that it copies: the parser does.
type tagScanner struct {
	text   string
	at     int // the next byte to read
	values int
	tags   []byte
	spans  []span // of each element, in document order
	open   []int  // the elements whose end tags are to come, as indexes in spans

	pos    eventb.Position // of text[posAt]
	posAt  int
	strays []eventb.Position // of text between the tags
}

// A span runs from the start of an element's start tag to the end of its end tag.
type span struct{ start, end eventb.Position }

// A syntaxError is a fault in the XML itself.
type syntaxError struct {
	code    eventb.Code
	pos     eventb.Position
	message string
}

func scanTags(file, text string) (*tagScanner, *syntaxError) {
	s := &tagScanner{
		text: text,
		tags: make([]byte, 0, len(text)),
		pos:  eventb.Position{File: file, Line: 1, Column: 1},
	}
	for {
		s.at = len(text) - len(strings.TrimLeft(text[s.at:], " \t\n"))
		if s.at == len(text) {
			return s, nil
		}
		if err := s.item(); err != nil {
			return nil, err
		}
	}
}

// position returns the place of the next byte.
func (s *tagScanner) position() eventb.Position {
	s.pos, s.posAt = s.pos.After(s.text[s.posAt:s.at]), s.at
	return s.pos
}

func (s *tagScanner) malformed(message string) *syntaxError {
	return &syntaxError{eventb.CodeMalformedXML, s.position(), "malformed XML: " + message}
}

func (s *tagScanner) tooLarge(limit int, what string) *syntaxError {
	return &syntaxError{eventb.CodeFileTooLarge, s.position(), fmt.Sprintf("the file has more than %d %s", limit, what)}
}

// item reads one tag, comment, declaration or run of text.
func (s *tagScanner) item() *syntaxError {
	rest := s.text[s.at:]
	switch {
	case rest[0] != '<':
		return s.strayText()
	case strings.HasPrefix(rest, "<!--"):
		return s.skipPast("-->")
	case strings.HasPrefix(rest, "<![CDATA["):
		return s.skipPast("]]>")
	case strings.HasPrefix(rest, "<?"):
		return s.skipPast("?>")
	case strings.HasPrefix(rest, "<!"):
		if head, _, _ := strings.Cut(rest, ">"); strings.Contains(head, "[") {
			return s.malformed("a DOCTYPE may not declare entities or anything else; evb does not expand them")
		}
		return s.skipPast(">")
	case strings.HasPrefix(rest, "</"):
		if len(s.open) == 0 {
			return s.malformed("this end tag closes nothing")
		}
		err := s.copyTag()
		s.closeElement()
		return err
	}
	return s.startTag()
}

func (s *tagScanner) strayText() *syntaxError {
	r, size := utf8.DecodeRuneInString(s.text[s.at:])
	if len(s.open) == 0 && glyph.IsInvisible(r) {
		return s.malformed("outside the root element is " + glyph.Invisible(string(r)))
	}
	if glyph.IsInvisible(r) { // It is no sign of a missing <.
		s.at += size
		return nil
	}
	if len(s.open) == 0 {
		return s.malformed("there is text outside the root element")
	}
	if len(s.strays) == 0 {
		s.strays = append(s.strays, s.position())
	}
	text, _, _ := strings.Cut(s.text[s.at:], "<")
	s.at += len(text)
	return nil
}

func (s *tagScanner) skipPast(end string) *syntaxError {
	n := strings.Index(s.text[s.at:], end)
	if n < 0 {
		return s.malformed("the file ends before the closing " + end)
	}
	s.at += n + len(end)
	return nil
}

func (s *tagScanner) startTag() *syntaxError {
	switch {
	case len(s.open) == 0 && len(s.spans) > 0:
		return s.malformed("there is a second root element")
	case len(s.open) == maxDepth:
		return s.tooLarge(maxDepth, "levels of nested elements")
	case len(s.spans) == maxElements:
		return s.tooLarge(maxElements, "elements")
	}
	s.open, s.spans = append(s.open, len(s.spans)), append(s.spans, span{start: s.position()})
	err := s.copyTag()
	if strings.HasSuffix(s.text[:s.at], "/>") {
		s.closeElement()
	}
	return err
}

// closeElement ends the innermost open element before the next byte.
func (s *tagScanner) closeElement() {
	last := len(s.open) - 1
	s.spans[s.open[last]].end, s.open = s.position(), s.open[:last]
}

// copyTag copies up to the closing angle bracket.
func (s *tagScanner) copyTag() *syntaxError {
	for range maxAttributes + 1 {
		rest := s.text[s.at:]
		n := strings.IndexAny(rest, `"'>`)
		if n < 0 {
			return s.malformed("the file ends inside a tag")
		}
		if at := firstInvisible(rest[:n]); at >= 0 {
			s.at += at
			return s.malformed("this tag holds " + glyph.Invisible(rest[at:n]))
		}
		s.tags = append(s.tags, rest[:n+1]...)
		s.at += n + 1
		if rest[n] == '>' {
			return nil
		}
		// The first attribute follows the tag's name, which may have the prefix too.
		name := strings.TrimRight(rest[:n], "= \t\n")
		name = name[strings.LastIndexAny(name, " \t\n")+1:]
		if err := s.copyValue(rest[n], !isPluginName(name) || strings.HasPrefix(name, theoryCore)); err != nil {
			return err
		}
	}
	return s.tooLarge(maxAttributes, "attributes on one element")
}

// firstInvisible returns the offset of the first invisible character, or -1. Markup is nearly always ASCII.
func firstInvisible(markup string) int {
	for i := range len(markup) {
		if c := markup[i]; c > '~' || c < ' ' && c != '\n' && c != '\t' {
			return strings.IndexFunc(markup, glyph.IsInvisible)
		}
	}
	return -1
}

// copyValue reads an attribute's value and closing quote.
func (s *tagScanner) copyValue(quote byte, keep bool) *syntaxError {
	if s.values++; s.values > maxValues {
		return s.tooLarge(maxValues, "attributes")
	}
	value, _, closed := strings.Cut(s.text[s.at:], string(quote))
	if n := strings.IndexByte(value, '<'); n >= 0 {
		s.at += n
		return s.malformed("an attribute holds < (write &lt;), or lacks its closing quote")
	}
	if !closed {
		return s.malformed("the file ends inside an attribute")
	}
	if keep {
		s.tags = append(s.tags, strings.ReplaceAll(strings.ReplaceAll(value, "\n", " "), "\t", " ")...)
	}
	s.tags = append(s.tags, quote)
	s.at += len(value) + 1
	return nil
}

// isPluginName reports whether a tag or attribute belongs to a plug-in.
func isPluginName(name string) bool {
	return !strings.HasPrefix(name, core) && strings.Contains(name, ".")
}
