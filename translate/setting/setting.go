// Package setting fixes the constants of machines, as the flag --set NAME=EXPRESSION does.
//
// Each assignment becomes the axiom NAME = EXPRESSION of a new context that the
// machine sees, so whatever takes a machine takes the setting with it.
package setting

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// ContextName is that of the context which holds the assignments. Each is labelled with its constant.
const ContextName = "--set"

// An Error is a fault at one place in an assignment.
type Error struct {
	Assignment string
	Offset     int // in bytes
	Message    string
}

func (e *Error) Error() string { return fmt.Sprintf("--set %q: %s", e.Assignment, e.Message) }

// Diagnostic returns the error in the form of those about a project.
func (e *Error) Diagnostic() eventb.Diagnostic {
	return eventb.Diagnostic{Code: "bad-setting", Pos: eventb.Position{File: ContextName}, Message: e.Message, Formula: e.Assignment, Offset: e.Offset}
}

// Apply returns copies of valid machines in which the assignments hold. An
// expression is in Unicode or ASCII, and may use carrier sets and constants. Each
// constant must be seen by some of the machines, and is fixed in those. The
// error is an [*Error].
func Apply(assignments []string, machines ...*translate.Machine) ([]*translate.Machine, error) {
	contexts := make([]translate.Context, len(machines))
	done := map[string]bool{}
	for _, text := range assignments {
		before, expression, found := strings.Cut(text, "=")
		name := strings.TrimSpace(before)
		switch {
		case !found || name == "":
			return nil, &Error{text, 0, "expected NAME=EXPRESSION"}
		case done[name]:
			return nil, &Error{text, 0, name + " is set twice"}
		}
		for i, m := range machines {
			at := slices.IndexFunc(m.Constants(), func(d *translate.Declaration) bool { return d.Name == name })
			if at < 0 {
				continue
			}
			equation, fault := equate(m, m.Constants()[at], expression)
			if fault != nil {
				return nil, &Error{text, len(before) + len("=") + fault.Offset, fault.Message}
			}
			clause := translate.Clause{Label: name, From: ContextName, Pos: eventb.Position{File: ContextName}}
			contexts[i].Axioms = append(contexts[i].Axioms, &translate.Predicate{Clause: clause, Role: translate.RoleAxiom, Formula: equation})
			done[name] = true
		}
		if !done[name] {
			return nil, &Error{text, 0, notAConstant(name, machines)}
		}
	}
	fixed := slices.Clone(machines)
	for i, m := range machines {
		if c := &contexts[i]; len(c.Axioms) > 0 {
			c.Name, c.Extends, c.Ancestors = ContextName, m.Sees, m.Contexts
			copied := *m
			copied.Contexts, fixed[i] = append(slices.Clone(m.Contexts), c), &copied
		}
	}
	return fixed, nil
}

// equate returns the predicate that a constant equals an expression.
func equate(m *translate.Machine, constant *translate.Declaration, expression string) (*formula.Formula, *formula.Error) {
	types := map[string]*formula.Type{}
	var names []string
	for _, d := range slices.Concat(m.Types(), m.Sets(), m.Constants()) {
		types[d.Name], names = d.Type, append(names, d.Name)
	}
	spelled, origin := formula.FromASCII(expression, func(word string) bool { return types[word] != nil })
	value, err := m.Language.Notation().ParseExpression(spelled)
	var equation *formula.Formula
	if err == nil {
		untyped := &formula.Formula{Op: formula.Eq, Args: []*formula.Formula{{Op: formula.Ident, Name: constant.Name}, value}}
		equation, _, err = formula.Check(untyped, func(name string) (*formula.Type, bool) { return types[name], types[name] != nil })
	}
	if fault := (*formula.Error)(nil); errors.As(err, &fault) {
		fault.Offset = origin[min(fault.Offset, len(origin)-1)]
		switch fault.Kind {
		case formula.UndeclaredError:
			fault.Message = fault.Name + " is no set or constant of " + m.Name + eventb.DidYouMean(fault.Name, slices.Values(names))
		case formula.MismatchError:
			fault.Message += fmt.Sprintf("; the type of %s is %v", constant.Name, constant.Type)
		}
		return nil, fault
	}
	if _, err := (eval.Evaluator{Steps: 100_000}).Value(context.Background(), equation.Args[1]); errors.Is(err, eval.ErrUndefined) {
		return nil, &formula.Error{Message: "the expression has no value: " + err.Error()}
	}
	return equation, nil
}

func notAConstant(name string, machines []*translate.Machine) string {
	var constants, owners []string
	is := func(d *translate.Declaration) bool { return d.Name == name }
	for _, m := range machines {
		switch {
		case slices.ContainsFunc(m.Sets(), is):
			return fmt.Sprintf("%s is a carrier set; give its size with --scope %[1]s=N", name)
		case slices.ContainsFunc(m.Variables, is):
			return name + " is a variable, and only a constant can be set"
		}
		for _, d := range m.Constants() {
			constants = append(constants, d.Name)
		}
		owners = append(owners, m.Name)
	}
	return name + " is no constant of " + strings.Join(owners, " or ") + eventb.DidYouMean(name, slices.Values(constants))
}
