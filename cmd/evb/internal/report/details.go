package report

// This file writes the rows under the heading of a refuted or undecided obligation.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
)

const (
	rowWidth   = 100 // columns, after which a row goes on below
	maxFormula = 400 // characters shown of a formula or value
	manyValues = 12  // in a row, beyond which only the relevant ones are shown
	gap        = "   "
)

func writeDetails(p *terminal.Printer, e *Entry, verbose bool) {
	defer writeRow(p, "Rodin", e.rodinRow(p))
	writeRow(p, "goal", shorten(p, e.separateGoal()))
	if e.Counterexample != nil {
		writeCounterexample(p, e, verbose)
		return
	}
	if e.Verdict == check.Bounded {
		writeRow(p, "bounded", spell(p, e.Grounds()))
	}
	writeRow(p, "reason", spell(p, e.Reason))
	writeRow(p, "try", spell(p, e.Advice))
}

// separateGoal returns the goal, or "" if the subject says it all.
func (e *Entry) separateGoal() string {
	if o := e.Obligation; o.Kind != obligations.INV && !formula.Equal(e.subject(), o.Goal) {
		return o.Goal.String()
	}
	return ""
}

func writeCounterexample(p *terminal.Printer, e *Entry, verbose bool) {
	o, c := e.Obligation, e.Counterexample
	values := func(list []check.Binding) []string {
		list = informative(list)
		if verbose || len(list) <= manyValues {
			return bindings(p, list)
		}
		return relevant(p, list, o)
	}
	writeRow(p, "given", values(slices.Concat(c.Sets, c.Constants))...)
	if o.Event == nil {
		writeRow(p, "state", values(c.Before)...)
	} else {
		writeRow(p, "before", values(c.Before)...)
		writeRow(p, "event", call(p, check.Step{Event: o.Event.Label, Arguments: c.Arguments}))
	}
	writeRow(p, "chosen", bindings(p, e.chosen())...)
	writeRow(p, "after", bindings(p, c.After)...)
	writeRow(p, "because", spell(p, c.Because))
	writeRow(p, "but", spell(p, c.Caveat))
	writeRow(p, "mend", spell(p, e.Advice))
	writeReach(p, e, values)
}

// chosen returns the choices that the event makes and the state after does not show, and the instance of the goal.
func (e *Entry) chosen() []check.Binding {
	o, c := e.Obligation, e.Counterexample
	return slices.DeleteFunc(slices.Clone(c.Chosen), func(b check.Binding) bool {
		name, primed := formula.Unprimed(b.Name)
		// An action's FIS and WD assume a choice of the abstract event, which this one does not make.
		assumed := (o.Kind == obligations.FIS || o.Kind == obligations.WD) && !formula.Mentions(o.Goal, b.Name)
		return primed && (assumed || slices.Contains(c.After, check.Binding{Name: name, Value: b.Value}))
	})
}

// informative leaves out each member of an enumerated set, which is named after its constant.
func informative(list []check.Binding) []check.Binding {
	return slices.DeleteFunc(slices.Clone(list), func(b check.Binding) bool { return b.Name == b.Value })
}

// relevant returns the values that the goal or the event's guards mention, and counts the others.
func relevant(p *terminal.Printer, list []check.Binding, o *obligations.Obligation) []string {
	about := []*formula.Formula{o.Goal}
	if o.Subject != nil {
		about = append(about, o.Subject)
	}
	if o.Event != nil {
		for _, guard := range o.Event.Guards {
			about = append(about, guard.Formula)
		}
	}
	kept := slices.DeleteFunc(slices.Clone(list), func(b check.Binding) bool {
		return !slices.ContainsFunc(about, func(f *formula.Formula) bool { return formula.Mentions(f, b.Name) })
	})
	items := bindings(p, kept)
	if left := len(list) - len(kept); left > 0 {
		items = append(items, fmt.Sprintf("(%d more with --verbose)", left))
	}
	return items
}

// writeRow prints a label and its items, or nothing if there are none.
func writeRow(p *terminal.Printer, label string, items ...string) {
	writeLines(p, label, wrap(items, ""))
}

func writeLines(p *terminal.Printer, label string, lines []string) {
	for _, line := range lines {
		p.Printf("    %s %s\n", p.Paint(terminal.Dim, terminal.Pad(label, 8)), line)
		label = ""
	}
}

// wrap puts as many items on a line as fit. The first line starts with prefix.
func wrap(items []string, prefix string) []string {
	var lines []string
	for _, item := range items {
		last := len(lines) - 1
		switch {
		case item == "":
		case last >= 0 && terminal.Width(lines[last]+gap+item) <= rowWidth:
			lines[last] += gap + item
		default:
			lines = append(lines, prefix+item)
			prefix = strings.Repeat(" ", len(prefix))
		}
	}
	return lines
}

func bindings(p *terminal.Printer, list []check.Binding) []string {
	items := make([]string, len(list))
	for i, b := range list {
		items[i] = b.Name + " = " + shorten(p, abridge(b.Value))
	}
	return items
}

func call(p *terminal.Printer, s check.Step) string {
	if len(s.Arguments) == 0 {
		return s.Event
	}
	return s.Event + "(" + strings.Join(bindings(p, s.Arguments), ", ") + ")"
}

// spell writes the symbols in a text as the user asked.
func spell(p *terminal.Printer, text string) string {
	if p.ASCII {
		return strings.ReplaceAll(formula.ToASCII(text), "…", "...")
	}
	return text
}

// shorten is like spell, but cuts a long text. JSON has it whole.
func shorten(p *terminal.Printer, text string) string {
	if runes := []rune(text); len(runes) > maxFormula {
		// A list keeps its last item, which is often the bound that matters.
		head, tail := string(runes[:maxFormula]), ""
		if cut, last := strings.LastIndex(head, ", "), strings.LastIndex(text, ", "); cut > 0 && last > cut && len(text)-last < maxFormula/4 {
			head, tail = head[:cut+len(", ")], text[last:]
		}
		text = head + "…" + tail
	}
	return spell(p, text)
}
