// Package policy checks policies: named sequences of a machine's operations.
//
// [Load] reads a policy file and its imports, and resolves their names against
// a machine. [Check.Run] then answers each of the checks: can a policy
// run, does it grant only what another one does, and does one actor change what
// another observes?
//
// A check becomes a sequent with one name for each variable at each step
// (unfold.go, compliance.go, interference.go). The proof engine tries it for
// sets of every size, and the search engine looks for a run that refutes it.
// The evaluator replays such a run before it is told as a story (story.go).
//
// The package knows no model in particular: the policy files say what the
// operations, permissions and observations are.
package policy

import (
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/policy/internal/syntax"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/unfold"
)

// A Suite is the checks of one policy file, on one machine.
type Suite struct {
	Machine *translate.Machine
	Checks  []*Check
}

// A Kind is one of the three questions about policies.
type Kind string

// The kinds of check.
const (
	KindExecutable      Kind = "executable"
	KindCompliance      Kind = "compliance"
	KindNonInterference Kind = "non-interference"
)

// A Check is one question about policies.
type Check struct {
	Kind Kind
	Text string // as written, on one line
	Pos  eventb.Position

	*vocabulary
	run, old           sequence
	fromInitialisation bool
	assumptions        []assumption

	on              []*formula.Formula    // the objects compared; none means all
	replacements    [][2]*formula.Formula // a new object, and the one that it replaces
	actor, observer *formula.Formula
}

// A vocabulary is what the files say about the machine.
type vocabulary struct {
	machine      *translate.Machine // in the core notation
	core         *unfold.Core       // which has the values of its datatypes as they are written
	names        []*formula.Formula // the unknowns, and then the names in policies, as first used
	meanings     map[*formula.Type]definition
	permissions  []definition
	observations []definition
	performers   map[*translate.Event]*formula.Formula // over the event's parameters
}

// A definition is a named expression over the state, with at most one parameter.
type definition struct {
	name      string
	parameter *formula.Formula
	body      *formula.Formula
}

func (d definition) apply(argument *formula.Formula) *formula.Formula {
	return formula.Substitute(d.body, map[string]*formula.Formula{d.parameter.Name: argument})
}

// An assumption is a predicate over the names and the starting state.
type assumption struct {
	pos     eventb.Position
	written *formula.Formula
	meant   *formula.Formula // with names replaced by their meanings
}

// A sequence is policies that run one after another.
type sequence struct {
	name  string // such as "Second after First"
	calls []*call
}

// A call is one step of a policy. Its formulas are over the names and the state before it.
type call struct {
	text  string
	pos   eventb.Position
	event *translate.Event
	// arguments has a value for each of the event's parameters, or nil where the run chooses one.
	arguments []*formula.Formula
	when      *formula.Formula
}

// Load reads the policy file at path, and what it imports, for a machine of the
// model: the one named, or else the one that the files name, or else the most
// refined. If there are errors, it returns them and no suite.
func Load(path string, model *translate.Model, machine string) (*Suite, []eventb.Diagnostic) {
	files, diagnostics := syntax.Read(path)
	if files == nil {
		return nil, diagnostics
	}
	return resolve(files, model, machine)
}
