package check

import (
	"time"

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
)

// A Result is what became of one obligation.
type Result struct {
	Obligation *obligations.Obligation
	Finding
	Elapsed time.Duration
	Cached  bool // nothing was solved: the finding is that of an earlier run
}

// A Finding is a verdict and its grounds.
type Finding struct {
	Verdict Verdict
	// By names what decided: "prover", "search" or an external solver.
	By string `json:",omitempty"`
	// Reason says why there is neither a proof nor a counterexample, and Advice what to try.
	Reason string `json:",omitempty"`
	Advice string `json:",omitempty"`
	// Scope gives the size of each carrier set: the largest searched if the
	// verdict is Bounded, and that in the counterexample if it is Refuted.
	Scope map[string]int `json:",omitempty"`
	// Members is the most members that a Bounded search gave to a set of
	// integers, an array or a set of sets.
	Members        int             `json:",omitempty"`
	Counterexample *Counterexample `json:",omitempty"`
	// Reach is set for a refuted INV, unless Options.Depth is zero.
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
	Because   string    // why the goal is false; empty if that could not be worked out in time
}

// A Reach says whether a machine can really break an invariant in the way that
// a counterexample suggests.
type Reach struct {
	// Run is a shortest run from initialisation whose last step is the
	// obligation's event and breaks the invariant. It is empty if none was found.
	Run []Step
	// Setting gives the carrier sets and constants of the run, which need not
	// be those of the counterexample.
	Setting []Binding
	// No run of up to Depth events after initialisation breaks the invariant,
	// within Scope. Depth is −1 if not even the initial states were ruled out.
	Depth int
	Scope map[string]int
	// Reason says why the search did not cover the depth and scope asked for.
	// If it is set, a Run may not be the shortest.
	Reason string
}

// A Step is one event of a run.
type Step struct {
	Event     string
	Arguments []Binding
}
