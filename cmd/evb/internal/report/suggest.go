package report

// This file shows what evb suggest has found, as text and as JSON.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/obligations/suggest"
	"github.com/evb-toolkit/evb/translate"
)

// Suggestions are what a search found in a snapshot, and what became of them.
type Suggestions struct {
	*suggest.Report
	Snapshot *pipeline.Snapshot
	Applying bool
	Written  []string
}

// Write prints each suggestion as a diff of its list of clauses, and then what is left to do.
func (s Suggestions) Write(p *terminal.Printer) {
	for i, g := range s.Suggestions {
		s.writeDiff(p, i)
		writeRow(p, "mends", jsondoc.Map(g.Mends, func(name string) string { return terminal.Safe(s.Snapshot.Qualify(g.Project, name)) })...)
		if g.Follows != "" {
			writeLines(p, "because", []string{"it must imply the new guard of " + terminal.Safe(g.Follows)})
		}
		// The guards of one repair forbid the same.
		if next := i + 1; g.Forbids != nil && (next == len(s.Suggestions) || s.Suggestions[next].Forbids != g.Forbids) {
			writeForbidden(p, g, i > 0 && s.Suggestions[i-1].Forbids == g.Forbids)
		}
		if !s.sharesPlace(i, i+1) {
			s.writeNeighbour(p, g, 0)
			p.Printf("\n")
		}
	}
	for _, r := range s.Remaining {
		o := r.Obligation
		p.Printf("%s %s   %s   %s\n", mark(p, r.Verdict), p.Paint(terminal.Bold, s.Snapshot.Qualify(o.Project, o.FullName())),
			p.Paint(terminal.Dim, o.Pos), shorten(p, cmp.Or(o.Subject, o.Goal).String()))
		writeLines(p, string(r.Verdict), []string{spell(p, r.Reason)})
		p.Printf("\n")
	}
	for _, file := range s.Written {
		p.Printf("wrote %s\n", file)
	}
	p.Printf("%s\n", terminal.Text(s.summary()))
}

func (s Suggestions) sharesPlace(i, j int) bool {
	if i < 0 || j >= len(s.Suggestions) {
		return false
	}
	a, b := s.Suggestions[i], s.Suggestions[j]
	return a.Kind == b.Kind && a.Project == b.Project && a.Component == b.Component && a.Event == b.Event && a.Before == b.Before
}

// listOf returns the clauses among which a suggestion goes, and their file. A refinement of
// the file that the path names is not in the snapshot, and has neither.
func (s Suggestions) listOf(g suggest.Suggestion) (list []*translate.Predicate, file string) {
	i := slices.IndexFunc(s.Snapshot.Models(), func(m *translate.Model) bool { return m.Name == g.Project })
	model := s.Snapshot.Models()[max(i, 0)]
	switch c, m := model.Context(g.Component), model.Machine(g.Component); {
	case g.Kind == translate.RoleAxiom && c != nil:
		return c.Axioms, c.Pos.File
	case g.Kind == translate.RoleInvariant && m != nil:
		return m.OwnInvariants(), m.Pos.File
	case g.Kind == translate.RoleGuard && m != nil && m.Event(g.Event) != nil:
		return m.Event(g.Event).Guards, m.Pos.File
	}
	return nil, ""
}

// writeNeighbour prints the clause before a suggestion, for an offset of −1, or that after it, for 0.
func (s Suggestions) writeNeighbour(p *terminal.Printer, g suggest.Suggestion, offset int) {
	list, _ := s.listOf(g)
	at := slices.IndexFunc(list, func(c *translate.Predicate) bool { return c.Label == g.Before })
	if at < 0 {
		at = len(list)
	}
	if at += offset; at >= 0 && at < len(list) {
		p.Printf("  %s\n", p.Paint(terminal.Dim, p.Sprintf("@%s %s", list[at].Label, shorten(p, list[at].Formula.String()))))
	}
}

func (s Suggestions) writeDiff(p *terminal.Printer, i int) {
	g := s.Suggestions[i]
	if !s.sharesPlace(i-1, i) {
		owner := strings.TrimSuffix(g.Component+"/"+g.Event, "/")
		p.Printf("%ss of %s", g.Kind, p.Paint(terminal.Bold, s.Snapshot.Qualify(g.Project, owner)))
		if _, file := s.listOf(g); file != "" {
			p.Printf("   %s", p.Paint(terminal.Dim, file))
		}
		p.Printf("\n")
		s.writeNeighbour(p, g, -1)
	}
	p.Printf("%s\n", p.Paint(terminal.Green, p.Sprintf("+ @%s %s", g.Label, p.Notation(g.Predicate))))
}

// longestRun is the most steps of a run that are shown.
const longestRun = 12

