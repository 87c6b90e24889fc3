// Package diff says what a refinement or an edit changed.
//
// Each side is first reduced to an outline: lists of named items whose formulas
// are parsed, so that layout and internal names are gone. Items are then matched
// by label and by meaning, components and events by name and by likeness, and a changed formula is compared token by token.
package diff

// A Report holds the differences between two machines or two versions.
type Report struct {
	Components  []Component  // those that differ, in model order
	Obligations []Obligation // between versions only
}

// Empty reports whether there is no difference.
func (r Report) Empty() bool { return len(r.Components)+len(r.Obligations) == 0 }

// A Status says what became of something.
type Status string

// The statuses.
const (
	Unchanged Status = "unchanged" // of an event in a refinement
	Added     Status = "added"
	Removed   Status = "removed"
	Changed   Status = "changed"
	Renamed   Status = "renamed" // the same but for its label
	Moved     Status = "moved"   // the same but for its place, where order has a meaning
)

// A Kind is a kind of component or element.
type Kind string

// The kinds. Within a component or event, changes come in this order.
const (
	Context Kind = "context"
	Machine Kind = "machine"
	Theory  Kind = "theory"

	Extends     Kind = "extends"
	Refines     Kind = "refines"
	Sees        Kind = "sees"
	Convergence Kind = "convergence"
	Set         Kind = "set"
	Constant    Kind = "constant"
	Datatype    Kind = "datatype"
	Operator    Kind = "operator"
	Axiom       Kind = "axiom"
	Theorem     Kind = "theorem" // of a theory
	Rule        Kind = "rule"
	Variable    Kind = "variable"
	Invariant   Kind = "invariant"
	Variant     Kind = "variant"
	Parameter   Kind = "parameter"
	Guard       Kind = "guard"
	Witness     Kind = "witness"
	Action      Kind = "action"
)

// A Component holds the differences in one theory, context or machine.
type Component struct {
	Kind    Kind
	Status  Status // Added, Removed, Changed or Renamed
	Name    string
	OldName string // if it was renamed, or is compared with a machine of another name
	Changes []Change
	Events  []Event
}

// A Relation says how an event stands to those of an abstract machine.
type Relation string

// The relations. An event that is Split or Merged is Refined or Extended too.
const (
	New       Relation = "new"
	Refined   Relation = "refined"
	Extended  Relation = "extended" // at every level between the two machines
	Split     Relation = "split"    // other events refine the same abstract event
	Merged    Relation = "merged"   // it refines several, and has an Event for each
	Unrefined Relation = "unrefined"
)

// An Event holds the differences between two events, or all of one that has no counterpart.
type Event struct {
	Status    Status
	Label     string
	OldLabel  string     // if it is compared with an event of another label
	Relations []Relation // between a machine and its refinement only
	Changes   []Change
}

// A Change is a difference in one declaration, clause or reference.
type Change struct {
	Kind    Kind
	Status  Status
	Name    string // the identifier, label or target
	OldName string // if Renamed
	From    string // the component in which it is written

	// Old and New are the formula, or the type of a declaration, on each side
	// that has one. The formula of a theorem starts with "theorem ".
	Old, New string
	Edits    []Edit // from Old to New, if Changed
}
