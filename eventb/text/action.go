package text

// This file reads an event's actions, which in rossi's dialect may be "skip" or have no label.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
)

// actions = { ( ["@" LABEL] ( FORMULA | "skip" ) ) [";"] }
func (p *parser) actions(e *eventb.Event) {
	for {
		rest := p.skip()
		switch names := assignedNames(rest); {
		case strings.HasPrefix(rest, "@"):
			c := p.clause(&e.Actions, p.position(), extent{action: true})
			if c.Formula.Locate != nil && strings.EqualFold(c.Formula.Text, "skip") {
				p.dropLastAction(e)
			}
		case names != nil && p.reserved(names[0]) == "":
			c := add(p, &e.Actions)
			c.Pos = p.begin(&c.Comment)
			c.Start = c.Pos
			c.Formula, c.End = p.formula(extent{action: true})
			p.unlabelled = append(p.unlabelled, unlabelledAction{e, len(e.Actions) - 1, names})
		case isSkip(rest):
			p.at += len("skip")
		default:
			return
		}
		if strings.HasPrefix(p.skip(), ";") {
			p.at++
		}
	}
}

// dropLastAction removes a labelled "skip", and gives its comment to the event.
func (p *parser) dropLastAction(e *eventb.Event) {
	p.commentsAreAbout(&e.Comment)
	last := len(e.Actions) - 1
	if comment := e.Actions[last].Comment; comment != "" {
		p.trailing = append(p.trailing, comment)
	}
	e.Actions = e.Actions[:last]
}

func isSkip(text string) bool { return strings.EqualFold(text[:identifierLength(text)], "skip") }

// assignedNames returns the names before the assignment symbol, if text starts with an action.
func assignedNames(text string) (names []string) {
	for more := true; more; {
		n := identifierLength(text)
		if n == 0 {
			return nil
		}
		names = append(names, text[:n])
		text, more = strings.CutPrefix(trimSpace(text[n:]), ",")
		text = trimSpace(text)
	}
	for depth := 0; text != "" && text[0] != '@' && (depth > 0 || text[0] == '('); text = trimSpace(text[1:]) {
		switch text[0] {
		case '(':
			depth++
		case ')':
			depth--
		}
	}
	if slices.ContainsFunc([]string{"≔", ":=", ":∈", "::", ":∣", ":|"}, func(symbol string) bool { return strings.HasPrefix(text, symbol) }) {
		return names
	}
	return nil
}

// An unlabelledAction waits for its label until the event's own labels are all known.
type unlabelledAction struct {
	event    *eventb.Event
	index    int
	assigned []string
}

// labelActions names each such action after what it assigns. An event assigns a variable once,
// inherited actions included, so the label is unique, and stays when actions are moved or added.
func (p *parser) labelActions() {
	var event *eventb.Event
	var taken map[string]bool
	for _, a := range p.unlabelled {
		if a.event != event {
			event, taken = a.event, map[string]bool{}
			for _, c := range slices.Concat(event.Guards, event.Actions) {
				taken[c.Label] = true
			}
		}
		label := "act_" + strings.Join(a.assigned, "_")
		for taken[label] {
			label += "_"
		}
		event.Actions[a.index].Label = label
	}
	if len(p.unlabelled) == 0 {
		return
	}
	first, others := p.unlabelled[0], ""
	c := first.event.Actions[first.index]
	if n := len(p.unlabelled) - 1; n > 0 {
		others = fmt.Sprintf(", and %d more likewise", n)
	}
	p.warn(eventb.CodeUnlabelledAction, c.Pos, first.event.Label, "this action has no label, which Rodin needs; evb labels it @%s%s", c.Label, others)
}
