// Package evaltest draws small values at random, for property tests.
package evaltest

import (
	"math/rand/v2"
	"strconv"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// A World gives values to names. Each carrier set gets one to three elements
// when it is first needed.
type World struct {
	Names map[string]eval.Value
	rand  *rand.Rand
}

// NewWorld returns a world in which the identifiers have random values.
func NewWorld(random *rand.Rand, names ...*formula.Formula) *World {
	w := &World{Names: map[string]eval.Value{}, rand: random}
	for _, x := range names {
		x.Type.Leaves(func(leaf *formula.Type) {
			if leaf.Kind == formula.Given {
				w.Carrier(leaf.Name)
			}
		})
		if x.Op != formula.Carrier {
			w.Names[x.Name] = w.Value(x.Type)
		}
	}
	return w
}

// Carrier returns the members of a carrier set.
func (w *World) Carrier(name string) []eval.Value {
	if w.Names[name] == nil {
		elements := make([]string, 1+w.rand.IntN(3))
		for i := range elements {
			elements[i] = name + strconv.Itoa(i+1)
		}
		w.Names[name] = eval.NewCarrier(elements...)
	}
	return w.Names[name].(*eval.Set).Members()
}

// Value returns an integer near zero, a set of a few members, and so on.
func (w *World) Value(t *formula.Type) eval.Value {
	switch t.Kind {
	case formula.Integer:
		return eval.NewInt(w.rand.Int64N(8) - 3)
	case formula.Boolean:
		return eval.Bool(w.rand.IntN(2) == 0)
	case formula.Given:
		members := w.Carrier(t.Name)
		return members[w.rand.IntN(len(members))]
	case formula.Product:
		return eval.Pair{Left: w.Value(t.Left), Right: w.Value(t.Right)}
	default:
		members := make([]eval.Value, w.rand.IntN(5))
		for i := range members {
			members[i] = w.Value(t.Elem)
		}
		return eval.NewSet(members...)
	}
}
