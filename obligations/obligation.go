// Package obligations generates Rodin's proof obligations for a checked model, under Rodin's names
// and with Rodin's goals and hypotheses.
//
// Obligations share their hypotheses: an axiom, invariant or guard is the same pointer in all of
// them, and no obligation holds a list of its own until [Obligation.Hypotheses] is called.
package obligations

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// A Kind is the last part of an obligation's name, but for the label of a rule's right side.
type Kind string

// The kinds of obligation.
const (
	WD   Kind = "WD"   // an axiom, invariant, guard or action is well defined
	THM  Kind = "THM"  // a theorem follows from what precedes it
	INV  Kind = "INV"  // an event establishes or preserves an invariant
	GRD  Kind = "GRD"  // an event's guards imply a guard of the event it refines
	MRG  Kind = "MRG"  // an event's guards imply those of one of the events it merges
	SIM  Kind = "SIM"  // an event simulates an action of the event it refines
	FIS  Kind = "FIS"  // a non-deterministic action has an outcome
	WFIS Kind = "WFIS" // a witness exists
	WWD  Kind = "WWD"  // a witness is well defined
	EQL  Kind = "EQL"  // an event leaves alone a variable that its abstraction leaves alone
	VAR  Kind = "VAR"  // an event decreases, or does not increase, a variant
	NAT  Kind = "NAT"  // an integer variant is a natural number when an event is enabled
	FIN  Kind = "FIN"  // a set variant is finite
	VWD  Kind = "VWD"  // a variant is well defined
)

// Kinds returns every kind of obligation.
func Kinds() []Kind {
	return append([]Kind{WD, THM, INV, GRD, MRG, SIM, FIS, WFIS, WWD, EQL, VAR, NAT, FIN, VWD}, theoryKinds...)
}

// An Obligation is a sequent to prove: its hypotheses imply its goal.
type Obligation struct {
	Project   string
	Component string
	Name      string // Rodin's, such as "delete/inv3/INV"
	Kind      Kind
	Pos       eventb.Position // the element of Component to look at if it fails
	Goal      *formula.Formula

	// Subject is the formula that the obligation is about, as the user wrote it: the invariant of
	// an INV, the abstract guard of a GRD. For SIM it is the abstract action's before-after
	// predicate. It is nil for MRG and EQL, and for the WD and FIS of an action.
	Subject *formula.Formula

	Context *translate.Context // the component if it is a context, otherwise nil
	Machine *translate.Machine // the component if it is a machine, otherwise nil
	Event   *translate.Event   // nil outside events

	// Theory is the component if it is a theory. Context then has its carrier sets, and Fact is the
	// one that may not be assumed until the obligation is proved, if any.
	Theory   *translate.Theory
	Fact     *translate.Predicate
	ownFacts []*translate.Predicate // those of Theory that a proof may use

	// The hypotheses are the axioms of the visible contexts and then these three, which are
	// parts of the model's own lists, but for the last.
	stated []*translate.Predicate // the context's own axioms, or the machine's invariants
	guards []*translate.Predicate
	local  []*translate.Predicate // from witnesses, actions and variants

	exact func() *formula.Formula // the whole condition, if Goal is one of well-definedness
}

// ExactGoal returns the predicate that a counterexample makes false. It is Goal, except for
// well-definedness: Rodin's wording leaves out implied parts, and so can be undefined where the
// whole condition is false.
func (o *Obligation) ExactGoal() *formula.Formula {
	if o.exact != nil {
		return o.exact()
	}
	return o.Goal
}

// WithGoal returns an obligation like o, with the same hypotheses and another goal.
func (o *Obligation) WithGoal(goal *formula.Formula) *Obligation {
	other := *o
	other.Goal, other.exact = goal, nil
	return &other
}

// FullName returns the component and the name, as in "m0/delete/inv3/INV".
func (o *Obligation) FullName() string { return o.Component + "/" + o.Name }

// Hypotheses returns a new list of the hypotheses in Rodin's order: axioms, invariants, guards, and
// then facts about witnesses, actions and variants.
func (o *Obligation) Hypotheses() []*translate.Predicate {
	contexts := o.visibleContexts()
	count := len(o.stated) + len(o.guards) + len(o.local)
	for _, c := range contexts {
		count += len(c.Axioms)
	}
	all := make([]*translate.Predicate, 0, count)
	for _, c := range contexts {
		all = append(all, c.Axioms...)
	}
	return append(append(append(all, o.stated...), o.guards...), o.local...)
}

// Shared returns a new list of the axioms and invariants of the obligation's component,
// inherited ones first. The hypotheses of each of its obligations start with a part of this list.
func (o *Obligation) Shared() []*translate.Predicate {
	whole := Obligation{Context: o.Context, Machine: o.Machine}
	if o.Machine != nil {
		whole.stated = o.Machine.Invariants
	} else {
		whole.stated = o.Context.Axioms
	}
	return whole.Hypotheses()
}

// Split returns the hypotheses as so many from the start of [Obligation.Shared], and the
// rest. Unlike [Obligation.Hypotheses], it takes no longer for a larger component.
func (o *Obligation) Split() (shared int, own []*translate.Predicate) {
	for _, c := range o.visibleContexts() {
		shared += len(c.Axioms)
	}
	return shared + len(o.stated), slices.Concat(o.guards, o.local)
}

// Sequent returns the formulas of the hypotheses, and the goal.
func (o *Obligation) Sequent() (hypotheses []*formula.Formula, goal *formula.Formula) {
	all := o.Hypotheses()
	hypotheses = make([]*formula.Formula, len(all))
	for i, h := range all {
		hypotheses[i] = h.Formula
	}
	return hypotheses, o.Goal
}

func (o *Obligation) visibleContexts() []*translate.Context {
	if o.Machine != nil {
		return o.Machine.Contexts
	}
	return o.Context.Ancestors
}
