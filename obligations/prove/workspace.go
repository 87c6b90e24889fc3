package prove

import (
	"context"
	"errors"
	"io"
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
	conditions      shared[*formula.Formula, []*logic.Term] // under which each hypothesis is defined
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
	lacked      lack // by the latest attempt that failed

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

// assume makes the hypotheses the premises, and if conditions is set, also that they are well defined.
func (w *workspace) assume(ctx context.Context, hypotheses []*formula.Formula, conditions bool) error {
	w.premises.reset()
	w.missedMCSAT, w.printer, w.lacked = false, logic.Printer{}, lack{}
	for i, h := range hypotheses {
		facts, err := w.translate(ctx, &w.hypotheses, h, func(h *formula.Formula) *formula.Formula { return h })
		if err != nil {
			return err
		}
		w.premises.add(facts, origin(i), len(hypotheses)-1-i)
	}
	for i := 0; conditions && i < len(hypotheses); i++ {
		facts, err := w.translate(ctx, &w.conditions, hypotheses[i], formula.WD)
		if err != nil {
			return err
		}
		w.premises.addConditions(facts, origin(i))
	}
	return nil
}

// translate returns the facts in what a hypothesis says. If that is too large it
// has none, since a proof from fewer hypotheses is still a proof.
func (w *workspace) translate(ctx context.Context, memory *shared[*formula.Formula, []*logic.Term], h *formula.Formula, says func(*formula.Formula) *formula.Formula) ([]*logic.Term, error) {
	facts, ok := memory.lookUp(h)
	if ok {
		return facts, nil
	}
	before := w.store.Len()
	err := w.store.Guard(hypothesisAllowance, ctx.Err, func() { facts = w.appendFacts(nil, w.store.Translate(says(h))) })
	if err != nil && !errors.Is(err, logic.ErrTooLarge) {
		return nil, err
	}
	w.hypothesisTerms.Add(int64(w.store.Len() - before))
	w.translated.Add(1)
	return memory.keep(h, facts), ctx.Err()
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
