package figure

// This file lays out a state diagram: a row for each distance from the start, and curves between the boxes.

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/rivo/uniseg"
)

// The measures of a diagram.
const (
	lineHeight   = 16
	boxLetter    = 7.3
	boxPadding   = 9
	columnGap    = 44
	rowGap       = 62
	diagramEdge  = 14
	loopReach    = 30
	entryLength  = 22
	labelHeight  = 14
	reorderings  = 4
	longestInRow = 14 // boxes, beyond which a row goes on below
)

// A Diagram has its boxes and arrows in the order that they were given.
type Diagram struct {
	Left, Top, Width, Height int
	Boxes                    []Box
	Arrows                   []Arrow
}

// A Box is a node. Point is its centre.
type Box struct {
	Lines []string
	Point
	Width, Height int
	row           int
	loop          int // the room on its right, for an arrow to itself
}

// Corner returns the top left one.
func (b Box) Corner() Point { return Point{b.X - b.Width/2, b.Y - b.Height/2} }

// LineY returns the middle of one of the lines.
func (b Box) LineY(line int) int { return b.Y + lineHeight*(2*line+1-len(b.Lines))/2 }

// An Arrow joins two boxes, or leads to one where runs start if From is −1.
type Arrow struct {
	From, To int
	Label    string
	Path     string // as SVG has it
	Point           // of the label's centre
}

// NewDiagram places boxes of some lines each, and arrows whose first three fields are set.
func NewDiagram(texts [][]string, arrows []Arrow) *Diagram {
	d := &Diagram{Arrows: arrows}
	for _, lines := range texts {
		box := Box{Lines: lines, Width: 2*boxPadding + 12, Height: lineHeight*max(len(lines), 1) + boxPadding}
		for _, line := range lines {
			box.Width = max(box.Width, 2*boxPadding+textWidth(line))
		}
		d.Boxes = append(d.Boxes, box)
	}
	for _, a := range arrows {
		if a.From == a.To {
			d.Boxes[a.To].loop = textWidth(a.Label)
		}
	}
	rows := d.rows()
	for range reorderings {
		d.place(rows)
		d.reorder(rows)
	}
	d.place(rows)
	var taken []area
	for _, b := range d.Boxes {
		taken = append(taken, areaAround(vectorOf(b.Point), b.Width, b.Height))
	}
	for i := range d.Arrows {
		taken = append(taken, d.route(&d.Arrows[i], taken)...)
	}
	d.frame(taken)
	return d
}

func textWidth(text string) int { return int(math.Ceil(float64(uniseg.StringWidth(text)) * boxLetter)) }

// rows groups the boxes by their distance from the start.
func (d *Diagram) rows() (rows [][]int) {
	next := map[int][]int{}
	for _, a := range d.Arrows {
		next[a.From] = append(next[a.From], a.To)
	}
	placed := make([]bool, len(d.Boxes))
	for level := []int{-1}; slices.Contains(placed, false); {
		var below []int
		for _, from := range level {
			for _, to := range next[from] {
				if !placed[to] {
					placed[to], below = true, append(below, to)
				}
			}
		}
		if level = below; below == nil { // The way to the rest is not in the picture.
			level = []int{slices.Index(placed, false)}
			placed[level[0]] = true
		}
		rows = slices.AppendSeq(rows, slices.Chunk(level, longestInRow))
	}
	return rows
}

// place centres each row on x = 0.
func (d *Diagram) place(rows [][]int) {
	y := 0
	for r, row := range rows {
		width, height := -columnGap, 0
		for _, i := range row {
			width, height = width+d.Boxes[i].Width+d.Boxes[i].loop+columnGap, max(height, d.Boxes[i].Height)
		}
		x := -width / 2
		for _, i := range row {
			b := &d.Boxes[i]
			b.Point, b.row, x = Point{x + b.Width/2, y + height/2}, r, x+b.Width+b.loop+columnGap
		}
		y += height + rowGap
	}
}

// reorder moves each box towards its neighbours in the rows above, which lessens crossings.
func (d *Diagram) reorder(rows [][]int) {
	sum, count := make([]float64, len(d.Boxes)), make([]float64, len(d.Boxes))
	for _, a := range d.Arrows {
		if a.From < 0 || d.Boxes[a.From].row == d.Boxes[a.To].row {
			continue
		}
		upper, lower := a.From, a.To
		if d.Boxes[upper].row > d.Boxes[lower].row {
			upper, lower = lower, upper
		}
		sum[lower], count[lower] = sum[lower]+float64(d.Boxes[upper].X), count[lower]+1
	}
	for _, row := range rows {
		slices.SortStableFunc(row, func(a, b int) int { return cmp.Compare(sum[a]/max(count[a], 1), sum[b]/max(count[b], 1)) })
	}
}

type vector = complex128

