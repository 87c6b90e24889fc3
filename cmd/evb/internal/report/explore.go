package report

// This file writes what evb explore saw, as text and as JSON.

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/explore"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/obligations/trace"
	"github.com/evb-toolkit/evb/translate"
)

// An Exploration is what evb explore saw of a machine.
type Exploration struct {
	Machine   *translate.Machine
	Instance  *explore.Instance // nil if there is NoSetting
	NoSetting string            // why none was found
	Options   explore.Options
	*explore.Result
	Elapsed     time.Duration
	Diagnostics []eventb.Diagnostic

	views []view
}

func (e *Exploration) complete() bool { return e.NoSetting == "" && e.Complete() }

// Standing says how the exploration counts.
func (e *Exploration) Standing() pipeline.Standing {
	switch {
	case len(e.Violations) > 0:
		return pipeline.Failed
	case !e.complete() || len(e.Unchecked) > 0:
		return pipeline.Undecided
	default:
		return pipeline.Passed
	}
}

// Write writes the exploration in a format.
func (e *Exploration) Write(p *terminal.Printer, format string) error {
	switch format {
	case "json":
		return e.writeJSON(p)
	case "html":
		return e.writeHTML(p)
	case "dot":
		e.writeDot(p)
	default:
		e.writeText(p)
	}
	return nil
}

// Bytes returns a size as --memory takes it.
func Bytes(n int64) string {
	if n%(1<<30) == 0 {
		return fmt.Sprintf("%dGB", n>>30)
	}
	return fmt.Sprintf("%.4gMB", float64(n)/(1<<20))
}

