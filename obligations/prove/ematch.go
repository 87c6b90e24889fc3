package prove

// This file is e-matching: it matches a trigger against the model's terms, where terms
// that have one value in the model count as equal. Those classes take the place of an E-graph.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/logic"
)

// matching returns the applications that a trigger may match, nearest first.
func (m *matcher) matching(trigger *logic.Term) []*logic.Term {
	subject := trigger.Leaves[trigger.Subject()]
	if !m.isBound(subject) {
		return m.model.bySymbol[trigger.Symbol]
	}
	if v, ok := m.evaluate(subject); ok {
		return m.model.bySubject[subjectKey(trigger.Symbol, v)]
	}
	return nil
}

func (m *matcher) isBound(t *logic.Term) bool {
	return !slices.ContainsFunc(t.Free, func(v *logic.Term) bool { return m.binding(v).term == nil })
}

// matchLeaves calls then for each way to match the leaves of t, from position i
// on. New bindings are made from origin.
func (m *matcher) matchLeaves(trigger, t *logic.Term, i int, origin binding, then func()) {
	m.stepsLeft--
	if i == len(trigger.Leaves) {
		then()
		return
	}
	m.match(trigger.Leaves[i], t.Leaves[i], origin, func() { m.matchLeaves(trigger, t, i+1, origin, then) })
}

func (m *matcher) match(trigger, t *logic.Term, origin binding, then func()) {
	wanted := m.model.valueOf(t)
	switch {
	case m.isBound(trigger):
		if v, ok := m.evaluate(trigger); ok && v == wanted {
			then()
		}
	case trigger.Op == logic.Variable && slices.Contains(m.variables, trigger):
		origin.term, origin.value = t, wanted
		m.bind(trigger, origin, then)
	case trigger.Op == formula.Plus:
		m.matchSum(trigger, t, origin, then)
	case trigger.Symbol != 0:
		for _, equal := range m.model.classes[m.model.classOf(t)] {
			if equal.Symbol == trigger.Symbol && m.stepsLeft > m.stopAt {
				m.matchLeaves(trigger, equal, 0, origin, then)
			}
		}
	default:
		then() // a variable of an inner binder, or a term that cannot be taken apart
	}
}

// matchSum solves for the one operand of a sum that is not bound.
func (m *matcher) matchSum(sum, t *logic.Term, origin binding, then func()) {
	open := slices.DeleteFunc(slices.Clone(sum.Args), m.isBound)
	if len(open) != 1 || !slices.Contains(m.variables, open[0]) {
		then()
		return
	}
	if solution, ok := m.store.Solve(m.store.Subtract(sum, t), open[0]); ok {
		m.stepsLeft -= stepsPerSubstitution
		origin.term = m.ground(solution)
		origin.value = m.valueOrSerial(origin.term)
		origin.cost++ // the value is a new term, and could be the start of an endless run
		m.bind(open[0], origin, then)
	}
}
