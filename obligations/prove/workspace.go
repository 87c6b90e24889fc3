package prove

import (
	"context"
	"errors"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate/logic"
)

// The allowances of terms, which bound a workspace's memory.
const (
	hypothesisAllowance = 200_000
	proofAllowance      = 1_500_000
	// leftoverAllowance is how many terms of finished proofs may pile up.
	leftoverAllowance = 100_000
)

// A workspace is what one goroutine keeps from one sequent to the next: a store,
// what it has worked out about the terms there, and tables to reuse.
type workspace struct {
	pool            *solver.Pool
	store           *logic.Store
	hypotheses      map[*formula.Formula][]*logic.Term
	quantifiers     map[*logic.Term]*quantifier
	constants       map[*logic.Term][]*logic.Term
	schemas         map[*logic.Term][]*logic.Schema
	choices         map[*logic.Term]*logic.Term
	schemaInstances map[instanceKey]*logic.Term
	// hypothesisTerms counts the terms that translating hypotheses made.
	hypothesisTerms int
	// missedMCSAT says that the latest proof had a use for MCSAT, and Yices lacks it.
	missedMCSAT bool

	premises premises
	linear   script
	nodes    table[*node]
	model    model
	visited  termSet
}

func newWorkspace(pool *solver.Pool) *workspace {
	return &workspace{
		pool:            pool,
		store:           logic.NewStore(),
		hypotheses:      map[*formula.Formula][]*logic.Term{},
		quantifiers:     map[*logic.Term]*quantifier{},
		constants:       map[*logic.Term][]*logic.Term{},
		schemas:         map[*logic.Term][]*logic.Schema{},
		choices:         map[*logic.Term]*logic.Term{},
		schemaInstances: map[instanceKey]*logic.Term{},
	}
}

// worn reports whether translating afresh is better than keeping the garbage.
func (w *workspace) worn() bool {
	return w.store.Len() > min(2*w.hypothesisTerms, 4*leftoverAllowance)+leftoverAllowance
}

// remembered returns compute(key), which it calls once for each key.
func remembered[K comparable, V any](memory map[K]V, key K, compute func(K) V) V {
	value, ok := memory[key]
	if !ok {
		value = compute(key)
		memory[key] = value
	}
	return value
}

// prove returns nil if it finds a proof.
func (w *workspace) prove(ctx context.Context, hypotheses []*formula.Formula, goal *formula.Formula, plan []strategy) error {
	w.premises.reset()
	w.missedMCSAT = false
	for i, h := range hypotheses {
		facts, err := w.translateHypothesis(ctx, h)
		if err != nil {
			return err
		}
		w.premises.add(facts, len(hypotheses)-1-i)
	}
	var result error
	err := w.store.Guard(proofAllowance, ctx.Err, func() {
		if cases := w.split(w.store.Translate(goal)); len(cases) > 0 {
			w.premises.goalSets = w.setsOf(goal)
			result = w.refuteAll(ctx, cases, plan)
		}
	})
	return errors.Join(err, result)
}

// translateHypothesis returns the facts in a hypothesis. One that is too large
// has none, since a proof from fewer hypotheses is still a proof.
func (w *workspace) translateHypothesis(ctx context.Context, h *formula.Formula) ([]*logic.Term, error) {
	facts, ok := w.hypotheses[h]
	if ok {
		return facts, nil
	}
	before := w.store.Len()
	err := w.store.Guard(hypothesisAllowance, ctx.Err, func() { facts = w.appendFacts(nil, w.store.Translate(h)) })
	if err != nil && !errors.Is(err, logic.ErrTooLarge) {
		return nil, err
	}
	w.hypotheses[h] = facts
	w.hypothesisTerms += w.store.Len() - before
	return facts, ctx.Err()
}

// refuteAll shows that no case can occur.
func (w *workspace) refuteAll(ctx context.Context, cases [][]*logic.Term, plan []strategy) error {
	session, err := w.pool.Acquire(ctx, solver.Linear)
	if err != nil {
		return err
	}
	defer session.Release()
	w.linear.reset(session)
	w.premises.index(w)
	plan = slices.Clone(plan)
	for _, assumptions := range cases {
		if err := w.refute(ctx, assumptions, plan); err != nil {
			return err
		}
	}
	return nil
}

// refute tries the strategies on one case. It moves the one that succeeds to
// the front, since the cases of a goal tend to be alike.
func (w *workspace) refute(ctx context.Context, assumptions []*logic.Term, plan []strategy) error {
	for i, s := range plan {
		if err := w.follow(ctx, s, assumptions); !errors.Is(err, errExhausted) {
			plan[0], plan[i] = s, plan[0]
			return err
		}
	}
	return errExhausted
}

func (w *workspace) follow(ctx context.Context, s strategy, assumptions []*logic.Term) error {
	if s.nonlinear {
		return w.refuteNonlinear(ctx, assumptions, s)
	}
	w.linear.session.Push()
	defer w.linear.session.Pop()
	return newAttempt(w, s, &w.linear).refute(ctx, assumptions)
}

// walk visits each distinct subterm of t, and its operands if visit returns true.
// Walks cannot be nested.
func (w *workspace) walk(t *logic.Term, visit func(*logic.Term) bool) {
	w.visited.clear()
	var descend func(*logic.Term)
	descend = func(t *logic.Term) {
		if w.visited.add(t) && visit(t) {
			for _, arg := range t.Args {
				descend(arg)
			}
		}
	}
	descend(t)
}

// constantsOf returns the model's names that occur in t.
func (w *workspace) constantsOf(t *logic.Term) []*logic.Term {
	return remembered(w.constants, t, func(t *logic.Term) (found []*logic.Term) {
		w.walk(t, func(t *logic.Term) bool {
			if isName(t) {
				found = append(found, t)
			}
			return true
		})
		return found
	})
}

func isName(t *logic.Term) bool {
	return t.Op == formula.Ident || t.Op == formula.Carrier && t.Type.Elem.Kind == formula.Given
}
