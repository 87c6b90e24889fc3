package text

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestTheManualIsTrue(t *testing.T) {
	manual, err := os.ReadFile("../../docs/text.md")
	if err != nil {
		t.Fatal(err)
	}
	example := regexp.MustCompile("(?s)```eventb(.*?)```").FindSubmatch(manual)
	if fill := mustRead(t, string(example[1])).Machine("tank").Events[1]; fill.Comment != "Filling cannot go on for ever." {
		t.Errorf("the example's last event is %+v", fill)
	}
	spellings := regexp.MustCompile("\\| `(\\S+)` (\\S+) ").FindAllSubmatch(manual, -1)
	if len(spellings) == 0 {
		t.Fatal("found no keyboard spellings")
	}
	for _, cell := range spellings {
		ascii := strings.ReplaceAll(string(cell[1]), `\|`, "|")
		if got := mustRead(t, "context c axioms @a "+ascii+"\nend").Contexts[0].Axioms[0].Formula.Text; got != string(cell[2]) {
			t.Errorf("%s is read as %s, not %s", ascii, got, cell[2])
		}
	}
}
