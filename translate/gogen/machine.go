package gogen

// This file writes machine.go, but for the events.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/lower"
)

// A generator writes one package. The library's templates read its exported fields.
type generator struct {
	*lower.Machine
	Package string
	Uses    map[string]bool // the optional parts of the library that are needed
	// TrySetOf is the name of that function. It gives way to a carrier set's, which is older.
	TrySetOf string

	solved   bool // the defaults satisfy the axioms
	rank     int  // of the longest tuples in a set
	globals  *namer
	carriers map[string]string // the type of each carrier set's elements
	fields   map[string]string // of carrier sets, constants and variables
	steps    map[*translate.Event]string
	out      strings.Builder
}

func newGenerator(m *lower.Machine, name string) *generator {
	const parallelProductRank = 4
	g := &generator{
		Machine: m, Package: name, Uses: map[string]bool{}, rank: parallelProductRank, globals: packageNamer(),
		carriers: map[string]string{}, fields: map[string]string{}, steps: map[*translate.Event]string{},
	}
	if m.HasLists() {
		g.globals = g.globals.inner(listNames)
	}
	members := (*namer)(nil).inner(memberNames)
	for _, x := range slices.Concat(m.Variables, m.Constants) {
		g.fields[x.Name] = members.take(exported(x.Name), "")
	}
	for _, x := range g.setNames() {
		g.fields[x.Name] = members.takeOr(exported(x.Name), "", "Set")
		g.carriers[x.Name] = g.globals.takeOr(typeName(x.Name), "", "Element")
	}
	for _, e := range m.Events {
		if g.steps[e.Source] = "Initialise"; !e.Source.IsInitialisation() {
			g.steps[e.Source] = members.takeOr(exported(e.Source.Label), "Check", "Event")
		}
	}
	for _, f := range m.Functions {
		g.fields[f.Name] = members.take(unexported(f.Name), "")
	}
	g.TrySetOf = g.globals.take("TrySetOf", "")
	return g
}

func (g *generator) setNames() (names []lower.Name) {
	for _, s := range g.Sets {
		names = append(names, s.Name)
	}
	return names
}

func (g *generator) line(format string, args ...any) { fmt.Fprintf(&g.out, format+"\n", args...) }

func (g *generator) machineFile() []byte {
	g.line("// Package %s implements the Event-B machine %s.", g.Package, lower.Printable(g.Source.Name))
	g.line(`//
// Start from [DefaultConstants] and [New]. Each event is a method of [Machine]
// that takes one step, or returns an [Error] and changes nothing. A method whose
// name starts with Check tests its guards alone.`)
	g.line("package %s\n\nimport \"errors\"", g.Package)
	for _, s := range g.Sets {
		g.line("\n// %s is an element of the carrier set %s%s", g.carriers[s.Expr.Name], lower.Printable(s.Expr.Name), sentenceEnd(s.Comment))
		if s.Large {
			g.line("// The set has the elements from 0 to %d.", s.Size-1)
		}
		g.line("type %s uint16", g.carriers[s.Expr.Name])
	}
	g.writeConstants()
	for _, f := range g.Functions {
		g.writeFunction(f)
	}
	g.writeState()
	for _, e := range g.Events {
		g.writeEvent(e)
	}
	return []byte(g.out.String())
}

// sentenceEnd finishes a sentence, with the user's comment if there is one.
func sentenceEnd(comment string) string {
	if comment == "" {
		return "."
	}
	return ": " + strings.TrimSuffix(comment, ".") + "."
}

func (g *generator) writeFields(names []lower.Name) {
	for _, x := range names {
		var remarks []string
		if g.fields[x.Name] != exported(x.Name) {
			remarks = append(remarks, lower.Printable(x.Name))
		}
		if x.Comment != "" && g.carriers[x.Name] == "" {
			remarks = append(remarks, x.Comment)
		}
		if len(remarks) == 0 {
			g.line("%s %s", g.fields[x.Name], g.goType(x.Type))
		} else {
			g.line("%s %s // %s", g.fields[x.Name], g.goType(x.Type), strings.Join(remarks, ": "))
		}
	}
}

