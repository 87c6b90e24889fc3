package report

// This file writes a report for a person at a terminal: the failures, then the
// undecided, then a table of the components, then one line of totals.

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
)

// A look is how a verdict is marked.
type look struct {
	mark, asciiMark string
	style           terminal.Style
}

var looks = map[check.Verdict]look{
	check.Proved:   {"✓", "ok", terminal.Green},
	check.Refuted:  {"✗", "X", terminal.Red},
	check.Bounded:  {"≤", "<=", terminal.Cyan},
	check.Unknown:  {"?", "?", terminal.Yellow},
	check.Accepted: {"✓", "ok", terminal.Cyan},
}

func writeText(p *terminal.Printer, r *Report) error {
	for _, standing := range []pipeline.Standing{pipeline.Failed, pipeline.Undecided} {
		for i := range r.Entries {
			if e := &r.Entries[i]; e.Standing == standing {
				writeHeading(p, r, e)
				writeDetails(p, e, r.Verbose)
				p.Printf("\n")
			}
		}
	}
	writeSuggestHint(p, r)
	writeDependents(p, r)
	writeUnchecked(p, r)
	writeAcceptable(p, r)
	if r.Unused != nil {
		writeUnused(p, r)
	}
	writeTable(p, r)
	writeTotals(p, r)
	return nil
}

func mark(p *terminal.Printer, v check.Verdict) terminal.Text {
	if p.ASCII {
		return p.Paint(looks[v].style, looks[v].asciiMark)
	}
	return p.Paint(looks[v].style, looks[v].mark)
}

func writeHeading(p *terminal.Printer, r *Report, e *Entry) {
	p.Printf("%s %s   %s   %s\n", mark(p, e.Verdict), p.Paint(terminal.Bold, r.Name(e)), p.Paint(terminal.Dim, e.Obligation.Pos), shorten(p, e.subject().String()))
}

// subject returns the formula by which a person knows the obligation.
func (e *Entry) subject() *formula.Formula { return cmp.Or(e.Obligation.Subject, e.Obligation.Goal) }

// writeAcceptable gives a line to each obligation that has no proof and needs
// none, or that only another solver proved. A verbose report has them all.
func writeAcceptable(p *terminal.Printer, r *Report) {
	const shown = 20
	listed := 0
	for i := range r.Entries {
		e := &r.Entries[i]
		ordinary := e.Standing == pipeline.Accepted || e.Verdict == check.Proved && (e.By == check.ByProver || e.By == check.BySearch)
		explained := r.Why && e.Verdict == check.Proved
		if e.Standing == pipeline.Failed || e.Standing == pipeline.Undecided || ordinary && !r.Verbose && !explained {
			continue
		}
		if listed++; listed <= shown || r.Verbose || r.Why {
			p.Printf("%s %s   %s\n", mark(p, e.Verdict), r.Name(e), p.Paint(terminal.Dim, e.spelledGrounds(p)))
		}
		if explained {
			writeUses(p, e)
		}
	}
	if listed > shown && !r.Verbose && !r.Why {
		p.Printf("and %d more, which --verbose lists\n", listed-shown)
	}
	if listed > 0 {
		p.Printf("\n")
	}
}

// spelledGrounds keeps the path of Rodin's proof from being respelt as a formula.
func (e *Entry) spelledGrounds(p *terminal.Printer) string {
	if e.Verdict == check.Accepted {
		return e.Grounds()
	}
	return spell(p, e.Grounds())
}

// Grounds says in one line what the verdict rests on, or why there is none.
func (e *Entry) Grounds() string {
	switch {
	case e.Verdict == check.Proved && e.By == check.BySearch:
		return "proved by exhaustive search" + e.proviso()
	case e.Verdict == check.Proved && e.By == check.ByProver:
		return "proved" + e.proviso()
	case e.Verdict == check.Proved:
		return "proved by " + e.By + e.proviso()
	case e.Verdict == check.Accepted:
		return "accepted: " + e.RodinNote()
	case e.Verdict == check.Refuted:
		return "refuted: " + e.Counterexample.Because
	case e.Verdict == check.Bounded:
		grounds := "no counterexample up to " + describeScope(e.Scope, e.Members)
		if len(e.Limits) > 0 {
			grounds += ", where " + strings.Join(e.Limits, ", and ")
		}
		if e.Shortfall != "" {
			grounds += " (" + e.Shortfall + ")"
		}
		return grounds
	}
	return e.Reason
}

// describeScope gives the general bound, if there is one, and the sets that have another.
func describeScope(scope map[string]int, general int) string {
	var sizes []string
	for _, name := range slices.Sorted(maps.Keys(scope)) {
		if scope[name] != general {
			sizes = append(sizes, fmt.Sprintf("%s=%d", name, scope[name]))
		}
	}
	switch {
	case general == 0:
		return "scope " + strings.Join(sizes, ", ")
	case len(sizes) == 0:
		return fmt.Sprintf("scope %d", general)
	}
	return fmt.Sprintf("scope %d (%s)", general, strings.Join(sizes, ", "))
}

func writeTable(p *terminal.Printer, r *Report) {
	components := r.Components()
	if len(components) < 2 {
		return
	}
	const title = "component"
	width := len(title)
	for _, c := range components {
		width = max(width, terminal.Width(c.Name))
	}
	heading, columns := terminal.Pad(title, width), TallyOf(r.Entries).counts()
	for _, column := range columns {
		heading += terminal.Text(fmt.Sprintf("%9s", column.verdict))
	}
	p.Printf("%s\n", p.Paint(terminal.Bold, heading))
	for _, c := range components {
		p.Printf("%s", terminal.Pad(c.Name, width))
		for _, n := range TallyOf(c.Entries).allCounts()[:len(columns)] {
			if n.count == 0 {
				p.Printf("        %s", p.Paint(terminal.Dim, "-"))
			} else {
				p.Printf("%s", p.Paint(looks[n.verdict].style, fmt.Sprintf("%9d", n.count)))
			}
		}
		p.Printf("\n")
	}
	p.Printf("\n")
}

type verdictCount struct {
	verdict check.Verdict
	count   int
}

// counts leaves out the accepted obligations if there are none.
func (t Tally) counts() []verdictCount {
	return slices.DeleteFunc(t.allCounts(), func(n verdictCount) bool { return n == verdictCount{check.Accepted, 0} })
}

func (t Tally) allCounts() []verdictCount {
	return []verdictCount{
		{check.Proved, t.Proved}, {check.Refuted, t.Refuted}, {check.Bounded, t.Bounded}, {check.Unknown, t.Unknown}, {check.Accepted, t.Accepted},
	}
}

func writeTotals(p *terminal.Printer, r *Report) {
	p.Printf("%s", terminal.Count(len(r.Entries), "obligation"))
	separator := ": "
	for _, n := range TallyOf(r.Entries).counts() {
		if n.count > 0 {
			p.Printf("%s%s", separator, p.Paint(looks[n.verdict].style, fmt.Sprintf("%d %s", n.count, n.verdict)))
			separator = ", "
		}
	}
	if n := r.Count(pipeline.Accepted); n > 0 {
		p.Printf("; %d accepted by the baseline", n)
	}
	notes := fmt.Sprintf("%.1f s", r.Elapsed.Seconds())
	cached := 0
	for i := range r.Entries {
		if r.Entries[i].Cached {
			cached++
		}
	}
	if cached > 0 {
		notes += fmt.Sprintf(", %d from the cache", cached)
	}
	p.Printf(" (%s, %s)\n", notes, r.Solver)
}
