package prove

// This file prices an instance of a ∀, once all its variables are bound.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/logic"
)

// A survey is what the model says of an instance's literals.
type survey struct {
	undecided int
	// wanted says that the instance can give an atom that the model denies.
	wanted bool
	// makesTerms says that the instance has a new application or witness.
	makesTerms bool
	newTerms   int // applications
	// repeats says that it asks for a pair in a relation that has one already.
	repeats bool
}

func (m *matcher) survey() (s survey) {
	for _, literal := range m.body.Parts(formula.Or) {
		atom, positive := literal.Literal()
		if _, decided := m.evaluate(literal); decided {
			s.wanted = s.wanted || positive && atom.Op != formula.LessEq
			continue
		}
		s.undecided++
		s.makesTerms = s.makesTerms || !positive && atom.Op == formula.Forall
		s.repeats = s.repeats || positive && m.hasWitness(atom)
	}
	const mostCounted = 3
	for _, f := range m.functions {
		if s.newTerms == mostCounted || s.newTerms > 0 && m.generative == 0 {
			break
		}
		if m.lookUp(f) == nil {
			s.makesTerms, s.newTerms = true, s.newTerms+1
		}
	}
	return s
}

// hasWitness reports whether atom is x ↦ r(x) ∈ r, or the like for the range,
// where the model has no r(x) but has some other pair at x.
func (m *matcher) hasWitness(atom *logic.Term) bool {
	if atom.Op != formula.In || atom.Args[0].Op != formula.Pair {
		return false
	}
	relation := atom.Args[1]
	isChoice := func(t *logic.Term) bool {
		return t.Op == formula.Apply && (t.Args[0] == relation || t.Args[0].Op == formula.Converse && t.Args[0].Args[0] == relation) && m.lookUp(t) == nil
	}
	if !slices.ContainsFunc(atom.Leaves, isChoice) {
		return false
	}
	given := map[int]value{}
	for i, leaf := range atom.Leaves {
		if v, ok := m.evaluate(leaf); ok {
			given[i] = v
		} else if !isChoice(leaf) {
			return false
		}
	}
	return slices.ContainsFunc(m.matching(atom), func(pair *logic.Term) bool {
		m.stepsLeft--
		for i, v := range given {
			if m.model.valueOf(pair.Leaves[i]) != v {
				return false
			}
		}
		return m.model.holds(pair)
	})
}

func (m *matcher) instanceCost() int {
	const undecidedCap = 3
	s := m.survey()
	// The surcharge for a value that no function application called for.
	loose := m.undecided * min(max(s.undecided-1, 0), undecidedCap)
	if s.makesTerms {
		loose += m.unanchored
	}
	if s.repeats {
		loose += m.repetition
	}
	if !s.wanted && s.undecided > 0 {
		loose += m.forward
	}
	surcharge := func(isAnchored bool) int {
		if isAnchored {
			return 0
		}
		return loose
	}
	farthest := m.distance(m.forall)
	for _, domain := range m.domains {
		b := m.binding(domain.variable)
		cost := b.cost + surcharge(b.anchored || domain.compared)
		if b.applied {
			cost = min(cost, b.cost+m.typing)
		}
		for _, trigger := range domain.triggers {
			if cost <= farthest {
				break
			}
			if t := m.lookUp(trigger); t != nil {
				cost = min(cost, m.distance(t)+surcharge(isFunction(trigger)))
			}
		}
		farthest = max(farthest, cost)
	}
	if !s.wanted && s.undecided > 0 {
		farthest += m.aside + m.generative*s.newTerms
		if m.partial > 0 && len(m.covering) > 0 && !slices.ContainsFunc(m.covering, func(t *logic.Term) bool { return m.lookUp(t) != nil }) {
			farthest += m.partial
		}
	}
	return farthest + 1
}
