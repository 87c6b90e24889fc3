package rodin

import (
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb"
)

func TestWrittenTextIsReadBackExactly(t *testing.T) {
	const awkward = " <script>]]>&amp; \"a\" 'b'\t\r\n\ue103 "
	axiom := eventb.Clause{Label: awkward, Comment: awkward, Formula: eventb.Source{Text: awkward}, Theorem: true}
	data, err := WriteContext(&eventb.Context{Axioms: []eventb.Clause{axiom, axiom}})
	if err != nil {
		t.Fatal(err)
	}
	c, diagnostics := ReadContext("c", "c.buc", data)
	if len(diagnostics) > 0 || len(c.Axioms) != 2 {
		t.Fatalf("got %v, %v", c.Axioms, diagnostics)
	}
	if got := c.Axioms[1]; got.Label != awkward || got.Comment != awkward || got.Formula.Text != awkward || !got.Theorem {
		t.Errorf("got %+v", got)
	}
}

func TestACharacterThatXMLLacksIsRefused(t *testing.T) {
	pos := eventb.Position{File: "c.eventb", Line: 4}
	_, err := WriteContext(&eventb.Context{Axioms: []eventb.Clause{{Label: "\x1b[2J", Pos: pos}}})
	if err == nil || !strings.HasPrefix(err.Error(), "c.eventb:4: the label holds the character U+001B") {
		t.Errorf("got %v", err)
	}
}

func TestCommentsOnReferencesMoveToTheirOwner(t *testing.T) {
	named := func(text, comment string) []eventb.Name { return []eventb.Name{{Text: text, Comment: comment}} }
	contextData, contextErr := WriteContext(&eventb.Context{Extends: named("base", "the sets")})
	machineData, machineErr := WriteMachine(&eventb.Machine{
		Component: eventb.Component{Comment: "A lift."}, Refines: named("m0", "adds doors"), Sees: named("c", "the floors"),
		Events: []*eventb.Event{{Label: "up", Refines: named("move", "one half")}},
	})
	if contextErr != nil || machineErr != nil {
		t.Fatal(contextErr, machineErr)
	}
	c, _ := ReadContext("c", "c.buc", contextData)
	m, _ := ReadMachine("m", "m.bum", machineData)
	for got, want := range map[string]string{
		c.Comment:           "extends base: the sets",
		m.Comment:           "A lift.\nrefines m0: adds doors\nsees c: the floors",
		m.Events[0].Comment: "refines move: one half",
		c.Extends[0].Comment + m.Refines[0].Comment + m.Sees[0].Comment + m.Events[0].Refines[0].Comment: "",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
