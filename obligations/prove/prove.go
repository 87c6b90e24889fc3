// Package prove proves sequents for carrier sets of every size, with a solver
// that knows nothing of quantifiers.
//
// The sequent is translated by package logic, and its goal is split into cases.
// A case that is not among the hypotheses is negated and given to Yices, with
// each ∀ as an opaque atom. While Yices finds a model, the prover reads it and
// adds the facts that it does not satisfy: hypotheses, instances of ∀, and
// lemmas. Each has a cost, which grows with its distance from the goal, and the
// cheapest go first. Instances come from e-matching (ematch.go): the triggers of a
// ∀ are matched against the model's terms, up to the equalities in that model.
//
// All that is asserted follows from the hypotheses and the negated goal, so
// "unsat" is a proof. Models and costs only steer the choice. Each assertion
// keeps its origin, from which uses.go finds the hypotheses that the proof needs.
package prove

import (
	"context"
	"errors"
	"io"
	"slices"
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
	// Persistent repeats that with ever more steps, until the context ends or more cannot help.
	Persistent
	// Glance is less than Quick, for a caller who expects most of its sequents to be false.
	Glance Effort = -1
)

// An Outcome says whether a sequent was proved, and if not, why.
type Outcome struct {
	Proved bool
	Reason string
}

// A Proof is an outcome with the hypotheses that it needs.
type Proof struct {
	Outcome
	// Uses has the indexes of those hypotheses, in order. The goal follows from them alone.
	Uses []int
	// Contradictory says that they contradict each other.
	Contradictory bool
	// Exhausted says that there is no proof, and that more steps might find one.
	Exhausted bool
	// Gap is what stayed open, if there is no proof and the effort was more than Quick.
	Gap *Gap
}

// A Prover remembers the translations of the hypotheses that it has seen, by
// pointer. It is safe for concurrent use, and its goroutines share those translations.
type Prover struct {
	pool    *solver.Pool
	total   bool      // see [NewTotal]
	watcher io.Writer // see watch.go

	mu      sync.Mutex
	library *library
	idle    []*workspace // on that library
}

// New returns a prover that takes its solvers from pool.
func New(pool *solver.Pool) *Prover { return &Prover{pool: pool} }

// Prove tries to show that the goal is true wherever the hypotheses are defined
// and true. The error is the context's, or a failure of the solver. With an
// error, the outcome has a reason only if Yices lacks something that might have helped.
func (p *Prover) Prove(ctx context.Context, hypotheses []*formula.Formula, goal *formula.Formula, effort Effort) (Outcome, error) {
	proof, err := p.attempt(ctx, hypotheses, goal, effort, false)
	return proof.Outcome, err
}

// Derive is like [Prover.Prove], and also finds which hypotheses the proof needs. If ctx
// ends after the proof is found, it returns the proof, which may then name some idle ones.
//
// With more effort than Quick, the proof may use that those hypotheses are well defined.
func (p *Prover) Derive(ctx context.Context, hypotheses []*formula.Formula, goal *formula.Formula, effort Effort) (Proof, error) {
	return p.attempt(ctx, hypotheses, goal, effort, true)
}

func (p *Prover) attempt(ctx context.Context, hypotheses []*formula.Formula, goal *formula.Formula, effort Effort, derives bool) (Proof, error) {
	if effort != Persistent {
		return p.follow(ctx, hypotheses, goal, effort, 1, derives)
	}
	const growth, largest = 4, 256
	for scale := growth; ; scale *= growth {
		if proof, err := p.follow(ctx, hypotheses, goal, effort, scale, derives); !proof.Exhausted || scale >= largest {
			return proof, err
		}
	}
}

func (p *Prover) follow(ctx context.Context, hypotheses []*formula.Formula, goal *formula.Formula, effort Effort, scale int, derives bool) (Proof, error) {
	w := p.takeWorkspace()
	d := &derivation{workspace: w, plan: planFor(effort, scale), used: &usage{shrink: derives}}
	err := d.derive(ctx, hypotheses, goal, derives && effort > Quick && !p.total)
	lacking := ""
	if w.missedMCSAT {
		lacking = noMCSAT
	}
	p.returnWorkspace(w)
	switch {
	case err == nil:
		proof := Proof{Outcome: Outcome{Proved: true}, Contradictory: d.used.contradictory}
		for _, o := range d.used.hypotheses {
			proof.Uses = append(proof.Uses, int(o))
		}
		slices.Sort(proof.Uses)
		return proof, nil
	case isOpen(err), errors.Is(err, logic.ErrTooLarge):
		reason := strings.TrimSuffix(err.Error()+"; "+lacking, "; ")
		return Proof{Outcome: Outcome{Reason: reason}, Exhausted: errors.Is(err, errExhausted), Gap: d.gap}, nil
	default:
		return Proof{Outcome: Outcome{Reason: lacking}, Gap: d.gap}, err
	}
}

var (
	errSaturated = errors.New("no hypothesis or lemma that the prover can apply implies the goal")
	errExhausted = errors.New("the limit of steps was reached")
)

func (p *Prover) takeWorkspace() *workspace {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.library == nil || p.library.worn() {
		p.library, p.idle = &library{store: logic.NewStore()}, nil
	}
	if len(p.idle) == 0 {
		return &workspace{library: p.library, pool: p.pool, store: p.library.store.Fork(), watcher: p.watcher}
	}
	w := p.idle[len(p.idle)-1]
	p.idle = p.idle[:len(p.idle)-1]
	return w
}

func (p *Prover) returnWorkspace(w *workspace) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if w.library == p.library {
		p.idle = append(p.idle, w)
	}
}
