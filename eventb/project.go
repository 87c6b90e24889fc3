// Package eventb describes an Event-B project as it was written: contexts,
// machines and events whose formulas are still text, each with its place in a
// file, and the diagnostics that point back to those places.
//
// Nothing here has been checked. A label, name or formula that the file leaves
// out is empty, and a name may be declared twice or not at all.
//
// An element's Pos is where a message about it points: its name or label in text, and its start
// tag in XML. Start and End enclose the whole element, with its keywords or tags and without the
// comments around it. End is just past the last character. It is the zero Position for an element
// that a syntax error cut short.
package eventb

// Initialisation is the label of the event that gives a machine its first state.
const Initialisation = "INITIALISATION"

// DefaultVariantLabel is the label of a variant that was written without one.
const DefaultVariantLabel = "vrn"

// A Project is a set of components that refer to each other by name.
type Project struct {
	Name     string
	Dir      string     // the folder, or ARCHIVE/FOLDER, as the user would spell it
	Contexts []*Context // sorted by name
	Machines []*Machine // sorted by name

	Theories []*Theory // sorted by name
	// Uses is the theory path: the theories whose notation the contexts and machines are in.
	Uses []TheoryReference
	// RodinName is the name in the project's .project file, if it has theories and that file.
	RodinName string

	// Focus names the components in the file that the user pointed at, if any.
	// The project then holds just these and what they depend on.
	Focus []string
	// TheoryFiles lists the files of Rodin's Theory plug-in found in the project.
	TheoryFiles []string
	// Diagnostics holds what went wrong in reading the files.
	Diagnostics []Diagnostic
}

// Context returns the context with the given name, or nil.
func (p *Project) Context(name string) *Context {
	for _, c := range p.Contexts {
		if c.Name == name {
			return c
		}
	}
	return nil
}

// Machine returns the machine with the given name, or nil.
func (p *Project) Machine(name string) *Machine {
	for _, m := range p.Machines {
		if m.Name == name {
			return m
		}
	}
	return nil
}

// Theory returns the project's own theory with the given name, or nil.
func (p *Project) Theory(name string) *Theory {
	for _, t := range p.Theories {
		if t.Name == name {
			return t
		}
	}
	return nil
}

// Components returns the contexts and then the machines.
func (p *Project) Components() []*Component {
	all := make([]*Component, 0, len(p.Contexts)+len(p.Machines))
	for _, c := range p.Contexts {
		all = append(all, &c.Component)
	}
	for _, m := range p.Machines {
		all = append(all, &m.Component)
	}
	return all
}

// A Condition says how much of a component's file could be read. Unless it is
// Intact, the project's diagnostics hold an error that says why.
type Condition int

// The conditions, from best to worst.
const (
	Intact     Condition = iota
	Damaged              // the content is there and worth checking, but must give no verdict
	Unreadable           // only the name can be relied on
)

// A Component holds what theories, contexts and machines have in common.
type Component struct {
	Name       string
	Comment    string
	Pos        Position
	Condition  Condition
	Start, End Position

	// PluginConfigurations lists the plug-ins' checking rules that the file asks for.
	PluginConfigurations []string
	// PluginData lists the kinds of plug-in data that reading left out, sorted.
	PluginData []string
}

// A Context declares carrier sets and constants, and states axioms about them.
type Context struct {
	Component
	Extends   []Name
	Sets      []Name
	Constants []Name
	Axioms    []Clause
}

// A Machine declares variables, invariants over them, and events that change them.
type Machine struct {
	Component
	Refines    []Name // more than one is an error
	Sees       []Name
	Variables  []Name
	Invariants []Clause
	Variants   []Clause
	Events     []*Event
}

// An Event is a guarded change of a machine's variables.
type Event struct {
	Label       string
	Comment     string
	Pos         Position
	Convergence Convergence
	Extended    bool
	Refines     []Name // labels of abstract events; INITIALISATION needs none
	Parameters  []Name
	Guards      []Clause
	Witnesses   []Clause
	Actions     []Clause
	Start, End  Position
}

// Convergence says what an event promises about the machine's variants.
type Convergence int

// The values are those of Rodin's files, and are not in order of strength.
const (
	Ordinary Convergence = iota
	Convergent
	Anticipated
)

// String returns the keyword for c.
func (c Convergence) String() string {
	return [...]string{"ordinary", "convergent", "anticipated"}[c]
}

// A Name is a declared identifier, or a reference to a component or an event.
type Name struct {
	Text    string
	Comment string
	Pos     Position // also its start
	End     Position
}

// A Clause is a labelled formula: an axiom, invariant, variant, guard, witness
// or action.
type Clause struct {
	Label      string // exactly as written, white space included
	Formula    Source
	Theorem    bool
	Comment    string
	Pos        Position
	Start, End Position
}
