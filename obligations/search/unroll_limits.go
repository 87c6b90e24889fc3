package search

// This file asserts formulas about runs, and finds out whether their encoding has
// cut any run off. A limit, such as the width of a product, is often one that no
// run comes near, and then finding no run still means that there is none.

import (
	"cmp"
	"context"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/bitvec"
	"github.com/evb-toolkit/evb/translate/term"
)

// A constraint is some predicates, translated and not yet asserted.
type constraint struct {
	env        *bitvec.Env
	predicates []*formula.Formula
	holds      term.Term
	bound      bitvec.Conditions // of the values of the names
	own        bitvec.Conditions // of the predicates, and of any effects that go with them
}

// A conjoiner is [translation.assume] or [translation.require].
type conjoiner func(*translation, context.Context, []*formula.Formula) (term.Term, error)

// constrain translates predicates over names that have just been given values.
func (u *Unrolling) constrain(ctx context.Context, env *bitvec.Env, predicates []*formula.Formula, conjoin conjoiner) (constraint, error) {
	return u.constrainWith(ctx, u.d.Conditions(), env, predicates, conjoin)
}

// constrainWith is like constrain, when the conditions of the names have been taken already.
func (u *Unrolling) constrainWith(ctx context.Context, bound bitvec.Conditions, env *bitvec.Env, predicates []*formula.Formula, conjoin conjoiner) (constraint, error) {
	holds, err := conjoin(u.in(env), ctx, predicates)
	return constraint{env, predicates, holds, bound, u.d.Conditions()}, err
}

func (u *Unrolling) whole(c constraint) term.Term {
	return u.d.graph.And(c.holds, c.bound.Term, c.own.Term)
}

// impose asserts the constraint wherever the condition holds.
func (u *Unrolling) impose(c constraint, condition term.Term) {
	u.d.conditions = append(u.d.conditions, c.bound, c.own)
	u.cutOperands = u.cutOperands || cutsOperands(c.bound) || cutsOperands(c.own)
	u.d.main.assert(u.d.graph.Implies(condition, u.whole(c)))
}

// note names in narrowed what imposing the constraint would cut off from the runs
// so far, unless something is cut off already.
func (u *Unrolling) note(ctx context.Context, c constraint, narrowed *string) error {
	name := cmp.Or(c.bound.Narrowed, c.own.Narrowed)
	if name == "" || u.narrowed != "" || *narrowed != "" {
		return nil
	}
	beyond, err := u.beyondLimits(ctx, c)
	if err != nil || beyond == term.False {
		return err
	}
	if err := u.d.main.push(ctx); err != nil {
		return err
	}
	defer u.d.main.pop()
	u.d.main.assert(beyond)
	possible, err := u.d.main.check(ctx)
	if possible {
		*narrowed = name
	}
	return err
}

// beyondLimits returns a term that is true wherever the predicates may hold and
// the encoding cannot tell. The term of a predicate means nothing beyond its own
// limits, nor beyond those of the names, but any other can still rule a state out.
func (u *Unrolling) beyondLimits(ctx context.Context, c constraint) (term.Term, error) {
	g, possible := u.d.graph, term.True
	for _, p := range c.predicates {
		holds, err := u.in(c.env).assume(ctx, []*formula.Formula{p})
		own := u.d.Conditions()
		if err != nil {
			return term.None, err
		}
		if truncated := own.Truncated || c.bound.Truncated && u.mentionsInput(p, c.env); !truncated {
			possible = g.And(possible, own.Facts, g.Implies(own.Limits, holds))
		}
	}
	if !c.bound.Truncated && !c.own.Truncated {
		possible = g.And(possible, c.own.Limits.Not())
	}
	return g.And(c.bound.Facts, g.Or(c.bound.Limits.Not(), possible)), nil
}

// mentionsInput reports whether p has a name that is neither a constant nor a variable.
// Before the first step, when the constants are being chosen, any name counts.
func (u *Unrolling) mentionsInput(p *formula.Formula, env *bitvec.Env) bool {
	for _, x := range formula.FreeNames(p) {
		_, constant := u.setting.Lookup(x.Name)
		_, variable := u.variables[x.Name]
		if x.Op == formula.Ident && (env == u.setting || !constant && !variable) {
			return true
		}
	}
	return false
}