func vectorOf(p Point) vector { return complex(float64(p.X), float64(p.Y)) }
func pointOf(v vector) Point  { return Point{int(math.Round(real(v))), int(math.Round(imag(v)))} }
func scaled(v vector, by float64) vector {
	return v * complex(by, 0)
}

// An area is a rectangle, by two corners.
type area struct{ low, high vector }

func areaAround(centre vector, width, height int) area {
	half := complex(float64(width)/2, float64(height)/2)
	return area{centre - half, centre + half}
}

func (a area) meets(b area) bool {
	return real(a.low) < real(b.high) && real(b.low) < real(a.high) && imag(a.low) < imag(b.high) && imag(b.low) < imag(a.high)
}

// border returns where the line from a box's centre to a point leaves the box.
func (b Box) border(towards vector) vector {
	way := towards - vectorOf(b.Point)
	return vectorOf(b.Point) + scaled(way, min((float64(b.Width)/2+2)/math.Abs(real(way)), (float64(b.Height)/2+2)/math.Abs(imag(way))))
}

// A curve is a quadratic one.
type curve struct{ start, control, end vector }

func (c curve) at(t float64) vector {
	return scaled(c.start, (1-t)*(1-t)) + scaled(c.control, 2*t*(1-t)) + scaled(c.end, t*t)
}

func (c curve) String() string {
	a, b, e := pointOf(c.start), pointOf(c.control), pointOf(c.end)
	return fmt.Sprintf("M%d %dQ%d %d %d %d", a.X, a.Y, b.X, b.Y, e.X, e.Y)
}

// route draws an arrow, and puts its label where nothing is yet, or else drops it. It returns the room that they take.
func (d *Diagram) route(a *Arrow, taken []area) []area {
	to := d.Boxes[a.To]
	top, right := vectorOf(Point{to.X, to.Corner().Y - 2}), vectorOf(Point{to.X + to.Width/2 + 2, to.Y})
	var c curve
	var spots []vector
	switch {
	case a.From < 0:
		c = curve{top - entryLength*1i, top - entryLength*1i/2, top}
		spots = []vector{c.start}
	case a.From == a.To:
		c = curve{right - 8i, right + 2*loopReach, right + 8i}
		spots = []vector{right + complex(float64(loopReach+textWidth(a.Label)/2+4), 0)}
	default:
		c = d.around(a, taken[:len(d.Boxes)])
		for _, t := range []float64{0.5, 0.35, 0.65, 0.22, 0.78} {
			spots = append(spots, c.at(t))
		}
	}
	room := func(spot vector) area { return areaAround(spot, textWidth(a.Label), labelHeight) }
	free := slices.IndexFunc(spots, func(spot vector) bool { return a.Label == "" || !slices.ContainsFunc(taken, room(spot).meets) })
	if free < 0 {
		free, a.Label = 0, ""
	}
	a.Path, a.Point = c.String(), pointOf(spots[free])
	return []area{room(spots[free]), {c.at(0.5), c.at(0.5)}, {c.start, c.start}}
}

// around returns the flattest curve between two boxes that crosses the fewest others. If an arrow
// goes back too, each bends to its left.
func (d *Diagram) around(a *Arrow, boxes []area) (best curve) {
	const samples = 24
	from, to := d.Boxes[a.From], d.Boxes[a.To]
	way := vectorOf(to.Point) - vectorOf(from.Point)
	left, fewest := scaled(way*-1i, 1/math.Hypot(real(way), imag(way))), math.MaxInt
	bends := []float64{0, 60, -60, 120, -120, 200, -200, 320, -320, 480, -480, 700}
	if slices.ContainsFunc(d.Arrows, func(b Arrow) bool { return b.From == a.To && b.To == a.From }) {
		bends = []float64{34, 60, 120, 200, 320, 480}
	}
	for _, bend := range bends {
		control := vectorOf(from.Point) + way/2 + scaled(left, bend)
		c, crossed := curve{from.border(control), control, to.border(control)}, 0
		for i, box := range boxes {
			for s := 1; s < samples && i != a.From && i != a.To; s++ {
				if areaAround(c.at(float64(s)/samples), 12, 12).meets(box) {
					crossed++
					break
				}
			}
		}
		if crossed < fewest {
			best, fewest = c, crossed
		}
		if fewest == 0 {
			break
		}
	}
	return best
}

func (d *Diagram) frame(taken []area) {
	var low, high Point
	for _, a := range taken {
		l, h := pointOf(a.low), pointOf(a.high)
		low, high = Point{min(low.X, l.X), min(low.Y, l.Y)}, Point{max(high.X, h.X), max(high.Y, h.Y)}
	}
	d.Left, d.Top, d.Width, d.Height = low.X-diagramEdge, low.Y-diagramEdge, high.X-low.X+2*diagramEdge, high.Y-low.Y+2*diagramEdge
}
