package logic

// This file builds connectives, equations and conditionals.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

func (s *Store) predicate(op formula.Op, args ...*Term) *Term {
	return s.intern(Term{Op: op, Type: formula.BooleanType, Args: args})
}

func (s *Store) truth(holds bool) *Term {
	if holds {
		return s.True
	}
	return s.False
}

// Not returns the negation of p.
func (s *Store) Not(p *Term) *Term {
	negation := p.memo.negation.Load()
	if negation == nil {
		negation = s.negate(p)
		p.memo.negation.Store(negation)
	}
	return negation
}

func (s *Store) negate(p *Term) *Term {
	switch p.Op {
	case formula.Not:
		return p.Args[0]
	case formula.And:
		return s.Or(mapTerms(p.Args, s.Not)...)
	case formula.Or:
		return s.And(mapTerms(p.Args, s.Not)...)
	default:
		return s.predicate(formula.Not, p)
	}
}

func mapTerms(terms []*Term, image func(*Term) *Term) []*Term {
	images := make([]*Term, len(terms))
	for i, t := range terms {
		images[i] = image(t)
	}
	return images
}

// And returns the conjunction of predicates.
func (s *Store) And(ps ...*Term) *Term { return s.connect(formula.And, s.True, ps) }

// Or returns the disjunction of predicates.
func (s *Store) Or(ps ...*Term) *Term { return s.connect(formula.Or, s.False, ps) }

// Implies returns p ⇒ q.
func (s *Store) Implies(p, q *Term) *Term { return s.Or(s.Not(p), q) }

func (s *Store) iff(p, q *Term) *Term { return s.And(s.Implies(p, q), s.Implies(q, p)) }

// Parts returns the operands of t if its operator is op, and otherwise t alone.
func (t *Term) Parts(op formula.Op) []*Term {
	if t.Op == op {
		return t.Args
	}
	return []*Term{t}
}

// Literal returns t without its negation, and whether it had none.
func (t *Term) Literal() (atom *Term, positive bool) {
	if t.Op == formula.Not {
		return t.Args[0], false
	}
	return t, true
}

func (s *Store) connect(op formula.Op, neutral *Term, ps []*Term) *Term {
	const searched = 32 // repeats are sought this far back, which keeps long lists linear
	kept, decisive := make([]*Term, 0, len(ps)), s.Not(neutral)
	for _, p := range ps {
		for _, part := range p.Parts(op) {
			recent := kept[max(0, len(kept)-searched):]
			if part == decisive || slices.ContainsFunc(recent, part.opposes) {
				return decisive
			}
			if part != neutral && !slices.Contains(recent, part) {
				kept = append(kept, part)
			}
		}
	}
	switch len(kept) {
	case 0:
		return neutral
	case 1:
		return kept[0]
	default:
		return s.predicate(op, kept...)
	}
}

func (t *Term) opposes(u *Term) bool {
	return t.Op == formula.Not && t.Args[0] == u || u.Op == formula.Not && u.Args[0] == t
}

// Equal returns a = b.
func (s *Store) Equal(a, b *Term) *Term {
	switch {
	case a == b:
		return s.True
	case a.Op == formula.Pair:
		return s.And(s.Equal(a.Args[0], b.Args[0]), s.Equal(a.Args[1], b.Args[1]))
	case a.Type == formula.BooleanType && !staysAnEquation(a, b):
		return s.iff(a, b)
	case a.Type == formula.IntegerType:
		if difference := s.Subtract(a, b); difference.Op == formula.Literal {
			return s.truth(difference.Int.Sign() == 0)
		}
	case a.Type.Kind == formula.Power:
		return s.rewrite(s.equation(a, b))
	}
	return s.equation(a, b)
}

// staysAnEquation keeps the Boolean equations that can define a variable, and
// those between plain values.
func staysAnEquation(a, b *Term) bool {
	isValue := func(t *Term) bool { return t.Op == formula.True || t.Op == formula.False }
	return !isValue(a) && !isValue(b) && (a.Op == Variable || b.Op == Variable || a.IsOpaque() && b.IsOpaque())
}

// equation returns the atom a = b, with an opaque side first.
func (s *Store) equation(a, b *Term) *Term {
	if a.IsOpaque() == b.IsOpaque() && b.rank < a.rank || !a.IsOpaque() && b.IsOpaque() {
		a, b = b, a
	}
	return s.predicate(formula.Eq, a, b)
}

// Extensionality returns the fact that two sets with the same members are the
// same value, which lets a function tell that it has seen its argument before.
func (s *Store) Extensionality(a, b *Term) *Term {
	return s.Implies(s.And(s.subset(a, b), s.subset(b, a)), s.equation(a, b))
}

// Congruence returns the fact that t, an uninterpreted application, keeps its
// value when an equal set takes the place of its first operand. The rules may
// know more about that set than about the original.
func (s *Store) Congruence(t, set *Term) *Term {
	replaced := s.remake(t, append([]*Term{set}, t.Args[1:]...))
	return s.Implies(s.equation(t.Args[0], set), s.Equal(t, replaced))
}

func (s *Store) ite(condition, then, otherwise *Term) *Term {
	if condition.Op == formula.Not {
		condition, then, otherwise = condition.Args[0], otherwise, then
	}
	if then.Op == Ite && then.Args[0] == condition {
		then = then.Args[1]
	}
	switch {
	case condition == s.True || then == otherwise:
		return then
	case condition == s.False:
		return otherwise
	case then.Op == formula.Pair:
		return s.pair(s.ite(condition, then.Args[0], otherwise.Args[0]), s.ite(condition, then.Args[1], otherwise.Args[1]))
	case then.Type == formula.BooleanType:
		return s.And(s.Implies(condition, then), s.Or(condition, otherwise))
	default:
		return s.intern(Term{Op: Ite, Type: then.Type, Args: []*Term{condition, then, otherwise}})
	}
}

// distinct says that no two of the values are equal.
func (s *Store) distinct(values []*Term) *Term {
	const spelledOut = 4 // so few are better as disequations, which can be looked up
	if len(values) > spelledOut && values[0].Type.Kind == formula.Given {
		return s.predicate(Distinct, values...)
	}
	var differences []*Term
	for i, a := range values {
		for _, b := range values[:i] {
			differences = append(differences, s.Not(s.Equal(b, a)))
		}
	}
	return s.And(differences...)
}
