package learn

// This file makes candidates out of a fixed list of atoms: an atom alone, or one under a condition or two.

import (
	"cmp"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/normal"
)

// A Use says in what kinds of clause an atom may stand.
type Use int

// Each use includes those before it.
const (
	Alone      Use = iota // as it is
	Conclusion            // or negated, also under conditions
	Condition             // or as such a condition
)

// A Word is an atom from which clauses are made.
type Word struct {
	Atom
	Use     Use
	Penalty int // what it costs beyond its size, for being far from the model's own text

	size    int
	settled [2]bool // whether the word alone, and its negation, have been offered or refuted
	tabled  int     // positive examples
	// For the word and its negation, the positive examples in which it is true, and those in which it is not false.
	trueIn, notFalseIn [2]bitset
}

// NewWord returns a word.
func NewWord(p *node, use Use, penalty int) *Word {
	return &Word{Atom: Atom{Formula: p}, Use: use, Penalty: penalty}
}

// ClauseCost is what a clause costs beyond its size, so that few are preferred to many.
const ClauseCost = 3

// A term is a word or its negation.
type term struct {
	*Word
	sign int // 1 for the negation
}

func (t term) literal() Literal { return Literal{&t.Atom, t.sign == 1} }
func (t term) opposite() term   { return term{t.Word, 1 - t.sign} }

func (t term) formula() *node {
	if t.sign == 1 {
		return normal.Negate(t.Formula)
	}
	return t.Formula
}

func (t term) cost() int {
	if t.size == 0 {
		t.size = normal.Size(t.Formula)
	}
	if t.sign == 1 && (t.Formula.Op == formula.Eq && t.Formula.Args[0].Type != formula.BooleanType || t.Formula.Op == formula.Subset) {
		return t.size + t.Penalty + 1 // x ≠ y says little
	}
	return t.size + t.Penalty
}

// trueOf returns the word or its negation, whichever holds in a state.
func (p *Pool) trueOf(w *Word, s *state) (term, bool) {
	t := Literal{Atom: &w.Atom}.in(p.ctx, s)
	return term{w, int(t - yes)}, t == yes || t == no
}

// OfferWords offers the words, and their negations, that exclude an example.
func (p *Pool) OfferWords(words []*Word, e *Example) {
	for _, w := range words {
		if w.settled[0] && (w.settled[1] || w.Use == Alone) {
			continue
		}
		held, known := p.trueOf(w, e.before)
		t := held.opposite()
		if !known || w.settled[t.sign] || t.sign == 1 && w.Use == Alone {
			continue
		}
		if w.settled[t.sign] = true; p.Plausible(&Candidate{literals: []Literal{t.literal()}}) {
			p.offer(t.formula(), t.cost()+ClauseCost, 0, t.literal())
		}
	}
}

func (p *Pool) table(w *Word) {
	for ; w.tabled < len(p.positives); w.tabled++ {
		t, known := p.trueOf(w, p.positives[w.tabled])
		for sign := range 2 {
			if known && sign == t.sign {
				w.trueIn[sign].set(w.tabled)
			}
			if !known || sign == t.sign {
				w.notFalseIn[sign].set(w.tabled)
			}
		}
	}
}

// A cube is some terms that hold together in an example and in no positive one.
type cube struct {
	terms      []term
	equivalent bool // two terms, of which exactly one holds in each positive example
	cost       int
	excluded   int
}

// OfferImplications offers the most promising clauses A ⇒ C, A ⇔ C and A ∧ B ⇒ C that exclude an example.
// The words come in order of relevance, and only the first few conditions are taken two at a time.
func (p *Pool) OfferImplications(words []*Word, e *Example, pairedConditions int) {
	const offered = 40
	var conditions, conclusions []term
	for _, w := range words {
		if w.Use == Alone {
			continue
		}
		t, known := p.trueOf(w, e.before)
		if !known {
			continue
		}
		if p.table(w); t.notFalseIn[t.sign].count() == 0 || t.notFalseIn[1-t.sign].count() == 0 {
			continue // It says all alone, or says nothing.
		}
		if conclusions = append(conclusions, t); w.Use == Condition && t.trueIn[t.sign].count()+t.trueIn[1-t.sign].count() == len(p.positives) {
			conditions = append(conditions, t)
		}
	}
	var cubes []cube
	possible := make([][]term, len(conditions)) // the conclusions that are not ruled out by each condition alone
	for i, a := range conditions {
		for _, c := range conclusions {
			if a.trueIn[a.sign].meets(c.notFalseIn[c.sign]) {
				possible[i] = append(possible[i], c)
				continue
			}
			cubes = append(cubes, cube{terms: []term{a, c}})
			if !a.trueIn[1-a.sign].meets(c.notFalseIn[1-c.sign]) {
				cubes = append(cubes, cube{terms: []term{a, c}, equivalent: true})
			}
		}
	}
	for i, a := range conditions[:min(len(conditions), pairedConditions)] {
		for _, b := range conditions[:i] {
			both := a.trueIn[a.sign].and(b.trueIn[b.sign])
			if n := both.count(); n == 0 || n == a.trueIn[a.sign].count() || n == b.trueIn[b.sign].count() {
				continue
			}
			for _, c := range possible[i] {
				if !both.meets(c.notFalseIn[c.sign]) && b.trueIn[b.sign].meets(c.notFalseIn[c.sign]) {
					cubes = append(cubes, cube{terms: []term{b, a, c}})
				}
			}
		}
	}
	p.rank(cubes)
	fresh := 0
	for _, c := range cubes {
		known := len(p.candidates)
		p.offerCube(c)
		if fresh += len(p.candidates) - known; fresh == offered {
			break
		}
	}
}

// rank puts first the cubes that are cheap and exclude many of the negative examples.
func (p *Pool) rank(cubes []cube) {
	const perExcluded = 4
	holdsIn := map[term]bitset{}
	table := func(t term) bitset {
		if holdsIn[t] == nil {
			set := bitset{0}
			for _, e := range p.examples {
				if p.negatives.has(e.index) && t.literal().in(p.ctx, e.before) == yes {
					set.set(e.index)
				}
			}
			holdsIn[t] = set
		}
		return holdsIn[t]
	}
	for i := range cubes {
		c := &cubes[i]
		all := p.negatives
		for _, t := range c.terms {
			all, c.cost = all.and(table(t)), c.cost+t.cost()+1
		}
		if c.excluded, c.cost = all.count(), c.cost+ClauseCost; c.equivalent {
			c.excluded += table(c.terms[0].opposite()).and(table(c.terms[1].opposite())).count()
			c.cost++
		}
	}
	slices.SortStableFunc(cubes, func(a, b cube) int { return cmp.Compare(a.cost-perExcluded*a.excluded, b.cost-perExcluded*b.excluded) })
}

func (p *Pool) offerCube(c cube) {
	if c.equivalent {
		a, b := c.terms[0], c.terms[1].opposite()
		if a.sign == 1 {
			a, b = a.opposite(), b.opposite()
		}
		p.Offer(formula.New(formula.Iff, a.formula(), b.formula()), c.cost, 0)
		return
	}
	var premises []*node
	var literals []Literal
	for _, t := range c.terms {
		premises, literals = append(premises, t.formula()), append(literals, t.opposite().literal())
	}
	p.offer(normal.Cube{Literals: premises}.Denial(), c.cost, 0, literals...)
}
