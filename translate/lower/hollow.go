package lower

// This file looks, without a solver, for axioms that have no model within the
// scope. Code made from them would answer every question with "all is well".

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// The effort is bounded by steps and not by time, so that warnings are the same on every run.
const (
	hollowSteps = 20_000
	maxSizings  = 64 // choices of the sizes of carrier sets
)

// warnIfHollow warns of the first axiom that cannot hold, alone or with those before it.
func (m *Machine) warnIfHollow() {
	var before []Clause
	for _, c := range m.Axioms[1:] {
		if c.Theorem && c.Test == nil {
			continue
		}
		for _, conjunct := range formula.Conjuncts(c.Formula) {
			part := c
			part.Formula = conjunct
			group := append(touching(before, conjunct), part)
			switch {
			case c.Test != nil && c.Test.Op == False || m.isImpossible([]Clause{part}) || c.Test != nil && m.isImpossible(counted(conjunct)):
				m.warnHollow(c, "")
				return
			case len(group) > 1 && m.isImpossible(group):
				m.warnHollow(c, " together with "+labels(group[:len(group)-1]))
				return
			}
			before = append(before, part)
		}
	}
	for _, c := range m.Invariants[1:] {
		if c.Test != nil && (c.Test.Op == False || m.isImpossible([]Clause{c})) {
			m.warn(CodeNoModel, c, "this invariant is false in every state that the code can hold, so a query that assumes it is unsat")
		}
	}
}

// counted returns what an injection or a surjection implies of the sizes of its two sets.
func counted(p *formula.Formula) (implied []Clause) {
	if p.Op != formula.In || !p.Args[1].Op.IsArrow() {
		return nil
	}
	noLarger := func(s, t *formula.Formula) Clause {
		sizes := formula.New(formula.LessEq, formula.New(formula.Card, s), formula.New(formula.Card, t))
		return Clause{Formula: formula.New(formula.Implies, formula.New(formula.Finite, t), formula.Conjoin(formula.New(formula.Finite, s), sizes))}
	}
	arrow, source, target := p.Args[1].Op.Arrow(), p.Args[1].Args[0], p.Args[1].Args[1]
	if arrow.Total && arrow.Injective {
		implied = append(implied, noLarger(source, target))
	}
	if arrow.Functional && arrow.Surjective {
		implied = append(implied, noLarger(target, source))
	}
	return implied
}

func (m *Machine) warnHollow(c Clause, others string) {
	consequence := "New will always fail"
	if m.target.Total {
		consequence = "every query that asserts the axioms is unsat, which shows nothing"
	}
	m.warn(CodeNoModel, c, "this axiom cannot hold"+others+" with finite sets of the sizes in scope, so "+consequence)
}

func labels(clauses []Clause) string {
	var list []string
	for _, c := range clauses {
		list = append(list, "@"+Printable(c.Label))
	}
	return strings.Join(slices.Compact(list), ", ")
}

// touching returns the clauses that share a name with p, or with one of those.
func touching(clauses []Clause, p *formula.Formula) (group []Clause) {
	const most = 12 // more are beyond the evaluator
	names, taken := formula.FreeNames(p), make([]bool, len(clauses))
	for range 2 {
		reached := names
		for i, c := range clauses {
			if !taken[i] && len(group) < most && mentioning(names...)(c.Formula) {
				taken[i], group, reached = true, append(group, c), append(slices.Clone(reached), formula.FreeNames(c.Formula)...)
			}
		}
		names = reached
	}
	group = group[:0]
	for i, c := range clauses {
		if taken[i] {
			group = append(group, c)
		}
	}
	return group
}

// isImpossible reports whether the evaluator shows that some axioms have no model in scope.
func (m *Machine) isImpossible(axioms []Clause) bool {
	var conjuncts, open []*formula.Formula
	for _, c := range axioms {
		conjuncts = append(conjuncts, c.Formula)
	}
	p := formula.Conjoin(conjuncts...)
	for _, x := range formula.FreeNames(p) {
		if x.Op == formula.Ident && m.lowerer.known[x.Name] == nil {
			open = append(open, x)
		}
	}
	if len(open) > 0 {
		p = exists(open, p)
	}
	// The largest sizes come first, as they are the likeliest to have a model.
	sizings := []map[string]eval.Value{maps.Clone(m.lowerer.known)}
	for _, set := range m.Sets {
		name, used := set.Expr.Name, false
		p.Inspect(func(part *formula.Formula) bool {
			for _, x := range append([]*formula.Formula{part}, part.Bound...) {
				used = used || x.Type != nil && slices.Contains(leaves(x.Type), set.Type.Elem)
			}
			return !used
		})
		if !used {
			continue
		}
		if len(sizings)*(set.Size-m.smallest[name]+1) > maxSizings {
			return false
		}
		var more []map[string]eval.Value
		for size := set.Size; size >= m.smallest[name]; size-- {
			for _, values := range sizings {
				more = append(more, maps.Clone(values))
				more[len(more)-1][name] = carrier(size)
			}
		}
		sizings = more
	}
	return !slices.ContainsFunc(sizings, func(values map[string]eval.Value) bool {
		holds, err := eval.Evaluator{Names: values, Steps: hollowSteps}.Holds(context.Background(), p)
		return holds || err != nil
	})
}
