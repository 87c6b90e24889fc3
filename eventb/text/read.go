// Package text reads and writes Event-B as plain text, in the style of the
// Camille editor.
//
// The reader knows the structure of components and where each formula ends; it
// leaves the formulas themselves to the static checker. The comment of each
// parsing function is its grammar rule.
package text

import (
	"path/filepath"
	"regexp"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/internal/decode"
)

// Ext is the extension of text files.
const Ext = ".eventb"

// maxErrors is how many syntax errors are reported before a file is given up.
const maxErrors = 20

// Read returns the components in the bytes of a file, in the order written, and
// the diagnostics. A component with a syntax error is Unreadable. Formulas keep
// their spelling until [Respell] is called.
func Read(file string, data []byte) *eventb.Project {
	p := &parser{project: &eventb.Project{}, stem: strings.TrimSuffix(filepath.Base(file), Ext)}
	var fault *eventb.Diagnostic
	if p.text, fault = decode.File(file, data); fault != nil {
		fault.Component = p.stem
		return &eventb.Project{Diagnostics: []eventb.Diagnostic{*fault}}
	}
	p.pos = eventb.Position{File: file, Line: 1, Column: 1}
	for p.at < len(p.text) && len(p.project.Diagnostics) < maxErrors && p.elements <= maxElements {
		p.component()
	}
	p.project.Diagnostics = append(p.project.Diagnostics, p.warnings...)
	return p.project
}

// A parser builds the components of one file.
type parser struct {
	scanner
	project *eventb.Project
	stem    string // stands for the component until its name is known

	current *eventb.Component
	event   *eventb.Event // being read, if any

	warnings []eventb.Diagnostic // apart from the errors, which end the reading if they are many
}

// component = context | machine
func (p *parser) component() {
	defer p.recoverSyntaxError()
	p.current, p.event = nil, nil
	p.capitals = p.word() == "CONTEXT" || p.word() == "MACHINE"
	start := p.position()
	switch {
	case p.accept("context"):
		c := &eventb.Context{}
		p.header(&c.Component, start)
		p.project.Contexts = append(p.project.Contexts, c)
		p.context(c)
	case p.accept("machine"):
		m := &eventb.Machine{}
		p.header(&m.Component, start)
		p.project.Machines = append(p.project.Machines, m)
		p.machine(m)
	default:
		p.expected("context or machine")
	}
	if p.skip() == "" {
		p.begin(&p.current.Comment)
	}
	p.commentsAreAbout(nil)
}

var componentStart = regexp.MustCompile(`\n[ \t]*(?:context|machine|CONTEXT|MACHINE)\s`)

// recoverSyntaxError reports a syntax error and moves on to the next component.
func (p *parser) recoverSyntaxError() {
	recovered := recover()
	if recovered == nil {
		return
	}
	fault, ok := recovered.(syntaxError)
	if !ok {
		panic(recovered)
	}
	d := eventb.Diagnostic{Code: fault.code, Pos: fault.pos, Component: p.stem, Message: fault.message}
	if p.current != nil {
		p.current.Condition, d.Component = eventb.Unreadable, p.current.Name
	}
	if p.event != nil {
		d.Element = p.event.Label
	}
	p.project.Diagnostics = append(p.project.Diagnostics, d)
	p.previous, p.pending, p.trailing = nil, nil, nil
	// The word at fault may itself start a component, when an end is missing.
	if word := strings.ToLower(p.rest()[:wordLength(p.rest(), nameEnders)]); p.current != nil && (word == "context" || word == "machine") {
		return
	}
	if next := componentStart.FindStringIndex(p.rest()); next != nil {
		p.at += next[0]
	} else {
		p.at = len(p.text)
	}
}

// header = NAME
func (p *parser) header(c *eventb.Component, start eventb.Position) {
	if !p.atName() {
		p.expected("the component's name")
	}
	c.Pos, c.Name = p.begin(&c.Comment), p.spelling(nameEnders)
	c.Start, p.current = start, c
}

// sections reads sections, each by the function for its keyword, and then "end".
// They may come in any order, and more than once. It returns the place after "end".
func (p *parser) sections(comment *string, choices string, readers map[string]func()) eventb.Position {
	for {
		keyword := p.keyword()
		if keyword == "end" {
			p.accept(keyword)
			return p.begin(comment)
		}
		if strings.HasPrefix(p.rest(), "@") {
			p.fail("no clause belongs here; is the keyword before it missing or misspelt?")
		}
		if readers[keyword] == nil {
			p.expected(choices + " or end")
		}
		p.accept(keyword)
		p.commentsAreAbout(nil)
		readers[keyword]()
	}
}

// context = "context" header { ("extends" | "sets" | "constants") names |
// ("axioms" | "theorems") clauses } "end"
func (p *parser) context(c *eventb.Context) {
	c.End = p.sections(&c.Comment, "a @label, extends, sets, constants, axioms", map[string]func(){
		"extends":   func() { p.names(&c.Extends) },
		"sets":      func() { p.names(&c.Sets) },
		"constants": func() { p.names(&c.Constants) },
		"axioms":    func() { p.clauses(&c.Axioms, maybeTheorems) },
		"theorems":  func() { p.clauses(&c.Axioms, allTheorems) },
	})
}

