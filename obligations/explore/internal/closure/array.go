package closure

// This file has a short cut for what models do most: to apply a variable that is an array, or a
// total function on a carrier set, and compare the result.

import (
	"github.com/evb-toolkit/evb/obligations/explore/internal/words"
	"github.com/evb-toolkit/evb/translate/lower"
)

// A Held is the value of a name that is a set. What else is known of it is worked out when first needed.
type Held struct {
	Rows []int64

	studied, isFunction bool
	// If the set is a function whose keys are the consecutive words from first on, size is their number.
	first int64
	size  uint64
}

func (h *Held) study(width, keyWidth int) {
	h.studied, h.isFunction = true, words.IsFunction(h.Rows, width, keyWidth)
	if n := len(h.Rows) / width; h.isFunction && keyWidth == 1 && n > 0 && h.Rows[len(h.Rows)-width]-h.Rows[0] == int64(n-1) {
		h.first, h.size = h.Rows[0], uint64(n)
	}
}

// A cell is one column of f(x), for a held f and an x that needs no call.
type cell struct {
	set, width, column int
	key                Word
}

// peek is small enough to be inlined. It fails unless the set has been found to be an array.
func (c *cell) peek(f *Frame) (value int64, ok bool) {
	h := &f.Sets[c.set]
	if i := uint64(f.Words[c.key.slot] + c.key.plus - h.first); i < h.size {
		return h.Rows[int(i)*c.width+c.column], true
	}
	return 0, false
}

// heldApplication compiles a column of f(x), for a held f and an x of one word.
func heldApplication(set, width, column int, key *Word, strict bool) *Word {
	w := computed(func(f *Frame) int64 {
		h, k := &f.Sets[set], key.Of(f)
		if !h.studied {
			h.study(width, 1)
		}
		if i := uint64(k - h.first); i < h.size {
			return h.Rows[int(i)*width+column]
		}
		at, found := words.SeekWord(h.Rows, width, k)
		if f.Failed = f.Failed || strict && (!found || !h.isFunction); found {
			return h.Rows[at+column]
		}
		return 0
	})
	if key.call == nil {
		w.cell = &cell{set, width, column, *key}
	}
	return w
}

// An order is the outcomes of comparing two words that make a predicate true.
type order struct{ less, equal, greater bool }

var orders = map[lower.Op]order{
	lower.Equal: {equal: true}, lower.Less: {less: true}, lower.LessEq: {less: true, equal: true},
	lower.Greater: {greater: true}, lower.GreaterEq: {greater: true, equal: true},
}

func (o order) negated() order { return order{!o.less, !o.equal, !o.greater} }

func (o order) holds(a, b int64) bool {
	holds := o.equal
	if a < b {
		holds = o.less
	}
	if a > b {
		holds = o.greater
	}
	return holds
}

func comparison(o order, a, b *Word) Test {
	if a.cell == nil && b.cell != nil {
		o.less, o.greater, a, b = o.greater, o.less, b, a
	}
	switch {
	case a.cell == nil:
		return func(f *Frame) bool { return o.holds(a.Of(f), b.Of(f)) }
	case b.cell == nil:
		x := *a.cell
		return func(f *Frame) bool {
			v, ok := x.peek(f)
			if !ok {
				v = a.call(f)
			}
			return o.holds(v, b.Of(f))
		}
	}
	x, y := *a.cell, *b.cell
	return func(f *Frame) bool {
		v, ok := x.peek(f)
		w, alsoOK := y.peek(f)
		if !ok || !alsoOK {
			v, w = a.call(f), b.call(f)
		}
		return o.holds(v, w)
	}
}

// passing compiles an integer that is only compared. It may be somewhat beyond the
// limit, so x ± n needs no check, and no call.
func (c *compiler) passing(e *lower.Expr) *Word {
	if (e.Op == lower.Add || e.Op == lower.Subtract) && e.Args[1].Op == lower.Literal && (e.Args[0].Op == lower.Local || e.Args[0].Op == lower.Variable) {
		x, n := c.word(e.Args[0]), c.word(e.Args[1]).plus
		if e.Op == lower.Subtract {
			n = -n
		}
		return &Word{slot: x.slot, plus: x.plus + n}
	}
	return c.word(e)
}