func writeForbidden(p *terminal.Printer, g suggest.Suggestion, shared bool) {
	f, event, where := g.Forbids, terminal.Safe(g.Event), "where this is false"
	if shared {
		where = "where one of its new guards is false"
	}
	lines := []string{event + " " + where + ", and each such step breaks an obligation"}
	if !f.Exact {
		lines[0] = event + " " + where + ", which may be more than the obligations ask"
	}
	if steps := jsondoc.Map(f.Run, func(s check.Step) string { return call(p, s) }); len(steps) == 0 {
		lines = append(lines, "no run to such a step was found, so an invariant may be what is missing")
	} else {
		if len(steps) > longestRun {
			steps = slices.Concat(steps[:longestRun/2], []string{fmt.Sprintf("(%d more)", len(steps)-longestRun+1)}, steps[len(steps)-longestRun/2+1:])
		}
		lines = slices.Concat(lines, []string{"such as the last step of this run:"}, steps, wrap(bindings(p, informative(f.Setting)), "with "))
	}
	writeLines(p, "forbids", lines)
	if f.Unseen {
		writeLines(p, "note", []string{"the invariants still allow " + event + ", but no short run was found in which it occurs"})
	}
}

func (s Suggestions) summary() string {
	mended, all := s.Failing-len(s.Remaining), terminal.Count(s.Obligations, "obligation")
	var text string
	switch count := terminal.Count(len(s.Suggestions), "suggestion"); {
	case s.Complete && len(s.Suggestions) == 0:
		return all + ", none of which needs a clause"
	case s.Complete:
		text = fmt.Sprintf("%s, with which nothing is left to prove (%d of %s mended)", count, mended, all)
	case s.TimedOut && s.Failing == 0:
		text = "incomplete: the obligations were not all checked"
	case len(s.Suggestions) == 0:
		text = fmt.Sprintf("incomplete: no suggestion; %d of %s not proved", len(s.Remaining), all)
	default:
		text = fmt.Sprintf("incomplete: %s; %d of %s mended, and %d still not proved", count, mended, all, len(s.Remaining))
	}
	lines := []string{text}
	if len(s.Unchecked) > 0 {
		lines = append(lines, "Not checked, because of errors: "+terminal.Safe(strings.Join(s.Unchecked, ", ")))
	}
	if s.TimedOut {
		lines = append(lines, "Time ran out; a longer --timeout may find more.")
	}
	if len(s.Suggestions) > 0 && !s.Applying && s.Unwritable == nil && len(s.Unchecked) == 0 {
		lines = append(lines, "Run again with --apply to write the clauses.")
	}
	return strings.Join(lines, "\n")
}

// writeSuggestHint points from a check to evb suggest, if some refuted obligation may only lack a clause.
func writeSuggestHint(p *terminal.Printer, r *Report) {
	if slices.ContainsFunc(r.Entries, func(e Entry) bool { return e.Verdict == check.Refuted && mayLackClause(&e) }) {
		p.Printf("%s\n\n", p.Paint(terminal.Dim, "evb suggest may find a clause that is missing."))
	}
}

// mayLackClause leaves out what is false of initialisation, of a context or of a reachable state, unless an axiom may help.
func mayLackClause(e *Entry) bool {
	switch o := e.Obligation; {
	case e.Advice != "":
		return true
	case o.Machine == nil:
		return o.Kind == obligations.WD
	case isInitialisation(o) || o.Event == nil && e.Reach != nil && len(e.Reach.Run) > 0:
		return slices.ContainsFunc(o.Machine.Constants(), func(d *translate.Declaration) bool { return formula.Mentions(o.Goal, d.Name) })
	}
	return true
}

type jsonSuggestion struct {
	Kind      translate.Role `json:"kind"`
	Project   string         `json:"project"`
	Component string         `json:"component"`
	Event     string         `json:"event,omitempty"`
	Label     string         `json:"label"`
	Predicate string         `json:"predicate"`
	Before    string         `json:"before,omitempty"`
	Mends     []string       `json:"mends"`
	Follows   string         `json:"follows,omitempty"`
	Forbids   *jsonForbidden `json:"forbids,omitempty"`
}

type jsonForbidden struct {
	Exact   bool              `json:"exact"`
	Run     []jsonStep        `json:"run"`
	Setting map[string]string `json:"setting,omitempty"`
	Unseen  bool              `json:"unseen,omitempty"`
}

type jsonRemaining struct {
	Project   string        `json:"project"`
	Component string        `json:"component"`
	Name      string        `json:"name"`
	Verdict   check.Verdict `json:"verdict"`
	Reason    string        `json:"reason"`
}

// JSON returns the fields of the command's object.
func (s Suggestions) JSON() []jsondoc.Field {
	return []jsondoc.Field{
		{Key: "complete", Value: s.Complete}, {Key: "timedOut", Value: s.TimedOut},
		jsondoc.List("suggestions", s.Suggestions, func(g suggest.Suggestion) jsonSuggestion {
			j := jsonSuggestion{g.Kind, g.Project, g.Component, g.Event, g.Label, g.Predicate, g.Before, g.Mends, g.Follows, nil}
			if f := g.Forbids; f != nil {
				j.Forbids = &jsonForbidden{f.Exact, newJSONSteps(f.Run), byName(f.Setting), f.Unseen}
			}
			return j
		}),
		jsondoc.List("remaining", s.Remaining, func(r suggest.Remaining) jsonRemaining {
			return jsonRemaining{r.Obligation.Project, r.Obligation.Component, r.Obligation.Name, r.Verdict, r.Reason}
		}),
		{Key: "unchecked", Value: append([]string{}, s.Unchecked...)}, {Key: "written", Value: append([]string{}, s.Written...)},
	}
}
