package pipeline

// This file lets the static checker see a component that has a syntax error.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb"
)

// admitDrafts marks as Damaged each component that was read in spite of a syntax error. It is then
// checked, and still gives no verdict.
func admitDrafts(p *eventb.Project) {
	for _, c := range p.Components() {
		isFault := func(d eventb.Diagnostic) bool { return d.Code == eventb.CodeTextSyntax && d.Component == c.Name }
		if c.Condition == eventb.Unreadable && c.Start.Line > 0 && slices.ContainsFunc(p.Diagnostics, isFault) {
			c.Condition = eventb.Damaged
		}
	}
}

// withoutEchoes drops the diagnostics that may only follow from a line that was not understood.
func withoutEchoes(diagnostics []eventb.Diagnostic) []eventb.Diagnostic {
	const codeUntyped = "untyped"
	var faults []eventb.Diagnostic
	for _, d := range diagnostics {
		if d.Code == eventb.CodeTextSyntax {
			faults = append(faults, d)
		}
	}
	return slices.DeleteFunc(diagnostics, func(d eventb.Diagnostic) bool {
		return d.Code != eventb.CodeTextSyntax && slices.ContainsFunc(faults, func(fault eventb.Diagnostic) bool {
			return d.Component == fault.Component && (d.Severity == eventb.Warning || d.Code == codeUntyped || d.Pos.Line == fault.Pos.Line)
		})
	})
}
