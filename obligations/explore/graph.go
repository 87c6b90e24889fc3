package explore

// This file gives the transitions between states.

import "iter"

type edge struct{ from, to, event int32 }

// An Edge is a transition. From is −1 for initialisation.
type Edge struct {
	From, To int
	Event    int // its index among the machine's
}

// Edges yields the transitions between the states, if [Options.KeepEdges] was set.
func (r *Result) Edges() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		for _, e := range r.edges {
			if !yield(Edge{int(e.from), int(e.to), int(e.event)}) {
				return
			}
		}
	}
}
