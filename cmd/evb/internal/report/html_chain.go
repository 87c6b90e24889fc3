package report

// This file prepares the picture of a project's components. It cuts the refinement
// tree into strands, which a browser can wrap like lines of text at any width.

import (
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/translate"
)

type projectPicture struct {
	Name               string
	Machines, Contexts []*strand
}

// A strand is a sequence of components, each of which refines or extends the one before it.
type strand struct {
	From  string // the component of another strand that the first builds on, if any
	Boxes []componentBox
}

type componentBox struct {
	*translate.Component
	Caption string
	Choice  int           // its place in the page's Components, or −1 if it has no rows
	Look    check.Verdict // of its gravest verdict, if that is bad news
	Shares  []share
}

// A share is a verdict's part of the bar in a box.
type share struct {
	Verdict check.Verdict
	Count   int
}

func newProjectPicture(r *Report, model *translate.Model, checked []Component) projectPicture {
	picture := projectPicture{Name: model.Name}
	box := func(c *translate.Component, caption string) componentBox {
		name := r.qualify(model.Name, c.Name)
		b := componentBox{Component: c, Caption: caption, Choice: slices.IndexFunc(checked, func(c Component) bool { return c.Name == name })}
		if b.Choice >= 0 {
			b.show(TallyOf(checked[b.Choice].Entries))
		}
		return b
	}
	for _, m := range model.Machines {
		caption, parent := terminal.Count(len(m.Events), "event"), ""
		if len(m.Sees) > 0 {
			caption = "sees " + contextNames(m.Sees)
		}
		if m.Refines != nil {
			parent = m.Refines.Name
		}
		picture.Machines = attach(picture.Machines, box(&m.Component, caption), parent)
	}
	for _, c := range model.Contexts {
		caption, parent := terminal.Count(len(c.Axioms), "axiom"), ""
		if len(c.Extends) > 0 {
			parent = c.Extends[0].Name
		}
		if len(c.Extends) > 1 {
			caption = "also extends " + contextNames(c.Extends[1:])
		}
		picture.Contexts = attach(picture.Contexts, box(&c.Component, caption), parent)
	}
	return picture
}

func contextNames(contexts []*translate.Context) string {
	return strings.Join(jsondoc.Map(contexts, func(c *translate.Context) string { return c.Name }), ", ")
}

// attach continues the strand that ends in the parent, or else starts one.
func attach(strands []*strand, box componentBox, parent string) []*strand {
	for _, s := range strands {
		if s.Boxes[len(s.Boxes)-1].Name == parent {
			s.Boxes = append(s.Boxes, box)
			return strands
		}
	}
	return append(strands, &strand{parent, []componentBox{box}})
}

func (b *componentBox) show(tally Tally) {
	for _, n := range tally.counts() {
		if n.count > 0 {
			b.Shares = append(b.Shares, share{n.verdict, n.count})
		}
	}
	switch {
	case tally.Refuted > 0:
		b.Look = check.Refuted
	case tally.Unknown > 0:
		b.Look = check.Unknown
	}
}
