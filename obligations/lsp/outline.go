package lsp

// This file gives the kinds of symbol the protocol's icons and colours.

import (
	"cmp"
	"context"
	"slices"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/evb-toolkit/evb/obligations/lsp/internal/assist"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/source"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/symbols"
)

var looks = map[symbols.Kind]struct {
	outline    protocol.SymbolKind
	completion protocol.CompletionItemKind
	token      string
}{
	symbols.Context:       {protocol.SymbolKindNamespace, protocol.CompletionItemKindModule, "namespace"},
	symbols.Machine:       {protocol.SymbolKindClass, protocol.CompletionItemKindClass, "class"},
	symbols.Event:         {protocol.SymbolKindEvent, protocol.CompletionItemKindEvent, "function"},
	symbols.Set:           {protocol.SymbolKindEnum, protocol.CompletionItemKindEnum, "type"},
	symbols.Constant:      {protocol.SymbolKindConstant, protocol.CompletionItemKindConstant, "enumMember"},
	symbols.Variable:      {protocol.SymbolKindVariable, protocol.CompletionItemKindVariable, "variable"},
	symbols.Parameter:     {protocol.SymbolKindField, protocol.CompletionItemKindField, "parameter"},
	symbols.Bound:         {protocol.SymbolKindField, protocol.CompletionItemKindField, "parameter"},
	symbols.Theory:        {protocol.SymbolKindPackage, protocol.CompletionItemKindModule, "namespace"},
	symbols.TypeParameter: {protocol.SymbolKindTypeParameter, protocol.CompletionItemKindTypeParameter, "type"},
	symbols.Type:          {protocol.SymbolKindStruct, protocol.CompletionItemKindStruct, "type"},
	symbols.Constructor:   {protocol.SymbolKindConstructor, protocol.CompletionItemKindConstructor, "function"},
	symbols.Destructor:    {protocol.SymbolKindFunction, protocol.CompletionItemKindFunction, "function"},
	symbols.Operator:      {protocol.SymbolKindOperator, protocol.CompletionItemKindFunction, "function"},
	assist.KeywordKind:    {completion: protocol.CompletionItemKindKeyword, token: "keyword"},
	assist.OperatorKind:   {completion: protocol.CompletionItemKindOperator, token: "macro"},
	assist.LabelKind:      {outline: protocol.SymbolKindProperty, token: "decorator"},
	assist.CommentKind:    {token: "comment"},
	assist.NumberKind:     {token: "number"},
}

func legend() protocol.SemanticTokensLegend {
	var types []string
	for _, look := range looks {
		types = append(types, look.token)
	}
	slices.Sort(types)
	return protocol.SemanticTokensLegend{TokenTypes: slices.Compact(types), TokenModifiers: []string{}}
}

func (q *question) semanticTokens(context.Context) (any, error) {
	data, types := []protocol.UInteger{}, legend().TokenTypes
	var last protocol.Position
	for _, word := range assist.Colours(q.View, q.buffer.File) {
		start, end := positionOf(q.buffer.Text, word.Start), positionOf(q.buffer.Text, word.End)
		if start.Line > last.Line {
			last.Character = 0
		}
		kind := protocol.UInteger(slices.Index(types, looks[word.Kind].token))
		data, last = append(data, start.Line-last.Line, start.Character-last.Character, end.Character-start.Character, kind, 0), start
	}
	return protocol.SemanticTokens{Data: data}, nil
}

func (q *question) outline(context.Context) (any, error) {
	own := slices.DeleteFunc(slices.Clone(q.Index().Components), func(c *symbols.Symbol) bool { return c.Span.Start.File != q.buffer.File })
	tree := inOrder(mapped(own, q.outlineOf))
	if q.server.client.TextDocument.DocumentSymbol.HierarchicalDocumentSymbolSupport {
		return tree, nil
	}
	return q.flatten(tree, nil), nil
}

func (q *question) outlineOf(s *symbols.Symbol) protocol.DocumentSymbol {
	entry := q.outlineEntry(s.Name, string(s.Kind), s.Kind, s.Whole, s.Span)
	if s.Kind == symbols.Operator {
		return entry
	}
	entry.Children = inOrder(append(mapped(s.Children, q.outlineOf), mapped(s.Clauses, func(c *symbols.Clause) protocol.DocumentSymbol {
		return q.outlineEntry("@"+c.Label, string(c.Role), assist.LabelKind, c.Span(), c.Span())
	})...))
	return entry
}

// outlineEntry sees to it that the name is not blank and lies within the whole, as clients demand.
func (q *question) outlineEntry(name, detail string, kind symbols.Kind, whole, label source.Span) protocol.DocumentSymbol {
	if !whole.Holds(label.Start) || !whole.Holds(label.End) {
		whole = label
	}
	return protocol.DocumentSymbol{
		Name: cmp.Or(strings.TrimSpace(assist.Printable(name)), `""`), Detail: &detail, Kind: looks[kind].outline,
		Range: rangeOf(q.View, whole), SelectionRange: rangeOf(q.View, label),
	}
}

func inOrder(entries []protocol.DocumentSymbol) []protocol.DocumentSymbol {
	slices.SortStableFunc(entries, func(a, b protocol.DocumentSymbol) int {
		return cmp.Or(cmp.Compare(a.Range.Start.Line, b.Range.Start.Line), cmp.Compare(a.Range.Start.Character, b.Range.Start.Character))
	})
	return entries
}

func (q *question) flatten(tree []protocol.DocumentSymbol, container *string) (list []protocol.SymbolInformation) {
	for _, entry := range tree {
		list = append(list, protocol.SymbolInformation{Name: entry.Name, Kind: entry.Kind, Location: protocol.Location{URI: q.buffer.URI, Range: entry.Range}, ContainerName: container})
		list = append(list, q.flatten(entry.Children, &entry.Name)...)
	}
	return list
}
