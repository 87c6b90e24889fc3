package assist

// This file proposes edits for the diagnostics that need no solver.

import (
	"regexp"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/text"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/session"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/source"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/symbols"
)

// A Fix is some edits that mend a problem.
type Fix struct {
	Title string
	Edits []source.Edit
}

// A site is a diagnostic, and what surrounds it.
type site struct {
	*session.View
	eventb.Diagnostic
	span     source.Span
	owner    *symbols.Symbol // the event or component
	spelling text.Spelling
}

var fixers = map[eventb.Code]func(site) []Fix{
	"undeclared":                declare,
	"same-label":                refineNamesake,
	"unrefined-event":           extendAbstractEvents,
	"no-initialisation":         addInitialisation,
	"uninitialised":             initialise,
	"initialisation-label":      func(s site) []Fix { return s.replace(eventb.Initialisation) },
	eventb.CodeUnlabelledAction: labelActions,
}

// offered matches the word that a message offers in place of the one at fault.
var offered = regexp.MustCompile(`; did you mean (?:the keyword )?(\S+)\?`)

// Fixes returns those for the diagnostics that touch a span.
func Fixes(v *session.View, within source.Span, spelling text.Spelling) (fixes []Fix) {
	if !strings.HasSuffix(strings.ToLower(within.Start.File), text.Ext) {
		return nil
	}
	const mostSites = 100
	sites := 0
	for _, d := range v.Diagnostics() {
		if d.Pos.File != within.Start.File || d.Pos.Line < within.Start.Line || d.Pos.Line > within.End.Line {
			continue
		}
		if sites++; sites > mostSites {
			break
		}
		s := site{v, d, SpanOf(v, d), v.Index().Enclosing(d.Pos), spelling}
		if c := v.Index().ClauseAt(d.Pos); !s.span.Touches(within) || c != nil && c.Formula.Locate == nil {
			continue
		}
		found := []Fix(nil)
		if match := offered.FindStringSubmatch(d.Message); match != nil {
			found = s.replace(match[1])
		}
		if fixer := fixers[d.Code]; fixer != nil && s.owner != nil && s.owner.Kind != symbols.Theory {
			found = append(found, fixer(s)...)
		}
		for _, fix := range found {
			if !slices.ContainsFunc(fixes, func(other Fix) bool { return other.Title == fix.Title }) {
				fixes = append(fixes, fix)
			}
		}
	}
	return fixes
}

func (s site) word() string { return s.Text(s.Pos.File).Slice(s.span) }

func (s site) spell(formulaText string) string {
	if s.spelling == text.ASCII {
		return formula.ToASCII(formulaText)
	}
	return formulaText
}

func (s site) replace(word string) []Fix {
	if word = s.spell(word); strings.HasSuffix(s.word(), "'") && !strings.HasSuffix(word, "'") {
		word += "'"
	}
	return []Fix{{"Change " + s.word() + " to " + word, []source.Edit{{Span: s.span, Text: word}}}}
}

// keyword spells a keyword in the case of the component's first.
func (s site) keyword(word string) string {
	if _, first := s.Text(s.Pos.File).Line(s.owner.Component().Whole.Start); strings.HasPrefix(first, "MACHINE") || strings.HasPrefix(first, "CONTEXT") {
		return strings.ToUpper(word)
	}
	return word
}

// linesBefore returns the edit that puts lines before what starts at a position.
func (s site) linesBefore(pos eventb.Position, lines ...string) source.Edit {
	t := s.Text(pos.File)
	added := strings.Join(lines, t.Newline()) + t.Newline()
	if before, _ := t.Line(pos); strings.TrimSpace(before) != "" {
		return source.Insert(pos, t.Newline()+added)
	}
	pos.Column = 1
	return source.Insert(pos, added)
}

func endKeyword(s *symbols.Symbol) eventb.Position {
	end := s.Whole.End
	end.Column -= len("end")
	return end
}

