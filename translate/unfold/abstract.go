package unfold

// This file has what a proof knows of datatypes and definitions. A datatype is a carrier set and each
// operator a total function, of which these axioms are true however the partial ones are completed.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// An abstract codec says nothing of what values are, so it decodes none.
type abstract struct {
	e *encoder
	t *formula.Type
}

func (a abstract) coreType() *formula.Type { return formula.GivenType(a.t.String()) }

func (a abstract) name(o *formula.Operator) string { return symbolAt(o, a.t.Arguments()).name() }

func (a abstract) construct(c *formula.Operator, fields []*formula.Formula) *formula.Formula {
	return uninterpreted(a.name(c), a.coreType(), fields...)
}

func (a abstract) made(c *formula.Operator, value *formula.Formula) *formula.Formula {
	return same(uninterpreted("constructor of "+a.t.String(), formula.IntegerType, value), formula.NewInt(int64(slices.Index(c.Datatype.Constructors, c))))
}

func (a abstract) field(c *formula.Operator, i int, value *formula.Formula) *formula.Formula {
	return uninterpreted(a.name(c.Destructors[i]), a.e.coreType(a.t.Arguments().Type(c.Parameters[i].Type)), value)
}

func (a abstract) set(dataSet *formula.Formula) *formula.Formula {
	if dataSet.IsTypeExpression() {
		return a.coreType().Set()
	}
	return uninterpreted(a.name(dataSet.Operator), formula.PowerType(a.coreType()), a.e.encodeAll(dataSet.Args)...)
}

func (abstract) decode(decoder, eval.Value) *eval.Data { return nil }

// datatypeAxioms says that the constructors of t are injective, differ, and make every value out of smaller ones.
func (a abstract) datatypeAxioms() []*formula.Formula {
	var axioms, cases []*formula.Formula
	value := formula.NewIdent("v#", a.coreType())
	height := func(v *formula.Formula) *formula.Formula {
		return uninterpreted("height of "+a.t.String(), formula.IntegerType, v)
	}
	for _, c := range a.t.Datatype().Constructors {
		fields := a.e.encodeAll(numbered("f", c.Parameters, a.t.Arguments()))
		whole, parts := a.construct(c, fields), make([]*formula.Formula, len(fields))
		facts := []*formula.Formula{a.made(c, whole)}
		for i, field := range fields {
			facts, parts[i] = append(facts, same(a.field(c, i, whole), field)), a.field(c, i, value)
		}
		for _, i := range children(c) {
			facts = append(facts, formula.New(formula.Less, height(fields[i]), height(whole)))
		}
		cases = append(cases, a.made(c, value))
		axioms = append(axioms, forall(all(facts...), fields...), forall(implies(a.made(c, value), same(value, a.construct(c, parts))), value))
	}
	return append(axioms, forall(some(cases...), value))
}

// equations returns what defines a symbol, with the operators of theories still in it.
func equations(s symbol) (found []*formula.Formula) {
	o, types := s.operator, s.types()
	names := numbered("a", o.Parameters, types)
	switch o.Meaning {
	case formula.Direct:
		f := o.Apply(types, names...)
		return []*formula.Formula{forall(same(f, f.Instantiate(o.Definition)), names...)}
	case formula.Recursive:
		for _, c := range o.Cases {
			fields, args := numbered("f", c.Pattern.Args, types), slices.Clone(names)
			args[o.Inductive] = c.Pattern.Operator.Apply(names[o.Inductive].Type.Arguments(), fields...)
			if f := o.Apply(types, args...); c.Structural {
				found = append(found, forall(same(f, caseValue(f, c.Pattern.Operator, fields)), slices.Concat(names[:o.Inductive], fields, names[o.Inductive+1:])...))
			}
		}
	case formula.DataSet:
		set := o.Apply(types, names...)
		for _, c := range o.Datatype.Constructors {
			fields := numbered("f", c.Parameters, types)
			found = append(found, forall(same(formula.New(formula.In, c.Apply(types, fields...), set), fieldsIn(set, c, fields)), slices.Concat(names, fields)...))
		}
	}
	return found
}

// expandRight expands the right side of an equation. Its left side would become the same.
func (x *expander) expandRight(equation *formula.Formula) *formula.Formula {
	if equation.Op == formula.Forall {
		return equation.WithArgs(x.expandRight(equation.Args[0]))
	}
	return equation.WithArgs(equation.Args[0], x.expand(equation.Args[1]))
}
