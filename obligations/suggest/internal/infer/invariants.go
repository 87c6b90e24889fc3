package infer

// This file finds invariants. The positive examples are reachable states, and a candidate's own
// obligations are that each event establishes or preserves it.

import (
	"context"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/amend"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/guess"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/learn"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/normal"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/sample"
	"github.com/evb-toolkit/evb/translate"
)

const (
	// shortCost is that of a repair so short that no shorter is looked for among the costlier kinds of candidate.
	shortCost   = 20
	shortRounds = 24
	longCost    = 600
	longRounds  = 250

	maxDepth         = 2 // of weakest preconditions of candidates
	maxStates        = 640
	pairedConditions = 32
)

type invariantLesson struct {
	*lesson
	survey     *Survey
	vocabulary *guess.Vocabulary
	words      []*learn.Word
	failures   map[*goal][]*failure
	lemmas     map[lemma][]*failure
	shown      int // of the survey's states, to the pool
	examples   []*learn.Example
	thorough   bool
	frames     map[string]*frame
}

// A lemma is the preservation of a candidate by an event.
type lemma struct {
	*learn.Candidate
	*translate.Event
}

// Invariants looks for invariants with which the targets are proved, or some of them. The targets are not
// of initialisation. It returns nil if it finds none.
func (e *Engine) Invariants(ctx context.Context, survey *Survey, targets []Target) *Repair {
	l := e.newInvariantLesson(ctx, survey, targets)
	if r := l.teach(shortCost, shortRounds); r != nil {
		return r
	}
	l.widen()
	for {
		if r := l.teach(longCost, longRounds); r != nil {
			return r
		}
		if !l.abandonHopeless() {
			return l.fallback
		}
	}
}

// ShortInvariants is like [Engine.Invariants], but tries only what is quick to find.
func (e *Engine) ShortInvariants(ctx context.Context, survey *Survey, targets []Target) *Repair {
	return e.newInvariantLesson(ctx, survey, targets).teach(shortCost, shortRounds)
}

func (e *Engine) newInvariantLesson(ctx context.Context, survey *Survey, targets []Target) *invariantLesson {
	m := survey.machine
	l := &invariantLesson{survey: survey, failures: map[*goal][]*failure{}, lemmas: map[lemma][]*failure{}, frames: map[string]*frame{}}
	l.lesson = e.newLesson(ctx, survey.model, amend.Clause{Role: translate.RoleInvariant, Component: m.Name}, slices.Concat(m.Axioms(), m.Invariants), targets)
	l.own, l.propose = l.preservation, l.offer
	l.vocabulary = guess.New(scopeOf(m, sample.Variables(m), targets))
	l.words = l.vocabulary.Words()
	// If initialisation is at fault there may be no state to show that a candidate contradicts the invariants.
	l.accepts = func(chosen []*learn.Candidate) bool {
		if len(survey.States) > 0 {
			return true
		}
		_, never := e.Satisfiable(ctx, slices.Concat(l.slots[l.last()].earlier, upTo(l.last(), chosen)))
		return !never
	}
	l.showStates()
	return l
}

func scopeOf(m *translate.Machine, open []*node, targets []Target) guess.Scope {
	s := guess.Scope{Machine: m, Open: open, Goals: len(targets)}
	var guards []*node
	for _, t := range targets {
		s.Focus = append(s.Focus, normal.Simplify(t.Goal))
		_, own := t.Split()
		for _, p := range own {
			if !slices.Contains(guards, p.Formula) {
				guards = append(guards, p.Formula)
			}
		}
	}
	s.Focus = append(s.Focus, guards...)
	return s
}

func (l *invariantLesson) showStates() {
	if l.shown == len(l.survey.States) {
		return
	}
	var all []sample.Values
	for i, s := range l.survey.States {
		if all = append(all, s.Values); i >= l.shown {
			l.pool.AddPositive(s.Values)
		}
	}
	if l.shown < statesPerSetting {
		for _, p := range l.vocabulary.Equations(all) {
			l.pool.Offer(p, normal.Size(p)+learn.ClauseCost, 0)
		}
	}
	l.shown = len(l.survey.States)
}

