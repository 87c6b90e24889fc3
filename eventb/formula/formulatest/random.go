package formulatest

import (
	"math/rand/v2"
	"slices"
	"strconv"

	. "github.com/evb-toolkit/evb/eventb/formula" //nolint:staticcheck // the generator names nearly every operator
)

// A Generator makes random well-typed formulas, which need not be well defined.
// They use every operator. An integer variable that they bind always ranges
// over an interval, so that they can be evaluated.
type Generator struct {
	rand *rand.Rand
	// names are the free names, followed by the variables bound at this point.
	names []*Formula
	basic []*Type
}

// NewGenerator returns a generator over the free identifiers given. Their types
// supply its carrier sets.
func NewGenerator(seed uint64, names ...*Formula) *Generator {
	g := &Generator{rand: rand.New(rand.NewPCG(seed, 0)), names: slices.Clip(names)}
	for _, x := range names {
		x.Type.Leaves(func(leaf *Type) { g.basic = append(g.basic, leaf) })
	}
	if len(g.basic) == 0 {
		g.basic = []*Type{IntegerType, BooleanType}
	}
	return g
}

func pick[T any](g *Generator, choices ...T) T { return choices[g.rand.IntN(len(choices))] }

func (g *Generator) oneOf(choices ...func() *Formula) *Formula { return pick(g, choices...)() }

// elementType returns a basic type, or the type of the members of a named set.
func (g *Generator) elementType() *Type {
	if len(g.names) > 0 {
		if t := pick(g, g.names...).Type; t.Kind == Power && g.rand.IntN(3) > 0 {
			return t.Elem
		}
	}
	return pick(g, g.basic...)
}

// Predicate returns a predicate whose operators nest about depth deep.
func (g *Generator) Predicate(depth int) *Formula {
	if depth <= 0 || g.rand.IntN(5) < 2 {
		return g.atom(depth)
	}
	return g.oneOf(
		func() *Formula { return New(Not, g.Predicate(depth-1)) },
		func() *Formula {
			return New(pick(g, And, Or, Implies, Iff), g.Predicate(depth-1), g.Predicate(depth-1))
		},
		func() *Formula {
			op, link := Forall, Implies
			if g.rand.IntN(2) == 0 {
				op, link = Exists, And
			}
			return g.bind(g.elementType(), func(x, limits *Formula) *Formula {
				return NewBinder(op, []*Formula{x}, New(link, limits, g.Predicate(depth-1)))
			})
		},
	)
}

func (g *Generator) atom(depth int) *Formula {
	t := g.elementType()
	set := func() *Formula { return g.Expression(PowerType(t), depth) }
	return g.oneOf(
		func() *Formula { return New(pick(g, In, NotIn), g.Expression(t, depth), set()) },
		func() *Formula { return New(pick(g, Eq, NotEq), g.Expression(t, depth), g.Expression(t, depth)) },
		func() *Formula { return New(pick(g, Eq, NotEq, Subset, Subset, NotSubset), set(), set()) },
		func() *Formula {
			return New(pick(g, Less, LessEq, Greater, GreaterEq), g.Expression(IntegerType, depth), g.Expression(IntegerType, depth))
		},
		func() *Formula {
			source, target := pick(g, g.basic...), pick(g, g.basic...)
			if t.Kind == Product {
				source, target = t.Left, t.Right
			}
			relation := RelationType(source, target)
			return New(In, g.Expression(relation, depth), g.arrow(relation, depth-1))
		},
		func() *Formula {
			return g.oneOf(
				func() *Formula { return New(pick(g, ProperSubset, NotProperSubset), set(), set()) },
				func() *Formula { return New(Finite, set()) },
				func() *Formula { return New(Partition, set(), set(), set()) },
			)
		},
	)
}

// bind builds a binder of one variable. limits keeps that variable's range finite.
func (g *Generator) bind(t *Type, build func(x, limits *Formula) *Formula) *Formula {
	x := NewIdent("v"+strconv.Itoa(len(g.names)), t)
	limits := New(In, x, smallSet(t))
	g.names = append(g.names, x)
	defer func() { g.names = g.names[:len(g.names)-1] }()
	return build(x, limits)
}

func smallSet(t *Type) *Formula {
	switch t.Kind {
	case Integer:
		return New(Interval, NewInt(0), NewInt(2))
	case Power:
		return New(PowerSet, smallSet(t.Elem))
	case Product:
		return New(Cross, smallSet(t.Left), smallSet(t.Right))
	default:
		return t.Set()
	}
}

// Expression returns an expression of a type. A carrier set's type needs a free
// name of that type.
func (g *Generator) Expression(t *Type, depth int) *Formula {
	if depth <= 0 || g.rand.IntN(4) == 0 {
		return g.leaf(t)
	}
	depth--
	if g.rand.IntN(6) == 0 {
		source := pick(g, g.basic...)
		return New(Apply, g.Expression(RelationType(source, t), depth), g.Expression(source, depth))
	}
	switch t.Kind {
	case Integer:
		return g.integer(depth)
	case Boolean:
		return New(Bool, g.Predicate(depth))
	case Product:
		return New(Pair, g.Expression(t.Left, depth), g.Expression(t.Right, depth))
	case Power:
		return g.set(t, depth)
	default:
		return g.leaf(t)
	}
}

