package bitvec

// This file says how large carrier sets may be, and reads their sizes from axioms.

import (
	"context"
	"math"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/term"
)

// A Scope bounds the states that an encoder can hold.
type Scope struct {
	// Members is how many members an unknown set has at most, if it is not dense.
	// It is also the largest size of a carrier set that is not in Sets. It is at least 1.
	Members int
	Sets    map[string]Size
	// Digits, if not zero, is how many binary digits a factor or a divisor may have,
	// and how high an exponent may be. Otherwise these grow with Members.
	Digits int
}

// A Size allows a carrier set every size from Min to Max, both at least 1.
type Size struct {
	Min, Max int
	Complete bool     // the axioms allow no other
	Elements []string // the constants that enumerate the set, if they are known to differ
}

// Size returns the sizes that the scope allows a carrier set.
func (s Scope) Size(name string) Size {
	if size, ok := s.Sets[name]; ok {
		return size
	}
	return Size{Min: 1, Max: s.Members}
}

// Extents are what some facts say about the sizes of carrier sets.
type Extents struct{ sets map[string]*extent }

type extent struct {
	min, max   int // max is math.MaxInt if there is none
	enumerated bool
	elements   []string
}

// Scope returns the scope in which a carrier set has up to n elements, or as many
// as largest gives for it, unless the facts decide otherwise.
func (x Extents) Scope(n int, largest map[string]int) Scope {
	scope := Scope{Members: n, Sets: map[string]Size{}}
	for name, size := range largest {
		scope.Sets[name] = Size{Min: 1, Max: size}
	}
	for name, known := range x.sets {
		size := Size{Min: min(known.min, known.max), Max: known.max, Elements: known.elements}
		if !known.enumerated {
			size.Max = min(max(scope.Size(name).Max, size.Min), known.max)
		}
		size.Complete = size.Max == known.max
		scope.Sets[name] = size
	}
	return scope
}

// Measure finds the sizes of carrier sets in facts such as partition(S, {a}, {b}),
// S = {a, b} and card(S) ≤ 30.
func Measure(facts []*formula.Formula) Extents {
	m := measurer{
		Extents:     Extents{map[string]*extent{}},
		definitions: map[string][]*formula.Formula{},
		floors:      map[string][]floor{},
		different:   map[[2]string]bool{},
		visiting:    map[string]bool{},
	}
	facts = conjuncts(facts)
	for _, p := range facts {
		m.collect(p)
	}
	for _, p := range facts {
		m.measureCardinality(p)
		m.measureCorrespondence(p)
	}
	for _, p := range facts {
		m.measureEnumeration(p)
	}
	return m.Extents
}

func conjuncts(facts []*formula.Formula) []*formula.Formula {
	all := make([]*formula.Formula, 0, len(facts))
	for _, p := range facts {
		if p.Op == formula.And {
			all = append(all, formula.Conjuncts(p)...)
		} else {
			all = append(all, p)
		}
	}
	return all
}

type measurer struct {
	Extents
	definitions map[string][]*formula.Formula // the partitions of a name, and what it equals
	floors      map[string][]floor
	different   map[[2]string]bool
	visiting    map[string]bool
	visits      int
	encoder     *Encoder
}

// A floor says that an integer name is at least value + gap.
type floor struct {
	value *formula.Formula
	gap   int
}

// maxVisits bounds the following of definitions, which can take exponential time.
const maxVisits = 10_000

func isName(f *formula.Formula) bool { return f.Op == formula.Ident || f.Op == formula.Carrier }

