package text

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// A Spelling is one of the two ways to write the notation's symbols.
type Spelling int

// The spellings.
const (
	Unicode Spelling = iota
	ASCII            // Rodin's keyboard spelling
)

// WriteContext returns the text of a context.
func WriteContext(c *eventb.Context, spelling Spelling) []byte {
	w := &writer{spelling: spelling}
	w.header("", "context "+quoteName(c.Name), c.Comment, nameList{"extends", c.Extends})
	w.section(len(c.Sets), func() { w.names("", "sets", c.Sets) })
	w.section(len(c.Constants), func() { w.names("", "constants", c.Constants) })
	w.section(len(c.Axioms), func() { w.clauses("", "axioms", c.Axioms) })
	w.line("", "end", "")
	return []byte(w.String())
}

// WriteMachine returns the text of a machine.
func WriteMachine(m *eventb.Machine, spelling Spelling) []byte {
	w := &writer{spelling: spelling}
	w.header("", "machine "+quoteName(m.Name), m.Comment, nameList{"refines", m.Refines}, nameList{"sees", m.Sees})
	w.section(len(m.Variables), func() { w.names("", "variables", m.Variables) })
	w.section(len(m.Invariants), func() { w.clauses("", "invariants", m.Invariants) })
	w.section(len(m.Variants), func() { w.variants(m.Variants) })
	for i, e := range m.Events {
		w.WriteByte('\n')
		if i == 0 {
			w.line("", "events", "")
		}
		w.event(e)
	}
	w.line("", "end", "")
	return []byte(w.String())
}

const (
	step      = "  "
	lineWidth = 100 // beyond which names go one to a line
)

type writer struct {
	strings.Builder
	spelling Spelling
	inTheory bool
}

// line writes one element with its comment: beside it if both are one line,
// otherwise above.
func (w *writer) line(indent, text, comment string) {
	comment = unixLines(comment)
	if strings.Contains(comment, "\n") || comment != "" && strings.Contains(text, "\n") {
		for part := range strings.SplitSeq(comment, "\n") {
			w.WriteString(indent + lineComment(part) + "\n")
		}
	} else if comment != "" {
		text += " " + lineComment(comment)
	}
	w.WriteString(indent + text + "\n")
}

func lineComment(text string) string {
	if text == "" {
		return "//"
	}
	return "// " + text
}

