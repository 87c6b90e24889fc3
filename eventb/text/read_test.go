package text

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb"
)

func mustRead(t *testing.T, source string) *eventb.Project {
	t.Helper()
	p := Read("f.eventb", []byte(source))
	if len(p.Diagnostics) > 0 {
		t.Fatalf("%v in\n%s", p.Diagnostics, source)
	}
	Respell(p)
	return p
}

// describe lists all that a project holds but positions, without using the writer.
func describe(p *eventb.Project) []string {
	var lines []string
	add := func(kind, text, comment string) {
		if comment != "" {
			text += " «" + comment + "»"
		}
		lines = append(lines, kind+" "+text)
	}
	names := func(kind string, list []eventb.Name) {
		for _, n := range list {
			add(kind, n.Text, n.Comment)
		}
	}
	clauses := func(kind string, list []eventb.Clause) {
		for _, c := range list {
			add(map[bool]string{true: "theorem "}[c.Theorem]+kind, c.Label+": "+c.Formula.Text, c.Comment)
		}
	}
	for _, c := range p.Contexts {
		add("context", c.Name, c.Comment)
		names("extends", c.Extends)
		names("set", c.Sets)
		names("constant", c.Constants)
		clauses("axiom", c.Axioms)
	}
	for _, m := range p.Machines {
		add("machine", m.Name, m.Comment)
		names("refines", m.Refines)
		names("sees", m.Sees)
		names("variable", m.Variables)
		clauses("invariant", m.Invariants)
		clauses("variant", m.Variants)
		for _, e := range m.Events {
			add(map[bool]string{true: "extended "}[e.Extended]+e.Convergence.String(), e.Label, e.Comment)
			names("refines", e.Refines)
			names("parameter", e.Parameters)
			clauses("guard", e.Guards)
			clauses("witness", e.Witnesses)
			clauses("action", e.Actions)
		}
	}
	return lines
}

var readings = []struct{ name, source, want string }{
	{"a context", "context c extends a, b sets S constants k axioms @t k : S theorem @u S /= {} theorems @v true end",
		"context c|extends a|extends b|set S|constant k|axiom t: k ∈ S|theorem axiom u: S ≠ ∅|theorem axiom v: ⊤"},
	{"a machine", "machine m refines l sees c variables x y invariants @i x:NAT variant x+y end",
		"machine m|refines l|sees c|variable x|variable y|invariant i: x∈ℕ|variant vrn: x+y"},
	{"labelled variants", "machine m variants @a x @b y end", "machine m|variant a: x|variant b: y"},
	{"events", `machine m events
		event INITIALISATION extends INITIALISATION begin @a x :: BOOL end
		convergent event e refines a b any p when @g p>0 theorem @t p/=0 with @v' v'=p then @a x:=p end
		anticipated event f extends f end end`,
		"machine m|extended ordinary INITIALISATION|action a: x :∈ BOOL|convergent e|refines a|refines b|parameter p|" +
			"guard g: p>0|theorem guard t: p≠0|witness v': v'=p|action a: x≔p|extended anticipated f|refines f"},
	{"capitals", "MACHINE m VARIABLES end INVARIANTS @i 0 < end theorem @t ⊤ EVENTS convergent EVENT e extends f END END",
		"machine m|variable end|invariant i: 0 < end|theorem invariant t: ⊤|extended convergent e|refines f"},
	{"odd labels", `context c axioms @1,a-b=>c(d) ⊤ @@x ⊤ @"two words\n" ⊤ end`,
		"context c|axiom 1,a-b=>c(d): ⊤|axiom @x: ⊤|axiom two words\n: ⊤"},
	{"keywords as operands", `machine m variables "end" invariants @i end ∈ sets ∪ {event} @j ended = end' end`,
		"machine m|variable end|invariant i: end ∈ sets ∪ {event}|invariant j: ended = end'"},
	{"a quoted formula", `context c axioms @a "x : {} // y" end`, "context c|axiom a: x : {} // y"},
	{"a declared ASCII word", "machine m invariants @i x : INT & y : NAT end context c sets INT end",
		"context c|set INT|machine m|invariant i: x ∈ INT ∧ y ∈ ℕ"},
	{"comments", `// above
		context c // beside
		constants a /* of a */
		  // of b
		  b
		axioms // first
		  @x a = /* inside */ b
		  /* under
		     x */
		  // over y
		  @y ⊤// close
		// last
		end`,
		"context c «above\nbeside\nlast»|constant a «of a»|constant b «of b»|axiom x: a =  b «first\ninside\nunder\nx»|axiom y: ⊤ «over y\nclose»"},
	{"comments between components", "context a end // of a\n// of b\ncontext b end\n// after", "context a «of a»|context b «of b\nafter»"},
}