func (m *measurer) collect(p *formula.Formula) {
	op := p.Op
	if op == formula.Not && p.Args[0].Op == formula.Eq {
		op, p = formula.NotEq, p.Args[0]
	}
	switch op {
	case formula.Partition:
		if isName(p.Args[0]) {
			m.definitions[p.Args[0].Name] = append(m.definitions[p.Args[0].Name], p)
		}
	case formula.Eq:
		for i, side := range p.Args {
			if isName(side) {
				m.definitions[side.Name] = append(m.definitions[side.Name], p.Args[1-i])
			}
		}
	case formula.NotEq:
		if a, b := p.Args[0], p.Args[1]; isName(a) && isName(b) {
			m.different[[2]string{a.Name, b.Name}], m.different[[2]string{b.Name, a.Name}] = true, true
		}
	case formula.Greater, formula.GreaterEq:
		m.addFloor(p.Args[0], floor{p.Args[1], cardinalityBounds[op][0]})
	case formula.Less, formula.LessEq:
		m.addFloor(p.Args[1], floor{p.Args[0], cardinalityBounds[mirrored[op]][0]})
	case formula.In:
		if p.Args[1].Op == formula.Interval {
			m.addFloor(p.Args[0], floor{p.Args[1].Args[0], 0})
		}
	default:
	}
}

func (m *measurer) addFloor(x *formula.Formula, f floor) {
	if x.Op == formula.Ident {
		m.floors[x.Name] = append(m.floors[x.Name], f)
	}
}

// extentOf returns the extent of the carrier set that s is a subset of, or nil.
func (m *measurer) extentOf(s *formula.Formula) *extent {
	if s.Type.Kind != formula.Power || s.Type.Elem.Kind != formula.Given {
		return nil
	}
	name := s.Type.Elem.Name
	if m.sets[name] == nil {
		m.sets[name] = &extent{min: 1, max: math.MaxInt}
	}
	return m.sets[name]
}

// cardinalityBounds gives, for card(s) op n, the least and greatest card(s) − n.
var cardinalityBounds = map[formula.Op][2]int{
	formula.Eq: {0, 0}, formula.LessEq: {math.MinInt, 0}, formula.Less: {math.MinInt, -1},
	formula.GreaterEq: {0, math.MaxInt}, formula.Greater: {1, math.MaxInt},
}

var mirrored = map[formula.Op]formula.Op{
	formula.Eq: formula.Eq, formula.Less: formula.Greater, formula.LessEq: formula.GreaterEq,
	formula.Greater: formula.Less, formula.GreaterEq: formula.LessEq,
}

func (m *measurer) measureCardinality(p *formula.Formula) {
	op := p.Op
	if _, ok := mirrored[op]; !ok {
		return
	}
	card, other := p.Args[0], p.Args[1]
	if card.Op != formula.Card {
		op, card, other = mirrored[op], other, card
	}
	if card.Op != formula.Card {
		return
	}
	x, bounds := m.extentOf(card.Args[0]), cardinalityBounds[op]
	if x == nil {
		return
	}
	if n, ok := m.atLeast(other); ok && bounds[0] != math.MinInt {
		x.min = max(x.min, n+bounds[0])
	}
	if n, ok := m.exactly(other); ok && bounds[1] != math.MaxInt && card.Args[0].Op == formula.Carrier {
		x.max = min(x.max, max(n+bounds[1], 1))
	}
}

// measureCorrespondence reads f ∈ a‥b ↣ s and f ∈ s ⤀ a‥b as card(s) ≥ card(a‥b).
func (m *measurer) measureCorrespondence(p *formula.Formula) {
	if p.Op != formula.In || !p.Args[1].Op.IsArrow() {
		return
	}
	arrow, source, target := p.Args[1].Op.Arrow(), p.Args[1].Args[0], p.Args[1].Args[1]
	if arrow.Total && arrow.Injective {
		m.makeRoom(target, source)
	}
	if arrow.Surjective && arrow.Functional {
		m.makeRoom(source, target)
	}
}

// makeRoom notes that s is no smaller than another set, if that is an interval.
func (m *measurer) makeRoom(s, other *formula.Formula) {
	if other.Op != formula.Interval {
		return
	}
	low, fixed := m.exactly(other.Args[0])
	if high, ok := m.atLeast(other.Args[1]); ok && fixed && high > low {
		if x := m.extentOf(s); x != nil {
			x.min = max(x.min, high-low+1)
		}
	}
}

// exactly returns the value that the equations give an integer, if it could be a size.
func (m *measurer) exactly(f *formula.Formula) (n int, ok bool) {
	value := m.constant(f)
	if value == term.None || m.encoder.g.Number(value).BitLen() > 29 {
		return 0, false
	}
	return int(m.encoder.g.Number(value).Int64()), true
}

