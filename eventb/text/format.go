package text

// This file lays a file out again without rewriting it from the model, so that nothing is lost.
//
// The reader's positions cut each component into items: keywords, names, clauses and comments.
// Only the space between items changes, and the spelling and spacing within a formula that parses.
// Outside contexts and machines, only the formulas of theories change. The result is read back and compared.

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/internal/decode"
)

// A Style says how [Format] spells formulas.
type Style struct {
	Spelling Spelling
	// Declared, if set, is [DeclaredWords] of the file's project. Otherwise the file is the project.
	Declared func(word string) bool
	// Notation is that of the contexts and machines, and TheoryNotations has that of each theory, by name.
	// Without them, a formula with a theory's operator may not parse.
	Notation        *formula.Language
	TheoryNotations map[string]*formula.Language
}

// Format returns a .eventb file in the standard layout, with its comments, encoding and line ends.
// A formula that does not parse is kept as it is. It is an error if the file cannot be read.
func Format(file string, data []byte, style Style) ([]byte, error) {
	if IsCamilleX(file) {
		return nil, fmt.Errorf("%s: CamilleX's files are not formatted", file)
	}
	p := Read(file, data)
	for _, d := range p.Diagnostics {
		// Spacing such a label would choose one of its two meanings for good.
		if d.Severity == eventb.Error || d.Code == eventb.CodeAmbiguousLabel {
			return nil, fmt.Errorf("%s: %s", d.Pos, d.Message)
		}
	}
	if style.Declared == nil {
		style.Declared = DeclaredWords(p)
	}
	source := Decode(data)
	formatted := layOut(newSplitter(source).split(p), style)
	if len(p.Theories) > 0 {
		formatted = indentTheories(formatted, Read(file, []byte(formatted)))
		formatted = formatTheoryFormulas(formatted, Read(file, []byte(formatted)), style)
	}
	if !slices.Equal(content(file, source, style), content(file, formatted, style)) {
		return nil, errors.New(file + ": it would not mean the same in the standard layout; is a keyword used as a name?")
	}
	return encodeLike(data, formatted)
}

func encodeLike(original []byte, text string) ([]byte, error) {
	decoded, restore, err := decode.Reversibly(original)
	if err != nil {
		return nil, err
	}
	if first := bytes.IndexByte(decoded, '\n'); first > 0 && decoded[first-1] == '\r' {
		text = strings.ReplaceAll(text, "\n", "\r\n")
	}
	if mark := "\uFEFF"; bytes.HasPrefix(decoded, []byte(mark)) {
		text = mark + text
	}
	return restore([]byte(text))
}

// content lists all that a file says, apart from layout and spelling.
func content(file, source string, style Style) (said []string) {
	p := Read(file, []byte(source))
	respellWith(p, style.Declared)
	say := func(role string, comment string, facts ...any) {
		said = append(said, fmt.Sprintf("%s %q %#v", role, strings.Fields(comment), facts))
	}
	names := func(role string, list []eventb.Name) {
		for _, n := range list {
			say(role, n.Comment, n.Text)
		}
	}
	clauses := func(role string, list []eventb.Clause) {
		for _, c := range list {
			var words []string
			for _, token := range formula.Tokens(c.Formula.Text) {
				words = append(words, token.Text)
			}
			say(role, c.Comment, c.Label, c.Theorem, words)
		}
	}
	say("errors", "", eventb.HasErrors(p.Diagnostics))
	for _, r := range p.Uses {
		say("uses", r.Comment, r.Project, r.Text)
	}
	for _, t := range p.Theories {
		say("theory", t.Comment, t.Name)
		t.EachClause(func(c *eventb.Clause) { clauses("formula", []eventb.Clause{*c}) })
	}
	for _, c := range p.Contexts {
		say("context", c.Comment, c.Name)
		names("extends", c.Extends)
		names("set", c.Sets)
		names("constant", c.Constants)
		clauses("axiom", c.Axioms)
	}
	for _, m := range p.Machines {
		say("machine", m.Comment, m.Name)
		names("refines", m.Refines)
		names("sees", m.Sees)
		names("variable", m.Variables)
		clauses("invariant", m.Invariants)
		clauses("variant", m.Variants)
		for _, e := range m.Events {
			say("event", e.Comment, e.Label, e.Convergence, e.Extended)
			names("refines", e.Refines)
			names("parameter", e.Parameters)
			clauses("guard", e.Guards)
			clauses("witness", e.Witnesses)
			clauses("action", e.Actions)
		}
	}
	return said
}
