package search

// This file has what searches share: the scope, and earlier translations.

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate/bitvec"
	"github.com/evb-toolkit/evb/translate/term"
)

// DefaultSize is the largest carrier set searched, unless a [Scope] says otherwise.
const DefaultSize = 8

// A Scope gives the largest carrier sets to search. Axioms that enumerate a set, or
// that make it larger, take precedence.
type Scope struct {
	Default int            // DefaultSize if zero. It also bounds sets of integers and of sets.
	Sets    map[string]int // for single sets

	digits int // of a factor, if not as many as the level gives
}

func (s Scope) members() int { return cmp.Or(max(s.Default, 0), DefaultSize) }

// levels returns the level that covers the whole scope. At level n, no set has more than n elements.
func (s Scope) levels() int {
	top := s.members()
	for _, size := range s.Sets {
		top = max(top, size)
	}
	return top
}

func (s Scope) at(level int, extents bitvec.Extents) bitvec.Scope {
	largest := make(map[string]int, len(s.Sets))
	for name, size := range s.Sets {
		largest[name] = max(min(size, level), 1)
	}
	scope := extents.Scope(min(level, s.members()), largest)
	scope.Digits = s.digits
	return scope
}

// An Engine runs searches at one scope. It translates a hypothesis once for all the
// sequents that share it by pointer. It is safe for concurrent use.
type Engine struct {
	pool   *solver.Pool
	scope  Scope
	prover *prove.Prover // for what the evaluator cannot decide of a counterexample

	mu           sync.Mutex
	facts        map[*formula.Formula][]*fact // the conjuncts of each hypothesis
	count        int                          // of facts
	splits       map[string]*split
	parts        map[partKey]*part
	consequences map[consequence]bool
	idle         []*translator // the most recently used last
}

// The bounds on what an engine keeps.
const (
	maxHypotheses = 100_000
	maxSplits     = 32
	maxParts      = 8192
	maxIdleWeight = 3_000_000
)

// New returns an engine that searches a scope with the solvers of a pool.
func New(pool *solver.Pool, scope Scope) *Engine {
	return &Engine{
		pool: pool, scope: scope, prover: prove.New(pool), consequences: map[consequence]bool{},
		facts: map[*formula.Formula][]*fact{}, splits: map[string]*split{}, parts: map[partKey]*part{},
	}
}

// A translator is an encoder with its graph.
type translator struct {
	*bitvec.Encoder
	graph *term.Graph
	scope bitvec.Scope
	key   string
}

func newTranslator(scope bitvec.Scope) *translator {
	g := term.NewGraph()
	return &translator{Encoder: bitvec.New(g, scope), graph: g, scope: scope}
}

// borrow returns a translator for a scope, with its earlier work if one is idle.
func (e *Engine) borrow(scope bitvec.Scope) *translator {
	key := fmt.Sprint(scope)
	e.mu.Lock()
	defer e.mu.Unlock()
	for i, t := range slices.Backward(e.idle) {
		if t.key == key {
			e.idle = slices.Delete(e.idle, i, i+1)
			return t
		}
	}
	t := newTranslator(scope)
	t.key = key
	return t
}

// giveBack keeps a translator, and drops the oldest ones if they hold too much.
func (e *Engine) giveBack(t *translator) {
	const overhead = 2000 // the weight of an empty translator
	t.Conditions()
	e.mu.Lock()
	defer e.mu.Unlock()
	if t.Weight() > maxIdleWeight*2/3 {
		return
	}
	e.idle = append(e.idle, t)
	weight := 0
	for i, idle := range slices.Backward(e.idle) {
		if weight += idle.Weight() + overhead; weight > maxIdleWeight {
			e.idle = slices.Delete(e.idle, 0, i+1)
			return
		}
	}
}
