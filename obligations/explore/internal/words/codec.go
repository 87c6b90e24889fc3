package words

// This file turns the evaluator's values into words, and back.

import (
	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// A Codec translates the values of one setting. It is safe for concurrent use.
type Codec struct {
	Table
	Carriers map[string][]eval.Value // the elements of each carrier set, by index
}

// Encode returns the words of a value: a set's rows, or else one row. It fails if the value
// is or holds an integer beyond the limit, a set that is not listed or a value of another kind.
func (c *Codec) Encode(v eval.Value, t *formula.Type) (words []int64, ok bool) {
	switch {
	case !CanHold(t):
		return nil, false
	case t.Kind != formula.Power:
		return c.appendRow(nil, v, t)
	}
	set, ok := v.(*eval.Set)
	if !ok {
		return nil, false
	}
	width := Width(t.Elem)
	words = make([]int64, 0, width*len(set.Members()))
	for _, member := range set.Members() {
		if words, ok = c.appendRow(words, member, t.Elem); !ok {
			return nil, false
		}
	}
	return Normalize(words, width), true
}

func (c *Codec) appendRow(row []int64, v eval.Value, t *formula.Type) (_ []int64, ok bool) {
	switch v := v.(type) {
	case eval.Int:
		return append(row, v.Big().Int64()), v.Big().IsInt64() && Fits(v.Big().Int64())
	case eval.Bool:
		if v {
			return append(row, 1), true
		}
		return append(row, 0), true
	case eval.Element:
		return append(row, int64(v.Index)), true
	case eval.Pair:
		if row, ok = c.appendRow(row, v.Left, t.Left); !ok {
			return nil, false
		}
		return c.appendRow(row, v.Right, t.Right)
	case *eval.Set:
		set, ok := c.Encode(v, t)
		return append(row, c.Handle(set)), ok
	default:
		return nil, false
	}
}

// Decode is the inverse of [Codec.Encode].
func (c *Codec) Decode(words []int64, t *formula.Type) eval.Value {
	if t.Kind != formula.Power {
		return c.row(words, t)
	}
	width := Width(t.Elem)
	members := make([]eval.Value, 0, len(words)/width)
	for at := 0; at < len(words); at += width {
		members = append(members, c.row(words[at:], t.Elem))
	}
	return eval.NewSet(members...)
}

func (c *Codec) row(words []int64, t *formula.Type) eval.Value {
	switch t.Kind {
	case formula.Integer:
		return eval.NewInt(words[0])
	case formula.Boolean:
		return eval.Bool(words[0] != 0)
	case formula.Given:
		return c.Carriers[t.Name][words[0]]
	case formula.Product:
		return eval.Pair{Left: c.row(words, t.Left), Right: c.row(words[Width(t.Left):], t.Right)}
	default:
		return c.Decode(c.Set(words[0]), t)
	}
}
