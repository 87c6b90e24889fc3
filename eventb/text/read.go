// Package text reads and writes Event-B as plain text, in the style of the
// Camille editor. It also reads the dialects of rossi and CamilleX.
//
// The reader knows the structure of components and where each formula ends; it
// leaves the formulas themselves to the static checker. The comment of each
// parsing function is its grammar rule.
package text

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/internal/decode"
)

// Ext is the extension of text files.
const Ext = ".eventb"

// maxErrors is how many syntax errors are reported before a file is given up.
const maxErrors = 20

// proBExport matches the start of the Prolog term that ProB's plug-in for Rodin exports.
var proBExport = regexp.MustCompile(`^\s*(?:(?:%.*|emf_model\(.*)\s*)*package\(\s*load_event_b_project\(`)

// Read returns the components in the bytes of a file, in the order written, and
// the diagnostics. The file's extension says whether it is CamilleX's. A component
// with a syntax error is Unreadable, and holds what could be read around the error.
// Formulas keep their spelling until [Respell] is called.
func Read(file string, data []byte) *eventb.Project {
	stem := strings.TrimSuffix(filepath.Base(file), Ext)
	if IsCamilleX(file) {
		stem = strings.TrimSuffix(stem, filepath.Ext(file))
	}
	source, fault := decode.File(file, data)
	start := eventb.Position{File: file, Line: 1, Column: 1}
	if proBExport.MatchString(source) {
		fault = &eventb.Diagnostic{Code: eventb.CodeProBExport, Pos: start,
			Message: "this is an export for ProB, in Prolog, and not Event-B text; use the Rodin project that it was made from"}
	}
	if fault != nil {
		fault.Component = stem
		return &eventb.Project{Diagnostics: []eventb.Diagnostic{*fault}}
	}
	project := &eventb.Project{}
	p := &parser{scanner: scanner{text: source, pos: start, camilleX: IsCamilleX(file)}}
	for p.at < len(p.text) && len(project.Diagnostics) < maxErrors && p.elements <= maxElements {
		if p.atTheoryPart() {
			p = p.readTheoryPart(project, stem)
			continue
		}
		before := p.scanner
		p = p.bestReading()
		if p.fault != nil {
			project.Diagnostics = append(project.Diagnostics, p.salvage(before, stem)...)
		}
		if p.context != nil {
			project.Contexts = append(project.Contexts, p.context)
		}
		if p.machine != nil {
			project.Machines = append(project.Machines, p.machine)
		}
	}
	project.Diagnostics = append(project.Diagnostics, p.warnings...)
	return project
}

// A parser reads one component of a file.
type parser struct {
	scanner
	anyCase  bool                // a section's keyword ends a list of names, whatever its case
	warnings []eventb.Diagnostic // of the whole file; they do not count towards maxErrors

	context *eventb.Context
	machine *eventb.Machine
	current *eventb.Component // that of either
	fault   *syntaxError
	resumed *recovery // if set, reading goes on after a syntax error

	event      *eventb.Event // being read, if any
	scope      []string      // the keywords that may start a section here
	doubtful   []doubtfulName
	listStart  int // the first of doubtful that is in the latest section
	unlabelled []unlabelledAction
}

// bestReading reads the next component. It takes the words in its lists for names, unless that
// cannot be right and some of them are keywords in another case.
func (p *parser) bestReading() *parser {
	read := func(anyCase bool) *parser {
		next := &parser{scanner: p.scanner, warnings: slices.Clip(p.warnings), anyCase: anyCase}
		next.pending, next.mixed = slices.Clip(next.pending), false
		next.component()
		return next
	}
	first := read(false)
	if first.fault == nil {
		first.dismissDoubts()
	}
	if !slices.ContainsFunc(first.doubtful, doubtfulName.isKeyword) {
		first.warnOfMisspelling()
		return first
	}
	if second := read(true); second.fault == nil || first.fault != nil && second.at > first.at {
		return second
	}
	return first
}

// component = context | machine
func (p *parser) component() {
	defer p.catchSyntaxError()
	p.capitals = p.word() == "CONTEXT" || p.word() == "MACHINE"
	start := p.position()
	switch {
	case p.accept("context"):
		c := &eventb.Context{}
		p.header(&c.Component, start)
		p.context = c
		p.contextBody(c)
	case p.accept("machine"):
		m := &eventb.Machine{}
		p.header(&m.Component, start)
		p.machine = m
		p.machineBody(m)
		p.labelActions()
		if p.mixed {
			spellInitialisation(m)
		}
	default:
		p.unexpectedWord("context or machine", []string{"context", "machine"})
	}
	if p.skip() == "" {
		p.begin(&p.current.Comment)
	}
	p.commentsAreAbout(nil)
}

// spellInitialisation takes that word for a keyword too, in a machine whose keywords are in any case.
func spellInitialisation(m *eventb.Machine) {
	if slices.ContainsFunc(m.Events, func(e *eventb.Event) bool { return e.Label == eventb.Initialisation }) {
		return
	}
	for _, e := range m.Events {
		if strings.EqualFold(e.Label, eventb.Initialisation) {
			e.Label = eventb.Initialisation
			e.Refines = slices.DeleteFunc(e.Refines, func(n eventb.Name) bool { return strings.EqualFold(n.Text, e.Label) })
		}
	}
}

func (p *parser) catchSyntaxError() {
	switch recovered := recover().(type) {
	case nil:
	case syntaxError:
		p.fault = &recovered
	default:
		panic(recovered)
	}
}

var componentStart = regexp.MustCompile(`\n[\t\p{Zs}]*(?:(?i:context|machine)|theory)\s`)

// abandon returns the diagnostic for a syntax error, and moves on to the next component. The
// file's stem stands for a component whose name is not known.
func (p *parser) abandon(stem string) eventb.Diagnostic {
	d := eventb.Diagnostic{Code: p.fault.code, Pos: p.fault.pos, Component: stem, Message: p.fault.message}
	if p.current != nil {
		p.current.Condition, d.Component = eventb.Unreadable, p.current.Name
	}
	if p.event != nil {
		d.Element = p.event.Label
	}
	p.previous, p.pending, p.trailing = nil, nil, nil
	// The word at fault may itself start a component, when an end is missing.
	if word := strings.ToLower(p.rest()[:wordLength(p.rest(), nameEnders)]); p.current != nil && (word == "context" || word == "machine") {
		return d
	}
	if next := componentStart.FindStringIndex(p.rest()); next != nil {
		p.at += next[0]
	} else {
		p.at = len(p.text)
	}
	return d
}

func (p *parser) warn(code eventb.Code, pos eventb.Position, element, format string, args ...any) {
	p.warnings = append(p.warnings, eventb.Diagnostic{
		Severity: eventb.Warning, Code: code, Pos: pos, Component: p.current.Name, Element: element, Message: fmt.Sprintf(format, args...),
	})
}
