// Package decode turns the bytes of a source file into clean text, whatever
// editor or system saved it, and names the faults that spoil a whole file.
package decode

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/evb-toolkit/evb/eventb"
)

// File returns the text of the named file in UTF-8, with no byte-order mark and
// with every line ending in a line feed alone, or else the error that prevents it.
func File(file string, data []byte) (string, *eventb.Diagnostic) {
	start := eventb.Position{File: file, Line: 1, Column: 1}
	data, err := toUTF8(data)
	if err != nil {
		return "", fault(eventb.CodeEncoding, start, err.Error())
	}
	text := clean(data)
	if strings.Trim(text, " \t\n\x00\x1a") == "" {
		return "", fault(eventb.CodeEmptyFile, eventb.Position{File: file}, "the file is empty")
	}
	if at := firstInvalid(text); at >= 0 {
		return "", fault(eventb.CodeEncoding, start.After(text[:at]),
			fmt.Sprintf("byte 0x%02X is not UTF-8; save the file as UTF-8", text[at]))
	}
	if at := conflictMarker(text); at >= 0 {
		return "", fault(eventb.CodeMergeConflict, start.After(text[:at]),
			"the file has git conflict markers; finish the merge first")
	}
	return text, nil
}

// Lenient is like File, but finds no fault. Bytes that it cannot decode stay as they are.
func Lenient(data []byte) string {
	if decoded, err := toUTF8(data); err == nil {
		data = decoded
	}
	return clean(data)
}

// Reversibly returns data in UTF-8 and otherwise unchanged, and the way back to its encoding.
func Reversibly(data []byte) (text []byte, restore func([]byte) ([]byte, error), err error) {
	enc, err := detect(data)
	if enc == nil {
		return data, func(text []byte) ([]byte, error) { return text, nil }, err
	}
	text, err = enc.NewDecoder().Bytes(data)
	return text, encoding.HTMLEscapeUnsupported(enc.NewEncoder()).Bytes, err
}

func clean(data []byte) string {
	text := strings.TrimLeft(string(data), "\uFEFF")
	if strings.Contains(text, "\r") {
		text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	}
	// DOS tools end a file with Ctrl-Z.
	return strings.TrimSuffix(text, "\x1a")
}

func fault(code eventb.Code, pos eventb.Position, message string) *eventb.Diagnostic {
	return &eventb.Diagnostic{Code: code, Pos: pos, Message: message}
}

func toUTF8(data []byte) ([]byte, error) {
	enc, err := detect(data)
	if enc == nil {
		return data, err
	}
	return enc.NewDecoder().Bytes(data)
}

// marks lists how files in the wide encodings begin, the longest marks first.
var marks = []struct {
	prefix   string
	encoding encoding.Encoding
}{
	{"\xFF\xFE\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xFE\xFF", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xFF\xFE", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xFE\xFF", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

var declaration = regexp.MustCompile(`^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"'>]*)["']`)

// detect returns the encoding of data, or nil for UTF-8. The bytes outrank an
// XML declaration, which editors leave behind when they change the encoding.
func detect(data []byte) (encoding.Encoding, error) {
	for _, mark := range marks {
		if bytes.HasPrefix(data, []byte(mark.prefix)) {
			return mark.encoding, nil
		}
	}
	// Every source starts with an ASCII character, which UTF-16 pairs with a zero.
	if len(data) >= 2 && (data[0] == 0) != (data[1] == 0) {
		order := unicode.LittleEndian
		if data[0] == 0 {
			order = unicode.BigEndian
		}
		return unicode.UTF16(order, unicode.IgnoreBOM), nil
	}
	match := declaration.FindSubmatch(data[:min(len(data), 256)])
	if match == nil {
		return nil, nil
	}
	return named(string(match[1]))
}

func named(name string) (encoding.Encoding, error) {
	if strings.HasPrefix(strings.ToUpper(name), "UTF") {
		return nil, nil
	}
	if enc, _ := ianaindex.IANA.Encoding(name); enc != nil {
		return enc, nil
	}
	if enc, _ := htmlindex.Get(name); enc != nil {
		return enc, nil
	}
	return nil, fmt.Errorf("the file declares the unknown encoding %q; save it as UTF-8", name)
}

// firstInvalid returns the offset of the first byte that is not UTF-8, or -1.
func firstInvalid(text string) int {
	if utf8.ValidString(text) {
		return -1
	}
	for at := 0; ; {
		r, size := utf8.DecodeRuneInString(text[at:])
		if r == utf8.RuneError && size == 1 {
			return at
		}
		at += size
	}
}

// conflictMarker returns the offset of the first line that git wrote around a
// conflict, or -1. A row of equals signs alone is as likely to be decoration.
func conflictMarker(text string) int {
	at := 0
	for line := range strings.Lines(text) {
		if strings.HasPrefix(line, "<<<<<<< ") || strings.HasPrefix(line, ">>>>>>> ") {
			return at
		}
		at += len(line)
	}
	return -1
}
