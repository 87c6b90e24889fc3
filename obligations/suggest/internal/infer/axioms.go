package infer

// This file finds axioms. Any axiom that contradicts a counterexample would mend it, so only those
// are tried that a modeller tends to take for granted, and what a goal about constants asks outright.

import (
	"context"
	"slices"
	"strconv"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/amend"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/learn"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/normal"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/sample"
	"github.com/evb-toolkit/evb/translate"
)

const (
	axiomRounds = 12
	axiomsCost  = 60
)

// Axioms looks for axioms with which a target is proved, and its hypotheses still have a model. It returns nil if it finds none.
func (e *Engine) Axioms(ctx context.Context, model *translate.Model, t Target) *Repair {
	contexts := []*translate.Context{t.Context}
	if t.Machine != nil {
		contexts = t.Machine.Contexts
	} else {
		contexts = slices.Concat(t.Context.Ancestors, contexts)
	}
	if len(contexts) == 0 {
		return nil
	}
	axioms, names := (&translate.Machine{Contexts: contexts}).Axioms(), namesOf(contexts)
	l := e.newLesson(ctx, model, amend.Clause{Role: translate.RoleAxiom, Component: contexts[len(contexts)-1].Name}, axioms, []Target{t})
	if t.Machine != nil { // Its contexts need not see each other.
		l.pool.Admit = func(c *learn.Candidate) bool { return home(contexts, c.Formula) != nil }
	}
	l.propose = func(*learn.Example, *goal) {}
	l.accepts = func(chosen []*learn.Candidate) bool {
		satisfiable, _ := e.Satisfiable(ctx, l.goals[0].under(chosen).hypotheses)
		return satisfiable
	}
	offer := func(p *node, penalty int) { l.pool.Offer(p, normal.Size(p)+learn.ClauseCost+penalty, 0) }
	offerUsualAxioms(names, translate.Stated(axioms), t, offer)
	// A theorem is not mended by assuming it.
	if isFirst := t.Event == nil || t.Event.IsInitialisation(); t.Kind != obligations.THM && isFirst {
		for _, depth := range []normal.Depth{normal.Connectives, normal.Algebra} {
			for _, c := range normal.Failures(normal.Cube{}, t.Goal, depth, func(name string) bool { return formula.Mentions(t.Goal, name) }) {
				p := c.Denial()
				fixesName := p.Op == formula.Eq && p.Args[0].Op != formula.Inter
				if free := formula.FreeNames(p); len(free) > 0 && len(normal.Mentioned(names, p)) == len(free) && !fixesName {
					offer(p, 0)
				}
			}
		}
	}
	r := l.teach(axiomsCost, axiomRounds)
	for i := 0; r != nil && i < len(r.Clauses); i++ {
		if c := &r.Clauses[i]; home(contexts, c.Formula).Name != c.Component {
			c.Component, c.Before = home(contexts, c.Formula).Name, ""
		}
	}
	return r
}

func namesOf(contexts []*translate.Context) (names []*node) {
	for _, c := range contexts {
		names = append(names, sample.Names(c.Constants)...)
		for _, d := range c.Sets {
			names = append(names, d.Type.Elem.Set())
		}
	}
	return names
}

// AxiomsAndInvariants is for targets that runs break only where constants are equal, negative or the like. It
// assumes that they are not, looks for invariants, and keeps the axioms that are then needed. It returns nil if it finds none.
func (e *Engine) AxiomsAndInvariants(ctx context.Context, survey *Survey, targets []Target) *Repair {
	const maxRounds = 4
	model, m := survey.model, survey.machine
	var axioms []amend.Clause
	for range maxRounds {
		known := len(axioms)
		for _, t := range targets {
			if failure := survey.Failures[t.Obligation]; failure != nil {
				axioms = e.rulingOut(ctx, m, axioms, t, failure.Values)
			}
		}
		if len(axioms) == known {
			break
		}
		trial := amend.Model(model, axioms)
		targets = sameIn(trial, m.Name, targets)
		survey = e.Survey(ctx, trial, trial.Machine(m.Name), targets)
	}
	if targets = slices.DeleteFunc(slices.Clone(targets), survey.IsReached); len(axioms) == 0 || len(targets) == 0 {
		return nil
	}
	r := e.Invariants(ctx, survey, targets)
	if r == nil {
		return nil
	}
	invariants := slices.Clone(r.Clauses)
	for i := range invariants {
		invariants[i].Label = "·" + strconv.Itoa(i)
	}
	suffice := func(axioms []amend.Clause) bool {
		for o := range obligations.All(&translate.Model{Machines: []*translate.Machine{amend.Model(model, slices.Concat(axioms, invariants)).Machine(m.Name)}}) {
			isNeeded := slices.ContainsFunc(r.Mends, func(t Target) bool { return t.Name == o.Name }) ||
				slices.ContainsFunc(invariants, func(c amend.Clause) bool { return c.Formula == o.Subject })
			if isNeeded && !e.glance(ctx, sequentOf(o), false).proved {
				return false
			}
		}
		return true
	}
	for i := len(axioms) - 1; i >= 0; i-- {
		if fewer := slices.Delete(slices.Clone(axioms), i, i+1); suffice(fewer) {
			axioms = fewer
		}
	}
	r.Clauses = slices.Concat(axioms, r.Clauses)
	return r
}

