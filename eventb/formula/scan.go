package formula

// This file splits text into tokens.

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A TokenKind classifies a token.
type TokenKind uint8

// The kinds of token.
const (
	NameToken    TokenKind = iota + 1 // an identifier, with its prime if any
	NumberToken                       // digits
	SymbolToken                       // an operator, a reserved word or punctuation
	InvalidToken                      // a character that is not in the notation
)

// A Token is one word or symbol of a formula.
type Token struct {
	Kind   TokenKind
	op     Op // if the symbol is an operator
	Offset int
	Text   string
}

// symbols maps each operator, reserved word and punctuation mark to its
// operator, which is 0 for punctuation.
var symbols = func() map[string]Op {
	table := map[string]Op{}
	for _, mark := range strings.Fields("( ) [ ] { } , · ∣ λ ⦂ ≔ :∈ :∣") {
		table[mark] = 0
	}
	for op, info := range ops {
		if info.unicode != "" && Op(op) != Negate {
			table[info.unicode] = Op(op)
		}
	}
	return table
}()

func isSpace(r rune) bool {
	if r < utf8.RuneSelf {
		return r == ' ' || '\t' <= r && r <= '\r' || 0x1c <= r && r <= 0x1f
	}
	return unicode.In(r, unicode.Zs, unicode.Zl, unicode.Zp)
}

func isWordStart(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || r == '_'
	}
	return r != 'λ' && unicode.In(r, unicode.L, unicode.Nl, unicode.Sc, unicode.Pc)
}

// isWordPart follows Java's rule for identifiers, as Rodin does.
func isWordPart(r rune) bool {
	if isWordStart(r) || unicode.IsDigit(r) || r <= 8 || 0x0e <= r && r <= 0x1b || 0x7f <= r && r <= 0x9f {
		return true
	}
	return r >= utf8.RuneSelf && unicode.In(r, unicode.Mn, unicode.Mc, unicode.Cf)
}

// span returns the length of the longest prefix whose characters are accepted.
func span(text string, accept func(rune) bool) int {
	for i, r := range text {
		if !accept(r) {
			return i
		}
	}
	return len(text)
}

// Tokens splits a formula's text, valid or not, into tokens.
func Tokens(text string) []Token { return (*Language)(nil).Tokens(text) }

// Tokens is like the function [Tokens], for this language.
func (l *Language) Tokens(text string) []Token {
	tokens := make([]Token, 0, min(len(text)/3+2, 256))
	for at := span(text, isSpace); at < len(text); at += span(text[at:], isSpace) {
		token := firstToken(text[at:])
		if l != nil {
			token = l.extend(token, text[at:])
		}
		token.Offset = at
		tokens = append(tokens, token)
		at += len(token.Text)
	}
	return tokens
}

func firstToken(text string) Token {
	r, size := utf8.DecodeRuneInString(text)
	kind := InvalidToken
	switch {
	case unicode.IsDigit(r):
		return Token{Kind: NumberToken, Text: text[:span(text, unicode.IsDigit)]}
	case isWordStart(r):
		kind, size = NameToken, span(text, isWordPart)
	case strings.HasPrefix(text, ":∈"), strings.HasPrefix(text, ":∣"):
		size = len(":∈")
	}
	if op, ok := symbols[text[:size]]; ok {
		return Token{Kind: SymbolToken, op: op, Text: text[:size]}
	}
	if kind == NameToken && strings.HasPrefix(text[size:], "'") {
		size++
	}
	return Token{Kind: kind, Text: text[:size]}
}

// IsName reports whether text may be declared as a set, constant, variable or
// parameter: exactly one identifier, with no prime.
func IsName(text string) bool {
	if text == "" {
		return false
	}
	token := firstToken(text)
	return token.Kind == NameToken && token.Text == text && !strings.HasSuffix(text, "'")
}

// describe names a token in a message.
func (t Token) describe() string {
	if t.Kind == 0 {
		return "the end of the formula"
	}
	if r, _ := utf8.DecodeRuneInString(t.Text); t.Kind == InvalidToken && r >= unicode.MaxASCII || !unicode.IsGraphic(r) && t.op == 0 {
		return fmt.Sprintf("%q (%U)", t.Text, r)
	}
	return "“" + t.Text + "”"
}
