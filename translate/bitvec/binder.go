package bitvec

// This file analyses a binder as a list of literals, some of which say where its
// variables range: x = E, x ↦ y ∈ r, s ⊆ t, 0 ≤ i.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// variables is a set of positions in binder.bound.
type variables uint64

const maxVariables = 64

// A binder stands for the values of its variables that make all its literals true.
// For ∀ those are the counterexamples.
type binder struct {
	origin   *formula.Formula
	bound    []*formula.Formula
	literals []literal
	sources  []source
	orders   []order
}

type literal struct {
	predicate *formula.Formula
	negated   bool
	needs     variables
}

// A source is a literal "pattern op from", where op is Eq, In or Subset.
type source struct {
	literal       int
	op            formula.Op
	pattern, from *formula.Formula
	binds, needs  variables
}

// An order is a literal "low + gap ≤ high".
type order struct {
	low, high *formula.Formula
	gap       int64
	needs     [2]variables
}

var opposites = map[formula.Op]formula.Op{
	formula.NotEq: formula.Eq, formula.NotIn: formula.In,
	formula.NotSubset: formula.Subset, formula.NotProperSubset: formula.ProperSubset,
	formula.Less: formula.GreaterEq, formula.LessEq: formula.Greater,
	formula.Greater: formula.LessEq, formula.GreaterEq: formula.Less,
}

func (e *Encoder) binder(f *formula.Formula) *binder {
	n := e.node(f)
	if n.binder != nil {
		return n.binder
	}
	b := &binder{origin: f, bound: slices.Clone(f.Bound)}
	b.add(f.Args[0], f.Op == formula.Forall)
	if len(b.bound) > maxVariables {
		unsupported("%s binds more than %d variables", describe(f), maxVariables)
	}
	for i := range b.literals {
		b.classify(i)
	}
	n.binder = b
	return b
}

// add splits a predicate into literals, and takes over its existential variables.
func (b *binder) add(p *formula.Formula, negated bool) {
	switch {
	case p.Op == formula.Not:
		b.add(p.Args[0], !negated)
	case p.Op == formula.And && !negated, p.Op == formula.Or && negated:
		for _, arg := range p.Args {
			b.add(arg, negated)
		}
	case p.Op == formula.Implies && negated:
		b.add(p.Args[0], false)
		b.add(p.Args[1], true)
	case (p.Op == formula.Exists && !negated || p.Op == formula.Forall && negated) && !slices.ContainsFunc(p.Bound, b.clashes):
		b.bound = append(b.bound, p.Bound...)
		b.add(p.Args[0], negated)
	default:
		b.literals = append(b.literals, literal{predicate: p, negated: negated})
	}
}

func (b *binder) clashes(x *formula.Formula) bool {
	return b.variable(x) != 0 || formula.Mentions(b.origin, x.Name)
}

func (b *binder) all() variables { return 1<<len(b.bound) - 1 }

// variable returns the bound variable that f is, if any.
func (b *binder) variable(f *formula.Formula) variables {
	if f.Op == formula.Ident {
		for i, x := range slices.Backward(b.bound) {
			if x.Name == f.Name {
				return 1 << i
			}
		}
	}
	return 0
}

func (b *binder) mentioned(f *formula.Formula) (all variables) {
	for _, x := range formula.FreeNames(f) {
		all |= b.variable(x)
	}
	return all
}

// pattern returns the variables that matching f binds, and those that its other parts need.
func (b *binder) pattern(f *formula.Formula) (binds, needs variables) {
	if f.Op == formula.Pair {
		binds, needs = b.pattern(f.Args[0])
		moreBinds, moreNeeds := b.pattern(f.Args[1])
		return binds | moreBinds, needs | moreNeeds
	}
	if x := b.variable(f); x != 0 {
		return x, 0
	}
	return 0, b.mentioned(f)
}

func (b *binder) classify(i int) {
	l := &b.literals[i]
	l.needs = b.mentioned(l.predicate)
	op, args := l.predicate.Op, l.predicate.Args
	if l.negated {
		op = opposites[op]
	}
	switch op {
	case formula.Eq:
		b.addSource(i, op, args[0], args[1])
		b.addSource(i, op, args[1], args[0])
	case formula.In:
		b.addSource(i, op, args[0], args[1])
		if args[1].Op == formula.Interval {
			b.addOrder(args[1].Args[0], args[0], 0)
			b.addOrder(args[0], args[1].Args[1], 0)
		}
	case formula.Subset:
		b.addSource(i, op, args[0], args[1])
		if args[0].Op == formula.Enumeration {
			for _, x := range args[0].Args {
				b.addSource(noLiteral, formula.In, x, args[1])
			}
		}
	case formula.ProperSubset:
		b.addSource(noLiteral, formula.Subset, args[0], args[1])
	case formula.Less:
		b.addOrder(args[0], args[1], 1)
	case formula.LessEq:
		b.addOrder(args[0], args[1], 0)
	case formula.Greater:
		b.addOrder(args[1], args[0], 1)
	case formula.GreaterEq:
		b.addOrder(args[1], args[0], 0)
	case formula.Or:
		b.addAlternatives(args)
	default:
	}
}

// noLiteral marks a source that follows from a literal without saying all that it says.
const noLiteral = -1

func (b *binder) addSource(literal int, op formula.Op, pattern, from *formula.Formula) {
	if binds, needs := b.pattern(pattern); binds != 0 {
		b.sources = append(b.sources, source{literal, op, pattern, from, binds, needs | b.mentioned(from)})
	}
}

func (b *binder) addOrder(low, high *formula.Formula, gap int64) {
	b.orders = append(b.orders, order{low, high, gap, [2]variables{b.mentioned(low), b.mentioned(high)}})
}

// addAlternatives reads x = a ∨ (x ∈ s ∧ P) as x ∈ {a} ∪ s.
func (b *binder) addAlternatives(alternatives []*formula.Formula) {
	for _, x := range b.bound {
		var parts []*formula.Formula
		for _, alternative := range alternatives {
			for _, p := range formula.Conjuncts(alternative) {
				if p.Op == formula.Eq && formula.Equal(p.Args[0], x) {
					parts = append(parts, formula.New(formula.Enumeration, p.Args[1]))
					break
				}
				if p.Op == formula.In && formula.Equal(p.Args[0], x) {
					parts = append(parts, p.Args[1])
					break
				}
			}
		}
		if len(parts) == len(alternatives) {
			b.addSource(noLiteral, formula.In, x, formula.New(formula.Union, parts...))
		}
	}
}
