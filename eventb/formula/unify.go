package formula

// This file unifies types that are partly known.

import "slices"

// maxTypeSize is the largest number of constructors in a type. A short formula
// can double the size of a type at each conjunct.
const maxTypeSize = 2000

// A typeTerm is a type under inference, and a node of a union-find forest.
type typeTerm struct {
	kind        Kind      // 0 for an unknown
	known       *Type     // the whole type, once there is no unknown in it
	left, right *typeTerm // left alone for ℙ; made on demand from known
	datatype    *Datatype // whose arguments are left, as nested pairs
	same        *typeTerm // the term that this one was unified with
	seenBy      *typeTerm // the last unknown whose occurs check came here
}

func knownType(t *Type) *typeTerm { return &typeTerm{kind: t.Kind, known: t} }

// openType returns t with unknowns in place of some given types.
func openType(t *Type, unknowns map[*Type]*typeTerm) *typeTerm {
	switch {
	case unknowns[t] != nil:
		return unknowns[t]
	case t.Kind == Power:
		return &typeTerm{kind: Power, left: openType(t.Elem, unknowns)}
	case t.Kind == Product:
		return &typeTerm{kind: Product, left: openType(t.Left, unknowns), right: openType(t.Right, unknowns)}
	case t.Kind == Data:
		return &typeTerm{kind: Data, datatype: t.Datatype(), left: openType(t.data.tuple(), unknowns)}
	default:
		return knownType(t)
	}
}

// tuple returns the arguments as one type, ℤ × a × b × …, which can be unified like any other.
func (in *instance) tuple() *Type {
	tuple := IntegerType
	for _, arg := range in.args {
		tuple = ProductType(tuple, arg)
	}
	return tuple
}

// ofTuple is the inverse of [instance.tuple].
func (d *Datatype) ofTuple(tuple *Type) *Type {
	args := make([]*Type, len(d.Parameters))
	for i := range slices.Backward(args) {
		tuple, args[i] = tuple.Left, tuple.Right
	}
	return d.Of(args...)
}

type termValues [patternVariables]*typeTerm

// term instantiates a signature's pattern with unknowns.
func (p *pattern) term(variables *termValues) *typeTerm {
	switch p.kind {
	case Integer, Boolean:
		return knownType(p.instance(nil))
	case Power:
		return &typeTerm{kind: Power, left: p.left.term(variables)}
	case Product:
		return &typeTerm{kind: Product, left: p.left.term(variables), right: p.right.term(variables)}
	}
	if variables[p.variable] == nil {
		variables[p.variable] = &typeTerm{}
	}
	return variables[p.variable]
}

func (t *typeTerm) root() *typeTerm {
	for t.same != nil {
		if t.same.same != nil {
			t.same = t.same.same
		}
		t = t.same
	}
	return t
}

// parts returns the operands of ℙ or ×.
func (t *typeTerm) parts() (left, right *typeTerm) {
	switch {
	case t.left == nil && t.kind == Power:
		t.left = knownType(t.known.Elem)
	case t.left == nil && t.kind == Product:
		t.left, t.right = knownType(t.known.Left), knownType(t.known.Right)
	case t.left == nil && t.kind == Data:
		t.datatype, t.left = t.known.Datatype(), knownType(t.known.data.tuple())
	}
	return t.left, t.right
}

func unify(a, b *typeTerm) bool {
	if a == nil {
		return true // the missing right operand of ℙ
	}
	a, b = a.root(), b.root()
	if b.kind == 0 || a.known != nil && b.known == nil {
		a, b = b, a
	}
	switch {
	case a == b:
		return true
	case a.kind == 0:
		if b.contains(a) {
			return false
		}
	case a.known != nil && b.known != nil:
		return a.known == b.known
	case a.kind != b.kind:
		return false
	default:
		leftA, rightA := a.parts()
		leftB, rightB := b.parts()
		if a.datatype != b.datatype || !unify(leftA, leftB) || !unify(rightA, rightB) {
			return false
		}
	}
	a.same = b
	return true
}

// contains is the occurs check. It visits a shared part once. Its marks cannot
// go stale, since the unknown is then either solved or the cause of an error.
func (t *typeTerm) contains(unknown *typeTerm) bool {
	if t == nil {
		return false
	}
	t = t.root()
	if t == unknown {
		return true
	}
	if t.known != nil || t.seenBy == unknown {
		return false
	}
	t.seenBy = unknown
	return t.left.contains(unknown) || t.right.contains(unknown)
}

// solution returns the type, or nil if part of it is still unknown.
func (t *typeTerm) solution(pos int32) *Type {
	t = t.root()
	if t.known != nil || t.kind == 0 {
		return t.known
	}
	left := t.left.solution(pos)
	if left == nil {
		return nil
	}
	if t.kind == Power {
		t.known = PowerType(left)
	} else if t.kind == Data {
		t.known = t.datatype.ofTuple(left)
	} else if right := t.right.solution(pos); right != nil {
		t.known = ProductType(left, right)
	}
	if t.known != nil && t.known.size > maxTypeSize {
		fail(LimitError, pos, "the type here has more than %d parts", maxTypeSize)
	}
	return t.known
}

// String writes ? for what is unknown, and for what lies too deep to be of help.
func (t *typeTerm) String() string {
	const depthShown = 8
	return t.outline(depthShown).String()
}

func (t *typeTerm) outline(depth int) *Formula {
	switch t = t.root(); {
	case t.known != nil:
		return t.known.Set()
	case t.kind == 0 || depth == 0:
		return &Formula{Op: Ident, Name: "?"}
	case t.kind == Power:
		return &Formula{Op: PowerSet, Args: []*Formula{t.left.outline(depth - 1)}}
	case t.kind == Data:
		set := &Formula{Op: Extension, Operator: t.datatype.Set, Args: make([]*Formula, len(t.datatype.Parameters))}
		tuple := t.left
		for i := range slices.Backward(set.Args) {
			rest, last := tuple.root().parts()
			tuple, set.Args[i] = rest, last.outline(depth-1)
		}
		return set
	default:
		return &Formula{Op: Cross, Args: []*Formula{t.left.outline(depth - 1), t.right.outline(depth - 1)}}
	}
}
