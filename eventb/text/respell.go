package text

// This file turns the formulas of a whole project into Rodin's notation.

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// Respell replaces the keyboard spellings in the formulas that [Read] gave by
// their symbols. It needs the whole project, because a word such as NAT or
// "not" is an identifier if the project declares it. For the same reason it is
// here that "theorem" after a label is taken out of the formula.
func Respell(p *eventb.Project) {
	respellWith(p, DeclaredWords(p))
}

// DeclaredWords returns the test for the words that are identifiers in a project, although
// they are also keyboard spellings.
func DeclaredWords(p *eventb.Project) func(word string) bool {
	declared := map[string]bool{}
	declare := func(lists ...[]eventb.Name) {
		for _, name := range slices.Concat(lists...) {
			if _, clashes := formula.SymbolFor(name.Text); clashes || strings.EqualFold(name.Text, "theorem") {
				declared[name.Text] = true
			}
		}
	}
	for _, c := range p.Contexts {
		declare(c.Sets, c.Constants)
	}
	declare(theoryDeclarations(p))
	for _, m := range p.Machines {
		declare(m.Variables)
		for _, e := range m.Events {
			declare(e.Parameters)
		}
	}
	return func(word string) bool { return declared[word] }
}

func respellWith(p *eventb.Project, isDeclared func(string) bool) {
	respellTheories(p, isDeclared)
	var predicates, others [][]eventb.Clause
	for _, c := range p.Contexts {
		predicates = append(predicates, c.Axioms)
	}
	for _, m := range p.Machines {
		predicates, others = append(predicates, m.Invariants), append(others, m.Variants)
		for _, e := range m.Events {
			predicates, others = append(predicates, e.Guards), append(others, e.Witnesses, e.Actions)
		}
	}
	for n, clauses := range slices.Concat(predicates, others) {
		for i := range clauses {
			c := &clauses[i]
			if c.Formula.Locate == nil || len(c.Formula.Text) > formula.MaxLength {
				continue // quoted, from XML, or too long to be parsed anyway
			}
			respell(&c.Formula, isDeclared)
			if n < len(predicates) {
				takeTheoremMark(c, isDeclared)
			}
			bracketOperands(&c.Formula)
		}
	}
}

func respell(source *eventb.Source, keep func(string) bool) {
	spelt := *source
	if source.Text, _ = formula.FromASCII(spelt.Text, keep); source.Text != spelt.Text {
		// Offsets are seldom asked for, so their map is made again then.
		origin := sync.OnceValue(func() []int {
			_, origin := formula.FromASCII(spelt.Text, keep)
			return origin
		})
		source.Locate = func(offset int) eventb.Position { return spelt.Locate(origin()[offset]) }
	}
}

// takeTheoremMark makes a theorem of a clause written "@label theorem P", unless the word
// is a declared name with which the predicate can start.
func takeTheoremMark(c *eventb.Clause, isDeclared func(string) bool) {
	whole := c.Formula
	word := whole.Text[:identifierLength(whole.Text)]
	if !strings.EqualFold(word, "theorem") {
		return
	}
	if _, err := formula.ParsePredicate(whole.Text); err == nil && isDeclared(word) {
		return
	}
	rest := strings.TrimLeftFunc(whole.Text[len(word):], unicode.IsSpace)
	c.Theorem, c.Formula = true, eventb.Source{Text: rest, Locate: func(offset int) eventb.Position {
		return whole.Locate(len(whole.Text) - len(rest) + offset)
	}}
}

// maxBrackets is how many pairs of parentheses are added to one formula. Each costs a parse.
const maxBrackets = 20

// bracketOperands adds the parentheses that Rodin demands and rossi does not, where they can go
// in one place only: in f = (λx·P ∣ E), likewise for ⋃ and ⋂, and in a + (−b).
func bracketOperands(source *eventb.Source) {
	for range maxBrackets {
		bare := *source
		from, to := bareOperand(bare.Text)
		if to == 0 {
			return
		}
		source.Text = bare.Text[:from] + "(" + bare.Text[from:to] + ")" + bare.Text[to:]
		source.Locate = func(offset int) eventb.Position {
			if offset > to+len("(") {
				offset--
			}
			if offset > from {
				offset--
			}
			return bare.Locate(offset)
		}
	}
}

// mayBeBare spares most formulas a parse.
var mayBeBare = regexp.MustCompile(`[=≠∈∉⊂⊄⊆⊈]\s*[λ⋃⋂]|(?:[+−∗÷^]|mod)\s*−`)

// bareOperand returns the place of the first such operand, if it is the formula's first fault.
func bareOperand(text string) (from, to int) {
	if !strings.ContainsAny(text, "λ⋃⋂−") || !mayBeBare.MatchString(text) {
		return 0, 0
	}
	_, notPredicate := formula.ParsePredicate(text)
	_, notAssignment := formula.ParseAssignment(text)
	for _, err := range []error{notPredicate, notAssignment} {
		if fault := (*formula.Error)(nil); errors.As(err, &fault) && fault.BracketTo > 0 {
			if r, _ := utf8.DecodeRuneInString(text[fault.Offset:]); strings.ContainsRune("λ⋃⋂−", r) {
				return fault.Offset, fault.BracketTo
			}
		}
	}
	return 0, 0
}
