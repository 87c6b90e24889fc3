package report

// This file prepares the picture of a project's components.

import (
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/figure"
	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/translate"
)

type projectPicture struct {
	Name               string
	Machines, Contexts chainPicture
}

type chainPicture struct {
	figure.Chain
	Components []componentBox
}

type componentBox struct {
	figure.Point
	Name, Caption string
	Component     int // its place in the page's Components, or −1 if it has no rows
	Invalid       bool
	Look          check.Verdict // of its gravest verdict, if that is bad news
	Shares        []share
}

// A share is a verdict's part of the bar in a box.
type share struct {
	Verdict  check.Verdict
	Count    int
	X, Width int
}

func newProjectPicture(r *Report, model *translate.Model, checked []Component) projectPicture {
	box := func(c *translate.Component, caption string) componentBox {
		name := r.qualify(model.Name, c.Name)
		index := slices.IndexFunc(checked, func(c Component) bool { return c.Name == name })
		return componentBox{Name: terminal.Safe(c.Name), Caption: terminal.Safe(caption), Component: index, Invalid: c.Invalid}
	}
	machines := jsondoc.Map(model.Machines, func(m *translate.Machine) componentBox {
		if len(m.Sees) == 0 {
			return box(&m.Component, terminal.Count(len(m.Events), "event"))
		}
		return box(&m.Component, "sees "+strings.Join(jsondoc.Map(m.Sees, func(c *translate.Context) string { return c.Name }), ", "))
	})
	contexts := jsondoc.Map(model.Contexts, func(c *translate.Context) componentBox {
		return box(&c.Component, terminal.Count(len(c.Axioms), "axiom"))
	})
	return projectPicture{
		Name:     model.Name,
		Machines: newChainPicture(machines, parents(model.Machines, func(m *translate.Machine) []*translate.Machine { return []*translate.Machine{m.Refines} }), checked),
		Contexts: newChainPicture(contexts, parents(model.Contexts, func(c *translate.Context) []*translate.Context { return c.Extends }), checked),
	}
}

// parents returns, for each component, the places of the earlier ones that it builds on.
func parents[C comparable](components []C, buildsOn func(C) []C) [][]int {
	places := make([][]int, len(components))
	for i, c := range components {
		for _, parent := range buildsOn(c) {
			if at := slices.Index(components[:i], parent); at >= 0 {
				places[i] = append(places[i], at)
			}
		}
	}
	return places
}

func newChainPicture(boxes []componentBox, parents [][]int, checked []Component) chainPicture {
	nodes := make([]figure.Node, len(boxes))
	for i, box := range boxes {
		nodes[i] = figure.Node{Name: box.Name, Parents: parents[i]}
	}
	chain := figure.NewChain(nodes)
	for i := range boxes {
		box := &boxes[i]
		box.Point = chain.Boxes[i]
		if box.Component < 0 {
			continue
		}
		tally := TallyOf(checked[box.Component].Entries)
		box.Shares = shares(tally, chain.BoxWidth-2*figure.BoxPadding)
		switch {
		case tally.Refuted > 0:
			box.Look = check.Refuted
		case tally.Unknown > 0:
			box.Look = check.Unknown
		}
	}
	return chainPicture{chain, boxes}
}

// shares divides a bar among the verdicts, so that even one obligation in a thousand shows.
func shares(tally Tally, width int) []share {
	const least = 4
	counts := slices.DeleteFunc(tally.counts(), func(n verdictCount) bool { return n.count == 0 })
	total := tally.Proved + tally.Refuted + tally.Bounded + tally.Unknown
	var bar []share
	sum, x := 0, 0
	for i, n := range counts {
		sum += n.count
		end := least*(i+1) + (width-least*len(counts))*sum/total
		bar = append(bar, share{n.verdict, n.count, x, end - x})
		x = end
	}
	return bar
}