func unixLines(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

// section writes a part of a component, after a blank line, unless it is empty.
func (w *writer) section(size int, write func()) {
	if size > 0 {
		w.WriteByte('\n')
		write()
	}
}

type nameList struct {
	keyword string
	names   []eventb.Name
}

// header writes the first line of a component or event. Its references share
// that line unless a comment would then be taken for another's.
func (w *writer) header(indent, title, comment string, lists ...nameList) {
	joined, fits := title, comment == ""
	for _, list := range lists {
		if len(list.names) > 0 {
			joined += " " + list.keyword + joinNames(list.keyword, list.names)
			fits = fits && !slices.ContainsFunc(list.names, hasComment)
		}
	}
	if fits {
		w.line(indent, joined, "")
		return
	}
	w.line(indent, title, comment)
	for _, list := range lists {
		w.names(indent+step, list.keyword, list.names)
	}
}

func hasComment(n eventb.Name) bool { return n.Comment != "" }

func joinNames(keyword string, names []eventb.Name) string {
	var joined strings.Builder
	for _, name := range names {
		joined.WriteString(" " + quoteListed(keyword, name.Text))
	}
	return joined.String()
}

func (w *writer) names(indent, keyword string, names []eventb.Name) {
	if len(names) == 0 {
		return
	}
	if joined := keyword + joinNames(keyword, names); len(joined) <= lineWidth && !slices.ContainsFunc(names, hasComment) {
		w.line(indent, joined, "")
		return
	}
	w.line(indent, keyword, "")
	for _, name := range names {
		w.line(indent+step, quoteListed(keyword, name.Text), name.Comment)
	}
}

func (w *writer) clauses(indent, keyword string, clauses []eventb.Clause) {
	if len(clauses) > 0 {
		w.line(indent, keyword, "")
	}
	for _, c := range clauses {
		label := quote(c.Label, `"`)
		if swallowed(c.Label, c.Formula.Text) != "" {
			label = strconv.Quote(c.Label)
		}
		text := "@" + label + " " + w.formula(c.Formula.Text)
		if c.Theorem {
			text = "theorem " + text
		}
		w.line(indent+step, text, c.Comment)
	}
}

func (w *writer) variants(variants []eventb.Clause) {
	if v := variants[0]; len(variants) == 1 && v.Label == eventb.DefaultVariantLabel {
		w.line("", "variant "+w.formula(v.Formula.Text), v.Comment)
		return
	}
	w.clauses("", "variant", variants)
}

func (w *writer) event(e *eventb.Event) {
	title, refines := "event "+quoteName(e.Label), nameList{"refines", e.Refines}
	if e.Convergence != eventb.Ordinary {
		title = e.Convergence.String() + " " + title
	}
	switch {
	case e.Extended && e.Label == eventb.Initialisation:
		title += " extends " + eventb.Initialisation
	case e.Extended && len(e.Refines) == 0:
		title += " extends"
	case e.Extended:
		refines.keyword = "extends"
	}
	w.header(step, title, e.Comment, refines)
	w.names(step+step, "any", e.Parameters)
	w.clauses(step+step, "where", e.Guards)
	w.clauses(step+step, "with", e.Witnesses)
	w.clauses(step+step, "then", e.Actions)
	w.line(step, "end", "")
}

// quoteListed is quoteName for the list after a keyword, where a name that resembles the next
// keyword would be doubted if the model had errors.
func quoteListed(keyword, name string) string {
	scope := slices.Concat(machineScope, eventScope)
	if keyword == "sets" || keyword == "constants" || keyword == "extends" {
		scope = contextScope
	}
	if slices.Contains(scope, strings.ToLower(name)) {
		return strconv.Quote(name)
	}
	return quoteName(name)
}

func quoteName(name string) string {
	if reservedWords[name] || strings.ContainsAny(name, "=:∈⊆⦂≔<") {
		return strconv.Quote(name)
	}
	return quote(name, nameEnders)
}

// quote puts a name or label in quotes if it would not be read back otherwise.
func quote(word, enders string) string {
	if word == "" || wordLength(word, enders) < len(word) || strings.ContainsFunc(word, unicode.IsControl) {
		return strconv.Quote(word)
	}
	return word
}

// formula returns the first spelling of a formula that reads back the same: the
// one asked for, Unicode, or quoted.
func (w *writer) formula(text string) string {
	text = strings.TrimSpace(unixLines(text))
	if w.spelling == ASCII && len(text) <= formula.MaxLength {
		if ascii := formula.ToASCII(text); w.readsAs(ascii, text) {
			return ascii
		}
	}
	if w.readsAs(text, text) {
		return text
	}
	return `"` + stringEscapes.Replace(text) + `"`
}

// stringEscapes is used in place of strconv.Quote, which hides the notation's
// private-use symbols.
var stringEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\t", `\t`)

// readsAs reports whether spelt, followed by a keyword, is read as the formula want.
func (w *writer) readsAs(spelt, want string) bool {
	if spelt == "" || len(spelt) > formula.MaxLength || spelt[0] == '"' {
		return false
	}
	if strings.Contains(spelt, "\n<<<<<<<") || strings.Contains(spelt, "\n>>>>>>>") {
		return false
	}
	if strings.EqualFold(spelt[:identifierLength(spelt)], "theorem") || strings.EqualFold(spelt, "skip") {
		return false
	}
	s := &scanner{text: "@ " + spelt + "\nend", at: len("@ "), inTheory: w.inTheory}
	if s.formulaPiece(&extent{action: !w.inTheory}); s.rest() != "end" {
		return false
	}
	got, _ := formula.FromASCII(spelt, nil)
	if _, to := bareOperand(got); to > 0 && !w.inTheory {
		return false
	}
	// The keyboard spelling may need spaces, and must not move any token's ends.
	return got == want || spelt != want && slices.EqualFunc(formula.Tokens(got), formula.Tokens(want),
		func(a, b formula.Token) bool { return a.Text == b.Text })
}
