package infer

// This file makes candidates from a failing goal. The goal fails in a few cases, each a conjunction
// of literals. The denial of a case is its weakest precondition, and that of a part of one is stronger and shorter.

import (
	"math/bits"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/guess"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/learn"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/normal"
)

// A failure is one case in which a goal fails.
type failure struct {
	normal.Cube
	given     int // how many of its literals, at the start, are guards
	whole     *learn.Candidate
	depth     int
	positives int // how many the pool had when it was last generalised; −1 if it never was
}

const (
	allSubsetsUpTo     = 5 // literals
	failuresPerExample = 10
	largestCandidate   = 400
)

// failuresOf splits a goal, and offers the weakest precondition of each case. The names in the facts and the goal that
// are not in scope are bound if canBind says so, and otherwise what is said of them is left out.
func (l *lesson) failuresOf(v *guess.Vocabulary, facts []*node, goal *node, depth int, canBind func(*node) bool) (failures []*failure) {
	var given normal.Cube
	renaming := map[string]*node{}
	all := formula.Conjoin(append(slices.Clip(facts), goal)...)
	for _, x := range formula.FreeNames(all) {
		if x.Op != formula.Ident || v.Has(x.Name) || !canBind(x) {
			continue
		}
		if stem, primed := formula.Unprimed(x.Name); primed {
			name := formula.FreshName(stem, func(name string) bool { return name == stem || v.Has(name) || formula.Mentions(all, name) })
			renaming[x.Name] = formula.NewIdent(name, x.Type)
			x = renaming[x.Name]
		}
		given.Variables = append(given.Variables, x)
	}
	for _, fact := range facts {
		given.Literals = append(given.Literals, normal.Literals(formula.Substitute(fact, renaming))...)
	}
	goal = formula.Substitute(goal, renaming)
	taken := func(name string) bool { return v.Has(name) || formula.Mentions(all, name) }
	seen := map[*learn.Candidate]bool{}
	for _, level := range []normal.Depth{normal.Connectives, normal.Algebra, normal.Members} {
		for _, c := range normal.Failures(given, goal, level, taken) {
			for _, c := range rewritings(c) {
				c.Literals = slices.DeleteFunc(slices.Clone(c.Literals), func(p *node) bool { return !v.Covers(p, c.Variables...) })
				if whole := l.offerDenial(c, depth); whole != nil && !seen[whole] {
					seen[whole], failures = true, append(failures, &failure{c, len(given.Literals), whole, depth, -1})
				}
			}
		}
	}
	return failures
}

// rewritings returns a cube, and what it says with one side of an equation in it put for the other.
// Where a loop ends with i = n, what is wanted of n may hold of i all along.
func rewritings(c normal.Cube) []normal.Cube {
	const most = 5
	all := []normal.Cube{c}
	for i, p := range c.Literals {
		if p.Op != formula.Eq || len(formula.FreeNames(p.Args[0])) == 0 || len(formula.FreeNames(p.Args[1])) == 0 {
			continue
		}
		replacements := [][2]*node{{p.Args[0], p.Args[1]}, {p.Args[1], p.Args[0]}}
		if p.Args[0].Type == formula.IntegerType {
			for _, x := range formula.FreeNames(p) {
				if value := normal.Isolate(p, x); value != nil && !normal.Contains(p.Args, x) {
					replacements = append(replacements, [2]*node{x, value})
				}
			}
		}
		for _, r := range replacements {
			next, changed := normal.Cube{Variables: c.Variables}, false
			for j, q := range c.Literals {
				if replaced := normal.Replace(q, r[0], r[1]); j != i {
					next.Literals, changed = append(next.Literals, normal.Simplify(replaced)), changed || replaced != q
				}
			}
			if changed && len(all) < most {
				all = append(all, next)
			}
		}
	}
	return all
}

func (l *lesson) offerDenial(c normal.Cube, depth int) *learn.Candidate {
	clause := c.Denial()
	size := normal.Size(clause)
	if len(formula.FreeNames(clause)) == 0 || size > largestCandidate {
		return nil
	}
	return l.pool.Offer(clause, size+learn.ClauseCost+depth, depth)
}

// generalise offers the denials of parts of the failures that may be what happens in an example.
func (l *lesson) generalise(failures []*failure, e *learn.Example) {
	done := 0
	for _, f := range failures {
		if done == failuresPerExample || l.ctx.Err() != nil {
			return
		}
		// With more positive examples, other parts may be the smallest that hold.
		isStale := f.positives < 0 || len(f.Literals) > allSubsetsUpTo && l.pool.Positives() > f.positives+f.positives/4
		if !isStale || l.pool.Admits(f.whole, e) {
			continue
		}
		done, f.positives = done+1, l.pool.Positives()
		offer := func(kept func(i int) bool) *learn.Candidate {
			part := normal.Cube{Variables: f.Variables}
			for i, p := range f.Literals {
				if kept(i) {
					part.Literals = append(part.Literals, p)
				}
			}
			return l.offerDenial(part, f.depth)
		}
		if len(f.Literals) <= allSubsetsUpTo {
			for size := 1; size < len(f.Literals); size++ {
				for mask := range uint(1) << len(f.Literals) {
					if bits.OnesCount(mask) == size {
						offer(func(i int) bool { return mask>>i&1 != 0 })
					}
				}
			}
			continue
		}
		for i := range f.Literals {
			for j := max(i, min(f.given, len(f.Literals)-1)); j < len(f.Literals); j++ {
				offer(func(k int) bool { return k == i || k == j })
			}
		}
		l.shorten(f, offer)
	}
}

// shorten drops one literal after another for as long as the denial of the rest seems to hold, in a few orders.
func (l *lesson) shorten(f *failure, offer func(kept func(int) bool) *learn.Candidate) {
	n := len(f.Literals)
	guardsFirst, lastFirst, longestFirst := make([]int, n), make([]int, n), make([]int, n)
	for i := range n {
		guardsFirst[i], lastFirst[i], longestFirst[i] = (min(f.given, n)-1-i+n)%n, n-1-i, i
	}
	slices.SortStableFunc(longestFirst, func(i, j int) int { return normal.Size(f.Literals[j]) - normal.Size(f.Literals[i]) })
	for _, order := range [][]int{guardsFirst, lastFirst, longestFirst} {
		dropped := make([]bool, n)
		for _, i := range slices.Concat(order, order) { // One may have been needed only to make another defined.
			if !dropped[i] {
				c := offer(func(k int) bool { return k != i && !dropped[k] })
				dropped[i] = c != nil && l.pool.Plausible(c)
			}
		}
	}
}
