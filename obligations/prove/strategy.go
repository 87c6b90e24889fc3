package prove

// A strategy sets the costs that order facts, and the budget for one case.
type strategy struct {
	// steps bounds the work: a step is about one evaluation of a term.
	steps int
	// batch is the number of facts that the first rounds may add.
	batch int
	// window is how far above the cheapest fact a round may reach.
	window int
	// nonlinear gives products to the solver as they are; see nonlinear.go.
	nonlinear bool

	// The surcharges on an instance of a ∀. The first three are waived when a
	// function application in the model called for the instance.
	undecided  int // for each literal after the first that the model leaves open
	unanchored int // for making new terms
	forward    int // for giving no atom that the model denies
	guessed    int // for a value that no trigger matched

	// The surcharges on a hypothesis.
	idle int // unless it is recent, defines a name in the model, or contradicts the model
	old  int // if it is not among the last
}

// The surcharges that no strategy varies.
const (
	unfoldingCost      = 1  // of the definition of an atom, or the witness of a ∀
	unboundedCost      = 4  // of the endless run of members in a set that has no bound
	repetitionCost     = 3  // of a second witness for x ∈ dom(r)
	boundaryCost       = 2  // of a value at which a literal only just fails
	smallSetCost       = 3  // of guessing {x} or {x, y}, beyond that of any guess
	countingCost       = 4  // of comparing a set's size with its known members
	extensionalityCost = 2  // of comparing two sets that are arguments
	linearisationCost  = 2  // of correcting the value of a product
	guardCost          = 6  // at most, of a recent hypothesis: the guards may contradict each other
	unrelatedCost      = 12 // of a hypothesis that shares no name with the proof
)

// strategies lists, for each effort, the strategies to try in turn. Several
// short searches in different orders prove more than one long one.
var strategies = map[Effort][]strategy{
	Quick: {
		{steps: 200_000, batch: 48, window: 1, undecided: 1, unanchored: 2, forward: 2, guessed: 4, idle: 2},
	},
	Thorough: {
		{steps: 200_000, batch: 48, window: 3, undecided: 1, unanchored: 2, forward: 1, guessed: 8, nonlinear: true},
		{steps: 1_000_000, batch: 48, window: 1, undecided: 1, unanchored: 2, forward: 2, guessed: 4, idle: 2},
		{steps: 1_000_000, batch: 32, window: 1, undecided: 0, unanchored: 1, guessed: 4, idle: 2},
		{steps: 3_000_000, batch: 100, window: 3, undecided: 1, unanchored: 3, forward: 1, guessed: 3, idle: 1, old: 1},
	},
}
