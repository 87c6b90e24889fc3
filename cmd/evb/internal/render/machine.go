package render

import (
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/translate"
)

// Machine prints a flattened machine under the given name, in the manner of the text form.
func Machine(p *terminal.Printer, name string, m *translate.Machine) {
	l := machineLayout{p, m}
	p.Printf("%s %s", l.keyword("machine"), p.Paint(terminal.Bold, name))
	if m.Refines != nil {
		l.references("refines", m.Refines.Name)
	}
	l.references("sees", contextNames(m.Contexts)...)
	p.Printf("\n")
	section(l, "", "variables", m.Variables, l.declaration)
	section(l, "", "invariants", m.Invariants, l.predicate)
	section(l, "", "variants", m.Variants, func(v *translate.Variant) terminal.Text { return l.clause(v.Clause, v.Formula) })
	if len(m.Events) > 0 {
		p.Printf("%s\n", l.keyword("events"))
	}
	for _, e := range m.Events {
		l.event(e)
	}
	p.Printf("%s\n", l.keyword("end"))
}

type machineLayout struct {
	*terminal.Printer
	machine *translate.Machine
}

func (l machineLayout) keyword(word string) terminal.Text { return l.Paint(terminal.Blue, word) }

func (l machineLayout) references(keyword string, names ...string) {
	if len(names) > 0 {
		l.Printf(" %s %s", l.keyword(keyword), strings.Join(names, " "))
	}
}

func section[T any](l machineLayout, indent, keyword string, items []T, line func(T) terminal.Text) {
	if len(items) > 0 {
		l.Printf("%s%s\n", indent, l.keyword(keyword))
	}
	for _, item := range items {
		l.Printf("%s  %s\n", indent, line(item))
	}
}

func (l machineLayout) event(e *translate.Event) {
	l.Printf("  ")
	if e.Convergence != eventb.Ordinary {
		l.Printf("%s ", l.keyword(e.Convergence.String()))
	}
	l.Printf("%s %s", l.keyword("event"), l.Paint(terminal.Bold, e.Label))
	if !e.IsInitialisation() {
		l.references("refines", eventLabels(e.Refines)...)
	}
	l.Printf("\n")
	const indent = "    "
	section(l, indent, "any", e.Parameters, l.declaration)
	section(l, indent, "where", e.Guards, l.predicate)
	section(l, indent, "with", e.Witnesses, l.predicate)
	section(l, indent, "then", e.Actions, func(a *translate.Action) terminal.Text { return l.clause(a.Clause, a.Assignment) })
	l.Printf("  %s\n", l.keyword("end"))
}

func (l machineLayout) declaration(d *translate.Declaration) terminal.Text {
	return l.Sprintf("%s %s %s%s", d.Name, l.Notation("∈"), d.Type, l.origin(d.From, false))
}

func (l machineLayout) predicate(p *translate.Predicate) terminal.Text {
	if p.Theorem {
		return l.keyword("theorem") + " " + l.clause(p.Clause, p.Formula)
	}
	return l.clause(p.Clause, p.Formula)
}

func (l machineLayout) clause(c translate.Clause, formula any) terminal.Text {
	return l.Sprintf("%s %s%s", l.Paint(terminal.Cyan, "@"+c.Label), formula, l.origin(c.From, c.Generated))
}

// origin returns the comment on an element that is not written in the machine itself.
func (l machineLayout) origin(from string, generated bool) terminal.Text {
	var notes []string
	if generated {
		notes = append(notes, "generated")
	}
	if from != l.machine.Name {
		notes = append(notes, "from "+from)
	}
	if len(notes) == 0 {
		return ""
	}
	return "  " + l.Paint(terminal.Dim, "// "+strings.Join(notes, ", "))
}

func contextNames(contexts []*translate.Context) []string {
	return jsondoc.Map(contexts, func(c *translate.Context) string { return c.Name })
}

func eventLabels(events []*translate.Event) []string {
	return jsondoc.Map(events, func(e *translate.Event) string { return e.Label })
}
