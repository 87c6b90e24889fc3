package rodin

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/beevik/etree"

	"github.com/evb-toolkit/evb/eventb"
)

// A document is a well-formed XML file whose elements know their places.
type document struct {
	root   *etree.Element
	spans  map[*etree.Element]span
	strays []eventb.Position
}

func parseDocument(file, text string) (*document, *syntaxError) {
	scanned, fault := scanTags(file, text)
	if fault != nil {
		return nil, fault
	}
	tree := etree.NewDocument()
	tree.ReadSettings.PreserveDuplicateAttrs = true
	if err := tree.ReadFromBytes(scanned.tags); err != nil {
		return nil, locate(file, text, err)
	}
	if tree.Root() == nil {
		return nil, &syntaxError{eventb.CodeEmptyFile, eventb.Position{File: file}, "the file is empty: it has no XML element"}
	}
	d := &document{
		root:   tree.Root(),
		spans:  make(map[*etree.Element]span, len(scanned.spans)),
		strays: scanned.strays,
	}
	return d, d.place(d.root, scanned.spans)
}

// place gives e and its descendants their positions, and refuses an attribute
// given twice, since either value might be the one meant.
func (d *document) place(e *etree.Element, spans []span) *syntaxError {
	here := spans[len(d.spans)]
	d.spans[e] = here
	for i, a := range e.Attr {
		for _, earlier := range e.Attr[:i] {
			if a.Key == earlier.Key && a.Space == earlier.Space {
				return &syntaxError{eventb.CodeMalformedXML, here.start, "malformed XML: the attribute " + a.Key + " is given twice"}
			}
		}
	}
	for _, child := range e.ChildElements() {
		if err := d.place(child, spans); err != nil {
			return err
		}
	}
	return nil
}

// locate finds the line of a fault that etree met, by reading the whole text again.
func locate(file, text string, cause error) *syntaxError {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, utf8 io.Reader) (io.Reader, error) { return utf8, nil }
	var err error
	for err == nil {
		_, err = decoder.Token()
	}
	pos, message := eventb.Position{File: file}, cause.Error()
	if syntax := (*xml.SyntaxError)(nil); errors.As(err, &syntax) {
		pos.Line, message = syntax.Line, strings.Replace(syntax.Msg, "unexpected EOF", "the file ends before its elements are closed", 1)
	}
	return &syntaxError{eventb.CodeMalformedXML, pos, "malformed XML: " + message}
}
