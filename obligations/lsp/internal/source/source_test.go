package source

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb"
)

func TestPositionsCountCharactersAndTheProtocolCountsUTF16(t *testing.T) {
	text := New("f", "\uFEFFa𝔸b\r\n∈c\rd\n")
	for letter, want := range map[string][4]int{"a": {1, 1, 0, 1}, "b": {1, 3, 0, 4}, "c": {2, 2, 1, 1}, "d": {3, 1, 2, 0}} {
		offset := strings.Index(text.Content, letter)
		pos := text.Position(offset)
		line, units := text.UTF16(offset)
		if got := [4]int{pos.Line, pos.Column, line, units}; got != want {
			t.Errorf("%s is at %v, want %v", letter, got, want)
		}
		if text.Offset(pos) != offset || text.FromUTF16(line, units) != offset {
			t.Errorf("there is no way back to %s", letter)
		}
	}
	if got := text.Content[text.FromUTF16(0, 3):]; !strings.HasPrefix(got, "𝔸") {
		t.Errorf("the middle of a surrogate pair is at %q", got)
	}
	if got := text.Content[text.FromUTF16(1, 99):]; got != "\rd\n" {
		t.Errorf("a column past the line's end is at %q", got)
	}
	if got := text.Offset(eventb.Position{Line: 99, Column: 99}); got != len(text.Content) {
		t.Errorf("a line past the end is at %d", got)
	}
}

func TestPositionsInALongLine(t *testing.T) {
	text := New("f", "first\n"+strings.Repeat("a∈𝔸", 100)+"\nlast")
	for i := range 101 {
		offset := len("first\n") + i*len("a∈𝔸")
		pos := eventb.Position{File: "f", Line: 2, Column: 3*i + 1}
		if _, units := text.UTF16(offset); units != 4*i || text.FromUTF16(1, 4*i) != offset || text.Position(offset) != pos || text.Offset(pos) != offset {
			t.Fatalf("byte %d is at %v, after %d units", offset, text.Position(offset), units)
		}
	}
}

func TestAChangeLeadsToTheNewContent(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	content := func() (s string) {
		for range random.IntN(6) {
			s += []string{"a", "∈", "∉", "𝔸", "\n", "\r\n", "\r"}[random.IntN(7)]
		}
		return s
	}
	for range 5000 {
		text, want := New("f", content()), content()
		if got := text.Apply([]Edit{text.Change(want)}); got != want {
			t.Fatalf("%q became %q, want %q", text.Content, got, want)
		}
	}
}
