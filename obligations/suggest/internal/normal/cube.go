package normal

// This file splits the failure of a goal into cases, and turns a case into the clause that rules it out.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A Cube says that all its literals hold, for some values of its variables. Each literal is defined
// where those before it are true.
type Cube struct {
	Variables []*node
	Literals  []*node
}

// A Depth says how far a goal is taken apart.
type Depth int

// The depths.
const (
	Connectives Depth = iota // its conjunctions, implications and quantifiers
	Algebra                  // also its sets, by laws such as S ∪ T ⊆ U ⇔ S ⊆ U ∧ T ⊆ U
	Members                  // also what it says of the members of sets
)

const (
	maxCubes  = 96
	maxSplits = 2000
)

// Failures returns the cases in which a goal is false, or as many as are worth having. Each starts
// with the given cube. New variables get no name that is taken.
func Failures(given Cube, goal *node, depth Depth, taken func(string) bool) []Cube {
	s := &splitter{depth: depth, taken: taken}
	s.split(given, []*node{Negate(Simplify(goal))})
	return s.cubes
}

type splitter struct {
	depth  Depth
	taken  func(string) bool
	cubes  []Cube
	splits int
}

func (s *splitter) split(c Cube, pending []*node) {
	if s.splits++; len(s.cubes) >= maxCubes || s.splits > maxSplits {
		return
	}
	if len(pending) == 0 {
		if solved := c.solved(); len(solved.Variables) < len(c.Variables) {
			s.split(Cube{Variables: solved.Variables}, simplified(solved.Literals))
		} else {
			s.cubes = append(s.cubes, c)
		}
		return
	}
	p, rest := pending[0], pending[1:]
	switch {
	case p.Op == formula.False || Contains(c.Literals, Negate(p)):
		return
	case p.Op == formula.True || Contains(c.Literals, p):
		s.split(c, rest)
		return
	case p.Op == formula.Exists:
		s.open(c, p.Bound, p.Args[0], rest)
		return
	case p.Op == formula.Not && p.Args[0].Op == formula.Forall:
		s.open(c, p.Args[0].Bound, Negate(p.Args[0].Args[0]), rest)
		return
	}
	cases := s.cases(p)
	if cases == nil {
		s.split(Cube{c.Variables, append(slices.Clip(c.Literals), p)}, rest)
	}
	for _, literals := range cases {
		s.split(c, slices.Concat(simplified(literals), rest))
	}
}

func simplified(list []*node) []*node {
	out := make([]*node, len(list))
	for i, p := range list {
		out[i] = Simplify(p)
	}
	return out
}

// open makes bound variables the cube's own.
func (s *splitter) open(c Cube, bound []*node, body *node, rest []*node) {
	renaming := map[string]*node{}
	for _, x := range bound {
		name := formula.FreshName(x.Name, func(name string) bool {
			isNamed := func(y *node) bool { return y.Name == name }
			return s.taken(name) || slices.ContainsFunc(c.Variables, isNamed) || name != x.Name && slices.ContainsFunc(bound, isNamed)
		})
		renaming[x.Name] = formula.NewIdent(name, x.Type)
		c.Variables = append(slices.Clip(c.Variables), renaming[x.Name])
	}
	s.split(c, append([]*node{formula.Substitute(body, renaming)}, rest...))
}

// cases returns the ways in which a literal can hold, or nil if it is to stay whole.
func (s *splitter) cases(p *node) (cases [][]*node) {
	q, wanted := p, !IsNegative(p)
	as := func(part *node) *node { return part }
	if !wanted {
		q, as = Negate(p), Negate
	}
	switch {
	case q.Op == formula.And && wanted || q.Op == formula.Or && !wanted:
		var all []*node
		for _, part := range q.Args {
			all = append(all, as(part))
		}
		return [][]*node{all}
	case q.Op == formula.And || q.Op == formula.Or:
		for i, part := range q.Args {
			var earlier []*node // on which its being defined may depend
			for _, before := range q.Args[:i] {
				if conditions := formula.Conjuncts(formula.WD(part)); Contains(conditions, Negate(as(before))) {
					earlier = append(earlier, Negate(as(before)))
				}
			}
			cases = append(cases, append(earlier, as(part)))
		}
		return cases
	case q.Op == formula.Implies && wanted:
		return [][]*node{{Negate(q.Args[0])}, {q.Args[0], q.Args[1]}}
	case q.Op == formula.Implies:
		return [][]*node{{q.Args[0], Negate(q.Args[1])}}
	case q.Op == formula.Iff:
		return [][]*node{{q.Args[0], as(q.Args[1])}, {as(Negate(q.Args[1])), Negate(q.Args[0])}}
	case s.depth == Connectives:
		return nil
	}
	if application := updatedApplication(q); application != nil {
		f, point, value := update(application.Args[0])
		same := formula.New(formula.Eq, application.Args[1], point)
		return [][]*node{{same, Replace(p, application, value)}, {Negate(same), Replace(p, application, application.WithArgs(f, application.Args[1]))}}
	}
	meaning := byAlgebra(q, wanted)
	if meaning == nil && s.depth == Members && !wanted {
		meaning = byMembers(q)
	}
	if meaning == nil {
		return nil
	}
	return [][]*node{{as(meaning)}}
}