// declare adds a name to the declarations of its event or component.
func declare(s site) (fixes []Fix) {
	name := s.word()
	if !formula.IsName(name) {
		return nil
	}
	add := func(owner *symbols.Symbol, kind symbols.Kind, keyword, indent string) {
		t := s.Text(s.Pos.File)
		at := owner.Span.End
		if _, rest := t.Line(at); !strings.Contains(rest, "@") && !strings.Contains(rest, "/*") {
			at = at.After(rest)
		}
		edit := source.Insert(at, t.Newline()+indent+s.keyword(keyword)+" "+name)
		for _, sibling := range owner.Children {
			if sibling.Kind != kind {
				continue
			}
			before, after := t.Line(sibling.Span.End)
			if edit = source.Insert(sibling.Span.End, " "+name); strings.TrimSpace(before) == sibling.Name && !strings.Contains(after, "/*") && endOfCode(t, sibling.Span.End) == sibling.Span.End {
				edit = source.Insert(sibling.Span.End.After(after), t.Newline()+strings.TrimSuffix(before, sibling.Name)+name)
			}
		}
		fixes = append(fixes, Fix{"Declare the " + string(kind) + " " + name, []source.Edit{edit}})
	}
	if s.owner.Kind == symbols.Event && s.owner.Name != eventb.Initialisation {
		add(s.owner, symbols.Parameter, "any", "    ")
	}
	if c := s.owner.Component(); c.Kind == symbols.Machine {
		add(c, symbols.Variable, "variables", "")
	} else {
		add(c, symbols.Constant, "constants", "")
		add(c, symbols.Set, "sets", "")
	}
	return fixes
}

func refineNamesake(s site) (fixes []Fix) {
	if len(s.owner.Abstract) > 0 {
		return nil
	}
	for _, verb := range []string{"refines", "extends"} {
		clause := s.keyword(verb) + " " + s.word()
		fixes = append(fixes, Fix{"Add “" + clause + "”", []source.Edit{source.Insert(s.span.End, " "+clause)}})
	}
	return fixes
}

// addEvent returns the edit that adds an event to the end of the machine.
func (s site) addEvent(title string, body ...string) source.Edit {
	m := s.owner.Component()
	lines := []string{""}
	if !slices.ContainsFunc(m.Children, func(e *symbols.Symbol) bool { return e.Kind == symbols.Event }) {
		lines = append(lines, s.keyword("events"))
	}
	lines = append(append(lines, "  "+s.keyword("event")+" "+title), body...)
	return s.linesBefore(endKeyword(m), append(lines, "  "+s.keyword("end"))...)
}

func extendAbstractEvents(s site) (fixes []Fix) {
	m := s.owner.Component()
	for _, abstract := range m.Abstract {
		for _, e := range abstract.Children {
			refines := func(own *symbols.Symbol) bool { return slices.Contains(own.Abstract, e) }
			if e.Kind == symbols.Event && m.Child(symbols.Event, e.Name) == nil && !slices.ContainsFunc(m.Children, refines) && nameBefore.FindString(e.Name) == e.Name {
				fixes = append(fixes, Fix{"Add an event that extends " + e.Name, []source.Edit{s.addEvent(e.Name + " " + s.keyword("extends") + " " + e.Name)}})
			}
		}
	}
	return fixes
}

func addInitialisation(s site) []Fix {
	title := eventb.Initialisation
	if len(s.owner.Component().Abstract) > 0 {
		title += " " + s.keyword("extends") + " " + title
	}
	return []Fix{{"Add INITIALISATION", []source.Edit{s.addEvent(title)}}}
}

// initialise gives the plainest value of its type to each variable that has none.
func initialise(s site) []Fix {
	m := s.Model.Machine(s.Component)
	if m == nil || m.Event(eventb.Initialisation) == nil || s.owner.Kind != symbols.Event {
		return nil
	}
	var lines []string
	if n := len(s.owner.Clauses); n == 0 || s.owner.Clauses[n-1].Role != symbols.Action {
		lines = []string{"    " + s.keyword("then")}
	}
	for _, a := range m.Event(eventb.Initialisation).Actions {
		for _, x := range a.Assignment.Targets {
			value, plain := map[formula.Kind]string{formula.Integer: "≔ 0", formula.Boolean: "≔ FALSE", formula.Power: "≔ ∅"}[x.Type.Kind]
			if !plain {
				value = ":∈ " + x.Type.String()
			}
			if a.Generated {
				lines = append(lines, "      @init_"+x.Name+" "+x.Name+" "+s.spell(value))
			}
		}
	}
	return []Fix{{"Give each variable a first value", []source.Edit{s.linesBefore(endKeyword(s.owner), lines...)}}}
}

func labelActions(s site) []Fix {
	fix := Fix{Title: "Write the labels of the actions"}
	for _, e := range s.owner.Component().Children {
		for _, c := range e.Clauses {
			if _, rest := s.Text(s.Pos.File).Line(c.Pos); !strings.HasPrefix(rest, "@") {
				fix.Edits = append(fix.Edits, source.Insert(c.Pos, "@"+c.Label+" "))
			}
		}
	}
	return []Fix{fix}
}
