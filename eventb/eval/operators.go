package eval

// This file applies the set and relation operators: directly where the operands
// are listed, and otherwise through definitions.go.

import "github.com/evb-toolkit/evb/eventb/formula"

func left(pair Value) Value  { return pair.(Pair).Left }
func right(pair Value) Value { return pair.(Pair).Right }
func whole(v Value) Value    { return v }

// pairwise gives the operators that act on each pair of a relation.
var pairwise = map[formula.Op]func(Value) Value{
	formula.Dom:      left,
	formula.Ran:      right,
	formula.Converse: func(p Value) Value { return Pair{right(p), left(p)} },
}

// unary applies dom, ran or ∼.
func (e *evaluation) unary(op formula.Op, r set) set {
	if f, ok := r.(*recursion); ok && op == formula.Dom {
		return f.domain
	}
	if listed, ok := e.few(r); ok {
		members := make([]Value, len(listed.members))
		for i, p := range listed.members {
			members[i] = pairwise[op](p)
		}
		return e.collect(members)
	}
	// Dropping one side of {x·P∣E↦F} spares a search the equations of the other.
	if c, ok := r.(*comprehension); ok && op != formula.Converse && c.Args[1].Op == formula.Pair {
		side := c.Args[1].Args[0]
		if op == formula.Ran {
			side = c.Args[1].Args[1]
		}
		return e.comprehend(formula.NewBinder(formula.Comprehension, c.Bound, c.Args[0], side), c.captured)
	}
	return e.defined(op, operand{r, r.(symbolic).setType()})
}

// A restriction keeps the members of one operand by whether a part of each is
// in the other operand.
type restriction struct {
	subject int
	part    func(Value) Value
	keep    bool
}

var restrictions = map[formula.Op][]restriction{
	formula.Inter:          {{0, whole, true}, {1, whole, true}},
	formula.Difference:     {{0, whole, false}},
	formula.DomRestriction: {{1, left, true}},
	formula.DomSubtraction: {{1, left, false}},
	formula.RanRestriction: {{0, right, true}},
	formula.RanSubtraction: {{0, right, false}},
}

// binary applies a set operator with two operands.
func (e *evaluation) binary(op formula.Op, a, b operand) set {
	values := []Value{a.value, b.value}
	for _, r := range restrictions[op] {
		if subject, ok := e.few(values[r.subject]); ok {
			other := values[1-r.subject].(set)
			return e.filter(subject, func(m Value) bool { return other.has(e, r.part(m)) == r.keep })
		}
	}
	if lists, ok := e.allFew(values); ok {
		return e.combine(op, lists[0], lists[1])
	}
	if taken, ok := b.value.(*Set); ok && op == formula.Difference && len(taken.members) == 0 {
		return a.value.(set)
	}
	return e.defined(op, a, b)
}

// combine applies an operator other than a restriction to listed sets.
func (e *evaluation) combine(op formula.Op, s, t *Set) *Set {
	var members []Value
	join := func(outer *Set, partners func(Value) []Value, result func(p, q Value) Value) {
		for _, p := range outer.members {
			found := partners(p)
			e.spend(len(found) + 1)
			for _, q := range found {
				members = append(members, result(p, q))
			}
		}
	}
	from := func(r *Set, key func(Value) Value) func(Value) []Value {
		return func(p Value) []Value { return r.near(Pair{Left: key(p)}) }
	}
	switch op {
	case formula.Union:
		return e.unite(s, t)
	case formula.Override:
		return e.unite(e.filter(s, func(p Value) bool { return len(from(t, left)(p)) == 0 }), t)
	case formula.BackCompose:
		return e.combine(formula.Compose, t, s)
	case formula.Image:
		join(t, from(s, whole), func(_, q Value) Value { return right(q) })
	case formula.Compose:
		join(s, from(t, right), func(p, q Value) Value { return Pair{left(p), right(q)} })
	case formula.DirectProduct:
		join(s, from(t, left), func(p, q Value) Value { return Pair{left(p), Pair{right(p), right(q)}} })
	case formula.ParallelProduct:
		join(s, func(Value) []Value { return t.members }, func(p, q Value) Value {
			return Pair{Pair{left(p), left(q)}, Pair{right(p), right(q)}}
		})
	default:
		panic(undecided("%v is not an operator on two sets", op))
	}
	return e.collect(members)
}

func (e *evaluation) filter(s *Set, keep func(Value) bool) *Set {
	e.spend(len(s.members))
	var members []Value
	for _, m := range s.members {
		if keep(m) {
			members = append(members, m)
		}
	}
	return &Set{members}
}

func (e *evaluation) unite(sets ...*Set) *Set {
	var members []Value
	for _, s := range sets {
		e.spend(len(s.members))
		members = append(members, s.members...)
	}
	return e.collect(members)
}
