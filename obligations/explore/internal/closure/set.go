package closure

// This file compiles expressions that are sets, and leaves their operators to algebra.go.

import (
	"slices"

	"github.com/evb-toolkit/evb/obligations/explore/internal/words"
	"github.com/evb-toolkit/evb/translate/lower"
)

func fixed(rows []int64) List { return func(*Frame) []int64 { return rows } }

// heldAt returns the slot of a set that is a name, and no constant.
func (c *compiler) heldAt(e *lower.Expr) (slot int, held bool) {
	if _, constant := c.Constants[e.Name]; e.Op != lower.Variable || constant {
		return 0, false
	}
	return c.slotOf(e), true
}

func (c *compiler) set(e *lower.Expr) List {
	if slot, held := c.heldAt(e); held {
		return func(f *Frame) []int64 { return f.Sets[slot].Rows }
	}
	if e.Op == lower.Variable {
		return fixed(c.Constants[e.Name])
	}
	list := c.list(e)
	if rows, ok := settle(c, e, list); ok {
		return fixed(slices.Clone(rows))
	}
	return list
}

func (c *compiler) list(e *lower.Expr) List {
	if isPart(e) {
		handle := c.word(e)
		return func(f *Frame) []int64 { return f.table.Set(handle.Of(f)) }
	}
	switch e.Op {
	case lower.Empty:
		return fixed(nil)
	case lower.Prefix:
		return interval(&Word{}, &Word{plus: e.Int.Int64() - 1})
	case lower.Interval:
		return interval(c.word(e.Args[0]), c.word(e.Args[1]))
	case lower.Enumerate:
		return c.enumeration(e.Args)
	case lower.If:
		return branch(c.test(e.Args[0]), c.set(e.Args[1]), c.set(e.Args[2]))
	case lower.Checked:
		defined, s := checked(c, e, c.set)
		return branch(defined, s, func(f *Frame) []int64 { f.fail(); return nil })
	case lower.Filter:
		return c.filter(e)
	case lower.Collect, lower.Tabulate, lower.UnionOver:
		return c.collection(e)
	default:
		return c.algebra(e)
	}
}

func branch(p Test, s, t List) List {
	return func(f *Frame) []int64 {
		if p(f) {
			return s(f)
		}
		return t(f)
	}
}

func interval(from, to *Word) List {
	return func(f *Frame) []int64 {
		low, high := from.Of(f), to.Of(f)
		if high-low >= MaxMembers {
			f.fail()
			return nil
		}
		list := f.room(int(max(high-low+1, 0)))
		for i := low; i <= high; i++ {
			list = append(list, i)
		}
		return list
	}
}

func (c *compiler) enumeration(members []*lower.Expr) List {
	var all []*Word
	for _, member := range members {
		all = append(all, c.row(member)...)
	}
	rows, width := gather(all), len(all)/len(members)
	if len(members) == 1 {
		return rows
	}
	return func(f *Frame) []int64 { return words.Normalize(rows(f), width) }
}

func (c *compiler) filter(e *lower.Expr) List {
	var body Test
	over, width := c.set(e.Args[0]), memberWidth(e.Args[0])
	slot := c.within(e, func(b *lower.Expr) { body = c.test(b) })
	return func(f *Frame) []int64 {
		rows := over(f)
		if !f.spend(len(rows)) {
			return nil
		}
		kept := f.room(len(rows))
		for mark := f.top; len(rows) > 0; rows, f.top = rows[width:], mark {
			if f.bind(slot, rows[:width]); body(f) {
				kept = appendRow(kept, rows[:width])
			}
		}
		return kept
	}
}

// appendRow is append for a few words, for which a call to copy them does not pay.
func appendRow(list, row []int64) []int64 {
	for _, w := range row { //nolint:staticcheck // A call is slower.
		list = append(list, w)
	}
	return list
}

// collection compiles a binder that puts together what its body gives for each member of a set.
func (c *compiler) collection(e *lower.Expr) List {
	var body List
	over, width, resultWidth := c.set(e.Args[0]), memberWidth(e.Args[0]), memberWidth(e)
	slot := c.within(e, func(b *lower.Expr) {
		switch e.Op {
		case lower.UnionOver:
			body = c.set(b)
		case lower.Tabulate:
			body = gather(slices.Concat(c.row(e.Bound), c.row(b)))
		default:
			body = gather(c.row(b))
		}
	})
	return func(f *Frame) []int64 {
		var all []int64
		for rows := over(f); len(rows) > 0 && f.spend(1); rows = rows[width:] {
			f.bind(slot, rows[:width])
			part := body(f)
			all = appendRow(f.extend(all, len(part)), part)
		}
		return f.normalized(all, resultWidth)
	}
}

// normalized makes a set of some rows, unless they are too many.
func (f *Frame) normalized(rows []int64, width int) []int64 {
	if f.Failed || len(rows) > MaxMembers*width {
		f.fail()
		return nil
	}
	return words.Normalize(rows, width)
}
