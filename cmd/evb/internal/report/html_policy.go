package report

// This file prepares the page of evb policy.

import (
	"fmt"
	"path/filepath"

	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/policy"
)

type policyPage struct {
	frame
	Checks []policyCard
}

type policyCard struct {
	*policy.Result
	Look            check.Verdict
	Observed, Start *comparison
	EmptyAtStart    []string
}

// WriteHTML writes the results as one page, with the diagnostics of the model and of the policy files.
func (r *Policies) WriteHTML(p *terminal.Printer, version string, diagnostics []eventb.Diagnostic) error {
	page := policyPage{frame: frame{Command: "policy", Title: filepath.Base(r.File), Subtitle: "evb " + version, Diagnostics: diagnostics}}
	if r.Machine != "" {
		page.Subtitle = terminal.Count(len(r.Results), "check") + " on " + r.Machine + " · " + page.Subtitle
	}
	counts := map[check.Verdict]int{}
	for _, result := range r.Results {
		counts[policyLook(result)]++
		page.Checks = append(page.Checks, newPolicyCard(result))
	}
	failed, unknown := counts[check.Refuted], counts[check.Unknown]
	page.Status = newStatus(diagnostics, failed, unknown, [...]string{fmt.Sprint(failed, " failed"), fmt.Sprint(unknown, " undecided"), "Nothing failed"})
	page.Tiles = []tile{
		{check.Proved, counts[check.Proved], "passed", "by a proof, or by a run"},
		{check.Refuted, failed, "failed", "breaches, interferes or cannot run"},
		{check.Bounded, counts[check.Bounded], "bounded", "passed for every run in scope"},
		{check.Unknown, unknown, "unknown", "neither passed nor failed"},
	}
	return writePage(p, "policy.html", page)
}

func newPolicyCard(r *policy.Result) policyCard {
	card := policyCard{
		Result: r, Look: policyLook(r),
		Observed: &comparison{
			Headings: []string{"Observation", "Purged run", "Whole run"},
			Legend:   [...]string{"only in the purged run", "only in the whole run"},
		},
		Start: &comparison{Headings: []string{"Variable", "Value"}},
	}
	for _, o := range r.Observations {
		card.Observed.add(o.Name, o.Purged, o.Whole, "")
	}
	if r.Story == nil {
		return card
	}
	for _, b := range r.Story.Start {
		if b.Value == "∅" {
			card.EmptyAtStart = append(card.EmptyAtStart, b.Name)
		} else {
			card.Start.add(b.Name, b.Value, b.Value, "")
		}
	}
	return card
}
