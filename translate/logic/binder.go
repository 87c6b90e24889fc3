package logic

// This file substitutes, and opens and closes binders. Work on the body of a
// binder is always done with fresh variables, which nothing can capture.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// fresh returns a new variable. position takes the place of its identity in
// the order of terms.
func (s *Store) fresh(t *formula.Type, position int) *Term {
	s.spend(1)
	return s.complete(Term{Op: Variable, Type: t, rank: Mix(s.hashType(t), uint64(position))})
}

// freshValue returns a tuple of new variables, and appends them to variables.
func (s *Store) freshValue(t *formula.Type, variables *[]*Term) *Term {
	return s.tuple(t, func(_ int32, t *formula.Type) *Term {
		*variables = append(*variables, s.fresh(t, len(*variables)))
		limit(len(*variables), maxVariables)
		return (*variables)[len(*variables)-1]
	})
}

func (s *Store) freshCopies(variables []*Term) []*Term {
	copies := make([]*Term, len(variables))
	for i, v := range variables {
		copies[i] = s.fresh(v.Type, i)
	}
	return copies
}

// Open returns fresh variables for those of a binder, and its operands in terms
// of them: the body of a ∀, or the condition and value of a comprehension.
func (s *Store) Open(binder *Term) (variables, args []*Term) {
	variables = s.freshCopies(binder.bound)
	return variables, mapTerms(binder.Args, s.renaming(binder.bound, variables))
}

// close binds those of the variables that occur in args. At least one must.
func (s *Store) close(op formula.Op, t *formula.Type, variables []*Term, args ...*Term) *Term {
	var used []*Term
	height := int32(0)
	for _, arg := range args {
		height = max(height, arg.height)
		for _, v := range arg.Free {
			if slices.Contains(variables, v) && !slices.Contains(used, v) {
				used = append(used, v)
			}
		}
	}
	bound := make([]*Term, len(used))
	for i, v := range used {
		bound[i] = s.intern(Term{Op: Variable, Type: v.Type, Index: int32(i), height: height + 1})
	}
	return s.intern(Term{Op: op, Type: t, bound: bound, Args: mapTerms(args, s.renaming(used, bound))})
}

// mentions reports whether one of the variables is free in t.
func (t *Term) mentions(variables []*Term) bool {
	return slices.ContainsFunc(t.Free, func(v *Term) bool { return slices.Contains(variables, v) })
}

// replacing returns a memoised function that replaces variables, and calls
// rebuild on each other term in which one is free.
func replacing(from, to []*Term, rebuild func(t *Term, replace func(*Term) *Term) *Term) func(*Term) *Term {
	done := map[*Term]*Term{}
	var replace func(*Term) *Term
	replace = func(t *Term) *Term {
		switch {
		case !t.mentions(from):
			return t
		case t.Op == Variable:
			return to[slices.Index(from, t)]
		case done[t] == nil:
			done[t] = rebuild(t, replace)
		}
		return done[t]
	}
	return replace
}

// renaming replaces variables by others that do not occur yet. No rule can
// newly apply, so the structure is copied.
func (s *Store) renaming(from, to []*Term) func(*Term) *Term {
	return replacing(from, to, func(t *Term, rename func(*Term) *Term) *Term {
		return s.intern(Term{
			Op: t.Op, Type: t.Type, Index: t.Index, Int: t.Int, Coefficients: t.Coefficients,
			bound: t.bound, Args: mapTerms(t.Args, rename),
		})
	})
}

// Substitute replaces variables that came from [Store.Open] by values, and
// brings the result to normal form.
func (s *Store) Substitute(t *Term, variables, values []*Term) *Term {
	return replacing(variables, values, func(t *Term, substitute func(*Term) *Term) *Term {
		if !t.IsBinder() {
			return s.remake(t, mapTerms(t.Args, substitute))
		}
		inner, args := s.Open(t)
		args = mapTerms(args, substitute)
		if t.Op == formula.Forall {
			return s.forall(inner, args[0])
		}
		return s.comprehension(inner, args[0], args[1])
	})(t)
}

// remake applies the operator of t to other operands.
func (s *Store) remake(t *Term, args []*Term) *Term {
	switch t.Op {
	case formula.Plus:
		parts := []monomial{{t.Int, nil}}
		for i, arg := range args {
			parts = monomials(parts, t.Coefficients[i], arg)
		}
		return s.sum(parts)
	case formula.LessEq:
		return s.atMostZero(args[0])
	case formula.Apply:
		return appendLeaves(nil, s.apply(args[0], args[1]))[t.Index]
	case Ite:
		return s.ite(args[0], args[1], args[2])
	case Distinct:
		return s.distinct(args)
	default:
		return s.make(t.Op, t.Type, args...)
	}
}

// Counterexample returns the body of a ground ∀ at its witnesses. It is false
// if the ∀ is.
func (s *Store) Counterexample(forall *Term) *Term {
	variables, body := s.Open(forall)
	witnesses := make([]*Term, len(variables))
	for i, v := range variables {
		witnesses[i] = s.intern(Term{Op: Witness, Type: v.Type, Index: int32(i), Origin: forall})
	}
	return s.Substitute(body[0], variables, witnesses)
}

// comprehension returns {variables·condition∣value}.
func (s *Store) comprehension(variables []*Term, condition, value *Term) *Term {
	t := formula.PowerType(value.Type)
	if !condition.mentions(variables) && !value.mentions(variables) {
		empty, _ := s.Extremes(t)
		return s.ite(condition, s.Enumeration(value), empty)
	}
	return s.close(formula.Comprehension, t, variables, condition, value)
}
