package prove

// This file matches patterns against the model's terms, up to their values.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/logic"
)

// matching returns the applications that a pattern may match, nearest first.
func (m *matcher) matching(pattern *logic.Term) []*logic.Term {
	subject := pattern.Leaves[pattern.Subject()]
	if !m.isBound(subject) {
		return m.model.bySymbol[pattern.Symbol]
	}
	if v, ok := m.evaluate(subject); ok {
		return m.model.bySubject[subjectKey(pattern.Symbol, v)]
	}
	return nil
}

func (m *matcher) isBound(t *logic.Term) bool {
	return !slices.ContainsFunc(t.Free, func(v *logic.Term) bool { return m.binding(v).term == nil })
}

// matchLeaves calls then for each way to match the leaves of t, from position i
// on. New bindings are made from origin.
func (m *matcher) matchLeaves(pattern, t *logic.Term, i int, origin binding, then func()) {
	m.stepsLeft--
	if i == len(pattern.Leaves) {
		then()
		return
	}
	m.match(pattern.Leaves[i], t.Leaves[i], origin, func() { m.matchLeaves(pattern, t, i+1, origin, then) })
}

func (m *matcher) match(pattern, t *logic.Term, origin binding, then func()) {
	wanted := m.model.valueOf(t)
	switch {
	case m.isBound(pattern):
		if v, ok := m.evaluate(pattern); ok && v == wanted {
			then()
		}
	case pattern.Op == logic.Variable && slices.Contains(m.variables, pattern):
		origin.term, origin.value = t, wanted
		m.bind(pattern, origin, then)
	case pattern.Op == formula.Plus:
		m.matchSum(pattern, t, origin, then)
	case pattern.Symbol != 0:
		for _, equal := range m.model.classes[m.model.classOf(t)] {
			if equal.Symbol == pattern.Symbol && m.stepsLeft > m.stopAt {
				m.matchLeaves(pattern, equal, 0, origin, then)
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
		m.stepsLeft -= stepsPerValue
		origin.term = m.ground(solution)
		origin.value = m.valueOrSerial(origin.term)
		origin.cost++ // the value is a new term, and could be the start of an endless run
		m.bind(open[0], origin, then)
	}
}
