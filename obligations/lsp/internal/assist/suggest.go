package assist

// This file proposes clauses for the obligations that are refuted.

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/session"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/source"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/obligations/suggest"
)

// suggestTime is how long a person may be kept waiting for a fix.
const suggestTime = 20 * time.Second

// RefutedAt returns the full names of the refuted obligations whose clause or event touches a span.
func RefutedAt(state session.State, within source.Span) (names []string) {
	for _, r := range state.Results {
		o := r.Obligation
		inEvent := o.Event != nil && within.Touches(source.Span{Start: o.Event.Start, End: o.Event.End})
		if r.Verdict == check.Refuted && (inEvent || within.Touches(ClauseSpan(state.View, o))) {
			names = append(names, o.FullName())
		}
	}
	return names
}

// Suggest returns the fix that package suggest finds for the named obligations, if it finds one.
// Its clauses were checked together, so they are one fix.
func Suggest(ctx context.Context, v *session.View, checker *pipeline.Checker, names []string) ([]Fix, error) {
	report, err := suggest.Find(ctx, checker, v.Snapshot, suggest.Request{
		Selection: pipeline.Selection{Globs: names}, Overlay: v.Overlay(), Timeout: suggestTime,
	})
	if err != nil || len(report.Edits) == 0 {
		return nil, err
	}
	fix := Fix{Title: titleOf(report.Suggestions)}
	for _, e := range report.Edits {
		// The edits count the bytes of the file as it is stored, which an editor can follow only in UTF-8.
		t := v.Text(e.Path)
		if _, open := v.Buffers[e.Path]; !open {
			data, err := load.ReadFile(e.Path, session.MaxFileSize)
			if err != nil || !utf8.Valid(data) || e.End > len(data) {
				return nil, err
			}
			t = source.New(e.Path, string(data))
		}
		fix.Edits = append(fix.Edits, source.Edit{Span: t.Span(e.Start, e.End), Text: e.Text})
	}
	return []Fix{fix}, nil
}

// titleOf returns a text such as "Add the guard x > 0 to drain".
func titleOf(suggestions []suggest.Suggestion) string {
	const shown = 3
	var clauses []string
	for _, s := range suggestions[:min(len(suggestions), shown)] {
		place := strings.Join(slices.DeleteFunc([]string{s.Component, s.Event}, func(part string) bool { return part == "" }), "/")
		clauses = append(clauses, fmt.Sprintf("the %s %s to %s", s.Kind, shorten(s.Predicate), place))
	}
	if more := len(suggestions) - shown; more > 0 {
		clauses = append(clauses, fmt.Sprintf("%d more", more))
	}
	return "Add " + strings.Join(clauses, ", and ")
}
