package lower

// This file lowers axioms, invariants and guards, and decides which are left out.

import (
	"fmt"
	"maps"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// The codes of the warnings.
const (
	CodeAxiomLeftOut eventb.Code = "axiom-left-out"
	CodeNoModel      eventb.Code = "no-model"
)

func (m *Machine) clause(p *translate.Predicate) Clause {
	return Clause{
		Label: p.Label, From: p.From, Text: m.text(p.Clause, p.Formula),
		Pos: p.Pos, Theorem: p.Theorem, Formula: formula.Substitute(p.Formula, m.lowerer.inlined),
	}
}

func (m *Machine) warn(code eventb.Code, c Clause, message string) {
	m.Warnings = append(m.Warnings, eventb.Diagnostic{Severity: eventb.Warning, Code: code, Pos: c.Pos, Component: c.From, Element: c.Label, Message: message})
}

// clauses lowers predicates. It leaves out those about variables that the
// machine no longer has, the theorems that it cannot lower, and the axioms that
// it cannot lower and can do without.
func (m *Machine) clauses(first Clause, owner string, predicates []*translate.Predicate) ([]Clause, error) {
	clauses := []Clause{first}
	for _, p := range predicates {
		c := m.clause(p)
		abstract := slices.IndexFunc(m.Source.Dropped, func(d *translate.Declaration) bool { return formula.Mentions(p.Formula, d.Name) })
		var err error
		switch {
		case p.Theorem && p.Role == translate.RoleGuard:
			c.Omitted = "it is a theorem"
		case slices.Contains(m.definitions, p.Formula):
			if c.Test = m.definitionCheck(p.Formula); c.Test == nil {
				c.Omitted = "its definition stands wherever the constant is used"
			}
		case abstract >= 0:
			c.Omitted = "it is about the abstract variable " + m.Source.Dropped[abstract].Name
		case p.Theorem && m.lists && c.Formula != p.Formula:
			c.Omitted = "it is a theorem about a constant that is replaced by its definition"
		case p.Theorem:
			c.Test, err = m.optional(p.Formula)
		case m.definesByMembership(p.Formula):
			c.Omitted = "its definition stands wherever the constant is used"
		default:
			c.Test, _, err = m.formula(p.Formula, nil)
		}
		if err != nil && p.Theorem {
			c.Test, c.Omitted, err = nil, oneLine("it is a theorem, and "+err.Error()), nil
		} else if err != nil && p.Role == translate.RoleAxiom && m.lists {
			err = m.lowerInPart(&c)
		}
		if err != nil {
			return nil, m.fault(p.Pos, fmt.Sprintf("%s%s %s", owner, p.Role, c.Text), err)
		}
		clauses = append(clauses, c)
	}
	return clauses, nil
}

// optional lowers a predicate that the code can do without, so that it asks for no room.
func (m *Machine) optional(p *formula.Formula) (*Expr, error) {
	defer m.lowerer.enter()()
	m.lowerer.extents.room = maps.Clone(m.lowerer.extents.room)
	e, _, err := m.Formula(p, nil)
	return e, err
}

// definitionCheck tests that a definition has a meaning, since with lists its uses do not.
// It returns nil if there is nothing to test, or no way to.
func (m *Machine) definitionCheck(equation *formula.Formula) *Expr {
	if !m.lists || m.target.Total {
		return nil
	}
	l := m.lowerer
	l.lenient = true
	defer func() { l.lenient = false }()
	value := l.inlined[equation.Args[0].Name]
	defined, err := m.optional(pruned(l.defined(value.WithArgs(value.Args...))))
	if err != nil || defined.Op == True {
		return nil
	}
	return test(Checked, defined, truth(true))
}

func (m *Machine) definesByMembership(axiom *formula.Formula) bool {
	equation := byMembership(axiom)
	return equation != nil && slices.ContainsFunc(m.definitions, func(used *formula.Formula) bool { return formula.Equal(used, equation) })
}

// lowerInPart keeps the conjuncts of an axiom that can be lowered, if the code can do without the others.
func (m *Machine) lowerInPart(c *Clause) error {
	l := m.lowerer
	var kept []*formula.Formula
	var tests []*Expr
	var reason string
	for _, p := range formula.Conjuncts(c.Formula) {
		test, _, err := m.formula(p, nil)
		switch {
		case err == nil:
			kept, tests = append(kept, p), append(tests, test)
		case m.defines(p) != "":
			reason = "it says how " + m.defines(p) + " is computed"
		case m.isAside(p):
			reason = oneLine(err.Error())
			for _, x := range formula.FreeNames(p) {
				if l.relied[x.Name] = l.known[x.Name] != nil; l.isSetAside(x) {
					reason = "it is about all of " + x.Name + ", which is too large to run through"
				}
			}
			what := "this axiom"
			if p != c.Formula {
				what = p.String()
			}
			m.warn(CodeAxiomLeftOut, *c, "the code neither checks nor assumes "+what+": "+reason)
		default:
			return err
		}
	}
	if c.Test, c.Omitted = nil, reason; len(kept) > 0 {
		c.Test, c.Omitted, c.Formula = conjoin(tests), "", formula.Conjoin(kept...)
		c.Text += "  (in part)"
	}
	return nil
}

// defines returns the name of the function that a predicate has an equation for, if any.
func (m *Machine) defines(p *formula.Formula) string {
	for _, name := range slices.Sorted(maps.Keys(m.lowerer.functions)) {
		if len(rulesIn(p, m.lowerer.functions[name].name, nil, formula.Top)) > 0 {
			return name
		}
	}
	return ""
}

// isAside reports whether code can do without an axiom: it gives the type of an
// infinite constant, or it restricts no constant that is held and still open, or it
// is about an infinite constant and others that the machine's own clauses do not use.
func (m *Machine) isAside(axiom *formula.Formula) bool {
	l := m.lowerer
	if (axiom.Op == formula.In || axiom.Op == formula.Subset) && l.isSetAside(axiom.Args[0]) {
		return true
	}
	names := formula.FreeNames(axiom)
	open := slices.DeleteFunc(slices.Clone(names), func(x *formula.Formula) bool {
		return x.Op == formula.Carrier || l.known[x.Name] != nil || l.isSetAside(x)
	})
	return len(open) == 0 || slices.ContainsFunc(names, l.isSetAside) && !slices.ContainsFunc(m.ownFormulas(), func(f *formula.Formula) bool {
		return mentioning(open...)(formula.Substitute(f, l.inlined))
	})
}

func (l *lowerer) isSetAside(c *formula.Formula) bool {
	return l.functions[c.Name] != nil || l.absent[c.Name] != ""
}
