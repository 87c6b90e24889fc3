package prove

// A strategy sets the costs that order facts, and the budget for one sequent.
type strategy struct {
	// steps bounds the work: a step is about one evaluation of a term.
	steps int
	// batch is the least number of facts that a round may add.
	batch int
	// window is how far above the cheapest fact a round may reach.
	window int

	// The surcharges on an instance of a ∀.
	undecided         int // for each literal after the first that the model leaves open
	unanchored        int // for making terms, when no function application called for it
	anchoredUndecided int
	repeated          int
	forward           int
	old               int
	idle              int
	rise              int
	guessed           int // for a value that no pattern matched
}

// The surcharges that no strategy varies.
const (
	unfoldingCost      = 1  // of the definition of an atom, or the witness of a ∀
	unboundedCost      = 4  // of the endless run of members in a set that has no bound
	boundaryCost       = 2  // of an integer taken from the edge of its range
	extensionalityCost = 2  // of comparing two sets that are arguments
	linearisationCost  = 2  // of correcting the value of a product
	unrelatedCost      = 12 // of a hypothesis that shares no name with the proof
)

// strategies lists, for each effort, the strategies to try in turn.
var strategies = map[Effort][]strategy{
	Quick: {
		{steps: 200_000, batch: 48, window: 1, undecided: 1, unanchored: 2, guessed: 4, repeated: 3, rise: 4, idle: 2, forward: 2},
	},
	Thorough: {
		{steps: 1_000_000, batch: 48, window: 1, undecided: 1, unanchored: 2, guessed: 4, repeated: 3, rise: 4, idle: 2, forward: 2},
		{steps: 1_000_000, batch: 24, window: 1, undecided: 0, unanchored: 1, guessed: 4, repeated: 5, rise: 4, idle: 2, anchoredUndecided: 1},
		{steps: 3_000_000, batch: 100, window: 3, undecided: 1, unanchored: 3, guessed: 3, repeated: 3, rise: 4, idle: 1, forward: 1, old: 1},
	},
}
