package text

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb"
)

func write(p *eventb.Project, spelling Spelling) string {
	var all []byte
	for _, c := range p.Contexts {
		all = append(all, WriteContext(c, spelling)...)
	}
	for _, m := range p.Machines {
		all = append(all, WriteMachine(m, spelling)...)
	}
	return string(all)
}

// awkward draws text from pieces that mean something to the reader.
type awkward struct{ *rand.Rand }

func (a awkward) text() string {
	pieces := []string{"x", "end", "event", "theorem", "End", "skip", "≔", "INITIALISATION", "NAT", "or", " ", " ", "\n", "\t", "@", ",", `"`, `\`,
		"//", "/*", "*/", "{}", "∈", "\ue103", ":", "(", ")", "\x1b", "\u00a0", "\n<<<<<<< "}
	var text string
	for range a.IntN(4) {
		text += pieces[a.IntN(len(pieces))]
	}
	return text
}

func (a awkward) names() []eventb.Name {
	names := make([]eventb.Name, a.IntN(3))
	for i := range names {
		names[i] = eventb.Name{Text: a.text(), Comment: a.text()}
	}
	return names
}

func (a awkward) clauses(theorems bool) []eventb.Clause {
	clauses := make([]eventb.Clause, a.IntN(3))
	for i := range clauses {
		source := eventb.Source{Text: strings.TrimSpace(a.text() + a.text())}
		clauses[i] = eventb.Clause{Label: a.text(), Comment: a.text(), Formula: source, Theorem: theorems && a.IntN(2) == 0}
	}
	return clauses
}

func (a awkward) project() *eventb.Project {
	c := &eventb.Context{
		Component: eventb.Component{Name: a.text(), Comment: a.text()},
		Extends:   a.names(), Sets: a.names(), Constants: a.names(), Axioms: a.clauses(true),
	}
	m := &eventb.Machine{
		Component: eventb.Component{Name: a.text(), Comment: a.text()},
		Refines:   a.names(), Sees: a.names(), Variables: a.names(), Invariants: a.clauses(true), Variants: a.clauses(false),
	}
	for range a.IntN(3) {
		m.Events = append(m.Events, &eventb.Event{
			Label: a.text(), Comment: a.text(), Convergence: eventb.Convergence(a.IntN(3)), Extended: a.IntN(2) == 0,
			Refines: a.names(), Parameters: a.names(), Guards: a.clauses(true), Witnesses: a.clauses(false), Actions: a.clauses(false),
		})
	}
	return &eventb.Project{Contexts: []*eventb.Context{c}, Machines: []*eventb.Machine{m}}
}

func TestAnyProjectSurvivesTheTrip(t *testing.T) {
	for seed := range uint64(3000) {
		p := awkward{rand.New(rand.NewPCG(seed, 0))}.project()
		source := write(p, Unicode)
		again := Read("f.eventb", []byte(source))
		Respell(again)
		if got, want := describe(again), describe(p); eventb.HasErrors(again.Diagnostics) || !slices.Equal(got, want) {
			t.Fatalf("seed %d:\n%s\ngot  %q\nwant %q", seed, source, got, want)
		}
	}
}

func TestASCIIIsUsedOnlyWhereItReadsBack(t *testing.T) {
	const source = "context c axioms @a x∈ℕ ⇒ s≠∅ @b \"s = {}\" @c NAT ⊆ ℕ constants NAT end"
	got := write(mustRead(t, source), ASCII)
	for _, want := range []string{"@a x:NAT => s/={}\n", "@b s = { }\n", "@c \"NAT ⊆ ℕ\"\n"} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
}

// FuzzRead checks that any text is either refused with an error, or read as
// something that is written the same way after a second trip.
func FuzzRead(f *testing.F) {
	for _, test := range readings {
		f.Add(test.source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		p := Read("f.eventb", []byte(source))
		Respell(p)
		for _, c := range p.Contexts {
			for _, axiom := range c.Axioms {
				if end := axiom.PositionAt(len(axiom.Formula.Text)); end.Line < axiom.Pos.Line {
					t.Errorf("a formula ends at %s, before its label at %s", end, axiom.Pos)
				}
			}
		}
		if len(p.Diagnostics) > 0 {
			return
		}
		once := write(p, Unicode)
		again := Read("f.eventb", []byte(once))
		Respell(again)
		if twice := write(again, Unicode); twice != once || eventb.HasErrors(again.Diagnostics) {
			t.Errorf("wrote %q\nthen  %q", once, twice)
		}
	})
}
