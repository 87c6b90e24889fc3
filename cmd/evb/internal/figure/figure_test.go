package figure

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func spelt(pieces []Piece) string {
	marks := map[Change]string{Kept: "%s", Removed: "<%s>", Added: "«%s»"}
	var text strings.Builder
	for _, p := range pieces {
		fmt.Fprintf(&text, marks[p.Change], p.Text)
	}
	return text.String()
}

func TestCompareMarksOnlyWhatDiffers(t *testing.T) {
	for _, c := range [][4]string{
		{"1", "1", "1", "1"},
		{"1", "2", "<1>", "«2»"},
		{"∅", "{a}", "∅", "{«a»}"},
		{"{a, b}", "{b, c}", "{<a>, b}", "{b, «c»}"},
		{"{{a, b}, {c}}", "{{c}}", "{<{a, b}>, {c}}", "{{c}}"},
		{"{1 ↦ {2, 3}}", "{1 ↦ {2}}", "{<1 ↦ {2, 3}>}", "{«1 ↦ {2}»}"},
		{"{1, 2} × {3}", "{1}", "<{1, 2} × {3}>", "«{1}»"},
		{"{x, y·x < y ∣ x}", "{x}", "<{x, y·x < y ∣ x}>", "«{x}»"},
		{"ℕ", "∅", "<ℕ>", "«∅»"},
	} {
		if old, changed := Compare(c[0], c[1]); spelt(old) != c[2] || spelt(changed) != c[3] {
			t.Errorf("Compare(%s, %s) = %s, %s; want %s, %s", c[0], c[1], spelt(old), spelt(changed), c[2], c[3])
		}
	}
}

func TestGraphJoinsThePairs(t *testing.T) {
	g := NewGraph("{a ↦ 1 ↦ x, b ↦ 1 ↦ (y ↦ z)}", "{a ↦ 1 ↦ x, a ↦ 1 ↦ {u ↦ v}}")
	labels := map[Point]string{}
	for _, v := range slices.Concat(g.Left, g.Right) {
		labels[v.Point] = v.Label
	}
	var got []string
	for _, e := range g.Edges {
		got = append(got, fmt.Sprintf("%s | %s | %s", labels[e.From], labels[e.To], e.Change))
	}
	if want := []string{"a ↦ 1 | x | kept", "b ↦ 1 | (y ↦ z) | removed", "a ↦ 1 | {u ↦ v} | added"}; !slices.Equal(got, want) {
		t.Errorf("edges %q, want %q", got, want)
	}
}

func TestOnlySmallRelationsAreDrawn(t *testing.T) {
	for _, value := range []string{
		"∅", "3", "a ↦ b", "{a, b}", "{{a ↦ b}}", "{a ↦ b} × {c ↦ d}", "{x·x > 0 ∣ x ↦ x}",
		"{1 ↦ 0, 2 ↦ 0, 3 ↦ 0, 4 ↦ 0, 5 ↦ 0, 6 ↦ 0, 7 ↦ 0, 8 ↦ 0, 9 ↦ 0}", "{a ↦ " + strings.Repeat("b", 40) + "}",
	} {
		if NewGraph(value, value) != nil {
			t.Errorf("%s is drawn", value)
		}
	}
	if NewGraph("{a ↦ b}", "S × T") != nil {
		t.Error("a change to a symbolic set is drawn as a removal")
	}
}
