package yicesgen

// This file settles the capacities of lists, and refuses what Yices would take too long to read.

import (
	"errors"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/lower"
)

const (
	maxCapacity     = 1 << 10
	maxCost         = 1 << 21 // of a clause
	maxFunctionCost = 1 << 14 // beyond which a recursion is not unrolled further
)

// types calls visit on the type of every name and of every part of every formula, and on their parts.
func (m *Machine) types(visit func(*formula.Type)) {
	seen := map[*formula.Type]bool{nil: true}
	var walk func(t *formula.Type)
	walk = func(t *formula.Type) {
		if seen[t] {
			return
		}
		seen[t] = true
		if shape := m.lowered.ShapeOf(t); shape == lower.Listed || shape == lower.Tuple {
			walk(t.Elem)
			walk(t.Left)
			walk(t.Right)
		}
		visit(t)
	}
	for _, x := range slices.Concat(m.lowered.Constants, m.lowered.Variables) {
		walk(x.Type)
	}
	for _, event := range m.lowered.Events {
		for _, x := range slices.Concat(event.Parameters, event.Choices) {
			walk(x.Type)
		}
	}
	m.eachNeeded(func(e *lower.Expr) {
		if walk(e.Type); isBetween(e) && !isSpelledOut(e) {
			walk(formula.PowerType(formula.IntegerType))
		}
	})
}

func (m *Machine) eachType(visit func(*sort)) { m.types(func(t *formula.Type) { visit(m.sort(t)) }) }

// eachNeeded visits the parts of formulas that are printed as values. A large
// carrier set is not, where it is only tested or run through.
func (m *Machine) eachNeeded(visit func(*lower.Expr)) {
	var walk func(e *lower.Expr)
	walk = func(e *lower.Expr) {
		visit(e)
		for i, arg := range e.Args {
			if i > 0 || arg.Op != lower.Prefix || e.Op != lower.Has && !isBetween(e) {
				walk(arg)
			}
		}
	}
	for _, part := range m.parts() {
		if part.clause.Test != nil || part.value != nil {
			walk(part.expr())
		}
	}
}

// A part is a clause of the machine, or a value that belongs to one.
type part struct {
	owner  string
	clause *lower.Clause
	value  *lower.Expr
}

func (p part) expr() *lower.Expr {
	if p.value != nil {
		return p.value
	}
	return p.clause.Test
}

func (m *Machine) parts() (parts []part) {
	add := func(owner string, clauses []lower.Clause) {
		for i := range clauses {
			parts = append(parts, part{owner, &clauses[i], nil})
		}
	}
	for _, f := range m.lowered.Functions {
		for i := range f.Cases {
			c := &f.Cases[i]
			parts = append(parts, part{"axiom ", &c.Clause, f.Domain}, part{"axiom ", &c.Clause, nil}, part{"axiom ", &c.Clause, c.Value})
		}
	}
	add("axiom ", m.lowered.Axioms)
	add("invariant ", m.lowered.Invariants)
	for _, e := range m.lowered.Events {
		owner := "event " + lower.Printable(e.Source.Label) + ": "
		add(owner+"guard ", e.Guards)
		for i := range e.Actions {
			action := &e.Actions[i]
			parts = append(parts, part{owner + "action ", &action.Clause, nil}, part{owner + "action ", &action.Clause, action.Fits})
			for _, a := range action.Assignments {
				parts = append(parts, part{owner + "action ", &action.Clause, a.Value})
			}
		}
	}
	return parts
}

// makeRoom raises the capacities in the prelude to what the machine needs.
func (m *Machine) makeRoom() {
	if !m.lowered.HasLists() {
		return
	}
	mayOverflow := func(e *lower.Expr) bool { // at some capacity
		return m.isList(e) && (isMapping(e) || e.Op == lower.Enumerate || e.Op == lower.Interval) || m.canOverflow(e)
	}
	for _, part := range m.parts() {
		// A theorem that overflowed would make the axioms or the invariant false.
		if c := part.clause; c.Theorem && c.Test != nil && c.Test.Any(mayOverflow) {
			c.Test, c.Omitted = nil, "it is a theorem, and could exceed a capacity"
		}
	}
	raise := func(t *formula.Type, n int) { m.sort(t).capacity = max(m.sort(t).capacity, n) }
	m.types(func(t *formula.Type) {
		if m.lowered.ShapeOf(t) == lower.Listed {
			raise(t, m.lowered.Room(t))
		}
	})
	m.eachNeeded(func(e *lower.Expr) {
		switch {
		case e.Op == lower.Prefix && m.isList(e):
			raise(e.Type, int(e.Int.Int64()))
		case e.Op == lower.Enumerate:
			raise(e.Type, len(e.Args))
		}
	})
	// What is taken from a long list may be as long.
	m.eachNeeded(func(e *lower.Expr) {
		if isMapping(e) && m.isList(e) && e.Args[0].Type.Elem.Kind != formula.Power && m.sort(e.Type).member.scalars() <= m.prelude.capacity {
			raise(e.Type, min(m.slots(e.Args[0]), max(maxWidth, m.lowered.Room(e.Args[0].Type))))
		}
	})
}

// isMapping reports whether the result of e has at most one member for each of its first operand.
func isMapping(e *lower.Expr) bool {
	return slices.Contains([]lower.Op{lower.Domain, lower.Range, lower.Converse, lower.Image, lower.Collect, lower.Tabulate}, e.Op)
}

// slots returns how many members a set of elements or a list can have.
func (m *Machine) slots(s *lower.Expr) int {
	if m.isList(s) {
		return m.sort(s.Type).capacity
	}
	return m.prelude.Width
}

// settle unrolls the functions, and checks the cost of each clause.
func (m *Machine) settle() error {
	if !m.lowered.HasLists() {
		return nil
	}
	wanted := m.prelude.capacity
	m.eachType(func(s *sort) {
		wanted, m.bounded = max(wanted, min(s.capacity, maxWidth)), m.bounded || s.shape == lower.Listed
	})
	for _, f := range m.lowered.Functions {
		for depth := 1; depth <= wanted+1; depth++ { // one more, for the empty set or for 0
			cost := m.cost(f.Domain)
			for _, c := range f.Cases {
				cost += m.cost(c.Test) + m.cost(c.Value)
			}
			if depth > 2 && cost > maxFunctionCost {
				break
			}
			m.depths[f.Name], m.costs[f.Name] = depth, int(min(cost, maxCost))
		}
	}
	for _, part := range m.parts() {
		switch c := part.clause; {
		case part.expr() == nil:
		case m.cost(part.expr()) <= maxCost:
			m.bounded = m.bounded || part.expr().Any(m.canOverflow)
		case c.Theorem:
			c.Test, c.Omitted = nil, "it is a theorem, and has too many instances for Yices"
		default:
			pos := c.Pos
			if c.Label == "" {
				pos = m.lowered.Source.Pos
			}
			return &lower.Error{Machine: m.lowered.Source.Name, Pos: pos, Element: part.owner + c.Text,
				Reason: errors.New("it has too many instances for Yices at these capacities; try a smaller scope, or smaller constants")}
		}
	}
	return nil
}
