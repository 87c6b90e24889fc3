package text

import (
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/evb-toolkit/evb/eventb"
)

// A piece is a stretch of a formula between comments.
type piece struct {
	offset int // in the formula
	pos    eventb.Position
}

// formula reads a formula as it is spelt, up to the next label or keyword. It also returns
// the place of its end, or where it is missing.
func (s *scanner) formula(x extent) (eventb.Source, eventb.Position) {
	end := s.position()
	if strings.HasPrefix(s.skip(), `"`) {
		quoted := eventb.Source{Text: s.spelling("")}
		return quoted, s.position()
	}
	var (
		spelt  strings.Builder
		pieces []piece
	)
	for {
		pieces = append(pieces, piece{spelt.Len(), s.position()})
		start := s.at
		s.formulaPiece(&x)
		spelt.WriteString(s.text[start:s.at])
		if !startsComment(s.rest()) {
			break
		}
		s.skip()
		if ahead := x; !s.endsFormula(&ahead) {
			// The formula goes on, so the comments were inside it.
			s.trailing, s.pending = append(s.trailing, s.pending...), nil
		}
		spelt.WriteByte(' ')
	}
	text := strings.TrimRightFunc(spelt.String(), unicode.IsSpace)
	locate := func(offset int) eventb.Position {
		p := pieces[sort.Search(len(pieces), func(i int) bool { return pieces[i].offset > offset })-1]
		return p.pos.After(text[p.offset:offset])
	}
	if text != "" {
		end = locate(len(text))
	}
	return eventb.Source{Text: text, Locate: locate}, end
}

// An extent follows a formula far enough to tell where it ends.
type extent struct {
	action bool   // another action may follow with no label
	last   rune   // the last character so far that is not white space
	word   string // the identifier that last ends, if any
	depth  int    // of brackets
	broken bool   // two operands have met, and the second starts no action
}

// formulaPiece reads up to a comment or the end of the formula.
func (s *scanner) formulaPiece(x *extent) {
	for !startsComment(s.rest()) && !s.endsFormula(x) {
		rest := s.rest()
		word := rest[:identifierLength(rest)]
		n := len(word)
		if n == 0 {
			_, n = utf8.DecodeRuneInString(rest)
		}
		s.at += n
		if r, _ := utf8.DecodeLastRuneInString(rest[:n]); !unicode.IsSpace(r) {
			// A prime ends a name, and digits are a token of their own.
			x.last, x.word = r, strings.TrimLeftFunc(word[strings.LastIndexByte(word, '\'')+1:], unicode.IsDigit)
		}
		switch rest[0] {
		case '(', '[', '{':
			x.depth++
		case ')', ']', '}':
			x.depth--
		}
	}
}

// operatorWords are the words that an operand follows.
var operatorWords = wordSet("mod or not circ oftype UNION INTER")

// endsFormula reports whether what comes next is past the formula. Where an
// operand is due, a reserved word is an identifier, unless it starts a line or
// ends the file. After an operand no identifier can come, so there any keyword counts.
func (s *scanner) endsFormula(x *extent) bool {
	rest := s.rest()
	if rest == "" || rest[0] == '@' {
		return true
	}
	word := rest[:identifierLength(rest)]
	if word == "" && rest[0] != ';' {
		return false
	}
	following := trimSpace(rest[max(len(word), 1):])
	afterOperand := isIdentifierPart(x.last) || strings.ContainsRune(")]}∼~∅⊤⊥", x.last)
	switch reserved := s.reserved(word); {
	case reserved == "theorem" && x.last == 0 && !strings.HasPrefix(following, "@"):
		return false // It follows its label, and Respell takes it.
	case reserved != "":
		return afterOperand || s.startsLine() || following == ""
	case !afterOperand || operatorWords[x.word] || operatorWords[word]:
		return false
	case word == "":
		return x.action && x.depth == 0 && (assignedNames(following) != nil || isSkip(following))
	case isKeyword(word), s.camilleX && camilleXSynonyms[word] != "":
		return true
	case x.broken:
		return false
	}
	x.broken = true // It is enough to look ahead once.
	if x.action && (assignedNames(rest) != nil || isSkip(rest)) {
		return true
	}
	standsApart := s.startsLine() || strings.HasPrefix(following, "@") || isKeyword(following[:identifierLength(following)])
	return standsApart && (camilleXExtensions[word] != "" || nearestKeyword(word, allKeywords) != "")
}

func trimSpace(text string) string { return strings.TrimLeftFunc(text, unicode.IsSpace) }

func isIdentifierPart(r rune) bool {
	return r == '_' || r == '\'' || r != 'λ' && (unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r))
}

func identifierLength(text string) int {
	return len(text) - len(strings.TrimLeftFunc(text, isIdentifierPart))
}
