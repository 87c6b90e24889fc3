package choose

// This file asks the search engine for the values of a group.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/obligations/internal/shrink"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate"
)

const (
	someSize = 3 // wished for an integer, so that an array of that length has a middle
	// The time for one wish and for all, as shares of that for the setting.
	wishShare, wishesShare = 32, 8
)

// ask looks for a model of some facts.
func (s *Setting) ask(ctx context.Context, engine *search.Engine, facts []*formula.Formula, limit time.Duration) (*search.Search, search.Result, error) {
	started := engine.Start(facts, formula.Bottom)
	result, err := schedule.Within(ctx, limit, func(ctx context.Context) (search.Result, error) {
		if slices.ContainsFunc(facts, s.usesTheory) {
			return s.searchUnfolded(ctx, engine, facts)
		}
		return started.Run(ctx)
	})
	var fault *schedule.PanicError
	switch {
	case ctx.Err() == nil && errors.Is(err, context.DeadlineExceeded):
		return started, search.Result{Reason: "time ran out", TimedOut: true}, nil
	case errors.As(err, &fault):
		return started, search.Result{Reason: fault.Error()}, nil
	}
	return started, result, err
}

func (c *chooser) solve(ctx context.Context, g *group) error {
	if c.Solvers == nil {
		return c.failure(g.facts, false, "no solver is at hand to find values that satisfy %s")
	}
	started := time.Now()
	pool, err := c.Solvers(ctx)
	if err != nil {
		return err
	}
	c.deadline = c.deadline.Add(time.Since(started)) // which may have been spent installing
	var facts []*formula.Formula
	scope := search.Scope{Default: max(search.DefaultSize, c.Size), Sets: map[string]int{}}
	for _, d := range c.Machine.Sets() {
		if g.names[d.Name] {
			facts, scope.Sets[d.Name] = append(facts, formula.New(formula.Finite, d.Type.Elem.Set())), max(c.sizes.Size(d.Name).Max, search.DefaultSize)
		}
	}
	finiteness := len(facts)
	facts = append(facts, predicates(g.facts)...)
	engine := search.New(pool, scope)
	// The search guesses at infinite values only after a share of its time, so it first gets little.
	first, best, err := c.ask(ctx, engine, facts, c.Timeout/wishShare)
	if left := time.Until(c.deadline); err == nil && best.TimedOut && left > 0 {
		first, best, err = c.ask(ctx, engine, facts, left)
	}
	switch {
	case err != nil:
		return err
	case best.Verdict == search.Proved:
		limited, cancel := context.WithTimeout(ctx, c.Timeout/wishesShare)
		defer cancel()
		var culprits []fact
		used, _ := first.Uses(limited)
		for _, i := range used {
			if i >= finiteness {
				culprits = append(culprits, g.facts[i-finiteness])
			}
		}
		return c.failure(culprits, true, "no values satisfy %s")
	case best.Verdict != search.Refuted:
		if culprits := c.contradiction(ctx, pool, g.facts); culprits != nil {
			return c.failure(culprits, true, "no values satisfy %s")
		}
		failure := c.failure(g.facts, false, "no values were found that satisfy %s")
		failure.Reason += ": " + best.Reason
		return c.solveInPart(ctx, g, engine, facts[:finiteness:finiteness], failure)
	}
	w := wisher{Setting: c.Setting, engine: engine, facts: facts, best: best, deadline: time.Now().Add(c.Timeout / wishesShare), each: c.Timeout / wishShare}
	if err := w.grant(ctx, c.wishes(g)); err != nil {
		return err
	}
	c.adopt(ctx, g, w.best.Values)
	for _, f := range g.facts {
		// The search has confirmed them all, if need be by a proof. This guards against a slip in renaming.
		if holds, err := c.holds(ctx, f, glance); !holds && !errors.Is(err, eval.ErrUndecided) {
			return &Failure{[]*translate.Predicate{f.axiom}, false, "the solver's values could not be confirmed against " + describe(f.axiom)}
		}
	}
	return nil
}

// contradiction returns some facts that the prover finds to contradict each other, or nil.
func (c *chooser) contradiction(ctx context.Context, pool *solver.Pool, facts []fact) []fact {
	prover, deadline := prove.New(pool), time.Now().Add(c.Timeout/wishesShare)
	contradict := func(facts []fact) bool {
		outcome, _ := schedule.Within(ctx, min(time.Until(deadline), c.Timeout/wishShare), func(ctx context.Context) (prove.Outcome, error) {
			return prover.Prove(ctx, predicates(facts), formula.Bottom, prove.Thorough)
		})
		return outcome.Proved // A failure is no proof.
	}
	if !contradict(facts) {
		return nil
	}
	return shrink.List(facts, contradict)
}