func (g *generator) writeConstants() {
	g.line("\n// Constants holds the carrier sets and the constants.\ntype Constants struct {")
	g.writeFields(slices.Concat(slices.DeleteFunc(g.setNames(), func(s lower.Name) bool { return s.Op == lower.Prefix }), g.Constants))
	g.line("}")

	if g.solved {
		g.line("\n// DefaultConstants returns values that satisfy the axioms.")
	} else {
		g.line("\n// DefaultConstants makes each carrier set as large as the scope and the axioms\n// allow, numbers the constants that are elements, and computes those that an\n// equation defines.")
	}
	unset := slices.DeleteFunc(slices.Clone(g.Constants), func(x lower.Name) bool {
		return slices.ContainsFunc(g.Defaults, func(a lower.Assignment) bool { return a.Target == x.Expr })
	})
	if len(unset) > 0 {
		g.line("//\n// It leaves these at zero: %s.", joined(unset, func(x lower.Name) string { return g.fields[x.Name] }))
	}
	g.line("func DefaultConstants() Constants {\nvar c Constants")
	p := g.printer("c")
	for _, a := range g.Defaults {
		g.line("%s = %s", p.expr(a.Target), p.expr(a.Value))
	}
	g.line("return c\n}")

	g.line("\n// CheckAxioms joins an [Error] for each axiom that does not hold.\nfunc (c *Constants) CheckAxioms() error {")
	p.writeChecks(g.Axioms, "ErrAxiom")
}

func (g *generator) writeState() {
	g.line("\n// State holds the variables. States can be copied, and compared with ==.\ntype State struct {")
	g.writeFields(g.Variables)
	g.line("}")
	g.line("\n// A Machine is in one state. A copy of it runs on its own.\ntype Machine struct {\nConstants\nState\n}")

	p, initialise := g.printer("m"), "nil"
	parameters := []string{"constants Constants"}
	for _, e := range g.Events {
		if e.Source.IsInitialisation() {
			for _, x := range e.Choices {
				parameters = append(parameters, p.declare(x))
			}
			initialise = "m.Initialise(" + joined(e.Choices, p.expr) + ")"
		}
	}
	g.line("\n// New checks the axioms, and returns a machine in its initial state.\nfunc New(%s) (*Machine, error) {", strings.Join(parameters, ", "))
	g.line("m := &Machine{Constants: constants}\nif err := m.CheckAxioms(); err != nil {\nreturn nil, err\n}")
	if initialise != "nil" {
		g.line("if err := %s; err != nil {\nreturn nil, err\n}", initialise)
	}
	g.line("return m, nil\n}")

	g.line("\n// CheckInvariants joins an [Error] for each invariant that does not hold.\nfunc (m *Machine) CheckInvariants() error {")
	g.printer("m").writeChecks(g.Invariants, "ErrInvariant")
}

// writeChecks writes the body of a function that checks every clause.
func (p printer) writeChecks(clauses []lower.Clause, reason string) {
	p.line("return errors.Join(")
	for i, c := range clauses {
		switch {
		case i == 0 && c.Test.Op == lower.True:
		case i == 0:
			p.line("check(%q, \"\", ErrType, %s),", p.Source.Name, p.closure(c.Test))
		case c.Test == nil:
			p.line("// %s\n// Left out: %s.", c.Text, c.Omitted)
		default:
			p.line("// %s\ncheck(%q, %q, %s, %s),", c.Text, c.From, c.Label, reason, p.closure(c.Test))
		}
	}
	p.line(")\n}")
}

func (p printer) closure(test *lower.Expr) string {
	const short = 50
	text := p.expr(test)
	if len(text) <= short {
		return "func() bool { return " + text + " }"
	}
	return "func() bool {\nreturn " + text + "\n}"
}
