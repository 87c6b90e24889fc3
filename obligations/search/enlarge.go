package search

// This file guesses that an array is long, or that a set of integers is infinite. It adds
// the guess to the query, as facts from which the unknowns take another form.

import (
	"context"
	"math/big"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/bitvec"
	"github.com/evb-toolkit/evb/translate/term"
)

const (
	smallLevel      = 2 // keeps small all that a guess does not make large
	maxEnlargements = 4
	// absent names what an enlarged set lacks. No model can spell it.
	absent = "absent members"
	// offset likewise names what is added to the argument of a function.
	offset = "the offset"
)

func (s *Search) guessLevel() int { return max(min(smallLevel, s.climbed.level), 1) }

func (s *Search) guessInfiniteSets(ctx context.Context) error {
	for _, guess := range s.query.enlargements() {
		if err := s.tryWith(ctx, newFact(guess)); err != nil || s.isRefuted() {
			return err
		}
	}
	return nil
}

func (s *Search) guessLongIntervals(ctx context.Context) error {
	equations, err := s.suggest(ctx, s.guessLevel())
	if len(equations) > 0 {
		err = s.tryWith(ctx, equations...)
	}
	if err = unlessUntranslatable(err); err != nil || s.isRefuted() {
		return err
	}
	// An array that is counted leaves the arithmetic no hint, so its end is tried at the sequent's numbers.
	const longest, most = 250, 2
	ends := slices.DeleteFunc(s.query.unknownIntegers(), func(x *formula.Formula) bool {
		return !slices.ContainsFunc(s.climbed.cuts, func(c bitvec.Cut) bool {
			return c.Kind == bitvec.CutInterval && c.In != nil && formula.Mentions(c.In, x.Name)
		})
	})
	numbers := slices.DeleteFunc(numerals(s.relevant()), func(n *big.Int) bool {
		return n.Cmp(big.NewInt(int64(s.climbed.level))) <= 0 || n.Cmp(big.NewInt(longest)) > 0
	})
	for _, x := range ends[:min(len(ends), most)] {
		for _, n := range numbers[:min(len(numbers), most)] {
			if err := s.tryWith(ctx, newFact(formula.New(formula.Eq, x, formula.NewLiteral(n)))); err != nil || s.isRefuted() {
				return err
			}
		}
	}
	return nil
}

// tryWith finishes the search if the query has a counterexample in which some more facts hold.
func (s *Search) tryWith(ctx context.Context, guess ...*fact) error {
	other := &Search{engine: s.engine, split: s.split, touched: s.touched}
	other.query = newQuery(slices.Concat(guess, s.query.facts), s.query.target, s.extents)
	v, err := other.probe(ctx, s.guessLevel())
	if v != nil {
		delete(v.names, absent)
		delete(v.names, offset)
		s.accept(v)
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
			if len(deniedLimits(q.target.conclusion.predicate, false)) > 0 {
				guesses = append(guesses, slopes(x, facts)...)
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

// slopes returns the guesses that a function on an infinite set of integers rises or
// falls without end. The solver would choose a constant one, having no way to see a bound.
func slopes(f *formula.Formula, facts []*formula.Formula) (guesses []*formula.Formula) {
	i := slices.IndexFunc(facts, func(p *formula.Formula) bool { return typesAsEndless(p, f) })
	if i < 0 || f.Type != formula.PowerType(formula.ProductType(formula.IntegerType, formula.IntegerType)) {
		return nil
	}
	source, c := facts[i].Args[1].Args[0], formula.NewIdent(offset, formula.IntegerType)
	x := formula.NewIdent(formula.FreshName("x", func(name string) bool { return formula.Mentions(source, name) }), formula.IntegerType)
	for _, op := range []formula.Op{formula.Plus, formula.Minus} {
		line := formula.NewBinder(formula.Comprehension, []*formula.Formula{x}, formula.New(formula.In, x, source), formula.New(formula.Pair, x, formula.New(op, c, x)))
		guesses = append(guesses, formula.New(formula.Eq, f, line))
	}
	return guesses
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
