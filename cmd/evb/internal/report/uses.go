package report

// This file says what proofs use, what they rest on, and what none uses.

import (
	"fmt"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/translate"
)

// clauseName returns a name such as "m0/open/grd1".
func clauseName(component, event, label string) string {
	if event == "" {
		return component + "/" + label
	}
	return component + "/" + event + "/" + label
}

func (e *Entry) restsOn() []string { return jsondoc.Map(e.RestsOn, (*obligations.Obligation).FullName) }

// proviso returns what to add to "proved", if the proof is less than it seems.
func (e *Entry) proviso() string {
	text := ""
	if e.Contradictory {
		text = ", from hypotheses that contradict each other"
	}
	if len(e.RestsOn) > 0 {
		text += ", but rests on " + someOf(e.restsOn())
	}
	return text
}

// someOf joins names, leaving out the end of a long list.
func someOf(names []string) string {
	const shown = 6
	if len(names) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return strings.Join(names, ", ")
}

// writeDependents lists, for each obligation that is not proved, the proofs that rest on it.
func writeDependents(p *terminal.Printer, r *Report) {
	dependents := map[*obligations.Obligation][]string{}
	for i := range r.Entries {
		for _, o := range r.Entries[i].RestsOn {
			dependents[o] = append(dependents[o], r.Name(&r.Entries[i]))
		}
	}
	for i := range r.Entries {
		e := &r.Entries[i]
		names := dependents[e.Obligation]
		if len(names) == 0 {
			continue
		}
		verb := "rest"
		if len(names) == 1 {
			verb = "rests"
		}
		p.Printf("%s %s %s on %s, which is %s\n", p.Paint(terminal.Yellow, "!"), terminal.Count(len(names), "proof"), verb, p.Paint(terminal.Bold, r.Name(e)), e.Verdict)
		if r.Verbose {
			writeRow(p, "proofs", names...)
		} else {
			writeRow(p, "proofs", someOf(names))
		}
		p.Printf("\n")
	}
}

// writeUnchecked names the theorems that proofs use, and that the selection left out.
func writeUnchecked(p *terminal.Printer, r *Report) {
	if !r.Partial {
		return
	}
	settled := map[[2]string]bool{}
	for i := range r.Entries {
		o := r.Entries[i].Obligation
		settled[[2]string{o.Project, o.FullName()}] = true
	}
	var theorems []string
	for i := range r.Entries {
		for _, use := range r.Entries[i].Uses {
			name := clauseName(use.Component, use.Event, use.Label)
			if id := [2]string{r.Entries[i].Obligation.Project, name + "/THM"}; use.Hypothesis.Theorem && use.Hypothesis.Role != translate.RoleTheory && !settled[id] {
				settled[id], theorems = true, append(theorems, name)
			}
		}
	}
	if len(theorems) > 0 {
		p.Printf("%s these proofs use %s that the selection leaves unchecked: %s\n\n", p.Paint(terminal.Yellow, "!"), terminal.Count(len(theorems), "theorem"), someOf(theorems))
	}
}

// writeUses lists the clauses under a proof.
func writeUses(p *terminal.Printer, e *Entry) {
	if len(e.Uses) == 0 {
		writeRow(p, "uses", "no hypothesis")
	}
	writeLines(p, "uses", jsondoc.Map(e.Uses, func(u check.Use) string {
		return clauseName(u.Component, u.Event, u.Label) + gap + shorten(p, u.Hypothesis.Formula.String())
	}))
}

func writeUnused(p *terminal.Printer, r *Report) {
	if len(r.Unused) == 0 {
		p.Printf("every axiom, invariant and guard is used in the proof of another clause\n\n")
		return
	}
	p.Printf("%s\n", p.Paint(terminal.Bold, "used in no proof of another clause"))
	for _, u := range r.Unused {
		c, note := u.Clause, ""
		switch {
		case u.Typing:
			note = gap + "(gives a type)"
		case u.Repeats:
			note = gap + "(repeats an abstract guard)"
		}
		p.Printf("    %s   %s   %s%s\n", r.qualify(u.Project, clauseName(c.From, u.Event, c.Label)), p.Paint(terminal.Dim, c.Pos), shorten(p, c.Formula.String()), note)
	}
	if r.Partial || TallyOf(r.Entries).Proved < len(r.Entries) {
		p.Printf("    an obligation that was not checked, or not proved, may need some of these\n")
	}
	p.Printf("\n")
}

type jsonUse struct {
	Component string `json:"component"`
	Event     string `json:"event"`
	Label     string `json:"label"`
}

// newJSONUses returns nil for an obligation that is not proved, and never for one that is.
func newJSONUses(e Entry) []jsonUse {
	if e.Verdict != check.Proved {
		return nil
	}
	return append([]jsonUse{}, jsondoc.Map(e.Uses, func(u check.Use) jsonUse { return jsonUse{u.Component, u.Event, u.Label} })...)
}

type jsonUnused struct {
	Project string `json:"project"`
	jsonUse
	Role    string `json:"role"`
	File    string `json:"file"`
	Line    int    `json:"line"`
	Typing  bool   `json:"typing,omitempty"`
	Repeats bool   `json:"repeats,omitempty"`
}

func newJSONUnused(u pipeline.Unused) jsonUnused {
	c := u.Clause
	return jsonUnused{u.Project, jsonUse{c.From, u.Event, c.Label}, string(c.Role), c.Pos.File, c.Pos.Line, u.Typing, u.Repeats}
}
