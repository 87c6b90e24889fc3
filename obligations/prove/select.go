package prove

// This file selects hypotheses, starting from those that share a name with the goal.

import (
	"math/bits"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/logic"
)

// reach notes that a name has come into the proof.
func (a *attempt) reach(name *logic.Term, distance int) {
	n := a.node(name)
	n.distance = min(n.distance, distance)
	if !n.reached {
		n.reached = true
		facts, _ := a.premises.byName.get(name)
		if a.mode == defined {
			conditions, _ := a.premises.conditionsByName.get(name)
			a.await(conditions)
		}
		for i, fact := range facts {
			if cost := a.commonness(name, fact); cost > 0 {
				a.postpone(fact, distance+cost)
			} else {
				a.await(facts[i : i+1])
			}
		}
	}
}

// commonness is the cost of reaching a ∀ by a name that is in many more facts than its rarest name
// is, or while rarer ones are not in the proof. Such a ∀ is most likely about another name. This is the idea of SInE selection.
func (a *attempt) commonness(name, fact *logic.Term) int {
	const tolerance = 4
	if a.common+a.foreign == 0 || fact.Op != formula.Forall || a.premises.recent.has(fact) {
		return 0
	}
	uses := func(name *logic.Term) int {
		facts, _ := a.premises.byName.get(name)
		return len(facts)
	}
	rarest, foreign := uses(name), 0
	for _, other := range a.constantsOf(fact) {
		if rarest = min(rarest, uses(other)); !a.node(other).reached && uses(other) <= uses(name) {
			foreign++
		}
	}
	if a.mayDefine(fact, name) {
		return min(foreign, 1)
	}
	return a.foreign*foreign + a.common*bits.Len(uint(uses(name)/(tolerance*rarest)))
}

// mayDefine reports whether a ∀ concludes that something is in the named set, and not from its being
// in some other named set that the proof does not have.
func (a *attempt) mayDefine(forall, name *logic.Term) (concludes bool) {
	others, _ := a.premises.byName.get(name)
	for _, literal := range forall.Args[0].Parts(formula.Or) {
		atom, positive := literal.Literal()
		if atom.Op != formula.In {
			continue
		}
		set := atom.Args[1]
		concludes = concludes || positive && set == name
		if facts, _ := a.premises.byName.get(set); !positive && isName(set) && !a.node(set).reached && (atom.Args[0].Op == formula.Pair || len(facts) < len(others)/4) {
			return false
		}
	}
	return concludes
}

// postpone lets a ∀ take part once the limit admits a cost.
func (a *attempt) postpone(forall *logic.Term, cost int) {
	switch n := a.node(forall); {
	case n.awaited:
	case n.remoteness == 0:
		n.remoteness, a.remote = cost, append(a.remote, forall)
	default:
		n.remoteness = min(n.remoteness, cost)
	}
}

// await lets premises compete for a place in the proof. A ∀ competes through
// its instances.
func (a *attempt) await(facts []*logic.Term) {
	for _, fact := range facts {
		n := a.node(fact)
		if n.awaited || isShape(fact) {
			continue
		}
		n.awaited = true
		if fact.Op == formula.Forall {
			a.assertPremise(fact, 0)
		} else {
			a.waiting = append(a.waiting, fact)
		}
	}
}

func (a *attempt) offerHypotheses() {
	if !a.widened && a.affordable(a.unrelated) {
		a.widened = true
		a.await(a.premises.facts)
		a.waiting = append(a.waiting, a.premises.counted...)
	}
	remote := a.remote
	a.remote = nil
	for i, forall := range remote {
		if n := a.node(forall); n.awaited || a.affordable(n.remoteness) {
			a.await(remote[i : i+1])
		} else {
			a.remote = append(a.remote, forall)
		}
	}
	a.waiting = slices.DeleteFunc(a.waiting, func(fact *logic.Term) bool { return a.node(fact).asserted })
	for _, fact := range a.waiting {
		cost := a.hypothesisCost(fact)
		if !a.affordable(cost) {
			continue
		}
		truth, decided := a.evaluate(fact)
		if !decided && !a.premises.recent.has(fact) && !a.defines(fact) {
			cost += a.idle
		}
		if !decided || truth == falseValue {
			a.offer(cost, func() {
				a.stale = 0
				a.assertPremise(fact, cost)
			})
		}
	}
}

// hypothesisCost is low for a fact that has a rare name near the goal, and few
// names that the proof does not have yet.
func (a *attempt) hypothesisCost(fact *logic.Term) int {
	const (
		rare       = 16 // facts for a name; each fourfold more costs one
		strangeCap = 2
	)
	nearest, strange := a.unrelated, 0
	for _, name := range a.constantsOf(fact) {
		a.stepsLeft--
		if n := a.node(name); n.reached {
			facts, _ := a.premises.byName.get(name)
			nearest = min(nearest, n.distance+(bits.Len(uint(len(facts)/rare))+1)/2)
		} else {
			strange++
		}
	}
	cost := nearest + 1 + min(strange, strangeCap)
	if a.premises.recent.has(fact) {
		return min(cost, a.guard)
	}
	return min(cost+a.old, a.unrelated)
}

// defines reports whether a fact equates something with a name in the model.
func (a *attempt) defines(fact *logic.Term) bool {
	return fact.Op == formula.Eq && slices.ContainsFunc(fact.Args, func(side *logic.Term) bool {
		return isName(side) && a.model.relevant.has(side)
	})
}
