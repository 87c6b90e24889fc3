package text

import (
	"slices"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// A piece is a stretch of a formula between comments.
type piece struct {
	offset int // in the formula
	pos    eventb.Position
}

// formula reads a formula as it is spelt, up to the next label or keyword. It also returns
// the place of its end, or where it is missing.
func (s *scanner) formula() (eventb.Source, eventb.Position) {
	end := s.position()
	if strings.HasPrefix(s.skip(), `"`) {
		quoted := eventb.Source{Text: s.spelling("")}
		return quoted, s.position()
	}
	var (
		spelt  strings.Builder
		pieces []piece
		last   rune // the last character so far that is not white space
	)
	for {
		pieces = append(pieces, piece{spelt.Len(), s.position()})
		start := s.at
		last = s.formulaPiece(last)
		spelt.WriteString(s.text[start:s.at])
		if !startsComment(s.rest()) {
			break
		}
		s.skip()
		if !s.endsFormula(last) {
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

// formulaPiece reads up to a comment or the end of the formula, and returns the
// last character read that is not white space.
func (s *scanner) formulaPiece(last rune) rune {
	for !startsComment(s.rest()) && !s.endsFormula(last) {
		n := identifierLength(s.rest())
		if n == 0 {
			_, n = utf8.DecodeRuneInString(s.rest())
		}
		s.at += n
		if r, _ := utf8.DecodeLastRuneInString(s.text[:s.at]); !unicode.IsSpace(r) {
			last = r
		}
	}
	return last
}

// endsFormula reports whether what comes next is past the formula. Where an
// operand is due, a keyword is an identifier, unless it starts a line or ends
// the file.
func (s *scanner) endsFormula(last rune) bool {
	rest := s.rest()
	if rest == "" || rest[0] == '@' {
		return true
	}
	n := identifierLength(rest)
	if s.asKeyword(rest[:n]) == "" {
		return false
	}
	afterOperand := isIdentifierPart(last) || strings.ContainsRune(")]}∼~∅⊤⊥", last)
	return afterOperand || s.startsLine() || strings.TrimLeftFunc(rest[n:], unicode.IsSpace) == ""
}

func isIdentifierPart(r rune) bool {
	return r == '_' || r == '\'' || r != 'λ' && (unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r))
}

func identifierLength(text string) int {
	return len(text) - len(strings.TrimLeftFunc(text, isIdentifierPart))
}

// Respell replaces the keyboard spellings in the formulas that [Read] gave by
// their symbols. It needs the whole project, because a word such as NAT or
// "not" is an identifier if the project declares it.
func Respell(p *eventb.Project) {
	declared := map[string]bool{}
	var lists [][]eventb.Clause
	declare := func(lists ...[]eventb.Name) {
		for _, name := range slices.Concat(lists...) {
			if _, clashes := formula.SymbolFor(name.Text); clashes {
				declared[name.Text] = true
			}
		}
	}
	for _, c := range p.Contexts {
		declare(c.Sets, c.Constants)
		lists = append(lists, c.Axioms)
	}
	for _, m := range p.Machines {
		declare(m.Variables)
		lists = append(lists, m.Invariants, m.Variants)
		for _, e := range m.Events {
			declare(e.Parameters)
			lists = append(lists, e.Guards, e.Witnesses, e.Actions)
		}
	}
	for _, clauses := range lists {
		for i := range clauses {
			respell(&clauses[i].Formula, func(word string) bool { return declared[word] })
		}
	}
}

func respell(source *eventb.Source, keep func(string) bool) {
	spelt := *source
	if spelt.Locate == nil || len(spelt.Text) > formula.MaxLength {
		return // quoted, from XML, or too long to be parsed anyway
	}
	if source.Text, _ = formula.FromASCII(spelt.Text, keep); source.Text != spelt.Text {
		// Offsets are seldom asked for, so their map is not kept.
		source.Locate = func(offset int) eventb.Position {
			_, origin := formula.FromASCII(spelt.Text, keep)
			return spelt.Locate(origin[offset])
		}
	}
}
