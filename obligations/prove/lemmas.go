package prove

// This file offers facts about the operators that the solver takes for
// uninterpreted functions.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate/logic"
)

func (a *attempt) offerLemmas() {
	byOp := map[formula.Op][]*logic.Term{}
	for _, t := range a.model.terms {
		if t.Symbol != 0 && (isShape(t) || t.Op != formula.In && t.Op != formula.Apply) {
			byOp[t.Op] = append(byOp[t.Op], t)
		}
	}
	for _, t := range a.model.terms {
		if t.Symbol == 0 {
			continue
		}
		if a.stepsLeft <= 0 || !a.affordable(a.distance(t)+1) {
			break
		}
		switch t.Op {
		case formula.In:
			a.offerExtensionality(t)
			if isShape(t) && a.model.holds(t) {
				a.offerSchemas(t, byOp)
			}
		case formula.Min, formula.Max:
			a.offerSameSet(t, byOp[t.Op])
			a.offerCongruences(t)
			a.offerSchemas(t, byOp)
		case formula.Apply:
			a.offerExtensionality(t)
			a.offerCongruences(t)
			a.offerSchemas(t, byOp)
		case formula.Times, formula.Divide, formula.Modulo, formula.Exponent:
			a.offerLinearisation(t)
			a.offerSchemas(t, byOp)
		case formula.Card:
			a.offerCounting(t)
			fallthrough
		default:
			if t.Type.Kind != formula.Power && t.Op != formula.Subset {
				a.offerCongruences(t)
				a.offerSchemas(t, byOp)
			}
		}
	}
}

// offerLemma offers a true statement about subject, unless it was made before.
func (a *attempt) offerLemma(subject, lemma *logic.Term, cost int) {
	a.stepsLeft -= stepsPerSubstitution
	if lemma == nil || slices.Contains(a.node(subject).companions, lemma) || a.satisfies(lemma) {
		return
	}
	a.offer(cost, func() { a.assertAbout(subject, lemma, cost) })
}

func (a *attempt) offerSchemas(t *logic.Term, byOp map[formula.Op][]*logic.Term) {
	for _, schema := range a.schemas.get(t, logic.Schemas) {
		cost := a.distance(t) + int(schema.Cost)
		switch {
		case schema.Cost == logic.Free || !a.affordable(cost):
		case schema.Partner == 0:
			a.offerLemma(t, a.instance(schema, t, nil), cost)
		default:
			for _, shape := range a.shapesOf(t.Args[0]) {
				a.offerLemma(t, a.instance(schema, t, shape), cost)
			}
			for _, partner := range byOp[schema.Partner] {
				if cost := max(cost, a.distance(partner)+int(schema.Cost)); partner != t && a.affordable(cost) {
					a.offerLemma(t, a.instance(schema, t, partner), cost)
				}
			}
		}
	}
}

// shapesOf returns the premises that a set, or the relation that it is the
// domain or range of, is a subset or a function.
func (a *attempt) shapesOf(set *logic.Term) []*logic.Term {
	if set.Op == formula.Dom || set.Op == formula.Ran {
		set = set.Args[0]
	}
	shapes, _ := a.premises.shapes.get(set)
	return shapes
}

type instanceKey struct {
	schema        *logic.Schema
	first, second *logic.Term
}

func (w *workspace) instance(schema *logic.Schema, first, second *logic.Term) *logic.Term {
	return w.schemaInstances.get(instanceKey{schema, first, second}, func(instanceKey) *logic.Term {
		return w.store.Instance(schema, first, second)
	})
}

// offerCongruences restates t for each compound set that equals its operand.
func (a *attempt) offerCongruences(t *logic.Term) {
	set := t.Args[0]
	for _, equal := range a.model.classes[a.model.classOf(set)] {
		if cost := max(a.distance(t), a.distance(equal)) + 1; equal != set && !equal.IsOpaque() && equal.Op != logic.Ite && a.affordable(cost) {
			lemma := a.store.Congruence(t, equal)
			if a.stepsLeft -= stepsPerSubstitution; lemma != a.store.True && !slices.Contains(a.node(t).companions, lemma) {
				a.offer(cost, func() { a.assertAbout(t, lemma, cost) })
			}
		}
	}
}

// offerCounting compares the size of a set with the members that it has in the
// model. A larger size then calls for one more, and so on.
func (a *attempt) offerCounting(card *logic.Term) {
	const largest = 8
	mostMembers := int(min(max(a.model.valueOf(card), 0)+1, largest)) // One too many is enough.
	set, cost := card.Args[0], a.distance(card)+a.counting
	if !a.affordable(cost) {
		return
	}
	var members []*logic.Term
	for _, x := range a.model.byType[set.Type.Elem] {
		if a.stepsLeft -= stepsPerSubstitution; len(members) < mostMembers && a.satisfies(a.store.Member(x, set)) {
			members, cost = append(members, x), max(cost, a.distance(x)+1)
		}
	}
	if len(members) > 0 && value(len(members)) != a.model.valueOf(card) {
		a.offerLemma(card, a.store.Counting(card, members), cost)
	}
}

// offerExtensionality looks for an application like t that has another result,
// and differs from t only in sets that might have the same members.
func (a *attempt) offerExtensionality(t *logic.Term) {
	m, subject := &a.model, t.Subject()
	isSet := func(i int) bool { return i != subject && t.Leaves[i].Type.Kind == formula.Power }
	hasSet := false
	for i := range t.Leaves {
		hasSet = hasSet || isSet(i)
	}
	if !hasSet {
		return
	}
	for _, other := range m.bySubject[subjectKey(t.Symbol, m.valueOf(t.Leaves[subject]))] {
		a.stepsLeft--
		cost := a.distance(t) + a.extensionality
		if a.distance(other) > a.distance(t) || !a.affordable(cost) {
			return
		}
		var differing []int
		for i, leaf := range t.Leaves {
			if m.valueOf(leaf) != m.valueOf(other.Leaves[i]) {
				differing = append(differing, i)
			}
		}
		if m.valueOf(t) != m.valueOf(other) && len(differing) > 0 && !slices.ContainsFunc(differing, func(i int) bool { return !isSet(i) }) {
			a.offerLemma(t, a.store.Extensionality(t.Leaves[differing[0]], other.Leaves[differing[0]]), cost+len(differing)-1)
		}
	}
}

// offerSameSet compares the operand of t with those of others that have another value.
func (a *attempt) offerSameSet(t *logic.Term, others []*logic.Term) {
	for _, other := range others {
		if other == t {
			return
		}
		if cost := a.distance(t) + a.extensionality; a.model.valueOf(t) != a.model.valueOf(other) && a.affordable(cost) {
			a.offerLemma(t, a.store.Extensionality(t.Args[0], other.Args[0]), cost)
		}
	}
}

// offerLinearisation corrects the model where it has a product wrong.
func (a *attempt) offerLinearisation(t *logic.Term) {
	text := func(t *logic.Term) solver.Value {
		v, _ := a.model.text.get(t)
		return v
	}
	x, xKnown := text(t.Args[0]).Int()
	y, yKnown := text(t.Args[1]).Int()
	if !xKnown || !yKnown {
		return
	}
	if right := logic.Compute(t.Op, x, y); right != nil && right.String() != string(text(t)) {
		n := a.node(t)
		cost := n.distance + a.linearisation + n.corrections/2
		a.offer(cost, func() {
			n.corrections++
			a.assertAbout(t, a.store.Linearise(t, x, y), cost)
		})
	}
}
