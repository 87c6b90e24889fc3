package formula

// This file extends the scanner and the parser with the operators of theories.

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Language is the core notation and some operators of theories. It is immutable. The nil
// Language is the core notation alone.
type Language struct {
	operators map[string]*Operator
	marks     []string // the symbols that are not words, longest first
}

// With returns the language with more operators, each in place of any that has its symbol.
func (l *Language) With(operators ...*Operator) *Language {
	next := &Language{operators: map[string]*Operator{}}
	if l != nil {
		maps.Copy(next.operators, l.operators)
		next.marks = slices.Clone(l.marks)
	}
	for _, o := range operators {
		if next.operators[o.Symbol] = o; !IsName(o.Symbol) && o.Symbol != "" {
			next.marks = append(next.marks, o.Symbol)
		}
	}
	slices.SortFunc(next.marks, func(a, b string) int { return len(b) - len(a) })
	return next
}

// Operator returns the operator that has a symbol, or nil.
func (l *Language) Operator(symbol string) *Operator {
	if l == nil {
		return nil
	}
	return l.operators[symbol]
}

// IsSymbol reports whether a theory may give an operator this symbol: a word, or a run of
// characters that are neither those of words nor punctuation, which is not in the core notation.
func IsSymbol(text string) bool {
	if _, taken := symbols[text]; taken || text == "" || !utf8.ValidString(text) {
		return false
	}
	return IsName(text) || !strings.ContainsFunc(text, func(r rune) bool {
		return isWordPart(r) || isSpace(r) || !unicode.IsGraphic(r) && !unicode.Is(unicode.Co, r) || strings.ContainsRune("()[]{},·∣λ⦂≔'", r)
	})
}

// ParsePredicate is like the function [ParsePredicate], for this language.
func (l *Language) ParsePredicate(text string) (*Formula, error) {
	return parse(l, text, (*parser).predicate)
}

// ParseExpression is like the function [ParseExpression], for this language.
func (l *Language) ParseExpression(text string) (*Formula, error) {
	return parse(l, text, (*parser).expression)
}

// ParseFormula parses what may be a predicate or an expression.
func (l *Language) ParseFormula(text string) (*Formula, error) {
	return parse(l, text, func(p *parser) *Formula { return p.formula(nil) })
}

// ParseAssignment is like the function [ParseAssignment], for this language.
func (l *Language) ParseAssignment(text string) (*Assignment, error) {
	return parse(l, text, (*parser).assignment)
}

// extend returns the first token of text, given the one that the core notation has there.
func (l *Language) extend(token Token, text string) Token {
	o := l.operators[token.Text]
	if i := slices.IndexFunc(l.marks, func(mark string) bool { return strings.HasPrefix(text, mark) }); i >= 0 && len(l.marks[i]) >= len(token.Text) {
		o = l.operators[l.marks[i]]
	}
	if o == nil {
		return token
	}
	return Token{Kind: SymbolToken, op: o.syntax(), Text: o.Symbol}
}

// syntax returns the row of the operator table that says how the operator is written.
func (o *Operator) syntax() Op {
	switch {
	case !o.Infix:
		return Extension
	case o.Result == nil:
		return infixPredicate
	default:
		return infixExpression
	}
}

func (o *Operator) node(pos int32, args []*Formula) *Formula {
	f := &Formula{Op: Extension, Operator: o, Pos: pos, Args: args}
	if o.Result == nil {
		f.Op = ExtensionPredicate
	}
	return f
}

// application = symbol [ "(" operands ")" ]
func (p *parser) application() *Formula {
	pos, o := p.pos(), p.language.operators[p.next().Text]
	if len(o.Parameters) == 0 {
		return o.node(pos, nil)
	}
	var args []*Formula
	if p.accept("(") {
		args = p.list(func() *Formula { return p.formula(nil) })
		p.expect(")")
	}
	if len(args) != len(o.Parameters) {
		names := make([]string, len(o.Parameters))
		for i, x := range o.Parameters {
			if names[i] = x.Name; o.Meaning != Direct && o.Meaning != Constructor {
				names[i] = "…"
			}
		}
		fail(SyntaxError, pos, "“%s” is an operator of a theory, and is written %[1]s(%s)", o.Symbol, strings.Join(names, ", "))
	}
	for i, arg := range args {
		p.wantSort(arg, o.Parameters[i].IsPredicate())
	}
	return o.node(pos, args)
}

// infixApplication is [parser.infix] for an operator of a theory. Between expressions it binds
// more tightly than ↦, and is unrelated to the operators from the arrows to ^.
func (p *parser) infixApplication(left *Formula, last Op, parent *enclosing) *Formula {
	pos, token := p.pos(), p.next()
	o := p.language.operators[token.Text]
	right, root := p.formulaAndRoot(&enclosing{token.op, parent})
	unrelated := func(op Op) bool { return token.op == infixExpression && op != 0 && ops[op].group > groupExtension }
	switch chains := o.Associative && left.Operator == o; {
	case unrelated(last) || last != 0 && ops[last].group == ops[token.op].group && !chains:
		fail(SyntaxError, pos, "“%s” cannot follow “%s” without parentheses", o.Symbol, left.symbol())
	case unrelated(root) && root != Negate:
		fail(SyntaxError, right.Pos, "“%s” cannot follow “%s” without parentheses", right.symbol(), o.Symbol)
	}
	p.descend()
	return o.node(pos, []*Formula{p.wantSort(left, false), p.wantSort(right, false)})
}

// symbol returns that of the operator at the root of f.
func (f *Formula) symbol() string {
	if f.Operator != nil {
		return f.Operator.Symbol
	}
	return f.Op.String()
}
