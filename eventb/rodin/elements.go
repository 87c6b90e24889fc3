package rodin

import (
	"fmt"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/evb-toolkit/evb/eventb"
)

var (
	booleans     = []string{"false", "true"}
	convergences = []string{eventb.Ordinary: "0", eventb.Convergent: "1", eventb.Anticipated: "2"}
)

func (r *reader) event(e *etree.Element) *eventb.Event {
	label := attribute(e, "label")
	event := &eventb.Event{
		Label:       label,
		Comment:     attribute(e, "comment"),
		Pos:         r.spans[e].start,
		Start:       r.spans[e].start,
		End:         r.spans[e].end,
		Convergence: eventb.Convergence(r.choice(e, label, "convergence", convergences)),
		Extended:    r.choice(e, label, "extended", booleans) == 1,
	}
	path := label + "/"
	r.children(e, path, func(tag string, e *etree.Element) bool {
		switch tag {
		case "refinesEvent":
			event.Refines = append(event.Refines, r.name(e, "target"))
		case "parameter":
			event.Parameters = append(event.Parameters, r.name(e, "identifier"))
		case "guard":
			event.Guards = append(event.Guards, r.predicate(e, path))
		case "witness":
			event.Witnesses = append(event.Witnesses, r.clause(e, "predicate"))
		case "action":
			event.Actions = append(event.Actions, r.clause(e, "assignment"))
		default:
			return false
		}
		return true
	})
	return event
}

func (r *reader) name(e *etree.Element, key string) eventb.Name {
	return eventb.Name{Text: attribute(e, key), Comment: attribute(e, "comment"), Pos: r.spans[e].start, End: r.spans[e].end}
}

func (r *reader) clause(e *etree.Element, key string) eventb.Clause {
	return eventb.Clause{
		Label:   attribute(e, "label"),
		Formula: eventb.Source{Text: attribute(e, key)},
		Comment: attribute(e, "comment"),
		Pos:     r.spans[e].start,
		Start:   r.spans[e].start,
		End:     r.spans[e].end,
	}
}

// predicate reads an axiom, invariant or guard, any of which may be a theorem.
func (r *reader) predicate(e *etree.Element, path string) eventb.Clause {
	c := r.clause(e, "predicate")
	if _, found := lookUp(e, "theorem"); found {
		c.Theorem = r.choice(e, path+c.Label, "theorem", booleans) == 1
	}
	return c
}

func (r *reader) variant(e *etree.Element) eventb.Clause {
	c := r.clause(e, "expression")
	if _, found := lookUp(e, "label"); !found {
		c.Label = eventb.DefaultVariantLabel
	}
	return c
}

// choice returns the index of a required attribute's value among those allowed,
// or reports an error and returns 0.
func (r *reader) choice(e *etree.Element, element, key string, allowed []string) int {
	value, found := lookUp(e, key)
	if i := slices.Index(allowed, value); i >= 0 {
		return i
	}
	fault := fmt.Sprintf("is %q", value)
	if !found {
		fault = "is missing"
	}
	r.report(eventb.Error, eventb.CodeAttribute, r.spans[e].start, element,
		fmt.Sprintf("the attribute %s%s %s; it must be one of %s%s", core, key, fault, strings.Join(allowed, ", "), eventb.ExplainSpelling(value, "")))
	return 0
}
