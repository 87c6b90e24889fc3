package yicesgen

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"unicode"

	"github.com/evb-toolkit/evb/translate/term"
)

// A TermScript turns terms into commands for one Yices process. It declares each
// variable and defines each shared term once, so later commands build on earlier
// ones; Yices keeps definitions across (pop).
type TermScript struct {
	printer   termPrinter
	variables []term.Term
}

// NewTermScript returns a script whose names all start with prefix.
func NewTermScript(g *term.Graph, prefix string) *TermScript {
	return &TermScript{printer: termPrinter{g: g, prefix: prefix}}
}

// NewReadableTermScript returns a script in which variables show their own names.
func NewReadableTermScript(g *term.Graph) *TermScript {
	s := NewTermScript(g, "t")
	s.printer.variable = func(v term.Term) string {
		name := strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '\'' {
				return r
			}
			return '_'
		}, g.Name(v))
		if name == "" || !unicode.IsLetter([]rune(name)[0]) {
			name = "v" + name
		}
		return name + "." + strconv.Itoa(v.Index())
	}
	return s
}

// Assert returns the commands that assert a Boolean term.
func (s *TermScript) Assert(t term.Term) string { return s.command("(assert ", t) }

// Define returns the commands that give a Boolean term a name, which must be valid in Yices.
func (s *TermScript) Define(name string, t term.Term) string {
	return s.command("(define "+name+"::bool ", t)
}

func (s *TermScript) command(opening string, t term.Term) string {
	p := &s.printer
	p.text = p.text[:0]
	for _, n := range p.plan(t) {
		p.text = p.appendName(append(p.text, "(define "...), n)
		p.text = appendTermSort(append(p.text, "::"...), p.g.Sort(n))
		if p.g.Op(n) == term.OpVar {
			s.variables = append(s.variables, n)
		} else {
			p.text = append(p.text, ' ')
			p.node(n)
		}
		p.text = append(p.text, ")\n"...)
	}
	p.text = append(p.text, opening...)
	p.term(t)
	p.text = append(p.text, ")\n"...)
	return string(p.text)
}

func appendTermSort(text []byte, sort term.Sort) []byte {
	switch sort {
	case term.Bool:
		return append(text, "bool"...)
	case term.Int:
		return append(text, "int"...)
	default:
		return fmt.Appendf(text, "(bitvector %d)", sort)
	}
}

// Variables returns the Yices names of the variables declared so far.
func (s *TermScript) Variables() []string {
	names := make([]string, len(s.variables))
	for i, v := range s.variables {
		names[i] = string(s.printer.appendName(nil, v))
	}
	return names
}

// Model reads the values that Yices printed for [TermScript.Variables], in that order.
func (s *TermScript) Model(values []string) (*term.Substitution, error) {
	if len(values) != len(s.variables) {
		return nil, fmt.Errorf("the solver gave %d values for %d variables", len(values), len(s.variables))
	}
	g := s.printer.g
	constants := make(map[term.Term]term.Term, len(values))
	for i, v := range s.variables {
		if constants[v] = parseTermValue(g, g.Sort(v), values[i]); constants[v] == term.None {
			return nil, fmt.Errorf("the solver gave %q as a value of sort %s", values[i], appendTermSort(nil, g.Sort(v)))
		}
	}
	return g.Model(constants), nil
}

// parseTermValue returns term.None unless text is a constant of the sort.
func parseTermValue(g *term.Graph, sort term.Sort, text string) term.Term {
	switch sort {
	case term.Bool:
		if text == "true" || text == "false" {
			return term.Truth(text == "true")
		}
	case term.Int:
		if n, ok := new(big.Int).SetString(text, 10); ok {
			return g.BigInt(n)
		}
	default:
		digits, ok := strings.CutPrefix(text, "0b")
		if ok && len(digits) == int(sort) && strings.Trim(digits, "01") == "" {
			bits := make([]term.Term, sort)
			for i := range bits {
				bits[i] = term.Truth(digits[len(digits)-1-i] == '1')
			}
			return g.Vector(bits)
		}
	}
	return term.None
}
