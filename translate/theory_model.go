package translate

// This file describes checked theories.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// A Language is the notation of a component, and the theories that give it.
type Language struct {
	Syntax   *formula.Language
	Theories []*Theory // each after those that it imports
}

// Notation returns the syntax of a language, which may be nil.
func (l *Language) Notation() *formula.Language {
	if l == nil {
		return nil
	}
	return l.Syntax
}

// A Theory is a checked theory. Its Language has itself last.
type Theory struct {
	Component
	Project string
	Origin  eventb.Origin
	// Outdated says that this is a deployed copy which differs from its source.
	Outdated bool

	Parameters []*Declaration // within the theory, carrier sets
	Types      []*Declaration // the axiomatic ones
	Datatypes  []*formula.Datatype
	Operators  []*Operator // the defined ones, and then the axiomatic ones
	Axioms     []*Predicate
	Theorems   []*Predicate
	Rules      []*Rule
}

// An Operator is a checked operator of a theory.
type Operator struct {
	*formula.Operator
	// Fact stands for its definition among the hypotheses that a proof uses. Its label is the symbol.
	Fact *Predicate
}

// A Rule is a checked proof rule: one that rewrites if Left is set, and otherwise one that infers.
type Rule struct {
	Clause
	Left     *formula.Formula
	Complete bool
	Rights   []*Rewriting

	Givens     []*formula.Formula
	Conclusion *formula.Formula
	Fact       *Predicate // an inference rule, read as a theorem
}

// A Rewriting is one right side of a rewrite rule.
type Rewriting struct {
	Clause
	Condition, Value *formula.Formula
	Fact             *Predicate // read as a theorem
}

// Symbols returns all the operators that the theory adds to the notation.
func (t *Theory) Symbols() []*formula.Operator {
	var all []*formula.Operator
	for _, d := range t.Datatypes {
		all = append(all, d.Set)
		for _, c := range d.Constructors {
			all = append(append(all, c), c.Destructors...)
		}
	}
	for _, o := range t.Operators {
		all = append(all, o.Operator)
	}
	return all
}

// Facts returns what a proof may take from the theory: definitions, axioms, theorems and
// then rules. Each holds whatever types stand for the theory's parameters.
func (t *Theory) Facts() []*Predicate {
	var facts []*Predicate
	for _, o := range t.Operators {
		if o.Meaning != formula.Axiomatic {
			facts = append(facts, o.Fact)
		}
	}
	facts = slices.Concat(facts, t.Axioms, t.Theorems)
	for _, r := range t.Rules {
		if r.Fact != nil {
			facts = append(facts, r.Fact)
		}
		for _, right := range r.Rights {
			facts = append(facts, right.Fact)
		}
	}
	return facts
}

// TypeParameters returns the types that the theory's parameters are.
func (t *Theory) TypeParameters() []*formula.Type {
	types := make([]*formula.Type, len(t.Parameters))
	for i, d := range t.Parameters {
		types[i] = d.Type.Elem
	}
	return types
}

// Theory returns the project's own theory of that name, or nil.
func (m *Model) Theory(name string) *Theory {
	return find(m.Theories, func(x *Theory) bool { return x.Name == name })
}
