package search

// This file translates a query to terms.

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/bitvec"
	"github.com/evb-toolkit/evb/translate/term"
)

// maxQueryWeight bounds what one query adds to a translator.
const maxQueryWeight = 1_500_000

// untranslatable returns the reason why a query could not be put, if err is one.
func untranslatable(err error) (failure *bitvec.Error) {
	errors.As(err, &failure)
	return failure
}

// A query asks for values that make some facts true, and the target false if there is one.
type query struct {
	facts    []*fact
	target   *target
	extents  bitvec.Extents
	plan     *bitvec.Plan
	carriers []string
}

func newQuery(facts []*fact, t *target, extents bitvec.Extents) *query {
	q := &query{facts: facts, target: t, extents: extents}
	var denied []*fact
	if t != nil {
		facts, denied = slices.Concat(facts, t.premises), []*fact{t.conclusion, t.whole}
	}
	var names []*formula.Formula
	names, q.carriers = vocabulary(facts, denied)
	q.plan = bitvec.NewPlan(names, predicates(facts), extents)
	return q
}

// denial returns what holds in a counterexample to the target.
func (t *target) denial() []*formula.Formula {
	if t == nil {
		return nil
	}
	return append(predicates(t.premises), formula.New(formula.Not, t.conclusion.predicate))
}

// definedness returns the conditions under which the query's formulas have a meaning.
func (q *query) definedness() []*formula.Formula {
	facts := q.facts
	if t := q.target; t != nil {
		facts = slices.Concat(facts, []*fact{t.whole})
	}
	var all []*formula.Formula
	for _, f := range facts {
		if condition := f.defined(); condition.Op != formula.True {
			all = append(all, condition)
		}
	}
	return all
}

// A translation is a query at one scope.
type translation struct {
	*translator
	query   *query
	env     *bitvec.Env
	start   int    // the translator's weight before
	omitted string // why a predicate was left out, if one was
}

func (q *query) translate(ctx context.Context, t *translator) (*translation, error) {
	tr := &translation{translator: t, query: q, start: t.Weight()}
	var err error
	tr.env, err = t.Bind(ctx, nil, q.plan, "")
	return tr, err
}

// require returns the conjunction of the predicates.
func (tr *translation) require(ctx context.Context, predicates []*formula.Formula) (term.Term, error) {
	terms := make([]term.Term, len(predicates))
	for i, p := range predicates {
		var err error
		if terms[i], err = tr.predicate(ctx, p); err != nil {
			return term.None, err
		}
	}
	return tr.graph.And(terms...), nil
}

// assume is like require, but leaves out the predicates that no scope could hold.
// That only adds models, and the evaluator has the last word on those.
func (tr *translation) assume(ctx context.Context, predicates []*formula.Formula) (term.Term, error) {
	terms := make([]term.Term, 0, len(predicates))
	for _, p := range predicates {
		t, err := tr.predicate(ctx, p)
		failure := untranslatable(err)
		switch {
		case err == nil:
			terms = append(terms, t)
		case failure == nil || failure.TooWide:
			return term.None, err
		case tr.omitted == "":
			tr.omitted = failure.Reason
		}
	}
	return tr.graph.And(terms...), nil
}

var errTooLarge = &bitvec.Error{Reason: "the query is too large", TooWide: true}

func (tr *translation) predicate(ctx context.Context, p *formula.Formula) (term.Term, error) {
	if err := ctx.Err(); err != nil {
		return term.None, err
	}
	if tr.Weight()-tr.start > maxQueryWeight {
		return term.None, errTooLarge
	}
	t, err := tr.Assumption(ctx, p, tr.env)
	if failure := untranslatable(err); failure != nil {
		err = &bitvec.Error{Reason: fmt.Sprintf("in %s, %s", abbreviate(p), failure.Reason), TooWide: failure.TooWide}
	}
	return t, err
}

// complete reports whether the scope allows the query's carrier sets every size that the facts do.
func (tr *translation) complete() bool {
	return !slices.ContainsFunc(tr.query.carriers, func(name string) bool { return !tr.scope.Size(name).Complete })
}

func abbreviate(p *formula.Formula) string {
	const maxRunes = 80
	text := []rune(p.String())
	if len(text) > maxRunes {
		text = append(text[:maxRunes], '…')
	}
	return string(text)
}
