package prove

// This file is the loop that refutes one case: check, read the model, add facts.

import (
	"cmp"
	"context"
	"slices"

	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate/logic"
)

// An attempt is the state of the search for one contradiction.
type attempt struct {
	*workspace
	strategy
	script    *script
	stepsLeft int

	// What the solver has been told; see assert.go.
	assertions  []assertion
	recalled    int           // how many of them come from earlier attempts
	watched     []*logic.Term // the terms whose values are read, named alike in watchedText
	watchedText []string
	roots       []*logic.Term // what matters to every model
	modelled    int           // how many of them the latest model satisfies
	universals  []*logic.Term // the ∀ that hold outright
	waiting     []*logic.Term // facts that share a name with the proof and are not asserted yet
	remote      []*logic.Term // likewise the ∀ that only a common name has reached
	eagerly     bool          // a witness that was put off is being unfolded
	stale       int           // the rounds since a hypothesis, or a ∀ of the goal, was used for the first time
	widened     bool          // all other facts are waiting too

	// What the round may add.
	limit      int // the highest cost on offer
	nextCost   int // the lowest cost that the limit shut out
	candidates []candidate
}

// A candidate is a true statement that the model may not satisfy.
type candidate struct {
	cost int
	add  func()
}

// The steps charged for work other than evaluation, in proportion to the time that it takes.
const (
	stepsPerRound        = 4000
	stepsPerValue        = 70  // that is read from a model
	stepsPerTerm         = 500 // that the solver is told of
	stepsPerInstance     = 300
	stepsPerSubstitution = 30
)

const noCost = 1 << 30

func newAttempt(w *workspace, s strategy, to *script) *attempt {
	w.nodes.clear()
	return &attempt{workspace: w, strategy: s, script: to, stepsLeft: s.steps, limit: 1 + s.window}
}

// refute returns nil if the assumptions contradict the premises.
func (a *attempt) refute(ctx context.Context, assumptions []*logic.Term) error {
	for i, assumption := range assumptions {
		a.assert(assumption, fromGoal, min(i, 1)*a.premise)
	}
	a.await(a.premises.general)
	for round := 1; ; round++ {
		a.tell("round %d, at costs up to %d, with %d steps left", round, a.limit, a.stepsLeft)
		switch status, err := a.script.check(ctx); {
		case err != nil:
			return err
		case status == solver.Unsat:
			a.tell("closed")
			return nil
		case status != solver.Sat || a.stepsLeft <= 0:
			return errExhausted
		}
		if a.stale++; a.stale > a.mostStaleRounds() {
			return errExhausted
		}
		a.stepsLeft -= stepsPerRound + stepsPerValue*len(a.watched) + stepsPerLearned*a.recalled
		if err := a.readModel(ctx); err != nil {
			return err
		}
		if round%a.patience == 0 || round > 1 && len(a.candidates) < a.thin {
			a.limit++
		}
		if err := a.addFacts(); err != nil {
			return err
		}
	}
}

// addFacts tells the solver something new, raising the limit as far as needed.
func (a *attempt) addFacts() error {
	for told := len(a.script.pending); len(a.script.pending) == told; {
		if a.stepsLeft <= 0 {
			return errExhausted
		}
		a.candidates, a.nextCost = a.candidates[:0], noCost
		a.offerHypotheses()
		a.offerLemmas()
		a.offerWitnesses()
		a.offerInstances()
		if len(a.candidates) == 0 {
			if a.nextCost == noCost {
				return errSaturated
			}
			a.limit = a.nextCost + a.window
		}
		slices.SortStableFunc(a.candidates, func(x, y candidate) int { return cmp.Compare(x.cost, y.cost) })
		const growth = 8 // a round may add a fact for so many terms
		for _, c := range a.candidates[:min(len(a.candidates), a.batch+len(a.watched)/growth)] {
			c.add()
		}
	}
	return nil
}

// affordable reports whether the round's limit admits a cost.
func (a *attempt) affordable(cost int) bool {
	if cost > a.limit {
		a.nextCost = min(a.nextCost, cost)
	}
	return cost <= a.limit
}

func (a *attempt) offer(cost int, add func()) {
	if a.affordable(cost) {
		a.candidates = append(a.candidates, candidate{cost, add})
	}
}
