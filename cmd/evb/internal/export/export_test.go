package export

import (
	"regexp"
	"strings"
	"testing"
)

func TestFileStemsArePlainAndDistinct(t *testing.T) {
	taken := map[string]bool{}
	if got := fileStem("m0/add-one/inv_3/INV", taken); got != "m0.add-one.inv_3.INV" {
		t.Errorf("got %q", got)
	}
	plain := regexp.MustCompile(`^\w[\w.-]{0,140}$`)
	long := strings.Repeat("x", 500)
	names := []string{
		"m/a/WD", "m/A/WD", "m/a/WD", "m/a b/WD", "m/a_b/WD", "m/a\nb/WD", "m/a.b/WD", "m/a/b/WD", "../../a/WD",
		"/a/WD", "-rf/a/WD", "NUL/a/WD", "м/é/WD", long + "1", long + "2",
	}
	for _, name := range names {
		if stem := fileStem(name, taken); !plain.MatchString(stem) || strings.HasPrefix(stem, "NUL.") {
			t.Errorf("%q became %q", name, stem)
		}
	}
	if len(taken) != len(names)+1 {
		t.Errorf("%d names share %d stems", len(names)+1, len(taken))
	}
}
