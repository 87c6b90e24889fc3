package formula

// This file converts Rodin's keyboard spellings to the notation's symbols.

import (
	"slices"
	"strings"
	"unicode/utf8"
)

type spelling struct{ unicode, ascii string }

// punctuation lists the marks that have a keyboard spelling and are no operators.
var punctuation = []spelling{
	{"·", "."}, {"∣", "|"}, {"λ", "%"}, {"⦂", "oftype"}, {"≔", ":="}, {":∈", "::"}, {":∣", ":|"},
}

// keyboard maps each ASCII spelling to its symbol, where the two differ.
var keyboard = func() map[string]string {
	table := map[string]string{",,": "↦", "+->>": "⤀", "-->>": "↠"}
	spellings := slices.Clone(punctuation)
	for _, info := range ops {
		spellings = append(spellings, spelling{info.unicode, info.ascii})
	}
	for _, s := range spellings {
		if s.ascii != s.unicode {
			table[s.ascii] = s.unicode
		}
	}
	return table
}()

const longestKeyboardSymbol = len("<<->>")

// SymbolFor returns the symbol that an ASCII spelling such as "NAT" or "<:"
// stands for.
func SymbolFor(ascii string) (symbol string, ok bool) {
	symbol, ok = keyboard[ascii]
	return symbol, ok
}

// keyboardPrefix returns the longest ASCII spelling, made of punctuation, that
// text starts with, or "".
func keyboardPrefix(text string) string {
	for n := min(len(text), longestKeyboardSymbol); n > 0; n-- {
		if _, ok := keyboard[text[:n]]; ok && !isWordStart(rune(text[0])) {
			return text[:n]
		}
	}
	return ""
}

// FromASCII replaces keyboard spellings by symbols, as Rodin's editor does.
// Symbols that are there already stay, and so do the words for which keep,
// unless it is nil, returns true: a model may have an identifier called NAT.
// origin gives, for each byte offset of the result and for its end, the offset
// in text.
func FromASCII(text string, keep func(word string) bool) (result string, origin []int) {
	var out strings.Builder
	origin = make([]int, 0, len(text)+len(text)/2+1)
	for at := 0; at < len(text); {
		piece, replacement := nextKeyboardPiece(text[at:], keep)
		out.WriteString(replacement)
		for i := range len(replacement) {
			if replacement != piece {
				i = 0
			}
			origin = append(origin, at+i)
		}
		at += len(piece)
	}
	return out.String(), append(origin, len(text))
}

func nextKeyboardPiece(text string, keep func(string) bool) (piece, replacement string) {
	token := firstToken(text)
	if token.Kind == NameToken {
		if symbol, ok := keyboard[token.Text]; ok && (keep == nil || !keep(token.Text)) {
			return token.Text, symbol
		}
		return token.Text, token.Text
	}
	if last, _ := utf8.DecodeLastRuneInString(token.Text); last < utf8.RuneSelf {
		if piece = keyboardPrefix(text); piece != "" {
			return piece, keyboard[piece]
		}
	}
	return token.Text, token.Text
}

// ToASCII respells a formula's text, valid or not, for the keyboard. It keeps
// the layout, and adds a space only where two tokens would run together.
func ToASCII(text string) string {
	var out strings.Builder
	end, previous, respelled := 0, "", false
	for _, token := range Tokens(text) {
		spelled := token.Text
		if token.Kind == SymbolToken {
			spelled = keyboardSpelling(token)
		}
		// Two tokens that keep their spelling, as in the prose "--engine", are read back as they were.
		if token.Offset == end && previous != "" && (respelled || spelled != token.Text || previous == "{") && runTogether(previous, spelled) {
			out.WriteByte(' ')
		}
		out.WriteString(text[end:token.Offset])
		out.WriteString(spelled)
		end, previous, respelled = token.Offset+len(token.Text), spelled, spelled != token.Text
	}
	return out.String() + text[end:]
}

func keyboardSpelling(token Token) string {
	if token.op != 0 {
		return ops[token.op].ascii
	}
	for _, s := range punctuation {
		if s.unicode == token.Text {
			return s.ascii
		}
	}
	return token.Text
}

// runTogether reports whether first would not be read back whole if second
// came directly after it.
func runTogether(first, second string) bool {
	if first == "{" {
		return second == "}"
	}
	last, _ := utf8.DecodeLastRuneInString(first)
	next, _ := utf8.DecodeRuneInString(second)
	if isWordPart(last) {
		return isWordPart(next)
	}
	const operatorCharacters = `<>=:|+-*/\.,`
	return strings.ContainsRune(operatorCharacters, last) && strings.ContainsRune(operatorCharacters, next)
}
