package lsp

// This file answers the requests that are about a document.

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/eventb/text"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/assist"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/session"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/source"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/symbols"
)

type answer func(*question, context.Context) (any, error)

var questions = map[string]answer{
	"textDocument/hover":               (*question).hover,
	"textDocument/definition":          (*question).definition,
	"textDocument/references":          (*question).references,
	"textDocument/documentHighlight":   (*question).highlights,
	"textDocument/documentSymbol":      (*question).outline,
	"textDocument/completion":          (*question).completion,
	"textDocument/inlayHint":           (*question).inlayHints,
	"textDocument/codeLens":            (*question).codeLenses,
	"textDocument/semanticTokens/full": (*question).semanticTokens,
	"textDocument/prepareRename":       (*question).prepareRename,
	"textDocument/rename":              (*question).rename,
	"textDocument/formatting":          (*question).format,
	"textDocument/onTypeFormatting":    (*question).respell,
	"textDocument/codeAction":          (*question).codeActions,
	"evb/report":                       (*question).report,
}

// A question is a request, and the state in which it is answered.
type question struct {
	session.State
	server  *server
	project *project
	buffer  session.Buffer // when it was asked
	// params has those of every method.
	params struct {
		Position protocol.Position
		Range    *protocol.Range
		NewName  string
		Context  struct {
			IncludeDeclaration bool
			Only               []protocol.CodeActionKind
		}
	}
}

var errModified = &jsonrpc2.Error{Code: codeContentModified, Message: "the document has changed"}

// newQuestion returns nil, and no error, for a document that is not open.
func (s *server) newQuestion(params json.RawMessage) (*question, error) {
	d, err := s.document(params)
	if d == nil {
		return nil, err
	}
	q := &question{server: s, project: d.project, buffer: d.project.Buffer(d.file)}
	if err := decode(params, &q.params); err != nil {
		return nil, err
	}
	return q, nil
}

func (q *question) ask(ctx context.Context, answer answer) (_ any, err error) {
	defer session.CatchPanic(&err)
	if _, err := q.project.View(ctx); err != nil {
		return nil, err
	}
	if q.State = q.project.State(); q.Buffers[q.buffer.File].Text != q.buffer.Text {
		return nil, errModified
	}
	return answer(q, ctx)
}

func (q *question) at(pos protocol.Position) eventb.Position {
	return q.buffer.Position(offsetOf(q.buffer.Text, pos))
}

func (q *question) cursor() eventb.Position { return q.at(q.params.Position) }

// span returns the range that is asked about, or the whole document.
func (q *question) span() source.Span {
	if r := q.params.Range; r != nil {
		return source.Span{Start: q.at(r.Start), End: q.at(r.End)}
	}
	return q.buffer.Span(0, len(q.buffer.Content))
}

func (q *question) hover(context.Context) (any, error) {
	sections, span := assist.Hover(q.State, q.cursor())
	if sections == nil {
		return nil, nil
	}
	content := protocol.MarkupContent{Kind: protocol.MarkupKindPlainText}
	if slices.Contains(q.server.client.TextDocument.Hover.ContentFormat, protocol.MarkupKindMarkdown) {
		content.Kind = protocol.MarkupKindMarkdown
	}
	var parts []string
	for _, section := range sections {
		code := assist.Printable(section.Code)
		if code != "" && content.Kind == protocol.MarkupKindMarkdown {
			// With no backtick, the user's text cannot end its block, however a client looks for the end.
			code = "```eventb\n" + strings.ReplaceAll(code, "`", "ˋ") + "\n```"
		}
		parts = append(parts, strings.TrimSpace(section.Heading+"\n"+code))
	}
	content.Value = strings.Join(parts, "\n\n")
	return protocol.Hover{Contents: content, Range: pointer(rangeOf(q.View, span))}, nil
}

// definition leads from a use to its declaration, and from there to the abstract one.
func (q *question) definition(context.Context) (any, error) {
	o, found := q.Index().At(q.cursor())
	if !found || o.Symbol.Component().BuiltIn {
		return nil, nil
	}
	targets := []*symbols.Symbol{o.Symbol}
	if o.Declares && len(o.Symbol.Abstract) > 0 {
		targets = o.Symbol.Abstract
	}
	return mapped(targets, func(s *symbols.Symbol) protocol.Location { return locationOf(q.View, s.Span) }), nil
}

