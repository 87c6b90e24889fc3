package report

// This file fills the page of an exploration.

import (
	_ "embed"
	"fmt"
	"html/template"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/figure"
	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/explore"
)

var (
	//go:embed page/explore.css
	exploreStyle string
	//go:embed page/explore.js
	exploreScript string
)

type explorePage struct {
	frame
	Style         template.CSS
	Setting       []check.Binding
	Repeat, Never string
	Caveats       [][2]string
	Events        []eventRow
	Violations    []violationCard
	Pictures      []picture
}

type eventRow struct {
	Label, Count, Obstacle string
	Hue                    int
	Percent                float64 // of the most frequent
}

type violationCard struct {
	explore.Violation
	Look  check.Verdict
	Title string
	Steps []stepRow
}

type stepRow struct {
	check.Step
	Changes   []check.Binding
	Nodes     string // after it, in each picture
	Attempted bool
}

type picture struct {
	Name, Omission string
	*figure.Diagram
	Nodes []pictureNode
	Links []pictureLink
}

type pictureNode struct {
	figure.Box
	Title              string
	Faulty, Unexpanded bool
	Counted            bool // its last line says how many states it has
}

type pictureLink struct {
	figure.Arrow
	Title, Events string
	Hue           int // −1 for several events
}

// hue spreads the events around the colour wheel, so that neighbours differ.
func hue(event int) int { return (85 + 137*event) % 360 }

func (e *Exploration) writeHTML(p *terminal.Printer) error {
	page := explorePage{Style: template.CSS(exploreStyle), Never: e.never(), Caveats: e.caveats(), Events: e.eventRows()}
	for _, v := range e.views {
		page.Pictures = append(page.Pictures, e.picture(p, v))
	}
	for i, v := range slices.Concat(e.Violations, e.Unconfirmed) {
		card := violationCard{v, check.Refuted, ViolationTitle(v), e.stepRows(v)}
		if i >= len(e.Violations) {
			card.Look = check.Unknown
		}
		page.Violations = append(page.Violations, card)
	}
	if e.Instance != nil {
		page.Setting, page.Repeat = informative(shown(e.Instance.Setting)), repeatLine(p, e.Instance)
	}
	dead, doubts := 0, 0
	for _, c := range e.Events {
		if c.Count == 0 {
			dead++
		}
	}
	if e.look() == check.Unknown {
		doubts = 1
	}
	page.frame = frame{
		Command: "explore", Title: e.Machine.Name, Subtitle: e.summary(), Diagnostics: e.Diagnostics,
		Status: newStatus(e.Diagnostics, len(e.Violations), doubts, [3]string{terminal.Count(len(e.Violations), "violation"), "Not everything was checked", "No violation in any state"}),
		Tiles: []tile{
			{check.Bounded, e.States, "states", "distinct values of the variables"},
			{check.Bounded, e.Transitions, "transitions", "steps from those states"},
			{check.Refuted, len(e.Violations), "violations", "each with a shortest run"},
			{check.Unknown, dead, "events did not occur", "with the guard that held each back"},
		},
	}
	return writePageWith(p, "explore.html", exploreScript, page)
}

func (e *Exploration) eventRows() (rows []eventRow) {
	most := 1
	for _, c := range e.Events {
		most = max(most, c.Count)
	}
	for i, c := range e.Events {
		rows = append(rows, eventRow{c.Event.Label, number(c.Count), obstacle(c), hue(i), float64(1000*c.Count/most) / 10})
	}
	return rows
}

func (e *Exploration) stepRows(v explore.Violation) (rows []stepRow) {
	for i, step := range v.Run.Steps {
		state := -1
		if len(v.States) > 0 {
			state = v.States[min(i, len(v.States)-1)]
		}
		nodes := jsondoc.Map(e.views, func(v view) string { return strconv.Itoa(v.Node(state)) })
		rows = append(rows, stepRow{check.Step{Event: step.Event, Arguments: shown(step.Arguments)}, shown(step.Changes), strings.Join(nodes, " "), i >= len(v.States)})
	}
	return rows
}

// varying returns the indexes of the expressions whose values are not the same in every node.
func (v view) varying() []int {
	differ := map[int]bool{}
	for _, node := range v.Nodes {
		for i, value := range node.Values {
			if value != v.Nodes[0].Values[i] || len(v.Nodes) == 1 || !v.whole {
				differ[i] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(differ))
}

func clipped(line string) string {
	const most = 36 // characters
	if runes := []rune(line); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return line
}

// paired puts two short lines side by side.
func paired(lines []string) (fewer []string) {
	for len(lines) > 0 {
		line := lines[0]
		if lines = lines[1:]; len(lines) > 0 && clipped(line+gap+lines[0]) == line+gap+lines[0] {
			line, lines = line+gap+lines[0], lines[1:]
		}
		fewer = append(fewer, line)
	}
	return fewer
}

func (e *Exploration) picture(p *terminal.Printer, v view) picture {
	const mostLines, mostLabels, mostLinks = 6, 48, 1500
	pic := picture{Name: spell(p, v.Name), Omission: v.omission()}
	var texts [][]string
	varying := v.varying()
	for _, node := range v.Nodes {
		all := v.describe(p, node)
		lines := jsondoc.Map(varying, func(i int) string { return clipped(all[i]) })
		if len(lines) > mostLines/2 {
			lines = paired(lines)
		}
		if len(lines) > mostLines {
			lines = append(lines[:mostLines-1], "…")
		}
		texts = append(texts, append(lines, all[len(node.Values):]...))
	}
	links := v.links()
	if len(links) > mostLinks {
		pic.Omission = strings.TrimSpace(fmt.Sprintf("%s Only %d of its %s are drawn; --format dot has them all.", pic.Omission, mostLinks, counted(len(links), "arrow")))
		links = links[:mostLinks]
	}
	pic.Diagram = figure.NewDiagram(texts, jsondoc.Map(links, func(l link) figure.Arrow {
		arrow := figure.Arrow{From: l.From, To: l.To}
		if l.From >= 0 && len(links) <= mostLabels {
			arrow.Label = clipped(strings.Join(jsondoc.Map(l.arcs, func(a explore.Arc) string { return terminal.Safe(e.Machine.Events[a.Event].Label) }), ", "))
		}
		return arrow
	}))
	faulty := e.faulty(v)
	for i, node := range v.Nodes {
		pic.Nodes = append(pic.Nodes, pictureNode{pic.Boxes[i], strings.Join(v.describe(p, node), "\n"), faulty[i], node.Unexpanded, !v.whole})
	}
	for i, l := range links {
		events := jsondoc.Map(l.arcs, func(a explore.Arc) string { return strconv.Itoa(a.Event) })
		drawn := pictureLink{pic.Arrows[i], strings.Join(e.events(l), "\n"), strings.Join(events, " "), -1}
		if len(l.arcs) == 1 {
			drawn.Hue = hue(l.arcs[0].Event)
		}
		pic.Links = append(pic.Links, drawn)
	}
	return pic
}
