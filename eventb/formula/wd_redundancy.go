package formula

// This file deletes the parts of a well-definedness condition that follow from
// its other parts, by Rodin's procedure. The condition is seen as a tree of ∧,
// ⇒ and ∀, whose other nodes are opaque leaves.
//
// Rodin also makes two deletions that lose part of the condition, and those are
// left out: see [conditionNode.pruneLeaf] and [conditionNode.assume].

import (
	"maps"
	"slices"
	"strconv"
)

type conditionNode struct {
	formula  *Formula
	scope    []*Formula // the variables of the enclosing ∀, outermost first
	children []*conditionNode
	// antecedents counts the ⇒ that have the node on their left.
	antecedents int
	deleted     bool
}

func newConditionNode(f *Formula, scope []*Formula, antecedents int) *conditionNode {
	n := &conditionNode{formula: f, scope: scope, antecedents: antecedents}
	if f.Op == And || f.Op == Implies || f.Op == Forall {
		for i, arg := range f.Args {
			inside := antecedents
			if f.Op == Implies && i == 0 {
				inside++
			}
			n.children = append(n.children, newConditionNode(arg, append(slices.Clip(scope), f.Bound...), inside))
		}
	}
	return n
}

// assumptions is a set of predicates, by key.
type assumptions map[string]bool

func (a assumptions) within(b assumptions) bool {
	for key := range a {
		if !b[key] {
			return false
		}
	}
	return true
}

// A fact is a leaf that the condition demands under some assumptions.
type fact struct {
	given assumptions
	leaf  *conditionNode
}

// facts holds the facts about each predicate, by key. The slices are shared
// between copies, so they are never changed in place.
type facts map[string][]fact

func removeRedundancy(condition *Formula) *Formula {
	// Each ⇒ copies what is known. Beyond this, the redundant parts stay.
	const mostCopied = 1 << 22
	root := newConditionNode(condition, nil, 0)
	if nodes, implications := root.count(); nodes*implications > mostCopied {
		return condition
	}
	root.prune(assumptions{}, facts{})
	return root.rebuild()
}

func (n *conditionNode) count() (nodes, implications int64) {
	if n.formula.Op == Implies {
		implications++
	}
	for _, child := range n.children {
		below, implicationsBelow := child.count()
		nodes, implications = nodes+below, implications+implicationsBelow
	}
	return nodes + 1, implications
}

func (n *conditionNode) prune(given assumptions, known facts) {
	switch n.formula.Op {
	case And, Forall:
		for _, child := range n.children {
			child.prune(given, known)
		}
	case Implies:
		n.children[0].prune(assumptions{}, maps.Clone(known))
		given = maps.Clone(given)
		n.children[0].assume(given)
		n.children[1].prune(given, known)
	default:
		n.pruneLeaf(given, known)
	}
}

func (n *conditionNode) pruneLeaf(given assumptions, known facts) {
	key := n.key()
	if given[key] || slices.ContainsFunc(known[key], func(f fact) bool { return f.given.within(given) }) {
		n.deleted = true
		return
	}
	kept := []fact{{given, n}}
	for _, earlier := range known[key] {
		// In (P ⇒ Q) ∧ (Q ⇒ R) the second Q is assumed, so it cannot stand for the first.
		if earlier.leaf.antecedents == n.antecedents && given.within(earlier.given) {
			earlier.leaf.deleted = true
		} else {
			kept = append(kept, earlier)
		}
	}
	known[key] = kept
}

// assume adds the surviving parts of an antecedent, and deletes repeated ones.
func (n *conditionNode) assume(given assumptions) {
	// The parts lose their quantifiers, yet (∀x·P) ⇒ Q does not imply ∀x·P ⇒ Q.
	// The whole is assumed too, which tells the two apart.
	if n.formula.Op == Forall || n.formula.Op == Implies {
		given[n.exactKey()] = true
	}
	switch {
	case n.deleted:
	case n.formula.Op == And || n.formula.Op == Forall:
		for _, child := range n.children {
			child.assume(given)
		}
	default:
		key := n.key()
		n.deleted = given[key]
		given[key] = true
	}
}

// key identifies a part, with the variables of the tree's ∀ numbered from the
// root and those quantifiers left out.
func (n *conditionNode) key() string {
	switch {
	case n.deleted:
		return ""
	case n.children == nil:
		return n.exactKey()
	case n.formula.Op == Forall:
		return n.children[0].key()
	}
	key := string(rune(n.formula.Op)) + "("
	for _, child := range n.children {
		key += child.key() + "\xfc"
	}
	return key + ")"
}

// exactKey identifies the node's formula. Unused innermost variables are left
// out of the scope, so that its own binders are numbered alike at every depth of
// the tree. The length of the scope says where their numbers start.
func (n *conditionNode) exactKey() string {
	scope := n.scope
	for len(scope) > 0 && !Mentions(n.formula, scope[len(scope)-1].Name) {
		scope = scope[:len(scope)-1]
	}
	return string(appendKey([]byte(strconv.Itoa(len(scope))+";"), n.formula, slices.Clip(scope)))
}

func (n *conditionNode) rebuild() *Formula {
	if n.deleted {
		return Top
	}
	parts := make([]*Formula, len(n.children))
	for i, child := range n.children {
		parts[i] = child.rebuild()
	}
	switch n.formula.Op {
	case And:
		return Conjoin(parts...)
	case Implies:
		return imply(parts[0], parts[1])
	case Forall:
		return quantify(Forall, n.formula.Bound, parts[0])
	default:
		return n.formula
	}
}
