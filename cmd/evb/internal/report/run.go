package report

// This file writes what evb run shows: a setting, a step, a fault, and how replays ended.

import (
	"fmt"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/explore"
	"github.com/evb-toolkit/evb/obligations/trace"
)

// WriteSetting writes a machine's name and its setting.
func WriteSetting(p *terminal.Printer, in *explore.Instance) {
	p.Printf("%s\n", p.Paint(terminal.Bold, in.Machine.Name))
	WriteValues(p, "given", in.Setting)
	writeRow(p, "repeat", repeatLine(p, in))
}

// WriteUnchecked writes the clauses that no step of an instance is tested against.
func WriteUnchecked(p *terminal.Printer, in *explore.Instance) {
	writeCaveatRows(p, gapRows("unchecked", in.Unchecked()))
}

// WriteValues writes a row of names with their values.
func WriteValues(p *terminal.Printer, label string, values []trace.Binding) {
	writeRow(p, label, bindings(p, informative(shown(values)))...)
}

// Call returns a step's event with its arguments.
func Call(p *terminal.Printer, step trace.Step) string {
	return call(p, check.Step{Event: step.Event, Arguments: shown(step.Arguments)})
}

// WriteStep writes a step of a run, with the variables that it changes.
func WriteStep(p *terminal.Printer, number string, step trace.Step) {
	writeLines(p, number, append([]string{Call(p, step)}, wrap(bindings(p, shown(step.Changes)), "  ")...))
}

// Fault says in one line what is wrong in a state.
func Fault(v explore.Violation) string {
	text := ViolationTitle(v)
	if v.Run != nil && len(v.Run.Steps[len(v.Run.Steps)-1].Arguments) > 0 {
		text += " for " + strings.Join(bindings(&terminal.Printer{}, shown(v.Run.Steps[len(v.Run.Steps)-1].Arguments)), ", ")
	}
	if v.Infeasible {
		return fmt.Sprintf("%s (%v)", text, v.Pos)
	}
	return fmt.Sprintf("%s (%v): %s", text, v.Pos, v.Reason)
}

// A Replay is how the replay of a scenario ended.
type Replay struct {
	File      string   `json:"file"`
	Machine   string   `json:"machine,omitempty"`
	Outcome   string   `json:"outcome"` // passed, failed, unknown or error
	Steps     int      `json:"steps"`
	Line      int      `json:"line,omitempty"`
	Reason    string   `json:"reason,omitempty"`
	Unchecked []string `json:"unchecked"`
}

// WriteReplays writes a line for each replay.
func WriteReplays(p *terminal.Printer, replays []Replay) {
	for _, r := range replays {
		if r.Outcome == "passed" {
			p.Printf("%s %s   %s of %s\n", mark(p, check.Proved), p.Paint(terminal.Bold, r.File), terminal.Count(r.Steps, "step"), r.Machine)
		} else {
			look := check.Refuted
			if r.Outcome == "unknown" {
				look = check.Unknown
			}
			first, others, _ := strings.Cut(r.Reason, "\n")
			p.Printf("%s %s: %s\n", mark(p, look), p.Paint(terminal.Bold, eventb.Position{File: r.File, Line: r.Line}), shorten(p, first))
			for line := range strings.Lines(others) {
				p.Printf("    %s\n", shorten(p, strings.TrimSuffix(line, "\n")))
			}
		}
		var gaps []explore.Gap
		for _, reason := range r.Unchecked {
			gaps = append(gaps, explore.Gap{Reason: reason})
		}
		writeCaveatRows(p, gapRows("unchecked", gaps))
	}
}
