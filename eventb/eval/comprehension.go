package eval

// This file evaluates the binders that make sets.

import (
	"math/big"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A comprehension is {x·P∣E}, known to be defined, with the values of its free
// names. It stands for a set that was too large or too hard to list.
type comprehension struct {
	*formula.Formula
	captured   *scope
	functional bool             // certainly a function
	written    *formula.Formula // the operator that it defines, if any, for display
}

func (*comprehension) isValue()                 {}
func (c *comprehension) setType() *formula.Type { return c.Type }

func (c *comprehension) String() string {
	texts := map[string]*formula.Formula{}
	for s := c.captured; s != nil; s = s.outer {
		texts[s.name] = formula.NewIdent(operandText(s.value), nil)
	}
	if c.written != nil {
		return formula.Substitute(c.written, texts).String()
	}
	return formula.Substitute(c.Formula, texts).String()
}

// comprehend evaluates a comprehension that is known to be defined.
func (e *evaluation) comprehend(f *formula.Formula, s *scope) set {
	c := &comprehension{Formula: f, functional: f.IsLambda()}
	for _, x := range e.freeNames(f) {
		if x.Op == formula.Ident {
			c.captured = c.captured.with(x.Name, e.lookUp(x, s))
		}
	}
	var listed *Set
	gather := func() {
		var members []Value
		c.solve(e, &search{limit: e.eager}, nil, func(m Value) bool {
			members = append(members, m)
			return len(members) <= e.eager
		})
		if len(members) <= e.eager {
			listed = e.collect(members)
		}
	}
	if e.briefly(gather) && listed != nil {
		return listed
	}
	return c
}

func (c *comprehension) each(e *evaluation, q query, yield func(Value) bool) bool {
	return c.solve(e, &search{limit: maxMembers, guess: q.guess}, q.pattern, yield)
}

// solve runs a search for the members that fit a pattern.
func (c *comprehension) solve(e *evaluation, s *search, pattern Value, yield func(Value) bool) (more bool) {
	f := e.shapedLike(c.Formula, pattern)
	inner := c.captured.opening(f.Bound).match(f.Args[1], pattern)
	goals, inner := e.equate(f.Args[1], pattern, []literal{{f.Args[0], true}}, inner)
	s.yield = func(solution *scope) bool {
		member := e.comparable(e.value(f.Args[1], solution))
		return !query{pattern: pattern}.fits(member) || yield(member)
	}
	e.trusting(func() { more = s.run(e, f.Bound, goals, inner) })
	return more
}

// shapedLike rewrites {x·P∣x} with a pair of variables for x if the pattern
// fixes only one side, so that match can pass that side on.
func (e *evaluation) shapedLike(f *formula.Formula, pattern Value) *formula.Formula {
	x := f.Args[1]
	if _, pair := pattern.(Pair); !pair || known(pattern) || len(f.Bound) != 1 || x.Op != formula.Ident || x.Name != f.Bound[0].Name {
		return f
	}
	sides := []*formula.Formula{e.invent(x.Type.Left), e.invent(x.Type.Right)}
	pair := formula.New(formula.Pair, sides...)
	return formula.NewBinder(formula.Comprehension, sides, formula.Substitute(f.Args[0], map[string]*formula.Formula{x.Name: pair}), pair)
}

// equate adds the goal that each part of head that cannot yet be evaluated
// equals the part of the pattern that is in its place.
func (e *evaluation) equate(head *formula.Formula, pattern Value, goals []literal, s *scope) ([]literal, *scope) {
	if p, ok := pattern.(Pair); ok && head.Op == formula.Pair {
		goals, s = e.equate(head.Args[0], p.Left, goals, s)
		return e.equate(head.Args[1], p.Right, goals, s)
	}
	if !known(pattern) || e.ready(head, s) {
		return goals, s
	}
	wanted := e.invent(head.Type)
	return append(goals, literal{formula.New(formula.Eq, head, wanted), true}), s.with(wanted.Name, pattern)
}

func (c *comprehension) has(e *evaluation, v Value) bool {
	return !c.each(e, query{e.comparable(v), true}, func(Value) bool { return false })
}

func (c *comprehension) count(e *evaluation) *big.Int { return e.list(c, maxMembers).count(e) }

func (c *comprehension) finite(e *evaluation) (finite bool) {
	bounded := func() { // by the ranges of its variables' types
		finite = !slices.ContainsFunc(c.Bound, func(x *formula.Formula) bool { return !e.universe(x.Type).finite(e) })
	}
	if attempt(bounded) == nil && finite {
		return true
	}
	byType := func() {
		switch c.Type.Elem.Kind {
		case formula.Integer:
			finite = e.satisfied(boundedness, operand{c, c.Type})
		case formula.Product:
			finite = e.unary(formula.Dom, c).finite(e) && (c.functional || e.unary(formula.Ran, c).finite(e))
		default:
			if finite = e.universe(c.Type.Elem).finite(e); !finite {
				panic(undecided("%v may be infinite", c))
			}
		}
	}
	if attempt(byType) == nil {
		return finite
	}
	e.list(c, maxMembers) // or fail
	return true
}

// sameAs reports whether two comprehensions are one formula on equal values.
func (c *comprehension) sameAs(e *evaluation, d *comprehension) bool {
	if !formula.Equal(c.Formula, d.Formula) {
		return false
	}
	for s := c.captured; s != nil; s = s.outer {
		if !e.equal(s.value, d.captured.find(s.name).value) {
			return false
		}
	}
	return true
}

// quantifiedSet evaluates ⋃x·P∣E or ⋂x·P∣E, which is known to be defined.
func (e *evaluation) quantifiedSet(f *formula.Formula, s *scope) set {
	var parts []*Set
	gather := &search{limit: maxMembers, yield: func(solution *scope) bool {
		part, ok := e.few(e.value(f.Args[1], solution))
		if !ok {
			panic(tooMany(e.eager))
		}
		parts = append(parts, part)
		return true
	}}
	if attempt(func() { gather.run(e, f.Bound, []literal{{f.Args[0], true}}, s.opening(f.Bound)) }) != nil {
		return e.comprehend(e.byMembership(f), s)
	}
	if f.Op == formula.QuantifiedUnion {
		return e.unite(parts...)
	}
	if len(parts) == 0 {
		panic(undefined("%v is of no sets", f))
	}
	return e.filter(parts[0], func(m Value) bool {
		return !slices.ContainsFunc(parts[1:], func(part *Set) bool { return !part.has(e, m) })
	})
}

// byMembership rewrites ⋃x·P∣E as {y∣∃x·P ∧ y∈E}, and ⋂x·P∣E as {y∣∀x·P ⇒ y∈E}.
func (e *evaluation) byMembership(f *formula.Formula) *formula.Formula {
	y := formula.NewIdent(formula.FreshName("y", func(name string) bool {
		return formula.Mentions(f.Args[0], name) || formula.Mentions(f.Args[1], name) ||
			slices.ContainsFunc(f.Bound, func(x *formula.Formula) bool { return x.Name == name })
	}), f.Type.Elem)
	quantifier, connective := formula.Exists, formula.And
	if f.Op == formula.QuantifiedInter {
		quantifier, connective = formula.Forall, formula.Implies
	}
	body := formula.New(connective, f.Args[0], formula.New(formula.In, y, f.Args[1]))
	return formula.NewBinder(formula.Comprehension, []*formula.Formula{y}, formula.NewBinder(quantifier, f.Bound, body), y)
}
