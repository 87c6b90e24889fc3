package pipeline

// This file notices the items of a selection that select nothing.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations"
)

const codeUnmatchedSelection eventb.Code = "unmatched-selection"

// warnings has one for each item that no selected obligation matches. That is no error, since a
// script may well list a kind that a model does not have.
func (sel *Selection) warnings(s *Snapshot, selected []*obligations.Obligation) (warnings []eventb.Diagnostic) {
	for _, value := range sel.unmatched(s, selected) {
		warnings = append(warnings, eventb.Diagnostic{
			Severity: eventb.Warning, Code: codeUnmatchedSelection, Pos: eventb.Position{File: s.path},
			Message: value + " selects no obligation",
		})
	}
	return warnings
}

// unmatched returns, as they would be typed, the flags that no selected obligation matches.
func (sel *Selection) unmatched(s *Snapshot, selected []*obligations.Obligation) []string {
	var flags []string
	expect := func(flag string, matches func(*obligations.Obligation) bool) {
		if !slices.ContainsFunc(selected, matches) && !slices.Contains(flags, flag) {
			flags = append(flags, flag)
		}
	}
	invalid := s.Invalid()
	for _, name := range sel.Components {
		if !slices.Contains(invalid, name) { // Its errors say more.
			expect("--machine "+name, func(o *obligations.Obligation) bool {
				return name == o.Component || name == o.Project+"/"+o.Component
			})
		}
	}
	for _, glob := range sel.Globs {
		expect(fmt.Sprintf("--only '%s'", glob), nameFilter([]string{glob}))
	}
	for _, name := range sel.Kinds {
		expect("--kind "+strings.TrimSpace(name), func(o *obligations.Obligation) bool { return o.Kind == parseKind(name) })
	}
	return flags
}
