// Package learn picks the cheapest set of candidate clauses that agrees with some examples.
//
// It is the learner of ICE learning (Garg, Löding, Madhusudan and Neider). A positive example is a
// state in which every clause must hold. A negative one is a state that some clause must exclude.
// An implication is a state that must be excluded if a chosen clause is not true after it, as
// in Houdini. The teacher, which is the prover or the search, is the caller.
package learn

import (
	"context"
	"errors"
	"math/bits"
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/sample"
)

type node = formula.Formula

type truth uint8

const (
	unasked truth = iota
	yes
	no
	undefined
	undecided
)

// An Atom is a predicate whose truth in each state is worked out once.
type Atom struct {
	Formula *node
	truths  []truth // by state
}

// A Literal is an atom or its negation.
type Literal struct {
	*Atom
	Denied bool
}

type state struct {
	id     int
	values sample.Values
}

func (l Literal) in(ctx context.Context, s *state) truth {
	if s.id >= len(l.truths) {
		l.truths = append(l.truths, make([]truth, s.id+1-len(l.truths))...)
	}
	t := &l.truths[s.id]
	if *t == unasked {
		switch holds, err := sample.Holds(ctx, l.Formula, s.values); {
		case errors.Is(err, eval.ErrUndefined):
			*t = undefined
		case err != nil:
			*t = undecided
		case holds:
			*t = yes
		default:
			*t = no
		}
	}
	if l.Denied && (*t == yes || *t == no) {
		return yes + no - *t
	}
	return *t
}

// A Candidate is a clause that may be chosen.
type Candidate struct {
	Formula *node
	Cost    int
	// Slot is the first of the caller's places at which the clause is a hypothesis.
	Slot int
	// Depth counts the weakest preconditions between it and an obligation of the model.
	Depth int

	literals []Literal // it is their disjunction, read from left to right
	dead     bool
	tested   int // positive examples
	compared int // other examples
	excludes bitset
	suspect  bitset // the examples that must be excluded if it is chosen
}

func (c *Candidate) in(ctx context.Context, s *state) truth {
	for _, l := range c.literals {
		if t := l.in(ctx, s); t != no {
			return t
		}
	}
	return no
}

// An Example is a state that the clauses must exclude, always or on a condition.
type Example struct {
	Values sample.Values
	// Slot is the last at which a clause is a hypothesis in that state.
	Slot int
	// Culprit, if set, failed an obligation of its own in that state, which then need be excluded
	// only if such a clause is chosen: one that is not true of After or, without After, is undefined.
	Culprit *Candidate
	After   sample.Values

	index         int
	before, after *state
	killers       []*Candidate // that exclude it
	offered       int          // how many of the pool's candidates have been tried as killers
}

// A Pool is some candidates and examples. It is for one goroutine and one piece of work.
type Pool struct {
	// Admit, if set, is shown each candidate before it is first compared with others. It may set
	// its slot and cost, or turn it away.
	Admit func(*Candidate) bool

	ctx        context.Context
	states     int
	positives  []*state
	examples   []*Example
	negatives  bitset
	candidates []*Candidate
	byKey      map[string]*Candidate
	bans       []ban
	sharpest   []*state // the positive examples that last refuted a candidate
}

// New returns an empty pool, whose evaluations end with ctx.
func New(ctx context.Context) *Pool { return &Pool{ctx: ctx, byKey: map[string]*Candidate{}} }

func (p *Pool) newState(values sample.Values) *state {
	p.states++
	return &state{p.states - 1, values}
}

// AddPositive adds a state in which every clause must hold.
func (p *Pool) AddPositive(values sample.Values) {
	p.positives = append(p.positives, p.newState(values))
}

// Positives returns the number of positive examples.
func (p *Pool) Positives() int { return len(p.positives) }

// Add adds an example that is not positive.
func (p *Pool) Add(e *Example) {
	e.index, e.before, p.examples = len(p.examples), p.newState(e.Values), append(p.examples, e)
	if e.Culprit == nil {
		p.negatives.set(e.index)
		return
	}
	if e.After != nil {
		e.after = p.newState(e.After)
	}
	e.Culprit.suspect.set(e.index)
}

// Forget makes an example say nothing.
func (p *Pool) Forget(e *Example) { p.negatives.clear(e.index) }

// Drop takes a candidate out for good.
func (p *Pool) Drop(c *Candidate) { c.dead = true }

// Offer adds a clause, unless the pool has it, and returns the pool's candidate.
func (p *Pool) Offer(clause *node, cost, depth int) *Candidate {
	return p.offer(clause, cost, depth, Literal{Atom: &Atom{Formula: clause}})
}

