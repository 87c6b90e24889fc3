package lower

// This file lowers the carrier sets, constants and axioms that a machine sees.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/bitvec"
)

func (m *Machine) lowerSets(scope Scope) error {
	sizes := bitvec.Measure(formulas(m.Source.Axioms())).Scope(scope.Size, scope.Sets)
	m.Width = scope.Size
	if m.usesBool() {
		m.Width = max(m.Width, 2)
	}
	for _, d := range m.Source.Sets() {
		set := Set{Name{named(Constant, d.Name, d.Type), oneLine(d.Comment)}, sizes.Size(d.Name).Max}
		m.Sets, m.Width, m.lowerer.names[d.Name] = append(m.Sets, set), max(m.Width, set.Size), set.Expr
		m.Defaults = append(m.Defaults, Assignment{set.Expr, number(Prefix, set.Size, d.Type)})
		if err := m.target.Accept(m, set.Expr); err != nil {
			return m.fault(d.Pos, "carrier set "+d.Name, err)
		}
	}
	return nil
}

// usesBool reports whether BOOL is in the type of some part of some formula.
func (m *Machine) usesBool() (found bool) {
	all := formulas(slices.Concat(m.Source.Axioms(), m.Source.Invariants))
	for _, event := range m.Source.Events {
		all = append(all, formulas(event.Guards)...)
		for _, action := range event.Actions {
			all = slices.Concat(all, action.Assignment.Values)
		}
	}
	for _, f := range all {
		f.Inspect(func(part *formula.Formula) bool {
			found = found || part.Type != nil && slices.Contains(leaves(part.Type), formula.BooleanType)
			return !found
		})
	}
	return found
}

// equations returns the conjuncts of the axioms that have the form c = E, for
// a constant c, with partition(c, A, B) read as c = A ∪ B.
func (m *Machine) equations() (list []*formula.Formula) {
	for _, axiom := range m.Source.Axioms() {
		for _, c := range formula.Conjuncts(axiom.Formula) {
			if c.Op == formula.Partition && len(c.Args) > 2 {
				c = equal(c.Args[0], formula.New(formula.Union, c.Args[1:]...))
			}
			if c.Op == formula.Eq && c.Args[0].Op == formula.Ident && !formula.Mentions(c.Args[1], c.Args[0].Name) {
				list = append(list, c)
			}
		}
	}
	return list
}

func (m *Machine) lowerConstants() (err error) {
	axioms, equations := formulas(m.Source.Axioms()), m.equations()
	m.inline(equations, axioms)
	held := slices.DeleteFunc(m.Source.Constants(), func(d *translate.Declaration) bool { return m.lowerer.inlined[d.Name] != nil })
	var types Clause
	if m.Constants, types, err = m.declare(Constant, "constant", held, axioms); err != nil {
		return err
	}
	var tests []*Expr
	for _, set := range m.Sets {
		tests = append(tests, not(test(IsEmpty, set.Expr)), test(Subset, set.Expr, number(Prefix, set.Size, set.Type)))
	}
	types.Test = conjoin(append(tests, types.Test.conjuncts()...))
	m.suggest(equations)
	m.Axioms, err = m.clauses(types, "", m.Source.Axioms())
	return err
}

// inline puts its definition in the place of each constant that cannot be held.
func (m *Machine) inline(equations, axioms []*formula.Formula) {
	const maxNodes = 10_000 // definitions that build on each other can double in size
	inlined := m.lowerer.inlined
	for _, eq := range equations {
		c := eq.Args[0]
		if inlined[c.Name] != nil || unheld(c, axioms) == "" {
			continue
		}
		value := formula.Substitute(eq.Args[1], inlined)
		grown, nodes := map[string]*formula.Formula{c.Name: value}, 0
		for name, earlier := range inlined {
			grown[name] = formula.Substitute(earlier, map[string]*formula.Formula{c.Name: value})
		}
		for _, f := range grown {
			f.Inspect(func(*formula.Formula) bool { nodes++; return nodes <= maxNodes })
		}
		if nodes <= maxNodes && !formula.Mentions(value, c.Name) {
			inlined, m.definitions = grown, append(m.definitions, eq)
		}
	}
	m.lowerer.inlined = inlined
}

// suggest finds default values: constants that are elements are numbered in
// order, and those that an equation defines are computed.
func (m *Machine) suggest(equations []*formula.Formula) {
	given := map[string]bool{}
	for _, set := range m.Sets {
		given[set.Expr.Name] = true
		index := 0
		for _, c := range m.Constants {
			if c.Type == set.Type.Elem && !slices.ContainsFunc(equations, func(eq *formula.Formula) bool { return eq.Args[0].Name == c.Name }) {
				m.Defaults = append(m.Defaults, Assignment{c.Expr, number(Literal, index%set.Size, c.Type)})
				given[c.Name], index = true, index+1
			}
		}
	}
	for progress := true; progress; {
		progress = false
		for _, eq := range equations {
			c := eq.Args[0]
			if given[c.Name] || slices.ContainsFunc(formula.FreeNames(eq.Args[1]), func(x *formula.Formula) bool { return !given[x.Name] }) {
				continue
			}
			if value := m.defaultValue(c.Name, eq.Args[1]); value != nil {
				m.Defaults = append(m.Defaults, Assignment{m.lowerer.names[c.Name], value})
				given[c.Name], progress = true, true
			}
		}
	}
}

// defaultValue lowers the definition of a constant, unless it may fail.
func (m *Machine) defaultValue(name string, definition *formula.Formula) *Expr {
	defer m.lowerer.enter()()
	if m.lowerer.names[name] == nil {
		return nil
	}
	value, err := m.lower(func(l *lowerer) *Expr { return l.folded(l.value(definition)) })
	if err != nil || value.CanFail() {
		return nil
	}
	if value.Op == Literal && value.Type == formula.IntegerType {
		m.lowerer.numbers[name] = value.Int
	}
	return value
}
