package check

import (
	"time"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations"
)

// A Verdict is a promise about an obligation.
type Verdict string

// The verdicts.
const (
	// Proved means true for carrier sets of every size and unbounded integers.
	Proved Verdict = "proved"
	// Refuted means that the evaluator confirmed a counterexample.
	Refuted Verdict = "refuted"
	// Bounded means that there is no counterexample within the stated scope,
	// in which the hypotheses do have a model.
	Bounded Verdict = "bounded"
	// Unknown means none of the others.
	Unknown Verdict = "unknown"
	// Accepted means that evb left it undecided, and that Rodin has a proof that fits.
	// Only package proofs gives this verdict.
	Accepted Verdict = "accepted"
)

// A Result is what became of one obligation.
type Result struct {
	Obligation *obligations.Obligation
	Finding
	// Uses has the hypotheses that a proof needs, in the order of the sequent. The goal
	// follows from them alone.
	Uses []Use
	// RestsOn has the obligations that are not proved, among those that were checked, of the
	// theorems and the well-definedness of the clauses in Uses, and so on for the proved ones.
	RestsOn []*obligations.Obligation
	Elapsed time.Duration
	Cached  bool // nothing was solved: the finding is that of an earlier run
	// Rodin is set by package proofs, if Rodin has closed an obligation of this name that evb did not prove.
	Rodin *RodinProof
}

// A RodinProof is a proof in Rodin's files.
type RodinProof struct {
	Pos eventb.Position
	// Unfit says why it is no proof of the obligation, speaking of it as "it". It is empty if it is one.
	Unfit string
}

// A Finding is a verdict and its grounds.
type Finding struct {
	Verdict Verdict
	// By names what decided: "prover", "search" or an external solver.
	By string `json:",omitempty"`
	// Contradictory says that a proof uses hypotheses which contradict each other.
	Contradictory bool `json:",omitempty"`
	// Reason says why there is neither a proof nor a counterexample. Advice says
	// what to try then, or which axiom would mend an obligation that is Refuted.
	Reason string `json:",omitempty"`
	Advice string `json:",omitempty"`
	// Scope gives the size of each carrier set: the largest searched if the
	// verdict is Bounded, and that in the counterexample if it is Refuted.
	Scope map[string]int `json:",omitempty"`
	// Members is the most members that a Bounded search gave to a set of
	// integers, an array or a set of sets.
	Members int `json:",omitempty"`
	// Limits states all else that a Bounded search assumed, such as "s has at most 8 members".
	Limits []string `json:",omitempty"`
	// Shortfall says why a Bounded search stopped before it had done all that it was asked to.
	Shortfall string `json:",omitempty"`
	// Infinite lists the carrier sets that are infinite in the counterexample. Scope leaves them out.
	Infinite       []string        `json:",omitempty"`
	Counterexample *Counterexample `json:",omitempty"`
	// Reach is set for a refuted obligation of a machine, unless Options.Depth is zero.
	Reach *Reach `json:",omitempty"`
}

// A Binding is a name and its value, in Rodin's notation.
type Binding struct{ Name, Value string }

// A Counterexample gives values for which an obligation's hypotheses are true
// and its goal is false. Each list is in the order of declaration.
type Counterexample struct {
	Sets      []Binding
	Constants []Binding
	Before    []Binding // the variables, abstract ones included
	Arguments []Binding // the event's parameters, abstract ones included
	Chosen    []Binding // primed names, and the variables of the goal's leading ∀
	After     []Binding // the variables that the event changes, if the obligation is about its effect
	Caveat    string    // why the event cannot take place with these values, if it cannot
	Because   string    // why the goal is false; empty if that could not be worked out in time
}

// A Reach says whether a machine can really come to a state in which an obligation fails.
type Reach struct {
	// Run is a shortest run from initialisation to a state that satisfies the invariants,
	// and in which the goal is false. If the obligation has an event, that is its last
	// step. It is empty if none was found.
	Run []Step
	// Setting gives the carrier sets and constants of the run.
	Setting []Binding
	// Attempted says that the last step does not take place, as when its guard is undefined.
	Attempted bool `json:",omitempty"`
	// Shown says that the finding's counterexample is the end of this run. Otherwise
	// the two need not have the same values.
	Shown bool `json:",omitempty"`
	// There is no such run of up to Depth events after initialisation, within Scope and
	// given a limit on Narrowed. Depth is −1 if not even the initial states were ruled out.
	Depth    int
	Scope    map[string]int
	Narrowed string `json:",omitempty"`
	// Reason says why the search did not cover the depth and scope asked for.
	// If it is set, a Run may not be the shortest.
	Reason string
	// CutShort says that there is no Run, and that not even a small scope was
	// searched in full, for one or for a Detour.
	CutShort bool `json:",omitempty"`
	// Exhausted, unless it is 0, is how many states the machine has with the counterexample's sets
	// and constants. They were all explored, and the obligation fails in none.
	Exhausted int `json:",omitempty"`
	// Detour is set if there is no Run, but the model goes wrong in another way.
	Detour *Detour `json:",omitempty"`
}

// A Detour is a run that need not keep the invariants. For an INV it leads to a state
// that breaks the invariant, by any event. For other kinds it ends as a [Reach] would.
type Detour struct {
	Run       []Step
	Setting   []Binding
	Attempted bool
	// Broken is the label of the first invariant that the run breaks, if that is known.
	// Component declares it, and Step is its place in Run.
	Broken, Component string
	Step              int
}

// A Step is one event of a run.
type Step struct {
	Event     string
	Arguments []Binding
}
