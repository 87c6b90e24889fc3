package splice

// This file writes clauses as Rodin's XML.

import (
	"regexp"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
)

var attributeEscapes = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "\n", "&#10;", "\r", "&#13;", "\t", "&#9;")

// notInNames is what the internal name of an element does without.
var notInNames = regexp.MustCompile(`[^A-Za-z0-9_]`)

func (f *file) xmlWays(s site, clauses []Clause) (ways []Edit) {
	var elements []string
	for _, c := range clauses {
		// The name follows the label, so that clauses which are added separately do not share one.
		name := formula.FreshName("evb_"+notInNames.ReplaceAllString(c.Label, "_"), func(name string) bool {
			return strings.Contains(f.source[s.owner.start:s.owner.end], name) || strings.Contains(strings.Join(elements, ""), `"`+name+`"`)
		})
		elements = append(elements, `<org.eventb.core.`+string(c.Role)+` name="`+name+`" org.eventb.core.label="`+attributeEscapes.Replace(c.Label)+
			`" org.eventb.core.predicate="`+attributeEscapes.Replace(c.Predicate)+`"/>`)
	}
	for i, beside := range []*extent{s.previous, s.next, s.heading, s.following} {
		if beside == nil {
			continue
		}
		separator := ""
		if space, first := f.indent(beside.start); first {
			separator = f.newline(beside.start) + space
		}
		if joined, after := strings.Join(elements, separator), i%2 == 0; after {
			ways = append(ways, Edit{beside.end, beside.end, separator + joined})
		} else {
			ways = append(ways, Edit{beside.start, beside.start, joined + separator})
		}
	}
	return ways
}

var (
	tagName   = regexp.MustCompile(`^<[^\s/>]+`)
	attribute = regexp.MustCompile(`^\s+([^\s=/>]+)\s*=\s*(?:"[^"]*"|'[^']*')`)
)

// withoutCamilleText returns the edits that remove the Camille editor's copy of a component. Camille shows
// that copy, and saves it over the elements, unless the file's time is later than the copy's.
// Without one it prints the elements afresh.
func (f *file) withoutCamilleText() (edits []Edit) {
	at := f.offset(f.project.Components()[0].Start)
	at += len(tagName.FindString(f.source[at:]))
	for match := attribute.FindStringSubmatch(f.source[at:]); match != nil; match = attribute.FindStringSubmatch(f.source[at:]) {
		if match[1] == "org.eventb.texttools.text_representation" || match[1] == "org.eventb.texttools.text_lastmodified" {
			edits = append(edits, Edit{Start: at, End: at + len(match[0])})
		}
		at += len(match[0])
	}
	return edits
}
