package prove

import (
	"context"
	"errors"
	"io"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate/logic"
)

// The allowances of terms, which bound a library's memory.
const (
	hypothesisAllowance = 200_000
	proofAllowance      = 1_500_000
	// leftoverAllowance is how many terms of finished proofs may pile up.
	leftoverAllowance = 100_000
)

// A library is what all goroutines share: the terms, and what has been worked out
// about them. Nothing in it changes once it is made.
type library struct {
	store           *logic.Store // only to be forked
	hypotheses      shared[*formula.Formula, []*logic.Term]
	quantifiers     shared[*logic.Term, *quantifier]
	constants       shared[*logic.Term, []*logic.Term]
	schemas         shared[*logic.Term, []*logic.Schema]
	choices         shared[*logic.Term, *logic.Term]
	schemaInstances shared[instanceKey, *logic.Term]
	// hypothesisTerms counts the terms that translating hypotheses made.
	hypothesisTerms atomic.Int64
	translated      atomic.Int64 // hypotheses
}

// worn reports whether translating afresh is better than keeping the garbage.
func (l *library) worn() bool {
	return l.store.Len() > min(2*int(l.hypothesisTerms.Load()), 4*leftoverAllowance)+leftoverAllowance || l.translated.Load() > leftoverAllowance
}

// A shared is a memo table for many goroutines.
type shared[K comparable, V any] struct {
	mu     sync.RWMutex
	values map[K]V
}

func (s *shared[K, V]) lookUp(key K) (V, bool) {
	s.mu.RLock()
	defer s.mu.RUnlock()
	value, ok := s.values[key]
	return value, ok
}

// keep stores a value unless the key has one by now, and returns the one that it has.
func (s *shared[K, V]) keep(key K, value V) V {
	s.mu.Lock()
	defer s.mu.Unlock()
	if first, ok := s.values[key]; ok {
		return first
	}
	if s.values == nil {
		s.values = map[K]V{}
	}
	s.values[key] = value
	return value
}

func (s *shared[K, V]) get(key K, compute func(K) V) V {
	if value, ok := s.lookUp(key); ok {
		return value
	}
	return s.keep(key, compute(key))
}

// A workspace is one goroutine's hold on a library, with tables that it reuses from one
// sequent to the next.
type workspace struct {
	*library
	pool    *solver.Pool
	store   *logic.Store
	watcher io.Writer // if set, it is told each step of a proof
	printer logic.Printer

	missedMCSAT bool // the latest proof would have tried it, had Yices had it

	premises premises
	linear   script
	nodes    table[*node]
	model    model
	visited  termSet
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

// prove returns nil if it finds a proof, and adds to used what that needs.
func (w *workspace) prove(ctx context.Context, hypotheses []*formula.Formula, goal *formula.Formula, plan []strategy, used *usage) error {
	w.premises.reset()
	w.missedMCSAT, w.printer = false, logic.Printer{}
	for i, h := range hypotheses {
		facts, err := w.translateHypothesis(ctx, h)
		if err != nil {
			return err
		}
		w.premises.add(facts, origin(i), len(hypotheses)-1-i)
	}
	var result error
	err := w.store.Guard(proofAllowance, ctx.Err, func() {
		if cases := w.split(w.store.Translate(goal), used); len(cases) > 0 {
			w.premises.goalSets = w.setsOf(goal)
			result = w.refuteAll(ctx, cases, plan, used)
		}
	})
	return errors.Join(err, result)
}

// translateHypothesis returns the facts in a hypothesis. One that is too large
// has none, since a proof from fewer hypotheses is still a proof.
func (w *workspace) translateHypothesis(ctx context.Context, h *formula.Formula) ([]*logic.Term, error) {
	facts, ok := w.hypotheses.lookUp(h)
	if ok {
		return facts, nil
	}
	before := w.store.Len()
	err := w.store.Guard(hypothesisAllowance, ctx.Err, func() { facts = w.appendFacts(nil, w.store.Translate(h)) })
	if err != nil && !errors.Is(err, logic.ErrTooLarge) {
		return nil, err
	}
	w.hypothesisTerms.Add(int64(w.store.Len() - before))
	w.translated.Add(1)
	return w.hypotheses.keep(h, facts), ctx.Err()
}

// refuteAll shows that no case can occur.
func (w *workspace) refuteAll(ctx context.Context, cases [][]*logic.Term, plan []strategy, used *usage) error {
	session, err := w.pool.Acquire(ctx, solver.Linear)
	if err != nil {
		return err
	}
	defer session.Release()
	w.linear.reset(session)
	w.premises.index(w)
	plan = slices.Clone(plan)
	refutations := make([][]assertion, len(cases))
	for i, assumptions := range cases {
		if refutations[i], err = w.refute(ctx, assumptions, plan, used); err != nil {
			return err
		}
	}
	// This comes last, since running out of time here ends the session.
	for _, assertions := range refutations {
		used.addCore(ctx, &w.linear, assertions)
	}
	return nil
}

// refute tries the strategies on one case. It moves the one that succeeds to
// the front, since the cases of a goal tend to be alike. It returns the contradictory
// assertions, unless it has added to used what they need.
func (w *workspace) refute(ctx context.Context, assumptions []*logic.Term, plan []strategy, used *usage) ([]assertion, error) {
	for i, s := range plan {
		if assertions, err := w.follow(ctx, s, assumptions, used); !errors.Is(err, errExhausted) {
			plan[0], plan[i] = s, plan[0]
			return assertions, err
		}
	}
	return nil, errExhausted
}

func (w *workspace) follow(ctx context.Context, s strategy, assumptions []*logic.Term, used *usage) ([]assertion, error) {
	if s.nonlinear {
		return nil, w.refuteNonlinear(ctx, assumptions, s, used)
	}
	w.linear.session.Push()
	defer w.linear.session.Pop()
	a := newAttempt(w, s, &w.linear)
	err := a.refute(ctx, assumptions)
	return a.assertions, err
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
	return w.constants.get(t, func(t *logic.Term) (found []*logic.Term) {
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
