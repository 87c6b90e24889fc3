package closure

// This file compiles predicates.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/explore/internal/words"
	"github.com/evb-toolkit/evb/translate/lower"
)

func always(holds bool) Test { return func(*Frame) bool { return holds } }

func (c *compiler) test(e *lower.Expr) Test {
	test := c.predicate(e)
	if holds, ok := settle(c, e, test); ok {
		return always(holds)
	}
	return test
}

func (c *compiler) predicate(e *lower.Expr) Test {
	switch e.Op {
	case lower.True, lower.False:
		return always(e.Op == lower.True)
	case lower.Not:
		return c.negation(e.Args[0])
	case lower.And, lower.Or:
		return c.connective(e.Op, e.Args)
	case lower.Implies:
		p, q := c.test(e.Args[0]), c.test(e.Args[1])
		return func(f *Frame) bool { return !p(f) || q(f) }
	case lower.Iff:
		p, q := c.test(e.Args[0]), c.test(e.Args[1])
		return func(f *Frame) bool { return p(f) == q(f) }
	case lower.Checked:
		defined, p := checked(c, e, c.test)
		return func(f *Frame) bool { return f.require(defined) && p(f) }
	case lower.Equal:
		return c.equality(e.Args[0], e.Args[1])
	case lower.Less, lower.LessEq, lower.Greater, lower.GreaterEq:
		return c.comparison(orders[e.Op], e.Args[0], e.Args[1])
	case lower.Forall, lower.Exists:
		return c.quantifier(e)
	case lower.ForallBetween, lower.ExistsBetween:
		return c.quantifierBetween(e)
	default:
		return c.setPredicate(e)
	}
}

// require fails unless a test holds.
func (f *Frame) require(test Test) bool {
	if !test(f) {
		f.Failed = true
	}
	return !f.Failed
}

func isWord(t *formula.Type) bool { return t.Kind != formula.Power && t.Kind != formula.Product }

func (c *compiler) negation(e *lower.Expr) Test {
	if o, compares := orders[e.Op]; compares && isWord(e.Args[0].Type) {
		return c.comparison(o.negated(), e.Args[0], e.Args[1])
	}
	p := c.test(e)
	return func(f *Frame) bool { return !p(f) }
}

func (c *compiler) connective(op lower.Op, args []*lower.Expr) Test {
	if len(args) == 1 {
		return c.test(args[0])
	}
	p, q := c.connective(op, args[:len(args)/2]), c.connective(op, args[len(args)/2:])
	if op == lower.And {
		return func(f *Frame) bool { return p(f) && q(f) }
	}
	return func(f *Frame) bool { return p(f) || q(f) }
}

func (c *compiler) equality(x, y *lower.Expr) Test {
	if isWord(x.Type) {
		return c.comparison(orders[lower.Equal], x, y)
	}
	var a, b List
	if x.Type.Kind == formula.Power {
		a, b = c.set(x), c.set(y)
	} else {
		a, b = gather(c.row(x)), gather(c.row(y))
	}
	return func(f *Frame) bool { return slices.Equal(a(f), b(f)) }
}

func (c *compiler) comparison(o order, x, y *lower.Expr) Test {
	return comparison(o, c.passing(x), c.passing(y))
}

func (c *compiler) setPredicate(e *lower.Expr) Test {
	switch e.Op {
	case lower.Distinct:
		list, size := c.enumeration(e.Args), len(e.Args)*words.Width(e.Args[0].Type)
		return func(f *Frame) bool { return len(list(f)) == size }
	case lower.IsEmpty:
		s := c.set(e.Args[0])
		return func(f *Frame) bool { return len(s(f)) == 0 }
	case lower.Has, lower.HasKey:
		if e.Args[0].Op == lower.Prefix && (c.total || !e.Args[1].CanFail()) {
			return always(true)
		}
		s, width, key := c.set(e.Args[0]), memberWidth(e.Args[0]), c.row(e.Args[1])
		if len(key) == 1 {
			x := key[0]
			return func(f *Frame) bool { _, found := words.SeekWord(s(f), width, x.Of(f)); return found }
		}
		x := gather(key)
		return func(f *Frame) bool { _, found := words.Seek(s(f), width, x(f)); return found }
	case lower.Subset, lower.ProperSubset:
		s, t, width, proper := c.set(e.Args[0]), c.set(e.Args[1]), memberWidth(e.Args[0]), e.Op == lower.ProperSubset
		return func(f *Frame) bool {
			a, b := s(f), t(f)
			return (len(a) < len(b) || !proper && len(a) == len(b)) && includes(b, a, width)
		}
	case lower.IsFunction:
		return c.isFunction(e.Args[0])
	default:
		refuse("operation %d is not compiled as a predicate", e.Op)
		return nil
	}
}

func includes(whole, part []int64, width int) bool {
	for ; len(part) > 0; part = part[width:] {
		at, found := words.Seek(whole, width, part[:width])
		if !found {
			return false
		}
		whole = whole[at+width:]
	}
	return true
}

// isFunction remembers the answer for a name, since every application asks.
func (c *compiler) isFunction(r *lower.Expr) Test {
	width, keyWidth := memberWidth(r), words.Width(r.Type.Source())
	if slot, held := c.heldAt(r); held {
		return func(f *Frame) bool {
			h := &f.Sets[slot]
			if !h.studied {
				h.study(width, keyWidth)
			}
			return h.isFunction
		}
	}
	s := c.set(r)
	test := func(f *Frame) bool { return words.IsFunction(s(f), width, keyWidth) }
	if holds, ok := settle(c, r, test); ok {
		return always(holds)
	}
	return test
}

// stopsEarly reports whether a loop may end once its answer is known. It may not if a later
// instance could be undefined.
func (c *compiler) stopsEarly(binder *lower.Expr) bool {
	return c.total || !binder.Args[len(binder.Args)-1].CanFail()
}

func (c *compiler) quantifier(e *lower.Expr) Test {
	var body Test
	over, width, all, early := c.set(e.Args[0]), memberWidth(e.Args[0]), e.Op == lower.Forall, c.stopsEarly(e)
	if all {
		if test := c.allWithin(e, over); test != nil {
			return test
		}
	}
	slot := c.within(e, func(b *lower.Expr) { body = c.test(b) })
	return func(f *Frame) bool {
		rows, result := over(f), all
		if !f.spend(len(rows)) {
			return false
		}
		for mark := f.top; len(rows) > 0; rows, f.top = rows[width:], mark {
			if f.bind(slot, rows[:width]); body(f) != all {
				if result = !all; early {
					break
				}
			}
		}
		return result
	}
}

// bind gives a bound variable its value. Rows are too short for copy to pay.
func (f *Frame) bind(slot int, row []int64) {
	for i, w := range row {
		f.Words[slot+i] = w
	}
}

func (c *compiler) quantifierBetween(e *lower.Expr) Test {
	var body Test
	from, to, all, early := c.word(e.Args[0]), c.passing(e.Args[1]), e.Op == lower.ForallBetween, c.stopsEarly(e)
	slot := c.within(e, func(b *lower.Expr) { body = c.test(b) })
	return func(f *Frame) bool {
		result, mark := all, f.top
		for i, last := from.Of(f), f.fitted(to.Of(f)); i <= last && f.spend(1); i, f.top = i+1, mark {
			if f.Words[slot] = i; body(f) != all {
				if result = !all; early {
					break
				}
			}
		}
		return result
	}
}
