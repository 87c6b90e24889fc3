package store

// This file changes entries, and leaves every other byte as it was.

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/output"
)

// A splice puts new text in place of a stretch of the document's.
type splice struct {
	from, to int
	text     string
}

const indent = "    "

// lineEnd returns the way in which the document's first line ends.
func (d *document) lineEnd() string {
	switch at := bytes.IndexAny(d.text, "\r\n"); {
	case at < 0 || d.text[at] == '\n':
		return "\n"
	case bytes.HasPrefix(d.text[at:], []byte("\r\n")):
		return "\r\n"
	}
	return "\r"
}

// put replaces an entry by the given lines, or adds them at the end.
func (d *document) put(key entryKey, lines []string) {
	text := strings.Join(lines, d.lineEnd()+indent)
	if e, found := d.entries[key]; found {
		d.splices = append(d.splices, splice{e.from, e.to, text})
	} else {
		d.splices = append(d.splices, splice{d.closing, d.closing, indent + text + d.lineEnd()})
	}
}

// remove deletes an entry, with the white space before it.
func (d *document) remove(key entryKey) {
	if e, found := d.entries[key]; found {
		d.splices = append(d.splices, splice{len(bytes.TrimRight(d.text[:e.from], " \t\r\n")), e.to, ""})
	}
}

// Edits returns the edit that makes the changes so far, or none.
func (d *document) Edits() ([]output.Edit, error) {
	if len(d.splices) == 0 {
		return nil, nil
	}
	slices.SortStableFunc(d.splices, func(a, b splice) int { return cmp.Compare(a.from, b.from) })
	text, splices := d.text, d.splices
	if d.closing == d.root.to { // The root is <root/>, so every splice adds an entry.
		whole := splice{d.root.to - len("/>"), d.root.to, ">" + d.lineEnd()}
		for _, s := range splices {
			whole.text += s.text
		}
		whole.text += "</" + d.root.Name.Local + ">"
		splices = []splice{whole}
	}
	var edited bytes.Buffer
	at := 0
	for _, s := range splices {
		edited.Write(text[at:s.from])
		edited.WriteString(s.text)
		at = s.to
	}
	edited.Write(text[at:])
	data, err := d.restore(edited.Bytes())
	if err != nil || !d.exact {
		return nil, d.fault(eventb.CodeEncoding, 0, "the file cannot be written back in its encoding; save it as UTF-8")
	}
	// Rodin overwrites a malformed file, and all its proofs are lost.
	if err := (&document{Original: d.Original}).parse(data, d.root.tag()); err != nil {
		return nil, d.fault(eventb.CodeMalformedXML, 0, "the edited file would not be well formed: %v", err)
	}
	return []output.Edit{{Original: d.Original, Data: data}}, nil
}

var attributeEscapes = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "\t", "&#9;", "\n", "&#10;", "\r", "&#13;")

// startTag returns a tag without its closing bracket, given the attributes after its name as keys and values in turn.
func startTag(tag, name string, attributes ...string) string {
	text := "<" + core + tag + ` name="` + attributeEscapes.Replace(name) + `"`
	for pair := range slices.Chunk(attributes, 2) {
		text += " " + core + pair[0] + `="` + attributeEscapes.Replace(pair[1]) + `"`
	}
	return text
}
