package text

// This file deals with words that were read as names, or not at all, and may be meant as keywords.

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/internal/glyph"
)

// A doubtfulName is an unquoted name in a list that resembles a keyword which could stand there.
type doubtfulName struct {
	eventb.Name
	keyword  string
	followed bool // by another name
}

// isKeyword reports whether the name differs from the keyword in case only.
func (d doubtfulName) isKeyword() bool {
	return strings.EqualFold(d.Text, d.keyword) && camilleXExtensions[d.keyword] == ""
}

// doubt notes the name just read, if it is doubtful.
func (p *parser) doubt(name eventb.Name) {
	keyword := nearestKeyword(name.Text, p.scope)
	if camilleXExtensions[name.Text] != "" {
		keyword = name.Text
	}
	if keyword != "" && !strings.ContainsFunc(name.Text, unicode.IsPunct) && !strings.ContainsFunc(name.Text, unicode.IsSymbol) {
		p.doubtful = append(p.doubtful, doubtfulName{name, keyword, p.atName()})
	}
}

// dismissDoubts keeps, of a component with no syntax error, only the doubtful names that no
// formula uses, and none if the component may be valid as it was read.
func (p *parser) dismissDoubts() {
	if len(p.doubtful) == 0 {
		return
	}
	mentioned := p.mentioned()
	p.doubtful = slices.DeleteFunc(p.doubtful, func(d doubtfulName) bool { return mentioned[d.Text] })
	if len(p.doubtful) > 0 && !p.mixed && !p.isInvalid(mentioned) {
		p.doubtful = nil
	}
}

// warnOfMisspelling points at the name that may be the cause of a component's static errors.
func (p *parser) warnOfMisspelling() {
	for _, d := range p.doubtful {
		switch what := camilleXExtensions[d.keyword]; {
		case p.fault != nil || !d.followed:
		case what != "":
			fault := unsupported(d.Pos, d.Text, what)
			p.fault = &fault
		case len(d.keyword) > len("end"):
			p.warn(eventb.CodeMisspeltKeyword, d.Pos, "", "%q is read as a name%s", d.Text, p.offer(d.Text, d.keyword))
			return
		}
	}
}

// offer returns the end of a message about a word that is meant as the keyword.
func (p *parser) offer(word, keyword string) string {
	if hidden := glyph.Invisible(word); hidden != "" {
		return fmt.Sprintf("; the keyword %s here holds %s", p.spell(keyword), hidden)
	}
	return fmt.Sprintf("; did you mean the keyword %s?", p.spell(keyword))
}

// unexpectedWord fails where one of the keywords should have come. It blames the next word if
// that is a misspelling, and otherwise a doubtful name in the list before it.
func (p *parser) unexpectedWord(expected string, keywords []string) {
	word := p.word()
	if what := camilleXExtensions[word]; what != "" {
		panic(unsupported(p.position(), word, what))
	}
	if keyword := nearestKeyword(word, keywords); keyword != "" && !isKeyword(word) {
		p.fail("%.40q is not a keyword%s", word, p.offer(word, keyword))
	}
	for _, d := range slices.Backward(p.doubtful[p.listStart:]) {
		if what := camilleXExtensions[d.keyword]; what != "" {
			panic(unsupported(d.Pos, d.Text, what))
		}
		if !d.isKeyword() {
			panic(syntaxError{eventb.CodeTextSyntax, d.Pos, fmt.Sprintf("%q is read as a name%s", d.Text, p.offer(d.Text, d.keyword))})
		}
	}
	if strings.HasPrefix(p.rest(), "@") {
		p.fail("no clause belongs here; is the keyword before it missing or misspelt?")
	}
	p.expected(expected)
}
