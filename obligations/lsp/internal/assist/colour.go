package assist

import (
	"regexp"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/session"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/source"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/symbols"
)

// The kinds of word, besides names and keywords, that have a colour.
const (
	CommentKind symbols.Kind = "comment"
	LabelKind   symbols.Kind = "label"
	NumberKind  symbols.Kind = "number"
)

var (
	// commentPattern also matches strings, since no comment starts in one.
	commentPattern = regexp.MustCompile(`//[^\r\n]*|/\*(?s:.*?)(?:\*/|\z)|"(?:[^"\\\r\n]|\\.)*"`)
	wordPattern    = regexp.MustCompile(commentPattern.String() + `|@(?:[^\s/]|/[^\s/*])*|[\pL\pN_]+`)
	allKeywords    = strings.Fields(`context machine extends sets constants axioms theorems theorem end refines sees variables
		invariants variant variants events event ordinary convergent anticipated any where when with then begin`)
)

// A Coloured is a stretch of bytes within one line, and what it is.
type Coloured struct {
	Start, End int
	Kind       symbols.Kind
}

// Colours returns the words of a file that have a colour, in order. A huge file has none.
func Colours(v *session.View, file string) (list []Coloured) {
	const largest = 1 << 20
	t := v.Text(file)
	if len(t.Content) > largest {
		return nil
	}
	names := map[int]Coloured{}
	for o := range v.Index().Occurrences(file) {
		if t.Slice(o.Span) == o.Symbol.Name {
			names[t.Offset(o.Span.Start)] = Coloured{t.Offset(o.Span.Start), t.Offset(o.Span.End), o.Symbol.Kind}
		}
	}
	for _, match := range wordPattern.FindAllStringIndex(t.Content, -1) {
		start, end := match[0], match[1]
		if len(list) > 0 && start < list[len(list)-1].End {
			continue // the rest of a name such as create-account
		}
		name, isName := names[start]
		word := t.Content[start:end]
		_, isOperator := operator(word)
		switch {
		case isName && !strings.Contains(t.Content[start:name.End], "\n"):
			list = append(list, name)
		case word[0] == '/':
			list = append(list, byLine(t, start, end)...)
		case word[0] == '@':
			list = append(list, Coloured{start, end, LabelKind})
		case strings.Trim(word, "0123456789") == "":
			list = append(list, Coloured{start, end, NumberKind})
		case isOperator:
			list = append(list, Coloured{start, end, OperatorKind})
		case slices.Contains(allKeywords, strings.ToLower(word)), word == "theory", word == "uses", isTheoryKeyword(v, word, t.Position(start)):
			list = append(list, Coloured{start, end, KeywordKind})
		}
	}
	return list
}

func isTheoryKeyword(v *session.View, word string, pos eventb.Position) bool {
	if len(v.Project.Theories) == 0 || !slices.Contains(strings.Fields(theoryKeywords), word) {
		return false
	}
	owner := v.Index().Enclosing(pos)
	return owner != nil && owner.Kind == symbols.Theory
}

func byLine(t *source.Text, start, end int) (list []Coloured) {
	for start < end {
		n := strings.IndexAny(t.Content[start:end], "\r\n")
		if n < 0 {
			n = end - start
		}
		if n > 0 {
			list = append(list, Coloured{start, start + n, CommentKind})
		}
		start += n + 1
	}
	return list
}
