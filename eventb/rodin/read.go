// Package rodin reads and writes the XML source files of the Rodin platform:
// .buc for a context, .bum for a machine, and those of the Theory plug-in.
//
// Reading has four steps: decode the bytes, parse the XML, upgrade an older
// file version, and copy the elements that Rodin's checker reads.
package rodin

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/internal/decode"
)

// The extensions of Rodin's source files.
const (
	ContextExt = ".buc"
	MachineExt = ".bum"
)

const (
	core                  = "org.eventb.core." // the prefix of every tag and nearly every attribute
	standardConfiguration = core + "fwd"
)

// ReadContext reads the context called name from the bytes of a .buc file.
// It always returns a context, whose Condition says how far reading got.
func ReadContext(name, file string, data []byte) (*eventb.Context, []eventb.Diagnostic) {
	c := &eventb.Context{}
	r := newReader(&c.Component, name, file)
	if r.open(data, contextFormat) {
		r.children(r.root, "", func(tag string, e *etree.Element) bool {
			switch tag {
			case "extendsContext":
				c.Extends = append(c.Extends, r.name(e, "target"))
			case "carrierSet":
				c.Sets = append(c.Sets, r.name(e, "identifier"))
			case "constant":
				c.Constants = append(c.Constants, r.name(e, "identifier"))
			case "axiom":
				c.Axioms = append(c.Axioms, r.predicate(e, ""))
			default:
				return false
			}
			return true
		})
	}
	return c, r.finish()
}

// ReadMachine reads the machine called name from the bytes of a .bum file.
// It always returns a machine, whose Condition says how far reading got.
func ReadMachine(name, file string, data []byte) (*eventb.Machine, []eventb.Diagnostic) {
	m := &eventb.Machine{}
	r := newReader(&m.Component, name, file)
	if r.open(data, machineFormat) {
		r.children(r.root, "", func(tag string, e *etree.Element) bool {
			switch tag {
			case "refinesMachine":
				m.Refines = append(m.Refines, r.name(e, "target"))
			case "seesContext":
				m.Sees = append(m.Sees, r.name(e, "target"))
			case "variable":
				m.Variables = append(m.Variables, r.name(e, "identifier"))
			case "invariant":
				m.Invariants = append(m.Invariants, r.predicate(e, ""))
			case "variant":
				m.Variants = append(m.Variants, r.variant(e))
			case "event":
				m.Events = append(m.Events, r.event(e))
			default:
				return false
			}
			return true
		})
	}
	return m, r.finish()
}

// A reader copies one document into one component.
type reader struct {
	*document
	component   *eventb.Component
	pluginData  map[string]bool
	diagnostics []eventb.Diagnostic
}

func newReader(c *eventb.Component, name, file string) *reader {
	c.Name, c.Pos = name, eventb.Position{File: file}
	return &reader{component: c, pluginData: map[string]bool{}}
}

// parse reads the document, and reports whether it has the given root element.
func (r *reader) parse(data []byte, root string) bool {
	file := r.component.Pos.File
	text, fault := decode.File(file, data)
	if fault != nil {
		return r.giveUp(fault.Code, fault.Pos, fault.Message)
	}
	var err *syntaxError
	if r.document, err = parseDocument(file, text); err != nil {
		return r.giveUp(err.code, err.pos, err.message)
	}
	pos := r.spans[r.root].start
	if r.root.Tag != root {
		return r.giveUp(eventb.CodeMalformedXML, pos, fmt.Sprintf("the root element is %s, not %s", r.root.Tag, root))
	}
	r.component.Pos, r.component.Comment = pos, attribute(r.root, "comment")
	r.component.Start, r.component.End = pos, r.spans[r.root].end
	for _, stray := range r.strays {
		r.report(eventb.Warning, eventb.CodeIgnoredElement, stray, "", "text between elements is ignored; is a < missing?")
	}
	return true
}

