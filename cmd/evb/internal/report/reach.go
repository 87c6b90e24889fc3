package report

// This file says, in each format, whether a machine can reach a counterexample.

import (
	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/obligations/check"
)

// writeReach writes the row "reached". Values spells the bindings that are worth showing.
func writeReach(p *terminal.Printer, e *Entry, values func([]check.Binding) []string) {
	switch r := e.Reach; {
	case r == nil:
	case len(r.Run) == 0:
		writeLines(p, "reached", notReached(p, r))
	default:
		steps := jsondoc.Map(r.Run, func(s check.Step) string { return call(p, s) })
		writeLines(p, "reached", append(steps, wrap(values(r.Setting), "with ")...))
	}
}

// notReached says what it means that no run was found.
func notReached(p *terminal.Printer, r *check.Reach) []string {
	if r.Depth < 0 {
		return []string{"not known: " + spell(p, r.Reason)}
	}
	searched := "by no run of up to " + terminal.Count(r.Depth, "event")
	if len(r.Scope) > 0 {
		searched += " at " + describeScope(r.Scope, 0)
	}
	if r.Reason != "" {
		searched += " (" + spell(p, r.Reason) + ")"
	}
	return []string{searched, "so the invariant may hold, and only need strengthening"}
}

type jsonReach struct {
	Found   bool              `json:"found"`
	Depth   int               `json:"depth"`
	Scope   map[string]int    `json:"scope,omitempty"`
	Reason  string            `json:"reason,omitempty"`
	Setting map[string]string `json:"setting,omitempty"`
	Run     []jsonStep        `json:"run"`
}

type jsonStep struct {
	Event     string            `json:"event"`
	Arguments map[string]string `json:"arguments"`
}

func newJSONReach(r *check.Reach) *jsonReach {
	if r == nil {
		return nil
	}
	run := jsondoc.Map(r.Run, func(s check.Step) jsonStep { return jsonStep{s.Event, byName(s.Arguments)} })
	return &jsonReach{Found: len(run) > 0, Depth: r.Depth, Scope: r.Scope, Reason: r.Reason, Setting: byName(r.Setting), Run: run}
}