// updatedApplication finds (f <+ {a ↦ b})(x) outside the binders of a predicate.
func updatedApplication(p *node) (found *node) {
	p.Inspect(func(e *node) bool {
		if e.Op == formula.Apply {
			if f, _, _ := update(e.Args[0]); f != nil {
				found = e
			}
		}
		return len(e.Bound) == 0
	})
	return found
}

// solved returns the cube without the variables that an equation gives a value, or that only say
// that something is in the domain or range of a relation.
func (c Cube) solved() Cube {
	for i, p := range c.Literals {
		if p.Op != formula.Eq {
			continue
		}
		for side, x := range p.Args {
			at := slices.IndexFunc(c.Variables, func(y *node) bool { return x.Op == formula.Ident && x.Name == y.Name })
			if at < 0 || formula.Mentions(p.Args[1-side], x.Name) {
				continue
			}
			next := Cube{Variables: slices.Delete(slices.Clone(c.Variables), at, at+1)}
			for _, q := range slices.Delete(slices.Clone(c.Literals), i, i+1) {
				next.Literals = append(next.Literals, formula.Substitute(q, map[string]*node{x.Name: p.Args[1-side]}))
			}
			return next.solved()
		}
	}
	return c
}

// projected returns the cube with x ∈ dom(r) for x ↦ y ∈ r, and S ≠ ∅ for y ∈ S, where nothing else is said of the variable y.
func (c Cube) projected() Cube {
	literals := slices.Clone(c.Literals)
	for i, p := range literals {
		if p.Op != formula.In || p.Args[0].Op != formula.Pair {
			continue
		}
		for side, op := range []formula.Op{formula.Dom, formula.Ran} {
			kept, other := p.Args[0].Args[side], p.Args[0].Args[1-side]
			rest := slices.Concat(literals[:i], literals[i+1:], []*node{kept, p.Args[1]})
			if Contains(c.Variables, other) && len(Mentioned([]*node{other}, rest...)) == 0 {
				literals[i] = formula.New(formula.In, kept, formula.New(op, p.Args[1]))
				break
			}
		}
	}
	for i, p := range literals {
		if p.Op != formula.In || len(literals) == 1 || !Contains(c.Variables, p.Args[0]) {
			continue
		}
		if rest := slices.Concat(literals[:i], literals[i+1:], p.Args[1:]); len(Mentioned(p.Args[:1], rest...)) == 0 {
			literals[i] = formula.New(formula.NotEq, p.Args[1], Empty(p.Args[1]))
		}
	}
	return Cube{Mentioned(c.Variables, literals...), literals}
}

// Exists returns the cube as a predicate.
func (c Cube) Exists() *node {
	return quantified(formula.Exists, c.Variables, formula.Conjoin(c.Literals...))
}

// Forall returns body, with those of the variables that it mentions bound by ∀.
func Forall(variables []*node, body *node) *node { return quantified(formula.Forall, variables, body) }

func quantified(op formula.Op, variables []*node, body *node) *node {
	if variables = Mentioned(variables, body); len(variables) == 0 {
		return body
	}
	return formula.NewBinder(op, variables, body)
}