// rulingOut adds to some axioms the cheapest usual one that is false of some values, if there is one that leaves the axioms a model.
func (e *Engine) rulingOut(ctx context.Context, m *translate.Machine, axioms []amend.Clause, t Target, values sample.Values) []amend.Clause {
	isFalse := func(p *node) bool { holds, err := sample.Holds(ctx, p, values); return !holds && err == nil }
	stated := m.Axioms()
	for _, c := range axioms {
		if stated = append(stated, assume(c.Formula)...); isFalse(c.Formula) {
			return axioms
		}
	}
	var best *node
	least := 0
	offerUsualAxioms(namesOf(m.Contexts), translate.Stated(m.Axioms()), t, func(p *node, penalty int) {
		if cost := normal.Size(p) + penalty; (best == nil || cost < least) && home(m.Contexts, p) != nil && isFalse(p) {
			best, least = p, cost
		}
	})
	if best == nil {
		return axioms
	}
	if satisfiable, _ := e.Satisfiable(ctx, append(stated, assume(best)...)); !satisfiable {
		return axioms
	}
	return append(axioms, amend.Clause{Role: translate.RoleAxiom, Component: home(m.Contexts, best).Name, Formula: best})
}

// sameIn returns the targets as a machine of another version of the model has them.
func sameIn(model *translate.Model, machine string, targets []Target) (same []Target) {
	for o := range obligations.All(&translate.Model{Name: model.Name, Machines: []*translate.Machine{model.Machine(machine)}}) {
		if i := slices.IndexFunc(targets, func(t Target) bool { return t.Name == o.Name }); i >= 0 {
			same = append(same, Target{o, targets[i].Refuted})
		}
	}
	return same
}

// home returns the first of the contexts that can see all the names in a formula, or nil.
func home(contexts []*translate.Context, f *node) *translate.Context {
	for _, c := range contexts {
		var visible []*translate.Declaration
		for _, seen := range append(slices.Clip(c.Ancestors), c) {
			visible = slices.Concat(visible, seen.Sets, seen.Constants)
		}
		if len(normal.Mentioned(sample.Names(visible), f)) == len(formula.FreeNames(f)) {
			return c
		}
	}
	return nil
}

// offerUsualAxioms offers that sets are finite or have members, that numbers are not negative, and that constants differ.
func offerUsualAxioms(names, axioms []*node, t Target, offer func(p *node, penalty int)) {
	const mostCompared = 40
	zero := formula.NewInt(0)
	penaltyOf := func(names ...*node) int { return len(names) - len(normal.Mentioned(names, t.Goal)) }
	var elements []*node
	for _, x := range names {
		switch {
		case x.Op == formula.Carrier:
			offer(formula.New(formula.Finite, x), 0)
		case x.Type.Kind == formula.Power:
			offer(formula.New(formula.Finite, x), penaltyOf(x))
			offer(formula.New(formula.NotEq, x, normal.Empty(x)), 1+penaltyOf(x))
		case x.Type == formula.IntegerType:
			offer(formula.New(formula.GreaterEq, x, zero), penaltyOf(x))
			offer(formula.New(formula.Greater, x, zero), 1+penaltyOf(x))
		case x.Type.Kind == formula.Given && len(elements) < mostCompared:
			for _, y := range elements {
				if x.Type == y.Type {
					offer(formula.New(formula.NotEq, y, x), penaltyOf(x, y))
				}
			}
			elements = append(elements, x)
		}
	}
	for _, p := range formula.Conjuncts(formula.Conjoin(axioms...)) {
		for i, side := range p.Args {
			if p.Op != formula.Eq || side.Op != formula.Enumeration || len(side.Args) < 2 || side.Type.Elem.Kind != formula.Given {
				continue
			}
			parts := []*node{p.Args[1-i]}
			for _, member := range side.Args {
				parts = append(parts, normal.Singleton(member))
			}
			// It is what the modeller meant, however long it is.
			partition := formula.New(formula.Partition, parts...)
			offer(partition, 2-normal.Size(partition))
		}
	}
}
