// Package translate checks a project as Rodin's static checker does, and flattens it into typed,
// self-contained contexts and machines.
//
// [Check] orders the components by their dependencies and then takes each through the same phases:
// resolve its references, declare its names, and parse, resolve and type its formulas in document
// order. A faulty element is reported and left out, and its component is marked as invalid.
//
// A [Model] is immutable. An inherited clause is the same pointer wherever it appears.
package translate

import (
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// A Model is a checked project. Every component comes after those it depends on.
type Model struct {
	Name     string   // the project's
	Focus    []string // the components whose file the user pointed at, if any
	Contexts []*Context
	Machines []*Machine
	Theories []*Theory // those whose sources are in the project
	Language *Language // of the contexts and machines; nil if they use no theory
}

// A Component is what theories, contexts and machines have in common.
type Component struct {
	Name       string
	Pos        eventb.Position
	Comment    string
	Start, End eventb.Position // of the whole element, as in [eventb.Component]

	Language *Language // nil for the core notation

	// Invalid says that the component, or one that it depends on, has errors. It then holds only
	// the elements that passed, so no verdict, run or code may be derived from it.
	Invalid bool
}

// A Context is a checked context. Sets, Constants and Axioms hold its own only.
type Context struct {
	Component
	Extends   []*Context // those it names
	Ancestors []*Context // all it can see, each after its own ancestors
	Sets      []*Declaration
	Constants []*Declaration
	Axioms    []*Predicate // theorems too
}

// A Machine is a checked machine with everything that it inherits written out.
type Machine struct {
	Component
	Refines  *Machine   // nil for the most abstract
	Sees     []*Context // those it names
	Contexts []*Context // all it can see, each after its own ancestors

	Variables []*Declaration // its state: the variables that it declares
	Dropped   []*Declaration // the variables of its abstractions that it does not declare

	// Invariants has those of the abstractions first, and theorems too. An invariant may mention
	// Dropped variables.
	Invariants []*Predicate
	Variants   []*Variant // a lexicographic tuple
	Events     []*Event   // in document order, initialisation included
}

// An Event is a checked event. If it is extended, what it inherits comes first in each list.
type Event struct {
	Label       string
	Pos         eventb.Position
	Start, End  eventb.Position
	Comment     string
	Convergence eventb.Convergence // after Rodin's corrections
	Extended    bool
	Refines     []*Event // none for a new event, several for a merge; initialisation refines initialisation

	Parameters []*Declaration
	Guards     []*Predicate // a theorem among them may mention the machine's Dropped variables
	Witnesses  []*Predicate // labelled with the name witnessed; a missing one is generated as ⊤
	Actions    []*Action    // initialisation ends with a generated x :∣ ⊤ for the variables it leaves out
}

// A Declaration is a carrier set, constant, variable or parameter. A carrier set S has type ℙ(S).
type Declaration struct {
	Name    string
	Type    *formula.Type
	From    string // the component that introduced it
	Pos     eventb.Position
	End     eventb.Position
	Comment string
}

// A Clause is what all labelled formulas have in common.
type Clause struct {
	Label      string
	From       string // the component in which it is written
	Pos        eventb.Position
	Comment    string
	Generated  bool // supplied by the checker; Pos is then the event's, and Start and End are zero
	Start, End eventb.Position
}

// A Predicate is an axiom, invariant, guard or witness, or a fact derived from another clause.
type Predicate struct {
	Clause
	Role    Role
	Theorem bool
	Formula *formula.Formula
	Theory  *Theory // if it is a fact of one, and so holds whatever types stand for its parameters
}

// A Variant is an integer or set expression that convergent events decrease.
type Variant struct {
	Clause
	Formula *formula.Formula
}

// An Action is a labelled assignment.
type Action struct {
	Clause
	Assignment *formula.Assignment
}

// A Role is the kind of clause that a predicate comes from.
type Role string

// The roles. The last two occur only among the hypotheses of obligations.
const (
	RoleAxiom     Role = "axiom"
	RoleInvariant Role = "invariant"
	RoleGuard     Role = "guard"
	RoleWitness   Role = "witness"
	RoleAction    Role = "action"  // the before-after predicate of a non-deterministic action
	RoleVariant   Role = "variant" // an earlier variant of the tuple is unchanged
)

// The roles of the facts that a proof takes from a theory.
const (
	RoleDefinition Role = "definition"
	RoleTheory     Role = "theory" // an axiom, a theorem or a rule
)

// Components returns the contexts and then the machines.
func (m *Model) Components() []*Component {
	all := make([]*Component, 0, len(m.Contexts)+len(m.Machines))
	for _, c := range m.Contexts {
		all = append(all, &c.Component)
	}
	for _, c := range m.Machines {
		all = append(all, &c.Component)
	}
	return all
}

// Types returns the axiomatic types of the component's language, which are like carrier sets.
func (c *Component) Types() (types []*Declaration) {
	if c.Language != nil {
		for _, t := range c.Language.Theories {
			types = append(types, t.Types...)
		}
	}
	return types
}

// Machine returns the machine of that name, or nil.
func (m *Model) Machine(name string) *Machine {
	return find(m.Machines, func(x *Machine) bool { return x.Name == name })
}

// Context returns the context of that name, or nil.
func (m *Model) Context(name string) *Context {
	return find(m.Contexts, func(x *Context) bool { return x.Name == name })
}

// Event returns the event with that label, or nil.
func (m *Machine) Event(label string) *Event {
	return find(m.Events, func(e *Event) bool { return e.Label == label })
}

// Sets returns the carrier sets of all the contexts that m can see.
func (m *Machine) Sets() []*Declaration {
	return gather(m.Contexts, func(c *Context) []*Declaration { return c.Sets })
}

// Constants returns the constants of all the contexts that m can see.
func (m *Machine) Constants() []*Declaration {
	return gather(m.Contexts, func(c *Context) []*Declaration { return c.Constants })
}

// Axioms returns the axioms and theorems of all the contexts that m can see.
func (m *Machine) Axioms() []*Predicate {
	return gather(m.Contexts, func(c *Context) []*Predicate { return c.Axioms })
}

// OwnInvariants returns the invariants written in m itself: the end of m.Invariants.
func (m *Machine) OwnInvariants() []*Predicate {
	if m.Refines == nil {
		return m.Invariants
	}
	return m.Invariants[len(m.Refines.Invariants):]
}

// IsInitialisation reports whether e is the event that starts its machine.
func (e *Event) IsInitialisation() bool { return e.Label == eventb.Initialisation }

func find[T any](list []*T, match func(*T) bool) *T {
	for _, x := range list {
		if match(x) {
			return x
		}
	}
	return nil
}

func gather[T any](contexts []*Context, part func(*Context) []T) []T {
	var all []T
	for _, c := range contexts {
		all = append(all, part(c)...)
	}
	return all
}

// Stated returns the predicates' formulas without the theorems, which nobody may have proved.
func Stated(predicates []*Predicate) []*formula.Formula {
	var formulas []*formula.Formula
	for _, p := range predicates {
		if !p.Theorem {
			formulas = append(formulas, p.Formula)
		}
	}
	return formulas
}
