package report

// This file prepares the page of evb check.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/translate"
)

var verdictMeanings = map[check.Verdict]string{
	check.Proved:   "true for sets of every size",
	check.Refuted:  "false, with a counterexample",
	check.Bounded:  "no counterexample in scope",
	check.Unknown:  "neither proved nor refuted",
	check.Accepted: "discharged in Rodin",
}

type checkPage struct {
	frame
	Projects   []projectPicture
	Components []string
	Kinds      []obligations.Kind
	Rows       []obligationRow
	Refuted    []counterexampleCard
	Sequents   *sequentStore
}

// An obligationRow is a line of the table.
type obligationRow struct {
	*Entry
	Index     int
	Name      string
	Component int // its place in the page's Components
	Subject   string
}

type counterexampleCard struct {
	obligationRow
	Goal          string // if it is not the subject
	Given, Chosen []check.Binding
	Event         *check.Step
	State         *comparison
}

func writeHTML(p *terminal.Printer, r *Report) error {
	page := checkPage{frame: checkFrame(r), Sequents: newSequentStore(p, r)}
	components := r.Components()
	for index, c := range components {
		page.Components = append(page.Components, c.Name)
		for i := range c.Entries {
			e := &c.Entries[i]
			row := obligationRow{e, len(page.Rows), r.Name(e), index, e.subject().String()}
			page.Rows = append(page.Rows, row)
			if e.Counterexample != nil {
				page.Refuted = append(page.Refuted, newCounterexampleCard(row))
			}
		}
	}
	page.Kinds = slices.DeleteFunc(obligations.Kinds(), func(kind obligations.Kind) bool {
		return !slices.ContainsFunc(r.Entries, func(e Entry) bool { return e.Obligation.Kind == kind })
	})
	for _, model := range r.Models {
		page.Projects = append(page.Projects, newProjectPicture(r, model, components))
	}
	return writePage(p, "check.html", page)
}

func checkFrame(r *Report) frame {
	f := frame{Command: "check", Title: terminal.Count(len(r.Models), "project"), Diagnostics: r.Diagnostics}
	if len(r.Models) == 1 {
		f.Title = r.Models[0].Name
	}
	f.Subtitle = strings.Join([]string{
		terminal.Count(len(r.Entries), "obligation"), fmt.Sprintf("%.1f s", r.Elapsed.Seconds()), "evb " + r.Version, r.Solver,
	}, " · ")
	tally, good := TallyOf(r.Entries), "Nothing refuted"
	switch accepted := r.Count(pipeline.Accepted); {
	case len(r.Entries) == 0:
		good = "Nothing to check"
	case tally.Proved == len(r.Entries):
		good = fmt.Sprintf("All %d proved", tally.Proved)
	case accepted > 0:
		good += fmt.Sprintf("; %d accepted by the baseline", accepted)
	}
	failed, undecided := r.Count(pipeline.Failed), r.Count(pipeline.Undecided)
	f.Status = newStatus(r.Diagnostics, failed, undecided, [...]string{fmt.Sprint(failed, " refuted"), fmt.Sprint(undecided, " undecided"), good})
	for _, n := range tally.counts() {
		f.Tiles = append(f.Tiles, tile{n.verdict, n.count, string(n.verdict), verdictMeanings[n.verdict]})
	}
	return f
}

func newCounterexampleCard(row obligationRow) counterexampleCard {
	o, c := row.Obligation, row.Counterexample
	card := counterexampleCard{obligationRow: row, Goal: row.separateGoal(), Given: informative(slices.Concat(c.Sets, c.Constants)), Chosen: row.chosen()}
	card.State = &comparison{Headings: []string{"Variable", "Value"}, Legend: [...]string{"removed", "added"}}
	if o.Event != nil {
		card.Event = &check.Step{Event: o.Event.Label, Arguments: c.Arguments}
		card.State.Headings[1] = "Before"
	}
	if len(c.After) > 0 {
		card.State.Headings = append(card.State.Headings, "After")
	}
	before, after := byName(c.Before), byName(c.After)
	for _, b := range c.Before {
		if value, changed := after[b.Name]; changed {
			card.State.add(b.Name, b.Value, value, "")
		} else {
			card.State.add(b.Name, b.Value, b.Value, unchangedNote(o, b.Name))
		}
	}
	for _, b := range c.After {
		if _, known := before[b.Name]; !known {
			card.State.addNew(b.Name, b.Value)
		}
	}
	if len(card.State.Rows) > manyValues {
		card.State.Rows = differingFirst(card.State.Rows, func(row comparedRow) bool { return row.Differs })
	}
	return card
}

// unchangedNote says what is known of a variable that has no new value. The
// sequent may not fix what an action chooses, or what becomes of an abstract variable.
func unchangedNote(o *obligations.Obligation, name string) string {
	if o.Event == nil {
		return ""
	}
	assigns := func(a *translate.Action) bool {
		return slices.ContainsFunc(a.Assignment.Targets, func(target *formula.Formula) bool { return target.Name == name })
	}
	concrete := slices.ContainsFunc(o.Machine.Variables, func(d *translate.Declaration) bool { return d.Name == name })
	if concrete && !slices.ContainsFunc(o.Event.Actions, assigns) {
		return "unchanged"
	}
	return "unchanged, or left open"
}