// atLeast is like exactly, but settles for a lower bound.
func (m *measurer) atLeast(f *formula.Formula) (n int, ok bool) {
	if n, ok = m.exactly(f); ok || f.Op != formula.Ident {
		return n, ok
	}
	for _, bound := range m.floors[f.Name] {
		if least, known := m.exactly(bound.value); known && (!ok || least+bound.gap > n) {
			n, ok = least+bound.gap, true
		}
	}
	return n, ok
}

// follow tries each definition of a name until one serves.
func (m *measurer) follow(name string, serves func(*formula.Formula) bool) bool {
	if m.visits++; m.visiting[name] || m.visits > maxVisits {
		return false
	}
	m.visiting[name] = true
	defer delete(m.visiting, name)
	return slices.ContainsFunc(m.definitions[name], serves)
}

// constant returns the value that the equations give an integer expression, or term.None.
func (m *measurer) constant(f *formula.Formula) term.Term {
	if m.encoder == nil {
		m.encoder = New(term.NewGraph(), Scope{Members: 1})
	}
	plain := true
	f.Inspect(func(part *formula.Formula) bool {
		plain = plain && part.Type == formula.IntegerType
		return plain
	})
	var env *Env
	for _, x := range identifiers(f) {
		plain = plain && m.follow(x.Name, func(definition *formula.Formula) bool {
			n := m.constant(definition)
			env = env.With(x.Name, Value{x.Type, number(n)})
			return n != term.None
		})
	}
	if !plain {
		return term.None
	}
	v, err := m.encoder.Expression(context.Background(), f, env)
	if err != nil {
		return term.None
	}
	return v.value.(number).term()
}

func (m *measurer) measureEnumeration(p *formula.Formula) {
	if p.Op != formula.Partition && p.Op != formula.Eq {
		return
	}
	s, definition := p.Args[0], p
	if p.Op == formula.Eq {
		if definition = p.Args[1]; !isName(s) || definition.Op == formula.Carrier {
			s, definition = definition, s
		}
	}
	x := m.extentOf(s)
	if x == nil {
		return
	}
	found := m.enumerate(definition)
	x.min = max(x.min, found.distinct)
	if s.Op != formula.Carrier || !found.complete || x.elements != nil {
		return
	}
	x.max, x.enumerated = min(x.max, max(len(found.members), 1)), true
	if x.min == len(found.members) && x.max == x.min {
		x.elements = distinctNames(found.members)
	}
}

// An enumeration is what is known of a set's members.
type enumeration struct {
	members  []*formula.Formula
	complete bool // there are no others
	distinct int  // at least so many differ
}

func (m *measurer) enumerate(s *formula.Formula) (found enumeration) {
	switch s.Op {
	case formula.Enumeration:
		found = enumeration{members: s.Args, complete: true, distinct: min(len(s.Args), 1)}
		if m.allDifferent(s.Args) {
			found.distinct = len(s.Args)
		}
	case formula.Partition, formula.Union:
		parts := s.Args
		if s.Op == formula.Partition {
			parts = parts[1:]
		}
		found.complete = true
		for _, part := range parts {
			more := m.enumerate(part)
			found.members, found.complete = append(found.members, more.members...), found.complete && more.complete
			if s.Op == formula.Partition {
				found.distinct += more.distinct
			}
		}
	case formula.Ident:
		m.follow(s.Name, func(definition *formula.Formula) bool {
			found = m.enumerate(definition)
			return found.complete
		})
	default:
	}
	return found
}

func (m *measurer) allDifferent(members []*formula.Formula) bool {
	for i, a := range members {
		for _, b := range members[:i] {
			if !isName(a) || !isName(b) || !m.different[[2]string{a.Name, b.Name}] {
				return false
			}
		}
	}
	return true
}

// distinctNames returns the names of the members, if they are different identifiers.
func distinctNames(members []*formula.Formula) []string {
	names := make([]string, len(members))
	for i, x := range members {
		if x.Op != formula.Ident || slices.Contains(names[:i], x.Name) {
			return nil
		}
		names[i] = x.Name
	}
	return names
}
