package unfold

// This file encodes a value of a recursive datatype as a finite function from positions to nodes.

import (
	"context"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// positions number the nodes of a tree.
type positions interface {
	root() *formula.Formula
	all() *formula.Formula
	// variable returns a pattern of new names that matches any position.
	variable(stem string, beside ...*formula.Formula) (pattern *formula.Formula, names []*formula.Formula)
	// child returns the position of a node's child i.
	child(i int, position *formula.Formula) *formula.Formula
	// under returns where a position comes to be when its tree becomes child i of a new root.
	under(i int, position *formula.Formula) *formula.Formula
	// within is the inverse of under, and says when it applies.
	within(i int, position *formula.Formula) (applies, inner *formula.Formula)
}

// linear positions count from 1, and serve where no node has two children.
type linear struct{}

func (linear) root() *formula.Formula { return one }
func (linear) all() *formula.Formula  { return formula.New(formula.Naturals1) }

func (linear) variable(stem string, beside ...*formula.Formula) (*formula.Formula, []*formula.Formula) {
	i := fresh(stem, formula.IntegerType, beside...)
	return i, []*formula.Formula{i}
}

func (linear) child(_ int, position *formula.Formula) *formula.Formula {
	return arithmetic(formula.Plus, position, 1)
}

func (l linear) under(i int, position *formula.Formula) *formula.Formula { return l.child(i, position) }

func (linear) within(_ int, position *formula.Formula) (applies, inner *formula.Formula) {
	return formula.New(formula.Greater, position, one), arithmetic(formula.Minus, position, 1)
}

// A branching position is p ↦ w. The digits of p, in this base and lowest first, are the children
// on the way from the root, and w is the weight of the next digit.
type branching int

func (branching) root() *formula.Formula { return pair(formula.NewInt(0), one) }

func (branching) all() *formula.Formula {
	return formula.New(formula.Cross, formula.New(formula.Naturals), formula.New(formula.Naturals1))
}

func (branching) variable(stem string, beside ...*formula.Formula) (*formula.Formula, []*formula.Formula) {
	p, w := fresh(stem, formula.IntegerType, beside...), fresh(stem+"w", formula.IntegerType, beside...)
	return pair(p, w), []*formula.Formula{p, w}
}

func (b branching) child(i int, position *formula.Formula) *formula.Formula {
	p, w := position.Args[0], position.Args[1]
	if i > 0 {
		p = formula.New(formula.Plus, p, arithmetic(formula.Times, w, i))
	}
	return pair(p, arithmetic(formula.Times, w, int(b)))
}

func (b branching) under(i int, position *formula.Formula) *formula.Formula {
	return pair(arithmetic(formula.Plus, arithmetic(formula.Times, position.Args[0], int(b)), i), arithmetic(formula.Times, position.Args[1], int(b)))
}

func (b branching) within(i int, position *formula.Formula) (applies, inner *formula.Formula) {
	p, w := position.Args[0], position.Args[1]
	return all(formula.New(formula.Greater, w, one), same(arithmetic(formula.Modulo, p, int(b)), formula.NewInt(int64(i)))),
		pair(arithmetic(formula.Divide, p, int(b)), arithmetic(formula.Divide, w, int(b)))
}

// arithmetic applies an operator to a formula and a small number.
func arithmetic(op formula.Op, a *formula.Formula, b int) *formula.Formula {
	f := formula.New(op, a, formula.NewInt(int64(b)))
	if a.Op == formula.Literal {
		if v, err := (eval.Evaluator{}).Value(context.Background(), f); err == nil {
			return formula.NewLiteral(v.(eval.Int).Big())
		}
	}
	return f
}

// moved returns the nodes of a tree for which move applies, at the positions that it gives.
func moved(value *formula.Formula, p positions, move func(position *formula.Formula) (applies, to *formula.Formula)) *formula.Formula {
	if value.Op == formula.Empty {
		return value
	}
	position, names := p.variable("i", value)
	applies, to := move(position)
	if value.Op == formula.Enumeration && applies.Op == formula.True && !slices.ContainsFunc(value.Args, func(entry *formula.Formula) bool { return entry.Op != formula.Pair }) {
		return value.Map(func(entry *formula.Formula) *formula.Formula {
			_, to := move(entry.Args[0])
			return pair(to, entry.Args[1])
		})
	}
	content := fresh("e", value.Type.Target(), value)
	return comprehension(all(formula.New(formula.In, pair(position, content), value), applies), pair(to, content), append(names, content)...)
}

// graft returns a root's entry together with its subtrees, which have been moved under it.
func graft(root *formula.Formula, subtrees ...*formula.Formula) *formula.Formula {
	entries, others := []*formula.Formula{root}, []*formula.Formula(nil)
	for _, subtree := range subtrees {
		if subtree.Op == formula.Enumeration || subtree.Op == formula.Empty {
			entries = append(entries, subtree.Args...)
		} else {
			others = append(others, subtree)
		}
	}
	listed := formula.New(formula.Enumeration, entries...)
	if len(others) > 0 {
		return formula.New(formula.Union, append([]*formula.Formula{listed}, others...)...)
	}
	return listed
}

type tree struct {
	node     *node
	at       positions
	branches int
}

// branchesOf returns the most children that a value of a datatype can have.
func branchesOf(d *formula.Datatype) (most int) {
	for _, c := range d.Constructors {
		most = max(most, len(children(c)))
	}
	return most
}

func newTree(e *encoder, t *formula.Type) *tree {
	r := &tree{node: newNode(e, t), at: linear{}, branches: branchesOf(t.Datatype())}
	if r.branches > 1 {
		r.at = branching(r.branches)
	}
	return r
}

func (r *tree) coreType() *formula.Type {
	return formula.RelationType(r.at.root().Type, r.node.coreType())
}

func (r *tree) construct(c *formula.Operator, fields []*formula.Formula) *formula.Formula {
	var subtrees []*formula.Formula
	for i, field := range children(c) {
		subtrees = append(subtrees, moved(fields[field], r.at, func(position *formula.Formula) (*formula.Formula, *formula.Formula) {
			return formula.Top, r.at.under(i, position)
		}))
	}
	return graft(pair(r.at.root(), r.node.construct(c, fields)), subtrees...)
}

func (r *tree) made(c *formula.Operator, value *formula.Formula) *formula.Formula {
	return r.node.made(c, apply(value, r.at.root()))
}

func (r *tree) field(c *formula.Operator, i int, value *formula.Formula) *formula.Formula {
	if child := slices.Index(children(c), i); child >= 0 {
		return moved(value, r.at, func(position *formula.Formula) (*formula.Formula, *formula.Formula) {
			return r.at.within(child, position)
		})
	}
	return r.node.field(c, i, apply(value, r.at.root()))
}

// set asks that each node has just the children that its constructor takes, and that each but the root is a child.
func (r *tree) set(dataSet *formula.Formula) *formula.Formula {
	nodes := r.node.set(dataSet)
	value := fresh("t", r.coreType(), nodes)
	present := func(position *formula.Formula) *formula.Formula {
		return formula.New(formula.In, position, formula.New(formula.Dom, value))
	}
	position, names := r.at.variable("i", value, nodes)
	parent, parentNames := r.at.variable("j", value, nodes)
	content := fresh("e", r.node.coreType(), value, nodes)
	local, isChild := []*formula.Formula{member(content, nodes)}, []*formula.Formula(nil)
	for i := range r.branches {
		var takes []*formula.Formula
		for _, c := range r.node.t.Datatype().Constructors {
			if len(children(c)) > i {
				takes = append(takes, r.node.made(c, content))
			}
		}
		local, isChild = append(local, same(present(r.at.child(i, position)), some(takes...))), append(isChild, same(position, r.at.child(i, parent)))
	}
	local = append(local, some(same(position, r.at.root()), quantify(formula.Exists, parentNames, all(present(parent), some(isChild...)))))
	return comprehension(all(
		formula.New(formula.Finite, value), in(value, formula.New(formula.PartialFunctions, r.at.all(), r.node.coreType().Set())), present(r.at.root()),
		forall(implies(formula.New(formula.In, pair(position, content), value), all(local...)), append(names, content)...),
	), value, value)
}

func (r *tree) decode(d decoder, v eval.Value) *eval.Data {
	entries, listed := v.(*eval.Set)
	if !listed {
		return nil
	}
	nodes := map[string]eval.Value{}
	for _, entry := range entries.Members() {
		nodes[entry.(eval.Pair).Left.String()] = entry.(eval.Pair).Right
	}
	var at func(position *formula.Formula) eval.Value
	at = func(position *formula.Formula) eval.Value {
		key, err := eval.Evaluator{}.Value(context.Background(), position)
		if err != nil || nodes[key.String()] == nil {
			return nil
		}
		if data := r.node.decodeWith(d, nodes[key.String()], func(i int) eval.Value { return at(r.at.child(i, position)) }); data != nil {
			return data
		}
		return nil
	}
	data, _ := at(r.at.root()).(*eval.Data)
	return data
}
