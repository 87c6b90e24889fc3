package logic

// This file builds sets and what is said of them. The operators that take any
// number of operands or bind variables are handled here, and the rest by rules.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

func (s *Store) makeOnSets(op formula.Op, t *formula.Type, args []*Term) *Term {
	node := func(op formula.Op, t *formula.Type, args ...*Term) *Term {
		return s.rewrite(s.intern(Term{Op: op, Type: t, Args: args}))
	}
	compose := func(p, q *Term) *Term {
		return node(formula.Compose, formula.RelationType(p.Type.Source(), q.Type.Target()), p, q)
	}
	switch op {
	case formula.Integers, formula.Booleans, formula.Carrier:
		return s.whole(t.Elem)
	case formula.Enumeration:
		if len(args) == 0 {
			return node(formula.Empty, t)
		}
	case formula.Union, formula.Inter, formula.Override:
		return fold(args, func(a, b *Term) *Term { return node(op, t, a, b) })
	case formula.Compose:
		return fold(args, compose)
	case formula.BackCompose:
		return fold(args, func(q, p *Term) *Term { return compose(p, q) })
	case formula.Apply:
		return s.apply(args[0], args[1])
	case formula.Partition:
		return s.partition(args[0], args[1:])
	}
	return node(op, t, args...)
}

// Member returns x ∈ set.
func (s *Store) Member(x, set *Term) *Term { return s.rewrite(s.predicate(formula.In, x, set)) }

// Enumeration returns the set of some members, of which there is at least one.
func (s *Store) Enumeration(members ...*Term) *Term {
	return s.make(formula.Enumeration, formula.PowerType(members[0].Type), members...)
}

// Counting returns the fact that compares card, a term card(s), with the number
// of some values that may be members of s.
func (s *Store) Counting(card *Term, members []*Term) *Term {
	return s.Instance(counting(), card, s.Enumeration(members...))
}

func (s *Store) subset(a, b *Term) *Term { return s.rewrite(s.predicate(formula.Subset, a, b)) }

// wholeValue is the Index of an application that has yet to be taken apart.
const wholeValue = -1

func (s *Store) apply(function, argument *Term) *Term {
	args := []*Term{function, argument}
	return s.rewrite(s.intern(Term{Op: formula.Apply, Index: wholeValue, Type: function.Type.Target(), Args: args}))
}

// Apply returns relation(argument).
func (s *Store) Apply(relation, argument *Term) *Term { return s.apply(relation, argument) }

func (s *Store) partition(whole *Term, parts []*Term) *Term {
	empty, _ := s.Extremes(whole.Type)
	var elements, sets []*Term
	for _, part := range parts {
		if part.Op == formula.Enumeration && len(part.Args) == 1 {
			elements = append(elements, part.Args[0])
		} else {
			sets = append(sets, part)
		}
	}
	facts := []*Term{s.distinct(elements)}
	if len(elements) > 0 {
		sets = append(sets, s.Enumeration(elements...))
	}
	for i, a := range sets {
		for _, b := range sets[:i] {
			facts = append(facts, s.Equal(s.make(formula.Inter, whole.Type, b, a), empty))
		}
	}
	return s.And(append(facts, s.Equal(whole, s.make(formula.Union, whole.Type, append([]*Term{empty}, sets...)...)))...)
}

// unfold rewrites a term about an enumeration, a comprehension or a conditional
// set. It returns nil for any other.
func (s *Store) unfold(t *Term) *Term {
	position := 0
	switch t.Op {
	case formula.In:
		position = 1
	case formula.Apply, formula.Card, formula.Finite, formula.Min, formula.Max, boundedBelow, boundedAbove:
	default:
		return nil
	}
	switch set := t.Args[position]; set.Op {
	case Ite:
		branch := func(set *Term) *Term {
			return s.make(t.Op, t.Type, slices.Replace(slices.Clone(t.Args), position, position+1, set)...)
		}
		return s.ite(set.Args[0], branch(set.Args[1]), branch(set.Args[2]))
	case formula.Enumeration:
		return s.unfoldEnumeration(t, set.Args)
	case formula.Comprehension:
		return s.unfoldComprehension(t, set)
	default:
		return nil
	}
}

