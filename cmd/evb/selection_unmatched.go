package main

// This file notices the values of --machine, --only and --kind that select nothing.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/render"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations"
)

const codeUnmatchedSelection eventb.Code = "unmatched-selection"

// selectObligations returns the selected obligations. It warns of each value of a flag that none of
// them matches. That is no error, since a script may well list a kind that a model does not have.
func (a *app) selectObligations(w *workspace, s *selection) ([]*obligations.Obligation, error) {
	selected, err := s.obligations(w)
	if err != nil {
		return nil, err
	}
	for _, value := range s.unmatched(w, selected) {
		d := eventb.Diagnostic{
			Severity: eventb.Warning, Code: codeUnmatchedSelection, Pos: eventb.Position{File: w.path},
			Message: value + " selects no obligation",
		}
		render.Diagnostic(a.errs, d)
		w.diagnostics, a.reported = append(w.diagnostics, d), append(a.reported, d)
	}
	return selected, a.errs.Flush()
}

// unmatched returns, as they would be typed, the flags that no selected obligation matches.
func (s *selection) unmatched(w *workspace, selected []*obligations.Obligation) []string {
	var flags []string
	expect := func(flag string, matches func(*obligations.Obligation) bool) {
		if !slices.ContainsFunc(selected, matches) && !slices.Contains(flags, flag) {
			flags = append(flags, flag)
		}
	}
	invalid := w.invalidComponents()
	for _, name := range s.components {
		if !slices.Contains(invalid, name) { // Its errors say more.
			expect("--machine "+name, func(o *obligations.Obligation) bool {
				return name == o.Component || name == o.Project+"/"+o.Component
			})
		}
	}
	for _, glob := range s.globs {
		expect(fmt.Sprintf("--only '%s'", glob), nameFilter([]string{glob}))
	}
	for _, name := range s.kinds {
		expect("--kind "+strings.TrimSpace(name), func(o *obligations.Obligation) bool { return o.Kind == parseKind(name) })
	}
	return flags
}
