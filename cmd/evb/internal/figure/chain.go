// Package figure works out the pictures of an HTML report: where the boxes of a refinement chain
// go, how two values differ, and the graph of a small relation. Lengths are in pixels.
package figure

import (
	"fmt"

	"github.com/rivo/uniseg"
)

// The measures of a chain.
const (
	BoxHeight  = 84
	BoxPadding = 12
	columnGap  = 30
	rowGap     = 14
	leastBox   = 152
	widestBox  = 264
	letter     = 8.5 // the width of a character of a name
)

// A Node is a component of a chain.
type Node struct {
	Name    string
	Parents []int // the earlier nodes that it refines or extends
}

// A Point is measured from the top left corner of its picture.
type Point struct{ X, Y int }

// A Chain places each node to the right of its parents.
type Chain struct {
	Width, Height int
	BoxWidth      int
	Boxes         []Point  // the top left corner of each node
	Arrows        []string // SVG paths, from each node to its parents
}

// NewChain lays out the nodes. Each gets a row of its own, unless it is the first to continue a parent's.
func NewChain(nodes []Node) Chain {
	c := Chain{BoxWidth: leastBox, Boxes: make([]Point, len(nodes))}
	for _, n := range nodes {
		c.BoxWidth = min(max(c.BoxWidth, textWidth(n.Name, letter)+2*BoxPadding), widestBox)
	}
	// A node hangs from its rightmost parent, which makes a forest.
	var roots []int
	children := make([][]int, len(nodes))
	for i, n := range nodes {
		holder := -1
		for _, parent := range n.Parents {
			if x := c.Boxes[parent].X + c.BoxWidth + columnGap; x > c.Boxes[i].X {
				holder, c.Boxes[i].X = parent, x
			}
		}
		if holder < 0 {
			roots = append(roots, i)
		} else {
			children[holder] = append(children[holder], i)
		}
	}
	c.placeRows(roots, children)
	for i, n := range nodes {
		for _, parent := range n.Parents {
			from, to := c.Boxes[i], c.Boxes[parent]
			c.Arrows = append(c.Arrows, elbow(from.X, from.Y+BoxHeight/2, to.X+c.BoxWidth, to.Y+BoxHeight/2))
		}
	}
	return c
}

func (c *Chain) placeRows(siblings []int, children [][]int) {
	for i, node := range siblings {
		if i > 0 {
			c.Height += rowGap
		}
		c.Boxes[node].Y = c.Height
		c.Width = max(c.Width, c.Boxes[node].X+c.BoxWidth)
		if len(children[node]) == 0 {
			c.Height += BoxHeight
		}
		c.placeRows(children[node], children)
	}
}

// Fit shortens a text of characters about so wide until a box holds it.
func (c Chain) Fit(text string, character float64) string {
	room := c.BoxWidth - 2*BoxPadding
	if textWidth(text, character) <= room {
		return text
	}
	kept := ""
	for letters := uniseg.NewGraphemes(text); letters.Next() && textWidth(kept+letters.Str()+"…", character) <= room; {
		kept += letters.Str()
	}
	return kept + "…"
}

// elbow leads left from one point to another, and turns in the gaps beside their columns. If it has
// boxes to pass, it runs between the rows.
func elbow(x1, y1, x2, y2 int) string {
	const turn = columnGap / 3
	if x1-x2 <= columnGap {
		return fmt.Sprintf("M%d %dH%dV%dH%d", x1, y1, x1-turn, y2, x2)
	}
	lane := max(y1, y2) - (BoxHeight+rowGap)/2
	if lane < 0 {
		lane += BoxHeight + rowGap
	}
	return fmt.Sprintf("M%d %dH%dV%dH%dV%dH%d", x1, y1, x1-turn, lane, x2+2*turn, y2, x2)
}

func textWidth(text string, character float64) int {
	return int(float64(uniseg.StringWidth(text)) * character)
}
