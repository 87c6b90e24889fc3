package policy

// This file says what a check gives. It holds only text and numbers, so that any
// format can show it. Formulas and values are in Rodin's notation.

// A Verdict is the answer to a check.
type Verdict string

// The verdicts. Any check may give NotExecutable or Unknown.
const (
	Executable     Verdict = "executable"
	NotExecutable  Verdict = "not-executable"
	Complies       Verdict = "complies"
	Breach         Verdict = "breach"
	NoInterference Verdict = "no-interference"
	Interferes     Verdict = "interferes"
	Unknown        Verdict = "unknown"
)

// Failed reports whether the verdict shows the check to be false.
func (v Verdict) Failed() bool { return v == NotExecutable || v == Breach || v == Interferes }

// Evidence says what a verdict rests on.
type Evidence string

// The kinds of evidence.
const (
	Replayed Evidence = "replayed" // a run, which the evaluator has repeated
	Proved   Evidence = "proved"   // a proof for sets of every size
	Bounded  Evidence = "bounded"  // a search of every run within a scope
)

// A Result is the verdict on one check, with its grounds.
type Result struct {
	Check    *Check   `json:"-"`
	Verdict  Verdict  `json:"verdict"`
	Evidence Evidence `json:"evidence,omitempty"` // empty if the verdict is Unknown
	Summary  string   `json:"summary"`            // the verdict as a sentence
	// Scope has the largest size searched for each carrier set, if the evidence is Bounded.
	Scope map[string]int `json:"scope,omitempty"`
	// Members is then the most members that the search gave a set of integers or of sets.
	Members int `json:"members,omitempty"`
	// Limits states all else that the search then assumed, such as "s has at most 8 members".
	Limits []string `json:"limits,omitempty"`
	// Reason says why the verdict is Unknown, or why a search stopped short of its scope.
	Reason      string   `json:"reason,omitempty"`
	Assumptions []string `json:"assumptions,omitempty"` // those made for this check, as written

	Obstacle     *Obstacle     `json:"obstacle,omitempty"`     // for NotExecutable
	Gains        []Gain        `json:"gains,omitempty"`        // for Breach
	Observations []Observation `json:"observations,omitempty"` // for Interferes
	Story        *Story        `json:"story,omitempty"`        // if the evidence is Replayed
}

// An Obstacle is the first condition that no run can meet.
type Obstacle struct {
	File string `json:"file"`
	Line int    `json:"line"`
	// Policy, Step and Call are empty if the obstacle comes before the first step.
	Policy    string `json:"policy,omitempty"`
	Step      int    `json:"step,omitempty"`
	Call      string `json:"call,omitempty"`
	Label     string `json:"label"`               // such as "guard1 of upload" or "the assumption"
	Condition string `json:"condition,omitempty"` // with the call's arguments written in
}

// A Gain is a permission that the new policy gives and the old one does not.
type Gain struct {
	Holder     string `json:"holder"`
	Permission string `json:"permission"`
	Object     string `json:"object,omitempty"` // empty if the permission is a plain set
	// Step and Call say where the holder gets it. They are empty if it is held from the start.
	Step int    `json:"step,omitempty"`
	Call string `json:"call,omitempty"`
	// Temporary says that the new policy takes it away again, and Kept that the
	// old one allows it too, but not to the end.
	Temporary bool `json:"temporary,omitempty"`
	Kept      bool `json:"kept,omitempty"`
	// In and NotIn sort the names that stand for sets by whether the holder is a member.
	In    []string `json:"in,omitempty"`
	NotIn []string `json:"notIn,omitempty"`

	Sentence string `json:"sentence"`          // who gains what, and when
	Because  string `json:"because,omitempty"` // In and NotIn as a sentence
}

// An Observation is what the observer sees after the whole run, and after the purged one.
type Observation struct {
	Name   string `json:"name"`
	Whole  string `json:"whole"`
	Purged string `json:"purged"`
}

// A Story is the runs behind a verdict. An element of a carrier set is called by
// a name from the policies if it has one.
type Story struct {
	// Names has the meaning of each name that has one, and the value of each
	// other name or constant that does not simply stand for itself.
	Names []Binding `json:"names"`
	Start []Binding `json:"start"` // the variables
	Runs  []Run     `json:"runs"`  // the old policy before the new, the whole run before the purged
}

// A Binding is a name and its value.
type Binding struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// A Run is a sequence of steps from the story's start.
type Run struct {
	Name  string `json:"name"`
	Steps []Step `json:"steps"`
}

// An Outcome says whether a step of a purged run happened.
type Outcome string

// The outcomes.
const (
	Taken   Outcome = "taken"
	Purged  Outcome = "purged"  // the actor performs it
	Skipped Outcome = "skipped" // purging has disabled it
)

// A Step is one call, and what it did to the permissions.
type Step struct {
	Call    string    `json:"call"`
	Event   string    `json:"event"`
	Chosen  []Binding `json:"chosen,omitempty"` // the parameters that the call leaves open, and x' for each value that an action chose
	Outcome Outcome   `json:"outcome"`
	Granted []Binding `json:"granted,omitempty"` // for each permission, the set that it gained
	Revoked []Binding `json:"revoked,omitempty"`
}
