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
	// boxed says that the field's type has no value to name, so that the slot holds a set with one member or none.
	boxed bool
}

func newNode(e *encoder, t *formula.Type) *node {
	d := t.Datatype()
	n := &node{e: e, t: t, tagged: len(d.Constructors) > 1 || isEnumeration(d)}
	for _, c := range d.Constructors {
		for i, field := range c.Parameters {
			if field.Type == c.Result {
				continue
			}
			if d.OccursIn(field.Type) {
				refuse("%s is recursive through %v, and only direct recursion has an encoding", d.Name, field.Type)
			}
			s, fieldType := slot{constructor: c, field: i}, t.Arguments().Type(field.Type)
			if s.unused = e.anyValue(fieldType); s.unused == nil && n.tagged {
				s.unused, s.boxed = emptySet(e.coreType(fieldType)), true
			}
			n.slots = append(n.slots, s)
		}
	}
	return n
}

// anyValue returns something of the type that encodes t, or nil if nothing can be named.
func (e *encoder) anyValue(t *formula.Type) *formula.Formula {
	switch core := e.coreType(t); {
	case core.Kind == formula.Integer:
		return formula.NewInt(0)
	case core.Kind == formula.Boolean:
		return formula.New(formula.FalseValue)
	case core.Kind == formula.Power:
		return emptySet(core.Elem)
	case t.Kind == formula.Product:
		if left, right := e.anyValue(t.Left), e.anyValue(t.Right); left != nil && right != nil {
			return pair(left, right)
		}
	case t.Kind == formula.Data && isEnumeration(t.Datatype()):
		return tag(t.Datatype().Constructors[0])
	}
	return nil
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
		t := n.e.coreType(n.t.Arguments().Type(s.constructor.Parameters[s.field].Type))
		if s.boxed {
			t = formula.PowerType(t)
		}
		types = append(types, t)
	}
	return tupleType(types)
}

func (n *node) construct(c *formula.Operator, fields []*formula.Formula) *formula.Formula {
	var parts []*formula.Formula
	if n.tagged {
		parts = append(parts, tag(c))
	}
	for _, s := range n.slots {
		switch {
		case s.constructor != c:
			parts = append(parts, s.unused)
		case s.boxed:
			parts = append(parts, singleton(fields[s.field]))
		default:
			parts = append(parts, fields[s.field])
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
	at := n.slotOf(c, i)
	if n.slots[at].boxed {
		return apply(formula.New(formula.Cross, singleton(trueValue), n.slotAt(value, at)), trueValue)
	}
	return n.slotAt(value, at)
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
		if s.boxed {
			x := fresh("x", set.Type.Elem, value, set)
			used, either = formula.NewBinder(formula.Exists, []*formula.Formula{x}, all(formula.New(formula.In, x, content), member(x, set), same(content, singleton(x)))), formula.New(formula.PowerSet, set)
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
		if !n.slots[at].boxed {
			return parts[at]
		}
		if box, ok := parts[at].(*eval.Set); ok && len(box.Members()) == 1 {
			return box.Members()[0]
		}
		return nil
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
