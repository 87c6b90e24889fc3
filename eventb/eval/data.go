package eval

// This file has the values of datatypes, and the sets of them such as List(S).

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A Data is a value of a datatype. [Compare] must accept its fields.
type Data struct {
	Constructor *formula.Operator
	Fields      []Value
}

func (*Data) isValue() {}

func (d *Data) String() string { return applicationText(d.Constructor.Symbol, d.Fields) }

func applicationText(symbol string, args []Value) string {
	if len(args) == 0 {
		return symbol
	}
	texts := make([]string, len(args))
	for i, arg := range args {
		texts[i] = arg.String()
	}
	return symbol + "(" + strings.Join(texts, ", ") + ")"
}

func (d *Data) compare(other *Data) int {
	if constructors := d.Constructor.Datatype.Constructors; d.Constructor != other.Constructor {
		return cmp.Compare(slices.Index(constructors, d.Constructor), slices.Index(constructors, other.Constructor))
	}
	return slices.CompareFunc(d.Fields, other.Fields, Compare)
}

// A dataSet holds the values of a datatype that are built from the members of some sets.
type dataSet struct {
	element *formula.Type
	args    []Value
}

func newDataSet(element *formula.Type, args []Value) *dataSet { return &dataSet{element, args} }

func (*dataSet) isValue()                 {}
func (d *dataSet) setType() *formula.Type { return formula.PowerType(d.element) }
func (d *dataSet) String() string         { return applicationText(d.element.Name, d.args) }

// field returns the set from which a field takes its values, given its declared type.
func (d *dataSet) field(e *evaluation, t *formula.Type) set {
	if i := slices.Index(d.element.Datatype().Parameters, t); i >= 0 {
		return d.args[i].(set)
	}
	actual := d.element.Arguments().Type(t)
	switch t.Kind {
	case formula.Power:
		return &powerSet{d.field(e, t.Elem), false, formula.PowerType(actual)}
	case formula.Product:
		return &product{d.field(e, t.Left), d.field(e, t.Right), formula.PowerType(actual)}
	case formula.Data:
		var args []Value
		for _, parameter := range t.Datatype().Parameters {
			args = append(args, d.field(e, t.Arguments()[parameter]))
		}
		return newDataSet(actual, args)
	default:
		return e.universe(t)
	}
}

func (d *dataSet) has(e *evaluation, v Value) bool {
	e.spend(1)
	data := v.(*Data)
	for i, field := range data.Constructor.Parameters {
		if !d.field(e, field.Type).has(e, data.Fields[i]) {
			return false
		}
	}
	return true
}

func (d *dataSet) isUniverse(e *evaluation) bool {
	for i, parameter := range d.element.Datatype().Parameters {
		if !e.isUniverse(d.args[i].(set), d.element.Arguments()[parameter]) {
			return false
		}
	}
	return true
}

// tuples returns the set of the values of a constructor's fields, as nested pairs that start with TRUE.
func (d *dataSet) tuples(e *evaluation, c *formula.Operator, self set) set {
	var tuples set = NewSet(Bool(true))
	t, datatype := formula.BooleanType, d.element.Datatype()
	for _, field := range c.Parameters {
		t = formula.ProductType(t, d.element.Arguments().Type(field.Type))
		values := self
		if field.Type != datatype.Of(datatype.Parameters...) {
			values = d.field(e, field.Type)
		}
		tuples = &product{tuples, values, formula.PowerType(t)}
	}
	return tuples
}

func (d *dataSet) finite(e *evaluation) bool {
	datatype := d.element.Datatype()
	if !datatype.IsRecursive() {
		return !slices.ContainsFunc(datatype.Constructors, func(c *formula.Operator) bool { return !d.tuples(e, c, nil).finite(e) })
	}
	if d.isUniverse(e) && slices.ContainsFunc(datatype.Constructors, nestsDirectly) {
		return false
	}
	panic(undecided("%v may be infinite", d))
}

func nestsDirectly(c *formula.Operator) bool {
	return slices.ContainsFunc(c.Parameters, func(field *formula.Formula) bool { return field.Type == c.Result })
}

func (d *dataSet) count(e *evaluation) *big.Int {
	total := new(big.Int)
	for _, c := range d.element.Datatype().Constructors {
		total.Add(total, d.tuples(e, c, nil).count(e))
	}
	return total
}

func (d *dataSet) each(e *evaluation, q query, yield func(Value) bool) bool {
	datatype := d.element.Datatype()
	switch {
	case q.pattern != nil:
		return !d.has(e, q.pattern) || yield(q.pattern)
	case !datatype.IsRecursive():
		var doubt *failure
		for _, c := range datatype.Constructors {
			goesOn := true
			doubt = cmp.Or(attempt(func() { goesOn = d.build(e, c, nil, q.guess, yield) }), doubt)
			if !goesOn {
				return false
			}
		}
		return complete(doubt)
	case q.guess && !d.sample(e, yield):
		return false
	default:
		panic(undecided("%v has too many members to try", d))
	}
}

// build yields what a constructor makes, with the members of self for the fields of its own type.
func (d *dataSet) build(e *evaluation, c *formula.Operator, self set, guess bool, yield func(Value) bool) bool {
	return d.tuples(e, c, self).each(e, query{guess: guess}, func(tuple Value) bool {
		fields := make([]Value, len(c.Parameters))
		for i := range slices.Backward(fields) {
			tuple, fields[i] = tuple.(Pair).Left, tuple.(Pair).Right
		}
		return yield(&Data{c, fields})
	})
}

// sample yields some of the smallest members of a recursive datatype.
func (d *dataSet) sample(e *evaluation, yield func(Value) bool) bool {
	const levels, perConstructor = 4, 3
	var found []Value
	for range levels {
		below := NewSet(found...)
		for _, c := range d.element.Datatype().Constructors {
			if slices.ContainsFunc(c.Parameters, func(field *formula.Formula) bool {
				return field.Type != c.Result && c.Datatype.OccursIn(field.Type)
			}) {
				continue
			}
			room := len(found) + perConstructor
			_ = attempt(func() { // a short sample is as good
				d.build(e, c, below, true, func(v Value) bool {
					if !below.Has(v) {
						found = append(found, v)
					}
					return len(found) < room
				})
			})
		}
	}
	return !slices.ContainsFunc(found, func(v Value) bool { return !yield(v) })
}