// machine = "machine" header { ("refines" | "sees" | "variables") names |
// ("invariants" | "theorems") clauses | ("variant" | "variants") variants |
// "events" events } "end"
func (p *parser) machine(m *eventb.Machine) {
	m.End = p.sections(&m.Comment, "a @label, refines, sees, variables, invariants, variant, events", map[string]func(){
		"refines":    func() { p.names(&m.Refines) },
		"sees":       func() { p.names(&m.Sees) },
		"variables":  func() { p.names(&m.Variables) },
		"invariants": func() { p.clauses(&m.Invariants, maybeTheorems) },
		"theorems":   func() { p.clauses(&m.Invariants, allTheorems) },
		"variant":    func() { p.variants(&m.Variants) },
		"variants":   func() { p.variants(&m.Variants) },
		"events":     func() { p.events(m) },
	})
}

var convergences = map[string]eventb.Convergence{
	"ordinary": eventb.Ordinary, "convergent": eventb.Convergent, "anticipated": eventb.Anticipated,
}

// events = { [ "ordinary" | "convergent" | "anticipated" ] "event" NAME event }
func (p *parser) events(m *eventb.Machine) {
	for {
		convergence, marked := convergences[p.keyword()]
		start := p.position()
		if marked {
			p.accept(p.keyword())
		}
		if !p.accept("event") {
			if marked {
				p.expected("event")
			}
			return
		}
		if !p.atName() {
			p.expected("the event's label (in quotes, if it is a keyword)")
		}
		e := &eventb.Event{Convergence: convergence, Start: start}
		e.Pos, e.Label = p.begin(&e.Comment), p.spelling(nameEnders)
		m.Events, p.event = append(m.Events, e), e
		p.eventBody(e)
		p.event = nil
	}
}

// event = { ("refines" | "extends" | "any") names |
// ("where" | "when" | "with" | "then" | "begin") clauses } "end"
func (p *parser) eventBody(e *eventb.Event) {
	guards := func() { p.clauses(&e.Guards, maybeTheorems) }
	actions := func() { p.clauses(&e.Actions, noTheorems) }
	e.End = p.sections(&e.Comment, "a @label, refines, extends, any, where, with, then", map[string]func(){
		"refines": func() { p.names(&e.Refines) },
		"extends": func() { p.extends(e) },
		"any":     func() { p.names(&e.Parameters) },
		"where":   guards,
		"when":    guards,
		"with":    func() { p.clauses(&e.Witnesses, noTheorems) },
		"then":    actions,
		"begin":   actions,
	})
}

// extends reads what an event extends. INITIALISATION names its namesake, though
// it needs no refines clause.
func (p *parser) extends(e *eventb.Event) {
	if !e.Extended {
		e.Extended = true
		p.commentsAreAbout(&e.Comment)
	}
	if e.Label == eventb.Initialisation && p.word() == eventb.Initialisation {
		p.at += len(eventb.Initialisation)
	}
	p.names(&e.Refines)
}

// names = { NAME [ "," ] }
func (p *parser) names(list *[]eventb.Name) {
	for p.atName() {
		name := add(p, list)
		name.Pos, name.Text = p.begin(&name.Comment), p.spelling(nameEnders)
		name.End = p.position()
		if strings.HasPrefix(p.skip(), ",") {
			p.at++
		}
	}
}

// add appends an element to a list. The comment of the one before is finished
// first, since the list may move.
func add[T any](p *parser, list *[]T) *T {
	p.commentsAreAbout(nil)
	*list = append(*list, *new(T))
	return &(*list)[len(*list)-1]
}

// theorems says which clauses of a section are theorems.
type theorems int

const (
	noTheorems theorems = iota
	maybeTheorems
	allTheorems
)

// clauses = { [ "theorem" ] "@" LABEL FORMULA }
func (p *parser) clauses(list *[]eventb.Clause, rule theorems) {
	for {
		p.skip()
		start := p.position()
		marked := rule != noTheorems && p.accept("theorem")
		if !strings.HasPrefix(p.skip(), "@") {
			if marked {
				p.expected("a @label")
			}
			return
		}
		c := add(p, list)
		c.Pos, c.Theorem = p.begin(&c.Comment), marked || rule == allTheorems
		p.at++
		if wordLength(p.rest(), "") == 0 {
			p.fail("expected a label directly after @")
		}
		quoted := strings.HasPrefix(p.rest(), `"`)
		c.Label = p.spelling("")
		c.Start = start
		c.Formula, c.End = p.formula()
		if !quoted {
			p.checkLabel(c)
		}
	}
}

// variants = [ FORMULA ] clauses
func (p *parser) variants(list *[]eventb.Clause) {
	if !strings.HasPrefix(p.skip(), "@") {
		c := add(p, list)
		c.Pos, c.Label = p.begin(&c.Comment), eventb.DefaultVariantLabel
		c.Start = c.Pos
		c.Formula, c.End = p.formula()
	}
	p.clauses(list, noTheorems)
}