// mapped never returns nil, which JSON would tell from an empty list.
func mapped[A, B any](list []A, image func(A) B) []B {
	images := make([]B, len(list))
	for i, item := range list {
		images[i] = image(item)
	}
	return images
}

func (q *question) occurrences(unwanted func(symbols.Occurrence) bool) []symbols.Occurrence {
	at, found := q.Index().At(q.cursor())
	if !found {
		return nil
	}
	return slices.DeleteFunc(slices.SortedFunc(q.Index().References(at.Symbol), func(a, b symbols.Occurrence) int {
		if order := strings.Compare(a.Span.Start.File, b.Span.Start.File); order != 0 {
			return order
		}
		return source.Compare(a.Span.Start, b.Span.Start)
	}), unwanted)
}

func (q *question) references(context.Context) (any, error) {
	found := q.occurrences(func(o symbols.Occurrence) bool {
		return o.Declares && !q.params.Context.IncludeDeclaration || strings.HasPrefix(o.Span.Start.File, load.LibraryName)
	})
	return slices.Compact(mapped(found, func(o symbols.Occurrence) protocol.Location { return locationOf(q.View, o.Span) })), nil
}

func (q *question) highlights(context.Context) (any, error) {
	found := q.occurrences(func(o symbols.Occurrence) bool { return o.Span.Start.File != q.buffer.File })
	return mapped(found, func(o symbols.Occurrence) protocol.DocumentHighlight {
		return protocol.DocumentHighlight{Range: rangeOf(q.View, o.Span)}
	}), nil
}

func (q *question) completion(context.Context) (any, error) {
	return mapped(assist.Complete(q.View, q.cursor(), q.server.Spelling), func(c assist.Completion) protocol.CompletionItem {
		label := c.Text
		if c.Typed != c.Text {
			label += "  " + c.Typed
		}
		return protocol.CompletionItem{
			Label: assist.Printable(label), Kind: pointer(looks[c.Kind].completion), Detail: &c.Detail, FilterText: &c.Typed, TextEdit: q.textEdit(c.Edit),
		}
	}), nil
}

// An inlayHint is newer than the library's types.
type inlayHint struct {
	Position    protocol.Position `json:"position"`
	Label       string            `json:"label"`
	PaddingLeft bool              `json:"paddingLeft"`
}

func (q *question) inlayHints(context.Context) (any, error) {
	within := q.span()
	notes := slices.DeleteFunc(assist.Tallies(q.State, q.buffer.File), func(n assist.Note) bool { return !within.Holds(n.At) })
	return mapped(notes, func(n assist.Note) inlayHint {
		return inlayHint{positionOf(q.buffer.Text, q.buffer.Offset(n.At)), " " + n.Text, true}
	}), nil
}

func (q *question) codeLenses(context.Context) (any, error) {
	return mapped(assist.Tallies(q.State, q.buffer.File), func(n assist.Note) protocol.CodeLens {
		return protocol.CodeLens{Range: rangeOf(q.View, source.Span{Start: n.At, End: n.At}), Command: &protocol.Command{Title: n.Text}}
	}), nil
}

// report waits for the check of the buffers as they are.
func (q *question) report(ctx context.Context) (any, error) {
	if q.server.Report == nil {
		return nil, errors.New("this server makes no report")
	}
	state, err := q.project.Checked(ctx)
	if err != nil {
		return nil, err
	}
	return q.server.Report(state.Snapshot, state.Report)
}

type operator struct {
	Symbol  string `json:"symbol"`
	ASCII   string `json:"ascii"`
	Meaning string `json:"meaning"`
}

// operators answers evb/operators, from which a client can make a palette.
func operators(spelling text.Spelling) []operator {
	return mapped(assist.Operators, func(o assist.Operator) operator {
		if spelling == text.ASCII {
			return operator{o.ASCII(), o.ASCII(), o.Meaning}
		}
		return operator{o.Written(), o.ASCII(), o.Meaning}
	})
}
