// Package search looks for counterexamples to a sequent among small states.
//
// The hypotheses are split into parts that share no unknown (split.go). The parts
// that touch the goal are searched at growing scopes, and every part is asked for a
// model, once for all the sequents that share it (model.go). Each question is one
// query: it is translated by package bitvec (query.go) and put to Yices (solve.go).
// A counterexample is found again from scratch, so that it is the same from run to
// run, made small, and confirmed by package eval (confirm.go). If the scope has none,
// guesses look for one that is too large for it (beyond.go).
package search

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
	// Limits states all that a Bounded search assumed, apart from the sizes in Scope.
	Limits []string
	// AssumesFinite is for a Bounded search whose goal asks for something to be finite or
	// bounded. It lists the carrier sets and other sets that only the scope made finite.
	AssumesFinite []string
	// Infinite lists the carrier sets that are infinite in a counterexample. Scope leaves them out.
	Infinite []string
	// Values is the counterexample: the carrier sets, the free names, and the
	// variables of the goal's leading ∀.
	Values map[string]eval.Value
	// Instance names those variables of the goal, in order, as Values does.
	Instance []string
	// NoModel says that the verdict is Unknown because the hypotheses have no model in scope.
	NoModel bool
	// ScopeTooSmall says, with NoModel, that a larger scope may have one.
	ScopeTooSmall bool
	// TimedOut says that more time might give a better result.
	TimedOut bool
}

// A Search is the work on one sequent, which can be done in stages. It is for one goroutine.
//
// It climbs through levels, each of which includes the states of those below. It is
// in one of three states:
//
//   - climbing: the levels up to climbed.level have no counterexample, and the next is untried;
//   - blocked: the same, but the next level cannot be searched, for the reason in obstacle;
//   - finished: final is set, and no more work can change it.
//
// A search that runs out of time stays in the state that it was in.
type Search struct {
	engine     *Engine
	hypotheses []*formula.Formula
	goal       *formula.Formula
	theorems   []*formula.Formula // among the hypotheses

	*split
	query   *query  // for a counterexample
	touched []*part // the parts of the hypotheses that are in the query

	climbed  coverage
	obstacle string
	// confirming is set from when the solver proposes a counterexample until the
	// evaluator has accepted or rejected it. Meanwhile the verdict is not Bounded.
	confirming bool
	// guessed says that all guesses beyond the scope have had the time that they needed.
	guessed bool

	final          *Result
	counterexample *values // if final is Refuted
	provedAt       int     // the level, if final is Proved
	contradiction  *part   // that has no model, if that is why
}

// A coverage is what the highest level without a counterexample has shown.
type coverage struct {
	level int
	took  time.Duration
	cuts  []bitvec.Cut // what that level left out
	// starvedBy names a cut that leaves no model of the hypotheses, so that finding
	// no counterexample shows nothing. Once a level has such a model, all higher ones do.
	starvedBy string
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
	defer schedule.ChargeGoroutine(ctx)()
	s.prepare()
	var err error
	top := s.engine.scope.levels()
	if n < top {
		err = s.climb(ctx, n)
	} else {
		err = s.climbAndGuess(ctx, top)
	}
	unguessed := n >= top && !s.guessed
	switch {
	case s.final != nil:
		r := *s.final
		r.TimedOut = r.Verdict == Unknown && unguessed
		return r, nil
	case err != nil && !errors.Is(err, context.DeadlineExceeded):
		return Result{}, err
	case s.confirming:
		return Result{Reason: "time ran out before the solver's latest values could be accepted or ruled out", TimedOut: true}, nil
	}
	r := s.result()
	r.TimedOut = err != nil || unguessed
	switch {
	case err != nil && r.Verdict == Bounded:
		r.Reason = "larger scopes take too long"
	case err != nil:
		r = Result{Reason: "out of time", TimedOut: true}
	case unguessed && r.Reason == "":
		r.Reason = "time ran out beyond the scope"
	}
	return r, nil
}

func (s *Search) prepare() {
	if s.query == nil {
		s.split = s.engine.split(s.hypotheses)
		s.query, s.touched = s.against(s.goal)
	}
}

