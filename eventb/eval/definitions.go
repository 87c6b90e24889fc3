package eval

// This file defines operators in Event-B itself. The definitions give meaning
// to symbolic operands; operators.go computes the same results on listed ones.

import (
	"fmt"
	"sync"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A definition is a formula over the operands s, t and u. It is defined whatever
// their values are.
type definition string

var definitions = map[formula.Op]definition{
	formula.Identity:        "λx·x∈s ∣ x",
	formula.Prj1:            "λx↦y·x↦y∈s ∣ x",
	formula.Prj2:            "λx↦y·x↦y∈s ∣ y",
	formula.Succ:            "λx·x∈s ∣ x+1",
	formula.Pred:            "λx·x∈s ∣ x−1",
	formula.Interval:        "{x ∣ s≤x ∧ x≤t}",
	formula.Cross:           "{x↦y ∣ x∈s ∧ y∈t}",
	formula.Union:           "{x ∣ x∈s ∨ x∈t}",
	formula.Inter:           "{x ∣ x∈s ∧ x∈t}",
	formula.Difference:      "{x ∣ x∈s ∧ x∉t}",
	formula.Dom:             "{x,y·x↦y∈s ∣ x}",
	formula.Ran:             "{x,y·x↦y∈s ∣ y}",
	formula.Converse:        "{y↦x ∣ x↦y∈s}",
	formula.Image:           "{x,y·x∈t ∧ x↦y∈s ∣ y}",
	formula.DomRestriction:  "{x↦y ∣ x∈s ∧ x↦y∈t}",
	formula.DomSubtraction:  "{x↦y ∣ x∉s ∧ x↦y∈t}",
	formula.RanRestriction:  "{x↦y ∣ x↦y∈s ∧ y∈t}",
	formula.RanSubtraction:  "{x↦y ∣ x↦y∈s ∧ y∉t}",
	formula.Override:        "{x↦y ∣ x↦y∈t ∨ (x∉dom(t) ∧ x↦y∈s)}",
	formula.Compose:         "{x,y,z·x↦y∈s ∧ y↦z∈t ∣ x↦z}",
	formula.BackCompose:     "{x,y,z·x↦y∈t ∧ y↦z∈s ∣ x↦z}",
	formula.DirectProduct:   "{x↦(y↦z) ∣ x↦y∈s ∧ x↦z∈t}",
	formula.ParallelProduct: "{(x↦y)↦(m↦n) ∣ x↦m∈s ∧ y↦n∈t}",
	formula.GeneralUnion:    "⋃x·x∈s ∣ x",
	formula.GeneralInter:    "⋂x·x∈s ∣ x", // of a set that is not empty
	// These two give the set of the result, which is empty if there is none.
	formula.Min: "{m ∣ m∈s ∧ (∀x·x∈s ⇒ m≤x)}",
	formula.Max: "{m ∣ m∈s ∧ (∀x·x∈s ⇒ m≥x)}",
}

const (
	inclusion     definition = "∀x·x∈s ⇒ x∈t"
	functionality definition = "∀x,y,z·x↦y∈s ∧ x↦z∈s ⇒ y=z"
	boundedness   definition = "∃b·∀x·x∈s ⇒ −b≤x ∧ x≤b"
)

// keepsFunctions lists, for an operator, the operands that make its result a
// function if they are functions.
var keepsFunctions = map[formula.Op][]int{
	formula.DomRestriction: {1}, formula.DomSubtraction: {1},
	formula.RanRestriction: {0}, formula.RanSubtraction: {0},
	formula.Override: {0, 1}, formula.Compose: {0, 1}, formula.BackCompose: {0, 1},
	formula.DirectProduct: {0, 1}, formula.ParallelProduct: {0, 1},
}

// An operand is a value with its type, which an empty set does not show.
type operand struct {
	value Value
	typ   *formula.Type
}

// operandNames stand for s, t and u. No carrier set can have such a name.
var operandNames = [...]string{"#s", "#t", "#u"}

type instance struct {
	text  definition
	types [len(operandNames)]*formula.Type
}

var instances sync.Map // of instance to *formula.Formula

// at returns the definition, typed for the operands, and a scope that binds them.
func (d definition) at(operands ...operand) (f *formula.Formula, s *scope) {
	key := instance{text: d}
	for i, o := range operands {
		key.types[i], s = o.typ, s.with(operandNames[i], o.value)
	}
	typed, ok := instances.Load(key)
	if !ok {
		typed, _ = instances.LoadOrStore(key, key.check())
	}
	return typed.(*formula.Formula), s
}

func (in instance) check() *formula.Formula {
	f, err := formula.ParseExpression(string(in.text))
	if err != nil {
		f, err = formula.ParsePredicate(string(in.text))
	}
	if err == nil {
		renamed, types := map[string]*formula.Formula{}, map[string]*formula.Type{}
		for i, name := range operandNames {
			renamed[name[1:]], types[name] = formula.NewIdent(name, nil), in.types[i]
		}
		f, _, err = formula.Check(formula.Substitute(f, renamed), func(name string) (*formula.Type, bool) {
			return types[name], types[name] != nil
		})
	}
	if err != nil {
		// The definitions are right, but their types can be past the checker's limit.
		panic(undecided("%v", fmt.Errorf("in %s: %w", in.text, err)))
	}
	return f
}

// satisfied evaluates a predicate on operands.
func (e *evaluation) satisfied(d definition, operands ...operand) (holds bool) {
	f, s := d.at(operands...)
	e.trusting(func() { holds = e.holds(f, s) })
	return holds
}

// defined evaluates a set operator by its definition.
func (e *evaluation) defined(op formula.Op, operands ...operand) (result set) {
	f, s := definitions[op].at(operands...)
	e.trusting(func() { result = e.value(f, s).(set) })
	c, ok := result.(*comprehension)
	if !ok || op == formula.Min || op == formula.Max {
		return result
	}
	c.written = &formula.Formula{Op: op}
	if !f.IsLambda() {
		for i, o := range operands {
			c.written.Args = append(c.written.Args, formula.NewIdent(operandNames[i], o.typ))
		}
	}
	if functions, ok := keepsFunctions[op]; ok {
		c.functional = true
		for _, i := range functions {
			c.functional = c.functional && e.plainlyFunctional(operands[i].value)
		}
	}
	return c
}
