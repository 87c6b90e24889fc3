package report

// This file fills the templates in the folder page. A page holds its own style and
// script, loads nothing, and needs the script only to filter and to show sequents.

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/figure"
	"github.com/evb-toolkit/evb/cmd/evb/internal/render"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations/check"
)

var (
	//go:embed page/*.html
	templates embed.FS
	//go:embed page/style.css
	style string
	//go:embed page/script.js
	script string
)

// A frame is what every page has around its results.
type frame struct {
	Command, Title, Subtitle string
	Status                   status
	Tiles                    []tile
	Diagnostics              []eventb.Diagnostic
}

// A status sums up a page, in the colour of a verdict.
type status struct {
	Look check.Verdict
	Text string
}

// A tile is a count at the top of a page.
type tile struct {
	Look           check.Verdict
	Count          int
	Label, Meaning string
}

// newStatus tells the gravest news. The texts are those for a failure, for doubt, and for neither.
func newStatus(diagnostics []eventb.Diagnostic, failed, undecided int, texts [3]string) status {
	switch {
	case eventb.HasErrors(diagnostics):
		return status{check.Refuted, "Errors: not everything was checked"}
	case failed > 0:
		return status{check.Refuted, texts[0]}
	case undecided > 0:
		return status{check.Unknown, texts[1]}
	}
	return status{check.Proved, texts[2]}
}

// writePage executes the named template. It escapes markup by itself, but a user's text
// must pass through text or math, which spell out control and private-use characters.
func writePage(p *terminal.Printer, name string, data any) error {
	return writePageWith(p, name, script, data)
}

// writePageWith is writePage for a page that has a script of its own.
func writePageWith(p *terminal.Printer, name, script string, data any) error {
	// A browser hashes the script after it has made the line ends uniform.
	source := strings.ReplaceAll(script, "\r\n", "\n")
	digest := sha256.Sum256([]byte(source))
	page, err := template.New(name).Funcs(template.FuncMap{
		"style":       func() template.CSS { return template.CSS(style) },
		"script":      func() template.JS { return template.JS(source) },
		"scriptHash":  func() string { return base64.StdEncoding.EncodeToString(digest[:]) },
		"text":        func(value any) terminal.Text { return p.Sprintf("%v", value) },
		"math":        p.Notation,
		"short":       func(text string) string { return terminal.Safe(shorten(p, text)) },
		"mark":        func(v check.Verdict) string { return looks[v].mark },
		"count":       terminal.Count,
		"plus":        func(a, b int) int { return a + b },
		"scope":       describeScope,
		"step":        func(s check.Step) string { return terminal.Safe(call(p, s)) },
		"reach":       func(e *Entry) *reachStory { return tellReach(p, e) },
		"hasErrors":   eventb.HasErrors,
		"informative": informative,
		"diagnostic": func(d eventb.Diagnostic) string {
			return plain(p, func(p *terminal.Printer) { render.Diagnostic(p, d) })
		},
	}).ParseFS(templates, "page/*.html")
	if err != nil {
		return err
	}
	return page.Execute(p, data)
}

// A comparison is a table of values, perhaps beside other values of the same names.
type comparison struct {
	Headings []string  // of the names, and of one or two columns of values
	Legend   [2]string // what it means that only the first, or only the second, has a pair
	Rows     []comparedRow
	Graphs   []namedGraph
}

type comparedRow struct {
	Name        string
	Left, Right []figure.Piece
	Note        string // stands in for Right
	Differs     bool
}

type namedGraph struct {
	Name    string
	Differs bool
	*figure.Graph
}

// add appends a row, and draws the values if they are small relations with something to see.
func (c *comparison) add(name, left, right, note string) {
	row := comparedRow{Name: name, Note: note, Differs: left != right}
	row.Left, row.Right = figure.Compare(left, right)
	c.Rows = append(c.Rows, row)
	if graph := figure.NewGraph(left, right); graph != nil && (row.Differs || len(graph.Edges) > 1) {
		c.Graphs = append(c.Graphs, namedGraph{name, row.Differs, graph})
	}
}

// addNew appends a row that has only the second value, as after initialisation.
func (c *comparison) addNew(name, value string) {
	c.Rows = append(c.Rows, comparedRow{Name: name, Right: []figure.Piece{{Text: value, Change: figure.Added}}, Differs: true})
	if graph := figure.NewGraph("∅", value); graph != nil {
		c.Graphs = append(c.Graphs, namedGraph{name, true, graph})
	}
}

// Paired reports whether there are two columns of values.
func (c *comparison) Paired() bool { return len(c.Headings) > 2 }

// Drawn returns the few graphs that there is room for, those with differences first.
func (c *comparison) Drawn() []namedGraph {
	const most = 6
	graphs := differingFirst(c.Graphs, func(g namedGraph) bool { return g.Differs })
	return graphs[:min(len(graphs), most)]
}

func differingFirst[T any](items []T, differs func(T) bool) []T {
	var first, rest []T
	for _, item := range items {
		if differs(item) {
			first = append(first, item)
		} else {
			rest = append(rest, item)
		}
	}
	return append(first, rest...)
}
