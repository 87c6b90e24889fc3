// Package diffview lays out the reports of evb diff, as text and as JSON.
package diffview

import (
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/translate/diff"
)

// A Project is the report on one project.
type Project struct {
	Name string
	diff.Report
}

// Print prints the reports for a person.
func Print(out *terminal.Printer, projects []Project) {
	v := &view{Printer: out}
	for _, project := range projects {
		v.prefix, v.shown = "", map[origin]bool{}
		if len(projects) > 1 {
			v.prefix = project.Name + "/"
		}
		for _, c := range project.Components {
			v.component(c)
		}
		v.obligations(project.Obligations)
	}
}

// A view prints reports.
type view struct {
	*terminal.Printer
	prefix  string          // of component names
	started bool            // a paragraph has been printed
	shown   map[origin]bool // the changes printed under the component in which they are written
}

// An origin identifies a change wherever it is inherited.
type origin struct {
	kind                 diff.Kind
	status               diff.Status
	name, from, old, new string
}

func originOf(c diff.Change) origin { return origin{c.Kind, c.Status, c.Name, c.From, c.Old, c.New} }

// marks gives the sign and colour of each status.
var marks = map[diff.Status]struct {
	sign  string
	style terminal.Style
}{
	diff.Unchanged: {"=", terminal.Dim},
	diff.Added:     {"+", terminal.Green},
	diff.Removed:   {"-", terminal.Red},
	diff.Changed:   {"~", terminal.Yellow},
	diff.Renamed:   {"~", terminal.Yellow},
	diff.Moved:     {"~", terminal.Yellow},
}

func (v *view) sign(status diff.Status) terminal.Text {
	return v.Paint(marks[status].style, marks[status].sign)
}

func (v *view) paragraph() {
	if v.started {
		v.Printf("\n")
	}
	v.started = true
}

// transition returns a name, after its old self if it has one.
func (v *view) transition(old, name string) string {
	switch {
	case old == "":
		return name
	case v.ASCII:
		return old + " -> " + name
	default:
		return old + " → " + name
	}
}

func (v *view) note(text string) terminal.Text {
	if text == "" {
		return ""
	}
	return "  " + v.Paint(terminal.Dim, "("+text+")")
}

// component prints a component's changes. Those that it only inherits from one printed before are
// summed up in a line.
func (v *view) component(c diff.Component) {
	v.paragraph()
	title := v.Paint(terminal.Bold, string(c.Kind)+" "+v.prefix+v.transition(c.OldName, c.Name))
	if c.Status == diff.Renamed {
		title += v.note(string(c.Status))
	}
	v.Printf("%s %s\n", v.sign(c.Status), title)
	var inheritedFrom []string
	inherits := func(changes ...diff.Change) bool {
		if len(changes) == 0 || slices.ContainsFunc(changes, func(x diff.Change) bool {
			return x.From == c.Name || x.Kind == diff.Variable || !v.shown[originOf(x)]
		}) {
			return false
		}
		for _, x := range changes {
			if !slices.Contains(inheritedFrom, x.From) {
				inheritedFrom = append(inheritedFrom, x.From)
			}
		}
		return true
	}
	for _, change := range c.Changes {
		if !inherits(change) {
			v.change("  ", c.Name, change)
		}
	}
	for _, e := range c.Events {
		if e.Status != diff.Changed || e.OldLabel != "" || !inherits(e.Changes...) {
			v.event(c.Name, e)
		}
	}
	if len(inheritedFrom) > 0 {
		v.Printf("  %s %s\n", v.sign(diff.Changed), v.Paint(terminal.Dim, "inherits changes from "+strings.Join(inheritedFrom, ", ")))
	}
}

func (v *view) event(component string, e diff.Event) {
	relations := make([]string, len(e.Relations))
	for i, r := range e.Relations {
		relations[i] = string(r)
	}
	if e.OldLabel != "" && len(relations) == 0 {
		relations = []string{string(diff.Renamed)}
	}
	title := v.Paint(terminal.Bold, "event "+v.transition(e.OldLabel, e.Label))
	v.Printf("  %s %s%s\n", v.sign(e.Status), title, v.note(strings.Join(relations, ", ")))
	for _, change := range e.Changes {
		v.change("      ", component, change)
	}
}

func (v *view) change(indent, component string, c diff.Change) {
	var notes []string
	if c.Status == diff.Renamed || c.Status == diff.Moved {
		notes = append(notes, string(c.Status))
	}
	if c.From == component {
		v.shown[originOf(c)] = true
	} else if c.From != "" {
		notes = append(notes, "from "+c.From)
	}
	title := string(c.Kind)
	if c.Name != "" {
		title += " " + v.transition(c.OldName, c.Name)
	}
	v.Printf("%s%s %s", indent, v.sign(c.Status), title)
	if c.Old+c.New != "" {
		v.Printf(": %s", v.content(c))
	}
	v.Printf("%s\n", v.note(strings.Join(notes, ", ")))
}

// content returns the formula of a change. Changed tokens are bracketed as by git's word diff,
// which reads the same with colour or without.
func (v *view) content(c diff.Change) terminal.Text {
	switch c.Status {
	case diff.Added:
		return v.Paint(terminal.Green, v.Notation(c.New))
	case diff.Removed:
		return v.Paint(terminal.Red, v.Notation(c.Old))
	case diff.Renamed, diff.Moved:
		return v.Notation(c.New)
	}
	var line strings.Builder
	for _, edit := range c.Edits {
		text := v.Notation(edit.Text)
		switch edit.Status {
		case diff.Removed:
			text = v.Paint(terminal.Red, "[-"+text+"-]")
		case diff.Added:
			text = v.Paint(terminal.Green, "{+"+text+"+}")
		}
		line.WriteString(string(text))
	}
	return terminal.Text(line.String())
}

func (v *view) obligations(list []diff.Obligation) {
	if len(list) == 0 {
		return
	}
	counts := map[diff.Status]int{}
	for _, o := range list {
		counts[o.Status]++
	}
	v.paragraph()
	v.Printf("%s %d new, %d changed, %d gone\n", v.Paint(terminal.Bold, "obligations:"),
		counts[diff.Added], counts[diff.Changed], counts[diff.Removed])
	for _, o := range list {
		v.Printf("  %s %s%s/%s%s\n", v.sign(o.Status), v.prefix, o.Component, o.Name, v.note(strings.Join(changedParts(o), ", ")))
	}
}

func changedParts(o diff.Obligation) []string {
	var parts []string
	if o.GoalChanged {
		parts = append(parts, "goal")
	}
	if o.HypothesesChanged {
		parts = append(parts, "hypotheses")
	}
	return parts
}