// open parses and upgrades the file, and reports whether there is anything to copy.
func (r *reader) open(data []byte, f format) bool {
	if !r.parse(data, core+f.root) {
		return false
	}
	written := r.root.SelectAttrValue("version", "0")
	version, bad := strconv.Atoi(written)
	if bad != nil || version < 0 || version > len(f.upgrades) {
		return r.giveUp(eventb.CodeFileVersion, r.component.Pos,
			fmt.Sprintf("the file has version %q; evb reads versions up to %d", written, len(f.upgrades)))
	}
	r.upgrade(f, version)
	r.configuration()
	return true
}

func (r *reader) configuration() {
	list := attribute(r.root, "configuration")
	if list == "" {
		r.report(eventb.Error, eventb.CodeConfiguration, r.component.Pos, "",
			fmt.Sprintf("the root element lacks %sconfiguration=%q, so Rodin would not check it", core, standardConfiguration))
	}
	for entry := range strings.SplitSeq(list, ";") {
		if entry != "" && !strings.HasPrefix(entry, core) {
			r.component.PluginConfigurations = append(r.component.PluginConfigurations, entry)
		}
	}
}

func (r *reader) report(severity eventb.Severity, code eventb.Code, pos eventb.Position, element, message string) {
	if severity == eventb.Error {
		r.component.Condition = max(r.component.Condition, eventb.Damaged)
	}
	r.diagnostics = append(r.diagnostics, eventb.Diagnostic{
		Severity: severity, Code: code, Pos: pos, Component: r.component.Name, Element: element, Message: message,
	})
}

func (r *reader) giveUp(code eventb.Code, pos eventb.Position, message string) bool {
	r.component.Condition = eventb.Unreadable
	r.report(eventb.Error, code, pos, "", message)
	return false
}

func (r *reader) finish() []eventb.Diagnostic {
	r.component.PluginData = slices.Sorted(maps.Keys(r.pluginData))
	return r.diagnostics
}

// children passes each child that Rodin would read to visit, which says whether
// the tag belongs there. The path is that of the parent, for diagnostics.
func (r *reader) children(parent *etree.Element, path string, visit func(tag string, e *etree.Element) bool) {
	type key struct{ tag, name string }
	r.notePluginAttributes(parent)
	children := parent.ChildElements()
	seen := make(map[key]*etree.Element, len(children))
	for _, e := range children {
		tag, isCore := strings.CutPrefix(e.Tag, core)
		k := key{tag, e.SelectAttrValue("name", "")}
		switch first := seen[k]; {
		case !isCore:
			r.pluginData[e.Tag] = true
		case first != nil && k.name != "":
			r.report(eventb.Warning, eventb.CodeIgnoredElement, r.spans[e].start, path+attribute(e, "label"), fmt.Sprintf(
				"this %s is ignored, as in Rodin: it has the same name=%q as the one on line %d", tag, k.name, r.spans[first].start.Line))
		case !visit(tag, e):
			r.report(eventb.Warning, eventb.CodeIgnoredElement, r.spans[e].start, path+attribute(e, "label"), fmt.Sprintf(
				"%s is ignored, as in Rodin: it does not belong in %s", e.Tag, parent.Tag))
		default:
			seen[k] = e
			if tag != "event" && len(e.Child) > 0 {
				r.children(e, path, func(string, *etree.Element) bool { return false })
			}
			r.notePluginAttributes(e)
		}
	}
}

func (r *reader) notePluginAttributes(e *etree.Element) {
	for _, a := range e.Attr {
		if isPluginName(a.Key) {
			r.pluginData[a.Key] = true
		}
	}
}

// lookUp returns the value of a core attribute, given its name without the prefix.
func lookUp(e *etree.Element, name string) (value string, found bool) {
	for _, a := range e.Attr {
		if key, isCore := strings.CutPrefix(a.Key, core); isCore && key == name {
			return a.Value, true
		}
	}
	return "", false
}

func attribute(e *etree.Element, name string) string {
	value, _ := lookUp(e, name)
	return value
}
