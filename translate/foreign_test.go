package translate

import (
	"regexp"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/load"
)

func TestTheoriesAreReportedOnce(t *testing.T) {
	for _, test := range []struct {
		axioms string
		uses   string
		want   string // a pattern for each diagnostic, a line each
	}{
		{"@a total ∈ List(ℤ) @b total = cons(1, nil) @c total ≠ nil", "",
			`a: no component declares List, cons, nil: if they are from a theory.*\[theory-plugin]`},
		{"@t total ∈ ℤ @a total plus 1 = 2 @b total ⊕ 1 = 2 @c total = zero", "uses Reals\n",
			`the theory Reals is missing: evb looked in .*\[missing-theory]`},
		{"@a total = SUM({1})", "", `SUM is not declared; if SUM is from a theory.*\[undeclared]`},
		{"@a total = SUM({1}) @b total = PRODUCT({1}) @d 1 + ) end context d extends c axioms @e totol > 0", "",
			"SUM, PRODUCT:.*\nd: .*syntax]\ndid you mean total"},
		{"@t total ∈ ℕ @a total = one @b total = two", "", "one is not declared .undeclared]\ntwo is not declared .undeclared]"},
		{"@t total ∈ ℕ → ℕ @a totol(1) = 1", "", `did you mean total\? .undeclared]`},
		{"@t total ∈ ℕ @a ∀f, g·f(1, 2) = g", "", `write f\(a ↦ b\) .syntax]`},
	} {
		project := load.Text(test.uses + "context plain axioms @a ⊤ end context c constants total axioms " + test.axioms + " end")
		model, diagnostics := Check(project)
		want := strings.Split(test.want, "\n")
		if len(diagnostics) != len(want) || !model.Context("c").Invalid || model.Context("plain").Invalid {
			t.Errorf("%s: got %v", test.axioms, diagnostics)
			continue
		}
		for i, d := range diagnostics {
			if !regexp.MustCompile(want[i]).MatchString(d.String()) {
				t.Errorf("%s: got %s, want %s", test.axioms, d, want[i])
			}
		}
	}
}
