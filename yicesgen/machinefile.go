package yicesgen

// This file writes MACHINE.ys.

import (
	"fmt"
	"slices"
	"strconv"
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
	f.add(";;; If the axioms have no model at this scope, every query that asserts them is unsat and shows nothing.\n" +
		";;; So first see that this one is sat:  (assert axioms) (check)")
	if m.bounded {
		f.add("%s", m.capacities())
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
	var names []lower.Name
	for _, s := range m.lowered.Sets {
		if s.Large {
			f.add(";; The carrier set %s is the integers from 0 to %d.", lower.Printable(s.Expr.Name), s.Size-1)
		} else {
			names = append(names, s.Name)
		}
	}
	if names = append(names, m.lowered.Constants...); len(names) > 0 {
		f.add(";;; Carrier sets and constants")
		f.add("%s", strings.Join(mapEach(names, func(x lower.Name) string {
			return fmt.Sprintf("(define %s::%s) ;; %s", m.names[x.Name], m.sort(x.Type).text, remark(x))
		}), "\n"))
	}
	for _, function := range m.lowered.Functions {
		m.writeFunction(f, function)
	}
	p := m.printer("")
	first := p.valid(mapEach(m.lowered.Constants, func(x lower.Name) *lower.Expr { return x.Expr }))
	if m.bounded {
		f.add("%s", define(axiomsOverflow, nil, "bool", joinTests("or", p.overflowsOf(m.lowered.Axioms))))
		first = append(first, list("not", atom(axiomsOverflow)))
	}
	f.add("%s", define("axioms", nil, "bool", p.conjunction(first, m.lowered.Axioms, p.expr)))
}

func (m *Machine) writeState(f *file) {
	variables := m.lowered.Variables
	f.add(";;; The state")
	sorts := mapEach(variables, func(x lower.Name) sexp { return atom(m.sort(x.Type).text) })
	if m.bounded {
		sorts = append(sorts, atom("bool"))
	}
	if len(sorts) == 0 {
		f.add(";; The machine has no variables, and a tuple cannot be empty.\n(define-type state (tuple bool))")
	} else {
		f.add("%s", hanging("define-type state", list("tuple", sorts...)))
	}
	for i, x := range variables {
		f.add(";; %s\n(define %s::(-> state %s) (lambda (%s::state) (select %[4]s %d)))", remark(x), m.names[x.Name], m.sort(x.Type).text, m.state, i+1)
	}
	p, parameters := m.printer(m.state), []string{m.state + "::state"}
	first := p.valid(mapEach(variables, func(x lower.Name) *lower.Expr { return x.Expr }))
	if m.bounded {
		f.add(";; Whether something overflowed on the way to this state, so that its variables mean nothing\n%s",
			define(overflowed, parameters, "bool", list("select", atom(m.state), atom(fmt.Sprint(len(sorts))))))
		f.add("%s", define("invariant"+overflows, parameters, "bool", joinTests("or", p.overflowsOf(m.lowered.Invariants))))
		first = append(first, list("not", list(overflowed, atom(m.state))), list("not", list("invariant"+overflows, atom(m.state))))
	}
	f.add("%s", define("invariant", parameters, "bool", p.conjunction(first, m.lowered.Invariants, p.expr)))
}

// define defines a function, or a constant if it has no parameters.
func define(name string, parameters []string, result string, body sexp) sexp {
	if len(parameters) == 0 {
		return hanging("define "+name+"::"+result, body)
	}
	return hanging("define "+name+"::"+signature(parameters, result), hanging("lambda ("+strings.Join(parameters, " ")+")", body))
}

func signature(parameters []string, result string) string {
	sorts := mapEach(parameters, func(p string) string { _, sort, _ := strings.Cut(p, "::"); return sort })
	return "(-> " + strings.Join(sorts, " ") + " " + result + ")"
}

// conjunction prints each clause under its label and formula, after some first items.
func (p printer) conjunction(items []sexp, clauses []lower.Clause, test func(*lower.Expr) sexp) sexp {
	for _, c := range clauses {
		switch {
		case c.Test == nil:
			items = append(items, atom("true").noted(c.Text, "Left out: "+c.Omitted+"."))
		case c.Label != "" || c.Test.Op != lower.And && c.Test.Op != lower.True:
			items = append(items, test(c.Test).noted(c.Text))
		case c.Test.Op == lower.And:
			types := mapEach(c.Test.Args, test)
			items = append(append(items, types[0].noted(c.Text)), types[1:]...)
		}
	}
	return joinTests("and", items)
}

// joinTests applies and or or to any number of tests.
func joinTests(connective string, tests []sexp) sexp {
	switch len(tests) {
	case 0:
		return atom(strconv.FormatBool(connective == "and"))
	case 1:
		return tests[0]
	default:
		return list(connective, tests...)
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
	var computed []lower.Clause // the values of the actions, which may overflow too
	for _, action := range e.Actions {
		for _, a := range action.Assignments {
			name, value := a.Target.Name, p.expr(a.Value)
			values[name], computed = value.noted(action.Text), append(computed, lower.Clause{Text: action.Text, Test: a.Value})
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
	bound := func(body sexp) sexp {
		if len(bindings) == 0 {
			return body
		}
		return list("let", list("", bindings...), body)
	}
	name := m.events[e.Source]
	precondition := p.conjunction(p.valid(slices.Concat(e.Parameters, e.Choices)), clauses, p.unlessOverflowing)
	switch {
	case m.bounded:
		f.add("%s", define(name+overflows, parameters, "bool", bound(joinTests("or", p.overflowsOf(slices.Concat(clauses, computed))))))
		flag := atom(call(name+overflows, e.Source, m.state, mapEach(slices.Concat(e.Parameters, e.Choices), func(x *lower.Expr) string { return p.locals[x] })))
		if !e.Source.IsInitialisation() {
			earlier := list(overflowed, atom(m.state))
			flag, precondition = list("or", earlier, flag), list("or", earlier, precondition)
		}
		after = append(after, flag)
	case len(after) == 0:
		after = append(after, atom("true"))
	}
	f.add("%s", define(name+"-precondition", parameters, "bool", bound(precondition)))
	f.add("%s", define(name, parameters, "state", hanging("mk-tuple", after...)))
}
