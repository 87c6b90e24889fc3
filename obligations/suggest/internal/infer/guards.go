package infer

// This file finds guards. The positive examples are occurrences of the event at which the targets
// hold, and a candidate's own obligation is that it forbids none of those. If no short guard is
// so exact, the one that forbids the fewest of the examples is taken.

import (
	"context"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/amend"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/guess"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/learn"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/normal"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/sample"
	"github.com/evb-toolkit/evb/translate"
)

const (
	guardRounds = 40
	// readableCost is that of exact guards so short that no stronger ones are looked for.
	readableCost = 30
	// forbiddingCost is added to the cost of a guard that forbids all the harmless occurrences, and less for fewer.
	forbiddingCost = 24
)

type guardLesson struct {
	*lesson
	event      *translate.Event
	vocabulary *guess.Vocabulary
	words      []*learn.Word
	failures   map[*goal][]*failure
	harmless   []*translate.Predicate // the hypotheses of an occurrence at which the targets hold
	witnesses  []sample.Values        // such occurrences
	examples   []*learn.Example
	thorough   bool
	latest     *goal
}

// Guards looks for guards of an event with which the targets, which are of that event, are proved.
// It returns nil if it finds none, and then also those of the targets that fail at every occurrence.
func (e *Engine) Guards(ctx context.Context, survey *Survey, event *translate.Event, targets []Target) (r *Repair, always []Target) {
	m := survey.machine
	all := slices.Concat(m.Axioms(), m.Invariants, event.Guards)
	open := sample.Names(slices.Concat(m.Variables, event.Parameters))
	l := &guardLesson{event: event, vocabulary: guess.New(scopeOf(m, open, targets)), harmless: all}
	var preconditions []*node
	for _, t := range targets {
		preconditions = append(preconditions, precondition(m, event, t))
	}
	l.harmless = slices.Concat(all, assume(preconditions...))
	for _, occurrence := range survey.Taken[event] {
		if holds, _ := sample.Holds(ctx, formula.Conjoin(preconditions...), occurrence.Values); holds {
			l.witnesses = append(l.witnesses, occurrence.Values)
		}
	}
	if len(l.witnesses) == 0 {
		a := e.glance(ctx, sequent{hypotheses: l.harmless, goal: formula.Bottom}, true)
		if a.proved {
			for i, t := range targets {
				if _, never := e.Satisfiable(ctx, slices.Concat(all, assume(preconditions[i]))); never {
					always = append(always, t)
				}
			}
			return nil, always
		} else if a.values != nil {
			l.witnesses = append(l.witnesses, a.values)
		}
	}
	l.lesson = e.newLesson(ctx, survey.model, amend.Clause{Role: translate.RoleGuard, Component: m.Name, Event: event.Label}, all, targets)
	l.propose = l.offer

	exact := l.exact()
	if exact == nil {
		exact = l.fallback
	}
	if exact != nil {
		exact.Exact = true
	}
	if exact != nil && (costOf(exact) <= readableCost || repeatsAbstractGuards(exact)) {
		return exact, nil
	}
	bound := longCost
	if exact != nil {
		bound = costOf(exact) / 2
	}
	if stronger := l.weakestStronger(bound); stronger != nil {
		return stronger, nil
	}
	if exact == nil {
		return l.fallback, nil
	}
	return exact, nil
}

// repeatsAbstractGuards reports whether a repair has nothing but what the modeller wrote in the abstraction.
func repeatsAbstractGuards(r *Repair) bool {
	return !slices.ContainsFunc(r.Clauses, func(c amend.Clause) bool {
		return !slices.ContainsFunc(r.Mends, func(t Target) bool {
			return t.Kind == obligations.GRD && normal.Size(c.Formula) <= normal.Size(t.Subject)
		})
	})
}

func costOf(r *Repair) (cost int) {
	for _, c := range r.Clauses {
		cost += normal.Size(c.Formula) + learn.ClauseCost
	}
	return cost
}

// precondition returns the weakest condition on the state and the parameters under which a target holds.
func precondition(m *translate.Machine, event *translate.Event, t Target) *node {
	known := slices.Concat(sample.Names(m.Constants()), sample.Names(slices.Concat(m.Variables, m.Dropped, event.Parameters)))
	condition := t.ExactGoal()
	if facts := choicesOf(t); len(facts) > 0 {
		condition = formula.New(formula.Implies, formula.Conjoin(facts...), condition)
	}
	chosen := slices.DeleteFunc(formula.FreeNames(condition), func(x *node) bool { return x.Op != formula.Ident || normal.Contains(known, x) })
	return normal.Forall(chosen, condition)
}