// widen takes in the kinds of candidate that cost more to make.
func (l *invariantLesson) widen() {
	var clauses []*node
	for _, g := range l.goals {
		for _, f := range l.failures[g] {
			clauses = append(clauses, f.whole.Formula)
		}
	}
	l.thorough, l.words = true, slices.Concat(l.words, l.vocabulary.Variations(clauses[:min(len(clauses), 6)]))
	for _, values := range l.survey.Explore(l.ctx) {
		l.pool.AddPositive(values)
	}
	l.abandonReached()
	for _, g := range l.active() {
		for _, e := range g.examples[:min(len(g.examples), 2)] {
			l.quantify(l.failures[g], e)
		}
	}
	for _, e := range l.examples {
		l.offerWords(e)
	}
}

func (l *invariantLesson) offerWords(e *learn.Example) {
	if l.pool.OfferWords(l.words, e); l.thorough {
		l.pool.OfferImplications(l.words, e, pairedConditions)
	}
}

func (l *invariantLesson) offer(e *learn.Example, g *goal) {
	// The states that tell most about a counterexample are those of its own setting.
	if len(l.survey.States) < maxStates {
		l.survey.Walk(l.ctx, e.Values, statesPerSetting/2)
		l.showStates()
	}
	l.abandonReached()
	if g != nil {
		if _, own := g.Split(); l.failures[g] == nil {
			l.failures[g] = l.failuresOf(l.vocabulary, translate.Stated(own), g.goal, 0, l.isInput)
		}
		if l.generalise(l.failures[g], e); l.thorough {
			l.quantify(l.failures[g], e)
		}
	}
	l.examples = append(l.examples, e)
	l.offerWords(e)
}

// abandonReached gives up the goals that fail in a reachable state.
func (l *invariantLesson) abandonReached() {
	for _, g := range l.goals {
		if l.survey.IsReached(g.Target) {
			l.abandon(g)
		}
	}
}

func (l *invariantLesson) isInput(x *node) bool {
	return !slices.ContainsFunc(l.survey.machine.Dropped, func(d *translate.Declaration) bool { return d.Name == x.Name })
}

func (l *invariantLesson) preservation(c *learn.Candidate, chosen []*learn.Candidate) (questions []question) {
	for _, step := range l.survey.steps {
		after := formula.Substitute(c.Formula, step.Next)
		if step.Event.IsInitialisation() {
			questions = append(questions, question{
				sequent: sequent{hypotheses: slices.Concat(l.survey.machine.Axioms(), step.Facts), goal: after}, culprit: c,
				refuted: func(values sample.Values) {
					l.pool.Drop(c)
					initial, _ := step.After(l.ctx, values)
					l.pool.AddPositive(initial)
				},
			})
			continue
		}
		if after == c.Formula {
			continue
		}
		hypotheses := slices.Concat(l.slots[l.last()].earlier, upTo(l.last(), chosen), step.Facts)
		questions = append(questions, question{sequent: sequent{hypotheses: hypotheses, goal: after}, culprit: c, refuted: func(values sample.Values) {
			e := &learn.Example{Values: values, Slot: l.last(), Culprit: c}
			e.After, _ = step.After(l.ctx, values)
			l.add(e, nil)
			if k := (lemma{c, step.Event}); l.thorough {
				if l.lemmas[k] == nil {
					l.lemmas[k] = l.failuresOf(l.vocabulary, translate.Stated(step.Facts), after, c.Depth+1, l.isInput)
				}
				if c.Depth < maxDepth {
					l.generalise(l.lemmas[k], e)
				}
				l.quantify(l.lemmas[k], e)
			}
			if l.pool.Agrees(chosen) {
				l.pool.Drop(c) // The learner cannot evaluate what the search could.
			}
		}})
	}
	return questions
}
