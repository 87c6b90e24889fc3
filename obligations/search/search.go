// Package search looks for counterexamples to a sequent among small states.
//
// The hypotheses are split into parts that share no unknown (split.go). The parts
// that touch the goal are searched at growing scopes, and every part is asked for a
// model, once for all the sequents that share it (model.go). Each question is one
// query: it is translated by package bitvec (query.go) and put to Yices (solve.go).
// A counterexample is found again from scratch, so that it is the same from run to
// run, made small, and confirmed by package eval (confirm.go). If the scope has none,
// a few guesses at long intervals and large sets are tried (beyond.go).
package search

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// A Verdict is what a search has shown.
type Verdict int

// The verdicts.
const (
	// Unknown is none of the others.
	Unknown Verdict = iota
	// Bounded means no counterexample within a scope in which the hypotheses have a model.
	Bounded
	// Refuted means that the evaluator found every hypothesis true and the goal false.
	Refuted
	// Proved means no counterexample in a search that left out no state.
	Proved
)

func (v Verdict) String() string { return [...]string{"unknown", "bounded", "refuted", "proved"}[v] }

// A Result is a verdict with its evidence.
type Result struct {
	Verdict Verdict
	// Reason says why the verdict is Unknown, or why a Bounded search stopped short.
	Reason string
	// Scope has the largest size searched for each carrier set of the sequent,
	// or the sizes in a counterexample.
	Scope map[string]int
	// Members is how far a Bounded search got: the most members that it gave to
	// a set of integers, an array or a set of sets.
	Members int
	// Values is the counterexample: the carrier sets, the free names, and the
	// variables of the goal's leading ∀.
	Values map[string]eval.Value
	// NoModel says that the verdict is Unknown because the hypotheses have no model in scope.
	NoModel bool
	// TimedOut says that more time might give a better result.
	TimedOut bool
}

// A Search is the work on one sequent, which can be done in stages. It is for one goroutine.
type Search struct {
	engine     *Engine
	hypotheses []*formula.Formula
	goal       *formula.Formula

	*split
	query   *query  // for a counterexample
	touched []*part // the parts of the hypotheses that are in the query
	reached int     // the highest level without a counterexample
	cut     answer  // at that level, until the search has looked beyond what it cut short
	took    time.Duration
	fits    bool    // what the goal cuts short leaves some model of the hypotheses
	misfit  string  // and otherwise, what it is
	stopped string  // why no higher level can be searched
	suspect bool    // time ran out while a counterexample was being confirmed
	hurried bool    // or while guesses beyond the scope were being tried
	final   *Result // once no more work can change it
}

// Start prepares a search for values that make the hypotheses true and the goal
// false. It does no work yet.
func (e *Engine) Start(hypotheses []*formula.Formula, goal *formula.Formula) *Search {
	return &Search{engine: e, hypotheses: hypotheses, goal: goal}
}

// Run searches the engine's whole scope, or what is left of it.
//
// When the deadline of ctx comes, it returns what it has shown so far. The error is
// for a cancelled context or a solver that failed.
func (s *Search) Run(ctx context.Context) (Result, error) {
	return s.RunTo(ctx, s.engine.scope.levels())
}

// RunTo is like [Search.Run], but goes no further than sets of n elements.
// A later call carries on from there.
func (s *Search) RunTo(ctx context.Context, n int) (Result, error) {
	if s.query == nil {
		s.split = s.engine.split(s.hypotheses)
		s.query, s.touched = s.against(s.goal)
	}
	err := s.climb(ctx, min(n, s.engine.scope.levels()))
	switch {
	case s.final != nil:
		return *s.final, nil
	case err == nil:
		r := s.result()
		r.TimedOut = s.hurried
		return r, nil
	case !errors.Is(err, context.DeadlineExceeded):
		return Result{}, err
	}
	r := s.result()
	r.TimedOut, r.NoModel = true, false
	switch {
	case s.suspect:
		r = Result{Reason: "time ran out while a counterexample was being confirmed", TimedOut: true}
	case r.Verdict == Bounded:
		r.Reason = "larger scopes take too long"
	default:
		r.Reason = "the search ran out of time"
	}
	return r, nil
}

// nextLevel climbs 1, 2, 3, 4, 6, 8, 12, …: each level includes those below it.
func nextLevel(level, top int) int {
	step := 1
	for 4*step <= level {
		step *= 2
	}
	return min(level+step, top)
}

