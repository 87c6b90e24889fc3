package prove

// This file searches for instances of a ∀ that the model does not satisfy.

import (
	"math/big"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/logic"
)

// A binding is the value given to a variable. term is nil while it has none.
type binding struct {
	term  *logic.Term
	value value
	// cost is the distance of what the value was taken from, with any surcharge.
	cost int
	// anchored says that a function application called for the value.
	anchored bool
	// applied says that it came from an atom x ↦ f(x) ∈ f.
	applied bool
}

// A matcher binds the variables of one ∀, one after another.
type matcher struct {
	*attempt
	*quantifier
	forall  *logic.Term
	tried   map[uint64]bool // assignments, whole or partial, by hash
	earlier map[uint64]bool // see earlierInstances; nil until it is needed
	// stopAt is the number of steps left at which other quantifiers get their turn.
	stopAt int
}

// stepsPerQuantifier bounds the search for one ∀ in one round.
const stepsPerQuantifier = 20_000

func (a *attempt) offerInstances() {
	m := matcher{attempt: a, tried: map[uint64]bool{}}
	for _, forall := range slices.Concat(a.model.universals, a.universals) {
		if !a.affordable(a.distance(forall) + 1) {
			continue
		}
		m.forall, m.quantifier, m.earlier = forall, a.quantifier(forall), nil
		m.stopAt = max(a.stepsLeft-stepsPerQuantifier, 0)
		if len(m.tried) > 0 {
			m.tried = map[uint64]bool{}
		}
		m.bindNext()
	}
}

func (m *matcher) binding(v *logic.Term) binding {
	b, _ := m.model.variables.get(v)
	return b
}

// bind gives a variable a value for as long as then runs.
func (m *matcher) bind(v *logic.Term, b binding, then func()) {
	m.model.variables.set(v, b)
	defer m.model.variables.set(v, binding{})
	then()
}

// extend goes on from an assignment, unless it was tried or satisfies the body.
func (m *matcher) extend() {
	key := uint64(0)
	for i, v := range m.variables {
		if b := m.binding(v); b.term != nil {
			key = assignmentKey(key, i, b.value)
		}
	}
	if m.stepsLeft--; m.tried[key] || m.earlier[key] {
		return
	}
	m.tried[key] = true
	if m.satisfies(m.body) {
		return
	}
	if !m.bindNext() && !m.earlierInstances()[key] {
		m.offerInstance()
	}
}

func assignmentKey(key uint64, variable int, v value) uint64 {
	return logic.Mix(logic.Mix(key, uint64(variable+1)), uint64(v))
}

// earlierInstances returns the assignments of the instances of earlier rounds, at their
// values in this model.
func (m *matcher) earlierInstances() map[uint64]bool {
	if m.earlier == nil {
		m.earlier = map[uint64]bool{}
		for _, terms := range m.node(m.forall).instances {
			key := uint64(0)
			for i, t := range terms {
				key = assignmentKey(key, i, m.valueOrSerial(t))
			}
			m.earlier[key] = true
		}
	}
	return m.earlier
}

// bindNext tries the values for the next unbound variable, if there is one.
func (m *matcher) bindNext() bool {
	i := slices.IndexFunc(m.domains, func(s domain) bool { return m.binding(s.variable).term == nil })
	if i < 0 {
		return false
	}
	s := &m.domains[i]
	for j, trigger := range s.triggers {
		// What is found through a premise alone will be charged for it, so it need not be matched earlier.
		surcharge := 0
		if i == 0 && s.premise[j] {
			surcharge = m.forward
		}
		for _, t := range m.matching(trigger) {
			if m.stepsLeft <= m.stopAt || !m.affordable(m.distance(t)+surcharge+1) {
				break
			}
			m.matchLeaves(trigger, t, 0, binding{cost: m.distance(t), anchored: isFunction(trigger), applied: isChosenPair(t)}, func() {
				if m.binding(s.variable).term != nil {
					m.extend()
				}
			})
		}
	}
	if !s.restricted {
		m.guess(s)
	} else if len(s.images) > 0 && m.affordable(m.distance(m.forall)+m.boundary+1) {
		for _, image := range s.images {
			m.try(s.variable, image, m.distance(m.forall)+m.boundary)
		}
	}
	return true
}

