// Package store reads and edits the files in which Rodin keeps a component's obligations (.bpo),
// its proofs (.bpr) and their statuses (.bps).
//
// Each is a root element with a flat list of named entries. Opening a file checks all of it and
// notes where each entry lies. An entry is read when it is asked for, and an edit replaces its
// bytes and no others. Nothing here recurses, since proofs nest as deep as they are long.
package store

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/eventb/rodin"
)

// Limits on one file.
const (
	MaxBytes = 512 << 20
	MaxDepth = 100_000
)

const core = "org.eventb.core." // the prefix of every tag and nearly every attribute

// A Fault is the reason why a file cannot be used.
type Fault struct{ eventb.Diagnostic }

func (f *Fault) Error() string { return f.Pos.String() + ": " + f.Message }

// An element is a start tag.
type element xml.StartElement

// tag returns the element's tag without the core prefix.
func (e element) tag() string { return strings.TrimPrefix(e.Name.Local, core) }

// lookUp returns an attribute, given its name without the core prefix.
func (e element) lookUp(name string) (string, bool) {
	for _, a := range e.Attr {
		if strings.TrimPrefix(a.Name.Local, core) == name {
			return a.Value, true
		}
	}
	return "", false
}

func (e element) get(name string) string {
	value, _ := e.lookUp(name)
	return value
}

// An entry is a child of the root.
type entry struct {
	element
	from, to int // its bytes in the document's text
	line     int
}

type entryKey struct{ tag, name string }

// A document is a well-formed file.
type document struct {
	Original output.Original // as it was read

	text    []byte // in UTF-8; nil if there is no file
	restore func([]byte) ([]byte, error)
	exact   bool // restore gives back the very bytes of the file
	root    entry
	closing int // where the root's end tag starts; root.to if it has none
	entries map[entryKey]entry
	splices []splice
}

// Exists reports whether there is such a file.
func (d *document) Exists() bool { return d.text != nil }

func (d *document) fault(code eventb.Code, line int, format string, args ...any) error {
	return &Fault{eventb.Diagnostic{Code: code, Pos: eventb.Position{File: d.Original.Path, Line: line}, Message: fmt.Sprintf(format, args...)}}
}

// open reads a file with the given root. A missing file has no entries. Any error is a [*Fault].
func open(path, root string) (*document, error) {
	data, err := load.ReadFile(path, MaxBytes)
	d := &document{Original: output.Seen(path, data)}
	if errors.Is(err, fs.ErrNotExist) {
		return d, nil
	} else if err != nil {
		return nil, d.fault(eventb.CodeUnreadableFile, 0, "cannot read the file: %v", cmp.Or(errors.Unwrap(err), err))
	}
	return d, d.parse(data, root)
}

func (d *document) parse(data []byte, root string) (err error) {
	if d.text, d.restore, err = rodin.Transcode(data); err != nil {
		return d.fault(eventb.CodeEncoding, 1, "%v", err)
	}
	again, err := d.restore(d.text)
	d.exact = err == nil && bytes.Equal(again, data)
	if err := d.index(); err != nil {
		return err
	}
	switch {
	case d.root.to == 0:
		return d.fault(eventb.CodeEmptyFile, 0, "the file is empty: it has no XML element")
	case d.root.Name.Local != core+root:
		return d.fault(eventb.CodeMalformedXML, d.root.line, "the root element is %s, not %s", d.root.Name.Local, core+root)
	}
	return nil
}

func newDecoder(text []byte) *xml.Decoder {
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.CharsetReader = func(_ string, utf8 io.Reader) (io.Reader, error) { return utf8, nil }
	return decoder
}

// index checks that the text is well formed, and finds the root and the entries.
func (d *document) index() error {
	d.entries = map[entryKey]entry{}
	text := d.text
	if d.lineEnd() == "\r" { // The decoder counts only line feeds.
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	decoder := newDecoder(text)
	var current entry
	for depth := 0; ; {
		at := int(decoder.InputOffset())
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return d.malformed(decoder, err)
		}
		if problem := d.problem(token, depth); problem != "" {
			return d.fault(eventb.CodeMalformedXML, line, "malformed XML: %s", problem)
		}
		switch token := token.(type) {
		case xml.StartElement:
			switch depth++; depth {
			case 1:
				d.root = entry{element: element(token), from: at, line: line}
			case 2:
				current = entry{element: element(token), from: at, line: line}
			case MaxDepth + 1:
				return d.fault(eventb.CodeFileTooLarge, line, "the file has more than %d levels of nested elements", MaxDepth)
			}
		case xml.EndElement:
			switch depth--; depth {
			case 0:
				d.closing, d.root.to = at, int(decoder.InputOffset())
			case 1:
				current.to = int(decoder.InputOffset())
				// Of two entries with one name, Rodin reads the first.
				if key := (entryKey{current.tag(), current.get("name")}); d.entries[key].to == 0 {
					d.entries[key] = current
				}
			}
		}
	}
}

// problem returns what XML forbids about a token and Go's decoder lets pass, or "".
func (d *document) problem(token xml.Token, depth int) string {
	switch token := token.(type) {
	case xml.Directive:
		if bytes.ContainsRune(token, '[') {
			return "a DOCTYPE may not declare entities or anything else; evb does not expand them"
		}
	case xml.CharData:
		if depth == 0 && len(bytes.Trim(token, " \t\r\n\uFEFF")) > 0 {
			return "there is text outside the root element"
		}
	case xml.StartElement:
		if depth == 0 && d.root.to > 0 {
			return "there is a second root element"
		}
		const most = 100
		if len(token.Attr) > most {
			return fmt.Sprintf("an element has more than %d attributes", most)
		}
		for i, a := range token.Attr {
			if slices.ContainsFunc(token.Attr[:i], func(b xml.Attr) bool { return b.Name == a.Name }) {
				return "the attribute " + a.Name.Local + " is given twice"
			}
		}
	}
	return ""
}

func (d *document) malformed(decoder *xml.Decoder, err error) error {
	line, _ := decoder.InputPos()
	for _, marker := range []string{"\n<<<<<<< ", "\n>>>>>>> "} {
		if at := bytes.Index(d.text, []byte(marker)); at >= 0 {
			return d.fault(eventb.CodeMergeConflict, bytes.Count(d.text[:at], []byte("\n"))+2, "the file has git conflict markers; finish the merge first")
		}
	}
	message := err.Error()
	if syntax := (*xml.SyntaxError)(nil); errors.As(err, &syntax) {
		message = syntax.Msg
	}
	if int(decoder.InputOffset()) == len(d.text) {
		message = "the file ends before its elements are closed"
	}
	return d.fault(eventb.CodeMalformedXML, line, "malformed XML: %s", message)
}

// walk reports each element inside an entry when it starts and when it ends. A child of the entry has depth 1.
func (d *document) walk(e entry, start func(e element, depth int), end func()) {
	decoder := newDecoder(d.text[e.from:e.to])
	for depth := -1; ; {
		token, err := decoder.RawToken()
		if err != nil {
			return // at the end, since the text has been checked
		}
		switch token := token.(type) {
		case xml.StartElement:
			if depth++; depth > 0 {
				start(element(token), depth)
			}
		case xml.EndElement:
			if depth--; depth >= 0 && end != nil {
				end()
			}
		}
	}
}
