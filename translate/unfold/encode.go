package unfold

// This file gives datatypes, and the operators that are not unfolded, a form in the core notation.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// A codec represents the values of one datatype, at its arguments. The formulas that it takes and
// returns are encoded, except for the sets such as List(S).
type codec interface {
	coreType() *formula.Type
	construct(c *formula.Operator, fields []*formula.Formula) *formula.Formula
	made(c *formula.Operator, value *formula.Formula) *formula.Formula
	// field returns field i of a value that c has made.
	field(c *formula.Operator, i int, value *formula.Formula) *formula.Formula
	// set returns the encodings of the members of a set such as List(S).
	set(dataSet *formula.Formula) *formula.Formula
	// decode returns nil for a value that is symbolic, or that encodes nothing.
	decode(d decoder, v eval.Value) *eval.Data
}

// An encoder encodes expanded formulas. If it is exact, each value of a datatype has one encoding, and
// nothing else is let in. Otherwise only records and enumerations do, and the rest is abstract.
type encoder struct {
	exact    bool
	reserved map[string]bool // the words of the language, which name the constants of the encoding
	types    map[*formula.Type]*formula.Type
	codecs   map[*formula.Type]codec
	results  map[*formula.Formula]*formula.Formula
	members  map[*formula.Type]*formula.Formula // a constant in each of some carrier sets
	fillers  []*formula.Formula                 // those of them that are no tags
}

func newEncoder(exact bool, reserved map[string]bool) *encoder {
	return &encoder{reserved: reserved, types: map[*formula.Type]*formula.Type{},
		exact: exact, members: map[*formula.Type]*formula.Formula{}, codecs: map[*formula.Type]codec{}, results: map[*formula.Formula]*formula.Formula{}}
}

func isEnumeration(d *formula.Datatype) bool {
	return !slices.ContainsFunc(d.Constructors, func(c *formula.Operator) bool { return len(c.Parameters) > 0 })
}

// isPlain reports whether a datatype is a record or an enumeration.
func isPlain(d *formula.Datatype) bool { return len(d.Constructors) == 1 || isEnumeration(d) }

func (e *encoder) codec(t *formula.Type) codec {
	if e.codecs[t] == nil {
		switch d := t.Datatype(); {
		case isPlain(d) || e.exact && !d.IsRecursive():
			e.codecs[t] = newNode(e, t)
		case !e.exact:
			e.codecs[t] = abstract{e, t}
		case isList(d):
			e.codecs[t] = newList(e, t)
		default:
			e.codecs[t] = newTree(e, t)
		}
	}
	return e.codecs[t]
}

// maxTypeSize limits an encoded type, which doubles with each record of two records.
const maxTypeSize = 2000

func (e *encoder) coreType(t *formula.Type) *formula.Type {
	if t == nil || !t.HasData() {
		return t
	}
	if e.types[t] == nil {
		var core *formula.Type
		switch t.Kind {
		case formula.Power:
			core = formula.PowerType(e.coreType(t.Elem))
		case formula.Product:
			core = formula.ProductType(e.coreType(t.Left), e.coreType(t.Right))
		default:
			core = e.codec(t).coreType()
		}
		leaves := 0
		if core.Leaves(func(*formula.Type) { leaves++ }); leaves > maxTypeSize {
			refuse("a value of type %v has more than %d parts", t, maxTypeSize)
		}
		e.types[t] = core
	}
	return e.types[t]
}

// typing returns the predicate that the encoded identifiers stand for values of their types.
func (e *encoder) typing(names ...*formula.Formula) *formula.Formula {
	var members []*formula.Formula
	for _, x := range names {
		if x.Type.HasData() {
			members = append(members, member(e.encode(x), e.encode(x.Type.Set())))
		}
	}
	return all(members...)
}

