package search

// This file looks for a counterexample that the scope cannot hold: a set that is full at
// 1,000 members, an infinite carrier set, a product of 64-bit numbers.
//
// Each guess restates the sequent so that such a state has a small description, and
// searches that. It then turns what it found into values for the sequent itself, which the
// evaluator must confirm. So a guess needs to be right only often, and one that finds
// nothing shows nothing.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/translate/bitvec"
)

// guessingTime is for all guesses, if the caller has set no deadline. Ruling out every
// wide product can take the solver longer than anyone would wait.
const guessingTime = 2 * time.Second

// A guess finishes the search if it finds a counterexample.
type guess func(context.Context) error

// guesses returns those that could find what the climb has not, cheapest first.
func (s *Search) guesses() (all []guess) {
	add := func(worthTrying bool, g guess) {
		if worthTrying {
			all = append(all, g)
		}
	}
	cuts := s.climbed.cuts
	if s.hinderedByTheorems() {
		return []guess{s.guessWithoutTheorems} // which makes the other guesses
	}
	add(hasCut(cuts, bitvec.CutMembers, bitvec.CutFunction), s.guessInfiniteSets)
	add(hasCut(cuts, bitvec.CutInterval, bitvec.CutOperand, bitvec.CutExponent), s.guessLongIntervals)
	add(len(s.recursiveFunctions()) > 0, s.guessTables)
	for _, p := range s.pumps() {
		add(true, func(ctx context.Context) error { return s.guessCopies(ctx, p) })
	}
	add(hasCut(cuts, bitvec.CutOperand, bitvec.CutExponent), s.guessWideOperands)
	add(len(s.largerLevels()) > 0, s.guessLargerScopes)
	add(len(s.carriersToNumber()) > 0, s.guessNumbering)
	return all
}

func hasCut(cuts []bitvec.Cut, kinds ...bitvec.CutKind) bool {
	return slices.ContainsFunc(cuts, func(c bitvec.Cut) bool { return slices.Contains(kinds, c.Kind) })
}

func (s *Search) isRefuted() bool { return s.counterexample != nil }

// lookBeyond tries each guess, unless the sequent is decided. A guess that runs out of
// time takes nothing from what the climb has shown.
func (s *Search) lookBeyond(ctx context.Context) error {
	if s.guessed || s.final != nil && s.final.Verdict != Unknown {
		return nil
	}
	if _, limited := schedule.Left(ctx); !limited {
		var cancel context.CancelFunc
		ctx, cancel = schedule.Limit(ctx, guessingTime)
		defer cancel()
	}
	// A sequent that is Unknown without the guesses is not taken for true, so less hangs on them.
	if s.final != nil || s.result().Verdict != Bounded {
		var cancel context.CancelFunc
		ctx, cancel = schedule.Share(ctx, 2)
		defer cancel()
	}
	all, inTime := s.guesses(), true
	for i, try := range all {
		// Most guesses are quick, so each may take twice its share.
		limited, cancel := schedule.Share(ctx, (len(all)-i+2)/2)
		err := try(limited)
		cancel()
		switch {
		case s.isRefuted():
			return nil
		case errors.Is(err, context.DeadlineExceeded):
			inTime = false
		case err != nil:
			return err
		}
	}
	s.guessed = inTime
	return nil
}

func unlessUntranslatable(err error) error {
	if untranslatable(err) != nil {
		return nil
	}
	return err
}

// opened returns the sequent without its theorems, and with the premises of its goal among the hypotheses.
func (s *Search) opened() (hypotheses []*formula.Formula, goal *formula.Formula) {
	return append(s.stated(), predicates(s.query.target.premises)...), s.query.target.conclusion.predicate
}

// relevant returns the goal, and the hypotheses that are connected with it.
func (s *Search) relevant() []*formula.Formula {
	return append(predicates(s.query.facts), s.goal)
}

// restate returns a search of another sequent, which shares no work with this one.
func (s *Search) restate(scope Scope, hypotheses []*formula.Formula, goal *formula.Formula) *Search {
	other := New(s.engine.pool, scope).Start(hypotheses, goal)
	other.prepare()
	return other
}

