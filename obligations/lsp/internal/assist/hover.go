package assist

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/session"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/source"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/symbols"
	"github.com/evb-toolkit/evb/translate"
)

// A Section is a part of a hover. Only Code holds anything of the user's.
type Section struct{ Heading, Code string }

// Hover describes what is at a cursor, and returns its span.
func Hover(state session.State, pos eventb.Position) ([]Section, source.Span) {
	c := state.Index().ClauseAt(pos)
	if c != nil && c.Formula.Locate != nil {
		// The pointer is over the character after the position, so an operator there comes before a name that ends there.
		if token, found := tokenAt(c, pos); found && token.Kind == formula.SymbolToken {
			if o, known := operator(token.Text); known {
				return describeOperator(o), c.TokenSpan(token)
			}
		}
	}
	if o, found := state.Index().At(pos); found {
		return describeSymbol(state, o.Symbol, c), o.Span
	}
	if c == nil || c.Role == symbols.Definition {
		return nil, source.Span{}
	}
	label := source.Span{Start: c.Start, End: c.Pos.After("@" + c.Label)}
	if !label.Holds(pos) {
		return nil, source.Span{}
	}
	return describeClause(state, c), label
}

// tokenAt returns the token that holds the character after a position.
func tokenAt(c *symbols.Clause, pos eventb.Position) (formula.Token, bool) {
	tokens := c.Tokens()
	i, _ := slices.BinarySearchFunc(tokens, pos, func(t formula.Token, pos eventb.Position) int {
		if source.Compare(c.TokenSpan(t).End, pos) <= 0 {
			return -1
		}
		return 1
	})
	if i == len(tokens) || !c.TokenSpan(tokens[i]).Holds(pos) {
		return formula.Token{}, false
	}
	return tokens[i], true
}

func describeOperator(o Operator) []Section {
	code := o.Example + "   // " + o.Meaning
	if o.ASCII() != o.Symbol {
		code += "\n" + o.ASCII() + "   // its keyboard spelling"
	}
	return []Section{{Code: code}}
}

func commented(code, comment string) string {
	if comment == "" {
		return code
	}
	return code + "\n// " + strings.ReplaceAll(comment, "\n", "\n// ")
}

func describeSymbol(state session.State, s *symbols.Symbol, in *symbols.Clause) []Section {
	code, first := string(s.Kind)+" "+s.Name, s
	comment := s.Comment
	for range translate.MaxChain { // Machines may refine each other in a cycle.
		if len(first.Abstract) == 0 || first.Abstract[0].Name != s.Name {
			break
		}
		if first = first.Abstract[0]; comment == "" {
			comment = first.Comment
		}
	}
	if t := typeOf(state.View, s, in); t != nil && s.Kind != symbols.Set {
		code += " ⦂ " + t.String()
	}
	if s.Parent != nil && s.Kind != symbols.Bound {
		code += "   // from " + first.Component().Name
	}
	if s.Definition != "" {
		code = fmt.Sprintf("// from %s\n%s %s%s", s.Parent.Name, s.Kind, s.Name, s.Definition)
	}
	sections := []Section{{Code: commented(code, comment)}}
	switch s.Kind {
	case symbols.Event, symbols.Operator:
		sections = append(sections, inherited(s)...)
		sections = append(sections, describeResults(state, counted(elementOf(s, s.Name)))...)
	case symbols.Context, symbols.Machine, symbols.Theory:
		if tally, known := state.Tallies[elementOf(s, "")]; known {
			sections = append(sections, Section{Heading: DescribeTally(tally)})
		}
	}
	return sections
}

// typeOf returns nil if the static checker could not tell. A bound name needs its clause.
func typeOf(v *session.View, s *symbols.Symbol, in *symbols.Clause) *formula.Type {
	var declared []*translate.Declaration
	var formulas []*formula.Formula
	note := func(list []*translate.Predicate) {
		for _, p := range list {
			if in != nil && p.Pos == in.Pos {
				formulas = append(formulas, p.Formula)
			}
		}
	}
	component := s.Component()
	if c := v.Model.Context(component.Name); c != nil && component.Kind == symbols.Context {
		declared = slices.Concat(c.Sets, c.Constants)
		note(c.Axioms)
	} else if m := v.Model.Machine(component.Name); m != nil && component.Kind == symbols.Machine {
		declared = m.Variables
		note(m.Invariants)
		if s.Parent != nil && s.Parent.Kind == symbols.Event && m.Event(s.Parent.Name) != nil {
			e := m.Event(s.Parent.Name)
			declared = e.Parameters
			note(slices.Concat(e.Guards, e.Witnesses))
			for _, a := range e.Actions {
				if in != nil && a.Pos == in.Pos {
					formulas = append(formulas, a.Assignment.Values...)
				}
			}
		}
	}
	if s.Kind == symbols.Bound {
		return boundType(s, in, formulas)
	}
	if i := slices.IndexFunc(declared, func(d *translate.Declaration) bool { return d.Name == s.Name }); i >= 0 {
		return declared[i].Type
	}
	return nil
}

