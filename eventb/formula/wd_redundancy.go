package formula

// This file deletes the parts of a well-definedness condition that its other
// parts imply. The condition is seen as a tree of ∧, ⇒ and ∀, whose other nodes
// are opaque leaves. A variable of the tree's ∀ is known by its type and its
// position from the root.
//
// A leaf is demanded under premises: the conjuncts, taken whole, of the
// antecedents above it. There are two rules.
//
//  1. A part goes if it is true wherever a reading from left to right reaches it:
//     it is a premise or an instance of one, or it was demanded earlier under
//     premises that all hold here. The variables that the earlier demand does not
//     share with this place are universal there, so they can be taken at their
//     values here. Putting ⊤ for what is true changes neither the truth of the
//     whole nor where it is defined.
//  2. An earlier demand goes if the same leaf is demanded later, in the same
//     antecedent or outside all, under premises that all held at the earlier one.
//     The later demand then implies it.
//
// Each deletion gives a condition that is equivalent whatever values undefined
// terms are given, and so does their sequence. The second rule can leave a part
// without the demand that made it defined, but only where the later demand makes
// the antecedent that they are in, or else the whole, false.
//
// Rodin's procedure makes these deletions and some more, which are unsound: it
// drops the quantifiers of premises when it compares them, and lets an
// assumption stand for a demand.

import (
	"maps"
	"slices"
	"strconv"
)

type conditionNode struct {
	formula  *Formula
	scope    []*Formula // the variables of the enclosing ∀, outermost first
	children []*conditionNode
	deleted  bool
}

func newConditionNode(f *Formula, scope []*Formula) *conditionNode {
	n := &conditionNode{formula: f, scope: scope}
	if f.Op == And || f.Op == Implies || f.Op == Forall {
		for _, arg := range f.Args {
			n.children = append(n.children, newConditionNode(arg, append(slices.Clip(scope), f.Bound...)))
		}
	}
	return n
}

// A place is what is known at one node of the tree. Predicates are held by key.
type place struct {
	antecedent *conditionNode // the innermost one that the node is in, if any
	premises   []string
	// holds has the premises and their instances. Each is true for every value
	// of the variables that are not in scope.
	holds map[string]bool
}

func (p place) grants(premises []string) bool {
	return !slices.ContainsFunc(premises, func(key string) bool { return !p.holds[key] })
}

// A demand is a leaf that the condition asks for at some place.
type demand struct {
	place
	leaf *conditionNode
}

// demands holds the demands for each predicate, by key. The slices are shared
// between copies, so they are never changed in place.
type demands map[string][]demand

func removeRedundancy(condition *Formula) *Formula {
	root := newConditionNode(condition, nil)
	if root.isTooLarge() {
		return condition
	}
	root.prune(place{holds: map[string]bool{}}, demands{})
	return root.rebuild()
}

// isTooLarge reports whether the redundant parts must stay, since each ⇒ copies what is known.
func (n *conditionNode) isTooLarge() bool {
	const mostCopied = 1 << 22
	nodes, implications := n.count()
	return nodes*implications > mostCopied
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

func (n *conditionNode) prune(here place, earlier demands) {
	switch n.formula.Op {
	case And, Forall:
		for _, child := range n.children {
			child.prune(here, earlier)
		}
	case Implies:
		// What an antecedent asks for is known only within it.
		antecedent := n.children[0]
		antecedent.prune(place{antecedent: antecedent, holds: map[string]bool{}}, maps.Clone(earlier))
		here.premises, here.holds = slices.Clip(here.premises), maps.Clone(here.holds)
		here.assume(antecedent)
		n.children[1].prune(here, earlier)
	default:
		n.pruneLeaf(here, earlier)
	}
}

func (n *conditionNode) pruneLeaf(here place, earlier demands) {
	key := n.key()
	if here.holds[key] || slices.ContainsFunc(earlier[key], func(d demand) bool { return here.grants(d.premises) }) {
		n.deleted = true
		return
	}
	var kept []demand
	for _, d := range earlier[key] {
		if d.antecedent == here.antecedent && d.grants(here.premises) {
			d.leaf.deleted = true
		} else {
			kept = append(kept, d)
		}
	}
	earlier[key] = append(kept, demand{here, n})
}

// assume makes premises of what is left of an antecedent, and deletes the parts
// that hold already.
func (p *place) assume(n *conditionNode) {
	if n.formula.Op == And {
		for _, child := range n.children {
			p.assume(child)
		}
		return
	}
	p.learn(n)
	if key := n.key(); key != "" {
		p.premises, p.holds[key] = append(p.premises, key), true
	}
}

// learn notes that a part of an antecedent holds, for every value of its ∀.
func (p *place) learn(n *conditionNode) {
	if n.formula.Op == And || n.formula.Op == Forall {
		for _, child := range n.children {
			p.learn(child)
		}
	} else if key := n.key(); key != "" {
		n.deleted, p.holds[key] = p.holds[key], true
	}
}

// key identifies what is left of a node, and is empty if that is ⊤. Unused
// innermost variables are left out of the scope, so that the node's own binders
// are numbered alike at every depth of the tree. The length of the scope says
// where their numbers start.
func (n *conditionNode) key() string {
	f, scope := n.rebuild(), n.scope
	if f.Op == True {
		return ""
	}
	for len(scope) > 0 && !Mentions(f, scope[len(scope)-1].Name) {
		scope = scope[:len(scope)-1]
	}
	return string(appendKey([]byte(strconv.Itoa(len(scope))+";"), f, slices.Clip(scope)))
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
