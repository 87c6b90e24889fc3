package search

// This file splits hypotheses into parts that can be solved one at a time.

import (
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/bitvec"
)

// A fact is a conjunct of a hypothesis.
type fact struct {
	predicate *formula.Formula
	id        int                // within an engine; 0 if it is not from a hypothesis
	names     []*formula.Formula // its free identifiers
	carriers  []string           // in its types
	defined   func() *formula.Formula
}

func newFact(p *formula.Formula) *fact {
	f := &fact{predicate: p, defined: sync.OnceValue(func() *formula.Formula { return formula.Defined(p) })}
	f.names = slices.DeleteFunc(formula.FreeNames(p), func(x *formula.Formula) bool { return x.Op != formula.Ident })
	note := func(t *formula.Type) {
		if t.Kind == formula.Given && !slices.Contains(f.carriers, t.Name) {
			f.carriers = append(f.carriers, t.Name)
		}
	}
	p.Inspect(func(part *formula.Formula) bool {
		if len(part.Args) == 0 && part.Type != nil {
			part.Type.Leaves(note)
		}
		for _, x := range part.Bound {
			x.Type.Leaves(note)
		}
		return true
	})
	return f
}

// mentions returns the names of the identifiers and the carrier sets.
func (f *fact) mentions() []string {
	all := slices.Clone(f.carriers)
	for _, x := range f.names {
		all = append(all, x.Name)
	}
	return all
}

func predicates(facts []*fact) []*formula.Formula {
	all := make([]*formula.Formula, len(facts))
	for i, f := range facts {
		all[i] = f.predicate
	}
	return all
}

// vocabulary returns the identifiers and carrier sets of some facts, in order of appearance.
func vocabulary(facts ...[]*fact) (names []*formula.Formula, carriers []string) {
	seen := map[string]bool{}
	for _, f := range slices.Concat(facts...) {
		for _, x := range f.names {
			if !seen[x.Name] {
				seen[x.Name], names = true, append(names, x)
			}
		}
		for _, name := range f.carriers {
			if !seen[name] {
				seen[name], carriers = true, append(carriers, name)
			}
		}
	}
	return names, carriers
}

func identity(facts []*fact) string {
	key := make([]byte, 0, 2*len(facts))
	for _, f := range facts {
		key = binary.AppendUvarint(key, uint64(f.id))
	}
	return string(key)
}

// A split is a list of hypotheses, in parts.
//
// Some names are settled: they have the same value in every model, being a carrier
// set of known size, one of the constants that enumerate it, or defined from such
// names. Parts share no other name, so their models combine.
type split struct {
	facts    []*fact
	names    []*formula.Formula
	carriers []string
	extents  bitvec.Extents
	settled  map[string]*fact // with the fact that defines it, if one does
	parts    []*part
	partOf   map[string]*part // by a name that is not settled
}

// factsOf returns the conjuncts of a hypothesis.
func (e *Engine) factsOf(h *formula.Formula) []*fact {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.facts[h] == nil {
		if len(e.facts) >= maxHypotheses {
			clear(e.facts) // Those of models that have since been edited would stay for ever.
		}
		for _, p := range formula.Conjuncts(h) {
			f := newFact(p)
			e.count++
			f.id, e.facts[h] = e.count, append(e.facts[h], f)
		}
	}
	return e.facts[h]
}

func (e *Engine) split(hypotheses []*formula.Formula) *split {
	facts := make([]*fact, 0, len(hypotheses))
	for _, h := range hypotheses {
		facts = append(facts, e.factsOf(h)...)
	}
	key := identity(facts)
	e.mu.Lock()
	s := e.splits[key]
	e.mu.Unlock()
	if s != nil {
		return s
	}

	s = &split{facts: facts, extents: bitvec.Measure(predicates(facts)), partOf: map[string]*part{}}
	s.names, s.carriers = vocabulary(facts)
	scope := e.scope.at(1, s.extents)
	s.settle(scope)
	groups := s.connect()
	for i, group := range groups {
		groups[i] = s.withDefinitions(group)
	}
	sizes := fmt.Sprint(scope, e.scope.at(e.scope.levels(), s.extents))

	e.mu.Lock()
	defer e.mu.Unlock()
	for _, group := range groups {
		s.adopt(e.part(group, s.extents, sizes), group)
	}
	if len(e.splits) >= maxSplits {
		clear(e.splits)
	}
	e.splits[key] = s
	return s
}

// part returns the one part with these facts and sizes of carrier sets. The caller holds the lock.
func (e *Engine) part(facts []*fact, extents bitvec.Extents, sizes string) *part {
	if len(e.parts) >= maxParts {
		clear(e.parts)
	}
	key := partKey{identity(facts), sizes}
	if e.parts[key] == nil {
		e.parts[key] = &part{facts: facts, extents: extents}
	}
	return e.parts[key]
}

