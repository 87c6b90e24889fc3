package splice

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/evb-toolkit/evb/translate"
)

func invariant(before string) Clause {
	return Clause{Place{translate.RoleInvariant, "m", "", before}, "new", "x ≤ 9"}
}

func guard(label string) Clause {
	return Clause{Place{translate.RoleGuard, "m", "e", ""}, label, "x < 9"}
}

// marked takes a file in which ⟦…⟧ is what is added, and ⟪…⟫ what is removed.
func marked(text string) (before, after string) {
	without := func(text, opening, closing string) string {
		for {
			head, rest, found := strings.Cut(text, opening)
			if !found {
				return strings.NewReplacer("⟦", "", "⟧", "", "⟪", "", "⟫", "").Replace(text)
			}
			_, tail, _ := strings.Cut(rest, closing)
			text = head + tail
		}
	}
	return without(text, "⟦", "⟧"), without(text, "⟪", "⟫")
}

const xmlMachine = `<?xml version="1.0" encoding="UTF-8"?>
<org.eventb.core.machineFile org.eventb.core.configuration="org.eventb.core.fwd"⟪ org.eventb.texttools.text_lastmodified="9999999999999"⟫⟪
  org.eventb.texttools.text_representation="machine m&#10;end"⟫ my.plugin.note='a > b' version="5">
	<org.eventb.core.variable name="'" org.eventb.core.identifier="x"/>
	<org.eventb.core.invariant name="evb_new" org.eventb.core.label="a" org.eventb.core.predicate="x ∈ ℕ"/>⟦
	<org.eventb.core.invariant name="evb_new0" org.eventb.core.label="new" org.eventb.core.predicate="x ≤ 9"/>⟧
	<!-- é -->
	<org.eventb.core.invariant name=")" org.eventb.core.label="b" org.eventb.core.predicate="x≠3"><my.plugin.layout/></org.eventb.core.invariant>
	<org.eventb.core.event name="*" org.eventb.core.convergence="0" org.eventb.core.extended="false" org.eventb.core.label="e">
		⟦<org.eventb.core.guard name="evb_g" org.eventb.core.label="g" org.eventb.core.predicate="x &lt; 9"/>
		⟧<org.eventb.core.action name="'" org.eventb.core.assignment="x ≔ 1" org.eventb.core.label="a"/>
	</org.eventb.core.event>
</org.eventb.core.machineFile>`

func TestOnlyTheClausesAreAdded(t *testing.T) {
	last := []Clause{invariant("")}
	for _, c := range []struct {
		name, path, text string
		clauses          []Clause
	}{
		{"XML", "m.bum", xmlMachine, []Clause{guard("g"), invariant("b")}},
		{"after a comment", "m.eventb", "machine m variables x\ninvariants\n  @a x ∈ ℕ // why⟦\n  @new x ≤ 9⟧\n  // about b\n  @b x ≠ 3\nend\n", []Clause{invariant("b")}},
		{"first, above a comment", "m.eventb", "machine m variables x\ninvariants\n⟦  @new x ≤ 9\n⟧  // about a\n  @a x ∈ ℕ\nend\n", []Clause{invariant("a")}},
		{"beside the keyword", "m.eventb", "machine m variables x\ninvariants @a x ∈ ℕ⟦\n           @new x ≤ 9⟧\nend\n", last},
		{"within a line", "m.eventb", "machine m variables x invariants @a x ∈ ℕ⟦ @new x ≤ 9⟧ end", last},
		{"within a line, after a comment", "m.eventb", "machine m variables x invariants @a x ∈ ℕ /* why */⟦ @new x ≤ 9⟧ end", last},
		{"in the keyboard spelling", "m.eventb", "machine m variables x\ninvariants\n  @a x : NAT // é⟦\n  @new x <= 9⟧\nend\n", last},
		{"after theorems", "m.eventb", "MACHINE m VARIABLES x INVARIANTS @a x ∈ ℕ\nTHEOREMS\n  @t x ≥ 0⟦\n  INVARIANTS @new x ≤ 9⟧\nEND\n", last},
		{"among theorems", "m.eventb", "machine m variables x invariants @a x ∈ ℕ theorems @s ⊤⟦ invariants @new x ≤ 9 theorems⟧ @t ⊤ end", []Clause{invariant("t")}},
		{"in a new section", "m.eventb", "machine m variables x events\n  event e // then what\n⟦    where\n      @g x < 9\n      @h x < 9\n⟧    then\n      @a x ≔ 1\n  end\nend\n",
			[]Clause{guard("g"), guard("h")}},
		{"in an empty event", "m.eventb", "machine m events event e ⟦where @g x < 9 ⟧end end", []Clause{guard("g")}},
		{"in CamilleX", "m.bumx", "machine m\nvariables x\ninvariants\n\t@a: x ∈ ℕ⟦\n\t@new: x ≤ 9⟧\nend\n", last},
		{"in the machine and not the context", "m.eventb", "context m axioms @a ⊤ end machine m variables x invariants @a x ∈ ℕ⟦ @new x ≤ 9⟧ end", last},
	} {
		for name, encode := range map[string]func(string) string{
			"LF":   func(s string) string { return s },
			"CRLF": func(s string) string { return "\uFEFF" + strings.ReplaceAll(s, "\n", "\r\n") },
			"CR":   func(s string) string { return strings.ReplaceAll(s, "\n", "\r") },
			"UTF-16": func(s string) string {
				wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(s)
				return wide
			},
		} {
			before, after := marked(c.text)
			edits, err := Insert(c.path, []byte(encode(before)), c.clauses)
			if got := string(Apply([]byte(encode(before)), edits)); err != nil || got != encode(after) {
				t.Errorf("%s, %s: error %v, and\n%s\nwant\n%s", c.name, name, err, got, after)
			}
		}
	}
}

func TestSymbolsThatAnEncodingLacksBecomeReferences(t *testing.T) {
	source, _ := charmap.ISO8859_1.NewEncoder().String(`<?xml version="1.0" encoding="ISO-8859-1"?>
<org.eventb.core.machineFile org.eventb.core.comment="é" org.eventb.core.configuration="org.eventb.core.fwd" version="5"><org.eventb.core.variable name="a" org.eventb.core.identifier="x"/></org.eventb.core.machineFile>`)
	edits, err := Insert("m.bum", []byte(source), []Clause{invariant("")})
	want := strings.Replace(source, `"x"/>`, `"x"/><org.eventb.core.invariant name="evb_new" org.eventb.core.label="new" org.eventb.core.predicate="x &#8804; 9"/>`, 1)
	if got := string(Apply([]byte(source), edits)); err != nil || got != want {
		t.Errorf("error %v, and\n%s", err, got)
	}
}

func TestPlaceThatIsNotThereIsAnError(t *testing.T) {
	if _, err := Insert("m.eventb", []byte("machine m end"), []Clause{guard("g")}); err == nil || !strings.Contains(err.Error(), "m.eventb: found no place for the guard g") {
		t.Errorf("error %v", err)
	}
}
