package choose

// This file settles for part of a group, when the search finds no values for the whole.
//
// The solver gets as many of the facts as it can take. A set whose value makes one of the others
// false takes its value from an equation instead, or else goes without. The facts that are then
// not known to hold are assumed, and said to be.

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/translate"
)

// glance is the evaluator's steps for a fact that may well be beyond it.
const glance = 100_000

// solveInPart returns the failure if some fact stays false.
func (c *chooser) solveInPart(ctx context.Context, g *group, engine *search.Engine, finiteness []*formula.Formula, failure *Failure) error {
	w := wisher{Setting: c.Setting, engine: engine, facts: finiteness, deadline: time.Now().Add(c.Timeout / wishesShare), each: c.Timeout / wishShare}
	if err := w.grant(ctx, predicates(usersFirst(g.facts))); err != nil {
		return err
	}
	if w.contradicted {
		return failure
	}
	w.deadline = time.Now().Add(c.Timeout / wishShare)
	if err := w.grant(ctx, c.wishes(g)); err != nil {
		return err
	}
	c.adopt(ctx, g, w.best.Values)
	forgotten := map[string]int{}
	for ctx.Err() == nil {
		c.equate(ctx, g.facts, func(name string) bool { return forgotten[name] < 2 })
		var assumed []*translate.Predicate
		settled := true
		for _, f := range g.facts {
			holds, err := c.holds(ctx, f, glance)
			if !holds && !errors.Is(err, eval.ErrUndecided) {
				if settled = false; !c.forget(f.Formula, forgotten) {
					return failure
				}
			}
			if !holds && !slices.Contains(assumed, f.axiom) {
				assumed = append(assumed, f.axiom)
			}
		}
		if settled && slices.ContainsFunc(assumed, isUsers) {
			return failure
		} else if settled {
			c.Assumed = append(c.Assumed, assumed...)
			break
		}
	}
	return nil
}

// forget takes their values from the constants in a formula that are sets, and reports whether it has any.
func (c *chooser) forget(f *formula.Formula, times map[string]int) (some bool) {
	for _, x := range formula.FreeNames(f) {
		if x.Op == formula.Ident && x.Type.Kind == formula.Power && c.Values[x.Name] != nil {
			delete(c.Values, x.Name)
			delete(c.defined, x.Name)
			times[x.Name], some = times[x.Name]+1, true
		}
	}
	return some
}
