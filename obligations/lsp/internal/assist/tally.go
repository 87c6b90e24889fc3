package assist

import (
	"fmt"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/session"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/source"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/symbols"
)

// A Note is a tally, and the place of its element.
type Note struct {
	At   eventb.Position // the end of the clause, or of the first line of the event or component
	Text string
}

func elementOf(within *symbols.Symbol, label string) session.Element {
	c := within.Component()
	return session.Element{Kind: c.Kind, Component: c.Name, Label: label}
}

// Tallies returns those of a file's components, events and invariants, and of the other elements that have obligations.
func Tallies(state session.State, file string) (notes []Note) {
	for _, c := range state.Index().Components {
		whole, known := state.Tallies[elementOf(c, "")]
		if !known || c.Span.Start.File != file {
			continue
		}
		note := func(at eventb.Position, label string, evenIfNone bool) {
			if tally, has := state.Tallies[elementOf(c, label)]; has || evenIfNone && !whole.Stale {
				notes = append(notes, Note{at, DescribeTally(tally)})
			}
		}
		note(endOfCode(state.Text(file), c.Span.End), "", true)
		for _, clause := range c.Clauses {
			if clause.Label != "" {
				note(clause.End, clause.Label, clause.Role == symbols.Invariant)
			}
		}
		for _, e := range c.Children {
			if (e.Kind == symbols.Event || e.Kind == symbols.Operator) && e.Name != "" {
				note(endOfCode(state.Text(file), e.Span.End), e.Name, e.Kind == symbols.Event)
			}
		}
	}
	return notes
}

// endOfCode returns the end of a position's line, before any comment.
func endOfCode(text *source.Text, pos eventb.Position) eventb.Position {
	_, rest := text.Line(pos)
	rest, _, _ = strings.Cut(rest, "//")
	rest, _, _ = strings.Cut(rest, "/*")
	return pos.After(strings.TrimRight(rest, " \t"))
}

// DescribeTally returns a text such as "✗ 1 refuted, 4 proved". Only a tally of the present text has a mark.
func DescribeTally(t session.Tally) string {
	var parts []string
	mark := ""
	for _, count := range []struct {
		n          int
		word, mark string
	}{{t.Refuted, "refuted", "✗ "}, {t.Pending, "pending", "… "}, {t.Unknown, "unknown", "? "}, {t.Bounded, "bounded", "≤ "}, {t.Proved, "proved", "✓ "}} {
		if count.n > 0 {
			if parts = append(parts, fmt.Sprintf("%d %s", count.n, count.word)); mark == "" {
				mark = count.mark
			}
		}
	}
	if parts == nil {
		parts = []string{"no obligations"}
	}
	if t.Stale {
		mark = "was: "
	}
	return mark + strings.Join(parts, ", ")
}

// Summary says in a few words how the whole project stands.
func Summary(state session.State) string {
	var total session.Tally
	for _, r := range state.Results {
		total.Add(r)
	}
	switch {
	case eventb.HasErrors(state.Diagnostics()):
		return "✗ errors"
	case state.Failure != nil:
		return "not checked"
	case state.Checking && total.Refuted == 0:
		return "checking…"
	}
	return DescribeTally(total)
}
