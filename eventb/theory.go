package eventb

// This file describes a theory as it was written. A [Clause] stands for anything that has a formula:
// that of an argument, a field or a metavariable has its name for a label, and its set for a formula.

// An Origin says what kind of file a theory was read from.
type Origin int

// The origins.
const (
	Written  Origin = iota // a source, in XML or text
	Deployed               // the checked copy that Rodin's models see
	BuiltIn                // evb's own library
)

// A Theory adds datatypes and operators to the notation, and states theorems about them.
type Theory struct {
	Component
	Project string // the name of the project that holds it
	Origin  Origin
	// Copy is the deployed copy of a written theory, if there is one.
	Copy *Theory
	// Diagnostics holds what went wrong in reading it, for the other projects that use it.
	Diagnostics []Diagnostic

	Imports    []TheoryReference
	Parameters []Name
	Datatypes  []*Datatype
	Operators  []*Operator
	Blocks     []*AxiomaticBlock
	Theorems   []Clause
	Rules      []*RuleBlock
}

// A TheoryReference is an import, or an entry of a project's theory path.
type TheoryReference struct {
	Name
	Project string // as Rodin names it; empty if the reference does not say
	// Theory is the one that was found. If there is none, Missing says why.
	Theory  *Theory `json:"-"`
	Missing string
}

// A Datatype is an inductive type.
type Datatype struct {
	Name
	Arguments    []Name
	Constructors []*Constructor
}

// A Constructor makes values of a datatype. Its fields name the destructors.
type Constructor struct {
	Name
	Fields []Clause
}

// An Operator is defined directly or by cases, unless it is in an [AxiomaticBlock].
type Operator struct {
	Name                            // its symbol
	Predicate                       bool
	Infix, Associative, Commutative bool
	Arguments                       []Clause
	Conditions                      []Clause // for being well defined

	Definitions []Clause // direct ones; there should be one at most
	Inductive   []Name   // the argument that Cases are about, likewise
	Cases       []Case
	Result      []Clause // the type of an axiomatic expression, likewise
}

// A Case gives an operator's value for the arguments that match a pattern.
type Case struct{ Pattern, Value Clause }

// An AxiomaticBlock declares types and operators that only its axioms describe.
type AxiomaticBlock struct {
	Name
	Types     []Name
	Operators []*Operator
	Axioms    []Clause
}

// A RuleBlock holds proof rules that share their metavariables.
type RuleBlock struct {
	Name
	Variables  []Clause
	Rewrites   []*RewriteRule
	Inferences []*InferenceRule
}

// A Rule holds what the two kinds of proof rule have in common.
type Rule struct {
	Name
	Applicability string // "automatic", "interactive" or "both"
	Description   string
}

// A RewriteRule replaces a formula by another, under a condition.
type RewriteRule struct {
	Rule
	Complete bool // the conditions cover every case
	Left     Clause
	Rights   []Rewriting
}

// A Rewriting is one right side of a rewrite rule. Value has its label.
type Rewriting struct{ Condition, Value Clause }

// An InferenceRule concludes a predicate from others.
type InferenceRule struct {
	Rule
	Givens      []Given
	Conclusions []Clause // there should be exactly one
}

// A Given is a premise of an inference rule.
type Given struct {
	Clause
	Hypothesis bool // it is matched against the hypotheses
}

// AllOperators returns the defined operators, and then the axiomatic ones.
func (t *Theory) AllOperators() []*Operator {
	all := t.Operators[:len(t.Operators):len(t.Operators)]
	for _, b := range t.Blocks {
		all = append(all, b.Operators...)
	}
	return all
}

// EachClause calls visit on everything in the theory that has a formula.
func (t *Theory) EachClause(visit func(*Clause)) {
	each := func(lists ...[]Clause) {
		for _, list := range lists {
			for i := range list {
				visit(&list[i])
			}
		}
	}
	for _, d := range t.Datatypes {
		for _, c := range d.Constructors {
			each(c.Fields)
		}
	}
	for _, o := range t.AllOperators() {
		each(o.Arguments, o.Conditions, o.Definitions, o.Result)
		for i := range o.Cases {
			visit(&o.Cases[i].Pattern)
			visit(&o.Cases[i].Value)
		}
	}
	for _, b := range t.Blocks {
		each(b.Axioms)
	}
	each(t.Theorems)
	for _, b := range t.Rules {
		each(b.Variables)
		for _, r := range b.Rewrites {
			visit(&r.Left)
			for i := range r.Rights {
				visit(&r.Rights[i].Condition)
				visit(&r.Rights[i].Value)
			}
		}
		for _, r := range b.Inferences {
			for i := range r.Givens {
				visit(&r.Givens[i].Clause)
			}
			each(r.Conclusions)
		}
	}
}
