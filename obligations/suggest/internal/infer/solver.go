package infer

// This file puts sequents to the prover and the search.

import (
	"context"
	"slices"
	"time"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/sample"
	"github.com/evb-toolkit/evb/translate"
)

// An Engine finds clauses. It keeps its translations and proofs, and is for one goroutine.
type Engine struct {
	solvers  *solver.Pool
	prover   *prove.Prover
	searcher *search.Engine
	timeout  time.Duration
	proofs   map[string][][]*translate.Predicate // by goal, the hypotheses under which it was proved
	notation *notation                           // nil without theories
}

// New returns an engine that gives each try at a sequent so much time or, if that is zero, a budget of work as a check does.
func New(pool *solver.Pool, scope search.Scope, timeout time.Duration) *Engine {
	return &Engine{pool, prove.New(pool), search.New(pool, scope), timeout, map[string][][]*translate.Predicate{}, nil}
}

// backstop is the time on the clock after which a try under a budget is ended all the same.
const backstop = 10 * check.DefaultTimeout

// Within runs work on one of so many parts of what the engine gives to a try.
func Within[T any](ctx context.Context, e *Engine, parts int, work func(context.Context) (T, error)) (T, error) {
	if e.timeout > 0 {
		return schedule.Within(ctx, e.timeout/time.Duration(parts), work)
	}
	ctx, cancel := context.WithTimeout(ctx, backstop)
	defer cancel()
	return schedule.Within(schedule.Metered(ctx), check.DefaultTimeout/time.Duration(parts), work)
}

type sequent struct {
	hypotheses []*translate.Predicate
	goal       *node
	exact      *node // what a counterexample makes false, if that is not the goal
}

func sequentOf(o *obligations.Obligation) sequent {
	return sequent{o.Hypotheses(), o.Goal, o.ExactGoal()}
}

func assume(formulas ...*node) []*translate.Predicate {
	list := make([]*translate.Predicate, len(formulas))
	for i, f := range formulas {
		list[i] = &translate.Predicate{Formula: f}
	}
	return list
}

func formulasOf(predicates []*translate.Predicate) []*node {
	list := make([]*node, len(predicates))
	for i, p := range predicates {
		list[i] = p.Formula
	}
	return list
}

// An answer is a proof, a counterexample or neither.
type answer struct {
	proved bool
	values sample.Values
}

func (a answer) isDecided() bool { return a.proved || a.values != nil }

// smallScope is enough for most counterexamples.
const smallScope = 3

// glance gives a sequent a quick try from each engine, the search first if it is likely to be false.
func (e *Engine) glance(ctx context.Context, s sequent, doubted bool) answer {
	if e.recalls(s) {
		return answer{proved: true}
	}
	return e.either(ctx, s, prove.Quick, smallScope, doubted)
}

// persist does for a sequent what a glance has not.
func (e *Engine) persist(ctx context.Context, s sequent, doubted bool) answer {
	return e.either(ctx, s, prove.Thorough, 0, doubted)
}

func (e *Engine) either(ctx context.Context, s sequent, effort prove.Effort, size int, doubted bool) answer {
	tries := []func() answer{func() answer { return e.prove(ctx, s, effort) }, func() answer { return e.search(ctx, s, size) }}
	if doubted {
		slices.Reverse(tries)
	}
	if a := tries[0](); a.isDecided() {
		return a
	}
	return tries[1]()
}

func (e *Engine) decide(ctx context.Context, s sequent, doubted bool) answer {
	if a := e.glance(ctx, s, doubted); a.isDecided() {
		return a
	}
	return e.persist(ctx, s, doubted)
}

// Decide reports whether an obligation is proved, and whether it is refuted.
func (e *Engine) Decide(ctx context.Context, o *obligations.Obligation) (proved, refuted bool) {
	a := e.decide(ctx, sequentOf(o), false)
	return a.proved, a.values != nil
}

// Glance is like [Engine.Decide], with little effort.
func (e *Engine) Glance(ctx context.Context, o *obligations.Obligation) (proved, refuted bool) {
	a := e.glance(ctx, sequentOf(o), false)
	return a.proved, a.values != nil
}

// Satisfiable reports whether some hypotheses have been found to have a model, and whether they are proved to have none.
func (e *Engine) Satisfiable(ctx context.Context, hypotheses []*translate.Predicate) (yes, no bool) {
	a := e.decide(ctx, sequent{hypotheses: hypotheses, goal: formula.Bottom}, true)
	return a.values != nil, a.proved
}

// Contradict reports whether the prover quickly finds that some hypotheses have no model.
func (e *Engine) Contradict(ctx context.Context, hypotheses []*translate.Predicate) bool {
	return e.prove(ctx, sequent{hypotheses: hypotheses, goal: formula.Bottom}, prove.Quick).proved
}

func (e *Engine) recalls(s sequent) bool {
	proofs := e.proofs[formula.Key(s.goal)]
	if len(proofs) == 0 {
		return s.goal.Op == formula.True
	}
	has := make(map[*node]bool, len(s.hypotheses))
	for _, h := range s.hypotheses {
		has[h.Formula] = true
	}
	return slices.ContainsFunc(proofs, func(used []*translate.Predicate) bool {
		return !slices.ContainsFunc(used, func(h *translate.Predicate) bool { return !has[h.Formula] })
	})
}

func (e *Engine) proved(s sequent) answer {
	key := formula.Key(s.goal)
	e.proofs[key] = append(e.proofs[key], s.hypotheses)
	return answer{proved: true}
}

// Here and in search, a failure of the solver only leaves a guess undecided. The final check reports one that lasts.
func (e *Engine) prove(ctx context.Context, s sequent, effort prove.Effort) answer {
	outcome, err := Within(ctx, e, 1, func(ctx context.Context) (prove.Outcome, error) {
		if e.notation != nil {
			return e.notation.prove(ctx, s, effort)
		}
		return e.prover.Prove(ctx, formulasOf(s.hypotheses), s.goal, effort)
	})
	if err != nil || !outcome.Proved {
		return answer{}
	}
	return e.proved(s)
}

// search goes up to sets of some size, or if that is 0 through the whole scope and beyond.
func (e *Engine) search(ctx context.Context, s sequent, size int) answer {
	goal := s.goal
	if s.exact != nil {
		goal = s.exact
	}
	parts := 1
	if size > 0 {
		parts = 4
	}
	result, err := Within(ctx, e, parts, func(ctx context.Context) (search.Result, error) {
		core := func(hypotheses []*translate.Predicate, goal *node) (search.Result, error) {
			work := e.searcher.Start(formulasOf(hypotheses), goal)
			work.Claimed(formulasOf(slices.DeleteFunc(slices.Clone(hypotheses), func(h *translate.Predicate) bool { return !h.Theorem }))...)
			if size == 0 {
				return work.Run(ctx)
			}
			return work.RunTo(ctx, size)
		}
		if e.notation != nil {
			return e.notation.search(ctx, s.hypotheses, goal, core)
		}
		return core(s.hypotheses, goal)
	})
	switch {
	case err != nil:
		return answer{}
	case result.Verdict == search.Proved:
		return e.proved(s)
	case result.Verdict == search.Refuted && result.Values == nil:
		return answer{values: sample.Values{}}
	case result.Verdict == search.Refuted:
		return answer{values: result.Values}
	}
	return answer{}
}
