package search

// This file looks for a counterexample that no scope in reach would hold: an array
// that is full at 100 entries, or an infinite set of integers. It adds a guess to
// the query, as facts from which the unknowns take another form. Finding nothing
// shows nothing.

import (
	"context"
	"errors"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/term"
)

const (
	beyondLevel     = 2 // keeps small all that a guess does not make large
	maxEnlargements = 4
	// absent names what an enlarged set lacks. No model can spell it.
	absent = "absent members"
)

// lookBeyond ends the search if a guess gives a counterexample. The scope has been
// searched in full, so running out of time takes nothing from the verdict.
func (s *Search) lookBeyond(ctx context.Context) error {
	ctx, cancel := halfOf(ctx)
	defer cancel()
	err := s.guess(ctx)
	if s.hurried = errors.Is(err, context.DeadlineExceeded); s.hurried {
		return nil
	}
	s.cut = answer{}
	return err
}

func (s *Search) guess(ctx context.Context) error {
	level := min(beyondLevel, s.reached)
	for _, guess := range s.query.enlargements() {
		if err := s.try(ctx, level, newFact(guess)); err != nil || s.final != nil {
			return err
		}
	}
	if !s.cut.limited {
		return nil
	}
	equations, err := s.suggest(ctx, level)
	if len(equations) == 0 {
		return unlessUntranslatable(err)
	}
	return s.try(ctx, level, equations...)
}

func (s *Search) try(ctx context.Context, level int, guess ...*fact) error {
	guessed := *s
	guessed.query, guessed.reached = newQuery(slices.Concat(guess, s.query.facts), s.query.target, s.extents), 0
	if a, err := s.engine.ask(ctx, guessed.query, level, options{}); !a.found {
		return unlessUntranslatable(err)
	}
	err := guessed.refute(ctx, level)
	if r := guessed.final; r != nil && r.Verdict == Refuted {
		delete(r.Values, absent)
		s.final = r
	}
	return err
}

// enlargements returns guesses that each make one unknown of the goal nearly as large as it can be.
func (q *query) enlargements() (guesses []*formula.Formula) {
	facts := predicates(slices.Concat(q.facts, q.target.premises))
	for _, x := range q.target.conclusion.names {
		if definition, _ := q.plan.Definition(x.Name); definition == nil && x.Type.Kind == formula.Power {
			if guess := enlargement(x, facts); guess != nil {
				guesses = append(guesses, guess)
			}
		}
	}
	return guesses[:min(len(guesses), maxEnlargements)]
}

// enlargement turns x ⊆ A into x = A ∖ absent, and x ∈ A ⇸ B into x ∈ A → B, for a
// set of integers A. It returns nil if x is neither.
func enlargement(x *formula.Formula, facts []*formula.Formula) *formula.Formula {
	integers := formula.PowerType(formula.IntegerType)
	within := formula.New(formula.Integers)
	for _, p := range facts {
		if len(p.Args) != 2 || !formula.Equal(p.Args[0], x) {
			continue
		}
		switch of := p.Args[1]; {
		case p.Op == formula.Subset || p.Op == formula.ProperSubset:
			within = of
		case p.Op != formula.In:
		case of.Op == formula.PowerSet || of.Op == formula.PowerSet1:
			within = of.Args[0]
		case of.Op.IsArrow() && !of.Op.Arrow().Total && of.Args[0].Type == integers:
			return formula.New(formula.In, x, formula.New(formula.TotalFunctions, of.Args...))
		}
	}
	if x.Type != integers {
		return nil
	}
	return formula.New(formula.Eq, x, formula.New(formula.Difference, within, formula.NewIdent(absent, integers)))
}

func unlessUntranslatable(err error) error {
	if untranslatable(err) != nil {
		return nil
	}
	return err
}

// suggest returns an equation for each unknown integer, the same from run to run.
// Without its limits a query no longer means what the sequent does, but its
// arithmetic still hints at how long the intervals must be.
func (s *Search) suggest(ctx context.Context, level int) ([]*fact, error) {
	integers := s.query.unknownIntegers()
	if len(integers) == 0 {
		return nil, nil
	}
	// A solver from the pool is quicker to say that there is nothing to find.
	if a, err := s.engine.ask(ctx, s.query, level, options{unlimited: true}); !a.found {
		return nil, err
	}
	a, err := s.engine.ask(ctx, s.query, level, options{unlimited: true, prefixes: s.query.prefixes()})
	if !a.found || err != nil {
		return nil, err
	}
	equations := make([]*fact, len(integers))
	for i, x := range integers {
		equations[i] = newFact(formula.New(formula.Eq, x, formula.NewLiteral(a.values.names[x.Name].(eval.Int).Big())))
	}
	return equations, nil
}

func (q *query) unknownIntegers() []*formula.Formula {
	return slices.DeleteFunc(q.plan.Names(), func(x *formula.Formula) bool {
		definition, _ := q.plan.Definition(x.Name)
		return x.Type != formula.IntegerType || definition != nil
	})
}

// decodeIntegers is like decode, for a model in which only the integers mean anything.
func (tr *translation) decodeIntegers(ctx context.Context, model *term.Substitution) (*values, error) {
	v := &values{names: map[string]eval.Value{}}
	for _, x := range tr.query.unknownIntegers() {
		symbolic, _ := tr.env.Lookup(x.Name)
		value, err := tr.Decode(ctx, model, symbolic, nil)
		if err != nil {
			return nil, err
		}
		v.names[x.Name] = value
	}
	return v, nil
}
