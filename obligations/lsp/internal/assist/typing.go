package assist

// This file helps with typing: it completes words, and turns keyboard spellings into symbols.

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/text"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/session"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/source"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/symbols"
)

// A Completion is something that may be typed at a cursor.
type Completion struct {
	source.Edit
	Kind   symbols.Kind // of a name, or else one of the two below
	Typed  string       // what a person types for it
	Detail string
}

// The kinds of completion that are no names.
const (
	KeywordKind  symbols.Kind = "keyword"
	OperatorKind symbols.Kind = "symbol"
)

var (
	wordBefore   = regexp.MustCompile(`[\pL\pN_]*$`)
	nameBefore   = regexp.MustCompile(`[^\s,]*$`)
	marksBefore  = regexp.MustCompile(`[-<>=:|+*/\\&!#%~.]{1,5}$`)
	inReferences = regexp.MustCompile(`(?i)^.*\b(refines|sees|extends)\s[^@]*$`)

	keywords = map[symbols.Kind]string{
		"":              "context machine theory uses",
		symbols.Theory:  theoryKeywords,
		symbols.Context: "extends sets constants axioms theorem end",
		symbols.Machine: "refines sees variables invariants theorem variant events event convergent anticipated end",
		symbols.Event:   "refines extends any where theorem with then end",
	}
)

const theoryKeywords = `imports parameters datatype operator predicate infix associative commutative axiomatic sets axioms
	theorems rules rewrite inference when is case given hypothesis infer end`

// Complete returns what may be typed at a cursor.
func Complete(v *session.View, pos eventb.Position, spelling text.Spelling) (list []Completion) {
	const reach = 1000 // bytes; a line may be huge
	line, _ := v.Text(pos.File).Line(pos)
	line = line[max(len(line)-reach, 0):]
	if inComment(v.Text(pos.File), pos) || strings.HasPrefix(nameBefore.FindString(line), "@") {
		return nil
	}
	offer := func(replaced string, kind symbols.Kind, written, typed, detail string) {
		start := pos
		start.Column -= utf8.RuneCountInString(replaced)
		list = append(list, Completion{source.Edit{Span: source.Span{Start: start, End: pos}, Text: written}, kind, typed, detail})
	}
	word, owner := wordBefore.FindString(line), v.Index().Enclosing(pos)
	c := clauseBeingTyped(v, pos)
	if c != nil {
		marks := marksBefore.FindString(line)
		for s := range c.Visible() {
			detail := string(s.Kind)
			if t := typeOf(v, s, nil); t != nil && s.Kind != symbols.Set {
				detail += " ⦂ " + t.String()
			}
			offer(word, s.Kind, s.Name, s.Name, detail)
		}
		for _, o := range Operators {
			written, replaced := o.Written(), word
			if spelling == text.ASCII {
				written = o.ASCII()
			}
			if marks != "" && strings.HasPrefix(o.ASCII(), marks) {
				replaced = marks
			}
			if replaced == marks && marks != "" || wordBefore.FindString(o.ASCII()) == o.ASCII() {
				offer(replaced, OperatorKind, written, o.ASCII(), o.Meaning)
			}
		}
	} else if match := inReferences.FindStringSubmatch(line); match != nil && owner != nil {
		for _, s := range referable(v, owner, strings.ToLower(match[1])) {
			offer(nameBefore.FindString(line), s.Kind, s.Name, s.Name, string(s.Kind))
		}
	}
	// A word that starts a line may be a keyword, although the reader takes it for more of a formula.
	if c == nil || strings.TrimSpace(line) == word {
		var within symbols.Kind
		if owner != nil {
			within = owner.Kind
		}
		for keyword := range strings.FieldsSeq(keywords[within]) {
			offer(word, KeywordKind, keyword, keyword, "")
		}
	}
	return list
}

// clauseBeingTyped returns the clause at a cursor, or the one that only white space parts from it.
func clauseBeingTyped(v *session.View, pos eventb.Position) *symbols.Clause {
	t := v.Text(pos.File)
	return v.Index().ClauseAt(t.Position(len(strings.TrimRight(t.Content[:t.Offset(pos)], " \t\r\n"))))
}

func inComment(t *source.Text, pos eventb.Position) bool {
	offset := t.Offset(pos)
	for _, match := range commentPattern.FindAllStringIndex(t.Content, -1) {
		comment := t.Content[match[0]:match[1]]
		closed := comment[1] == '*' && strings.HasSuffix(comment, "*/")
		if comment[0] == '/' && match[0] < offset && (offset < match[1] || offset == match[1] && !closed) {
			return true
		}
	}
	return false
}

// referable returns what may follow refines, sees or extends.
func referable(v *session.View, owner *symbols.Symbol, keyword string) []*symbols.Symbol {
	candidates, kind := v.Index().Components, symbols.Context
	if keyword == "refines" {
		kind = symbols.Machine
	}
	if owner.Kind == symbols.Event {
		candidates, kind = nil, symbols.Event
		for _, abstract := range owner.Parent.Abstract {
			candidates = abstract.Children
		}
	}
	return slices.DeleteFunc(slices.Clone(candidates), func(s *symbols.Symbol) bool { return s.Kind != kind || s == owner })
}

// Respell returns the edits that turn keyboard spellings into symbols, in the formula that is being
// typed. A space or a line break has just ended the last of them, so none is still growing.
func Respell(v *session.View, pos eventb.Position) (edits []source.Edit) {
	c, t := clauseBeingTyped(v, pos), v.Text(pos.File)
	if c == nil || c.Formula.Locate == nil {
		return nil
	}
	line := t.Position(len(strings.TrimRight(t.Content[:t.Offset(pos)], " \t\r\n"))).Line
	for _, token := range c.Tokens() {
		span := c.TokenSpan(token)
		if span.Start.Line != line || source.Compare(span.End, pos) >= 0 {
			continue
		}
		o, _ := operator(token.Text)
		if symbol, _ := formula.SymbolFor(t.Slice(span)); symbol == token.Text && o.Written() == symbol {
			edits = append(edits, source.Edit{Span: span, Text: symbol})
		}
	}
	return edits
}
