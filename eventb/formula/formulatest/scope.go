// Package formulatest makes typed formulas for tests: from text, and at random.
package formulatest

import (
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A Scope maps names to types. Every name counts as declared, and gets its
// type from the first formula that uses it.
type Scope map[string]*formula.Type

// NewScope returns a scope with the given carrier sets.
func NewScope(carriers ...string) Scope {
	scope := Scope{}
	for _, name := range carriers {
		scope[name] = formula.PowerType(formula.GivenType(name))
	}
	return scope
}

// Lookup is the scope as a [formula.Environment].
func (s Scope) Lookup(name string) (*formula.Type, bool) { return s[name], true }

// Predicate parses and checks a predicate, in Unicode or ASCII.
func (s Scope) Predicate(tb testing.TB, text string) *formula.Formula {
	tb.Helper()
	return read(tb, s, text, formula.ParsePredicate, formula.Check)
}

// Expression parses and checks an expression, in Unicode or ASCII.
func (s Scope) Expression(tb testing.TB, text string) *formula.Formula {
	tb.Helper()
	return read(tb, s, text, formula.ParseExpression, formula.Check)
}

// Assignment parses and checks an action, in Unicode or ASCII.
func (s Scope) Assignment(tb testing.TB, text string) *formula.Assignment {
	tb.Helper()
	return read(tb, s, text, formula.ParseAssignment, formula.CheckAssignment)
}

func read[T any](tb testing.TB, s Scope, text string, parse func(string) (T, error),
	check func(T, formula.Environment) (T, []*formula.Formula, error),
) T {
	tb.Helper()
	unicode, _ := formula.FromASCII(text, nil)
	parsed, err := parse(unicode)
	if err != nil {
		tb.Fatalf("%s: %v", text, err)
	}
	typed, inferred, err := check(parsed, s.Lookup)
	if err != nil {
		tb.Fatalf("%s: %v", text, err)
	}
	for _, x := range inferred {
		s[x.Name] = x.Type
	}
	return typed
}