// member is x ∈ set. It takes apart the comprehensions that stand for datatypes, as far as it can,
// since an engine can test their predicates and could not list their members.
func member(x, set *formula.Formula) *formula.Formula {
	if !hasComprehension(set) {
		return in(x, set)
	}
	switch arrow := set.Op.Arrow(); set.Op {
	case formula.Comprehension:
		return replace(set.Args[0], set.Bound[0], x)
	case formula.PowerSet:
		e := fresh("e", x.Type.Elem, x, set)
		return forall(implies(formula.New(formula.In, e, x), member(e, set.Args[0])), e)
	case formula.Cross:
		return all(member(component(x, 0, 2), set.Args[0]), member(component(x, 1, 2), set.Args[1]))
	default:
		a := fresh("a", x.Type.Source(), x, set)
		ends, sides, conditions := []*formula.Formula{a, fresh("b", x.Type.Target(), x, set)}, slices.Clone(set.Args), []*formula.Formula(nil)
		for i, covered := range []bool{arrow.Total, arrow.Surjective} {
			if !covered && hasComprehension(sides[i]) {
				conditions, sides[i] = append(conditions, member(ends[i], sides[i])), ends[i].Type.Set()
			}
		}
		return all(in(x, set.WithArgs(sides...)), forall(implies(formula.New(formula.In, pair(ends[0], ends[1]), x), all(conditions...)), ends...))
	}
}

// hasComprehension reports whether a set is {x·P∣x}, or is built from one by ℙ, × and arrows.
func hasComprehension(set *formula.Formula) bool {
	if set.Op == formula.Comprehension {
		return len(set.Bound) == 1 && isName(set.Args[1], set.Bound[0])
	}
	return (set.Op == formula.PowerSet || set.Op == formula.Cross || set.Op.IsArrow()) && slices.ContainsFunc(set.Args, hasComprehension)
}

func (e *encoder) encodeAll(list []*formula.Formula) []*formula.Formula {
	encoded := make([]*formula.Formula, len(list))
	for i, f := range list {
		encoded[i] = e.encode(f)
	}
	return encoded
}

func (e *encoder) encode(f *formula.Formula) *formula.Formula {
	if e.results[f] == nil {
		e.results[f] = e.encodeRoot(f)
	}
	return e.results[f]
}

func (e *encoder) encodeRoot(f *formula.Formula) *formula.Formula {
	if constructor, value, ok := formula.AsMade(f); ok {
		return e.codec(value.Type).made(constructor, e.encode(value))
	}
	if f.Operator != nil {
		return e.application(f)
	}
	f = e.withoutReserved(f)
	args, t := e.encodeAll(f.Args), e.coreType(f.Type)
	switch {
	case f.Op == formula.In && f.Args[1].Type.HasData():
		return member(args[0], args[1])
	case f.Op == formula.Subset && f.Args[1].Type.HasData() && hasComprehension(args[1]):
		return member(args[0], formula.New(formula.PowerSet, args[1]))
	case slices.Equal(args, f.Args) && t == f.Type && !slices.ContainsFunc(f.Bound, func(x *formula.Formula) bool { return x.Type.HasData() }):
		return f
	}
	if typing := e.typing(f.Bound...); f.Op == formula.Forall {
		args[0] = implies(typing, args[0])
	} else if len(f.Bound) > 0 {
		args[0] = all(typing, args[0])
	}
	g := f.WithArgs(args...)
	g.Type, g.Bound = t, e.encodeAll(f.Bound)
	if f.Op == formula.Identity || f.Op == formula.Prj1 || f.Op == formula.Prj2 {
		if source := e.encode(f.Type.Source().Set()); !source.IsTypeExpression() {
			return formula.New(formula.DomRestriction, source, g)
		}
	}
	return g
}

// withoutReserved renames the variables of a binder that have a word of the language. A definition
// may bind a name that a later theory reserves.
func (e *encoder) withoutReserved(f *formula.Formula) *formula.Formula {
	for i, x := range f.Bound {
		if e.reserved[x.Name] {
			renamed := fresh(x.Name, x.Type, slices.Concat(f.Args, f.Bound)...)
			hidden := slices.ContainsFunc(f.Bound[i+1:], func(later *formula.Formula) bool { return later.Name == x.Name })
			g := *f
			g.Bound = slices.Clone(f.Bound)
			g.Bound[i] = renamed
			if f = &g; !hidden {
				f = g.WithArgs(each(g.Args, func(arg *formula.Formula) *formula.Formula { return replace(arg, x, renamed) })...)
			}
		}
	}
	return f
}

