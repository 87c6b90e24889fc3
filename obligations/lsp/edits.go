package lsp

// This file answers the requests that lead to edits.

import (
	"context"
	"maps"
	"slices"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/evb-toolkit/evb/obligations/lsp/internal/assist"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/source"
)

func (q *question) textEdit(e source.Edit) protocol.TextEdit {
	return protocol.TextEdit{Range: rangeOf(q.View, e.Span), NewText: e.Text}
}

// workspaceEdit names the version of each buffer if it can, so that the client refuses to edit a later one.
func (q *question) workspaceEdit(edits []source.Edit) *protocol.WorkspaceEdit {
	byFile := map[string][]protocol.TextEdit{}
	for _, e := range edits {
		byFile[e.Start.File] = append(byFile[e.Start.File], q.textEdit(e))
	}
	result := &protocol.WorkspaceEdit{Changes: map[string][]protocol.TextEdit{}}
	for _, file := range slices.Sorted(maps.Keys(byFile)) {
		uri := uriOf(q.View, file)
		if !q.server.client.Workspace.WorkspaceEdit.DocumentChanges {
			result.Changes[uri] = byFile[file]
			continue
		}
		change := protocol.TextDocumentEdit{Edits: mapped(byFile[file], func(e protocol.TextEdit) any { return e })}
		change.TextDocument.URI = uri
		if b, open := q.Buffers[file]; open {
			change.TextDocument.Version = &b.Version
		}
		result.DocumentChanges = append(result.DocumentChanges, change)
	}
	return result
}

func (q *question) prepareRename(context.Context) (any, error) {
	o, err := assist.Renamable(q.View, q.cursor())
	if err != nil {
		return nil, err
	}
	return rangeOf(q.View, o.Span), nil
}

func (q *question) rename(ctx context.Context) (any, error) {
	edits, err := assist.Rename(ctx, q.View, q.cursor(), q.params.NewName)
	return q.workspaceEdit(edits), err
}

// format changes nothing in a file with a syntax error. That is no failure, since many format at each save.
func (q *question) format(context.Context) (any, error) {
	if q.Err != nil {
		return nil, nil
	}
	formatted, err := q.Snapshot.Format(q.buffer.File, []byte(q.buffer.Content), q.server.Spelling)
	if err != nil {
		q.server.notify("window/logMessage", protocol.LogMessageParams{Type: protocol.MessageTypeInfo, Message: "not formatted: " + err.Error()})
		return nil, nil
	}
	if string(formatted) == q.buffer.Content {
		return []protocol.TextEdit{}, nil
	}
	return []protocol.TextEdit{q.textEdit(q.buffer.Change(string(formatted)))}, nil
}

func (q *question) respell(context.Context) (any, error) {
	return mapped(assist.Respell(q.View, q.cursor()), q.textEdit), nil
}

func (q *question) codeActions(ctx context.Context) (any, error) {
	if only := q.params.Context.Only; len(only) > 0 && !slices.Contains(only, protocol.CodeActionKindQuickFix) {
		return nil, nil
	}
	fixes := assist.Fixes(q.View, q.span(), q.server.Spelling)
	if len(fixes) == 0 { // Those that are ready are not kept waiting for a search.
		var err error
		if fixes, err = q.suggestions(ctx); err != nil {
			return nil, err
		}
	}
	return mapped(fixes, func(fix assist.Fix) protocol.CodeAction {
		return protocol.CodeAction{Title: assist.Printable(fix.Title), Kind: pointer(protocol.CodeActionKindQuickFix), Edit: q.workspaceEdit(fix.Edits)}
	}), nil
}
