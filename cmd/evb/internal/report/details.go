package report

// This file writes the rows under the heading of a refuted or undecided obligation.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/check"
)

const (
	rowWidth   = 100 // columns, after which a row goes on below
	maxFormula = 400 // characters shown of a formula or value
	gap        = "   "
)

func writeDetails(p *terminal.Printer, e *Entry) {
	c := e.Counterexample
	if c == nil {
		if e.Verdict == check.Bounded {
			writeRow(p, "bounded", e.Grounds())
		}
		writeRow(p, "reason", e.Reason)
		writeRow(p, "try", e.Advice)
		return
	}
	o := e.Obligation
	if o.Subject != nil && len(c.After) == 0 && !formula.Equal(o.Subject, o.Goal) {
		writeRow(p, "goal", shorten(p, o.Goal.String()))
	}
	writeRow(p, "given", bindings(p, slices.Concat(c.Sets, c.Constants))...)
	if o.Event == nil {
		writeRow(p, "state", bindings(p, c.Before)...)
	} else {
		writeRow(p, "before", bindings(p, c.Before)...)
		writeRow(p, "event", call(p, check.Step{Event: o.Event.Label, Arguments: c.Arguments}))
	}
	writeRow(p, "chosen", bindings(p, slices.DeleteFunc(slices.Clone(c.Chosen), func(b check.Binding) bool {
		name, _ := formula.Unprimed(b.Name)
		return slices.Contains(c.After, check.Binding{Name: name, Value: b.Value})
	}))...)
	writeRow(p, "after", bindings(p, c.After)...)
	writeRow(p, "because", spell(p, c.Because))
	if e.Reach != nil {
		writeReach(p, e.Reach)
	}
}

func writeReach(p *terminal.Printer, r *check.Reach) {
	if len(r.Run) == 0 {
		writeRow(p, "reached", NotReached(r))
		return
	}
	steps := make([]string, len(r.Run))
	for i, step := range r.Run {
		steps[i] = call(p, step)
	}
	writeLines(p, "reached", append(steps, wrap(bindings(p, r.Setting), "with ")...))
}

// NotReached says what it means that no run was found.
func NotReached(r *check.Reach) string {
	switch {
	case r.Reason == "":
		return fmt.Sprintf("by no run of up to %s: the invariant may only need strengthening", terminal.Count(r.Depth, "event"))
	case r.Depth > 0:
		return fmt.Sprintf("by no run of up to %s (%s): the invariant may only need strengthening", terminal.Count(r.Depth, "event"), r.Reason)
	}
	return "not known: " + r.Reason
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
		items[i] = b.Name + " = " + shorten(p, b.Value)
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
		text = string(runes[:maxFormula]) + "…"
	}
	return spell(p, text)
}
