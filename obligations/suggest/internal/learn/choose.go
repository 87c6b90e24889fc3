package learn

// This file searches, by branch and bound, for the cheapest candidates that exclude all they must.

import (
	"math/bits"
	"slices"
)

// A ban rules out a set of candidates of which the teacher could not decide, and perhaps its supersets.
type ban struct {
	set       []*Candidate
	supersets bool
}

// Ban keeps a set of candidates from being chosen again.
func (p *Pool) Ban(set []*Candidate, supersets bool) { p.bans = append(p.bans, ban{set, supersets}) }

func (p *Pool) isBanned(set []*Candidate) bool {
	return slices.ContainsFunc(p.bans, func(b ban) bool {
		return (b.supersets || len(b.set) == len(set)) && !slices.ContainsFunc(b.set, func(c *Candidate) bool { return !slices.Contains(set, c) })
	})
}

// widths says how many ways on are tried after so many candidates are chosen. Its length is the most that are.
var widths = []int{10, 4, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1}

// Best returns a cheap set of candidates that agrees with every example and costs less than a bound.
// It reports whether it found one.
func (p *Pool) Best(bound int) ([]*Candidate, bool) {
	for p.ctx.Err() == nil {
		s := &chooser{Pool: p, bound: bound}
		if s.extend(nil, 0); !s.found {
			break
		}
		if !slices.ContainsFunc(s.best, func(c *Candidate) bool { return !p.holds(c) }) {
			return s.best, true
		}
	}
	return nil, false
}

// Agrees reports whether a set of candidates agrees with every example.
func (p *Pool) Agrees(set []*Candidate) bool {
	for _, c := range set {
		if p.compare(c); !p.holds(c) {
			return false
		}
	}
	return p.open(set).count() == 0
}

// Unexcluded returns the negative examples that no candidate excludes.
func (p *Pool) Unexcluded() (examples []*Example) {
	for _, e := range p.examples {
		if p.negatives.has(e.index) && len(p.Killers(e)) == 0 {
			examples = append(examples, e)
		}
	}
	return examples
}

// open returns the examples that a set of candidates must exclude, and does not.
func (p *Pool) open(set []*Candidate) bitset {
	open := make(bitset, (len(p.examples)+63)/64)
	for i := range open {
		open[i] = p.negatives.word(i)
		for _, c := range set {
			open[i] |= c.suspect.word(i)
		}
		for _, c := range set {
			excluded := open[i] & c.excludes.word(i)
			for rest := excluded; c.Slot > 0 && rest != 0; rest &= rest - 1 {
				if bit := bits.TrailingZeros64(rest); p.examples[i*64+bit].Slot < c.Slot {
					excluded &^= 1 << bit
				}
			}
			open[i] &^= excluded
		}
	}
	return open
}

type chooser struct {
	*Pool
	bound int
	best  []*Candidate
	found bool
}

// hardest returns the killers of an open example that has few.
func (s *chooser) hardest(open bitset) (killers []*Candidate) {
	const compared = 4
	seen := 0
	for _, e := range s.examples {
		if !open.has(e.index) {
			continue
		}
		if list := s.Killers(e); seen == 0 || len(list) < len(killers) {
			killers = list
		}
		if seen++; seen == compared || len(killers) == 0 {
			break
		}
	}
	return slices.Clone(killers)
}

func (s *chooser) extend(set []*Candidate, cost int) {
	open := s.open(set)
	if open.count() == 0 {
		s.consider(set)
		return
	}
	if len(set) == len(widths) {
		return
	}
	type way struct {
		set         []*Candidate
		cost, score int
	}
	// leastCost is about that of the cheapest clause, and perOpen what an open example is expected to cost.
	const leastCost, perOpen = 4, 3
	var ways []way
	for _, c := range s.hardest(open) {
		if c.dead || cost+c.Cost >= s.bound || slices.Contains(set, c) {
			continue
		}
		next := append(slices.Clip(set), c)
		if left := s.open(next).count(); left == 0 {
			s.consider(next)
		} else {
			ways = append(ways, way{next, cost + c.Cost, c.Cost + perOpen*left})
		}
	}
	slices.SortStableFunc(ways, func(a, b way) int { return a.score - b.score })
	tried := 0
	for _, w := range ways {
		if tried == widths[len(set)] {
			break
		}
		if w.cost+leastCost < s.bound && !s.isStuck(w.set) {
			tried++
			s.extend(w.set, w.cost)
		}
	}
}

// isStuck reports whether a set leaves open an example that nothing excludes.
func (s *chooser) isStuck(set []*Candidate) bool {
	open := s.open(set)
	return slices.ContainsFunc(s.examples, func(e *Example) bool { return open.has(e.index) && len(s.Killers(e)) == 0 })
}

// consider takes a set that agrees with the examples, without the members that it can spare.
func (s *chooser) consider(set []*Candidate) {
	for i := len(set) - 1; i >= 0; i-- {
		if fewer := slices.Delete(slices.Clone(set), i, i+1); s.open(fewer).count() == 0 && !s.isBanned(fewer) {
			set = fewer
		}
	}
	cost := 0
	for _, c := range set {
		cost += c.Cost
	}
	if cost < s.bound && !s.isBanned(set) {
		s.best, s.bound, s.found = set, cost, true
	}
}
