package policy

// This file takes a check to its verdict, with the cheapest methods first.

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
)

// Options are the settings of a check.
type Options struct {
	// Scope bounds the search. If its Default is zero, each carrier set gets
	// [search.DefaultSize] elements, or more if the check names more.
	Scope    search.Scope
	NoProver bool // a pass is then bounded, unless the search was exhaustive
}

// verdicts gives, for each kind of check, the verdict if a run refutes its goal and if none does.
var verdicts = map[Kind]struct{ refuted, upheld Verdict }{
	KindExecutable:      {Executable, NotExecutable},
	KindCompliance:      {Breach, Complies},
	KindNonInterference: {Interferes, NoInterference},
}

// An inquiry is the work on one check.
type inquiry struct {
	*unfolding
	searcher *search.Engine
	prover   *prove.Prover // nil if it is not to be used
	distinct []*formula.Formula
	beyond   *condition // the first that only runs beyond the scope meet, if any
}

// Run decides the check. If the deadline of ctx comes first, the verdict is
// Unknown or rests on a smaller scope. The error is for a cancelled context or a
// solver that failed.
func (c *Check) Run(ctx context.Context, pool *solver.Pool, options Options) (*Result, error) {
	u := newUnfolding(c)
	scope := u.scope(options.Scope)
	q := &inquiry{unfolding: u, searcher: search.New(pool, scope), distinct: u.layout(scope)}
	if !options.NoProver {
		q.prover = prove.New(pool)
	}
	r, err := q.decide(ctx)
	if errors.Is(err, context.DeadlineExceeded) {
		r, err = outOfTime(), nil
	}
	if err != nil {
		return nil, err
	}
	return c.complete(r), nil
}

func outOfTime() *Result { return &Result{Verdict: Unknown, Reason: "time ran out"} }

// complete adds to a verdict what it is about.
func (c *Check) complete(r *Result) *Result {
	r.Check, r.Summary = c, c.summary(r)
	for _, a := range c.assumptions {
		if a.pos.File == c.Pos.File {
			r.Assumptions = append(r.Assumptions, a.written.String())
		}
	}
	return r
}

func (q *inquiry) decide(ctx context.Context) (*Result, error) {
	found, err := q.searchLayout(ctx)
	if err != nil || found.Verdict == search.Refuted {
		return q.conclude(ctx, found, err)
	}
	// Anything can be proved of policies that cannot run.
	if blocked, err := q.blocked(ctx); blocked != nil || err != nil {
		return blocked, err
	}
	// By now the goal of an executable check is known to be false.
	if q.Kind != KindExecutable {
		if proved, err := q.proves(ctx, q.hypotheses, q.goal); proved || err != nil {
			return q.conclude(ctx, search.Result{Verdict: search.Proved}, err)
		}
	}
	found, err = q.searcher.Start(q.sequent()).Run(ctx)
	return q.conclude(ctx, found, err)
}

// sequent returns what the search is to refute. The search looks beyond the scope for
// the sake of the goal alone. So the goal takes in the hypotheses from the first that
// only a larger run meets, or from the first step that asks whether a set is finite.
func (q *inquiry) sequent() (hypotheses []*formula.Formula, goal *formula.Formula) {
	for i, c := range q.conditions {
		if &q.conditions[i] == q.beyond || c.Call != "" && asksFiniteness(c.predicate) {
			return q.hypotheses[:c.from], formula.New(formula.Implies, formula.Conjoin(q.hypotheses[c.from:]...), q.goal)
		}
	}
	return q.hypotheses, q.goal
}

func asksFiniteness(p *formula.Formula) (asks bool) {
	p.Inspect(func(part *formula.Formula) bool {
		asks = asks || part.Op == formula.Finite
		return !asks
	})
	return asks
}

func (q *inquiry) searchLayout(ctx context.Context) (search.Result, error) {
	ctx, cancel := schedule.Share(ctx, 2)
	defer cancel()
	return q.searcher.Start(slices.Concat(q.distinct, q.hypotheses), q.goal).Run(ctx)
}

// proves leaves half of the time for the search.
func (q *inquiry) proves(ctx context.Context, hypotheses []*formula.Formula, goal *formula.Formula) (bool, error) {
	if q.prover == nil {
		return false, nil
	}
	share, cancel := schedule.Share(ctx, 2)
	defer cancel()
	outcome, err := q.prover.Prove(share, hypotheses, goal, prove.Thorough)
	if errors.Is(err, context.DeadlineExceeded) {
		return false, ctx.Err()
	}
	return outcome.Proved, err
}

// conclude turns the outcome for the check's sequent into its result.
func (q *inquiry) conclude(ctx context.Context, found search.Result, err error) (*Result, error) {
	switch {
	case err != nil:
		return nil, err
	case found.Verdict == search.Refuted:
		r := &Result{Verdict: verdicts[q.Kind].refuted, Evidence: Replayed}
		if err := q.tell(ctx, found.Values, found.Infinite, r); err != nil {
			return &Result{Verdict: Unknown, Reason: fmt.Sprintf("the evaluator could not repeat the solver's run: %v", err)}, ctx.Err()
		}
		return r, nil
	case found.Verdict == search.Proved:
		return &Result{Verdict: verdicts[q.Kind].upheld, Evidence: Proved}, nil
	case found.Verdict == search.Bounded && q.Kind != KindExecutable:
		return &Result{Verdict: verdicts[q.Kind].upheld, Evidence: Bounded, Scope: found.Scope, Members: found.Members, Limits: limits(found), Reason: found.Reason}, nil
	}
	return &Result{Verdict: Unknown, Reason: found.Reason}, nil
}

// limits states what a bounded search assumed, apart from the sizes of the carrier sets.
func limits(found search.Result) []string {
	all := slices.Clone(found.Limits)
	for _, set := range found.AssumesFinite {
		all = append(all, set+" is finite")
	}
	return all
}

func (c *Check) summary(r *Result) string {
	switch r.Verdict {
	case Executable:
		return c.run.name + " can run"
	case NotExecutable:
		text := r.Obstacle.Policy + " cannot run"
		if r.Obstacle.Policy == "" {
			text = c.run.name + " cannot start"
		}
		if r.Evidence == Bounded {
			text += " within the scope"
		}
		return text
	case Complies:
		return c.run.name + " complies with " + c.old.name
	case Breach:
		return c.run.name + " does not comply with " + c.old.name
	case NoInterference:
		return c.actor.Name + " does not interfere with " + c.observer.Name + " in " + c.run.name
	case Interferes:
		return c.actor.Name + " interferes with " + c.observer.Name + " in " + c.run.name
	default:
		return "undecided: " + c.Text
	}
}
