package session

import (
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/translate"
)

func TestTheObligationsNearestTheEditComeFirst(t *testing.T) {
	model, _ := translate.Check(load.Text(`machine m variables x invariants
		@i x ∈ ℕ
		@j x < 9
		events

		event a then @s x ≔ 1 end
		event b then
			@s x ≔ 2
		end
	end`))
	for line, want := range map[int]string{3: "a/j/INV b/j/INV a/i/INV b/i/INV", 8: "b/i/INV b/j/INV a/i/INV a/j/INV"} {
		edit, list := eventb.Position{File: "model.eventb", Line: line}, obligations.Generate(model)
		slices.SortStableFunc(list, func(a, b *obligations.Obligation) int { return distance(edit, a) - distance(edit, b) })
		var names []string
		for _, o := range list {
			names = append(names, o.Name)
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("after an edit on line %d: got %s, want %s", line, got, want)
		}
	}
}
