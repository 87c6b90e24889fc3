package closure

// This file compiles an expression to the words of its row.

import (
	"math/bits"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/explore/internal/words"
	"github.com/evb-toolkit/evb/translate/lower"
)

func memberWidth(set *lower.Expr) int { return words.Width(set.Type.Elem) }

func (c *compiler) word(e *lower.Expr) *Word { return c.row(e)[0] }

func (c *compiler) row(e *lower.Expr) []*Word {
	row := c.columns(e)
	for i, w := range row {
		if value, ok := settle(c, e, w.Of); ok {
			row[i] = &Word{plus: value}
		}
	}
	return row
}

// isPart reports whether e is taken from a row, so that a set comes as its handle.
func isPart(e *lower.Expr) bool {
	return slices.Contains([]lower.Op{lower.Local, lower.Left, lower.Right, lower.Apply, lower.Lookup, lower.Find}, e.Op)
}

func (c *compiler) columns(e *lower.Expr) []*Word {
	if e.Type.Kind == formula.Power && !isPart(e) {
		s := c.set(e)
		return []*Word{computed(func(f *Frame) int64 { return f.table.Handle(s(f)) })}
	}
	row := make([]*Word, words.Width(e.Type))
	each := func(column func(i int) *Word) []*Word {
		for i := range row {
			row[i] = column(i)
		}
		return row
	}
	switch e.Op {
	case lower.Literal:
		if !e.Int.IsInt64() || !words.Fits(e.Int.Int64()) {
			refuse("%v is too large", e.Int)
		}
		return []*Word{{plus: e.Int.Int64()}}
	case lower.Variable, lower.Local:
		if value, constant := c.Constants[e.Name]; constant && e.Op == lower.Variable {
			return each(func(i int) *Word { return &Word{plus: value[i]} })
		}
		return each(func(i int) *Word { return &Word{slot: c.slotOf(e) + i} })
	case lower.Pair:
		return slices.Concat(c.row(e.Args[0]), c.row(e.Args[1]))
	case lower.Left:
		return c.row(e.Args[0])[:len(row)]
	case lower.Right:
		return c.row(e.Args[0])[words.Width(e.Args[0].Type.Left):]
	case lower.If:
		p, a, b := c.test(e.Args[0]), c.row(e.Args[1]), c.row(e.Args[2])
		return each(func(i int) *Word { return either(p, a[i], b[i]) })
	case lower.Checked:
		defined, a := checked(c, e, c.row)
		return each(func(i int) *Word { return either(defined, a[i], computed((*Frame).fail)) })
	case lower.Apply, lower.Lookup:
		return each(func(i int) *Word { return c.application(e, i) })
	case lower.Find:
		return each(func(i int) *Word { return c.first(e, i) })
	case lower.Card, lower.Least, lower.Greatest:
		return []*Word{c.measure(e)}
	default:
		return []*Word{c.arithmetic(e)}
	}
}

func either(p Test, a, b *Word) *Word {
	return computed(func(f *Frame) int64 {
		if p(f) {
			return a.Of(f)
		}
		return b.Of(f)
	})
}

// application compiles one column of f(x). A Lookup outside the domain gives zero, which is a value of every type.
func (c *compiler) application(e *lower.Expr, column int) *Word {
	r, key, strict := e.Args[0], c.row(e.Args[1]), e.Op == lower.Apply
	width := memberWidth(r)
	column += len(key)
	if slot, held := c.heldAt(r); held && len(key) == 1 {
		return heldApplication(slot, width, column, key[0], strict)
	}
	s, x := c.set(r), gather(key)
	lookUp := computed(func(f *Frame) int64 {
		rows := s(f)
		if at, found := words.Seek(rows, width, x(f)); found {
			return rows[at+column]
		}
		f.Failed = f.Failed || strict
		return 0
	})
	if !strict {
		return lookUp
	}
	return either(c.isFunction(r), lookUp, computed((*Frame).fail))
}

// first compiles one column of a Find.
func (c *compiler) first(e *lower.Expr, column int) *Word {
	var body Test
	over, width := c.set(e.Args[0]), memberWidth(e.Args[0])
	slot := c.within(e, func(b *lower.Expr) { body = c.test(b) })
	return computed(func(f *Frame) int64 {
		rows := over(f)
		for mark := f.top; len(rows) > 0 && f.spend(1); rows, f.top = rows[width:], mark {
			if f.bind(slot, rows[:width]); body(f) {
				return rows[column]
			}
		}
		return 0
	})
}

func (c *compiler) measure(e *lower.Expr) *Word {
	s, width, op := c.set(e.Args[0]), memberWidth(e.Args[0]), e.Op
	return computed(func(f *Frame) int64 {
		switch rows := s(f); {
		case op == lower.Card:
			return int64(len(rows) / width)
		case len(rows) == 0:
			return f.fail()
		case op == lower.Least:
			return rows[0]
		default:
			return rows[len(rows)-1]
		}
	})
}

// operations are those on two integers that are too rare for a closure of their own.
var operations = map[lower.Op]func(f *Frame, a, b int64) int64{
	lower.Multiply: (*Frame).times,
	lower.Power:    (*Frame).power,
	lower.Min:      func(_ *Frame, a, b int64) int64 { return min(a, b) },
	lower.Max:      func(_ *Frame, a, b int64) int64 { return max(a, b) },
	lower.Divide: func(f *Frame, a, b int64) int64 {
		if b == 0 {
			return f.fail()
		}
		return a / b
	},
	lower.Modulo: func(f *Frame, a, b int64) int64 {
		if a < 0 || b <= 0 {
			return f.fail()
		}
		return a % b
	},
}

func (c *compiler) arithmetic(e *lower.Expr) *Word {
	if e.Op == lower.Negate {
		a := c.word(e.Args[0])
		return computed(func(f *Frame) int64 { return -a.Of(f) })
	}
	operation := operations[e.Op]
	if operation == nil && e.Op != lower.Add && e.Op != lower.Subtract {
		refuse("operation %d is not compiled as a value", e.Op)
	}
	a, b := c.word(e.Args[0]), c.word(e.Args[1])
	switch e.Op {
	case lower.Add:
		return computed(func(f *Frame) int64 { return f.fitted(a.Of(f) + b.Of(f)) })
	case lower.Subtract:
		return computed(func(f *Frame) int64 { return f.fitted(a.Of(f) - b.Of(f)) })
	default:
		return computed(func(f *Frame) int64 { return operation(f, a.Of(f), b.Of(f)) })
	}
}

func (f *Frame) times(a, b int64) int64 {
	if high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b))); high != 0 || low > words.Limit {
		return f.fail()
	}
	return a * b
}

func (f *Frame) power(base, exponent int64) int64 {
	if base < 0 || exponent < 0 {
		return f.fail()
	}
	if base <= 1 {
		exponent = min(exponent, 1)
	}
	result := int64(1)
	for ; exponent > 0 && !f.Failed; exponent-- {
		result = f.times(result, base)
	}
	return result
}
