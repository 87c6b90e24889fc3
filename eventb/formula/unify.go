package formula

// This file unifies types that are partly known.

// maxTypeSize is the largest number of constructors in a type. A short formula
// can double the size of a type at each conjunct.
const maxTypeSize = 2000

// A typeTerm is a type under inference, and a node of a union-find forest.
type typeTerm struct {
	kind        Kind      // 0 for an unknown
	known       *Type     // the whole type, once there is no unknown in it
	left, right *typeTerm // left alone for ℙ; made on demand from known
	same        *typeTerm // the term that this one was unified with
	seenBy      *typeTerm // the last unknown whose occurs check came here
}

func knownType(t *Type) *typeTerm { return &typeTerm{kind: t.Kind, known: t} }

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
		if !unify(leftA, leftB) || !unify(rightA, rightB) {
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
	default:
		return &Formula{Op: Cross, Args: []*Formula{t.left.outline(depth - 1), t.right.outline(depth - 1)}}
	}
}
