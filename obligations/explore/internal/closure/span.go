package closure

// This file has a short cut for the commonest invariant: that the members of a set, or the sides
// of a relation, are within fixed bounds.

import (
	"math"

	"github.com/evb-toolkit/evb/translate/lower"
)

// A span is the values that one column of a row may have.
type span struct{ low, high int64 }

// spans compiles the body of a ∀ whose variable starts at a slot, if that says only a ≤ b of its columns and constants.
func (c *compiler) spans(body *lower.Expr, slot int, spans []span) bool {
	if body.Op == lower.And {
		for _, part := range body.Args {
			if !c.spans(part, slot, spans) {
				return false
			}
		}
		return true
	}
	if body.Op != lower.LessEq && body.Op != lower.GreaterEq {
		return false
	}
	small, large := c.word(body.Args[0]), c.word(body.Args[1])
	if body.Op == lower.GreaterEq {
		small, large = large, small
	}
	switch {
	case small.call != nil || large.call != nil:
		return false
	case small.slot == 0 && large.slot >= slot && large.slot < slot+len(spans):
		spans[large.slot-slot].low = max(spans[large.slot-slot].low, small.plus)
	case large.slot == 0 && small.slot >= slot && small.slot < slot+len(spans):
		spans[small.slot-slot].high = min(spans[small.slot-slot].high, large.plus)
	default:
		return false
	}
	return true
}

// allWithin returns a test for a ∀ over a set, or nil if its body does more than bound the columns.
func (c *compiler) allWithin(e *lower.Expr, over List) (test Test) {
	spans := make([]span, memberWidth(e.Args[0]))
	for i := range spans {
		spans[i] = span{math.MinInt64, math.MaxInt64}
	}
	bounds := false
	if c.within(e, func(body *lower.Expr) { bounds = c.spans(body, c.locals[e.Bound], spans) }); !bounds {
		return nil
	}
	return func(f *Frame) bool {
		rows := over(f)
		for column, s := range spans {
			for at := column; at < len(rows); at += len(spans) {
				if rows[at] < s.low || rows[at] > s.high {
					return false
				}
			}
		}
		return true
	}
}