func (e *encoder) application(f *formula.Formula) *formula.Formula {
	e.coreType(f.Type) // It may be too large.
	switch o := f.Operator; o.Meaning {
	case formula.DataSet:
		return e.codec(f.Type.Elem).set(f)
	case formula.Constructor:
		return e.codec(f.Type).construct(o, e.encodeAll(f.Args))
	case formula.Destructor:
		return e.codec(f.Args[0].Type).field(o.Of, slices.Index(o.Of.Destructors, o), e.encode(f.Args[0]))
	case formula.Conditional:
		return conditional(e.encodeAll(f.Args))
	default:
		return uninterpreted(symbolOf(f).name(), e.coreType(f.Type), e.encodeAll(f.Args)...)
	}
}

// conditional encodes COND as a function on TRUE, of which only the part chosen needs to be defined.
func conditional(args []*formula.Formula) *formula.Formula {
	b := fresh("b", formula.BooleanType, args...)
	branch := func(p, value *formula.Formula) *formula.Formula {
		return comprehension(all(same(b, trueValue), p), pair(b, value), b)
	}
	return apply(formula.New(formula.Union, branch(args[0], args[1]), branch(not(args[0]), args[2])), trueValue)
}

// uninterpreted applies a constant to the tuple of some operands. For a predicate, which has no
// type, the constant is the set of the tuples for which it holds.
func uninterpreted(name string, result *formula.Type, args ...*formula.Formula) *formula.Formula {
	if len(args) == 0 {
		return formula.NewIdent(name, result)
	}
	point := fold(formula.Pair, args)
	if result == nil {
		return formula.New(formula.In, point, formula.NewIdent(name, formula.PowerType(point.Type)))
	}
	return apply(formula.NewIdent(name, formula.RelationType(point.Type, result)), point)
}

// A decoder turns encoded values back.
type decoder struct {
	*encoder
	names map[string]eval.Value // among them the constants that stand for constructors
}

// value returns nil if v is symbolic, or encodes nothing of type t.
func (d decoder) value(t *formula.Type, v eval.Value) eval.Value {
	switch {
	case v == nil || !t.HasData():
		return v
	case t.Kind == formula.Data:
		if data := d.codec(t).decode(d, v); data != nil {
			return data
		}
		return nil
	}
	switch v := v.(type) {
	case eval.Pair:
		if left, right := d.value(t.Left, v.Left), d.value(t.Right, v.Right); left != nil && right != nil {
			return eval.Pair{Left: left, Right: right}
		}
	case *eval.Set:
		members := make([]eval.Value, len(v.Members()))
		for i, m := range v.Members() {
			members[i] = d.value(t.Elem, m)
		}
		if !slices.Contains(members, nil) {
			return eval.NewSet(members...)
		}
	}
	return nil
}

// data returns a constructor's value, given the encodings of the fields that are not decoded yet.
func (d decoder) data(t *formula.Type, c *formula.Operator, field func(i int) eval.Value) *eval.Data {
	data := &eval.Data{Constructor: c, Fields: make([]eval.Value, len(c.Parameters))}
	for i, x := range c.Parameters {
		if data.Fields[i] = field(i); x.Type != c.Result {
			data.Fields[i] = d.value(t.Arguments().Type(x.Type), data.Fields[i])
		}
		if data.Fields[i] == nil {
			return nil
		}
	}
	return data
}

// untuple is the inverse of pairing n values from the left.
func untuple(v eval.Value, n int) []eval.Value {
	parts := make([]eval.Value, n)
	for i := n - 1; i > 0; i-- {
		p, _ := v.(eval.Pair)
		v, parts[i] = p.Left, p.Right
	}
	parts[0] = v
	return parts
}
