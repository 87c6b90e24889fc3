package prove

// This file finds the hypotheses that a proof needs.
//
// Every assertion follows from one origin: a hypothesis, the negated goal, or nothing
// at all. So the origins of any contradictory assertions are enough for the proof.
// Those of a whole attempt are many. They are cut down to a minimal unsatisfiable core
// by leaving some out and asking again. That is exact for the instances and lemmas at hand;
// another proof might still do with less.
//
// Yices could name a core itself, but 2.6.5 prints stray text for (show-unsat-assumptions).

import (
	"context"
	"slices"
	"strconv"

	"github.com/evb-toolkit/evb/obligations/internal/shrink"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate/logic"
)

// An origin is the index of a hypothesis, or one of these two.
type origin int32

const (
	valid    origin = -2 // true whatever the sequent
	fromGoal origin = -1
)

func (o origin) String() string {
	switch o {
	case valid:
		return "a lemma"
	case fromGoal:
		return "the goal"
	}
	return "hypothesis " + strconv.Itoa(int(o)+1)
}

type assertion struct {
	term *logic.Term
	from origin
}

// A usage is the hypotheses that the cases of a proof need.
type usage struct {
	shrink        bool // otherwise it is all that were asserted
	hypotheses    []origin
	contradictory bool // some case did not need the goal
	// refutations are the contradictory assertions of the cases whose needs are yet to be added.
	refutations [][]assertion
}

// fork returns a copy that can grow apart from u.
func (u usage) fork() usage {
	u.hypotheses = slices.Clip(u.hypotheses)
	return u
}

func (u *usage) add(origins ...origin) {
	for _, o := range origins {
		if o >= 0 && !slices.Contains(u.hypotheses, o) {
			u.hypotheses = append(u.hypotheses, o)
		}
	}
}

// addCore adds what some contradictory assertions need, beyond what is in use already.
// If the solver fails or runs out of time, it adds all that it has not yet ruled out.
func (u *usage) addCore(ctx context.Context, s *script, assertions []assertion) {
	var candidates []origin
	for _, a := range assertions {
		if a.from >= 0 && !slices.Contains(u.hypotheses, a.from) {
			candidates = append(candidates, a.from)
		}
	}
	slices.Sort(candidates)
	candidates = slices.Compact(candidates)
	if !u.shrink || len(candidates) == 0 {
		u.add(candidates...)
		return
	}
	s.session.Push()
	defer s.session.Pop()
	selectors := s.assertSelectively(assertions, append(slices.Clip(candidates), fromGoal))
	if s.session.Send(ctx, s.take()) != nil {
		u.add(candidates...)
		return
	}
	contradictory := func(origins []origin) bool {
		s.session.Push()
		defer s.session.Pop()
		for _, o := range origins {
			s.write("(assert ", selectors[o], ")")
		}
		status, _ := s.check(ctx)
		return status == solver.Unsat
	}
	if contradictory(candidates) {
		u.add(shrink.List(candidates, contradictory)...)
		u.contradictory = true
		return
	}
	u.add(shrink.List(candidates, func(origins []origin) bool { return contradictory(append(origins, fromGoal)) })...)
}

// assertSelectively asserts each statement from one of the origins under a new Boolean
// for that origin, which it returns, and the others outright.
func (s *script) assertSelectively(assertions []assertion, origins []origin) map[origin]string {
	selectors := map[origin]string{}
	for _, o := range origins {
		selectors[o] = s.newName()
		s.write("(define ", selectors[o], "::bool)\n")
	}
	for _, a := range assertions {
		if selector := selectors[a.from]; selector != "" {
			s.write("(assert (=> ", selector, " ", s.name(a.term), "))\n")
		} else {
			s.assert(a.term)
		}
	}
	return selectors
}
