package gogen

// This file writes the two methods of each event.

import (
	"slices"

	"github.com/evb-toolkit/evb/translate/lower"
)

func (g *generator) writeEvent(e *lower.Event) {
	if !e.Source.IsInitialisation() {
		g.printer("m").writeGuards(e)
	}
	g.printer("m").writeStep(e)
}

// open starts a method, which catches the failures of the expressions if they have any.
func (p printer) open(name string, e *lower.Event, parameters, expressions []*lower.Expr) {
	declared := joined(parameters, p.declare)
	if slices.ContainsFunc(expressions, func(x *lower.Expr) bool { return x != nil && x.CanFail() }) {
		p.line("func (m *Machine) %s(%s) (err error) {\ndefer catch(%q, \"\", &err)", name, declared, e.Source.Label)
	} else {
		p.line("func (m *Machine) %s(%s) error {", name, declared)
	}
}

// require writes a statement that returns an error unless the test holds.
func (p printer) require(test *lower.Expr, e *lower.Event, label, reason string) {
	if test.Op != lower.True {
		p.line("if %s {\nreturn Error{%q, %q, %s}\n}", p.condition(test, false).text, e.Source.Label, label, reason)
	}
}

func (p printer) writeGuards(e *lower.Event) {
	name := "Check" + p.steps[e.Source]
	var tests []*lower.Expr
	for _, guard := range e.Guards {
		tests = append(tests, guard.Test)
	}
	p.line("\n// %s returns nil if the event %s can occur, and otherwise\n// names the first guard that is false.", name, lower.Printable(e.Source.Label))
	p.open(name, e, e.Parameters, tests)
	p.require(tests[0], e, "", "ErrType")
	for _, guard := range e.Guards[1:] {
		if p.line("// %s", guard.Text); guard.Test == nil {
			p.line("// Left out: %s.", guard.Omitted)
		} else {
			p.require(guard.Test, e, guard.Label, "ErrGuard")
		}
	}
	p.line("return nil\n}")
}

func (p printer) writeStep(e *lower.Event) {
	name := p.steps[e.Source]
	var expressions []*lower.Expr
	for _, action := range e.Actions {
		expressions = append(expressions, action.Test, action.Fits)
		for _, a := range action.Assignments {
			expressions = append(expressions, a.Value)
		}
	}
	p.line("\n// %s performs the event %s%s", name, lower.Printable(e.Source.Label), sentenceEnd(e.Comment))
	if len(e.Choices) > 0 {
		p.line("// The caller chooses the new value of %s.", joined(e.Choices, func(x *lower.Expr) string { return p.fields[x.Name[:len(x.Name)-len("'")]] }))
	}
	p.open(name, e, slices.Concat(e.Parameters, e.Choices), expressions)
	if !e.Source.IsInitialisation() {
		p.line("if err := m.Check%s(%s); err != nil {\nreturn err\n}", name, joined(e.Parameters, p.expr))
	}
	if len(e.Actions) > 0 {
		p.line("next := m.State")
		for _, action := range e.Actions {
			p.line("// %s", action.Text)
			p.require(action.Test, e, action.Label, "ErrChoice")
			for _, a := range action.Assignments {
				p.line("next.%s = %s", p.fields[a.Target.Name], p.expr(a.Value))
			}
			p.require(action.Fits, e, action.Label, "ErrNotFunction")
		}
		p.line("m.State = next")
	}
	p.line("return nil\n}")
}