func (g *Generator) leaf(t *Type) *Formula {
	named := slices.DeleteFunc(slices.Clone(g.names), func(x *Formula) bool { return x.Type != t })
	if len(named) > 0 && (t.Kind == Given || g.rand.IntN(6) > 0) {
		return pick(g, named...)
	}
	switch t.Kind {
	case Integer:
		return NewInt(g.rand.Int64N(5) - 1)
	case Boolean:
		return New(pick(g, TrueValue, FalseValue))
	case Product:
		return New(Pair, g.leaf(t.Left), g.leaf(t.Right))
	case Power:
		return g.oneOf(
			func() *Formula { return NewGeneric(Empty, t) },
			func() *Formula { return smallSet(t.Elem) },
			func() *Formula { return New(Enumeration, g.leaf(t.Elem)) },
			func() *Formula { return New(Enumeration, g.leaf(t.Elem), g.leaf(t.Elem)) },
		)
	default:
		panic("formulatest: no name has type " + t.String())
	}
}

func (g *Generator) integer(depth int) *Formula {
	number := func() *Formula { return g.Expression(IntegerType, depth) }
	return g.oneOf(
		func() *Formula { return New(pick(g, Plus, Minus), number(), number()) },
		func() *Formula { return New(pick(g, Times, Divide, Modulo), number(), number()) },
		func() *Formula { return New(Card, g.Expression(PowerType(g.elementType()), depth)) },
		func() *Formula {
			return g.oneOf(
				func() *Formula { return New(Negate, number()) },
				func() *Formula { return New(Exponent, number(), g.leaf(IntegerType)) },
				func() *Formula { return New(pick(g, Min, Max), g.Expression(PowerType(IntegerType), depth)) },
				func() *Formula { return New(Apply, New(pick(g, Pred, Succ)), number()) },
			)
		},
	)
}

func (g *Generator) set(t *Type, depth int) *Formula {
	of := func(t *Type) *Formula { return g.Expression(t, depth) }
	other := pick(g, g.basic...)
	choices := []func() *Formula{
		func() *Formula { return New(pick(g, Union, Inter, Difference), of(t), of(t)) },
		func() *Formula { return New(pick(g, Union, Difference), of(t), New(Enumeration, of(t.Elem))) },
		func() *Formula { return New(Dom, of(RelationType(t.Elem, other))) },
		func() *Formula { return New(Ran, of(RelationType(other, t.Elem))) },
		func() *Formula { return New(Image, of(RelationType(other, t.Elem)), of(PowerType(other))) },
		func() *Formula { return g.collection(t, depth) },
	}
	switch t.Elem.Kind {
	case Integer:
		choices = append(choices,
			func() *Formula { return New(Interval, of(IntegerType), of(IntegerType)) },
			func() *Formula { return New(pick(g, Naturals, Naturals1, Integers)) })
	case Power:
		choices = append(choices, func() *Formula { return New(pick(g, PowerSet, PowerSet1), of(t.Elem)) })
	case Product:
		if g.rand.IntN(3) > 0 {
			return g.relation(t, depth)
		}
	}
	return g.oneOf(choices...)
}

// collection returns a set that is gathered from a family of values.
func (g *Generator) collection(t *Type, depth int) *Formula {
	op := pick(g, Comprehension, Comprehension, QuantifiedUnion, QuantifiedInter, GeneralUnion, GeneralInter)
	if op == GeneralUnion || op == GeneralInter {
		return New(op, g.Expression(PowerType(t), depth))
	}
	value := t
	if op == Comprehension {
		value = t.Elem
	}
	return g.bind(pick(g, g.elementType(), t.Elem), func(x, limits *Formula) *Formula {
		return NewBinder(op, []*Formula{x}, New(And, limits, g.Predicate(depth-1)), g.Expression(value, depth))
	})
}

func (g *Generator) relation(t *Type, depth int) *Formula {
	of := func(t *Type) *Formula { return g.Expression(t, depth) }
	source, target, middle := t.Source(), t.Target(), pick(g, g.basic...)
	choices := []func() *Formula{
		func() *Formula { return New(Cross, of(PowerType(source)), of(PowerType(target))) },
		func() *Formula { return New(pick(g, DomRestriction, DomSubtraction), of(PowerType(source)), of(t)) },
		func() *Formula { return New(pick(g, RanRestriction, RanSubtraction), of(t), of(PowerType(target))) },
		func() *Formula { return New(Override, of(t), pick(g, of(t), New(Enumeration, of(t.Elem)))) },
		func() *Formula { return New(Converse, of(RelationType(target, source))) },
		func() *Formula {
			first, second := of(RelationType(source, middle)), of(RelationType(middle, target))
			return pick(g, New(Compose, first, second), New(BackCompose, second, first))
		},
	}
	add := func(applies bool, choice func() *Formula) {
		if applies {
			choices = append(choices, choice)
		}
	}
	restricted := func(op Op) func() *Formula {
		return func() *Formula { return New(DomRestriction, of(PowerType(source)), NewGeneric(op, t)) }
	}
	add(source == target, restricted(Identity))
	add(source.Kind == Product && source.Left == target, restricted(Prj1))
	add(source.Kind == Product && source.Right == target, restricted(Prj2))
	add(target.Kind == Product, func() *Formula {
		return New(DirectProduct, of(RelationType(source, target.Left)), of(RelationType(source, target.Right)))
	})
	add(source.Kind == Product && target.Kind == Product, func() *Formula {
		return New(ParallelProduct, of(RelationType(source.Left, target.Left)), of(RelationType(source.Right, target.Right)))
	})
	return g.oneOf(choices...)
}

// arrow returns one of the eleven sets of relations of a type.
func (g *Generator) arrow(relation *Type, depth int) *Formula {
	op := Relations + Op(g.rand.IntN(int(Bijections-Relations)+1))
	return New(op, g.Expression(PowerType(relation.Source()), depth), g.Expression(PowerType(relation.Target()), depth))
}