// isChosenPair reports whether t is x ↦ f(x) ∈ f.
func isChosenPair(t *logic.Term) bool {
	if t.Op != formula.In {
		return false
	}
	last := t.Leaves[t.Subject()-1]
	return last.Op == formula.Apply && last.Args[0] == t.Args[1]
}

// guess tries the values for a variable that no trigger suggests.
func (m *matcher) guess(s *domain) {
	boundary, guessed := m.boundary, m.guessed
	if s.compared {
		boundary, guessed = 0, 0
	}
	if len(s.boundaries) > 0 && m.affordable(boundary+1) {
		for _, edge := range s.boundaries {
			if t := m.ground(edge); t != nil {
				m.try(s.variable, t, boundary)
			}
		}
	}
	if !m.affordable(guessed + 1) {
		return
	}
	t := s.variable.Type
	for _, term := range m.model.byType[t] {
		if m.stepsLeft <= m.stopAt || !m.affordable(m.distance(term)+guessed+1) {
			break
		}
		m.try(s.variable, term, m.distance(term)+guessed)
	}
	for _, term := range m.standardValues(t) {
		m.try(s.variable, term, guessed)
	}
}

func (m *matcher) standardValues(t *formula.Type) []*logic.Term {
	switch {
	case t.Kind == formula.Boolean:
		return []*logic.Term{m.store.True, m.store.False}
	case t.Kind == formula.Integer:
		return []*logic.Term{m.store.Number(new(big.Int))}
	case t.Kind == formula.Power:
		empty, whole := m.store.Extremes(t)
		return slices.Concat([]*logic.Term{empty, whole}, m.premises.goalSets[t], m.smallSets(t))
	case len(m.model.byType[t]) == 0 && (!m.node(m.forall).awaited || m.widened):
		// A carrier set is never empty, and no model has a name that is blank.
		return []*logic.Term{m.store.Constant("", t)}
	default:
		return nil
	}
}

// smallSets returns the sets of one or two of the nearest values.
func (m *matcher) smallSets(t *formula.Type) (sets []*logic.Term) {
	const nearest = 3
	if !m.affordable(m.guessed + m.smallSet) {
		return nil
	}
	examples := m.model.byType[t.Elem]
	for i, x := range examples[:min(len(examples), nearest)] {
		sets = append(sets, m.store.Enumeration(x))
		for _, y := range examples[:i] {
			sets = append(sets, m.store.Enumeration(y, x))
		}
	}
	return sets
}

// try binds a variable to a ground term, which need not be in the model.
func (m *matcher) try(v, t *logic.Term, cost int) {
	m.bind(v, binding{term: t, value: m.valueOrSerial(t), cost: cost}, m.extend)
}

// valueOrSerial returns the value of a ground term, or else one that is its own.
func (a *attempt) valueOrSerial(t *logic.Term) value {
	if v, ok := a.evaluate(t); ok {
		return v
	}
	return 2*largeValue + value(t.ID)
}

// ground returns t at the values bound, or nil if it has an unbound variable.
func (m *matcher) ground(t *logic.Term) *logic.Term {
	if t.IsGround() {
		return t
	}
	values := make([]*logic.Term, len(t.Free))
	for i, v := range t.Free {
		if values[i] = m.binding(v).term; values[i] == nil {
			return nil
		}
	}
	m.stepsLeft -= stepsPerSubstitution
	return m.store.Substitute(t, t.Free, values)
}

func (m *matcher) offerInstance() {
	cost := m.instanceCost()
	if !m.affordable(cost) {
		return
	}
	a, forall, q := m.attempt, m.forall, m.quantifier
	values := make([]*logic.Term, len(q.variables))
	for i, v := range q.variables {
		values[i] = m.binding(v).term
	}
	a.offer(cost, func() {
		n := a.node(forall)
		if len(n.instances) == 0 && (n.awaited || n.distance <= a.premise) {
			a.stale = 0
		}
		n.instances = append(n.instances, values)
		a.stepsLeft -= stepsPerInstance
		a.assertUnder(forall, a.store.Substitute(q.body, q.variables, values), cost)
	})
}
