package eval

// This file finds the values of bound variables that meet a list of goals. It
// gives one variable after another the values of a range (ranges.go), and tests
// each goal as soon as its variables have values. So a range only has to
// include every solution, and a mistake in choosing one cannot make up a solution.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

const (
	maxSplits  = 12  // nested case splits
	maxGuesses = 200 // values tried for a variable whose range is too large
)

// A search runs only where its goals are known to be defined.
type search struct {
	limit int  // the largest range that is run through
	guess bool // go on, with samples, when some solutions may be missed
	yield func(solution *scope) bool

	e       *evaluation
	stopped bool     // by yield
	doubt   *failure // why some solutions may have been missed
}

// A problem is what remains to be solved on one branch of a search.
type problem struct {
	variables []*formula.Formula
	goals     []literal
	scope     *scope
	splits    int
	untested  *failure // why some earlier goal could not be evaluated
}

// solvable reports whether some values of the variables meet the goal.
func (e *evaluation) solvable(variables []*formula.Formula, goal literal, s *scope) bool {
	first := &search{limit: maxMembers, guess: true, yield: func(*scope) bool { return false }}
	return !first.run(e, variables, []literal{goal}, s.opening(variables))
}

// run yields every solution, or fails. It returns false if yield did.
func (s *search) run(e *evaluation, variables []*formula.Formula, goals []literal, open *scope) bool {
	s.e = e
	s.solve(problem{variables: variables, goals: goals, scope: open})
	return !s.stopped && complete(s.doubt)
}

// missed notes that some solutions may be missed, and reports whether to go on.
func (s *search) missed(doubt *failure) bool {
	if s.doubt == nil {
		s.doubt = doubt
	}
	return !s.stopped && (s.guess || s.doubt == nil)
}

// solve explores a branch, and reports whether to go on with others.
func (s *search) solve(p problem) bool {
	goals := p.goals
	if p.goals = nil; !s.test(&p, goals) {
		return true
	}
	p.variables = slices.DeleteFunc(slices.Clone(p.variables), func(x *formula.Formula) bool { return !p.scope.isOpen(x) })
	switch {
	case len(p.variables)+len(p.goals) > 0:
		return s.branch(p)
	case p.untested != nil:
		return s.missed(p.untested)
	default:
		return s.missed(attempt(func() { s.stopped = !s.yield(p.scope) }))
	}
}

// test evaluates the goals that are ready and leaves the others to p, with
// conjunctions taken apart. It returns false if some goal is not met.
func (s *search) test(p *problem, goals []literal) bool {
	for _, goal := range goals {
		met := true
		if s.e.ready(goal.Formula, p.scope) {
			if doubt := attempt(func() { met = s.e.holds(goal.Formula, p.scope) == goal.wanted }); p.untested == nil {
				p.untested = doubt
			}
		} else if parts, all := goal.parts(); all {
			met = s.test(p, parts)
		} else {
			p.goals = append(p.goals, goal)
		}
		if !met {
			return false
		}
	}
	return true
}

// branch makes progress on a problem in the cheapest way that it can find.
func (s *search) branch(p problem) bool {
	best := s.e.cheapRange(p, s.limit)
	if best.size > s.e.eager {
		if cases := s.e.split(p); cases != nil {
			return !slices.ContainsFunc(cases, func(c problem) bool { return !s.solve(c) })
		}
		if len(p.variables) > 1 {
			best = s.e.narrowIntegers(p, p.variables, best)
		}
	}
	if best.size <= s.limit {
		return s.runThrough(p, best, false)
	}
	if best.pattern == nil {
		return s.missed(undecided("a bound variable has no range: %v", best.doubt))
	}
	return s.missed(undecided("%v has too many values to try", best.pattern)) && s.runThrough(p, best, true)
}

func (s *search) runThrough(p problem, r valueRange, guess bool) bool {
	if r.meets != nil {
		p.goals = slices.DeleteFunc(slices.Clone(p.goals), func(goal literal) bool { return goal == *r.meets })
	}
	more, tried := true, 0
	doubt := attempt(func() {
		r.each(guess, func(v Value) bool {
			next := p
			next.scope = p.scope.match(r.pattern, v)
			more, tried = s.solve(next), tried+1
			return more && (!guess || tried < maxGuesses)
		})
	})
	return more && s.missed(doubt)
}

// split returns problems that together have the solutions of p, and in which
// ranges may show that p hides. It returns nil if there are none.
func (e *evaluation) split(p problem) []problem {
	if p.splits >= maxSplits {
		return nil
	}
	p.splits++
	replacing := func(i int, goal literal) problem {
		q := p
		q.goals = slices.Clone(p.goals)
		q.goals[i] = goal
		return q
	}
	for i, goal := range p.goals {
		if goal.Op == formula.Exists && goal.wanted || goal.Op == formula.Forall && !goal.wanted {
			variables, values := make([]*formula.Formula, len(goal.Bound)), map[string]*formula.Formula{}
			for j, x := range goal.Bound {
				variables[j] = e.invent(x.Type)
				values[x.Name] = variables[j]
			}
			q := replacing(i, literal{formula.Substitute(goal.Args[0], values), goal.wanted})
			q.variables, q.scope = slices.Concat(p.variables, variables), p.scope.opening(variables)
			return []problem{q}
		}
	}
	for i, goal := range p.goals {
		if parts, _ := goal.parts(); parts != nil {
			cases := make([]problem, len(parts))
			for j, part := range parts {
				cases[j] = replacing(i, part)
			}
			return cases
		}
	}
	if i := slices.IndexFunc(p.variables, func(x *formula.Formula) bool { return x.Type.Kind == formula.Product }); i >= 0 {
		return []problem{e.splitPair(p, i)}
	}
	return nil
}

// splitPair solves for the two sides of a variable that is a pair.
func (e *evaluation) splitPair(p problem, i int) problem {
	x := p.variables[i]
	sides := []*formula.Formula{e.invent(x.Type.Left), e.invent(x.Type.Right)}
	pair := formula.New(formula.Pair, sides...)
	goals := []literal{{formula.New(formula.Eq, x, pair), true}}
	for _, goal := range p.goals {
		goals = append(goals, literal{formula.Substitute(goal.Formula, map[string]*formula.Formula{x.Name: pair}), goal.wanted})
	}
	p.variables = slices.Concat(p.variables[:i], sides, p.variables[i+1:])
	p.goals, p.scope = goals, p.scope.opening(sides)
	return p
}