func (p *Pool) offer(clause *node, cost, depth int, literals ...Literal) *Candidate {
	key := formula.Key(clause)
	if c := p.byKey[key]; c != nil {
		c.Depth = min(c.Depth, depth)
		if c.compared == 0 {
			c.Cost = min(c.Cost, cost)
		}
		return c
	}
	c := &Candidate{Formula: clause, Cost: cost, Depth: depth, literals: literals}
	p.byKey[key], p.candidates = c, append(p.candidates, c)
	return c
}

// Admits reports whether a candidate is true in an example's state, as far as can be told.
func (p *Pool) Admits(c *Candidate, e *Example) bool { return c.in(p.ctx, e.before) == yes }

// Plausible reports whether a candidate holds in a spread of the positive examples.
func (p *Pool) Plausible(c *Candidate) bool {
	const spread, remembered = 24, 6
	if c.dead || slices.ContainsFunc(p.sharpest, func(s *state) bool { return p.refutes(s, c) }) {
		return false
	}
	for i := len(p.positives) - 1; i >= 0; i -= len(p.positives)/spread + 1 {
		if p.refutes(p.positives[i], c) {
			p.sharpest = slices.Insert(p.sharpest[:min(len(p.sharpest), remembered)], 0, p.positives[i])
			return false
		}
	}
	return true
}

// holds reports whether a candidate holds in all the positive examples.
func (p *Pool) holds(c *Candidate) bool {
	for ; !c.dead && c.tested < len(p.positives); c.tested++ {
		if s := p.positives[c.tested]; p.refutes(s, c) && !slices.Contains(p.sharpest, s) {
			p.sharpest = append(p.sharpest, s)
		}
	}
	return !c.dead
}

func (p *Pool) refutes(s *state, c *Candidate) bool {
	if t := c.in(p.ctx, s); t == no || t == undefined {
		c.dead = true
	}
	return c.dead
}

// compare brings up to date what is known of a candidate in the examples that are not positive.
func (p *Pool) compare(c *Candidate) {
	if c.compared == 0 && p.Admit != nil && !p.Admit(c) {
		c.dead = true
	}
	for ; !c.dead && c.compared < len(p.examples); c.compared++ {
		e := p.examples[c.compared]
		switch before := c.in(p.ctx, e.before); {
		case before == no:
			c.excludes.set(e.index)
		case e.Culprit == nil:
		case e.after == nil:
			if before == undefined {
				c.suspect.set(e.index)
			}
		default:
			if after := c.in(p.ctx, e.after); after == no || after == undefined {
				c.suspect.set(e.index)
			}
		}
	}
}

// Killers returns the candidates that exclude an example and are not known to be wrong, cheapest first.
func (p *Pool) Killers(e *Example) []*Candidate {
	count := len(e.killers)
	for ; e.offered < len(p.candidates); e.offered++ {
		if c := p.candidates[e.offered]; !c.dead && c.in(p.ctx, e.before) == no && p.Plausible(c) {
			e.killers = append(e.killers, c)
		}
	}
	for _, c := range e.killers {
		p.compare(c)
	}
	if len(e.killers) > count {
		slices.SortStableFunc(e.killers, func(a, b *Candidate) int { return a.Cost - b.Cost })
	}
	e.killers = slices.DeleteFunc(e.killers, func(c *Candidate) bool { return c.dead || c.Slot > e.Slot })
	return e.killers
}

type bitset []uint64

func (b *bitset) set(i int) {
	for len(*b) <= i/64 {
		*b = append(*b, 0)
	}
	(*b)[i/64] |= 1 << (i % 64)
}

func (b bitset) clear(i int) {
	if b.has(i) {
		b[i/64] &^= 1 << (i % 64)
	}
}

func (b bitset) word(i int) uint64 {
	if i < len(b) {
		return b[i]
	}
	return 0
}

func (b bitset) has(i int) bool { return b.word(i/64)>>(i%64)&1 != 0 }

func (b bitset) and(other bitset) bitset {
	both := make(bitset, min(len(b), len(other)))
	for i := range both {
		both[i] = b[i] & other[i]
	}
	return both
}

func (b bitset) meets(other bitset) bool {
	for i := range min(len(b), len(other)) {
		if b[i]&other[i] != 0 {
			return true
		}
	}
	return false
}

func (b bitset) count() (n int) {
	for _, word := range b {
		n += bits.OnesCount64(word)
	}
	return n
}
