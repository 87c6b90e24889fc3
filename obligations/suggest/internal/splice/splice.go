// Package splice adds clauses to a source file, Rodin's XML or text, and leaves its other bytes alone.
//
// Each form offers a few ways to write the clauses of one place (xml.go, text.go). The first is
// taken with which the file reads as it did before, comments included, and has the clauses as well.
package splice

import (
	"bytes"
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/rodin"
	"github.com/evb-toolkit/evb/eventb/text"
	"github.com/evb-toolkit/evb/translate"
)

// A Place is where clauses go.
type Place struct {
	Role      translate.Role
	Component string
	Event     string
	Before    string // the label of a clause in the file; empty for the end of the list
}

// A Clause is a labelled predicate and its place.
type Clause struct {
	Place
	Label, Predicate string
}

// An Edit replaces the bytes from Start up to End by Text, which is in the file's encoding.
type Edit struct {
	Start, End int
	Text       string
}

// Apply returns data after some edits, which are in order and do not overlap.
func Apply(data []byte, edits []Edit) []byte {
	var out []byte
	at := 0
	for _, e := range edits {
		out, at = append(append(out, data[at:e.Start]...), e.Text...), e.End
	}
	return append(out, data[at:]...)
}

// Insert returns the edits, in order, that add clauses to the bytes of a file.
func Insert(path string, data []byte, clauses []Clause) ([]Edit, error) {
	decoded, restore, err := rodin.Transcode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if again, err := restore(decoded); err != nil || !bytes.Equal(again, data) {
		return nil, fmt.Errorf("%s: its encoding cannot be kept; save it as UTF-8", path)
	}
	f := &file{path: path, source: string(decoded), project: read(path, data)}
	encode := func(edits []Edit) []Edit {
		encoded := make([]Edit, len(edits))
		for i, e := range edits {
			// Whatever the encoding lacks becomes a character reference, and so there is no error.
			before, _ := restore(decoded[:e.Start])
			through, _ := restore(decoded[:e.End])
			added, _ := restore([]byte(e.Text))
			encoded[i] = Edit{len(before), len(through), string(added)}
		}
		slices.SortStableFunc(encoded, func(a, b Edit) int { return a.Start - b.Start })
		return encoded
	}
	var edits []Edit
	var done []Clause
	ways := f.textWays
	if f.isXML() {
		ways, edits = f.xmlWays, f.withoutCamilleText()
	}
	for _, c := range clauses {
		if slices.ContainsFunc(done, func(d Clause) bool { return d.Place == c.Place }) {
			continue
		}
		together := slices.DeleteFunc(slices.Clone(clauses), func(d Clause) bool { return d.Place != c.Place })
		done = append(done, together...)
		var options []Edit
		if s, found := f.site(c.Place); found {
			options = ways(s, together)
		}
		wanted := outline(f.project, done)
		i := slices.IndexFunc(options, func(e Edit) bool {
			return slices.Equal(outline(read(path, Apply(data, encode(append(slices.Clip(edits), e)))), nil), wanted)
		})
		if i < 0 {
			return nil, fmt.Errorf("%s: found no place for the %s %s at which the rest reads as before", path, c.Role, c.Label)
		}
		edits = append(edits, options[i])
	}
	return encode(edits), nil
}

// A file is a source in UTF-8, with its byte-order mark and line ends.
type file struct {
	path, source string
	project      *eventb.Project
}

func (f *file) isXML() bool {
	ext := strings.ToLower(filepath.Ext(f.path))
	return ext == rodin.ContextExt || ext == rodin.MachineExt
}

func read(path string, data []byte) *eventb.Project {
	ext := filepath.Ext(path)
	switch name := strings.TrimSuffix(filepath.Base(path), ext); strings.ToLower(ext) {
	case rodin.ContextExt:
		c, _ := rodin.ReadContext(name, path, data)
		return &eventb.Project{Contexts: []*eventb.Context{c}}
	case rodin.MachineExt:
		m, _ := rodin.ReadMachine(name, path, data)
		return &eventb.Project{Machines: []*eventb.Machine{m}}
	}
	return text.Read(path, data)
}

// offset returns the byte at a position, whose line may end in LF, CR or both.
func (f *file) offset(p eventb.Position) int {
	at := len(f.source) - len(strings.TrimLeft(f.source, "\uFEFF"))
	for range p.Line - 1 {
		at = f.lineEnd(at)
		if strings.HasPrefix(f.source[at:], "\r\n") {
			at++
		}
		at = min(at+1, len(f.source))
	}
	for range p.Column - 1 {
		_, size := utf8.DecodeRuneInString(f.source[at:])
		at += size
	}
	return at
}

func (f *file) lineEnd(at int) int {
	if n := strings.IndexAny(f.source[at:], "\r\n"); n >= 0 {
		return at + n
	}
	return len(f.source)
}

func (f *file) lineStart(at int) int { return strings.LastIndexAny(f.source[:at], "\r\n") + 1 }

// indent returns the white space that starts the line of a byte, and whether nothing else precedes the byte.
func (f *file) indent(at int) (space string, first bool) {
	line := f.source[f.lineStart(at):at]
	rest := strings.TrimLeft(line, " \t")
	return line[:len(line)-len(rest)], rest == ""
}

