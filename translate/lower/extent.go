package lower

// This file estimates how many members the lists of each type will have. Meaning
// never rests on an estimate: it sizes a target's slots, which show when they
// overflow, and it refuses the values that no target could hold.

import (
	"maps"
	"math"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A span is the least and the greatest that an integer, or the size of a set, can be.
type span struct{ least, most float64 }

var (
	infinity = math.Inf(1)
	anyInt   = span{-infinity, infinity}
	anySize  = span{0, infinity}
)

func exactly(n float64) span { return span{n, n} }

func (s span) meet(t span) span { return span{max(s.least, t.least), min(s.most, t.most)} }
func (s span) plus(t span) span { return span{s.least + t.least, s.most + t.most} }
func (s span) negated() span    { return span{-s.most, -s.least} }

func (s span) times(t span) span {
	product := func(a, b float64) float64 {
		if a == 0 || b == 0 {
			return 0
		}
		return a * b
	}
	a, b, c, d := product(s.least, t.least), product(s.least, t.most), product(s.most, t.least), product(s.most, t.most)
	return span{min(a, b, c, d), max(a, b, c, d)}
}

// roomy is the most members that a list gets room for because it may have them, and not because it must.
const roomy = 64

// extents holds the estimates for one machine.
type extents struct {
	layout  *Layout
	spans   map[string]span       // of integers and sets, by name
	members map[string]span       // of the members of sets of integers, by name
	room    map[*formula.Type]int // that lists need
	longest int                   // that the target can hold
}

func (x *extents) clone() *extents {
	return &extents{x.layout, maps.Clone(x.spans), maps.Clone(x.members), x.room, x.longest}
}

func (x *extents) number(f *formula.Formula) span {
	switch f.Op {
	case formula.Literal:
		n, _ := f.Int.Float64()
		return exactly(max(min(n, math.MaxInt64), math.MinInt64))
	case formula.Ident:
		if s, ok := x.spans[f.Name]; ok {
			return s
		}
	case formula.Negate:
		return x.number(f.Args[0]).negated()
	case formula.Minus:
		return x.number(f.Args[0]).plus(x.number(f.Args[1]).negated())
	case formula.Plus, formula.Times:
		s := x.number(f.Args[0])
		for _, arg := range f.Args[1:] {
			if f.Op == formula.Plus {
				s = s.plus(x.number(arg))
			} else {
				s = s.times(x.number(arg))
			}
		}
		return s
	case formula.Card:
		if s := x.size(f.Args[0]); s.least < infinity {
			return s
		}
	}
	return anyInt
}

// member returns the span of the members of a set of integers.
func (x *extents) member(s *formula.Formula) span {
	switch s.Op {
	case formula.Naturals:
		return span{0, infinity}
	case formula.Naturals1:
		return span{1, infinity}
	case formula.Interval:
		return span{x.number(s.Args[0]).least, x.number(s.Args[1]).most}
	case formula.Enumeration:
		all := span{math.MaxInt64, math.MinInt64}
		for _, arg := range s.Args {
			all = span{min(all.least, x.number(arg).least), max(all.most, x.number(arg).most)}
		}
		return all
	case formula.Ident:
		if known, ok := x.members[s.Name]; ok {
			return known
		}
	}
	return anyInt
}

func (x *extents) size(s *formula.Formula) span {
	part := func(i int) span { return span{0, x.size(s.Args[i]).most} }
	switch s.Op {
	case formula.Ident, formula.Carrier:
		if known, ok := x.spans[s.Name]; ok {
			return known
		}
	case formula.Empty:
		return exactly(0)
	case formula.Booleans:
		return exactly(2)
	case formula.Integers, formula.Naturals, formula.Naturals1, formula.Succ, formula.Pred:
		return exactly(infinity)
	case formula.Enumeration:
		return exactly(float64(len(s.Args)))
	case formula.Interval:
		length := x.number(s.Args[1]).plus(x.number(s.Args[0]).negated()).plus(exactly(1))
		return span{max(length.least, 0), max(length.most, 0)}
	case formula.Union, formula.Override:
		var all span
		for _, arg := range s.Args {
			size := x.size(arg)
			if all.least = max(all.least, size.least); s.Op == formula.Union && isClosed(arg) {
				all.most += size.most
			} else { // the invariant is taken to hold afterwards
				all.most = max(all.most, size.most)
			}
		}
		return all
	case formula.Cross:
		return x.size(s.Args[0]).times(x.size(s.Args[1]))
	case formula.Difference:
		if removed := x.size(s.Args[1]).most; removed < infinity {
			return span{max(x.size(s.Args[0]).least-removed, 0), part(0).most}
		}
		return part(0)
	case formula.Inter:
		return part(0).meet(part(1))
	case formula.Dom, formula.Ran, formula.Image, formula.RanRestriction, formula.RanSubtraction:
		return part(0)
	case formula.DomRestriction, formula.DomSubtraction:
		return part(1)
	case formula.Converse:
		return x.size(s.Args[0])
	case formula.PowerSet:
		size := x.size(s.Args[0])
		return span{math.Exp2(size.least), math.Exp2(size.most)}
	case formula.Comprehension:
		return x.instances(s)
	}
	return anySize
}

// isClosed reports whether a set is a range of values, and not something added to a variable.
func isClosed(s *formula.Formula) bool {
	return s.Op != formula.Enumeration || len(formula.FreeNames(s)) == 0
}

// instances estimates a comprehension by the sets that its variables are taken from.
func (x *extents) instances(s *formula.Formula) span {
	conjuncts, all := formula.Conjuncts(s.Args[0]), exactly(1)
	for _, variable := range s.Bound {
		size := anySize
		for _, c := range conjuncts {
			if c.Op == formula.In && isVariable(c.Args[0], variable) && !mentioning(s.Bound...)(c.Args[1]) {
				size = x.size(c.Args[1])
			}
		}
		all = all.times(size)
	}
	if !s.IsLambda() || len(conjuncts) != len(s.Bound) {
		all.least = 0
	}
	return all
}

// learn narrows the spans of the names that some conjuncts are about.
func (x *extents) learn(conjuncts []*formula.Formula, isOpen func(name string) bool) {
	narrow := func(spans map[string]span, f *formula.Formula, initial, s span) {
		if f.Op != formula.Ident || !isOpen(f.Name) {
			return
		}
		if known, ok := spans[f.Name]; ok {
			initial = known
		}
		spans[f.Name] = initial.meet(s)
	}
	const rounds = 3 // as a fact may come before those that it builds on
	for range rounds {
		for _, c := range conjuncts {
			if ends := ordered(c); ends != nil {
				narrow(x.spans, ends[0], anyInt, span{-infinity, x.number(ends[1]).most - gap(c)})
				narrow(x.spans, ends[1], anyInt, span{x.number(ends[0]).least + gap(c), infinity})
			}
			if name, size, ok := x.told(c); ok && name.Type == formula.IntegerType {
				narrow(x.spans, name, anyInt, size)
			} else if ok {
				narrow(x.spans, name, anySize, size)
				if c.Op == formula.Subset || c.Op == formula.Eq && name == c.Args[0] {
					narrow(x.members, name, anyInt, x.member(c.Args[1]))
				}
			}
		}
	}
}

// gap is the least difference between the sides of a comparison.
func gap(c *formula.Formula) float64 {
	if c.Op == formula.Less || c.Op == formula.Greater {
		return 1
	}
	return 0
}

// told returns what one conjunct says of an integer, or of the size of a set.
func (x *extents) told(c *formula.Formula) (subject *formula.Formula, s span, ok bool) {
	if c.Op == formula.Not && c.Args[0].Op == formula.Finite {
		return c.Args[0].Args[0], exactly(infinity), true
	}
	if ends := ordered(c); ends != nil && ends[1].Op == formula.Card {
		return ends[1].Args[0], span{max(x.number(ends[0]).least+gap(c), 0), infinity}, true
	} else if ends != nil && ends[0].Op == formula.Card {
		return ends[0].Args[0], span{0, x.number(ends[1]).most - gap(c)}, true
	}
	if c.Op != formula.Eq && c.Op != formula.In && c.Op != formula.Subset && c.Op != formula.ProperSubset {
		return nil, s, false
	}
	subject, other := c.Args[0], c.Args[1]
	switch {
	case subject.Op == formula.Card && c.Op == formula.Eq:
		return subject.Args[0], x.number(other), true
	case subject.Type == formula.IntegerType && c.Op == formula.Eq:
		return subject, x.number(other), true
	case subject.Type == formula.IntegerType:
		return subject, x.member(other), true
	case subject.Type.Kind != formula.Power:
		return nil, s, false
	case c.Op == formula.In:
		return subject, x.sizeOfMembers(other), true
	case c.Op == formula.Eq:
		return subject, x.size(other), true
	default:
		return subject, span{0, x.size(other).most}, true
	}
}

// sizeOfMembers returns the span of the sizes of the sets in a set of sets.
func (x *extents) sizeOfMembers(sets *formula.Formula) span {
	switch {
	case sets.Op == formula.PowerSet || sets.Op == formula.PowerSet1:
		return span{0, x.size(sets.Args[0]).most}
	case sets.Op == formula.Enumeration && len(sets.Args) > 0:
		all := span{infinity, 0}
		for _, s := range sets.Args {
			all = span{min(all.least, x.size(s).least), max(all.most, x.size(s).most)}
		}
		return all
	case !sets.Op.IsArrow():
		return anySize
	}
	arrow, source, target := sets.Op.Arrow(), x.size(sets.Args[0]), x.size(sets.Args[1])
	size := span{0, source.times(target).most}
	if arrow.Functional {
		size.most = source.most
	}
	if arrow.Total {
		size.least = source.least
	}
	if arrow.Surjective {
		size.least = max(size.least, target.least)
	}
	return size
}

// need makes room for a list, or refuses one that cannot be held.
func (x *extents) need(what string, t *formula.Type, size span) {
	switch {
	case x.layout.ShapeOf(t) != Listed:
	case size.least == infinity:
		refuse("%s is infinite; restrict it to a finite set, such as an interval", what)
	case size.least > float64(x.longest):
		refuse("%s has at least %.0f members, and the limit is %d; make it smaller", what, size.least, x.longest)
	case size.most <= roomy:
		x.room[t] = max(x.room[t], int(size.least), int(size.most))
	default:
		x.room[t] = max(x.room[t], int(size.least))
	}
}

// make makes room for the value of an expression.
func (x *extents) make(f *formula.Formula) {
	if f.Op == formula.Ident {
		return
	}
	size := x.size(f)
	if size.least > float64(x.longest) {
		x.need(describe(f), f.Type, size)
	}
	x.need("", f.Type, size)
}

// mayMake makes what room it can for a range that a loop runs through.
func (x *extents) mayMake(f *formula.Formula) {
	if size := x.size(f); size.least <= float64(x.longest) {
		x.need("", f.Type, size)
	}
}

// needMembers makes room for the lists inside the members of a set.
func (x *extents) needMembers(what string, s *formula.Formula) {
	switch {
	case s.Op == formula.Cross:
	case s.Op.IsArrow() || s.Op == formula.PowerSet || s.Op == formula.PowerSet1:
		x.need(what, s.Type.Elem, x.sizeOfMembers(s))
	default:
		return
	}
	for _, arg := range s.Args {
		x.needMembers("a part of "+what, arg)
	}
}

// measure makes room for the value of a name, given some facts about it.
func (l *lowerer) measure(name *formula.Formula, facts []*formula.Formula) {
	if !l.lists {
		return
	}
	l.listParts(name.Type)
	for _, p := range facts {
		for _, c := range formula.Conjuncts(p) {
			if subject, size, ok := l.extents.told(c); ok && isVariable(subject, name) {
				l.extents.need(name.Name, name.Type, size)
			}
			if (c.Op == formula.In || c.Op == formula.Subset) && isVariable(c.Args[0], name) {
				l.extents.needMembers(name.Name, c.Args[1])
			}
		}
	}
}
