// Package term is a graph of Boolean, integer and bit-vector terms.
//
// A [Graph] builds each term once, so equal terms compare equal with ==, and it
// folds constants as it builds. Negation is a mark on a [Term] and not a node, so
// conjunction is the only connective: a disjunction is a negated conjunction.
// Arithmetic is linear and never wraps.
package term

import (
	"math/big"
	"slices"
)

// A Term names a node of a [Graph], or the negation of a Boolean node.
// A term is greater than every term it was built from.
type Term int32

// The terms that every graph shares.
const (
	None  Term = 0 // no term
	True  Term = 2
	False Term = 3
)

// Not negates a Boolean term.
func (t Term) Not() Term { return t ^ 1 }

// Negated reports whether t is the negation of its node.
func (t Term) Negated() bool { return t&1 == 1 }

// Node returns t without its negation.
func (t Term) Node() Term { return t &^ 1 }

// Index numbers the node of t, from 1 up to but not including [Graph.Size].
func (t Term) Index() int { return int(t >> 1) }

// Truth returns [True] or [False].
func Truth(b bool) Term {
	if b {
		return True
	}
	return False
}

// A Sort is Bool, Int, or the width of a bit-vector.
type Sort int32

// The sorts that are not bit-vectors.
const (
	Bool Sort = 0
	Int  Sort = -1
)

// An Op is the operator of a node.
type Op uint8

// The operators. Constant operands are nodes too, and come last.
const (
	OpTrue   Op = iota // the Boolean constant
	OpNumber           // an integer constant
	OpVar              // a variable
	OpAnd              // two or more Booleans
	OpEq               // two terms of one sort
	OpIte              // a condition and two terms of one sort
	OpLe               // two integers
	OpAdd              // two or more integers
	OpScale            // an integer times a constant
	OpDiv              // an integer over a positive constant, rounded down
	OpBit              // a bit-vector and a constant position, 0 being the lowest
	OpVector           // one or more Booleans, the lowest bit first
)

type node struct {
	op    Op
	sort  Sort
	start int32 // into operands, names or numbers
	count int32 // of operands
}

// A Graph holds terms. It is not safe for concurrent use.
type Graph struct {
	nodes    []node
	operands []Term
	names    []string
	numbers  []*big.Int
	small    map[int64]Term
	large    map[string]Term
	table    []Term // open addressing over the nodes that have operands
	scratch  []Term
}

// NewGraph returns a graph that holds only [True] and [False].
func NewGraph() *Graph {
	return &Graph{
		nodes: make([]node, 2, 256),
		small: map[int64]Term{},
		large: map[string]Term{},
		table: make([]Term, 512),
	}
}

// Size is one more than the highest [Term.Index] so far.
func (g *Graph) Size() int { return len(g.nodes) }

// Weight counts nodes and operands, and so measures the graph's memory.
func (g *Graph) Weight() int { return len(g.nodes) + len(g.operands) }

// Op returns the operator of t's node.
func (g *Graph) Op(t Term) Op { return g.nodes[t.Index()].op }

// Sort returns the sort of t.
func (g *Graph) Sort(t Term) Sort { return g.nodes[t.Index()].sort }

// Args returns the operands of t's node, which the caller must not change.
func (g *Graph) Args(t Term) []Term {
	n := g.nodes[t.Index()]
	if n.count == 0 {
		return nil
	}
	return g.operands[n.start : n.start+n.count : n.start+n.count]
}

// Var returns a new variable. The name is for printing and need not be unique.
func (g *Graph) Var(name string, sort Sort) Term {
	g.names = append(g.names, name)
	return g.add(node{op: OpVar, sort: sort, start: int32(len(g.names) - 1)})
}

// Name returns the name of a variable.
func (g *Graph) Name(variable Term) string { return g.names[g.nodes[variable.Index()].start] }

func (g *Graph) add(n node) Term {
	g.nodes = append(g.nodes, n)
	return Term(len(g.nodes)-1) << 1
}

// intern returns the one node with this operator and these operands.
func (g *Graph) intern(op Op, sort Sort, args ...Term) Term {
	slot := g.slot(op, args)
	if t := g.table[slot]; t != None {
		return t
	}
	t := g.add(node{op: op, sort: sort, start: int32(len(g.operands)), count: int32(len(args))})
	g.operands = append(g.operands, args...)
	g.table[slot] = t
	if 2*len(g.nodes) > len(g.table) {
		g.grow()
	}
	return t
}

func (g *Graph) slot(op Op, args []Term) int {
	hash := uint64(op)
	for _, a := range args {
		hash = (hash ^ uint64(a)) * 0x9E3779B97F4A7C15
		hash ^= hash >> 29
	}
	mask := len(g.table) - 1
	for i := int(hash>>33) & mask; ; i = (i + 1) & mask {
		if t := g.table[i]; t == None || g.Op(t) == op && slices.Equal(g.Args(t), args) {
			return i
		}
	}
}

func (g *Graph) grow() {
	old := g.table
	g.table = make([]Term, 4*len(old))
	for _, t := range old {
		if t != None {
			g.table[g.slot(g.Op(t), g.Args(t))] = t
		}
	}
}