// newline returns the line end that the file uses near a byte.
func (f *file) newline(at int) string {
	start := f.lineStart(at)
	if end := f.lineEnd(at); end < len(f.source) {
		start = end + 1
	}
	switch around := f.source[max(start-2, 0):min(start+1, len(f.source))]; {
	case strings.Contains(around, "\r\n"):
		return "\r\n"
	case strings.Contains(around, "\r"):
		return "\r"
	}
	return "\n"
}

// An extent is the bytes of an element.
type extent struct{ start, end int }

// A site is the elements around a place. Any of them may be missing.
type site struct {
	previous, next *extent // clauses of the same list
	heading        *extent // the last name that the owner declares or refers to
	following      *extent // the first element after the list
	owner          extent  // the component or event
	component      int     // where that starts
	siblings       []eventb.Clause
}

func (f *file) site(p Place) (s site, found bool) {
	span := func(start, end eventb.Position) *extent { return &extent{f.offset(start), f.offset(end)} }
	var names []eventb.Name
	var later []eventb.Clause
	c, m := f.project.Context(p.Component), f.project.Machine(p.Component)
	switch {
	case p.Role == translate.RoleAxiom && c != nil:
		s.siblings, names, s.owner = c.Axioms, slices.Concat(c.Extends, c.Sets, c.Constants), *span(c.Start, c.End)
		s.component = s.owner.start
	case p.Role == translate.RoleInvariant && m != nil:
		s.siblings, names, s.owner = m.Invariants, slices.Concat(m.Refines, m.Sees, m.Variables), *span(m.Start, m.End)
		s.component = s.owner.start
	case p.Role == translate.RoleGuard && m != nil:
		i := slices.IndexFunc(m.Events, func(e *eventb.Event) bool { return e.Label == p.Event })
		if i < 0 {
			return s, false
		}
		e := m.Events[i]
		s.siblings, names, later, s.owner = e.Guards, slices.Concat(e.Refines, e.Parameters), slices.Concat(e.Witnesses, e.Actions), *span(e.Start, e.End)
		s.component = f.offset(m.Start)
	default:
		return s, false
	}
	at := len(s.siblings)
	if p.Before != "" {
		if at = slices.IndexFunc(s.siblings, func(c eventb.Clause) bool { return c.Label == p.Before }); at < 0 {
			return s, false
		}
		s.next = span(s.siblings[at].Start, s.siblings[at].End)
	}
	if at > 0 {
		s.previous = span(s.siblings[at-1].Start, s.siblings[at-1].End)
	}
	if len(names) > 0 {
		last := slices.MaxFunc(names, func(a, b eventb.Name) int { return cmp.Or(a.Pos.Line-b.Pos.Line, a.Pos.Column-b.Pos.Column) })
		s.heading = span(last.Pos, last.End)
	}
	if len(later) > 0 {
		s.following = span(later[0].Start, later[0].End)
	}
	return s, true
}

// outline lists all that a project says, as if it had some more clauses.
func outline(p *eventb.Project, added []Clause) []string {
	var lines []string
	say := func(parts ...any) { lines = append(lines, fmt.Sprintf("%#v", parts)) }
	names := func(lists ...[]eventb.Name) {
		for i, list := range lists {
			for _, n := range list {
				say(i, n.Text, n.Comment)
			}
		}
	}
	clauses := func(place Place, list []eventb.Clause) {
		sayAdded := func(before string) {
			place.Before = before
			for _, c := range added {
				if c.Place == place {
					say(place.Role, c.Label, tokens(c.Predicate), false, "")
				}
			}
		}
		for _, c := range list {
			sayAdded(c.Label)
			say(place.Role, c.Label, tokens(c.Formula.Text), c.Theorem, c.Comment)
		}
		sayAdded("")
	}
	for _, c := range p.Contexts {
		say(c.Name, c.Comment, c.Condition)
		names(c.Extends, c.Sets, c.Constants)
		clauses(Place{Role: translate.RoleAxiom, Component: c.Name}, c.Axioms)
	}
	for _, m := range p.Machines {
		say(m.Name, m.Comment, m.Condition)
		names(m.Refines, m.Sees, m.Variables)
		clauses(Place{Role: translate.RoleInvariant, Component: m.Name}, m.Invariants)
		clauses(Place{Role: translate.RoleVariant}, m.Variants)
		for _, e := range m.Events {
			say(e.Label, e.Comment, e.Convergence, e.Extended)
			names(e.Refines, e.Parameters)
			clauses(Place{Role: translate.RoleGuard, Component: m.Name, Event: e.Label}, e.Guards)
			clauses(Place{Role: translate.RoleWitness}, e.Witnesses)
			clauses(Place{Role: translate.RoleAction}, e.Actions)
		}
	}
	return lines
}

// tokens returns a formula without its layout and its keyboard spellings.
func tokens(source string) (list []string) {
	source, _ = formula.FromASCII(source, nil)
	for _, token := range formula.Tokens(source) {
		list = append(list, token.Text)
	}
	return list
}