type partKey struct{ facts, sizes string }

func (s *split) adopt(p *part, facts []*fact) {
	s.parts = append(s.parts, p)
	for _, f := range facts {
		for _, name := range s.unsettled(f) {
			s.partOf[name] = p
		}
	}
}

func (s *split) unsettled(f *fact) []string {
	return slices.DeleteFunc(f.mentions(), func(name string) bool {
		_, settled := s.settled[name]
		return settled
	})
}

func (s *split) settle(scope bitvec.Scope) {
	s.settled = map[string]*fact{}
	for name, size := range scope.Sets {
		if size.Complete && size.Min == size.Max {
			s.settled[name] = nil
			for _, element := range size.Elements {
				s.settled[element] = nil
			}
		}
	}
	byPredicate := make(map[*formula.Formula]*fact, len(s.facts))
	for _, f := range s.facts {
		byPredicate[f.predicate] = f
	}
	plan := bitvec.NewPlan(s.names, predicates(s.facts), s.extents)
	for _, x := range plan.Names() {
		if _, p := plan.Definition(x.Name); p != nil && slices.Equal(s.unsettled(byPredicate[p]), []string{x.Name}) {
			s.settled[x.Name] = byPredicate[p]
		}
	}
}

// connect groups the facts that share unsettled names, directly or not.
func (s *split) connect() [][]*fact {
	leaders := make([]int, len(s.facts))
	find := func(i int) int {
		for leaders[i] != i {
			leaders[i] = leaders[leaders[i]]
			i = leaders[i]
		}
		return i
	}
	first := map[string]int{}
	for i, f := range s.facts {
		leaders[i] = i
		for _, name := range s.unsettled(f) {
			if j, ok := first[name]; ok {
				a, b := find(i), find(j)
				leaders[max(a, b)] = min(a, b)
			} else {
				first[name] = i
			}
		}
	}
	byLeader := map[int][]*fact{}
	for i, f := range s.facts {
		byLeader[find(i)] = append(byLeader[find(i)], f)
	}
	var groups [][]*fact
	for _, leader := range slices.Sorted(maps.Keys(byLeader)) {
		groups = append(groups, byLeader[leader])
	}
	return groups
}

// withDefinitions returns the facts without repeats, after those that define the
// settled names in them and in the others.
func (s *split) withDefinitions(facts []*fact, others ...*fact) []*fact {
	var all []*fact
	seen := map[*fact]bool{nil: true}
	var add func(*fact)
	define := func(f *fact) {
		for _, x := range f.names {
			add(s.settled[x.Name])
		}
	}
	add = func(f *fact) {
		if !seen[f] {
			seen[f] = true
			define(f)
			all = append(all, f)
		}
	}
	for _, f := range facts {
		add(f)
	}
	for _, f := range others {
		define(f)
	}
	return all
}

// against returns the query for a counterexample to a goal, and the parts that it takes in.
func (s *split) against(goal *formula.Formula) (*query, []*part) {
	whole := newFact(goal)
	var touched []*part
	var facts []*fact
	for _, name := range s.unsettled(whole) {
		if p := s.partOf[name]; p != nil && !slices.Contains(touched, p) {
			touched, facts = append(touched, p), append(facts, p.facts...)
		}
	}
	return newQuery(s.withDefinitions(facts, whole), s.open(whole), s.extents), touched
}

// A target is a goal with its leading ∀ and ⇒ taken apart: it is false if the
// premises are true and the conclusion false, for some values of their new names.
type target struct {
	whole      *fact
	variables  []string // of the ∀, as the premises and the conclusion name them
	premises   []*fact
	conclusion *fact
}

func (s *split) open(whole *fact) *target {
	taken := map[string]bool{}
	for _, name := range slices.Concat(whole.mentions(), s.carriers) {
		taken[name] = true
	}
	for _, x := range s.names {
		taken[x.Name] = true
	}
	t := &target{whole: whole}
	for goal := whole.predicate; ; {
		switch goal.Op {
		case formula.Implies:
			for _, p := range formula.Conjuncts(goal.Args[0]) {
				t.premises = append(t.premises, newFact(p))
			}
			goal = goal.Args[1]
		case formula.Forall:
			renamed := map[string]*formula.Formula{}
			for _, x := range goal.Bound {
				name := formula.FreshName(x.Name, func(name string) bool { return taken[name] })
				taken[name], renamed[x.Name] = true, formula.NewIdent(name, x.Type)
				t.variables = append(t.variables, name)
			}
			goal = formula.Substitute(goal.Args[0], renamed)
		default:
			t.conclusion = newFact(goal)
			return t
		}
	}
}
