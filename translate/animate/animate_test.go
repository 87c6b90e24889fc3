package animate_test

import (
	"fmt"
	"testing"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

func TestStep(t *testing.T) {
	m := translatetest.Text(t, `
machine m variables x y invariants @i x∈ℤ ∧ y∈ℤ events
  event INITIALISATION end
  event swap then @a x ≔ y @b y ≔ x end
  event grow then @a x :∣ x' > x end
  event share any n where @g n ≠ 0 @h y ÷ n > 0 then @a x ≔ y ÷ (n − 1) end
end`).Machines[0]
	for _, c := range []struct {
		event, name string
		value       int64
		want        string
	}{
		{"swap", "", 0, "map[x:2 y:1] <nil>"},
		{"grow", "x'", 5, "map[x:5 y:2] <nil>"},
		{"grow", "x'", 1, `map[] event "grow": action "a" does not allow the chosen value`},
		{"grow", "", 0, `map[] event "grow": action "a": cannot decide: x' has no value`},
		{"share", "n", 0, `map[] event "share": guard "g" is false`},
		{"share", "n", 1, `map[] event "share": action "a": undefined: y ÷ (n − 1) has the operands 2 and 0`},
	} {
		before := animate.Values{"x": eval.NewInt(1), "y": eval.NewInt(2)}
		after, err := animate.Step(t.Context(), m.Event(c.event), before, animate.Values{c.name: eval.NewInt(c.value)})
		if got := fmt.Sprint(after, " ", err); got != c.want || fmt.Sprint(before) != "map[x:1 y:2]" {
			t.Errorf("%s: got %s from %v, want %s", c.event, got, before, c.want)
		}
	}
}
