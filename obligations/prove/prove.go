// Package prove proves sequents for carrier sets of every size, with a solver
// that knows nothing of quantifiers.
//
// The sequent is translated by package logic, and its goal is split into cases.
// A case that is not among the hypotheses is negated and given to Yices, with
// each ∀ as an opaque atom. While Yices finds a model, the prover reads it and
// adds the facts that it does not satisfy: hypotheses, instances of ∀, and
// lemmas. Each has a cost, which grows with its distance from the goal, and the
// cheapest go first.
//
// All that is asserted follows from the hypotheses and the negated goal, so
// "unsat" is a proof. Models and costs only steer the choice.
package prove

import (
	"context"
	"errors"
	"strings"
	"sync"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate/logic"
)

// Effort says how hard to try. It is counted in steps and not in seconds, so
// that a busy machine proves the same sequents.
type Effort int

const (
	// Quick takes some tens of milliseconds at most, and finds most proofs.
	Quick Effort = iota
	// Thorough takes up to about a second.
	Thorough
)

// An Outcome says whether a sequent was proved, and if not, why.
type Outcome struct {
	Proved bool
	Reason string
}

// A Prover remembers the translations of the hypotheses that it has seen, by
// pointer. It is safe for concurrent use.
type Prover struct {
	pool *solver.Pool

	mu   sync.Mutex
	idle []*workspace
}

// New returns a prover that takes its solvers from pool.
func New(pool *solver.Pool) *Prover { return &Prover{pool: pool} }

// Prove tries to show that the goal is true wherever the hypotheses are defined
// and true. The error is the context's, or a failure of the solver. With an
// error, the outcome has a reason only if Yices lacks something that might have helped.
func (p *Prover) Prove(ctx context.Context, hypotheses []*formula.Formula, goal *formula.Formula, effort Effort) (Outcome, error) {
	w := p.takeWorkspace()
	err := w.prove(ctx, hypotheses, goal, strategies[effort])
	lacking := ""
	if w.missedMCSAT {
		lacking = noMCSAT
	}
	p.returnWorkspace(w)
	switch {
	case err == nil:
		return Outcome{Proved: true}, nil
	case errors.Is(err, errSaturated), errors.Is(err, errExhausted), errors.Is(err, logic.ErrTooLarge):
		return Outcome{Reason: strings.TrimSuffix(err.Error()+"; "+lacking, "; ")}, nil
	default:
		return Outcome{Reason: lacking}, err
	}
}

var (
	errSaturated = errors.New("no hypothesis or lemma that the prover can apply implies the goal")
	errExhausted = errors.New("the prover reached its limit of steps")
)

func (p *Prover) takeWorkspace() *workspace {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.idle) == 0 {
		return newWorkspace(p.pool)
	}
	w := p.idle[len(p.idle)-1]
	p.idle = p.idle[:len(p.idle)-1]
	return w
}

func (p *Prover) returnWorkspace(w *workspace) {
	if w.worn() {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = append(p.idle, w)
}