// choicesOf returns the hypotheses of a target that come after the guards.
func choicesOf(t Target) []*node {
	_, own := t.Split()
	return formulasOf(slices.DeleteFunc(own, func(p *translate.Predicate) bool { return p.Role == translate.RoleGuard }))
}

func (l *guardLesson) begin() {
	l.startOver()
	l.words, l.failures, l.examples, l.thorough = l.vocabulary.Words(), map[*goal][]*failure{}, nil, false
}

// exact looks for guards that forbid nothing but the failures.
func (l *guardLesson) exact() *Repair {
	l.begin()
	for _, values := range l.witnesses {
		l.pool.AddPositive(values)
	}
	l.own = func(c *learn.Candidate, _ []*learn.Candidate) []question {
		return []question{{sequent: sequent{hypotheses: l.harmless, goal: c.Formula}, culprit: c, refuted: func(values sample.Values) {
			l.pool.Drop(c)
			l.pool.AddPositive(values)
			l.witnesses = append(l.witnesses, values)
			if len(l.examples) > 0 {
				l.offerFor(l.examples[len(l.examples)-1], l.latest)
			}
		}}}
	}
	if r := l.teach(shortCost, guardRounds); r != nil {
		return r
	}
	l.thorough = true
	for _, e := range l.examples {
		l.offerFor(e, nil)
	}
	return l.teach(longCost, guardRounds)
}

// weakestStronger holds each choice of [guardLesson.stronger] against an occurrence that it forbids, until the choice stays the same.
func (l *guardLesson) weakestStronger(bound int) (r *Repair) {
	const tries = 4
	var tried []*node
	for range tries {
		next := l.stronger(bound)
		if next == nil {
			return nil
		}
		var guards []*node
		for _, c := range next.Clauses {
			guards = append(guards, c.Formula)
		}
		if r = next; normal.Contains(tried, formula.Conjoin(guards...)) {
			break
		}
		forbidden := l.glance(l.ctx, sequent{hypotheses: l.harmless, goal: formula.Conjoin(guards...)}, true).values
		if forbidden == nil {
			break
		}
		tried, l.witnesses = append(tried, formula.Conjoin(guards...)), append(l.witnesses, forbidden)
	}
	return r
}

// stronger looks for guards below a bound, counting against each the harmless occurrences that it forbids.
func (l *guardLesson) stronger(bound int) *Repair {
	l.begin()
	allows := func(p *node) func(sample.Values) bool {
		return func(values sample.Values) bool { holds, _ := sample.Holds(l.ctx, p, values); return holds }
	}
	spellable := l.pool.Admit
	l.pool.Admit = func(c *learn.Candidate) bool {
		forbidden := len(slices.DeleteFunc(slices.Clone(l.witnesses), allows(c.Formula)))
		c.Cost += (forbiddingCost*forbidden + len(l.witnesses) - 1) / max(len(l.witnesses), 1)
		return forbidden < len(l.witnesses) && spellable(c)
	}
	l.own = func(*learn.Candidate, []*learn.Candidate) []question { return nil }
	l.accepts = func(chosen []*learn.Candidate) bool {
		return slices.ContainsFunc(l.witnesses, allows(formula.Conjoin(formulasOf(upTo(l.last(), chosen))...)))
	}
	return l.teach(bound, guardRounds)
}

func (l *guardLesson) offer(e *learn.Example, g *goal) {
	l.examples = append(l.examples, e)
	if g != nil {
		l.latest = g
	}
	l.offerFor(e, g)
}

func (l *guardLesson) offerFor(e *learn.Example, g *goal) {
	if g != nil {
		if l.failures[g] == nil {
			isChosen := func(x *node) bool {
				return !slices.ContainsFunc(g.Machine.Dropped, func(d *translate.Declaration) bool { return d.Name == x.Name })
			}
			// The model's own wording of the goal is the most natural guard, if it is short.
			for _, p := range formula.Conjuncts(g.goal) {
				if p = normal.Simplify(p); l.vocabulary.Covers(p) && p.Op != formula.False {
					l.pool.Offer(p, normal.Size(p)+learn.ClauseCost, 0)
				}
			}
			l.failures[g] = l.failuresOf(l.vocabulary, choicesOf(g.Target), g.goal, 0, isChosen)
		}
		l.generalise(l.failures[g], e)
	}
	if l.pool.OfferWords(l.words, e); l.thorough {
		l.pool.OfferImplications(l.words, e, 0)
	}
}