// Denial returns the clause that says that the cube never holds.
func (c Cube) Denial() *node {
	if c = c.projected(); len(c.Literals) == 0 {
		return formula.Bottom
	}
	// Solving for a variable may have put a literal before the one that makes it defined.
	isPartial := func(p *node) bool { return formula.WD(p).Op != formula.True }
	c.Literals = slices.Concat(
		slices.DeleteFunc(slices.Clone(c.Literals), isPartial), slices.DeleteFunc(slices.Clone(c.Literals), func(p *node) bool { return !isPartial(p) }))
	if sets := c.deniedOfSets(); sets != nil {
		return sets
	}
	// The conclusion reads best as a positive statement, which a denied literal gives.
	last := len(c.Literals) - 1
	for i := last; i >= 0 && !IsNegative(c.Literals[last]); i-- {
		if IsNegative(c.Literals[i]) && (!isPartial(formula.Conjoin(c.Literals[i+1:]...)) || c.Literals[i].Op == formula.NotEq && isPartial(c.Literals[i])) {
			last = i
		}
	}
	clause := Negate(c.Literals[last])
	if premises := slices.Delete(slices.Clone(c.Literals), last, last+1); len(premises) > 0 {
		clause = formula.New(formula.Implies, formula.Conjoin(premises...), clause)
	}
	return Forall(c.Variables, clause)
}

// deniedOfSets says with ⊆ and ∩ that no element is in some sets and outside others, or returns nil.
func (c Cube) deniedOfSets() *node {
	if len(c.Variables) == 0 || len(c.Variables) > 2 {
		return nil
	}
	var member *node
	var inside, outside, premises []*node
	for _, p := range c.Literals {
		switch {
		case len(Mentioned(c.Variables, p)) == 0:
			premises = append(premises, p)
			continue
		case p.Op != formula.In && p.Op != formula.NotIn, len(Mentioned(c.Variables, p.Args[1])) > 0, member != nil && !formula.Equal(member, p.Args[0]):
			return nil
		case p.Op == formula.In:
			inside = append(inside, p.Args[1])
		default:
			outside = append(outside, p.Args[1])
		}
		member = p.Args[0]
	}
	parts := []*node{member}
	if len(c.Variables) == 2 {
		parts = member.Args
	}
	if len(inside) == 0 || len(c.Variables) == 2 && member.Op != formula.Pair || slices.ContainsFunc(c.Variables, func(x *node) bool { return !Contains(parts, x) }) {
		return nil
	}
	common := join(formula.Inter, inside)
	clause := formula.New(formula.Eq, common, Empty(common))
	if len(outside) > 0 {
		clause = formula.New(formula.Subset, common, join(formula.Union, outside))
	}
	if len(premises) > 0 {
		return formula.New(formula.Implies, formula.Conjoin(premises...), clause)
	}
	return clause
}

func join(op formula.Op, operands []*node) *node {
	if len(operands) == 1 {
		return operands[0]
	}
	return formula.New(op, operands...)
}

// Literals returns the conjuncts of a predicate, with those that a membership of S ∖ T or S ∩ T amounts to.
func Literals(p *node) (literals []*node) {
	for _, conjunct := range formula.Conjuncts(Simplify(p)) {
		switch {
		case conjunct.Op == formula.True:
		case conjunct.Op == formula.In && (conjunct.Args[1].Op == formula.Difference || conjunct.Args[1].Op == formula.Inter):
			literals = append(literals, Literals(membership(conjunct.Args[0], conjunct.Args[1]))...)
		default:
			literals = append(literals, conjunct)
		}
	}
	return literals
}

// Renamed returns a clause whose leading ∀ has plain letters in the place of names such as p0, which a clash has given.
func Renamed(clause *node, taken func(string) bool) *node {
	if clause.Op != formula.Forall {
		return clause
	}
	used := map[string]bool{}
	clause.Inspect(func(f *node) bool {
		for _, x := range append([]*node{f}, f.Bound...) {
			used[x.Name] = true
		}
		return true
	})
	bound, renaming := slices.Clone(clause.Bound), map[string]*node{}
	for i, x := range bound {
		for letter := x.Name[0]; len(x.Name) == 2 && x.Name[1] == '0' && letter >= 'a' && letter <= 'z'; letter++ {
			if name := string(rune(letter)); !used[name] && !taken(name) {
				bound[i], used[name] = formula.NewIdent(name, x.Type), true
				renaming[x.Name] = bound[i]
				break
			}
		}
	}
	return formula.NewBinder(formula.Forall, bound, formula.Substitute(clause.Args[0], renaming))
}
