package text

// This file reads the parts of a component.

import (
	"regexp"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
)

// The keywords that may follow a section, in each kind of element.
var (
	contextScope = strings.Fields("extends sets constants axioms theorems end")
	machineScope = strings.Fields("refines sees variables invariants theorems variant variants events event end")
	eventScope   = strings.Fields("refines extends any where when with then begin end")
)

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
func (p *parser) sections(comment *string, scope []string, choices string, readers map[string]func()) eventb.Position {
	if p.resumed != nil {
		return p.sectionsDespiteErrors(readers, func() eventb.Position { return p.sectionsToEnd(comment, scope, choices, readers) })
	}
	return p.sectionsToEnd(comment, scope, choices, readers)
}

func (p *parser) sectionsToEnd(comment *string, scope []string, choices string, readers map[string]func()) eventb.Position {
	for {
		p.scope = scope
		keyword := p.keyword()
		read := readers[keyword]
		if p.camilleX && read == nil {
			read = readers[camilleXSynonyms[keyword]]
		}
		switch {
		case p.accept("end"), p.camilleX && p.event == nil && p.rest() == "":
			return p.begin(comment)
		case p.camilleX && p.event == nil && keyword == "theorem":
			read = readers["theorem"]
		case p.camilleX && p.event == nil && p.atEvent():
			read = readers["events"]
		case read != nil && keyword != "theorem":
			p.accept(keyword)
		default:
			p.unexpectedWord(choices+" or end", scope)
		}
		if read == nil {
			p.expected(choices + " or end")
		}
		p.listStart = len(p.doubtful)
		p.commentsAreAbout(nil)
		read()
	}
}

// context = "context" header { ("extends" | "sets" | "constants") names |
// ("axioms" | "theorems") clauses } "end"
func (p *parser) contextBody(c *eventb.Context) {
	axioms := func() { p.clauses(&c.Axioms, maybeTheorems) }
	c.End = p.sections(&c.Comment, contextScope, "a @label, extends, sets, constants, axioms", map[string]func(){
		"extends":   func() { p.names(&c.Extends) },
		"sets":      func() { p.declarations(&c.Sets) },
		"constants": func() { p.declarations(&c.Constants) },
		"axioms":    axioms,
		"theorem":   axioms,
		"theorems":  func() { p.clauses(&c.Axioms, allTheorems) },
	})
}

// machine = "machine" header { ("refines" | "sees" | "variables") names |
// ("invariants" | "theorems") clauses | ("variant" | "variants") variants |
// "events" events } "end"
func (p *parser) machineBody(m *eventb.Machine) {
	invariants := func() { p.clauses(&m.Invariants, maybeTheorems) }
	m.End = p.sections(&m.Comment, machineScope, "a @label, refines, sees, variables, invariants, variant, events", map[string]func(){
		"refines":    func() { p.names(&m.Refines) },
		"sees":       func() { p.names(&m.Sees) },
		"variables":  func() { p.declarations(&m.Variables) },
		"invariants": invariants,
		"theorem":    invariants,
		"theorems":   func() { p.clauses(&m.Invariants, allTheorems) },
		"variant":    func() { p.variants(&m.Variants) },
		"variants":   func() { p.variants(&m.Variants) },
		"events":     func() { p.events(m) },
	})
}

var convergences = map[string]eventb.Convergence{
	"ordinary": eventb.Ordinary, "convergent": eventb.Convergent, "anticipated": eventb.Anticipated,
}

func (p *parser) atEvent() bool {
	_, marked := convergences[p.keyword()]
	return marked || p.keyword() == "event"
}

// events = { [ convergence ] "event" NAME event }
func (p *parser) events(m *eventb.Machine) {
	for p.atEvent() {
		start := p.position()
		convergence, marked := convergences[p.keyword()]
		if marked {
			p.accept(p.keyword())
		}
		if !p.accept("event") {
			p.unexpectedWord("event", []string{"event"})
		}
		if !p.atName() {
			p.expected("the event's label (in quotes, if it is a keyword)")
		}
		e := &eventb.Event{Convergence: convergence, Start: start}
		e.Pos, e.Label = p.begin(&e.Comment), p.spelling(nameEnders)
		p.camilleXComment()
		m.Events, p.event = append(m.Events, e), e
		p.eventBody(e, marked)
		p.event = nil
	}
	p.listStart = len(p.doubtful)
	if starters := []string{"event", "ordinary", "convergent", "anticipated"}; !isKeyword(p.word()) && nearestKeyword(p.word(), starters) != "" {
		p.unexpectedWord("event", starters)
	}
}

