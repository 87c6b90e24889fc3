package formula

// This file words a well-definedness condition exactly as Rodin 3.10 does, unsound deletions included.

import (
	"maps"
	"slices"
)

// RodinWording returns the goal that Rodin makes of a condition from [Defined]. It is nearly always
// that of [WD]. Where it is not, it may be weaker, stronger or undefined, so it serves only to
// recognise Rodin's obligation, and says nothing of whether the formula is defined.
func RodinWording(condition *Formula) *Formula {
	root := newConditionNode(condition, nil)
	if root.isTooLarge() {
		return condition
	}
	root.pruneAsRodin(map[string]bool{}, rodinFacts{})
	return Flatten(root.rebuild())
}

// A rodinFact is a leaf and the keys of the hypotheses under which it was met.
type rodinFact struct {
	given map[string]bool
	leaf  *conditionNode
}

// rodinFacts holds the facts about each leaf, by key. Copies share the slices.
type rodinFacts map[string][]rodinFact

func isSubset(a, b map[string]bool) bool {
	for key := range a {
		if !b[key] {
			return false
		}
	}
	return true
}

func (n *conditionNode) pruneAsRodin(given map[string]bool, known rodinFacts) {
	switch n.formula.Op {
	case And, Forall:
		for _, child := range n.children {
			child.pruneAsRodin(given, known)
		}
	case Implies:
		n.children[0].pruneAsRodin(map[string]bool{}, maps.Clone(known))
		given = maps.Clone(given)
		n.children[0].assumeAsRodin(given)
		n.children[1].pruneAsRodin(given, known)
	default:
		key := n.key()
		if given[key] || slices.ContainsFunc(known[key], func(f rodinFact) bool { return isSubset(f.given, given) }) {
			n.deleted = true
			return
		}
		kept := []rodinFact{{given, n}}
		for _, earlier := range known[key] {
			if isSubset(given, earlier.given) {
				earlier.leaf.deleted = true
			} else {
				kept = append(kept, earlier)
			}
		}
		known[key] = kept
	}
}

func (n *conditionNode) assumeAsRodin(given map[string]bool) {
	if n.formula.Op == And || n.formula.Op == Forall {
		for _, child := range n.children {
			child.assumeAsRodin(given)
		}
	} else if key := n.keyWithoutQuantifiers(); key != "" {
		n.deleted, given[key] = given[key], true
	}
}

func (n *conditionNode) keyWithoutQuantifiers() string {
	switch {
	case n.deleted || n.children == nil:
		return n.key()
	case n.formula.Op == Forall:
		return n.children[0].keyWithoutQuantifiers()
	}
	key := string(rune(n.formula.Op)) + "("
	for _, child := range n.children {
		key += child.keyWithoutQuantifiers() + "\xfc"
	}
	return key + ")"
}
