package unfold

// This file encodes a constructor and its fields as one tuple, without the fields that are of the
// datatype itself. For a datatype that is not recursive, that is the whole value.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// A node starts with a tag, unless the datatype is a record. Then it has a slot for each field of
// every constructor. The slots of the other constructors hold a fixed value.
type node struct {
	e      *encoder
	t      *formula.Type
	tagged bool
	slots  []slot
}

type slot struct {
	constructor *formula.Operator
	field       int
	unused      *formula.Formula // the fixed value
}

func newNode(e *encoder, t *formula.Type) *node {
	d := t.Datatype()
	n := &node{e: e, t: t, tagged: len(d.Constructors) > 1 || isEnumeration(d)}
	if n.tagged {
		e.members[formula.GivenType(d.Name)] = tag(d.Constructors[0])
	}
	for _, c := range d.Constructors {
		for i, field := range c.Parameters {
			if field.Type == c.Result {
				continue
			}
			if d.OccursIn(field.Type) {
				refuse("%s is recursive through %v, and only direct recursion has an encoding", d.Name, field.Type)
			}
			s := slot{constructor: c, field: i}
			if n.tagged {
				s.unused = e.anyValue(e.coreType(t.Arguments().Type(field.Type)))
			}
			n.slots = append(n.slots, s)
		}
	}
	return n
}

// anyValue returns something of a core type. For a carrier set that takes a constant, whose value does not matter.
func (e *encoder) anyValue(t *formula.Type) *formula.Formula {
	switch t.Kind {
	case formula.Integer:
		return formula.NewInt(0)
	case formula.Boolean:
		return formula.New(formula.FalseValue)
	case formula.Power:
		return emptySet(t.Elem)
	case formula.Product:
		return pair(e.anyValue(t.Left), e.anyValue(t.Right))
	}
	if e.members[t] == nil {
		e.members[t] = formula.NewIdent("unused "+t.Name, t)
		e.fillers = append(e.fillers, e.members[t])
	}
	return e.members[t]
}

// tag returns the constant that stands for a constructor. It is in a carrier set that has the datatype's
// name. The language reserves both names, so no model has them.
func tag(c *formula.Operator) *formula.Formula {
	return formula.NewIdent(c.Symbol, formula.GivenType(c.Datatype.Name))
}

// tags returns the axiom that the tags are all the members of their carrier set, and differ.
func tags(d *formula.Datatype) *formula.Formula {
	parts := []*formula.Formula{formula.GivenType(d.Name).Set()}
	for _, c := range d.Constructors {
		parts = append(parts, singleton(tag(c)))
	}
	return formula.New(formula.Partition, parts...)
}

func (n *node) width() int {
	if n.tagged {
		return len(n.slots) + 1
	}
	return len(n.slots)
}

func (n *node) slotAt(value *formula.Formula, i int) *formula.Formula {
	return component(value, i+n.width()-len(n.slots), n.width())
}

func (n *node) coreType() *formula.Type {
	var types []*formula.Type
	if n.tagged {
		types = append(types, formula.GivenType(n.t.Name))
	}
	for _, s := range n.slots {
		types = append(types, n.e.coreType(n.t.Arguments().Type(s.constructor.Parameters[s.field].Type)))
	}
	return tupleType(types)
}

func (n *node) construct(c *formula.Operator, fields []*formula.Formula) *formula.Formula {
	var parts []*formula.Formula
	if n.tagged {
		parts = append(parts, tag(c))
	}
	for _, s := range n.slots {
		if s.constructor == c {
			parts = append(parts, fields[s.field])
		} else {
			parts = append(parts, s.unused)
		}
	}
	return fold(formula.Pair, parts)
}

func (n *node) made(c *formula.Operator, value *formula.Formula) *formula.Formula {
	if !n.tagged {
		return formula.Top
	}
	return same(component(value, 0, n.width()), tag(c))
}

func (n *node) slotOf(c *formula.Operator, field int) int {
	return slices.IndexFunc(n.slots, func(s slot) bool { return s.constructor == c && s.field == field })
}

func (n *node) field(c *formula.Operator, i int, value *formula.Formula) *formula.Formula {
	return n.slotAt(value, n.slotOf(c, i))
}

func (n *node) set(dataSet *formula.Formula) *formula.Formula {
	sets := make([]*formula.Formula, len(n.slots))
	for i, s := range n.slots {
		sets[i] = n.e.encode(fieldSet(dataSet, s.constructor.Parameters[s.field].Type))
	}
	switch {
	case !n.tagged:
		return fold(formula.Cross, sets)
	case len(sets) == 0:
		return n.coreType().Set()
	}
	// The product says nothing that the rest does not, but it shows the engines where to look.
	value, ranges := fresh("v", n.coreType(), sets...), []*formula.Formula{formula.GivenType(n.t.Name).Set()}
	var conditions []*formula.Formula
	for i, s := range n.slots {
		content, set := n.slotAt(value, i), sets[i]
		used, either := member(content, set), set
		if hasComprehension(set) {
			either = set.Type.Elem.Set()
		} else if !set.IsTypeExpression() {
			either = formula.New(formula.Union, set, singleton(s.unused))
		}
		made := n.made(s.constructor, value)
		ranges, conditions = append(ranges, either), append(conditions, implies(made, used), implies(not(made), same(content, s.unused)))
	}
	return comprehension(all(in(value, fold(formula.Cross, ranges)), all(conditions...)), value, value)
}

func (n *node) decode(d decoder, v eval.Value) *eval.Data { return n.decodeWith(d, v, nil) }

// decodeWith takes the fields that are of the datatype itself from below, which numbers them from 0.
func (n *node) decodeWith(d decoder, v eval.Value, below func(child int) eval.Value) *eval.Data {
	parts, constructors := untuple(v, n.width()), n.t.Datatype().Constructors
	c := constructors[0]
	if n.tagged {
		element, isElement := parts[0].(eval.Element)
		i := slices.IndexFunc(constructors, func(c *formula.Operator) bool {
			known, ok := d.names[c.Symbol].(eval.Element)
			return ok && isElement && known.Index == element.Index
		})
		if i < 0 {
			return nil
		}
		c, parts = constructors[i], parts[1:]
	}
	return d.data(n.t, c, func(i int) eval.Value {
		at := n.slotOf(c, i)
		if at < 0 {
			return below(slices.Index(children(c), i))
		}
		return parts[at]
	})
}

// children returns the positions of a constructor's fields that are of its own datatype.
func children(c *formula.Operator) (positions []int) {
	for i, field := range c.Parameters {
		if field.Type == c.Result {
			positions = append(positions, i)
		}
	}
	return positions
}