// event = { ("refines" | "extends" | "any") names | "status" convergence |
// ("where" | "when" | "with" | "witness") clauses | ("then" | "begin") actions } "end"
func (p *parser) eventBody(e *eventb.Event, marked bool) {
	guards := func() { p.clauses(&e.Guards, maybeTheorems) }
	witnesses := func() { p.clauses(&e.Witnesses, noTheorems) }
	actions := func() { p.actions(e) }
	setStatus := func(convergence eventb.Convergence) {
		if marked && convergence != e.Convergence {
			p.fail("the event is marked as %s already", e.Convergence)
		}
		e.Convergence, marked = convergence, true
	}
	readers := map[string]func(){
		"refines": func() { p.names(&e.Refines) },
		"extends": func() { p.extends(e) },
		"any":     func() { p.declarations(&e.Parameters) },
		"where":   guards,
		"when":    guards,
		"with":    witnesses,
		"witness": witnesses,
		"then":    actions,
		"begin":   actions,
		"status": func() {
			convergence, known := convergences[p.keyword()]
			if !known {
				p.unexpectedWord("ordinary, convergent or anticipated", []string{"ordinary", "convergent", "anticipated"})
			}
			setStatus(convergence)
			p.accept(p.keyword())
		},
	}
	if p.camilleX { // Its first releases have these words after the label.
		readers["extended"] = func() { e.Extended = true }
		for word, convergence := range convergences {
			readers[word] = func() { setStatus(convergence) }
		}
	}
	e.End = p.sections(&e.Comment, eventScope, "a @label, refines, extends, any, where, with, then", readers)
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

// inList reports whether another name of a list comes next.
func (p *parser) inList() bool {
	if !p.atName() || p.atSynonym() {
		return false
	}
	switch keyword := p.keyword(); {
	case p.event != nil && keyword == "status":
		after := p.afterWord()
		_, isClause := convergences[strings.ToLower(after[:wordLength(after, nameEnders)])]
		return !isClause
	case p.event != nil && keyword == "witness":
		return !strings.HasPrefix(p.afterWord(), "@")
	default:
		return !p.anyCase || keyword == "event" || !slices.Contains(p.scope, keyword)
	}
}

// names = { NAME [ "," ] }
func (p *parser) names(list *[]eventb.Name) {
	for p.inList() {
		p.name(list)
	}
}

func (p *parser) name(list *[]eventb.Name) {
	name, quoted := add(p, list), strings.HasPrefix(p.rest(), `"`)
	name.Pos, name.Text = p.begin(&name.Comment), p.spelling(nameEnders)
	name.End = p.position()
	if p.camilleX {
		name.Text = strings.TrimPrefix(name.Text, "^") // its escape for a keyword
		p.camilleXComment()
	}
	if strings.HasPrefix(p.skip(), ",") {
		p.at++
	}
	if !quoted {
		p.doubt(*name)
	}
}

var afterDeclaredName = regexp.MustCompile(`^[ \t]*(?:[=:∈⊆⦂≔]|<:)`)

// declaresMore reports whether text starts with a name and its type or value, as in "S = {a, b}".
func declaresMore(text string) bool {
	n := identifierLength(text)
	return n > 0 && afterDeclaredName.MatchString(text[n:])
}

// declarations = names. A name with a type or a value is kept whole, for the static checker to explain.
func (p *parser) declarations(list *[]eventb.Name) {
	for p.inList() {
		if !declaresMore(p.rest()) {
			p.name(list)
			continue
		}
		if p.camilleX {
			panic(unsupported(p.position(), strings.TrimSuffix(p.word(), ":")+" : …", "a declaration with a type"))
		}
		name := add(p, list)
		name.Pos = p.begin(&name.Comment)
		start := p.at
		p.at += identifierLength(p.rest())
		p.formulaPiece(&extent{})
		name.Text = strings.TrimSpace(p.text[start:p.at])
		name.End = name.Pos.After(name.Text)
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

// clauses = { [ "theorem" ] clause }
func (p *parser) clauses(list *[]eventb.Clause, rule theorems) {
	for {
		p.skip()
		start := p.position()
		marked := rule != noTheorems && p.accept("theorem")
		if !strings.HasPrefix(p.skip(), "@") {
			if marked {
				p.expected("a @label")
			}
			if word := p.word(); rule == maybeTheorems && !isKeyword(word) && nearestKeyword(word, []string{"theorem"}) != "" {
				p.unexpectedWord("a @label", []string{"theorem"})
			}
			return
		}
		c := p.clause(list, start, extent{})
		c.Theorem = marked || rule == allTheorems
		if p.camilleX && rule != noTheorems && c.Formula.Locate == nil && p.acceptTrailingTheorem() {
			c.Theorem, c.End = true, p.position()
		}
	}
}

// clause = "@" LABEL FORMULA
func (p *parser) clause(list *[]eventb.Clause, start eventb.Position, x extent) *eventb.Clause {
	c := add(p, list)
	c.Start, c.Pos = start, p.begin(&c.Comment)
	p.at++
	if wordLength(p.rest(), "") == 0 {
		p.fail("expected a label directly after @")
	}
	delimited := p.camilleX || strings.HasPrefix(p.rest(), `"`)
	if p.camilleX {
		c.Label = p.camilleXLabel()
	} else {
		c.Label = p.spelling("")
	}
	c.Formula, c.End = p.formula(x)
	if !delimited {
		p.checkLabel(c)
	}
	return c
}

// variants = [ FORMULA ] clauses
func (p *parser) variants(list *[]eventb.Clause) {
	if !strings.HasPrefix(p.skip(), "@") {
		c := add(p, list)
		c.Pos, c.Label = p.begin(&c.Comment), eventb.DefaultVariantLabel
		c.Start = c.Pos
		c.Formula, c.End = p.formula(extent{})
	}
	p.clauses(list, noTheorems)
}
