package prove

import "github.com/evb-toolkit/evb/obligations/solver"

// NewTotal is like [New], for hypotheses that need not be well defined. Its proofs hold however
// the partial operators are completed, since they never use that a hypothesis is defined.
func NewTotal(pool *solver.Pool) *Prover { return &Prover{pool: pool, total: true} }
