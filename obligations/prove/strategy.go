package prove

// This file is the one table of costs. BenchmarkTune proposes better values for it.

import "time"

// costs order the facts that a proof might use.
type costs struct {
	// How the limit on costs rises.
	batch    int // the number of facts that the first rounds may add
	window   int // how far above the cheapest fact a round may reach
	patience int // the rounds after which the limit rises, so that cheap facts do not keep dearer ones out
	thin     int // a round with fewer facts on offer raises it too

	// The surcharges on an instance of a ∀. The first three are waived when a
	// function application in the model called for the instance.
	undecided  int // for each literal after the first that the model leaves open
	unanchored int // for making new terms
	forward    int // for giving no atom that the model denies
	typing     int // at most, in all, for what follows from x ↦ f(x) ∈ f
	guessed    int // for a value that no trigger matched
	boundary   int // for a value at which a literal only just fails
	smallSet   int // for guessing {x} or {x, y}, beyond that for any guess
	repetition int // for a second witness for x ∈ dom(r)
	// These three are for an instance that gives no atom which the model denies, whatever called for it.
	aside      int
	generative int // for each new term, which may call for another instance, and so on without end
	partial    int // if the model has none of the terms that cover all the variables

	// The costs of a hypothesis.
	premise   int // if it is one of the goal's own
	idle      int // unless it is recent, defines a name in the model, or contradicts the model
	old       int // if it is not among the last
	common    int // of a ∀, for each doubling by which the name that reached it is more common than its rarest
	foreign   int // of a ∀, for each name that is rarer than that one and is not in the proof
	guard     int // at most, if it is recent: the guards may contradict each other
	unrelated int // if it shares no name with the proof

	// The costs of what is true of all sets and numbers.
	unfolding      int // the definition of an atom, or the witness of a ∀
	lazy           int // if it is not 0, the witnesses for a false atom wait until a model needs it false, and cost this less one
	unbounded      int // the endless run of members in a set that has no bound
	counting       int // comparing a set's size with its known members
	extensionality int // comparing two sets that are arguments
	linearisation  int // correcting the value of a product
}

// The orders of search. Several short searches in different orders prove more than one long one.
var (
	usual = costs{
		batch: 48, window: 1, patience: 4, thin: 24,
		undecided: 1, unanchored: 2, forward: 2, typing: 9, guessed: 4, boundary: 2, smallSet: 3, repetition: 3,
		aside: 0, generative: 0, partial: 0,
		premise: 0, idle: 2, old: 0, common: 0, foreign: 0, guard: 6, unrelated: 12,
		unfolding: 1, lazy: 0, unbounded: 4, counting: 4, extensionality: 2, linearisation: 2,
	}
	// backward works from the goal, and is slow to make new terms.
	backward = costs{
		batch: 72, window: 1, patience: 4, thin: 8,
		undecided: 1, unanchored: 2, forward: 1, typing: 0, guessed: 6, boundary: 4, smallSet: 3, repetition: 3,
		aside: 0, generative: 1, partial: 2,
		premise: 0, idle: 2, old: 0, common: 2, foreign: 0, guard: 6, unrelated: 16,
		unfolding: 1, lazy: 1, unbounded: 4, counting: 4, extensionality: 2, linearisation: 2,
	}
	// narrow also keeps to the names that the proof has.
	narrow = costs{
		batch: 72, window: 1, patience: 4, thin: 8,
		undecided: 1, unanchored: 2, forward: 1, typing: 0, guessed: 3, boundary: 4, smallSet: 3, repetition: 3,
		aside: 0, generative: 2, partial: 4,
		premise: 0, idle: 4, old: 0, common: 2, foreign: 20, guard: 6, unrelated: 30,
		unfolding: 1, lazy: 1, unbounded: 4, counting: 4, extensionality: 2, linearisation: 2,
	}
	// deep does so too, but follows definitions far and guesses late.
	deep = costs{
		batch: 72, window: 1, patience: 4, thin: 8,
		undecided: 0, unanchored: 1, forward: 2, typing: 0, guessed: 9, boundary: 4, smallSet: 3, repetition: 3,
		aside: 0, generative: 1, partial: 2,
		premise: 0, idle: 2, old: 0, common: 2, foreign: 20, guard: 6, unrelated: 30,
		unfolding: 0, lazy: 1, unbounded: 4, counting: 4, extensionality: 4, linearisation: 2,
	}
	// eager does so too, but draws conclusions whether or not they are wanted.
	eager = costs{
		batch: 32, window: 1, patience: 4, thin: 16,
		undecided: 0, unanchored: 1, forward: 0, typing: 9, guessed: 4, boundary: 2, smallSet: 3, repetition: 3,
		aside: 0, generative: 0, partial: 0,
		premise: 0, idle: 0, old: 0, common: 0, foreign: 20, guard: 6, unrelated: 30,
		unfolding: 1, lazy: 1, unbounded: 4, counting: 4, extensionality: 2, linearisation: 2,
	}
	// arithmetical is for the non-linear procedure, which copes with few facts only.
	arithmetical = costs{
		batch: 48, window: 3, patience: 4, thin: 24,
		undecided: 1, unanchored: 2, forward: 1, typing: 9, guessed: 8, boundary: 2, smallSet: 3, repetition: 3,
		aside: 0, generative: 1, partial: 0,
		premise: 0, idle: 0, old: 0, common: 0, foreign: 4, guard: 6, unrelated: 12,
		unfolding: 1, lazy: 1, unbounded: 4, counting: 4, extensionality: 2, linearisation: 2,
	}
)

