package text

// This file writes theories.

import (
	"slices"
	"strconv"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
)

// WriteUses returns the lines that name a project's theories.
func WriteUses(uses []eventb.TheoryReference) []byte {
	w := &writer{}
	for _, r := range uses {
		w.line("", "uses "+referenceText(r), r.Comment)
	}
	return []byte(w.String())
}

func referenceText(r eventb.TheoryReference) string {
	if r.Project == "" {
		return quoteInTheory(r.Text)
	}
	return quoteInTheory(r.Project + "/" + r.Text)
}

func quoteInTheory(name string) string {
	if theoryWords[name] {
		return strconv.Quote(name)
	}
	return quote(name, nameEnders+"():")
}

// WriteTheory returns the text of a theory.
func WriteTheory(t *eventb.Theory, spelling Spelling) []byte {
	w := &writer{spelling: spelling, inTheory: true}
	w.line("", "theory "+quoteName(t.Name), t.Comment)
	for _, r := range t.Imports {
		w.line("", "imports "+referenceText(r), r.Comment)
	}
	w.section(len(t.Parameters), func() { w.theoryNames("", "parameters", t.Parameters) })
	for _, d := range t.Datatypes {
		w.section(1, func() { w.datatype(d) })
	}
	for _, o := range t.Operators {
		w.section(1, func() { w.operator("", o) })
	}
	for _, b := range t.Blocks {
		w.WriteByte('\n')
		w.line("", "axiomatic "+quoteInTheory(b.Text), b.Comment)
		w.theoryNames(step, "sets", b.Types)
		for _, o := range b.Operators {
			w.operator(step, o)
		}
		w.clauses(step, "axioms", b.Axioms)
		w.line("", "end", "")
	}
	w.section(len(t.Theorems), func() { w.clauses("", "theorems", t.Theorems) })
	for _, b := range t.Rules {
		w.section(1, func() { w.ruleBlock(b) })
	}
	w.line("", "end", "")
	return []byte(w.String())
}

func (w *writer) theoryNames(indent, keyword string, names []eventb.Name) {
	if slices.ContainsFunc(names, hasComment) {
		for _, name := range names {
			w.line(indent, keyword+" "+quoteInTheory(name.Text), name.Comment)
		}
	} else if len(names) > 0 {
		w.line(indent, keyword+" "+joinInTheory(names, " "), "")
	}
}

func joinInTheory(names []eventb.Name, separator string) string {
	texts := make([]string, len(names))
	for i, name := range names {
		texts[i] = quoteInTheory(name.Text)
	}
	return strings.Join(texts, separator)
}

func (w *writer) datatype(d *eventb.Datatype) {
	title := "datatype " + quoteInTheory(d.Text)
	if len(d.Arguments) > 0 {
		title += "(" + joinInTheory(d.Arguments, ", ") + ")"
	}
	w.line("", title, d.Comment)
	for _, c := range d.Constructors {
		w.signature(step, quoteInTheory(c.Text), c.Fields, "", c.Comment)
	}
	w.line("", "end", "")
}

// signature writes a title and its typed names, which get a line each if they have comments or are many.
func (w *writer) signature(indent, title string, list []eventb.Clause, tail, comment string) {
	texts := make([]string, len(list))
	for i, c := range list {
		set := w.formula(c.Formula.Text)
		if listedLength(set+")") < len(set) && !strings.HasPrefix(set, `"`) {
			set = `"` + stringEscapes.Replace(c.Formula.Text) + `"`
		}
		texts[i] = quoteInTheory(c.Label) + ": " + set
	}
	joined := title + "(" + strings.Join(texts, ", ") + ")" + tail
	switch {
	case len(list) == 0:
		w.line(indent, title+tail, comment)
	case len(joined) <= lineWidth && !slices.ContainsFunc(list, func(c eventb.Clause) bool { return c.Comment != "" }):
		w.line(indent, joined, comment)
	default:
		w.line(indent, title+"(", comment)
		for i, c := range list {
			w.line(indent+step+step, texts[i]+",", c.Comment)
		}
		w.line(indent, ")"+tail, "")
	}
}

// marks returns the words whose flags are set, each followed by a space.
func marks(words string, flags ...bool) (set string) {
	for i, word := range strings.Fields(words) {
		if flags[i] {
			set += word + " "
		}
	}
	return set
}

func (w *writer) operator(indent string, o *eventb.Operator) {
	title, tail := marks("infix associative commutative operator predicate", o.Infix, o.Associative, o.Commutative, !o.Predicate, o.Predicate), ""
	for _, c := range o.Result {
		tail = " : " + w.formula(c.Formula.Text)
	}
	w.signature(indent, title+quoteInTheory(o.Text), o.Arguments, tail, o.Comment)
	w.unlabelled(indent+step, "when", o.Conditions...)
	w.unlabelled(indent+step, "is", o.Definitions...)
	for _, c := range o.Cases {
		w.unlabelled(indent+step, "case "+o.Inductive[0].Text+" = "+w.formula(c.Pattern.Formula.Text)+" is", c.Value)
	}
	w.line(indent, "end", "")
}

func (w *writer) unlabelled(indent, keyword string, clauses ...eventb.Clause) {
	for _, c := range clauses {
		w.line(indent, keyword+" "+w.formula(c.Formula.Text), c.Comment)
	}
}

func ruleHeading(keyword string, r eventb.Rule) string {
	heading := marks("automatic interactive", r.Applicability == "automatic" || r.Applicability == "both", r.Applicability == "both")
	heading += keyword + quoteInTheory(r.Text)
	if r.Description != "" && r.Description != r.Text {
		heading += " described " + strconv.Quote(r.Description)
	}
	return heading
}

func (w *writer) ruleBlock(b *eventb.RuleBlock) {
	w.signature("", "rules "+quoteInTheory(b.Text), b.Variables, "", b.Comment)
	for _, r := range b.Rewrites {
		w.line(step, ruleHeading(marks("complete rewrite", r.Complete, true), r.Rule), r.Comment)
		w.line(step+step, w.formula(r.Left.Formula.Text), "")
		for _, right := range r.Rights {
			text := "@" + quote(right.Value.Label, `"`) + " " + w.formula(right.Value.Formula.Text)
			if condition := right.Condition.Formula.Text; strings.TrimSpace(condition) != "⊤" {
				text += " when " + w.formula(condition)
			}
			w.line(step+step, text, right.Value.Comment)
		}
		w.line(step, "end", "")
	}
	for _, r := range b.Inferences {
		w.line(step, ruleHeading("inference ", r.Rule), r.Comment)
		for _, g := range r.Givens {
			w.unlabelled(step+step, strings.TrimSpace(marks("given hypothesis", !g.Hypothesis, g.Hypothesis)), g.Clause)
		}
		w.unlabelled(step+step, "infer", r.Conclusions...)
		w.line(step, "end", "")
	}
	w.line("", "end", "")
}