func (s *Store) unfoldEnumeration(t *Term, members []*Term) *Term {
	among := func(x *Term, members []*Term) *Term {
		return s.Or(mapTerms(members, func(member *Term) *Term { return s.Equal(x, member) })...)
	}
	switch t.Op {
	case formula.In:
		return among(t.Args[0], members)
	case formula.Finite, boundedBelow, boundedAbove:
		return s.True
	case formula.Card:
		counts := make([]*Term, len(members))
		for i, x := range members {
			counts[i] = s.ite(among(x, members[:i]), s.Number(zero), s.Number(one))
		}
		return s.add(counts...)
	case formula.Min:
		return fold(members, func(a, b *Term) *Term { return s.ite(s.lessEq(a, b), a, b) })
	case formula.Max:
		return fold(members, func(a, b *Term) *Term { return s.ite(s.lessEq(a, b), b, a) })
	default:
		return nil
	}
}

func (s *Store) unfoldComprehension(t, set *Term) *Term {
	variables, args := s.Open(set)
	condition, value := args[0], args[1]
	isLambda := value.Op == formula.Pair && isPatternOf(value.Args[0], variables)
	switch t.Op {
	case formula.Finite, formula.Card:
		if isLambda {
			return s.make(t.Op, t.Type, s.comprehension(variables, condition, value.Args[0]))
		}
		if isPatternOf(value, variables) {
			if plain := s.plainSet(value, condition); plain != nil {
				return s.make(t.Op, t.Type, plain)
			}
			return nil
		}
		// The schemas know the size of a function's range.
		function := s.comprehension(variables, condition, s.pair(fold(variables, s.pair), value))
		return s.make(t.Op, t.Type, s.make(formula.Ran, set.Type, function))
	case formula.In:
		return s.exists(variables, s.And(s.Equal(t.Args[0], value), condition))
	case formula.Apply:
		if !isLambda {
			return nil
		}
		pattern, argument := appendLeaves(nil, value.Args[0]), appendLeaves(nil, t.Args[1])
		empty, _ := s.Extremes(set.Type)
		return s.ite(s.Substitute(condition, pattern, argument), s.Substitute(value.Args[1], pattern, argument), s.apply(empty, t.Args[1]))
	default:
		return nil
	}
}

// plainSet returns {pattern∣condition} as a set or an interval, if the condition says no more than that.
func (s *Store) plainSet(pattern, condition *Term) *Term {
	variables := appendLeaves(nil, pattern)
	if condition.Op == formula.In && condition.Args[0] == pattern && !condition.Args[1].mentions(variables) {
		return condition.Args[1]
	}
	if pattern.Type != formula.IntegerType || condition.Op != formula.And || len(condition.Args) != 2 {
		return nil
	}
	var low, high *Term
	for _, literal := range condition.Args {
		atom, positive := literal.Literal()
		if atom.Op != formula.LessEq {
			return nil
		}
		atMostZero := atom.Args[0]
		if !positive {
			atMostZero = s.Subtract(s.Number(one), atMostZero)
		}
		end, ok := s.Solve(atMostZero, pattern)
		switch {
		case !ok:
			return nil
		case s.lessEq(pattern, end) == literal:
			high = end
		case s.lessEq(end, pattern) == literal:
			low = end
		}
	}
	if low == nil || high == nil {
		return nil
	}
	return s.make(formula.Interval, formula.PowerType(formula.IntegerType), low, high)
}

// isPatternOf reports whether t is a tuple of the variables, each once.
func isPatternOf(t *Term, variables []*Term) bool {
	leaves := appendLeaves(nil, t)
	return len(leaves) == len(variables) && !slices.ContainsFunc(variables, func(v *Term) bool { return !slices.Contains(leaves, v) })
}

// Choice returns the axiom that gives an application its meaning: a relation
// that has a pair at x has one with the value chosen there. The axiom is about
// relation if that is ground, and otherwise about all relations of its type.
// It is nil for a compound relation, whose applications have a schema.
func (s *Store) Choice(relation *Term) *Term {
	plain := relation
	if relation.Op == formula.Converse {
		plain = relation.Args[0]
	}
	if !plain.IsOpaque() {
		return nil
	}
	var variables []*Term
	general := plain
	if !plain.IsGround() {
		general = s.freshValue(plain.Type, &variables)
	}
	if plain != relation {
		general = s.make(formula.Converse, relation.Type, general)
	}
	return s.forall(variables, s.Instance(choice(), general))
}