func TestReading(t *testing.T) {
	for _, test := range readings {
		if got := describe(mustRead(t, test.source)); !slices.Equal(got, strings.Split(test.want, "|")) {
			t.Errorf("%s:\ngot  %q\nwant %q", test.name, strings.Join(got, "|"), test.want)
		}
	}
}

func TestPositionsSurviveCommentsAndKeyboardSpellings(t *testing.T) {
	axiom := mustRead(t, "context c\r\naxioms\r\n  @é one : NAT /* ∈\r\n */ => two |-> three\r\n\t∈ four end").Contexts[0].Axioms[0]
	got := []string{axiom.Pos.String()}
	for _, word := range []string{"one", "ℕ", "two", "three", "four"} {
		got = append(got, axiom.PositionAt(strings.Index(axiom.Formula.Text, word)).String())
	}
	got = append(got, axiom.PositionAt(len(axiom.Formula.Text)).String())
	if got, want := strings.ReplaceAll(fmt.Sprint(got), "f.eventb:", ""), "[3:3 3:6 3:12 4:8 4:16 5:4 5:8]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSyntaxErrors(t *testing.T) {
	for source, want := range map[string]string{
		"module m end":                                        `:1:1: error: expected context or machine, found "module"`,
		"// nothing":                                          `expected context or machine, but the file ends`,
		"context end":                                         `:1:9: .*the component's name`,
		"context c axioms x > 0 end":                          `:1:18: error: expected a @label.*found "x"`,
		"context c sets S facts @a ⊤ end":                     `:1:24: .*keyword before it missing or misspelt`,
		"context c axioms @ a ⊤ end":                          `:1:19: .*directly after @`,
		"context c axioms @a ⊤":                               `or end, but the file ends`,
		"context c /* end":                                    `:1:11: .*never closed`,
		"context c sets \"S\nend":                             `:1:16: .*string is not closed`,
		"machine m events event end end":                      `:1:24: .*in quotes`,
		"machine m events convergent e end":                   `:1:29: error: expected event`,
		"machine m events event a\nevent b end end":           `:2:1: error: a: expected .* or end, found "event"`,
		"context c sets " + strings.Repeat("S ", maxElements): `more than 500000 elements`,
	} {
		p := Read("f.eventb", []byte(source))
		if len(p.Diagnostics) != 1 || !regexp.MustCompile(want).MatchString(p.Diagnostics[0].String()) {
			t.Errorf("%.60q: got %v, want %s", source, p.Diagnostics, want)
		}
	}
}

func TestAnErrorSpoilsOnlyItsComponent(t *testing.T) {
	p := Read("f.eventb", []byte("context a axioms oops end\ncontext b sets S\ncontext c end\nmachine m any end"))
	var conditions []eventb.Condition
	for _, c := range p.Components() {
		conditions = append(conditions, c.Condition)
	}
	want := []eventb.Condition{eventb.Unreadable, eventb.Unreadable, eventb.Intact, eventb.Unreadable}
	if !slices.Equal(conditions, want) || len(p.Diagnostics) != 3 {
		t.Errorf("got %v and %v", conditions, p.Diagnostics)
	}
}

func TestEveryElementSpansItsText(t *testing.T) {
	const source = `/* a */ machine m sees "c d", é // b
	invariants /* c */ theorem @t x : NAT /* d */ & y /* e */ @q "x" @none // f
	variant x+1 events convergent event e any p then @a x := p
	end /* g */ end // h`
	lines := strings.Split(source, "\n")
	offset := func(p eventb.Position) int {
		return len(strings.Join(append(lines[:p.Line-1:p.Line-1], string([]rune(lines[p.Line-1])[:p.Column-1])), "\n"))
	}
	m := mustRead(t, source).Machines[0]
	e := m.Events[0]
	for want, span := range map[string][2]eventb.Position{
		source[len("/* a */ ") : len(source)-len(" // h")]: {m.Start, m.End},
		"convergent event e any p then @a x := p\n\tend":   {e.Start, e.End},

		`"c d"`:                          {m.Sees[0].Pos, m.Sees[0].End},
		"é":                              {m.Sees[1].Pos, m.Sees[1].End},
		"theorem @t x : NAT /* d */ & y": {m.Invariants[0].Start, m.Invariants[0].End},
		`@q "x"`:                         {m.Invariants[1].Start, m.Invariants[1].End},
		"@none":                          {m.Invariants[2].Start, m.Invariants[2].End},
		"x+1":                            {m.Variants[0].Start, m.Variants[0].End},
		"@a x := p":                      {e.Actions[0].Start, e.Actions[0].End},
	} {
		if got := source[offset(span[0]):offset(span[1])]; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
