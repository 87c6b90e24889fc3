package lower

// This file declares constants, variables and parameters.

import (
	"fmt"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// declare makes the names of one kind. A table must be said to be a function by
// one of the facts, as it cannot hold any other relation.
func (m *Machine) declare(op Op, kind string, declarations []*translate.Declaration, facts []*formula.Formula) ([]Name, Clause, error) {
	var names []Name
	var typed []*Expr
	if m.lists {
		facts = m.learn(declarations, facts)
	}
	for _, d := range declarations {
		e, err := m.lower(func(l *lowerer) *Expr {
			x := formula.NewIdent(d.Name, d.Type)
			if reason := l.unheld(x, facts); reason != "" && l.lists {
				l.list(x.Type)
			} else if reason != "" {
				refuse("%s", reason)
			}
			l.measure(x, facts)
			names = append(names, Name{named(op, d.Name, d.Type), oneLine(d.Comment)})
			return l.wellTyped(names[len(names)-1].Expr)
		})
		if err != nil {
			return nil, Clause{}, m.fault(d.Pos, kind+" "+d.Name, err)
		}
		m.lowerer.names[d.Name], typed = names[len(names)-1].Expr, append(typed, e)
	}
	return names, Clause{Text: "types", Test: conjoin(typed)}, nil
}

// learn notes what some facts say of the sizes of the declared names, and which
// are functions. It returns the facts with definitions in the place of their constants.
func (m *Machine) learn(declarations []*translate.Declaration, facts []*formula.Formula) (conjuncts []*formula.Formula) {
	l, open := m.lowerer, map[string]bool{}
	for _, p := range facts {
		conjuncts = append(conjuncts, formula.Conjuncts(formula.Substitute(p, l.inlined))...)
	}
	for _, d := range declarations {
		x := formula.NewIdent(d.Name, d.Type)
		open[d.Name], l.declared[d.Name] = true, slices.ContainsFunc(conjuncts, func(c *formula.Formula) bool { return saysFunction(c, x) })
	}
	l.extents.learn(conjuncts, func(name string) bool { return open[name] })
	return conjuncts
}

func saysFunction(c, x *formula.Formula) bool {
	return c.Op == formula.In && isVariable(c.Args[0], x) && c.Args[1].Op.Arrow().Functional
}

// conjoin is and, for a list of any length.
func conjoin(tests []*Expr) *Expr {
	tests = slices.DeleteFunc(tests, func(e *Expr) bool { return e.Op == True })
	if len(tests) < 2 {
		return and(tests...)
	}
	return &Expr{Op: And, Args: tests}
}

// unheld says why the value of x cannot be held, if it cannot.
func (l *lowerer) unheld(x *formula.Formula, facts []*formula.Formula) string {
	switch shape := l.ShapeOf(x.Type); {
	case shape == Unheld:
		return fmt.Sprintf("its type is %v, and code can hold only integers, elements, pairs, sets of tuples of elements, "+
			"and functions from such tuples to those", x.Type)
	case shape == Table && !slices.ContainsFunc(facts, func(p *formula.Formula) bool { return l.makesFunction(p, x) }):
		return fmt.Sprintf("a relation of type %v can be held only if it is a function, and no clause says %s ∈ … ⇸ …", x.Type, x.Name)
	default:
		return ""
	}
}

// makesFunction reports whether p plainly says that x is a function.
func (l *lowerer) makesFunction(p, x *formula.Formula) bool {
	return slices.ContainsFunc(formula.Conjuncts(p), func(c *formula.Formula) bool {
		if c.Op != formula.In && c.Op != formula.Eq && c.Op != formula.Subset || !isVariable(c.Args[0], x) {
			return false
		}
		other := c.Args[1]
		return other.Op.Arrow().Functional || c.Op != formula.In && (other.IsLambda() || l.isTable(other) && !formula.Mentions(other, x.Name))
	})
}

func formulas(predicates []*translate.Predicate) []*formula.Formula {
	list := make([]*formula.Formula, len(predicates))
	for i, p := range predicates {
		list[i] = p.Formula
	}
	return list
}

func (m *Machine) lowerVariables() (err error) {
	var types Clause
	if m.Variables, types, err = m.declare(Variable, "variable", m.Source.Variables, formulas(m.Source.Invariants)); err == nil {
		m.Invariants, err = m.clauses(types, "", m.Source.Invariants)
	}
	return err
}
