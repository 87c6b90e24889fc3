// Package syntax reads policy files into trees, and follows their imports.
//
// Formulas are kept as text, with their places: how they are read depends on
// the names that the model declares.
package syntax

import "github.com/evb-toolkit/evb/eventb"

// The codes of the diagnostics that reading gives.
const (
	CodeSyntax eventb.Code = "policy-syntax"
	CodeImport eventb.Code = "policy-import"
	CodeLimit  eventb.Code = "policy-limit"
)

// A Text is a name or a formula, and the place where it starts. Comments within
// a formula are replaced by spaces.
type Text struct {
	Text string
	Pos  eventb.Position
}

// At returns the place of a byte offset in the text.
func (t Text) At(offset int) eventb.Position {
	return t.Pos.After(t.Text[:min(max(offset, 0), len(t.Text))])
}

// A File holds the declarations of one file, each kind in the order written.
type File struct {
	Path         string
	Imports      []Text
	Machines     []Text
	Unknowns     []Definition // Body is a predicate that starts with the name
	Meanings     []Definition
	Permissions  []Definition
	Observations []Definition
	Performers   []Definition
	Operations   []Operation
	Policies     []Policy
	Assumptions  []Text
	Checks       []Check
}

// A Definition is NAME = BODY, or NAME(PARAMETER) = BODY.
type Definition struct {
	Name, Parameter, Body Text
}

// An Operation says how a call in a policy becomes an event.
type Operation struct {
	Name       Text
	Parameters []Text
	Event      Text
	Bindings   []Definition // values for parameters of the event
	When       *Text        // a condition beyond the event's guards
}

// A Policy is a named sequence of calls.
type Policy struct {
	Name  Text
	Calls []Call
}

// A Call is one step of a policy.
type Call struct {
	Operation Text
	Arguments []Text
}

// A CheckKind is one of the three questions about policies.
type CheckKind int

// The kinds of check.
const (
	Executable CheckKind = iota
	Compliance
	NonInterference
)

// A Check is a question about policies.
type Check struct {
	Kind CheckKind
	Text Text // all that follows the word "check"

	// Run is the policy in question, and Old the one that it must comply with.
	// Each lists its policies in the order in which they run.
	Run, Old []Text

	On           []Text
	Replacements []Replacement

	Actor, Observer Text

	FromInitialisation bool
	Assuming           *Text
}

// A Replacement lets New have the permissions that the old policy gave on Old.
type Replacement struct {
	New, Old Text
}
