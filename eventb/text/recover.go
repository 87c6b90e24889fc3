package text

// This file reads on after a syntax error, so that one half-typed line does not hide the rest.
//
// The component is read a second time. After each error, reading resumes at the next line that
// starts a clause, a section or an event. An error may be the mere echo of the one before, so
// another is reported only once a new event has begun.

import (
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
)

// A recovery is the state of that second reading.
type recovery struct {
	errors []eventb.Diagnostic
	events int // begun before the latest error
	at     int // where reading last resumed
	times  int // that it has
}

// maxResumptions bounds the work on a file that is mostly errors.
const maxResumptions = 200

// salvage returns the syntax errors of the component that starts at the given place, puts what
// can be read of it in p, and moves on to the next component.
func (p *parser) salvage(start scanner, stem string) []eventb.Diagnostic {
	first := p.abandon(stem)
	if p.current == nil || first.Code != eventb.CodeTextSyntax {
		return []eventb.Diagnostic{first}
	}
	again := &parser{scanner: start, anyCase: p.anyCase, resumed: &recovery{}}
	again.text, again.pending, again.nextWord = p.text[:p.at], slices.Clip(again.pending), ""
	again.component()
	if again.current == nil || len(again.resumed.errors) == 0 {
		return []eventb.Diagnostic{first}
	}
	again.current.Condition = eventb.Unreadable
	p.context, p.machine = again.context, again.machine
	p.dropUnfinishedClauses()
	return append([]eventb.Diagnostic{first}, again.resumed.errors[1:]...)
}

// sectionsDespiteErrors calls toEnd until that reaches the element's "end". It returns the zero
// position if there is none.
func (p *parser) sectionsDespiteErrors(readers map[string]func(), toEnd func() eventb.Position) (end eventb.Position) {
	event := p.event
	for resume := (func() {}); resume != nil; resume = p.resumption(readers) {
		p.fault = nil
		func() {
			defer p.catchSyntaxError()
			resume()
			end = toEnd()
		}()
		if p.fault != nil {
			p.noteError()
		} else if event != nil || !p.endWasStray() {
			return end
		}
		p.event = event
	}
	p.fault = nil
	return eventb.Position{}
}

func (p *parser) noteError() {
	r, events := p.resumed, 0
	if p.machine != nil {
		events = len(p.machine.Events)
	}
	if len(r.errors) == 0 || events > r.events && p.rest() != "" && len(r.errors) < maxErrors {
		d := eventb.Diagnostic{Code: p.fault.code, Pos: p.fault.pos, Component: p.current.Name, Message: p.fault.message}
		if p.event != nil {
			d.Element = p.event.Label
		}
		r.errors = append(r.errors, d)
	}
	r.events = events
	p.previous, p.pending, p.trailing = nil, nil, nil
}

// endWasStray reports whether the "end" just read belongs to an event whose start was not understood.
func (p *parser) endWasStray() bool {
	word := firstWord(trimSpace(p.rest()))
	return len(p.resumed.errors) > 0 && (word == "end" || startsEvent(word) || startsComment(trimSpace(p.rest())) && strings.Contains(p.rest(), "end"))
}

func firstWord(text string) string { return strings.ToLower(text[:wordLength(text, nameEnders)]) }

func startsEvent(word string) bool {
	_, marked := convergences[word]
	return marked || word == "event"
}

// resumption moves to the next line at which reading can go on, and returns what reads the
// clauses or events there. It returns nil if the element is over.
func (p *parser) resumption(readers map[string]func()) func() {
	for p.elements <= maxElements && p.resumed.times < maxResumptions {
		p.at = len(p.text) - len(trimSpace(p.rest()))
		if p.rest() == "" {
			break
		}
		word := firstWord(p.rest())
		if p.event != nil && p.startsLine() && (startsEvent(word) || word == "events") {
			p.resumed.times++
			return nil
		}
		if p.startsLine() && p.at > p.resumed.at {
			if read := p.readerAt(word, readers); read != nil {
				p.resumed.at, p.resumed.times = p.at, p.resumed.times+1
				return read
			}
		}
		line, _, _ := strings.Cut(p.rest(), "\n")
		p.at += len(line)
	}
	p.at = len(p.text)
	return nil
}

func (p *parser) readerAt(word string, readers map[string]func()) func() {
	switch {
	case startsEvent(word):
		return readers["events"]
	case word == "end" || word != "theorem" && readers[word] != nil:
		return func() {}
	case word != "theorem" && p.rest()[0] != '@':
		return nil
	case p.event == nil && p.machine != nil && len(p.machine.Events) > 0:
		return nil // It belongs to an event whose start was not understood.
	case p.event == nil:
		return readers["theorem"]
	case assignedNames(trimSpace(p.rest()[wordLength(p.rest(), ""):])) != nil:
		return readers["then"]
	case len(p.event.Witnesses) > 0:
		return readers["with"]
	}
	return readers["where"]
}

func (p *parser) dropUnfinishedClauses() {
	drop := func(lists ...*[]eventb.Clause) {
		for _, list := range lists {
			*list = slices.DeleteFunc(*list, func(c eventb.Clause) bool { return c.End.Line == 0 })
		}
	}
	if p.context != nil {
		drop(&p.context.Axioms)
		return
	}
	drop(&p.machine.Invariants, &p.machine.Variants)
	for _, e := range p.machine.Events {
		drop(&e.Guards, &e.Witnesses, &e.Actions)
	}
}
