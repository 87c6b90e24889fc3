// Package assist answers an editor's questions about a view: what is wrong and where, what a name
// means, what may be typed, and which edits would help. It knows nothing of the protocol.
package assist

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/session"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/source"
	"github.com/evb-toolkit/evb/translate"
)

// A Severity is how much a problem matters. The values are the protocol's.
type Severity int32

// The severities.
const (
	Error Severity = iota + 1
	Warning
	Information
)

// A Problem is a diagnostic or a verdict, ready to be shown.
type Problem struct {
	Span     source.Span
	Severity Severity
	Code     string
	Message  string
	Links    []Link
}

// A Link is another place that bears on a problem.
type Link struct {
	Span    source.Span
	Message string
}

// An Explainer returns lines that tell of a verdict's grounds.
type Explainer func(*check.Result) string

// maxProblems is how many are shown in one file.
const maxProblems = 500

// Problems returns what is wrong, by file. What concerns no one file is shown in each buffer.
func Problems(state session.State, explain Explainer) map[string][]Problem {
	byFile, left := map[string][]Problem{}, map[string]int{}
	put := func(file string, problem func() Problem) {
		if len(byFile[file]) < maxProblems {
			byFile[file] = append(byFile[file], problem())
		} else {
			left[file]++
		}
	}
	// A theory in another folder may be open as a project of its own, so its file is left to that.
	add := func(file string, problem func() Problem) {
		if filepath.Dir(file) == state.Project.Dir {
			put(file, problem)
			return
		}
		for open := range state.Buffers {
			put(open, func() Problem {
				p := problem()
				p.Span, p.Links = wordAt(state.View, eventb.Position{File: open}), []Link{{p.Span, "in a theory that this project uses"}}
				return p
			})
		}
	}
	atTop := func(file string, severity Severity, code, message string) {
		start := eventb.Position{File: file, Line: 1, Column: 1}
		byFile[file] = append(byFile[file], Problem{Span: wordAt(state.View, start), Severity: severity, Code: code, Message: message})
	}
	for _, d := range slices.Concat(state.Diagnostics(), state.Warnings) {
		switch {
		case state.Buffers[d.Pos.File].Lost:
			atTop(d.Pos.File, Error, "lost-change", "the editor's last change could not be read; edit the file, or open it again")
		case d.Pos.File != "" && d.Pos.File != state.Project.Dir:
			add(d.Pos.File, func() Problem {
				return Problem{Span: SpanOf(state.View, d), Severity: severityOf(d), Code: string(d.Code), Message: d.Message}
			})
		default:
			for file := range state.Buffers {
				atTop(file, severityOf(d), string(d.Code), d.Message)
			}
		}
	}
	for _, r := range state.Results {
		if r.Verdict != check.Proved {
			add(r.Obligation.Pos.File, func() Problem { return verdictProblem(state.View, r, explain) })
		}
	}
	for file, n := range left {
		atTop(file, Warning, "too-many", fmt.Sprintf("%d more problems are not shown; evb check lists them all", n))
	}
	for file := range state.Buffers {
		if state.Failure != nil {
			atTop(file, Warning, "no-verdicts", "the obligations are not checked: "+state.Failure.Error())
		}
	}
	return byFile
}

func severityOf(d eventb.Diagnostic) Severity {
	switch {
	case d.Severity == eventb.Error:
		return Error
	case translate.IsMinor(d.Code):
		return Information
	}
	return Warning
}

// SpanOf returns the token or word that a diagnostic points at.
func SpanOf(v *session.View, d eventb.Diagnostic) source.Span {
	if c := v.Index().ClauseAt(d.Pos); c != nil && d.Formula != "" {
		tokens := c.Tokens()
		if c.Formula.Locate == nil {
			return c.Span()
		} else if len(tokens) == 0 {
			return wordAt(v, d.Pos)
		}
		// A fault at the formula's end is shown on its last token.
		i := slices.IndexFunc(tokens, func(t formula.Token) bool { return t.Offset+len(t.Text) > d.Offset })
		return c.TokenSpan(tokens[(i+len(tokens))%len(tokens)])
	}
	return wordAt(v, d.Pos)
}

// wordAt returns the word that starts at a position, or else the one before it on its line.
func wordAt(v *session.View, pos eventb.Position) source.Span {
	pos.Line, pos.Column = max(pos.Line, 1), max(pos.Column, 1)
	ends := func(r rune) bool { return unicode.IsSpace(r) || r == ',' }
	before, after := v.Text(pos.File).Line(pos)
	if n := strings.IndexFunc(after+" ", ends); n > 0 {
		return source.Word(pos, after[:n])
	}
	start := pos
	start.Column -= len([]rune(before[strings.LastIndexAny(before, " \t")+1:]))
	return source.Span{Start: start, End: pos}
}

// ClauseSpan returns the clause or the event's label at which an obligation is shown.
func ClauseSpan(v *session.View, o *obligations.Obligation) source.Span {
	if c := v.Index().ClauseAt(o.Pos); c != nil {
		return c.Span()
	}
	return wordAt(v, o.Pos)
}

func verdictProblem(v *session.View, r *check.Result, explain Explainer) Problem {
	o := r.Obligation
	severity := cmp.Or(map[check.Verdict]Severity{check.Refuted: Error, check.Bounded: Information}[r.Verdict], Warning)
	p := Problem{Span: ClauseSpan(v, o), Severity: severity, Code: string(r.Verdict), Message: headline(r)}
	if details := explain(r); details != "" {
		p.Message += "\n" + details
	}
	if o.Event != nil && o.Event.Pos != o.Pos {
		p.Links = append(p.Links, Link{wordAt(v, o.Event.Pos), "in the event " + o.Event.Label})
	}
	if o.Kind == obligations.GRD {
		for _, g := range o.Event.Refines[0].Guards {
			if g.Formula == o.Subject {
				p.Links = append(p.Links, Link{source.Span{Start: g.Start, End: g.End}, "the abstract guard " + g.Label})
			}
		}
	}
	return p
}

func headline(r *check.Result) string {
	text := r.Obligation.FullName() + " is " + string(r.Verdict)
	if r.Counterexample != nil && r.Counterexample.Because != "" {
		text += ": " + r.Counterexample.Because
	}
	return text
}
