package policy

// This file reads the Event-B formulas of a policy file. They may be in ASCII,
// and their names may hold hyphens.

import (
	"errors"
	"iter"
	"maps"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/policy/internal/syntax"
)

// hiddenHyphen stands for a name's hyphens while it is parsed. It is one byte
// long, Event-B allows it in identifiers, and no policy file holds it.
const hiddenHyphen = "\x7f"

// A scope is the names that a formula may use besides the file's own. A nil
// type is one that is still to be inferred.
type scope map[string]*formula.Type

// A source is a parsed formula that can point back into its file.
type source struct {
	syntax.Text
	tree   *formula.Formula
	origin []int // for each offset in the text that was parsed, the offset in Text
}

func (r *resolver) parse(text syntax.Text, parse func(string) (*formula.Formula, error)) (source, bool) {
	spelled, origin := formula.FromASCII(hideHyphens(text.Text), func(word string) bool { return r.types[word] != nil })
	s := source{Text: text, origin: origin}
	tree, err := parse(spelled)
	if err != nil {
		r.formulaError(s, err, nil)
		return s, false
	}
	s.tree = showHyphens(tree)
	return s, true
}

func hideHyphens(text string) string {
	var out strings.Builder
	for text != "" {
		first, size := utf8.DecodeRuneInString(text)
		if unicode.IsLetter(first) || first == '_' {
			size = len(syntax.Word(text))
			out.WriteString(strings.ReplaceAll(text[:size], "-", hiddenHyphen))
		} else {
			out.WriteString(text[:size])
		}
		text = text[size:]
	}
	return out.String()
}

func showHyphens(f *formula.Formula) *formula.Formula {
	g := *f
	g.Name = strings.ReplaceAll(f.Name, hiddenHyphen, "-")
	g.Bound, g.Args = nil, nil
	for _, x := range f.Bound {
		g.Bound = append(g.Bound, showHyphens(x))
	}
	for _, arg := range f.Args {
		g.Args = append(g.Args, showHyphens(arg))
	}
	return &g
}

// infer types a tree, as an expression of the type want unless that is nil, and
// records in locals the types that it finds for them.
func (r *resolver) infer(tree *formula.Formula, locals scope, want *formula.Type) (*formula.Formula, error) {
	const wanted = "the expected value" // no identifier has spaces
	if want != nil {
		tree = &formula.Formula{Op: formula.Eq, Args: []*formula.Formula{{Op: formula.Ident, Name: wanted}, tree}}
	}
	typed, inferred, err := formula.Check(tree, func(name string) (*formula.Type, bool) {
		if name == wanted {
			return want, true
		}
		if t, local := locals[name]; local {
			return t, true
		}
		return r.types[name], r.types[name] != nil
	})
	if err != nil {
		return nil, err
	}
	for _, x := range inferred {
		locals[x.Name] = x.Type
	}
	if want != nil {
		return typed.Args[1], nil
	}
	return typed, nil
}

// predicate reads and types a predicate. It returns nil after reporting an error.
func (r *resolver) predicate(text syntax.Text, locals scope) *formula.Formula {
	s, ok := r.parse(text, formula.ParsePredicate)
	if !ok {
		return nil
	}
	return r.typed(s, locals, nil, "")
}

// expression is like predicate, for an expression of any type.
func (r *resolver) expression(text syntax.Text, locals scope) *formula.Formula {
	s, ok := r.parse(text, formula.ParseExpression)
	if !ok {
		return nil
	}
	return r.typed(s, locals, nil, "")
}

// typed types a source. If it is sound in itself but not of the type want, the
// error ends with the advice.
func (r *resolver) typed(s source, locals scope, want *formula.Type, advice string) *formula.Formula {
	f, err := r.infer(s.tree, locals, want)
	if err == nil {
		return f
	}
	if alone, _ := r.infer(s.tree, maps.Clone(locals), nil); alone != nil {
		r.report(codeType, s.Text, "%s has type %v%s, but type %v is needed; %s", alone, alone.Type, r.firstUse(alone), want, advice)
	} else {
		r.formulaError(s, err, locals)
	}
	return nil
}

// expand substitutes for names, unless that multiplies the formula beyond reason.
func (r *resolver) expand(f *formula.Formula, values substitution, at syntax.Text) *formula.Formula {
	if f == nil {
		return nil
	}
	expanded, nodes := formula.Substitute(f, values), 0
	expanded.Inspect(func(*formula.Formula) bool {
		nodes++
		return nodes <= maxNodes
	})
	if nodes > maxNodes {
		r.report(syntax.CodeLimit, at, "written out, this has more than %d names and operators", maxNodes)
		return nil
	}
	return expanded
}

// firstUse says where a name got its type.
func (r *resolver) firstUse(f *formula.Formula) string {
	if pos, named := r.introduced[f.Name]; named {
		return " (since " + pos.String() + ")"
	}
	return ""
}

func (r *resolver) formulaError(s source, err error, locals scope) {
	fault := &formula.Error{Message: err.Error()}
	errors.As(err, &fault)
	code, message := codeType, strings.ReplaceAll(fault.Message, hiddenHyphen, "-")
	offset := s.origin[min(fault.Offset, len(s.origin)-1)]
	switch fault.Kind {
	case formula.LimitError:
		code = syntax.CodeLimit
	case formula.SyntaxError:
		code = syntax.CodeSyntax
		if before := s.Text.Text[:offset]; strings.HasSuffix(strings.TrimRight(before, " \t"), "\n") {
			message += "; is a “;” missing from the line before?"
		}
	case formula.UndeclaredError:
		if r.broken[fault.Name] {
			return
		}
		code, message = codeUnknown, fault.Name+" is not declared"+r.adviseName(fault.Name, locals)
	}
	r.add(eventb.Diagnostic{Code: code, Pos: s.At(offset), Message: message, Formula: s.Text.Text, Offset: offset})
}

func (r *resolver) adviseName(name string, locals scope) string {
	const declare = "; use it in a policy, or declare it with “unknown”"
	if r.looksLikeSubtraction(name, locals) {
		return "; to subtract, put spaces around “-”"
	}
	return r.suggest(name, both(maps.Keys(locals), maps.Keys(r.types)), declare)
}

// looksLikeSubtraction reports whether a name such as n-1 starts with an integer.
func (r *resolver) looksLikeSubtraction(name string, locals scope) bool {
	first, _, hyphenated := strings.Cut(name, "-")
	return hyphenated && (r.types[first] == formula.IntegerType || locals[first] == formula.IntegerType)
}

func both[T any](first, second iter.Seq[T]) iter.Seq[T] {
	return func(yield func(T) bool) {
		for _, seq := range []iter.Seq[T]{first, second} {
			for x := range seq {
				if !yield(x) {
					return
				}
			}
		}
	}
}
