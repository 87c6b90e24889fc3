package report

import (
	"math"
	"time"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
)

type jsonResult struct {
	Project        string            `json:"project"`
	Component      string            `json:"component"`
	Name           string            `json:"name"`
	Kind           obligations.Kind  `json:"kind"`
	File           string            `json:"file"`
	Line           int               `json:"line"`
	Verdict        check.Verdict     `json:"verdict"`
	Standing       pipeline.Standing `json:"standing"`
	By             string            `json:"by,omitempty"`
	Reason         string            `json:"reason"`
	Advice         string            `json:"advice,omitempty"`
	Seconds        float64           `json:"seconds"`
	Cached         bool              `json:"cached,omitempty"`
	Uses           []jsonUse         `json:"uses,omitzero"`
	RestsOn        []string          `json:"restsOn,omitempty"`
	RodinProof     *jsonRodinProof   `json:"rodinProof,omitempty"`
	Contradictory  bool              `json:"contradictory,omitempty"`
	Scope          map[string]int    `json:"scope,omitzero"`
	Members        int               `json:"members,omitempty"`
	Limits         []string          `json:"limits,omitempty"`
	Infinite       []string          `json:"infinite,omitempty"`
	Counterexample map[string]string `json:"counterexample,omitzero"`
	Caveat         string            `json:"caveat,omitempty"`
	After          map[string]string `json:"after,omitempty"`
	Reached        *jsonReach        `json:"reached,omitempty"`
}

func writeJSON(p *terminal.Printer, r *Report) error {
	fields := []jsondoc.Field{jsondoc.List("results", r.Entries, newJSONResult)}
	if r.Unused != nil {
		fields = append(fields, jsondoc.List("unused", r.Unused, newJSONUnused))
	}
	return jsondoc.Write(p, r.Diagnostics, append(fields,
		jsondoc.Field{Key: "summary", Value: TallyOf(r.Entries)},
		jsondoc.Field{Key: "evb", Value: r.Version},
		jsondoc.Field{Key: "solver", Value: r.Solver},
		jsondoc.Field{Key: "seconds", Value: seconds(r.Elapsed)},
	)...)
}

func newJSONResult(e Entry) jsonResult {
	o := e.Obligation
	result := jsonResult{
		Project: o.Project, Component: o.Component, Name: o.Name, Kind: o.Kind, File: o.Pos.File, Line: o.Pos.Line,
		Verdict: e.Verdict, Standing: e.Standing, By: e.By, Reason: e.Reason, Advice: e.Advice,
		Seconds: seconds(e.Elapsed), Cached: e.Cached, Scope: e.Scope, Members: e.Members,
		Uses: newJSONUses(e), RestsOn: e.restsOn(), Contradictory: e.Contradictory, Limits: e.Limits, Infinite: e.Infinite,
	}
	if result.Scope == nil && (e.Verdict == check.Bounded || e.Verdict == check.Refuted) {
		result.Scope = map[string]int{}
	}
	if c := e.Counterexample; c != nil {
		result.Reason = c.Because
		result.Counterexample = byName(c.Sets, c.Constants, c.Before, c.Arguments, c.Chosen)
		result.After, result.Caveat = byName(c.After), c.Caveat
	}
	result.Reached, result.RodinProof = newJSONReach(e.Reach), newJSONRodinProof(e)
	return result
}

func byName(lists ...[]check.Binding) map[string]string {
	values := map[string]string{}
	for _, list := range lists {
		for _, b := range list {
			values[b.Name] = b.Value
		}
	}
	return values
}

// seconds rounds to the microsecond.
func seconds(d time.Duration) float64 { return math.Round(d.Seconds()*1e6) / 1e6 }
