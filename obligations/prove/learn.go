package prove

// This file carries what one attempt has asserted over to the later ones on the same sequent. The
// cases of a goal often need the same chain of reasoning, and two orders of search may each find half
// of a proof. The solver is told these facts, but their terms are not matched, so they call for no others.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/logic"
)

const (
	mostLearned = 700
	// stepsPerLearned is charged in each round, for the solver's work on a fact that it was given.
	stepsPerLearned = 10
	// easySteps is the work that is better done again than remembered.
	easySteps = 100_000
)

// A lesson is a statement that follows from a hypothesis or from nothing, or else from the assumptions of a case.
type lesson struct {
	assertion
	assumptions []*logic.Term
}

// recall tells a new attempt the latest lessons that hold in its case.
func (d *derivation) recall(a *attempt, assumptions []*logic.Term) {
	seen := map[*logic.Term]bool{}
	for _, l := range slices.Backward(d.lessons) {
		if len(seen) < mostLearned && !seen[l.term] && (l.from != fromGoal || slices.Equal(l.assumptions, assumptions)) {
			seen[l.term] = true
			a.send(l.term, l.from)
		}
	}
	a.recalled = len(a.assertions)
}

func (d *derivation) learn(a *attempt, assumptions []*logic.Term, closed bool) {
	if a.steps-a.stepsLeft < easySteps {
		return
	}
	// The first facts of an attempt are its cheapest, and so the likeliest to serve again.
	own := a.assertions[a.recalled:]
	for _, x := range slices.Backward(own[:min(len(own), mostLearned/3)]) {
		// Facts about products slow the solver down more than they help it, and so does arithmetic that led nowhere.
		if closed && !d.hasProduct(x.term) || !closed && !d.hasInteger(x.term) {
			d.lessons = append(d.lessons, lesson{x, assumptions})
		}
	}
	d.lessons = d.lessons[max(len(d.lessons)-4*mostLearned, 0):]
}

func (w *workspace) hasInteger(t *logic.Term) (found bool) {
	w.walk(t, func(t *logic.Term) bool {
		found = found || t.Type == formula.IntegerType
		return !found && !t.IsBinder()
	})
	return found
}