func (s *Search) climb(ctx context.Context, top int) error {
	for s.final == nil && s.stopped == "" && s.reached < top {
		// A level takes some times as long as the one before.
		if deadline, ok := ctx.Deadline(); ok && time.Until(deadline) < 2*s.took {
			return context.DeadlineExceeded
		}
		level := nextLevel(s.reached, top)
		if err := s.searchLevel(ctx, level); err != nil || s.final != nil {
			return err
		}
		if err := s.findModels(ctx, s.parts, level); err != nil {
			return err
		}
	}
	if s.final != nil || s.reached == 0 {
		return nil
	}
	// The other parts do not bound the search, and so may use the whole scope.
	err := s.findModels(ctx, s.untouched(), top)
	if err != nil || s.final != nil || s.cut.narrowed == "" || top < s.engine.scope.levels() {
		return err
	}
	return s.lookBeyond(ctx)
}

func (s *Search) untouched() []*part {
	touched := make(map[*part]bool, len(s.touched))
	for _, p := range s.touched {
		touched[p] = true
	}
	return slices.DeleteFunc(slices.Clone(s.parts), func(p *part) bool { return touched[p] })
}

func (s *Search) searchLevel(ctx context.Context, level int) error {
	start := time.Now()
	a, err := s.engine.ask(ctx, s.query, level, options{checkFit: !s.fits})
	s.took = time.Since(start)
	if failure := untranslatable(err); failure != nil {
		if s.stopped = failure.Reason; failure.TooWide {
			s.stopped = fmt.Sprintf("scope %d is too wide: %s", level, failure.Reason)
		}
		return nil
	}
	if err != nil {
		return err
	}
	if a.found {
		return s.refute(ctx, level)
	}
	if a.exhaustive {
		if defined, err := s.alwaysDefined(ctx, level); defined || err != nil {
			if defined {
				s.final = &Result{Verdict: Proved, Scope: s.sizes(level)}
			}
			return err
		}
	}
	s.reached, s.fits = level, s.fits || a.misfit == ""
	s.misfit, s.cut = a.misfit, a
	return nil
}

// alwaysDefined reports whether the goal has a meaning in every model. The search
// passes over the states in which it has none, and a proof may not.
func (s *Search) alwaysDefined(ctx context.Context, level int) (bool, error) {
	condition := formula.Defined(s.goal)
	if condition.Op == formula.True {
		return true, nil
	}
	q, _ := s.against(condition)
	a, err := s.engine.ask(ctx, q, level, options{})
	if untranslatable(err) != nil {
		return false, nil
	}
	return err == nil && !a.found && a.exhaustive, err
}

// findModels looks for a model of each part, up to a level. It ends the search if
// one of them can never have any.
func (s *Search) findModels(ctx context.Context, parts []*part, level int) error {
	for _, p := range parts {
		m, err := s.engine.model(ctx, p, level)
		switch {
		case err != nil:
			return err
		case m.contradictory:
			s.final = &Result{Verdict: Proved, Scope: s.sizes(level)}
			return nil
		case m.failure != "":
			s.final = &Result{Reason: m.failure}
			return nil
		}
	}
	return nil
}

// result is the verdict of a search that has neither a proof nor a counterexample.
func (s *Search) result() Result {
	if s.reached == 0 {
		return Result{Reason: s.stopped}
	}
	for _, p := range s.parts {
		if m := p.status(); m.level == 0 || m.level > s.reached && slices.Contains(s.touched, p) {
			return s.noModel(m)
		}
	}
	if !s.fits {
		return Result{Reason: fmt.Sprintf("the goal does not fit in scope %d, which limits %s", s.reached, s.misfit), NoModel: true}
	}
	return Result{Verdict: Bounded, Reason: s.stopped, Scope: s.sizes(s.reached), Members: min(s.reached, s.engine.scope.members())}
}

func (s *Search) noModel(m modelStatus) Result {
	level := m.tried
	if m.level != 0 {
		level = s.reached
	}
	reason := m.reason(level)
	if s.stopped != "" {
		reason += ", and " + s.stopped
	}
	return Result{Reason: reason, NoModel: true}
}

// sizes returns how far each carrier set is covered once the query is, at a level.
func (s *Search) sizes(level int) map[string]int {
	sizes := map[string]int{}
	whole, reached := s.engine.scope.at(s.engine.scope.levels(), s.extents), s.engine.scope.at(level, s.extents)
	for _, name := range s.carriers {
		sizes[name] = whole.Size(name).Max
	}
	for _, name := range s.query.carriers {
		sizes[name] = reached.Size(name).Max
	}
	return sizes
}
