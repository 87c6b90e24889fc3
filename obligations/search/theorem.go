package search

// This file deals with hypotheses that follow from the others. They exclude no state, so
// a counterexample stands even if the evaluator cannot decide them.

import (
	"context"
	"errors"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/prove"
)

// Claimed names the hypotheses that are claimed to follow from those before them. The
// search may leave them out, and accepts a counterexample only if each is true of it or is proved.
// It must be called before the search is run.
func (s *Search) Claimed(theorems ...*formula.Formula) { s.theorems = theorems }

// hinderedByTheorems reports whether theorems may be why the climb fell short.
func (s *Search) hinderedByTheorems() bool {
	return len(s.theorems) > 0 && (s.final != nil || s.climbed.level < s.engine.scope.levels() || s.result().Verdict != Bounded)
}

// stated returns the hypotheses that are not theorems, and what gives a value to the
// names that only theorems mention.
func (s *Search) stated() []*formula.Formula {
	var hypotheses []*formula.Formula
	mentioned := map[string]bool{}
	for _, h := range s.hypotheses {
		if !slices.Contains(s.theorems, h) {
			for _, f := range s.engine.factsOf(h) {
				hypotheses = append(hypotheses, f.predicate)
				for _, name := range f.mentions() {
					mentioned[name] = true
				}
			}
		}
	}
	for _, x := range s.names {
		if !mentioned[x.Name] {
			hypotheses = append(hypotheses, formula.New(formula.In, x, x.Type.Set()))
		}
	}
	for _, name := range s.carriers {
		if whole := formula.GivenType(name).Set(); !mentioned[name] {
			hypotheses = append(hypotheses, formula.New(formula.Subset, whole, whole))
		}
	}
	return hypotheses
}

func (s *Search) guessWithoutTheorems(ctx context.Context) error {
	other := s.engine.Start(s.stated(), s.goal)
	r, err := other.Run(ctx)
	switch {
	case other.counterexample != nil:
		return s.adopt(ctx, other)
	case err == nil && r.TimedOut:
		return context.DeadlineExceeded
	}
	return err
}

// glance is the evaluator's allowance of steps before the prover is asked.
const glance = 100_000

// confirm checks that every fact is defined and true, or follows from those before it
// and from others that have been confirmed.
func (s *Search) confirm(ctx context.Context, v *values, confirmed, facts []*fact) error {
	for i, f := range facts {
		err := v.check(ctx, f, glance)
		if errors.Is(err, eval.ErrUndecided) {
			effort := prove.Quick
			if slices.ContainsFunc(s.theorems, func(h *formula.Formula) bool { return slices.Contains(formula.Conjuncts(h), f.predicate) }) {
				effort = prove.Thorough
			}
			if s.engine.follows(ctx, slices.Concat(confirmed, facts[:i]), f, effort) {
				continue
			}
			err = v.check(ctx, f, 0)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// disproves reports whether the prover shows a goal to be defined and false wherever the facts hold
// and the integers and Booleans have their values in v. That decides an ∃ over all sets or functions.
func (s *Search) disproves(ctx context.Context, v *values, facts []*fact, goal *fact) bool {
	facts = slices.Clip(facts)
	for _, x := range s.query.plan.Names() {
		switch value := v.names[x.Name].(type) {
		case eval.Int:
			if x.Type == formula.IntegerType {
				facts = append(facts, newFact(formula.New(formula.Eq, x, formula.NewLiteral(value.Big()))))
			}
		case eval.Bool:
			truth := formula.New(formula.FalseValue)
			if value {
				truth = formula.New(formula.TrueValue)
			}
			facts = append(facts, newFact(formula.New(formula.Eq, x, truth)))
		}
	}
	proved, _ := s.engine.proves(ctx, facts, formula.Conjoin(formula.WD(goal.predicate), formula.New(formula.Not, goal.predicate)), prove.Quick)
	return proved
}

// A consequence is a fact, the facts that it is to follow from, and how hard a proof was sought.
type consequence struct {
	fact     *fact
	premises string
	effort   prove.Effort
}

// follows reports whether the prover shows a fact to be defined and true wherever the premises are.
func (e *Engine) follows(ctx context.Context, premises []*fact, f *fact, effort prove.Effort) bool {
	// Facts that are made for one query have no identity.
	key, lasting := consequence{f, identity(premises), effort}, !slices.ContainsFunc(premises, func(p *fact) bool { return p.id == 0 })
	e.mu.Lock()
	proved, known := e.consequences[key]
	e.mu.Unlock()
	if known && lasting {
		return proved
	}
	proved, err := e.proves(ctx, premises, formula.Conjoin(formula.WD(f.predicate), f.predicate), effort)
	if err == nil && lasting && f.id != 0 {
		e.mu.Lock()
		defer e.mu.Unlock()
		if len(e.consequences) >= maxParts {
			clear(e.consequences)
		}
		e.consequences[key] = proved
	}
	return proved
}

func (e *Engine) proves(ctx context.Context, premises []*fact, goal *formula.Formula, effort prove.Effort) (bool, error) {
	for try := prove.Quick; try <= effort; try++ {
		if outcome, err := e.prover.Prove(ctx, predicates(premises), goal, try); outcome.Proved || err != nil {
			return err == nil, err
		}
	}
	return false, nil
}
