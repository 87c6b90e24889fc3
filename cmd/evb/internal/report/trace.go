package report

// This file writes what evb trace found.

import (
	"fmt"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate"
)

// A TraceKind says what a run was to reach.
type TraceKind string

// The kinds of trace.
const (
	ToGoal     TraceKind = "goal"
	ToDeadlock TraceKind = "deadlock"
	ToEvent    TraceKind = "event"
)

// A Trace is a target, and what the search found for it.
type Trace struct {
	Kind   TraceKind
	Name   string // the predicate, or the event's label
	Target trace.Target
	trace.Result
}

// Standing says how the trace counts. A run is bad news only if it ends in a deadlock,
// and finding none is good news only if no run was left out.
func (t Trace) Standing() pipeline.Standing {
	return pipeline.JudgeTrace(t.Result, t.Kind == ToDeadlock)
}

// look returns the verdict on an obligation that the trace is marked like.
func (t Trace) look() check.Verdict {
	if t.Run == nil && !t.Proved && t.Standing() == pipeline.Passed {
		return check.Bounded
	}
	return map[pipeline.Standing]check.Verdict{pipeline.Passed: check.Proved, pipeline.Failed: check.Refuted, pipeline.Undecided: check.Unknown}[t.Standing()]
}

// WriteTraces writes the traces. Unless each is to be in full, a run is only its events' labels.
func WriteTraces(p *terminal.Printer, traces []Trace, inFull bool) {
	if inFull {
		for i, t := range traces {
			if i > 0 {
				p.Printf("\n")
			}
			writeTrace(p, t)
		}
		return
	}
	width, reached := 0, 0
	for _, t := range traces {
		width = max(width, terminal.Width(t.Name))
	}
	for _, t := range traces {
		text := t.notFound()
		if t.Run != nil {
			reached++
			text = strings.Join(jsondoc.Map(t.Run.Steps[min(1, len(t.Run.Steps)-1):], func(s trace.Step) string { return s.Event }), "; ")
		}
		p.Printf("%s %s   %s\n", mark(p, t.look()), terminal.Pad(t.Name, width), text)
	}
	if len(traces) > 0 {
		p.Printf("\n%d of %s reached; --event LABEL shows a run in full\n", reached, terminal.Count(len(traces), "event"))
		writeCaveats(p, traces)
	}
}

// writeCaveats says once each how far the search went, and why no further.
func writeCaveats(p *terminal.Printer, traces []Trace) {
	said := map[string]bool{"": true}
	for _, t := range traces {
		rows := [][2]string{{"stopped", t.Reason}}
		if t.Run == nil {
			rows = append(rows, [2]string{"searched", t.bounds()})
		}
		for _, row := range rows {
			if !said[row[1]] {
				said[row[1]] = true
				writeRow(p, row[0], spell(p, row[1]))
			}
		}
	}
}

func writeTrace(p *terminal.Printer, t Trace) {
	name := t.Name
	if t.Kind == ToGoal {
		name = spell(p, name)
	}
	if t.Run == nil {
		p.Printf("%s %s   %s\n", mark(p, t.look()), p.Paint(terminal.Bold, name), t.notFound())
		if t.Proved {
			writeRow(p, "proved", "by induction, for sets of every size")
		} else {
			writeCaveats(p, []Trace{t})
		}
		return
	}
	length := "after " + terminal.Count(len(t.Run.Steps)-1, "event")
	if t.Reason != "" {
		length += "; a shorter run may exist"
	}
	p.Printf("%s %s   %s\n", mark(p, t.look()), p.Paint(terminal.Bold, name), length)
	writeRow(p, "given", bindings(p, shown(t.Run.Setting))...)
	for i, step := range t.Run.Steps {
		lines := []string{call(p, check.Step{Event: step.Event, Arguments: shown(step.Arguments)})}
		writeLines(p, fmt.Sprint(i), append(lines, wrap(bindings(p, shown(step.Changes)), "  ")...))
	}
	writeLines(p, "because", jsondoc.Map(t.Run.Faults, describeFault))
	writeCaveats(p, []Trace{t})
}

func describeFault(f trace.Fault) string {
	if f.Undefined {
		return fmt.Sprintf("%s %s of %s is undefined", f.Role, f.Label, f.Event)
	}
	return fmt.Sprintf("%s %s of %s has no outcome", f.Role, f.Label, f.Event)
}

func (t Trace) notFound() string {
	switch {
	case t.Proved:
		return "no run of any length"
	case t.Depth < 0:
		return "not searched"
	case t.Kind == ToDeadlock && t.Narrowed != "":
		return "none found in up to " + terminal.Count(t.Depth, "event") + ", but some runs were left out"
	}
	return "no run of up to " + terminal.Count(t.Depth, "event")
}

// bounds says what the search was limited to, if anything.
func (t Trace) bounds() string {
	var parts []string
	if len(t.Scope) > 0 {
		parts = append(parts, describeScope(t.Scope, 0))
	}
	if t.Narrowed != "" {
		parts = append(parts, "with a limit on "+t.Narrowed)
	}
	return strings.Join(parts, ", ")
}

func shown(list []trace.Binding) []check.Binding {
	return jsondoc.Map(list, func(b trace.Binding) check.Binding { return check.Binding{Name: b.Name, Value: b.Value.String()} })
}

// TraceJSON is a trace as JSON has it.
type TraceJSON struct {
	Kind     TraceKind         `json:"kind"`
	Target   string            `json:"target"`
	Found    bool              `json:"found"`
	Depth    int               `json:"depth"`
	Scope    map[string]int    `json:"scope,omitempty"`
	Narrowed string            `json:"narrowed,omitempty"`
	Reason   string            `json:"reason,omitempty"`
	Proved   bool              `json:"proved,omitempty"`
	Setting  map[string]string `json:"setting,omitempty"`
	Run      []traceStepJSON   `json:"run,omitempty"`
	Faults   []faultJSON       `json:"faults,omitempty"`
}

type faultJSON struct {
	Event     string         `json:"event"`
	Role      translate.Role `json:"role"`
	Label     string         `json:"label"`
	Undefined bool           `json:"undefined"`
}

type traceStepJSON struct {
	Event     string            `json:"event"`
	Arguments map[string]string `json:"arguments,omitempty"`
	Changes   map[string]string `json:"changes,omitempty"`
}

// NewTraceJSON returns the JSON form of a trace.
func NewTraceJSON(t Trace) TraceJSON {
	j := TraceJSON{Kind: t.Kind, Target: t.Name, Found: t.Run != nil, Depth: t.Depth, Scope: t.Scope, Narrowed: t.Narrowed, Reason: t.Reason, Proved: t.Proved}
	if t.Run != nil {
		j.Setting = byName(shown(t.Run.Setting))
		j.Faults = jsondoc.Map(t.Run.Faults, func(f trace.Fault) faultJSON { return faultJSON(f) })
		j.Run = jsondoc.Map(t.Run.Steps, func(s trace.Step) traceStepJSON {
			return traceStepJSON{s.Event, byName(shown(s.Arguments)), byName(shown(s.Changes))}
		})
	}
	return j
}
