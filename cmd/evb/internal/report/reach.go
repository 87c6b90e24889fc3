package report

// This file says, in each format, whether a machine can reach a counterexample.

import (
	"fmt"
	"slices"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
)

// A reachStory is the row "reached", before it is laid out as text or as HTML.
type reachStory struct {
	Opening []string // sentences before the run
	Steps   []notedStep
	Setting []check.Binding // of the run, unless the counterexample has shown it
	Closing string
}

type notedStep struct {
	check.Step
	Note string
}

func noteSteps(run []check.Step, attempted bool) []notedStep {
	steps := jsondoc.Map(run, func(s check.Step) notedStep { return notedStep{Step: s} })
	if attempted {
		steps[len(steps)-1].Note = "only attempted"
	}
	return steps
}

// tellReach returns nil if no run was looked for.
func tellReach(p *terminal.Printer, e *Entry) *reachStory {
	o, r := e.Obligation, e.Reach
	switch {
	case r == nil:
		return nil
	case len(r.Run) > 0 && r.Shown:
		return &reachStory{Steps: noteSteps(r.Run, r.Attempted)}
	case len(r.Run) > 0:
		return &reachStory{Steps: noteSteps(r.Run, r.Attempted), Setting: r.Setting, Closing: "this run has values of its own, not those above"}
	case r.Detour != nil:
		return tellDetour(o, r.Detour)
	case r.Depth < 0:
		return &reachStory{Opening: []string{"not known: " + spell(p, r.Reason)}}
	}
	story := &reachStory{Opening: append([]string{searched(p, o, r)}, conclusion(e)...)}
	if r.Exhausted > 0 {
		story.Opening = append(story.Opening, exhausted(e))
	}
	return story
}

// exhausted says that exploring has ruled out every run, at least for the counterexample's setting.
func exhausted(e *Entry) string {
	text := "no run of any length gets there"
	if c := e.Counterexample; len(c.Sets)+len(c.Constants) > 0 {
		text += " with the sets and constants above"
	}
	return text + ": the machine has " + counted(e.Reach.Exhausted, "state") + ", and each was explored"
}

// searched says which runs there were none among.
func searched(p *terminal.Printer, o *obligations.Obligation, r *check.Reach) string {
	text := "by no run of up to " + terminal.Count(r.Depth, "event")
	if isInitialisation(o) {
		text = "by no initialisation that can take place"
	}
	if len(r.Scope) > 0 {
		text += " at " + describeScope(r.Scope, 0)
	}
	if r.Narrowed != "" {
		text += ", with a limit on " + spell(p, r.Narrowed)
	}
	if r.Reason != "" {
		text += " (" + spell(p, r.Reason) + ")"
	}
	return text
}

func isInitialisation(o *obligations.Obligation) bool {
	return o.Event != nil && o.Event.IsInitialisation()
}

// conclusion says what it means that no run was found, if anything.
func conclusion(e *Entry) []string {
	o, r, beyond := e.Obligation, e.Reach, "a longer run"
	if len(r.Scope) > 0 || r.Narrowed != "" {
		beyond = "a run beyond these limits"
	}
	switch {
	case r.CutShort:
		return []string{"the search stopped short, so it is not known whether a run gets there"}
	case exceeds(e.Scope, r.Scope):
		return []string{"but the counterexample needs larger sets than that"}
	case isInitialisation(o): // It assumes no invariant, so none can help.
		return nil
	case o.Kind == obligations.INV:
		return []string{"so the invariant may hold, and only need strengthening, unless " + beyond + " breaks it"}
	}
	return []string{"so a stronger invariant may exclude this state, unless " + beyond + " reaches it"}
}

func exceeds(sizes, scope map[string]int) bool {
	for name, largest := range scope {
		if sizes[name] > largest {
			return true
		}
	}
	return false
}

