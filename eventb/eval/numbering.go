package eval

// This file gives meaning to infinite carrier sets. Such a set is stood for by ℕ,
// so that all that the evaluator knows of integers applies to it.

import (
	"context"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A Numbering lists carrier sets that are countably infinite, each with the
// prefix of its elements' names. Element n is numbered n − 1.
type Numbering map[string]string

// Carrier returns the value of one of the sets, for [Evaluator].Names.
func (n Numbering) Carrier(name string) Value { return &infiniteCarrier{n[name]} }

func (n Numbering) has(t *formula.Type) bool {
	_, listed := n[t.Name]
	return listed && t.Kind == formula.Given
}

func (n Numbering) affects(t *formula.Type) bool { return n.typeOf(t) != t }

func (n Numbering) typeOf(t *formula.Type) *formula.Type {
	switch {
	case t == nil:
		return nil
	case n.has(t):
		return formula.IntegerType
	case t.Kind == formula.Power:
		return formula.PowerType(n.typeOf(t.Elem))
	case t.Kind == formula.Product:
		return formula.ProductType(n.typeOf(t.Left), n.typeOf(t.Right))
	}
	return t
}

// Formula returns f with ℕ in place of the sets. It means what f does, provided
// that its free identifiers satisfy [Numbering.Typing].
func (n Numbering) Formula(f *formula.Formula) *formula.Formula {
	if f.Op == formula.Carrier && n.has(f.Type.Elem) {
		return formula.New(formula.Naturals)
	}
	args := make([]*formula.Formula, len(f.Args))
	for i, arg := range f.Args {
		args[i] = n.Formula(arg)
	}
	if typing := n.Typing(f.Bound...); typing.Op != formula.True {
		switch body := args[0]; {
		case f.Op != formula.Forall:
			args[0] = formula.Conjoin(typing, body)
		case body.Op == formula.Implies:
			args[0] = body.WithArgs(formula.Conjoin(typing, body.Args[0]), body.Args[1])
		default:
			args[0] = formula.New(formula.Implies, typing, body)
		}
	}
	g := f.WithArgs(args...)
	g.Type, g.Bound = n.typeOf(f.Type), nil
	for _, x := range f.Bound {
		g.Bound = append(g.Bound, n.Formula(x))
	}
	if generic := f.Op == formula.Identity || f.Op == formula.Prj1 || f.Op == formula.Prj2; generic && g.Type != f.Type {
		return formula.New(formula.DomRestriction, n.Formula(f.Type.Source().Set()), g)
	}
	return g
}

// Typing returns the predicate that the identifiers, once numbered, have only
// natural numbers where they had elements.
func (n Numbering) Typing(identifiers ...*formula.Formula) *formula.Formula {
	var all []*formula.Formula
	for _, x := range identifiers {
		if n.affects(x.Type) {
			all = append(all, formula.New(formula.In, n.Formula(x), n.Formula(x.Type.Set())))
		}
	}
	return formula.Conjoin(all...)
}

// Restore turns the value of a numbered expression into that of the original,
// which has type t. Names must hold the finite carrier sets.
func (n Numbering) Restore(v Value, t *formula.Type, names map[string]Value) Value {
	if !n.affects(t) {
		return v
	}
	switch v := v.(type) {
	case Int:
		if v.n.BitLen() < strconv.IntSize-1 {
			return Element{int(v.n.Int64()), n[t.Name] + new(big.Int).Add(v.n, one).String()}
		}
	case Pair:
		return Pair{n.Restore(v.Left, t.Left, names), n.Restore(v.Right, t.Right, names)}
	case *Set:
		if members := n.restoreAll(v, t, names); !slices.ContainsFunc(members, holdsNumbered) {
			return &Set{members} // Numbers and elements are in the same order.
		}
	}
	return &numbered{v, t, n, names}
}

func (n Numbering) restoreAll(s *Set, t *formula.Type, names map[string]Value) []Value {
	members := make([]Value, len(s.members))
	for i, m := range s.members {
		members[i] = n.Restore(m, t.Elem, names)
	}
	return members
}

func holdsNumbered(v Value) bool {
	if p, ok := v.(Pair); ok {
		return holdsNumbered(p.Left) || holdsNumbered(p.Right)
	}
	_, ok := v.(*numbered)
	return ok
}

// number is the inverse of Restore.
func (n Numbering) number(v Value, t *formula.Type) Value {
	if !n.affects(t) {
		return v
	}
	switch v := v.(type) {
	case nil:
		return nil
	case Element:
		return NewInt(int64(v.Index))
	case Pair:
		return Pair{n.number(v.Left, t.Left), n.number(v.Right, t.Right)}
	case *Set:
		members := make([]Value, len(v.members))
		for i, m := range v.members {
			members[i] = n.number(m, t.Elem)
		}
		return &Set{members}
	case *numbered:
		return v.Value
	}
	panic(undecided("%v was not made with the infinite carrier sets", v))
}

type infiniteCarrier struct{ prefix string }

func (*infiniteCarrier) isValue() {}

func (c *infiniteCarrier) String() string {
	return "{" + c.prefix + "1, " + c.prefix + "2, " + c.prefix + "3, …}"
}

// A numbered is a value over infinite carrier sets that only its numbered form can hold.
type numbered struct {
	Value
	typ       *formula.Type
	numbering Numbering
	names     map[string]Value
}

// String gives a subset of a carrier set by what it lacks, if that is finite, and
// any other infinite set by its first members.
func (v *numbered) String() string {
	if v.typ.Kind != formula.Power {
		return v.numbering[v.typ.Name] + "(" + v.Value.String() + " + 1)"
	}
	if listed, ok := v.Value.(*Set); ok {
		return v.list(listed, "")
	}
	whole := v.typ.Elem.Set()
	if lacks := v.combine(formula.Difference, v.numbering.Formula(whole)); lacks != nil {
		if len(lacks.members) == 0 {
			return whole.String()
		}
		if whole.Op == formula.Carrier {
			return whole.Name + " ∖ " + v.list(lacks, "")
		}
	}
	const shown = 5
	for last := int64(shown); last < maxMembers; last *= 8 {
		for _, integers := range []*formula.Formula{formula.New(formula.Integers), between(-last, last)} {
			if first := v.combine(formula.Inter, v.window(v.typ.Elem, last, integers)); first != nil && len(first.members) >= 3 {
				return v.list(&Set{first.members[:min(len(first.members), shown)]}, ", …")
			}
		}
	}
	return "a subset of " + whole.String()
}

func (v *numbered) list(s *Set, more string) string {
	if len(s.members) == 0 {
		return s.String()
	}
	return strings.TrimSuffix((&Set{v.numbering.restoreAll(s, v.typ, v.names)}).String(), "}") + more + "}"
}

// combine returns other op v, or nil if that cannot be listed.
func (v *numbered) combine(op formula.Op, other *formula.Formula) *Set {
	const steps = 500_000
	names := map[string]Value{}
	maps.Copy(names, v.names)
	names[operandNames[0]] = v.Value
	result, _ := Evaluator{Names: names, Steps: steps}.Value(context.Background(), formula.New(op, other, formula.NewIdent(operandNames[0], other.Type)))
	listed, _ := result.(*Set)
	return listed
}

// window returns the values of a type whose elements are numbered up to last.
func (v *numbered) window(t *formula.Type, last int64, integers *formula.Formula) *formula.Formula {
	switch {
	case v.numbering.has(t):
		return between(0, last)
	case t.Kind == formula.Integer:
		return integers
	case t.Kind == formula.Product:
		return formula.New(formula.Cross, v.window(t.Left, last, integers), v.window(t.Right, last, integers))
	}
	return v.numbering.Formula(t.Set())
}

func between(low, high int64) *formula.Formula {
	return formula.New(formula.Interval, formula.NewInt(low), formula.NewInt(high))
}

// metInfinite abandons an evaluation that has met an infinite carrier set.
type metInfinite struct{}

// evaluate runs a method on f. Most evaluations meet no infinite carrier set, so
// only one that does is started again, on the numbered formula.
func (ev Evaluator) evaluate(ctx context.Context, f *formula.Formula, method func(*evaluation, *formula.Formula) Value) (v Value, err error) {
	defer catch(&err)
	if v = unlessInfinite(func() Value { return method(ev.start(ctx), f) }); v != nil {
		return v, nil
	}
	if !f.IsCore() {
		panic(undecided("the operators of theories are not evaluated on infinite carrier sets"))
	}
	n, given := Numbering{}, ev.Names
	for name, value := range given {
		if carrier, ok := value.(*infiniteCarrier); ok {
			n[name] = carrier.prefix
		}
	}
	ev.Names = maps.Clone(given)
	for _, x := range formula.FreeNames(f) {
		if x.Op == formula.Ident {
			ev.Names[x.Name] = n.number(given[x.Name], x.Type)
		}
	}
	if v = unlessInfinite(func() Value { return method(ev.start(ctx), n.Formula(f)) }); v == nil {
		panic(undecided("a value was not made with the infinite carrier sets"))
	}
	return n.Restore(v, f.Type, given), nil
}

func unlessInfinite(evaluate func() Value) Value {
	defer func() {
		if r := recover(); r != nil && r != (metInfinite{}) {
			panic(r)
		}
	}()
	return evaluate()
}
