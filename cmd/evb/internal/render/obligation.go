package render

import (
	"fmt"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/translate"
)

// A Lister lays out obligations, and spells a hypothesis once however many of them share it.
type Lister struct {
	withHypotheses bool
	texts          map[*translate.Predicate]string
}

// NewLister returns a lister of goals, or of whole sequents.
func NewLister(withHypotheses bool) *Lister {
	return &Lister{withHypotheses: withHypotheses, texts: map[*translate.Predicate]string{}}
}

func (l *Lister) text(hypothesis *translate.Predicate) string {
	text, known := l.texts[hypothesis]
	if !known {
		text = hypothesis.Formula.String()
		l.texts[hypothesis] = text
	}
	return text
}

// Print prints an obligation under the given name.
func (l *Lister) Print(p *terminal.Printer, name string, o *obligations.Obligation) {
	turnstile := "⊢"
	if p.ASCII {
		turnstile = "|-"
	}
	if !l.withHypotheses {
		p.Printf("%s  %s %s\n", p.Paint(terminal.Bold, name), turnstile, o.Goal)
		return
	}
	p.Printf("%s  %s\n", p.Paint(terminal.Bold, name), p.Paint(terminal.Dim, o.Pos))
	hypotheses := o.Hypotheses()
	origins := jsondoc.Map(hypotheses, func(h *translate.Predicate) string { return string(h.Role) + " " + h.From + "/" + h.Label })
	width := columnWidth(origins)
	for i, h := range hypotheses {
		p.Printf("    %s  %s\n", p.Paint(terminal.Dim, terminal.Pad(origins[i], width)), p.Notation(l.text(h)))
	}
	p.Printf("    %s  %s\n\n", terminal.Pad(turnstile, width), o.Goal)
}

// columnWidth returns the width of a column of texts. One that is very long sticks out instead.
func columnWidth(texts []string) int {
	const widest = 40
	width := 0
	for _, text := range texts {
		if w := terminal.Width(text); w <= widest {
			width = max(width, w)
		}
	}
	return width
}

// ObligationCounts prints how many obligations there are of each kind.
func ObligationCounts(p *terminal.Printer, list []*obligations.Obligation) {
	counts := map[obligations.Kind]int{}
	for _, o := range list {
		counts[o.Kind]++
	}
	var parts []string
	for _, kind := range obligations.Kinds() {
		if counts[kind] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[kind], kind))
		}
	}
	if len(parts) == 0 {
		p.Printf("0 obligations\n")
		return
	}
	p.Printf("%s: %s\n", terminal.Count(len(list), "obligation"), strings.Join(parts, ", "))
}

// ObligationJSON is the JSON form of an obligation.
type ObligationJSON struct {
	Project    string           `json:"project"`
	Component  string           `json:"component"`
	Name       string           `json:"name"`
	Kind       obligations.Kind `json:"kind"`
	File       string           `json:"file"`
	Line       int              `json:"line"`
	Goal       string           `json:"goal"`
	Hypotheses []string         `json:"hypotheses,omitzero"`
}

// JSON returns the JSON form of an obligation.
func (l *Lister) JSON(o *obligations.Obligation) ObligationJSON {
	out := ObligationJSON{
		Project: o.Project, Component: o.Component, Name: o.Name, Kind: o.Kind,
		File: o.Pos.File, Line: o.Pos.Line, Goal: o.Goal.String(),
	}
	if l.withHypotheses {
		out.Hypotheses = jsondoc.Map(o.Hypotheses(), l.text)
	}
	return out
}
