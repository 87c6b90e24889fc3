package diff

import (
	"math/rand/v2"
	"strings"
	"testing"
)

// spell joins the edits, each between the marks of its status; one without marks is left out.
func spell(edits []Edit, marks map[Status][2]string) string {
	var text strings.Builder
	for _, e := range edits {
		if mark, wanted := marks[e.Status]; wanted {
			text.WriteString(mark[0] + e.Text + mark[1])
		}
	}
	return text.String()
}

func TestEditsAreWholeTokens(t *testing.T) {
	for _, test := range [][3]string{
		{"count1 < 100", "count2 < 101", "[count1]{count2} < [100]{101}"},
		{"x ∈ A", "x ∈ A ∪ B", "x ∈ A{ ∪ B}"},
		{"a + b = c", "d − e = c", "[a + b]{d − e} = c"},
		{"x :∈ S", "x :∣ S", "x [:∈]{:∣} S"},
	} {
		if got := spell(tokenEdits(test[0], test[1]), map[Status][2]string{Unchanged: {}, Removed: {"[", "]"}, Added: {"{", "}"}}); got != test[2] {
			t.Errorf("got %s, want %s", got, test[2])
		}
	}
}

func TestEditsSpellBothFormulas(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	text := func(length int) string {
		pieces := make([]string, length)
		for i := range pieces {
			pieces[i] = []string{"a", "b ", " + ", "(", ")", "1", " ∪ "}[random.IntN(7)]
		}
		return strings.TrimSpace(strings.Join(pieces, ""))
	}
	for length := range 500 {
		before, after := text(length%30), text(random.IntN(30))
		if length == 0 {
			before = text(2 * maxTokens)
		}
		edits := tokenEdits(before, after)
		if spell(edits, map[Status][2]string{Unchanged: {}, Removed: {}}) != before || spell(edits, map[Status][2]string{Unchanged: {}, Added: {}}) != after {
			t.Fatalf("from %q to %q: %v", before, after, edits)
		}
	}
}
