package prove

// This file tells the solver facts, and keeps track of the terms in them.

import (
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/logic"
)

// A node is what an attempt knows of a term.
type node struct {
	// distance is the cost of the cheapest fact that has the term.
	distance int
	// polarities says how the term occurs in what the solver was told.
	polarities  polarity
	asserted    bool
	origin      origin // of a term that is asserted
	awaited     bool   // a premise that is waiting or asserted
	unwitnessed bool   // an atom whose negation has yet to be unfolded
	remoteness  int    // the cost of a ∀ in attempt.remote
	reached     bool   // a name whose premises are awaited

	// consequences hold when the term, a literal, does. companions are the lemmas
	// about the term, and the values in a ∀. Both matter to a model only if the
	// term does.
	consequences, companions []*logic.Term
	// instances lists the values at which a ∀ has been instantiated.
	instances [][]*logic.Term
	// corrections counts the linearisations of a product.
	corrections int
}

type polarity uint8

const (
	positive polarity = 1 << iota
	negative
	mixed = positive | negative
)

func (p polarity) flipped() polarity { return p&positive<<1 | p&negative>>1 }

func (a *attempt) node(t *logic.Term) *node {
	n, ok := a.nodes.get(t)
	if !ok {
		n = &node{distance: noCost}
		a.nodes.set(t, n)
	}
	return n
}

func (a *attempt) distance(t *logic.Term) int { return a.node(t).distance }

// send tells the solver a statement that follows from its origin.
func (a *attempt) send(t *logic.Term, from origin) {
	a.assertions = append(a.assertions, assertion{t, from})
	a.script.assert(t)
}

func (a *attempt) assertPremise(fact *logic.Term, distance int) {
	from, _ := a.premises.known.get(fact)
	a.assert(fact, from, distance)
}

// assert adds a true statement. A ∀ is only sent if something else mentions it.
func (a *attempt) assert(fact *logic.Term, from origin, distance int) {
	for _, part := range fact.Parts(formula.And) {
		n := a.node(part)
		if n.asserted {
			continue
		}
		n.asserted, n.origin = true, from
		if a.watcher != nil {
			a.tell("  %d, from %v: %v", distance, from, a.printer.String(part))
		}
		if part.Op == formula.Forall {
			a.universals = append(a.universals, part)
			if n.polarities == 0 {
				a.enter(part, distance)
				continue
			}
		}
		a.roots = append(a.roots, part)
		a.send(part, from)
		a.watch(part, distance, positive)
	}
}

// enter brings a ∀ into play, with the axioms of the relations that it applies.
func (a *attempt) enter(forall *logic.Term, distance int) {
	n := a.node(forall)
	n.distance = min(n.distance, distance)
	if !n.awaited {
		for _, name := range a.constantsOf(forall) {
			a.reach(name, distance)
		}
		for _, t := range a.quantifier(forall).values {
			a.watch(t, distance, mixed)
			if n.asserted {
				a.roots = append(a.roots, t)
			} else {
				n.companions = append(n.companions, t)
			}
		}
	}
	for _, relation := range a.quantifier(forall).applied {
		a.assertChoice(relation)
	}
}

func (a *attempt) assertChoice(relation *logic.Term) {
	if axiom := a.choices.get(relation, a.store.Choice); axiom != nil {
		a.node(axiom).awaited = true // like a premise, it reaches no name until it has an instance
		a.assert(axiom, valid, 0)
	}
}

// assertUnder adds a statement that follows from a literal.
func (a *attempt) assertUnder(literal, consequence *logic.Term, distance int) {
	n := a.node(literal)
	if n.asserted {
		a.assert(consequence, n.origin, distance)
		return
	}
	if a.watcher != nil {
		a.tell("  %d, if %v: %v", distance, a.printer.String(literal), a.printer.String(consequence))
	}
	n.consequences = append(n.consequences, consequence)
	a.send(a.store.Implies(literal, consequence), valid)
	a.watch(consequence, distance, positive)
}

