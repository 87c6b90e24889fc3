package unfold

// This file encodes a datatype that has the shape of a list as a sequence, 1‥n → T, head first.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
)

type list struct {
	e          *encoder
	t          *formula.Type
	end, link  *formula.Operator
	next       int   // the field of link that holds the rest
	itemFields []int // its other fields
}

// isList reports whether a datatype has a constructor with no field, and another with one child and something else.
func isList(d *formula.Datatype) bool {
	l := listShape(d)
	return len(d.Constructors) == 2 && l.end != nil && l.link != nil && len(l.itemFields) > 0 &&
		!slices.ContainsFunc(l.itemFields, func(i int) bool { return d.OccursIn(l.link.Parameters[i].Type) })
}

func listShape(d *formula.Datatype) *list {
	l := &list{}
	for _, c := range d.Constructors {
		if below := children(c); len(c.Parameters) == 0 {
			l.end = c
		} else if len(below) == 1 {
			l.link, l.next, l.itemFields = c, below[0], nil
			for i := range c.Parameters {
				if i != l.next {
					l.itemFields = append(l.itemFields, i)
				}
			}
		}
	}
	return l
}

func newList(e *encoder, t *formula.Type) *list {
	l := listShape(t.Datatype())
	l.e, l.t = e, t
	return l
}

func (l *list) coreType() *formula.Type {
	types := make([]*formula.Type, len(l.itemFields))
	for i, field := range l.itemFields {
		types[i] = l.e.coreType(l.t.Arguments().Type(l.link.Parameters[field].Type))
	}
	return formula.RelationType(formula.IntegerType, tupleType(types))
}

var one = formula.NewInt(1)

func (l *list) construct(c *formula.Operator, fields []*formula.Formula) *formula.Formula {
	if c == l.end {
		return emptySet(l.coreType().Elem)
	}
	item := fold(formula.Pair, slices.Delete(slices.Clone(fields), l.next, l.next+1))
	return graft(pair(one, item), moved(fields[l.next], linear{}, func(position *formula.Formula) (*formula.Formula, *formula.Formula) {
		return formula.Top, linear{}.under(0, position)
	}))
}

func (l *list) made(c *formula.Operator, value *formula.Formula) *formula.Formula {
	if c == l.end {
		return same(value, emptySet(l.coreType().Elem))
	}
	return formula.New(formula.NotEq, value, emptySet(l.coreType().Elem))
}

func (l *list) field(_ *formula.Operator, i int, value *formula.Formula) *formula.Formula {
	if i == l.next {
		return moved(value, linear{}, func(position *formula.Formula) (*formula.Formula, *formula.Formula) {
			return linear{}.within(0, position)
		})
	}
	return component(apply(value, one), slices.Index(l.itemFields, i), len(l.itemFields))
}

func (l *list) set(dataSet *formula.Formula) *formula.Formula {
	sets := make([]*formula.Formula, len(l.itemFields))
	for i, field := range l.itemFields {
		sets[i] = l.e.encode(fieldSet(dataSet, l.link.Parameters[field].Type))
	}
	s := fresh("s", l.coreType(), sets...)
	sequences := formula.New(formula.TotalFunctions, formula.New(formula.Interval, one, formula.New(formula.Card, s)), fold(formula.Cross, sets))
	return comprehension(all(formula.New(formula.Finite, s), in(s, sequences)), s, s)
}

func (l *list) decode(d decoder, v eval.Value) *eval.Data {
	sequence, listed := v.(*eval.Set)
	if !listed {
		return nil
	}
	rest := &eval.Data{Constructor: l.end}
	for n, entry := range slices.Backward(sequence.Members()) {
		if eval.Compare(entry.(eval.Pair).Left, eval.NewInt(int64(n+1))) != 0 {
			return nil
		}
		fields := slices.Insert(untuple(entry.(eval.Pair).Right, len(l.itemFields)), l.next, eval.Value(rest))
		if rest = d.data(l.t, l.link, func(i int) eval.Value { return fields[i] }); rest == nil {
			return nil
		}
	}
	return rest
}