// failure names the axioms of some facts in a message.
func (c *chooser) failure(facts []fact, certain bool, format string) *Failure {
	const most = 8
	f := &Failure{Certain: certain}
	for _, fact := range facts {
		if !slices.Contains(f.Axioms, fact.axiom) {
			f.Axioms = append(f.Axioms, fact.axiom)
		}
	}
	var names []string
	for _, axiom := range f.Axioms[:min(len(f.Axioms), most)] {
		names = append(names, describe(axiom))
	}
	if len(f.Axioms) > most {
		names = append(names, fmt.Sprintf("%d more", len(f.Axioms)-most))
	}
	text := strings.Join(names, ", ")
	if n := len(names); n > 1 {
		text = strings.Join(names[:n-1], ", ") + " and " + names[n-1]
	}
	f.Reason = fmt.Sprintf(format, text)
	return f
}

// A wisher improves on a model.
type wisher struct {
	*Setting
	engine       *search.Engine
	facts        []*formula.Formula
	best         search.Result
	deadline     time.Time
	each         time.Duration
	contradicted bool // some wish is certain to be impossible
}

// grant adds the wishes that can be met, by halves.
func (w *wisher) grant(ctx context.Context, wishes []*formula.Formula) error {
	isUnmet := func(wish *formula.Formula) bool {
		holds, _ := eval.Evaluator{Names: w.best.Values, Steps: glance}.Holds(ctx, wish) // Undefined is as bad as false.
		return !holds
	}
	if time.Now().After(w.deadline) {
		return nil
	}
	if !slices.ContainsFunc(wishes, isUnmet) {
		w.facts = slices.Concat(w.facts, wishes)
		return nil
	}
	_, result, err := w.ask(ctx, w.engine, slices.Concat(w.facts, wishes), w.each)
	switch w.contradicted = w.contradicted || result.Verdict == search.Proved; {
	case err != nil:
		return err
	case result.Verdict == search.Refuted:
		w.best, w.facts = result, slices.Concat(w.facts, wishes)
	case len(wishes) > 1:
		if err := w.grant(ctx, wishes[:len(wishes)/2]); err != nil {
			return err
		}
		return w.grant(ctx, wishes[len(wishes)/2:])
	}
	return nil
}

// wishes lists what would make a group's values useful, the most wanted first.
func (c *chooser) wishes(g *group) []*formula.Formula {
	var first, second, third []*formula.Formula
	atLeast := func(e *formula.Formula, n int) *formula.Formula {
		return formula.New(formula.GreaterEq, e, formula.NewInt(int64(n)))
	}
	for _, d := range c.Machine.Sets() {
		if size := c.sizes.Size(d.Name); g.names[d.Name] && size.Min < size.Max {
			card := formula.New(formula.Card, d.Type.Elem.Set())
			first = append(first, atLeast(card, size.Max))
			second = append(second, formula.New(formula.LessEq, card, formula.NewInt(int64(size.Max))))
		}
	}
	var elements []*formula.Formula
	for _, d := range c.Machine.Constants() {
		x := formula.NewIdent(d.Name, d.Type)
		isDefined := slices.ContainsFunc(g.facts, func(f fact) bool { return f.Op == formula.Eq && formula.Equal(f.Args[0], x) })
		switch {
		case !g.names[d.Name] || isDefined:
		case d.Type == formula.IntegerType:
			second, third = append(second, atLeast(x, 1)), append(third, atLeast(x, someSize))
		case d.Type.Kind == formula.Given && c.sizes.Size(d.Type.Name).Elements == nil:
			for _, y := range elements[max(len(elements)-someSize, 0):] {
				if y.Type == x.Type {
					third = append(third, formula.New(formula.NotEq, x, y))
				}
			}
			elements = append(elements, x)
		case d.Type.Kind == formula.Power:
			second = append(second, formula.New(formula.NotEq, x, formula.NewGeneric(formula.Empty, d.Type)))
			if d.Type.IsRelation() {
				x = formula.New(formula.Ran, x)
			}
			third = append(third, several(x))
		}
	}
	return slices.Concat(first, second, third)
}

// several says that a set has two members or more.
func several(set *formula.Formula) *formula.Formula {
	a, b := formula.NewIdent("a#", set.Type.Elem), formula.NewIdent("b#", set.Type.Elem)
	return formula.NewBinder(formula.Exists, []*formula.Formula{a, b},
		formula.Conjoin(formula.New(formula.In, a, set), formula.New(formula.In, b, set), formula.New(formula.NotEq, a, b)))
}

// adopt takes the values of a group from a model. A constant that is not in it has none.
func (c *chooser) adopt(ctx context.Context, g *group, model map[string]eval.Value) {
	for _, d := range c.Machine.Constants() {
		if g.names[d.Name] {
			delete(c.Values, d.Name)
			delete(c.defined, d.Name)
		}
	}
	for _, d := range c.Machine.Sets() {
		if carrier, listed := model[d.Name].(*eval.Set); listed && g.names[d.Name] {
			c.setCarrier(d.Name, len(carrier.Members()))
		} else {
			c.setCarrier(d.Name, len(c.members(d.Name)))
		}
	}
	c.nameElements()
	r := c.renaming(model)
	for _, d := range c.Machine.Constants() {
		if v := model[d.Name]; v != nil && g.names[d.Name] {
			c.Values[d.Name] = r.value(ctx, v, d.Type)
		}
	}
}
