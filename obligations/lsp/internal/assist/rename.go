package assist

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/text"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/session"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/source"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/symbols"
)

// Renamable returns the name at a cursor, or why it cannot be renamed.
func Renamable(v *session.View, pos eventb.Position) (symbols.Occurrence, error) {
	at, found := v.Index().At(pos)
	switch {
	case !found:
		return at, errors.New("there is no name here to rename")
	case at.Symbol.Component().Kind == symbols.Theory:
		return at, errors.New("what a theory declares is not renamed, since other projects may use it")
	case at.Symbol.Kind == symbols.Event && at.Symbol.Name == eventb.Initialisation:
		return at, errors.New("INITIALISATION cannot be renamed")
	}
	for _, d := range v.Project.Diagnostics {
		if d.Severity == eventb.Error {
			return at, fmt.Errorf("%s cannot be read in full, so some uses might be missed; mend its errors first", filepath.Base(d.Pos.File))
		}
	}
	for o := range v.Index().References(at.Symbol) {
		if file := o.Span.Start.File; !strings.EqualFold(filepath.Ext(file), text.Ext) || v.Text(file).Slice(o.Span) != o.Symbol.Name {
			return at, fmt.Errorf("%s occurs at %s:%d, and evb renames only unquoted names in .eventb files", o.Symbol.Name, filepath.Base(file), o.Span.Start.Line)
		}
	}
	return at, nil
}

// Rename returns the edits that give the name at a cursor another spelling in every component. It
// refuses one that would change the model's meaning, or add an error.
func Rename(ctx context.Context, v *session.View, pos eventb.Position, name string) (edits []source.Edit, err error) {
	at, err := Renamable(v, pos)
	if err != nil || name == at.Symbol.Name {
		return nil, err
	}
	if err := checkName(v, at.Symbol, name); err != nil {
		return nil, err
	}
	for o := range v.Index().References(at.Symbol) {
		// With both names in one formula, a quantifier could capture the new one.
		c := v.Index().ClauseAt(o.Span.Start)
		if c != nil && slices.ContainsFunc(c.Tokens(), func(t formula.Token) bool { return strings.TrimSuffix(t.Text, "'") == name }) {
			return nil, fmt.Errorf("@%s in %s already uses the name %s", c.Label, c.Parent.Component().Name, name)
		}
		edits = append(edits, source.Edit{Span: o.Span, Text: name})
	}
	after, err := v.After(ctx, edits)
	if err != nil {
		return nil, err
	}
	errorsBefore := map[eventb.Code]int{}
	for _, d := range v.Diagnostics() {
		errorsBefore[d.Code]++
	}
	for _, d := range after.Diagnostics() {
		if errorsBefore[d.Code]--; errorsBefore[d.Code] < 0 && d.Severity == eventb.Error {
			return nil, fmt.Errorf("with that name, %s would have an error: %s", d.Component, d.Message)
		}
	}
	if kind := at.Symbol.Kind; kind == symbols.Variable || kind == symbols.Parameter {
		if symbols.New(after.Projects()[0], nil).Families(kind) != v.Index().Families(kind) {
			return nil, fmt.Errorf("it would become one with the %s %s of another level of refinement", kind, name)
		}
	}
	return edits, nil
}

func checkName(v *session.View, s *symbols.Symbol, name string) error {
	_, isSpelling := formula.SymbolFor(name)
	switch {
	case slices.Contains(allKeywords, strings.ToLower(name)) || name == eventb.Initialisation:
		return fmt.Errorf("%s is a keyword", name)
	case s.Kind == symbols.Context || s.Kind == symbols.Machine || s.Kind == symbols.Event:
		if name == "" || name != nameBefore.FindString(name) || strings.ContainsAny(name, `@"/`) || name != Printable(name) {
			return fmt.Errorf("%q cannot name a %s", name, s.Kind)
		}
	case !formula.IsName(name):
		return fmt.Errorf("%q is not an identifier", name)
	case isSpelling && !text.DeclaredWords(v.Project)(name):
		return fmt.Errorf("%s is the keyboard spelling of a symbol", name)
	}
	return nil
}
