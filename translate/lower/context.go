package lower

// This file lowers the carrier sets, constants and axioms that a machine sees.

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/bitvec"
)

// maxElements is the size of the largest carrier set: its elements are numbered in 16 bits.
const maxElements = 1<<16 - 1

func (m *Machine) lowerSets(scope Scope) error {
	l, sizes := m.lowerer, bitvec.Measure(formulas(m.Source.Axioms())).Scope(scope.Size, scope.Sets)
	isLarge := func(size int) bool { return m.lists && size > m.target.Lists.MaxWidth }
	if m.Width = scope.Size; isLarge(m.Width) {
		m.Width = 1
	}
	if m.usesBool() || m.lists {
		m.Width = max(m.Width, 2)
	}
	if m.lists {
		m.large, l.extents.longest = map[string]int{}, m.target.Lists.MaxMembers
		m.fits = func(t *formula.Type) bool { return m.target.Lists.Fits(t, m.Width) }
	}
	for _, d := range m.Source.Sets() {
		size := sizes.Size(d.Name)
		set := Set{Name{named(Constant, d.Name, d.Type), oneLine(d.Comment)}, size.Max, isLarge(size.Max)}
		switch {
		case m.lists && set.Size > maxElements:
			return m.fault(d.Pos, "carrier set "+d.Name, fmt.Errorf("it has %d elements, and the limit is %d", set.Size, maxElements))
		case set.Large:
			set.Expr, m.large[d.Name], size.Min = number(Prefix, set.Size, d.Type), set.Size, set.Size
			set.Expr.Name = d.Name
		default:
			m.Width, m.Defaults = max(m.Width, set.Size), append(m.Defaults, Assignment{set.Expr, number(Prefix, set.Size, d.Type)})
		}
		m.Sets, l.names[d.Name], m.smallest[d.Name], m.defaults[d.Name] = append(m.Sets, set), set.Expr, size.Min, carrier(set.Size)
		l.extents.spans[d.Name] = span{float64(size.Min), float64(set.Size)}
		if err := m.target.Accept(m, set.Expr); err != nil {
			return m.fault(d.Pos, "carrier set "+d.Name, err)
		}
	}
	return nil
}

// carrier returns a carrier set whose elements are named by their numbers, as in generated code.
func carrier(size int) *eval.Set {
	names := make([]string, size)
	for i := range names {
		names[i] = strconv.Itoa(i)
	}
	return eval.NewCarrier(names...)
}

// ownFormulas returns those of the invariants, the guards and the actions.
func (m *Machine) ownFormulas() []*formula.Formula {
	all := formulas(m.Source.Invariants)
	for _, event := range m.Source.Events {
		all = append(all, formulas(event.Guards)...)
		for _, action := range event.Actions {
			all = slices.Concat(all, action.Assignment.Values)
		}
	}
	return all
}

// usesBool reports whether BOOL is in the type of some part of some formula.
func (m *Machine) usesBool() (found bool) {
	for _, f := range slices.Concat(formulas(m.Source.Axioms()), m.ownFormulas()) {
		f.Inspect(func(part *formula.Formula) bool {
			found = found || part.Type != nil && slices.Contains(leaves(part.Type), formula.BooleanType)
			return !found
		})
	}
	return found
}

// equations returns the conjuncts of the axioms that have the form c = E, for
// a constant c, with partition(c, A, B) read as c = A ∪ B. With lists, E = c and
// ∀x·x ∈ c ⇔ P count too.
func (m *Machine) equations() (list []*formula.Formula) {
	for _, axiom := range m.Source.Axioms() {
		for _, c := range formula.Conjuncts(axiom.Formula) {
			if c.Op == formula.Partition && len(c.Args) > 2 {
				c = equal(c.Args[0], formula.New(formula.Union, c.Args[1:]...))
			}
			if m.lists && c.Op == formula.Eq && c.Args[0].Op != formula.Ident && c.Args[0].Op != formula.Carrier {
				c = equal(c.Args[1], c.Args[0])
			}
			if m.lists && byMembership(c) != nil {
				c = byMembership(c)
			}
			if c.Op == formula.Eq && c.Args[0].Op == formula.Ident && !formula.Mentions(c.Args[1], c.Args[0].Name) {
				list = append(list, c)
			}
		}
	}
	return list
}

// byMembership restates ∀x,y·x ↦ y ∈ c ⇔ P as c = {x ↦ y ∣ P}, or returns nil.
func byMembership(p *formula.Formula) *formula.Formula {
	if p.Op != formula.Forall || p.Args[0].Op != formula.Iff || p.Args[0].Args[0].Op != formula.In {
		return nil
	}
	member, c, condition := p.Args[0].Args[0].Args[0], p.Args[0].Args[0].Args[1], p.Args[0].Args[1]
	names := operandsOf(formula.Pair, member)
	isBound := func(x *formula.Formula) bool { return hasLeaf(x, p.Bound) }
	if c.Op != formula.Ident || isBound(c) || !every(names, isBound) || len(names) != len(p.Bound) || len(formula.FreeNames(member)) != len(names) {
		return nil
	}
	return equal(c, formula.NewBinder(formula.Comprehension, p.Bound, condition, member))
}

func (m *Machine) lowerConstants() (err error) {
	axioms, equations := formulas(m.Source.Axioms()), m.equations()
	m.inline(equations, axioms)
	evaluate(equations, m.lowerer.known)
	held := slices.DeleteFunc(m.Source.Constants(), func(d *translate.Declaration) bool { return m.lowerer.inlined[d.Name] != nil })
	if m.lists {
		held = m.setAside(held, m.learn(held, axioms))
	}
	var types Clause
	if m.Constants, types, err = m.declare(Constant, "constant", held, axioms); err != nil {
		return err
	}
	var tests []*Expr
	for _, set := range m.Sets {
		if !set.Large {
			tests = append(tests, not(test(IsEmpty, set.Expr)), test(Subset, set.Expr, number(Prefix, set.Size, set.Type)))
		}
	}
	types.Test = conjoin(append(tests, types.Test.conjuncts()...))
	m.suggest(equations)
	m.Axioms, err = m.clauses(types, "", m.Source.Axioms())
	return err
}

// staysHeld reports whether a constant is held, and not replaced by its definition.
// Of the lists, only those that are written out are.
func (l *lowerer) staysHeld(c, definition *formula.Formula, axioms []*formula.Formula) bool {
	if !l.lists || !l.hasList(c.Type) {
		return l.unheld(c, axioms) == ""
	}
	written := definition.Op == formula.Enumeration && len(definition.Args) <= l.extents.longest
	definition.Inspect(func(part *formula.Formula) bool {
		written = written && (part.Type == nil || part.Type.Kind != formula.Power || part.Op == formula.Enumeration || part.Op == formula.Empty)
		return written
	})
	return written
}

// inline puts its definition in the place of each constant that is not held.
func (m *Machine) inline(equations, axioms []*formula.Formula) {
	const maxNodes = 10_000 // definitions that build on each other can double in size
	inlined := m.lowerer.inlined
	for _, eq := range equations {
		c := eq.Args[0]
		if inlined[c.Name] != nil || m.lowerer.staysHeld(c, eq.Args[1], axioms) {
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
	for _, d := range m.Source.Constants() {
		m.lowerer.declared[d.Name] = slices.ContainsFunc(axioms, func(p *formula.Formula) bool {
			return slices.ContainsFunc(formula.Conjuncts(p), func(c *formula.Formula) bool { return saysFunction(c, formula.NewIdent(d.Name, d.Type)) })
		})
	}
}
