package text

import (
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb"
)

const wholeMachine = `machine m
variables x
invariants
  @i x ∈ ℕ
  @j x < 9
events
  event a
    any p
    where
      @g p ∈ ℕ
      @h p < 3
    then
      @s x ≔ p
  end
  // the last one
  event z
    then
      @last x ≔ 0
  end
end
context next end
`

func TestAHalfTypedLineHidesNothingElse(t *testing.T) {
	want := describe(mustRead(t, wholeMachine))
	lines := strings.SplitAfter(wholeMachine, "\n")
	for _, typed := range []string{"@", "@ x > 0", "theorem", "theorem x", `@k "x`, "/* open", "@k x > 0 ∧", "@k x ∈ {(", "convergent", "event", "whre", "event new"} {
		for at := 3; at < 19; at++ {
			source := strings.Join(slices.Insert(slices.Clone(lines), at, typed+"\n"), "")
			p := Read("f.eventb", []byte(source))
			Respell(p)
			errors := slices.DeleteFunc(slices.Clone(p.Diagnostics), func(d eventb.Diagnostic) bool { return d.Severity != eventb.Error })
			if len(errors) > 1 && !strings.Contains(typed, "event") {
				t.Errorf("%q as line %d gives several errors: %v", typed, at+1, errors)
			}
			if len(errors) > 0 && p.Machines[0].Condition != eventb.Unreadable {
				t.Errorf("%q as line %d leaves the machine readable", typed, at+1)
			}
			got := strings.Join(describe(p), "|")
			for _, kept := range []string{"context next", "invariant i: x ∈ ℕ", "action last: x ≔ 0"} {
				// A line typed into the last event's header or actions may cost that event.
				if !strings.Contains(got, kept) && (kept == "context next" || at > 4 && at < 14) {
					t.Errorf("%q as line %d hides %q:\n%s\nin place of\n%s", typed, at+1, kept, got, want)
				}
			}
		}
	}
}

func TestEachEventMayHaveASyntaxError(t *testing.T) {
	source := strings.NewReplacer("@h p", "@ p", "@last", "theorem @last").Replace(wholeMachine)
	var got []string
	for _, d := range Read("f.eventb", []byte(source)).Diagnostics {
		got = append(got, d.Pos.String()+" "+d.Element)
	}
	if want := []string{"f.eventb:11:8 a", "f.eventb:18:7 z"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