// assertAbout adds a true statement that is of use only while subject is.
func (a *attempt) assertAbout(subject, lemma *logic.Term, distance int) {
	if lemma != a.store.True {
		if a.watcher != nil {
			a.tell("  %d, from %v: %v", distance, valid, a.printer.String(lemma))
		}
		n := a.node(subject)
		n.companions = append(n.companions, lemma)
		a.send(lemma, valid)
		a.watch(lemma, distance, positive)
	}
}

// watch notes an occurrence of a term, and adds what the term needs to mean
// anything to the solver.
func (a *attempt) watch(t *logic.Term, distance int, p polarity) {
	n := a.node(t)
	added := p &^ n.polarities
	if added == 0 && n.distance <= distance {
		return
	}
	first := n.polarities == 0
	n.polarities, n.distance = n.polarities|p, min(n.distance, distance)
	switch {
	case t.Op == formula.Not:
		a.watch(t.Args[0], distance, p.flipped())
		return
	case t.Op == formula.And || t.Op == formula.Or:
		for _, arg := range t.Args {
			a.watch(arg, distance, p)
		}
		return
	case !t.IsBinder():
		for _, leaf := range t.Leaves {
			a.watch(leaf, distance, mixed)
		}
	}
	if first {
		a.introduce(t, n)
	}
	if t.Type == formula.BooleanType {
		a.unfold(t, n.distance, added)
	}
}

// introduce handles the first occurrence of an atom or a value.
func (a *attempt) introduce(t *logic.Term, n *node) {
	a.stepsLeft -= stepsPerTerm
	a.watched, a.watchedText = append(a.watched, t), append(a.watchedText, a.script.name(t))
	switch {
	case isName(t):
		a.reach(t, n.distance)
	case t.Op == formula.Forall:
		a.enter(t, n.distance)
	case t.Op == formula.Apply:
		a.assertChoice(t.Args[0])
	}
	if t.Type == formula.BooleanType {
		if n.asserted && t.Op == formula.Forall {
			a.send(t, n.origin)
		}
		for _, literal := range []*logic.Term{t, a.store.Not(t)} {
			if a.premises.known.has(literal) {
				a.assertPremise(literal, n.distance)
			}
		}
	}
	for _, schema := range a.schemas.get(t, logic.Schemas) {
		if schema.Cost == logic.Free && (t.Op != formula.Times || a.mode != nonlinear) {
			a.assertAbout(t, a.store.Instance(schema, t), n.distance)
		}
	}
}

// unfold ties an atom to its definition, and a ∀ to its counterexample, in the
// directions that its polarities need.
func (a *attempt) unfold(atom *logic.Term, distance int, p polarity) {
	s := a.store
	if a.premises.known.has(atom) && (a.mode == defined || !a.premises.isCondition.has(atom)) {
		return // it cannot be false, and its definition is among the premises
	}
	if p&negative != 0 && a.lazy > 0 && distance > 0 && !a.eagerly && (atom.Op == formula.Forall || s.Definition(atom) != nil) {
		a.node(atom).unwitnessed, p = true, p&^negative
	}
	if distance > 0 {
		distance += a.unfolding
	}
	if atom.Op == formula.Forall && p&negative != 0 && !a.node(atom).asserted {
		a.assertUnder(s.Not(atom), s.Not(s.Counterexample(atom)), distance)
	}
	if p == 0 || s.Definition(atom) == nil {
		return
	}
	// The solver itself knows that equal values have the same members.
	if p&positive != 0 && (atom.Op != formula.Eq || !atom.Args[1].IsOpaque()) {
		a.assertUnder(atom, s.Definition(atom), distance)
	}
	if p&negative != 0 {
		if !isComparison(atom) {
			distance += a.unbounded
		}
		a.assertUnder(s.Not(atom), s.Not(s.Definition(atom)), distance)
	}
}

// offerWitnesses offers to unfold the atoms that the model needs to be false, if that was put off.
func (a *attempt) offerWitnesses() {
	for _, atom := range a.model.terms {
		if n := a.node(atom); n.unwitnessed && !a.model.holds(atom) {
			a.offer(n.distance+a.lazy-1, func() {
				n.unwitnessed, a.eagerly = false, true
				a.unfold(atom, n.distance+a.lazy-1, negative)
				a.eagerly = false
			})
		}
	}
}
