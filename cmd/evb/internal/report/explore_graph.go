package report

// This file picks the graphs of an exploration, and writes one for Graphviz.

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/explore"
)

const (
	// MostNodes is the default size of the largest graph that is drawn.
	MostNodes     = 100
	mostValues    = 24 // of a variable whose graph is offered unasked
	mostVariables = 12 // that are
)

// A view is a graph of the states.
type view struct {
	Name  string
	whole bool // each node is one state
	*explore.Graph
}

// Draw makes the graphs of at most so many nodes, the best first: the one over some expressions if
// there are any, that of all the states if they fit, and those of the variables that have few values.
func (e *Exploration) Draw(ctx context.Context, over []*formula.Formula, most int) {
	if e.Instance == nil {
		return
	}
	add := func(over ...*formula.Formula) {
		name := "by " + strings.Join(jsondoc.Map(over, (*formula.Formula).String), ", ")
		if !slices.ContainsFunc(e.views, func(v view) bool { return v.Name == name }) {
			e.views = append(e.views, view{name, false, e.Graph(ctx, over, most)})
		}
	}
	if len(over) > 0 {
		add(over...)
	}
	if e.States <= most {
		e.views = append(e.views, view{"all states", true, e.Graph(ctx, nil, most)})
	}
	for _, d := range e.Machine.Variables {
		x := formula.NewIdent(d.Name, d.Type)
		if len(e.Machine.Variables) > 1 && len(e.views) < mostVariables && e.Fits(ctx, x, min(mostValues, most)) && !e.Fits(ctx, x, 1) {
			add(x)
		}
	}
	if e.States > most {
		e.views = append(e.views, view{fmt.Sprintf("the first %d states", most), true, e.Graph(ctx, nil, most)})
	}
}

// A link is the arcs between two nodes.
type link struct {
	From, To int
	arcs     []explore.Arc
}

func (v view) links() (links []link) {
	for _, arc := range v.Arcs {
		if last := len(links) - 1; last >= 0 && links[last].From == arc.From && links[last].To == arc.To {
			links[last].arcs = append(links[last].arcs, arc)
		} else {
			links = append(links, link{arc.From, arc.To, []explore.Arc{arc}})
		}
	}
	return links
}

// events names those of a link, each with how often it occurs if that is more than once.
func (e *Exploration) events(l link) []string {
	return jsondoc.Map(l.arcs, func(arc explore.Arc) string {
		label := terminal.Safe(e.Machine.Events[arc.Event].Label)
		if arc.Count > 1 {
			label += " (" + number(arc.Count) + ")"
		}
		return label
	})
}

// describe returns a node's values, and how many states it stands for.
func (v view) describe(p *terminal.Printer, node explore.Node) (lines []string) {
	for i, value := range node.Values {
		if len(v.Over) > 1 || v.whole {
			value = v.Over[i].String() + " = " + value
		}
		lines = append(lines, terminal.Safe(shorten(p, value)))
	}
	if !v.whole {
		lines = append(lines, counted(node.States, "state"))
	}
	return lines
}

// faulty returns the nodes in which the violations are.
func (e *Exploration) faulty(v view) map[int]bool {
	nodes := map[int]bool{}
	for _, violation := range slices.Concat(e.Violations, e.Unconfirmed) {
		if n := len(violation.States); n > 0 {
			nodes[v.Node(violation.States[n-1])] = true
		}
	}
	return nodes
}

// omission says what a view leaves out, if anything.
func (v view) omission() string {
	if v.Omitted == 0 {
		return ""
	}
	return "This graph leaves out " + counted(v.Omitted, "state") + "; see --project and --nodes."
}

// dotString quotes some lines. Graphviz reads both backslashes and HTML's entities in a label.
func dotString(lines ...string) terminal.Text {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;").Replace
	return terminal.Text(`"` + strings.Join(jsondoc.Map(lines, func(line string) string { return escape(terminal.Safe(line)) }), `\n`) + `"`)
}

func (e *Exploration) writeDot(p *terminal.Printer) {
	p.Printf("digraph states {\n")
	if len(e.views) == 0 {
		p.Printf("  label=%s;\n}\n", dotString(e.Machine.Name, "no setting was found"))
		return
	}
	v := e.views[0]
	title := slices.DeleteFunc([]string{e.Machine.Name + ": " + spell(p, v.Name), e.summary(), v.omission()}, func(line string) bool { return line == "" })
	p.Printf("  label=%s;\n  node [shape=box, style=rounded];\n  start [shape=point];\n", dotString(title...))
	faulty := e.faulty(v)
	for i, node := range v.Nodes {
		marks := terminal.Text("")
		if faulty[i] {
			marks = ", color=red, penwidth=2"
		} else if node.Unexpanded {
			marks = `, style="rounded,dashed"`
		}
		p.Printf("  n%d [label=%s%s];\n", i, dotString(v.describe(p, node)...), marks)
	}
	for _, l := range v.links() {
		from := "start"
		if l.From >= 0 {
			from = fmt.Sprintf("n%d", l.From)
		}
		p.Printf("  %s -> n%d [label=%s];\n", from, l.To, dotString(e.events(l)...))
	}
	p.Printf("}\n")
}
