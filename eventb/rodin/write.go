package rodin

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/evb-toolkit/evb/eventb"
)

// ProjectFile is the name of the file by which Rodin knows a folder as a project.
const ProjectFile = ".project"

// WriteContext returns the .buc file of a context. It fails if the context holds
// a character that XML cannot.
func WriteContext(c *eventb.Context) ([]byte, error) {
	w, root := newWriter(c.Pos, withCommentsOn(c.Comment, "extends", c.Extends), contextFormat)
	w.references(root, "extendsContext", c.Extends)
	w.names(root, "carrierSet", c.Sets)
	w.names(root, "constant", c.Constants)
	w.clauses(root, "axiom", "predicate", c.Axioms)
	return w.bytes()
}

// WriteMachine returns the .bum file of a machine. It fails if the machine holds
// a character that XML cannot.
func WriteMachine(m *eventb.Machine) ([]byte, error) {
	comment := withCommentsOn(withCommentsOn(m.Comment, "refines", m.Refines), "sees", m.Sees)
	w, root := newWriter(m.Pos, comment, machineFormat)
	w.references(root, "refinesMachine", m.Refines)
	w.references(root, "seesContext", m.Sees)
	w.names(root, "variable", m.Variables)
	w.clauses(root, "invariant", "predicate", m.Invariants)
	w.clauses(root, "variant", "expression", m.Variants)
	for _, event := range m.Events {
		e := w.element(root, "event", withCommentsOn(event.Comment, "refines", event.Refines), event.Pos)
		w.set(e, "convergence", convergences[event.Convergence])
		w.set(e, "extended", strconv.FormatBool(event.Extended))
		w.set(e, "label", event.Label)
		w.references(e, "refinesEvent", event.Refines)
		w.names(e, "parameter", event.Parameters)
		w.clauses(e, "guard", "predicate", event.Guards)
		w.clauses(e, "witness", "predicate", event.Witnesses)
		w.clauses(e, "action", "assignment", event.Actions)
	}
	return w.bytes()
}

// WriteProjectFile returns the [ProjectFile] with which Rodin imports a folder
// under the given name.
func WriteProjectFile(name string) ([]byte, error) {
	w := &writer{document: newDocument()}
	root := w.document.CreateElement("projectDescription")
	root.CreateElement("name").SetText(name)
	root.CreateElement("comment")
	root.CreateElement("projects")
	command := root.CreateElement("buildSpec").CreateElement("buildCommand")
	command.CreateElement("name").SetText("org.rodinp.core.rodinbuilder")
	command.CreateElement("arguments")
	root.CreateElement("natures").CreateElement("nature").SetText("org.rodinp.core.rodinnature")
	return w.bytes()
}

// A writer builds one document, and remembers the first value that did not fit.
type writer struct {
	document *etree.Document
	pos      eventb.Position // of the element being written
	counts   map[sibling]int
	err      error
}

type sibling struct {
	parent *etree.Element
	tag    string
}

func newDocument() *etree.Document {
	d := etree.NewDocument()
	d.WriteSettings.CanonicalAttrVal = true // escapes tabs and line breaks
	d.CreateProcInst("xml", `version="1.0" encoding="UTF-8" standalone="no"`)
	return d
}

func newWriter(pos eventb.Position, comment string, f format) (*writer, *etree.Element) {
	w := &writer{document: newDocument(), pos: pos, counts: map[sibling]int{}}
	root := w.document.CreateElement(core + f.root)
	if comment != "" {
		w.set(root, "comment", comment)
	}
	w.set(root, "configuration", standardConfiguration)
	root.CreateAttr("version", strconv.Itoa(len(f.upgrades)))
	return w, root
}

func (w *writer) bytes() ([]byte, error) {
	if w.err != nil {
		return nil, w.err
	}
	w.document.Indent(2)
	return w.document.WriteToBytes()
}

func (w *writer) element(parent *etree.Element, tag, comment string, pos eventb.Position) *etree.Element {
	w.pos = pos
	w.counts[sibling{parent, tag}]++
	e := parent.CreateElement(core + tag)
	e.CreateAttr("name", tag+strconv.Itoa(w.counts[sibling{parent, tag}]))
	if comment != "" {
		w.set(e, "comment", comment)
	}
	return e
}

func (w *writer) set(e *etree.Element, key, value string) {
	w.vet(key, value)
	e.CreateAttr(core+key, value)
}

func (w *writer) vet(key, value string) {
	if i := strings.IndexFunc(value, notInXML); i >= 0 && w.err == nil {
		w.err = fmt.Errorf("%s: the %s holds the character %U, which XML cannot", w.pos, key, []rune(value[i:])[0])
	}
}

func notInXML(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF
}

func (w *writer) names(parent *etree.Element, tag string, names []eventb.Name) {
	for _, name := range names {
		w.set(w.element(parent, tag, name.Comment, name.Pos), "identifier", name.Text)
	}
}

func (w *writer) references(parent *etree.Element, tag string, targets []eventb.Name) {
	for _, target := range targets {
		w.set(w.element(parent, tag, "", target.Pos), "target", target.Text)
	}
}

// withCommentsOn adds the comments on references to that of their owner, since in Rodin a
// reference has none.
func withCommentsOn(comment, keyword string, references []eventb.Name) string {
	var lines []string
	if comment != "" {
		lines = append(lines, comment)
	}
	for _, r := range references {
		if r.Comment != "" {
			lines = append(lines, keyword+" "+r.Text+": "+r.Comment)
		}
	}
	return strings.Join(lines, "\n")
}

func (w *writer) clauses(parent *etree.Element, tag, key string, clauses []eventb.Clause) {
	for _, c := range clauses {
		e := w.element(parent, tag, c.Comment, c.Pos)
		w.set(e, "label", c.Label)
		w.set(e, key, c.Formula.Text)
		if c.Theorem {
			w.set(e, "theorem", "true")
		}
	}
}