// climbAndGuess prefers a counterexample within the scope, but does not let the
// highest levels take all the time from the guesses.
func (s *Search) climbAndGuess(ctx context.Context, top int) error {
	if s.guessed || s.final != nil || len(s.guesses()) == 0 {
		if err := s.climb(ctx, top); err != nil {
			return err
		}
		return s.lookBeyond(ctx)
	}
	first, cancel := schedule.Share(ctx, 2)
	defer cancel()
	err := s.climb(first, top)
	if err != nil && !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	if failure := s.lookBeyond(ctx); failure != nil || err == nil {
		return failure
	}
	return s.climb(ctx, top)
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
	for s.final == nil && s.obstacle == "" && s.climbed.level < top {
		// A level takes some times as long as the one before.
		if left, ok := schedule.Left(ctx); ok && left < 2*s.climbed.took {
			return context.DeadlineExceeded
		}
		level := nextLevel(s.climbed.level, top)
		if err := s.searchLevel(ctx, level); err != nil || s.final != nil {
			return err
		}
		if err := s.findModels(ctx, s.parts, level); err != nil {
			return err
		}
	}
	if s.final != nil || s.climbed.level == 0 {
		return nil
	}
	// The other parts do not bound the search, and so may use the whole scope.
	return s.findModels(ctx, s.untouched(), top)
}

func (s *Search) untouched() []*part {
	touched := make(map[*part]bool, len(s.touched))
	for _, p := range s.touched {
		touched[p] = true
	}
	return slices.DeleteFunc(slices.Clone(s.parts), func(p *part) bool { return touched[p] })
}

func (s *Search) searchLevel(ctx context.Context, level int) error {
	start := schedule.Now(ctx)
	a, err := s.engine.ask(ctx, s.query, level, options{checkFit: s.climbed.level == 0 || s.climbed.starvedBy != ""})
	s.climbed.took = schedule.Now(ctx) - start
	if failure := untranslatable(err); failure != nil {
		if s.obstacle = failure.Reason; failure.TooWide {
			s.obstacle = fmt.Sprintf("scope %d is too wide: %s", level, failure.Reason)
		}
		return nil
	}
	if err != nil {
		return err
	}
	if s.climbed.level == 0 {
		s.climbed.cuts = a.cuts // for the guesses, should this level be as far as the climb gets
	}
	if a.found {
		return s.refute(ctx, level)
	}
	if a.exhaustive {
		if defined, err := s.alwaysDefined(ctx, level); defined || err != nil {
			if defined {
				s.final, s.provedAt = &Result{Verdict: Proved, Scope: s.sizes(level)}, level
			}
			return err
		}
	}
	s.climbed.level, s.climbed.cuts, s.climbed.starvedBy = level, a.cuts, a.starvedBy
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
			s.final, s.provedAt, s.contradiction = &Result{Verdict: Proved, Scope: s.sizes(level)}, max(level, m.tried), p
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
	if s.climbed.level == 0 {
		return Result{Reason: s.obstacle}
	}
	for _, p := range s.parts {
		if m := p.status(); m.level == 0 || m.level > s.climbed.level && slices.Contains(s.touched, p) {
			return s.noModel(p)
		}
	}
	level := s.climbed.level
	if s.climbed.starvedBy != "" {
		reason := fmt.Sprintf("the goal does not fit in scope %d, which limits %s", level, s.climbed.starvedBy)
		return Result{Reason: reason, NoModel: true, ScopeTooSmall: s.obstacle == ""}
	}
	return Result{
		Verdict: Bounded, Reason: s.obstacle, Scope: s.sizes(level), Members: min(level, s.engine.scope.members()),
		Limits: statements(s.climbed.cuts), AssumesFinite: s.assumedFinite(),
	}
}

// statements says what each cut assumes, in an order that does not depend on earlier work.
func statements(cuts []bitvec.Cut) []string {
	var all []string
	for _, c := range cuts {
		all = append(all, c.String())
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func (s *Search) noModel(p *part) Result {
	m := p.status()
	level := m.tried
	if m.level != 0 {
		level = s.climbed.level
	}
	reason := m.reason(level)
	if s.obstacle != "" {
		reason += ", and " + s.obstacle
	}
	return Result{Reason: reason, NoModel: true, ScopeTooSmall: s.obstacle == "" && p.mayFitLarger()}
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