// number writes thousands apart.
func number(n int) string {
	digits := strconv.Itoa(n)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

func counted(n int, noun string) string {
	return number(n) + strings.TrimPrefix(terminal.Count(n, noun), strconv.Itoa(n))
}

var plainWord = regexp.MustCompile(`^[\w=.,+/-]+$`)

// quoted returns a word as a POSIX shell needs it.
func quoted(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// settingFlags returns the flags, each with its value, that give an instance again.
func settingFlags(in *explore.Instance) (flags [][2]string) {
	setup := in.Setup()
	for _, set := range slices.Sorted(maps.Keys(setup.Sizes)) {
		flags = append(flags, [2]string{"--scope", fmt.Sprintf("%s=%d", set, setup.Sizes[set])})
	}
	for _, assignment := range setup.Set {
		flags = append(flags, [2]string{"--set", assignment})
	}
	return flags
}

func repeatLine(p *terminal.Printer, in *explore.Instance) string {
	return strings.Join(jsondoc.Map(settingFlags(in), func(flag [2]string) string { return flag[0] + " " + quoted(spell(p, flag[1])) }), " ")
}

func (e *Exploration) writeText(p *terminal.Printer) {
	if e.NoSetting != "" {
		p.Printf("%s %s   no setting was found\n", mark(p, check.Unknown), p.Paint(terminal.Bold, e.Machine.Name))
		writeRow(p, "reason", spell(p, e.NoSetting))
		writeRow(p, "try", "--set NAME=EXPRESSION for its constants, or another --scope")
		return
	}
	WriteSetting(p, e.Instance)
	for _, v := range e.Violations {
		p.Printf("\n")
		writeViolation(p, v, check.Refuted)
	}
	for _, v := range e.Unconfirmed {
		p.Printf("\n")
		writeViolation(p, v, check.Unknown)
		writeRow(p, "but", "the setting may not satisfy the axioms")
	}
	p.Printf("\n")
	width, digits := 0, len(e.never())
	for _, c := range e.Events {
		width, digits = max(width, terminal.Width(c.Event.Label)), max(digits, len(number(c.Count)))
	}
	for _, c := range e.Events {
		if c.Count > 0 {
			p.Printf("    %s  %*s\n", terminal.Pad(c.Event.Label, width), digits, number(c.Count))
		} else {
			line := p.Sprintf("    %s  %s  %s", terminal.Pad(c.Event.Label, width), p.Paint(terminal.Yellow, fmt.Sprintf("%*s", digits, e.never())), shorten(p, obstacle(c)))
			p.Printf("%s\n", terminal.Text(strings.TrimRight(string(line), " ")))
		}
	}
	if caveats := e.caveats(); len(caveats) > 0 {
		p.Printf("\n")
		writeCaveatRows(p, caveats)
	}
	p.Printf("\n%s %s (%.1f s)\n", mark(p, e.look()), e.summary(), e.Elapsed.Seconds())
}

// never stands for a count of zero, which says less if some states were not seen.
func (e *Exploration) never() string {
	if e.complete() || e.Stopped == explore.StopInvariant && len(e.Narrowed) == 0 {
		return "never"
	}
	return "not seen"
}

func (e *Exploration) look() check.Verdict {
	return map[pipeline.Standing]check.Verdict{pipeline.Passed: check.Proved, pipeline.Failed: check.Refuted, pipeline.Undecided: check.Unknown}[e.Standing()]
}

func (e *Exploration) summary() string {
	found, extent := "no violation", "every state was seen"
	if len(e.Violations) > 0 {
		found = terminal.Count(len(e.Violations), "violation")
	} else if len(e.Unconfirmed) > 0 {
		found = terminal.Count(len(e.Unconfirmed), "unconfirmed violation")
	}
	switch {
	case !e.complete():
		extent = "not every state was seen"
	case len(e.Unchecked) > 0:
		extent += ", but not every clause was checked"
	}
	return fmt.Sprintf("%s, %s, depth %s: %s; %s", counted(e.States, "state"), counted(e.Transitions, "transition"), number(e.Depth), found, extent)
}

// obstacle says what held back an event that never occurred.
func obstacle(c explore.EventCount) string {
	if c.Obstacle == nil {
		return ""
	}
	return fmt.Sprintf("held back by %s %s: %v", c.Obstacle.Role, c.Obstacle.Label, c.Condition)
}

// caveats returns what was left out, each under a heading.
func (e *Exploration) caveats() (rows [][2]string) {
	if reason := e.stopReason(); reason != "" {
		rows = append(rows, [2]string{"stopped", reason})
	}
	return slices.Concat(rows, gapRows("narrowed", e.Narrowed), gapRows("unchecked", e.Unchecked))
}

func gapRows(heading string, gaps []explore.Gap) (rows [][2]string) {
	const most = 12
	for _, gap := range gaps[:min(len(gaps), most)] {
		rows = append(rows, [2]string{heading, gap.Reason})
	}
	if len(gaps) > most {
		rows = append(rows, [2]string{heading, fmt.Sprintf("and %d more", len(gaps)-most)})
	}
	return rows
}

func writeCaveatRows(p *terminal.Printer, rows [][2]string) {
	for _, row := range rows {
		p.Printf("    %s %s\n", p.Paint(terminal.Dim, terminal.Pad(row[0], 9)), shorten(p, row[1]))
	}
}

func (e *Exploration) stopReason() string {
	reason := map[explore.Stop]string{
		explore.StopStates:      fmt.Sprintf("at the limit of %s (--states)", counted(e.States, "state")),
		explore.StopTime:        fmt.Sprintf("at the time limit of %v (--timeout)", e.Options.Timeout),
		explore.StopMemory:      fmt.Sprintf("at the memory limit of %s (--memory)", Bytes(e.Options.Memory)),
		explore.StopInterrupted: "by an interrupt",
		explore.StopViolation:   "soon after a violation; --states N looks further",
		explore.StopInvariant:   "at the states that break an invariant",
	}[e.Stopped]
	if e.Visited < e.States {
		reason += fmt.Sprintf(", with %s found but not yet checked", counted(e.States-e.Visited, "state"))
	}
	return cmp.Or(e.NoSetting, reason)
}

// ViolationTitle says what is wrong.
func ViolationTitle(v explore.Violation) string {
	switch {
	case v.Kind == explore.Deadlock:
		return "deadlock"
	case v.Kind == explore.Invariant:
		return v.String() + " is broken"
	case v.Infeasible:
		return v.String() + " has no outcome"
	default:
		return v.String() + " is undefined"
	}
}

func writeViolation(p *terminal.Printer, v explore.Violation, look check.Verdict) {
	const longest, head, tail = 40, 10, 20 // steps
	steps := v.Run.Steps
	taken := len(steps) - 1
	if v.Run.Attempted {
		taken--
	}
	heading := p.Sprintf("%s %s", mark(p, look), p.Paint(terminal.Bold, ViolationTitle(v)))
	if v.Pos.File != "" {
		heading += p.Sprintf("   %s", p.Paint(terminal.Dim, v.Pos))
	}
	if taken >= 0 {
		heading += p.Sprintf("   after %s", counted(taken, "event"))
	}
	p.Printf("%s\n", heading)
	for i, step := range steps {
		switch {
		case i > taken:
			writeRow(p, "then", Call(p, step))
		case len(steps) <= longest || i < head || i >= len(steps)-tail:
			WriteStep(p, strconv.Itoa(i), step)
		case i == head:
			writeRow(p, spell(p, "…"), counted(len(steps)-head-tail, "more event")+"; --format json and --save-runs have them all")
		}
	}
	writeRow(p, "because", shorten(p, v.Reason))
}

type eventCountJSON struct {
	Label string `json:"label"`
	Count int    `json:"count"`
	Guard string `json:"guard,omitempty"` // or action, that held it back
}

type gapJSON struct {
	Event     string `json:"event,omitempty"`
	Parameter string `json:"parameter,omitempty"`
	Label     string `json:"label,omitempty"`
	Reason    string `json:"reason"`
}

type violationJSON struct {
	Kind      explore.Kind    `json:"kind"`
	Label     string          `json:"label"`
	Role      translate.Role  `json:"role,omitempty"`
	Event     string          `json:"event,omitempty"`
	Component string          `json:"component,omitempty"`
	File      string          `json:"file,omitempty"`
	Line      int             `json:"line,omitempty"`
	Reason    string          `json:"reason"`
	Attempted bool            `json:"attempted,omitempty"`
	Run       []traceStepJSON `json:"run"`
}

func (e *Exploration) writeJSON(p *terminal.Printer) error {
	setting, repeat, stopped := map[string]string{}, []string{}, "setting"
	if e.Instance != nil {
		stopped = string(e.Stopped)
		maps.Copy(setting, byName(shown(e.Instance.Setting)))
		for _, flag := range settingFlags(e.Instance) {
			repeat = append(repeat, flag[:]...)
		}
	}
	gap := func(g explore.Gap) gapJSON { return gapJSON{g.Event, g.Input, g.Label, g.Reason} }
	field := func(key string, value any) jsondoc.Field { return jsondoc.Field{Key: key, Value: value} }
	fields := []jsondoc.Field{
		field("machine", e.Machine.Name), field("setting", setting), field("repeat", repeat), field("complete", e.complete()),
		field("states", e.States), field("visited", e.Visited), field("transitions", e.Transitions), field("depth", e.Depth),
	}
	if stopped != "" {
		fields = append(fields, field("stopped", stopped), field("reason", e.stopReason()))
	}
	return jsondoc.Write(p, e.Diagnostics, append(fields,
		jsondoc.List("events", e.Events, func(c explore.EventCount) eventCountJSON {
			return eventCountJSON{c.Event.Label, c.Count, cmp.Or(c.Obstacle, &explore.Place{}).Label}
		}),
		jsondoc.List("narrowed", e.Narrowed, gap), jsondoc.List("unchecked", e.Unchecked, gap),
		jsondoc.List("violations", e.Violations, newViolationJSON), jsondoc.List("unconfirmed", e.Unconfirmed, newViolationJSON),
	)...)
}

func newViolationJSON(v explore.Violation) violationJSON {
	run := jsondoc.Map(v.Run.Steps, func(s trace.Step) traceStepJSON {
		return traceStepJSON{s.Event, byName(shown(s.Arguments)), byName(shown(s.Changes))}
	})
	return violationJSON{v.Kind, v.Label, v.Role, v.Event, v.From, v.Pos.File, v.Pos.Line, v.Reason, v.Run.Attempted, run}
}
