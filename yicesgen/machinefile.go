package yicesgen

// This file writes MACHINE.ys.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/lower"
)

// A file is a list of paragraphs.
type file []string

func (f *file) add(format string, args ...any) { *f = append(*f, fmt.Sprintf(format, args...)) }

func (m *Machine) text() string {
	var f file
	source := m.lowered.Source
	title := "Machine " + source.Name
	if source.Refines != nil {
		title += ", which refines " + source.Refines.Name
	}
	f.add(";;; %s.", lower.Printable(title))
	if m.isNonLinear() {
		f.add(";;; Some of its arithmetic is not linear. To assert that, run yices --mcsat.")
	}
	f.add("(include %q)", preludeFile)
	m.writeContext(&f)
	m.writeState(&f)
	for _, e := range m.lowered.Events {
		m.writeEvent(&f, e)
	}
	return strings.Join(f, "\n\n") + "\n"
}

func (m *Machine) isNonLinear() (found bool) {
	m.lowered.Inspect(func(e *lower.Expr) {
		isOpen := func(i int) bool { return e.Args[i].Op != lower.Literal }
		switch e.Op {
		case lower.Multiply:
			found = found || isOpen(0) && isOpen(1)
		case lower.Divide, lower.Modulo:
			found = found || isOpen(1)
		case lower.Power:
			found = found || isOpen(0)
		}
	})
	return found
}

// remark describes a declared name, at the end of a line.
func remark(x lower.Name) string {
	text := x.Name + " ∈ " + x.Type.String()
	if x.Type.Kind == formula.Power && x.Type.Elem.Name == x.Name {
		text = "carrier set"
	}
	if x.Comment != "" {
		text += ": " + x.Comment
	}
	return lower.Printable(text)
}

func (m *Machine) writeContext(f *file) {
	names := append(mapEach(m.lowered.Sets, func(s lower.Set) lower.Name { return s.Name }), m.lowered.Constants...)
	if len(names) > 0 {
		f.add(";;; Carrier sets and constants")
		f.add("%s", strings.Join(mapEach(names, func(x lower.Name) string {
			return fmt.Sprintf("(define %s::%s) ;; %s", m.names[x.Name], m.prelude.sort(x.Type), remark(x))
		}), "\n"))
	}
	f.add("%s", define("axioms", nil, "bool", m.printer("").conjunction(m.lowered.Axioms)))
}

func (m *Machine) writeState(f *file) {
	variables := m.lowered.Variables
	f.add(";;; The state")
	if len(variables) == 0 {
		f.add(";; The machine has no variables, and a tuple cannot be empty.\n(define-type state (tuple bool))")
	} else {
		f.add("%s", hanging("define-type state", list("tuple", mapEach(variables, func(x lower.Name) sexp { return atom(m.prelude.sort(x.Type)) })...)))
	}
	for i, x := range variables {
		f.add(";; %s\n(define %s::(-> state %s) (lambda (%s::state) (select %[4]s %d)))", remark(x), m.names[x.Name], m.prelude.sort(x.Type), m.state, i+1)
	}
	f.add("%s", define("invariant", []string{m.state + "::state"}, "bool", m.printer(m.state).conjunction(m.lowered.Invariants)))
}

// define defines a function, or a constant if it has no parameters.
func define(name string, parameters []string, result string, body sexp) sexp {
	if len(parameters) == 0 {
		return hanging("define "+name+"::"+result, body)
	}
	sorts := mapEach(parameters, func(p string) string { _, sort, _ := strings.Cut(p, "::"); return sort })
	return hanging(fmt.Sprintf("define %s::(-> %s %s)", name, strings.Join(sorts, " "), result),
		hanging("lambda ("+strings.Join(parameters, " ")+")", body))
}

// conjunction prints each clause under its label and formula.
func (p printer) conjunction(clauses []lower.Clause) sexp {
	var items []sexp
	for _, c := range clauses {
		switch {
		case c.Test == nil:
			items = append(items, atom("true").noted(c.Text, "Left out: "+c.Omitted+"."))
		case c.Label != "" || c.Test.Op != lower.And && c.Test.Op != lower.True:
			items = append(items, p.expr(c.Test).noted(c.Text))
		case c.Test.Op == lower.And:
			types := mapEach(c.Test.Args, p.expr)
			items = append(append(items, types[0].noted(c.Text)), types[1:]...)
		}
	}
	switch len(items) {
	case 0:
		return atom("true")
	case 1:
		return items[0]
	default:
		return list("and", items...)
	}
}

func (m *Machine) writeEvent(f *file, e *lower.Event) {
	heading := ";;; Event " + lower.Printable(e.Source.Label)
	if e.Comment != "" {
		heading += ": " + e.Comment
	}
	f.add("%s", heading)
	p := m.printer(m.state)
	parameters := mapEach(slices.Concat(e.Parameters, e.Choices), p.declare)
	if !e.Source.IsInitialisation() {
		parameters = slices.Insert(parameters, 0, m.state+"::state")
	}
	p.next = map[string]string{}
	values, clauses := map[string]sexp{}, slices.Clone(e.Guards)
	var bindings []sexp
	for _, action := range e.Actions {
		for _, a := range action.Assignments {
			name, value := a.Target.Name, p.expr(a.Value)
			values[name] = value.noted(action.Text)
			if action.Fits.Any(func(part *lower.Expr) bool { return part.Op == lower.Next && part.Name == name }) {
				p.next[name] = p.scope.take(name + "'")
				bindings = append(bindings, hanging(p.next[name], value))
			}
		}
		if action.Test.Op != lower.True {
			clauses = append(clauses, action.Clause)
		}
		if action.Fits.Op != lower.True {
			clauses = append(clauses, lower.Clause{Label: action.Label, Text: action.Text + " gives a function", Test: action.Fits})
		}
	}
	after := mapEach(m.lowered.Variables, func(x lower.Name) sexp {
		if value, assigned := values[x.Name]; assigned {
			return value
		}
		return p.expr(x.Expr)
	})
	if len(after) == 0 {
		after = append(after, atom("true"))
	}
	precondition := p.conjunction(clauses)
	if len(bindings) > 0 {
		precondition = list("let", list("", bindings...), precondition)
	}
	f.add("%s", define(m.events[e.Source]+"-precondition", parameters, "bool", precondition))
	f.add("%s", define(m.events[e.Source], parameters, "state", hanging("mk-tuple", after...)))
}