func tellDetour(o *obligations.Obligation, d *check.Detour) *reachStory {
	story := &reachStory{Steps: noteSteps(d.Run, d.Attempted), Setting: d.Setting}
	broken := d.Broken
	if d.Component != o.Component {
		broken += " of " + d.Component
	}
	switch {
	case d.Broken == "":
		story.Opening = []string{"not as above, but this run shows a fault too:"}
		return story
	case o.Kind != obligations.INV:
		story.Opening = []string{fmt.Sprintf("only after %s has broken %s; mend that first:", d.Run[d.Step].Event, broken)}
	case d.Step == len(d.Run)-1:
		story.Opening = []string{fmt.Sprintf("not as above, but %s breaks the invariant:", d.Run[d.Step].Event)}
		return story
	default:
		story.Opening = []string{fmt.Sprintf("not as above, but this run breaks the invariant after %s has broken %s:", d.Run[d.Step].Event, broken)}
	}
	story.Steps[d.Step].Note = "breaks " + broken
	return story
}

// writeReach writes the row "reached". Values spells the bindings that are worth showing.
func writeReach(p *terminal.Printer, e *Entry, values func([]check.Binding) []string) {
	story := tellReach(p, e)
	if story == nil {
		return
	}
	steps := jsondoc.Map(story.Steps, func(s notedStep) string {
		if s.Note == "" {
			return call(p, s.Step)
		}
		return call(p, s.Step) + gap + "(" + s.Note + ")"
	})
	const longest, head, tail = 40, 10, 20 // steps
	if n := len(steps); n > longest {
		steps = slices.Concat(steps[:head], []string{spell(p, "… ") + counted(n-head-tail, "more event") + "; --format json and --save-runs have them all"}, steps[n-tail:])
	}
	writeLines(p, "reached", slices.Concat(story.Opening, steps, wrap(values(story.Setting), "with "), wrap([]string{story.Closing}, "")))
}

type jsonReach struct {
	Found     bool              `json:"found"`
	Depth     int               `json:"depth"`
	Scope     map[string]int    `json:"scope,omitempty"`
	Narrowed  string            `json:"narrowed,omitempty"`
	Reason    string            `json:"reason,omitempty"`
	Setting   map[string]string `json:"setting,omitempty"`
	Run       []jsonStep        `json:"run"`
	Attempted bool              `json:"attempted,omitempty"`
	Shown     bool              `json:"shown,omitempty"`
	Exhausted int               `json:"exhausted,omitempty"`
	Detour    *jsonDetour       `json:"detour,omitempty"`
}

type jsonDetour struct {
	Broken    *jsonBroken       `json:"broken,omitempty"`
	Setting   map[string]string `json:"setting,omitempty"`
	Run       []jsonStep        `json:"run"`
	Attempted bool              `json:"attempted,omitempty"`
}

type jsonBroken struct {
	Component string `json:"component"`
	Label     string `json:"label"`
	Step      int    `json:"step"`
}

type jsonStep struct {
	Event     string            `json:"event"`
	Arguments map[string]string `json:"arguments"`
}

func newJSONSteps(run []check.Step) []jsonStep {
	return jsondoc.Map(run, func(s check.Step) jsonStep { return jsonStep{s.Event, byName(s.Arguments)} })
}

func newJSONReach(r *check.Reach) *jsonReach {
	if r == nil {
		return nil
	}
	j := &jsonReach{
		Found: len(r.Run) > 0, Depth: r.Depth, Scope: r.Scope, Narrowed: r.Narrowed, Reason: r.Reason,
		Setting: byName(r.Setting), Run: newJSONSteps(r.Run), Attempted: r.Attempted, Shown: r.Shown, Exhausted: r.Exhausted,
	}
	if d := r.Detour; d != nil {
		j.Detour = &jsonDetour{Setting: byName(d.Setting), Run: newJSONSteps(d.Run), Attempted: d.Attempted}
		if d.Broken != "" {
			j.Detour.Broken = &jsonBroken{d.Component, d.Broken, d.Step}
		}
	}
	return j
}
