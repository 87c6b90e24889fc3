package report

// This file writes what evb policy found.

import (
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/policy"
)

// Policies is everything that the checks of one policy file found.
type Policies struct {
	File    string
	Machine string
	Results []*policy.Result
}

// policyLook returns the verdict on an obligation that a result is marked like.
func policyLook(r *policy.Result) check.Verdict {
	switch {
	case r.Verdict.Failed():
		return check.Refuted
	case r.Verdict == policy.Unknown:
		return check.Unknown
	case r.Evidence == policy.Bounded:
		return check.Bounded
	}
	return check.Proved
}

// WriteText tells each result as a story.
func (r *Policies) WriteText(p *terminal.Printer) {
	counts := map[check.Verdict]int{}
	for i, result := range r.Results {
		if i > 0 {
			p.Printf("\n")
		}
		counts[policyLook(result)]++
		writePolicyResult(p, result)
	}
	if len(r.Results) > 1 {
		p.Printf("\n%d checks: %d passed, %d failed, %d undecided\n", len(r.Results),
			counts[check.Proved]+counts[check.Bounded], counts[check.Refuted], counts[check.Unknown])
	}
}

func writePolicyResult(p *terminal.Printer, r *policy.Result) {
	p.Printf("%s %s   %s\n", mark(p, policyLook(r)), p.Paint(terminal.Bold, r.Summary), p.Paint(terminal.Dim, place(r.Check.Pos.File, r.Check.Pos.Line)))
	for _, gain := range r.Gains {
		writeRow(p, "breach", spell(p, gain.Sentence))
		// The run is as small as can be, so the holder is in no set without need. It may well be outside one.
		if len(gain.In) > 0 {
			writeRow(p, "because", gain.Because)
		} else {
			writeRow(p, "while", gain.Because)
		}
	}
	if o := r.Obstacle; o != nil {
		if o.Call != "" {
			writeRow(p, fmt.Sprint("step ", o.Step), spell(p, o.Call), place(o.File, o.Line))
			writeRow(p, "blocked", spell(p, o.Label)+" holds in no run", spell(p, o.Condition))
		} else {
			writeRow(p, "blocked", o.Label+" holds in no run", spell(p, o.Condition), place(o.File, o.Line))
		}
	}
	writeObservations(p, r)
	writeLines(p, "assuming", jsondoc.Map(r.Assumptions, func(a string) string { return shorten(p, a) }))
	switch r.Evidence {
	case policy.Proved:
		writeRow(p, "proved", "for sets of every size")
	case policy.Bounded:
		writeRow(p, "bounded", "every run was tried at "+describeScope(r.Scope, r.Members))
		writeLines(p, "provided", jsondoc.Map(r.Limits, func(limit string) string { return spell(p, limit) }))
	case policy.Replayed:
		writeStory(p, r.Story)
	}
	writeRow(p, "reason", spell(p, r.Reason))
}

func place(file string, line int) string { return fmt.Sprintf("%s:%d", filepath.Base(file), line) }

func writeObservations(p *terminal.Printer, r *policy.Result) {
	if len(r.Observations) == 0 {
		return
	}
	rows := [][3]string{{"", "in the whole run", "in the purged run"}}
	for _, o := range r.Observations {
		rows = append(rows, [3]string{o.Name, shorten(p, o.Whole), shorten(p, o.Purged)})
	}
	var widths [2]int
	for _, row := range rows {
		widths = [2]int{max(widths[0], terminal.Width(row[0])), max(widths[1], terminal.Width(row[1]))}
	}
	writeLines(p, "observed", jsondoc.Map(rows, func(row [3]string) string {
		return string(terminal.Pad(row[0], widths[0])) + gap + string(terminal.Pad(row[1], widths[1])) + gap + row[2]
	}))
}

func writeStory(p *terminal.Printer, s *policy.Story) {
	items := func(list []policy.Binding) []string {
		return bindings(p, jsondoc.Map(list, func(b policy.Binding) check.Binding { return check.Binding(b) }))
	}
	writeRow(p, "where", items(s.Names)...)
	filled := slices.DeleteFunc(slices.Clone(s.Start), func(b policy.Binding) bool { return b.Value == "∅" })
	start := items(filled)
	switch {
	case len(filled) == 0 && len(s.Start) > 0:
		start = []string{"every variable is empty"}
	case len(filled) < len(s.Start):
		start = append(start, "and the rest empty")
	}
	writeRow(p, "start", start...)
	runs := s.Runs
	if len(runs) == 2 && continues(runs[1], runs[0]) {
		runs = runs[1:]
	}
	for _, run := range runs {
		writeLines(p, "run", append([]string{run.Name}, stepLines(p, run.Steps)...))
	}
}

// continues reports whether a run is another one with more steps after it.
func continues(run, first policy.Run) bool {
	return strings.HasSuffix(run.Name, " after "+first.Name) && len(run.Steps) >= len(first.Steps) &&
		reflect.DeepEqual(run.Steps[:len(first.Steps)], first.Steps)
}

// stepLines numbers the steps, and puts beside each what it did to the permissions.
func stepLines(p *terminal.Printer, steps []policy.Step) []string {
	width := 0
	for _, step := range steps {
		width = max(width, terminal.Width(spell(p, step.Call)))
	}
	lines := make([]string, len(steps))
	for i, step := range steps {
		var notes []string
		if step.Outcome != policy.Taken {
			notes = append(notes, string(step.Outcome))
		}
		for _, b := range step.Chosen {
			notes = append(notes, b.Name+" = "+shorten(p, b.Value))
		}
		for _, b := range step.Granted {
			notes = append(notes, "+"+b.Name+" "+shorten(p, b.Value))
		}
		for _, b := range step.Revoked {
			notes = append(notes, "-"+b.Name+" "+shorten(p, b.Value))
		}
		line := fmt.Sprintf("%*d %s%s%s", len(fmt.Sprint(len(steps))), i+1, terminal.Pad(spell(p, step.Call), width), gap, strings.Join(notes, "  "))
		lines[i] = strings.TrimRight(line, " ")
	}
	return lines
}

// PolicyJSON is the result of a check as JSON has it.
type PolicyJSON struct {
	Check string      `json:"check"`
	Kind  policy.Kind `json:"kind"`
	File  string      `json:"file"`
	Line  int         `json:"line"`
	*policy.Result
}

// NewPolicyJSON returns the JSON form of a result.
func NewPolicyJSON(r *policy.Result) PolicyJSON {
	return PolicyJSON{r.Check.Text, r.Check.Kind, r.Check.Pos.File, r.Check.Pos.Line, r}
}