// probe returns a confirmed counterexample from the first of the levels that has one,
// or nil. Unlike a climb it does not ask for a model of the hypotheses otherwise.
func (s *Search) probe(ctx context.Context, levels ...int) (*values, error) {
	for _, level := range levels {
		a, err := s.engine.ask(ctx, s.query, level, options{})
		if err != nil {
			return nil, unlessUntranslatable(err)
		}
		if a.found {
			err := s.refute(ctx, level)
			return s.counterexample, err
		}
		s.climbed.level, s.climbed.cuts = level, a.cuts
	}
	return nil, nil
}

// propose finishes the search if the evaluator confirms that the values are a
// counterexample. If it cannot tell, or the values could not be made, the sequent
// is too likely to be false for the verdict to be Bounded.
func (s *Search) propose(ctx context.Context, v *values, err error) error {
	if err == nil {
		err = s.confirmAgainst(ctx, v, s.facts)
	}
	switch {
	case err == nil:
		s.accept(v)
	case ctx.Err() != nil:
		s.confirming = true
		return ctx.Err()
	case errors.Is(err, eval.ErrUndecided):
		s.final = unconfirmed(err)
	}
	return nil
}

// adopt proposes the counterexample of a search of the same goal under the stated hypotheses.
func (s *Search) adopt(ctx context.Context, other *Search) error {
	if len(s.theorems) == 0 {
		s.accept(other.counterexample)
		return nil
	}
	return s.propose(ctx, other.counterexample, nil)
}

func (s *Search) guessWideOperands(ctx context.Context) error {
	scope := s.engine.scope
	scope.digits = wideDigits(s.relevant())
	other := s.restate(scope, s.stated(), s.goal)
	if v, err := other.probe(ctx, 1, min(smallLevel, scope.levels())); v == nil {
		return err
	}
	return s.adopt(ctx, other)
}

// largerLevels returns the sizes above the scope at which a set is just past one of the
// sequent's numbers, as far as they can be searched like any other.
func (s *Search) largerLevels() (levels []int) {
	top := s.engine.scope.levels()
	if counts(s.relevant()) || hasCut(s.climbed.cuts, bitvec.CutInterval) {
		levels = sizesPast(top, s.relevant())
	}
	tooSmall := func(p *part) bool { m := p.status(); return m.level == 0 && m.tried >= top && p.mayFitLarger() }
	if len(levels) == 0 && 2*top <= highestLevel && slices.ContainsFunc(s.parts, tooSmall) {
		levels = append(levels, 2*top)
	}
	return levels
}

func (s *Search) guessLargerScopes(ctx context.Context) error {
	for _, level := range s.largerLevels() {
		other := s.restate(Scope{Default: level}, s.stated(), s.goal)
		other.climbed.level = level - 1 // The counterexample need not be the smallest.
		if v, err := other.probe(ctx, level); v != nil {
			return s.adopt(ctx, other)
		} else if err != nil {
			return err
		}
	}
	return nil
}

// occurs reports whether some part of the formulas passes a test.
func occurs(formulas []*formula.Formula, test func(*formula.Formula) bool) (found bool) {
	for _, f := range formulas {
		f.Inspect(func(part *formula.Formula) bool {
			found = found || test(part)
			return !found
		})
	}
	return found
}

func counts(formulas []*formula.Formula) bool {
	return occurs(formulas, func(f *formula.Formula) bool { return f.Op == formula.Card })
}

// compute gives each name that the opened sequent defines its value, and each other
// name the value that given returns.
func (s *Search) compute(ctx context.Context, v *values, given func(x *formula.Formula) (eval.Value, error)) error {
	plan := s.wholePlan()
	for _, x := range plan.Names() {
		var err error
		if definition, fact := plan.Definition(x.Name); definition == nil {
			v.names[x.Name], err = given(x)
		} else {
			v.names[x.Name], err = eval.Evaluator{Names: v.names}.Value(ctx, definition)
			v.computed[fact] = fact.Op == formula.Eq
		}
		if err != nil {
			return fmt.Errorf("%s: %w", x.Name, err)
		}
	}
	return nil
}

// wholePlan plans all the names of the opened sequent.
func (s *Search) wholePlan() *bitvec.Plan {
	return newQuery(s.facts, s.query.target, s.extents).plan
}
