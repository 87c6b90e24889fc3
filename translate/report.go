package translate

// This file records diagnostics, and folds the repeats of one fault into a single message.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
)

// A place is what a diagnostic points at.
type place struct {
	pos     eventb.Position
	element string
	clause  *eventb.Clause // if the element has a formula

	inFormula bool
	offset    int
}

// at returns the place of a byte in the element's formula.
func (p place) at(offset int) place {
	p.pos, p.inFormula, p.offset = p.clause.PositionAt(offset), true, offset
	return p
}

// within returns the path of an element of an event, or of a component if event is "".
func within(event, element string) string {
	if event == "" || element == "" {
		return event + element
	}
	return event + "/" + element
}

func clausePlace(event string, clause *eventb.Clause) place {
	return place{pos: clause.Pos, element: within(event, clause.Label), clause: clause}
}

func (u *unit) errorf(code eventb.Code, p place, format string, args ...any) {
	u.drop()
	u.record(eventb.Error, code, p, fmt.Sprintf(format, args...))
}

func (u *unit) warnf(code eventb.Code, p place, format string, args ...any) {
	u.record(eventb.Warning, code, p, fmt.Sprintf(format, args...))
}

// drop notes that an element is left out. Alone, it serves where an earlier error is the cause.
func (u *unit) drop() {
	u.faults++
	u.component.Invalid = true
}

func (u *unit) record(severity eventb.Severity, code eventb.Code, p place, message string) {
	d := eventb.Diagnostic{Severity: severity, Code: code, Pos: p.pos, Component: u.component.Name, Element: p.element, Message: message}
	if p.inFormula {
		d.Formula, d.Offset = p.clause.Formula.Text, p.offset
	}
	u.found = append(u.found, d)
}

// crowded reports whether the formula at p has as many diagnostics as are worth reading.
func (u *unit) crowded(p place) bool {
	const perFormula = 10
	first := len(u.found) - perFormula
	return first >= 0 && u.found[first].Element == p.element && u.found[first].Formula == p.clause.Formula.Text
}

// A repeat lists the later elements with the fault that one diagnostic describes.
type repeat struct {
	diagnostic int // its index in the unit's list
	elements   []string
}

// repeated reports whether an error has been recorded under key already, and if so adds p to its
// message. Otherwise the caller must record that error next.
func (u *unit) repeated(key string, p place) bool {
	if r := u.repeats[key]; r != nil {
		r.elements = append(r.elements, p.element)
		u.drop()
		return true
	}
	if u.repeats == nil {
		u.repeats = map[string]*repeat{}
	}
	u.repeats[key] = &repeat{diagnostic: len(u.found)}
	return false
}

func (u *unit) describeRepeats() {
	const shown = 3
	for _, r := range u.repeats {
		d := &u.found[r.diagnostic]
		others := slices.DeleteFunc(slices.Compact(r.elements), func(element string) bool { return element == d.Element })
		switch {
		case len(others) > shown:
			d.Message += fmt.Sprintf(" (also in %s and %d more)", strings.Join(others[:shown], ", "), len(others)-shown)
		case len(others) > 0:
			d.Message += " (also in " + strings.Join(others, ", ") + ")"
		}
	}
}

// A labelSpace maps the labels that must differ from each other to what bears them.
type labelSpace map[string]labelled

type labelled struct {
	noun string
	line int
	from string // the machine, if it is inherited
}

// claim reports whether an element's label is present and not taken.
func (u *unit) claim(space labelSpace, noun, label string, p place) bool {
	earlier, taken := space[label]
	switch {
	case strings.TrimSpace(label) == "":
		u.errorf(codeMissingLabel, p, "this %s has no label", noun)
	case taken && earlier.from != "":
		u.errorf(codeLabelClash, p, "the label %s is taken by the %s inherited from %s", label, earlier.noun, earlier.from)
	case taken:
		u.errorf(codeLabelClash, p, "the label %s is taken by the %s on line %d", label, earlier.noun, earlier.line)
	default:
		space[label] = labelled{noun: noun, line: p.pos.Line}
		return true
	}
	return false
}
