// Package jsondoc writes the JSON object that every command prints: the format's version, the
// command's own fields, and the diagnostics.
package jsondoc

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"unicode"
	"unicode/utf8"

	"github.com/evb-toolkit/evb/eventb"
)

// FormatVersion changes only when a key is removed or changes its meaning.
const FormatVersion = 1

// A Field is one key of the object.
type Field struct {
	Key   string
	Value any
}

// A stream is a list whose items are made as they are written.
type stream iter.Seq[any]

// List returns a field that holds convert(item) for each item, one on a line. Only one converted
// item is in memory at a time, and no items give [] rather than null.
func List[T, U any](key string, items []T, convert func(T) U) Field {
	return Field{key, stream(func(yield func(any) bool) {
		for _, item := range items {
			if !yield(convert(item)) {
				return
			}
		}
	})}
}

// Map returns convert(item) for each item, in a slice that is never nil and so never null.
func Map[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// Write writes the object to w.
func Write(w io.Writer, diagnostics []eventb.Diagnostic, fields ...Field) error {
	out := newWriter(w)
	out.text(fmt.Sprintf("{\n  \"formatVersion\": %d", FormatVersion))
	for _, field := range fields {
		out.field(field)
	}
	out.field(List("diagnostics", diagnostics, newDiagnostic))
	out.text("\n}\n")
	return out.err
}

type diagnostic struct {
	Severity  string      `json:"severity"`
	Code      eventb.Code `json:"code"`
	File      string      `json:"file"`
	Line      int         `json:"line"`
	Column    int         `json:"column,omitempty"`
	Component string      `json:"component"`
	Element   string      `json:"element"`
	Message   string      `json:"message"`
	Formula   string      `json:"formula,omitempty"`
	Offset    *int        `json:"offset,omitempty"` // characters into Formula
}

func newDiagnostic(d eventb.Diagnostic) diagnostic {
	out := diagnostic{
		Severity: d.Severity.String(), Code: d.Code, File: d.Pos.File, Line: d.Pos.Line, Column: d.Pos.Column,
		Component: d.Component, Element: d.Element, Message: d.Message, Formula: d.Formula,
	}
	if d.Formula != "" {
		offset := utf8.RuneCountInString(d.Formula[:min(max(d.Offset, 0), len(d.Formula))])
		out.Offset = &offset
	}
	return out
}

// A writer keeps its first error and then does nothing.
type writer struct {
	to      io.Writer
	encoded bytes.Buffer
	encoder *json.Encoder
	err     error
}

func newWriter(to io.Writer) *writer {
	w := &writer{to: to}
	w.encoder = json.NewEncoder(&w.encoded)
	w.encoder.SetEscapeHTML(false)
	return w
}

func (w *writer) field(f Field) {
	w.text(",\n  ")
	w.value(f.Key)
	w.text(": ")
	items, ok := f.Value.(stream)
	if !ok {
		w.value(f.Value)
		return
	}
	before, end := "[\n    ", "[]"
	for item := range items {
		w.text(before)
		w.value(item)
		if w.err != nil {
			return
		}
		before, end = ",\n    ", "\n  ]"
	}
	w.text(end)
}

func (w *writer) text(s string) {
	if w.err == nil {
		_, w.err = io.WriteString(w.to, s)
	}
}

func (w *writer) value(v any) {
	w.encoded.Reset()
	if w.err == nil {
		w.err = w.encoder.Encode(v)
	}
	if w.err == nil {
		_, w.err = w.to.Write(escapeControls(bytes.TrimSuffix(w.encoded.Bytes(), []byte("\n"))))
	}
}

// escapeControls escapes the control characters that encoding/json leaves raw, since JSON too
// ends up on terminals.
func escapeControls(encoded []byte) []byte {
	var out []byte
	for {
		at := bytes.IndexFunc(encoded, isControl)
		if at < 0 && out == nil {
			return encoded
		}
		if at < 0 {
			return append(out, encoded...)
		}
		r, size := utf8.DecodeRune(encoded[at:])
		out = fmt.Appendf(append(out, encoded[:at]...), `\u%04x`, r)
		encoded = encoded[at+size:]
	}
}

func isControl(r rune) bool {
	const lastBidiControl = '\u2069' // spares the mathematical operators a table look-up
	return r >= 0x7f && r <= lastBidiControl && (r <= 0x9f || unicode.Is(unicode.Bidi_Control, r))
}
