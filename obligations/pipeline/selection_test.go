package pipeline

import (
	"fmt"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

func textSnapshot(t *testing.T, source string) *Snapshot {
	return &Snapshot{path: "PATH", models: []*translate.Model{translatetest.Text(t, source)}}
}

func TestSmallModelsWithHugeObligationsAreRefused(t *testing.T) {
	sum := strings.Repeat("x + ", 3000) + "x"
	var invariants, events strings.Builder
	for i := range 1001 {
		fmt.Fprintf(&invariants, "@i%d x > 0\n", i)
		fmt.Fprintf(&events, "event e%d then @a x ≔ 1 end\n", i)
	}
	for source, want := range map[string]string{
		"invariants @i " + sum + " > 0 events event e then @a x ≔ " + sum + " end": "the goal of m/e/i/INV has more than",
		"invariants " + invariants.String() + " events " + events.String():         "more than 1000000 obligations",
	} {
		_, err := new(Selection).obligations(textSnapshot(t, "machine m variables x "+source+" end"))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTheDefaultMachineIsTheMostRefined(t *testing.T) {
	const chain = "machine a end machine b refines a end "
	for _, test := range []struct {
		source string
		names  []string
		want   string
	}{
		{chain, nil, "b"},
		{chain, []string{"a"}, "a"},
		{chain + "machine c refines a end", nil, "choose one machine with --machine: b, c"},
		{chain, []string{"a", "b"}, "choose one machine with --machine: a, b"},
		{"context c end", nil, "PATH has no machine"},
	} {
		m, err := textSnapshot(t, test.source).Machine(Selection{Components: test.names})
		got := fmt.Sprint(err)
		if err == nil {
			got = m.Name
		}
		if got != test.want {
			t.Errorf("%v of %s: got %s, want %s", test.names, test.source, got, test.want)
		}
	}
}