func boundType(s *symbols.Symbol, in *symbols.Clause, typed []*formula.Formula) (t *formula.Type) {
	for _, f := range typed {
		f.Inspect(func(node *formula.Formula) bool {
			for _, x := range node.Bound {
				if x.Name == s.Name && in.PositionAt(int(x.Pos)) == s.Span.Start {
					t = x.Type
				}
			}
			return t == nil
		})
	}
	return t
}

// inherited lists what an event has from those that it extends.
func inherited(e *symbols.Symbol) []Section {
	var chain []*symbols.Symbol
	for ; e.Extended && len(e.Abstract) == 1 && !slices.Contains(chain, e.Abstract[0]); e = e.Abstract[0] {
		chain = slices.Insert(chain, 0, e.Abstract[0])
	}
	parts := map[string][]string{}
	for _, abstract := range chain {
		from := "   // " + abstract.Parent.Name
		for _, p := range abstract.Children {
			parts["any"] = append(parts["any"], p.Name+from)
		}
		for _, c := range abstract.Clauses {
			keyword := map[symbols.Role]string{symbols.Guard: "where", symbols.Action: "then"}[c.Role]
			parts[keyword] = append(parts[keyword], clauseText(c)+from)
		}
	}
	var lines []string
	for _, keyword := range []string{"any", "where", "then"} {
		if len(parts[keyword]) > 0 {
			lines = append(lines, keyword+"\n  "+strings.Join(parts[keyword], "\n  "))
		}
	}
	if lines == nil {
		return nil
	}
	return []Section{{"It inherits:", strings.Join(lines, "\n")}}
}

func clauseText(c *symbols.Clause) string {
	text := "@" + c.Label + " " + shorten(c.Formula.Text)
	if c.Theorem {
		return "theorem " + text
	}
	return text
}

// shorten puts a formula on one line, and cuts a long one.
func shorten(text string) string {
	const longest = 200
	if runes := []rune(strings.Join(strings.Fields(text), " ")); len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return strings.Join(strings.Fields(text), " ")
}

func describeClause(state session.State, c *symbols.Clause) []Section {
	sections := []Section{{Code: commented(string(c.Role)+" @"+c.Label, c.Comment)}}
	sections = append(sections, describeResults(state, func(r *check.Result) bool { return r.Obligation.Pos == c.Pos })...)
	var users []string
	for _, r := range state.Results {
		if slices.ContainsFunc(r.Uses, func(u check.Use) bool { return u.Hypothesis.Pos == c.Pos }) {
			users = append(users, r.Obligation.FullName())
		}
	}
	if users != nil {
		sections = append(sections, Section{"It is used in the proof of:", someLines(users)})
	}
	return sections
}

func counted(element session.Element) func(*check.Result) bool {
	return func(r *check.Result) bool { return slices.Contains(session.ElementsOf(r.Obligation), element) }
}

var marks = map[check.Verdict]string{check.Proved: "✓", check.Refuted: "✗", check.Bounded: "≤", check.Unknown: "?"}

// describeResults gives each obligation a line, those that are not proved first, and lists what each proof uses.
func describeResults(state session.State, wanted func(*check.Result) bool) []Section {
	var open, proved []string
	for _, r := range state.Results {
		if !wanted(r) {
			continue
		}
		line := marks[r.Verdict] + " " + r.Obligation.Name
		if r.Verdict != check.Proved {
			open = append(open, line+" is "+string(r.Verdict))
			continue
		}
		if r.Contradictory {
			line += ", from hypotheses that contradict each other"
		}
		for _, o := range r.RestsOn {
			line += "\n    rests on " + o.FullName() + ", which is not proved"
		}
		if len(r.Uses) == 0 {
			line += "\n    uses no hypothesis"
		}
		for _, u := range r.Uses {
			name := slices.DeleteFunc([]string{u.Component, u.Event, u.Label}, func(part string) bool { return part == "" })
			line += "\n    uses " + strings.Join(name, "/") + "   " + shorten(u.Hypothesis.Formula.String())
		}
		proved = append(proved, line)
	}
	if len(open)+len(proved) == 0 {
		return nil
	}
	return []Section{{"Its obligations:", someLines(append(open, proved...))}}
}

func someLines(lines []string) string {
	const shown = 30
	if len(lines) > shown {
		lines = append(lines[:shown], fmt.Sprintf("and %d more", len(lines)-shown))
	}
	return strings.Join(lines, "\n")
}