// A strategy is an order of search, and the budget for one case.
type strategy struct {
	*costs
	// steps bounds the work: a step is about one evaluation of a term.
	steps int
	mode  mode
}

type mode int

const (
	plain mode = iota
	// defined adds the conditions under which the hypotheses are defined. They are many, and seldom needed.
	defined
	// nonlinear gives products to the solver as they are; see nonlinear.go.
	nonlinear
)

// mostStaleRounds ends a search that only repeats itself, on terms of its own making.
func (s strategy) mostStaleRounds() int {
	const least, stepsForOneMore = 10, 500_000
	return least + s.steps/stepsForOneMore
}

// solverTime bounds the processor time that Yices gets, should it be lost in a question. It is several
// times what the steps usually take, but the only bound on the non-linear procedure.
func (s strategy) solverTime() time.Duration {
	const least, perStep = 150 * time.Millisecond, 100 * time.Nanosecond
	return least + time.Duration(s.steps)*perStep
}

// A plan lists the strategies to try in turn: the short ones on each case, the restated ones on what the
// tactics make of a goal that those leave open, or the exact ones if that is no guess, and last the long ones.
type plan struct{ short, restated, exact, long []strategy }

var (
	glancePlan   = plan{short: []strategy{{&deep, 200_000, plain}}}
	quickPlan    = plan{short: []strategy{{&deep, 400_000, plain}, {&usual, 400_000, plain}}}
	thoroughPlan = plan{
		short:    []strategy{{&narrow, 1_500_000, plain}, {&arithmetical, 600_000, nonlinear}, {&usual, 2_000_000, plain}},
		restated: []strategy{{&narrow, 500_000, plain}, {&arithmetical, 200_000, nonlinear}, {&usual, 500_000, plain}},
		exact:    []strategy{{&deep, 1_500_000, plain}, {&narrow, 1_500_000, plain}},
		long:     []strategy{{&deep, 1_500_000, plain}, {&eager, 2_000_000, plain}, {&backward, 1_500_000, defined}},
	}
)

// planFor returns a new copy of the plan for an effort, with so many times the steps.
func planFor(effort Effort, scale int) plan {
	p := thoroughPlan
	switch effort {
	case Glance:
		p = glancePlan
	case Quick:
		p = quickPlan
	}
	scaled := func(strategies []strategy) (longer []strategy) {
		for _, s := range strategies {
			s.steps *= scale
			longer = append(longer, s)
		}
		return longer
	}
	return plan{scaled(p.short), scaled(p.restated), scaled(p.exact), scaled(p.long)}
}
