// Package figure works out how an HTML report shows values: how two differ, and
// the graph of a small relation. Lengths are in pixels.
package figure

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rivo/uniseg"
)

// The limits of a graph that is easier to read than its list of pairs.
const (
	mostPairs   = 16
	mostPerSide = 8
	widestLabel = 150
)

// The measures of a graph.
const (
	rowHeight   = 26
	edgeSpan    = 84
	labelMargin = 12
	labelLetter = 8
)

// A Graph shows a relation, with its domain on the left and its range on the right.
type Graph struct {
	Width, Height int
	Left, Right   []Vertex
	Edges         []Edge
}

// A Point is measured from the top left corner of a graph.
type Point struct{ X, Y int }

// A Vertex is a labelled point.
type Vertex struct {
	Label string
	Point
}

// An Edge is a pair.
type Edge struct {
	From, To Point
	Change   Change
}

// NewGraph draws a relation before and after a change, in one picture. It returns nil
// unless both values are listed relations that are small, and one has a pair.
func NewGraph(before, after string) *Graph {
	was, listed := members(before)
	is, alsoListed := members(after)
	pairs := mark(was, is, Removed)
	pairs = append(pairs, slices.DeleteFunc(mark(is, was, Added), func(p Piece) bool { return p.Change == Kept })...)
	if !listed || !alsoListed || len(pairs) == 0 || len(pairs) > mostPairs {
		return nil
	}
	firsts, seconds := make([]string, len(pairs)), make([]string, len(pairs))
	for i, pair := range pairs {
		const maplet = " ↦ "
		parts := split(pair.Text, maplet)
		last := len(parts) - 1
		if last < 1 {
			return nil
		}
		firsts[i], seconds[i] = strings.Join(parts[:last], maplet), parts[last]
	}
	left, right := newSide(firsts), newSide(seconds)
	rows := max(len(left.labels), len(right.labels))
	if rows > mostPerSide || max(left.width, right.width) > widestLabel {
		return nil
	}
	g := &Graph{Width: left.width + edgeSpan + right.width, Height: rows * rowHeight}
	g.Left, g.Right = left.place(left.width, g.Height), right.place(left.width+edgeSpan, g.Height)
	for i, pair := range pairs {
		from, to := slices.Index(left.labels, firsts[i]), slices.Index(right.labels, seconds[i])
		g.Edges = append(g.Edges, Edge{g.Left[from].Point, g.Right[to].Point, pair.Change})
	}
	return g
}

// A side is one column of a graph.
type side struct {
	labels []string
	width  int
}

func newSide(labels []string) side {
	// Shorter comes first, which puts 9 before 10.
	s := side{labels: slices.Compact(slices.SortedFunc(slices.Values(labels), func(a, b string) int {
		return cmp.Or(len(a)-len(b), strings.Compare(a, b))
	}))}
	for _, label := range s.labels {
		s.width = max(s.width, uniseg.StringWidth(label)*labelLetter+labelMargin)
	}
	return s
}

// place centres the side's vertices on a vertical line.
func (s side) place(x, height int) []Vertex {
	vertices := make([]Vertex, len(s.labels))
	top := (height - (len(s.labels)-1)*rowHeight) / 2
	for i, label := range s.labels {
		vertices[i] = Vertex{label, Point{x, top + i*rowHeight}}
	}
	return vertices
}
