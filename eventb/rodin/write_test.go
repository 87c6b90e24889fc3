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
