package explore

// This file gives the graph of the states, whole or with those that look alike taken as one.

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/explore/internal/moves"
	"github.com/evb-toolkit/evb/obligations/explore/internal/visited"
)

type edge struct{ from, to, event int32 }

// A Graph shows the states through some expressions. States in which these have the same values are one node.
type Graph struct {
	Over    []*formula.Formula
	Nodes   []Node // in the order of their first states
	Arcs    []Arc  // empty unless [Options.KeepEdges] was set
	Omitted int    // states, for which there was no room or no time

	nodes []int32 // by state, or None
}

// A Node is one or more states.
type Node struct {
	Values     []string // of the expressions
	States     int
	Unexpanded bool // the steps from some of them were not taken
}

// An Arc is the steps of one event between two nodes. From is −1 for initialisation.
type Arc struct {
	From, To int
	Event    int // its index among the machine's
	Count    int
}

// Node returns the index of the node that has a state, or −1 if that was omitted.
func (g *Graph) Node(state int) int {
	if state < 0 || state >= len(g.nodes) {
		return visited.None
	}
	return int(g.nodes[state])
}

// Graph returns a graph of at most so many nodes, over expressions or predicates from
// [Instance.Parse]. With none it is over all the variables, so that each node is one state.
func (r *Result) Graph(ctx context.Context, over []*formula.Formula, most int) *Graph {
	states := r.States
	if len(over) == 0 {
		states = min(states, most)
		for _, d := range r.instance.Machine.Variables {
			over = append(over, formula.NewIdent(d.Name, d.Type))
		}
	}
	g := r.classify(ctx, over, states, most, false)
	counts := map[edge]int{}
	for _, e := range r.edges {
		if from, to := g.Node(int(e.from)), g.Node(int(e.to)); to != visited.None && (from != visited.None || e.from == visited.None) {
			counts[edge{int32(from), int32(to), e.event}]++
		}
	}
	for _, e := range slices.SortedFunc(maps.Keys(counts), func(a, b edge) int {
		return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to), cmp.Compare(a.event, b.event))
	}) {
		g.Arcs = append(g.Arcs, Arc{int(e.from), int(e.to), int(e.event), counts[e]})
	}
	return g
}

// Fits reports whether an expression has at most so many values. If it has more, that is quick to find.
func (r *Result) Fits(ctx context.Context, f *formula.Formula, most int) bool {
	return r.classify(ctx, []*formula.Formula{f}, r.States, most, true).Omitted == 0
}

// classify puts the first states in nodes. If strict is set, it stops at the first for which there is no room.
func (r *Result) classify(ctx context.Context, over []*formula.Formula, states, most int, strict bool) *Graph {
	const pollEvery = 1 << 12
	g, w, known := &Graph{Over: over, Omitted: r.States}, r.instance.moves.NewWorker(ctx), map[string]int32{}
	expressions := make([]*moves.Expression, len(over))
	for i, f := range over {
		expressions[i] = r.instance.moves.Expression(f)
	}
	var key []byte
	for state := 0; state < states && !w.Interrupted() && (state%pollEvery != pollEvery-1 || ctx.Err() == nil); state++ {
		w.Load(r.seen.State(state))
		key = w.AppendKey(key[:0], expressions)
		node, found := known[string(key)]
		switch {
		case found:
		case len(g.Nodes) < most:
			node, known[string(key)] = int32(len(g.Nodes)), int32(len(g.Nodes))
			g.Nodes = append(g.Nodes, Node{Values: w.Show(expressions)})
		case strict:
			return g
		default:
			g.nodes = append(g.nodes, visited.None)
			continue
		}
		g.nodes, g.Omitted = append(g.nodes, node), g.Omitted-1
		g.Nodes[node].States++
		g.Nodes[node].Unexpanded = g.Nodes[node].Unexpanded || state >= r.Visited
	}
	return g
}
