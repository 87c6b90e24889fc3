package load

// This file chooses between a CamilleX file and the XML that CamilleX generated from it.

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/rodin"
	"github.com/evb-toolkit/evb/eventb/text"
)

// generatedExt maps the extension of a CamilleX file to that of the file generated from it.
var generatedExt = map[string]string{text.CamilleXContextExt: rodin.ContextExt, text.CamilleXMachineExt: rodin.MachineExt}

// twinOf returns the index of the source that holds the same component as a CamilleX file, or -1.
func (f folder) twinOf(source string) int {
	return slices.IndexFunc(f.sources, func(other string) bool {
		return stem(other) == stem(source) && (extension(other) == generatedExt[extension(source)] || extension(other) == text.Ext)
	})
}

// chooseTwins returns the parts to assemble, which stand in the order of f.sources. Of two twins
// it keeps the one that the user named, or else the XML, since that is what Rodin checks.
func (t *tree) chooseTwins(f folder, parts []*eventb.Project) []*eventb.Project {
	kept := slices.Clone(parts)
	for i, source := range f.sources {
		if !text.IsCamilleX(source) {
			continue
		}
		twin := f.twinOf(source)
		if twin < 0 {
			continue
		}
		read, unread := twin, i
		if source == f.chosen {
			read, unread = i, twin
		}
		d := eventb.Diagnostic{
			Severity: eventb.Warning, Code: eventb.CodeIgnoredSources, Component: stem(source),
			Pos:     eventb.Position{File: filepath.Join(t.display(f.dir), f.sources[unread])},
			Message: fmt.Sprintf("%s is read in place of this file", f.sources[read]),
		}
		if faults := slices.Concat(parts[i].Diagnostics, parts[twin].Diagnostics); eventb.HasErrors(faults) {
			fault := faults[slices.IndexFunc(faults, func(d eventb.Diagnostic) bool { return d.Severity == eventb.Error })]
			d.Message += fmt.Sprintf("; evb cannot compare the two (%s: %s)", fault.Pos, fault.Message)
			if fault.Code != eventb.CodeCamilleX {
				d.Code = eventb.CodeSourcesDiffer
			}
		} else if where := firstDifference(parts[i], parts[twin]); where != "" {
			d.Code = eventb.CodeSourcesDiffer
			d.Message += fmt.Sprintf(", and the two differ in %s; have CamilleX generate the XML again", where)
		} else {
			d.Message += ", and says the same"
		}
		kept[unread] = &eventb.Project{Diagnostics: []eventb.Diagnostic{d}}
	}
	return kept
}

// A fact is one thing that a file says: where, and what.
type fact struct{ element, content string }

// firstDifference names the first element in which two files differ, other than in comments, layout or spelling.
func firstDifference(a, b *eventb.Project) string {
	these, those := facts(a), facts(b)
	for i := range max(len(these), len(those)) {
		switch {
		case i == len(these):
			return those[i].element
		case i == len(those):
			return these[i].element
		case these[i] != those[i] && slices.Contains(those, these[i]):
			return those[i].element
		case these[i] != those[i]:
			return these[i].element
		}
	}
	return ""
}

func facts(p *eventb.Project) []fact {
	var list []fact
	names := func(element string, names []eventb.Name) {
		texts := make([]string, len(names))
		for i, name := range names {
			texts[i] = name.Text
		}
		list = append(list, fact{element, fmt.Sprintf("%q", texts)})
	}
	clauses := func(kind, event string, clauses []eventb.Clause) {
		for _, c := range clauses {
			list = append(list, fact{"the " + kind + " " + event + c.Label, fmt.Sprint(c.Theorem, tokens(c.Formula.Text))})
		}
	}
	for _, c := range p.Contexts {
		list = append(list, fact{"the context's name", c.Name})
		names("what the context extends", c.Extends)
		names("the sets", c.Sets)
		names("the constants", c.Constants)
		clauses("axiom", "", c.Axioms)
	}
	for _, m := range p.Machines {
		list = append(list, fact{"the machine's name", m.Name})
		names("what the machine refines", m.Refines)
		names("what the machine sees", m.Sees)
		names("the variables", m.Variables)
		clauses("invariant", "", m.Invariants)
		clauses("variant", "", m.Variants)
		for _, e := range m.Events {
			list = append(list, fact{"the event " + e.Label, fmt.Sprint(e.Convergence, e.Extended)})
			if e.Label != eventb.Initialisation {
				names("what "+e.Label+" refines", e.Refines)
			}
			names("the parameters of "+e.Label, e.Parameters)
			clauses("guard", e.Label+"/", e.Guards)
			clauses("witness", e.Label+"/", e.Witnesses)
			clauses("action", e.Label+"/", e.Actions)
		}
	}
	return list
}

// tokens returns a formula's symbols and words with one space after each.
func tokens(source string) string {
	if len(source) > formula.MaxLength {
		return source
	}
	source, _ = formula.FromASCII(source, nil)
	var joined strings.Builder
	for _, token := range formula.Tokens(source) {
		joined.WriteString(token.Text + " ")
	}
	return joined.String()
}
