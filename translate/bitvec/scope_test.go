package bitvec_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
	"github.com/evb-toolkit/evb/translate/bitvec"
	"github.com/evb-toolkit/evb/translate/term"
)

func TestAxiomsDecideSizes(t *testing.T) {
	for axioms, want := range map[string]string{
		"a ∈ S":                                     "{1 8 false []}",
		"partition(S, {a}, {b}, {c})":               "{3 3 true [a b c]}",
		"partition(S, {a, b}, {c})":                 "{2 3 true []}",
		"partition(S, {a}, {a})":                    "{2 2 true []}",
		"partition(S, {a}, {b}, R)":                 "{2 8 false []}",
		"partition(S, R, {c}) ∧ R = {a}":            "{2 2 true [a c]}",
		"partition(S, R, {c}) ∧ R = S ∖ {c}":        "{1 8 false []}",
		"S = {a, b}":                                "{1 2 true []}",
		"{a, b} = S ∧ ¬b = a":                       "{2 2 true [a b]}",
		"S = {a, b, c} ∧ card(S) = 3":               "{3 3 true [a b c]}",
		"R ⊆ S ∧ R = {a, b}":                        "{1 8 false []}",
		"R ⊆ S ∧ card(R) = 12":                      "{12 12 false []}",
		"R ⊆ S ∧ card(R) ≤ 2":                       "{1 8 false []}",
		"card(S) = 2 ∗ n ∧ n = 15":                  "{30 30 true []}",
		"card(S) = n ∧ n = m ∧ m = n":               "{1 8 false []}",
		"card(S) = n ∧ n > 20 ∧ 5 ≤ n":              "{21 21 false []}",
		"card(S) ≤ n ∧ n ∈ 20‥30":                   "{1 8 false []}",
		"card(S) > n ∧ n ∈ 20‥30":                   "{21 21 false []}",
		"f ∈ 1‥12 ⤖ S":                              "{12 12 false []}",
		"f ∈ S ⤀ 0‥n ∧ 10 < n":                      "{12 12 false []}",
		"f ∈ 1‥12 ⤔ S ∧ g ∈ S ↣ 1‥12":               "{1 8 false []}",
		"f ∈ 1‥12 ↠ S ∧ g ∈ S <->> 1‥12":            "{1 8 false []}",
		"4 > card(S)":                               "{1 3 true []}",
		"card(S) < 100":                             "{1 8 false []}",
		"card(S) = 2 ∨ card(S) = 3":                 "{1 8 false []}",
		"b = TRUE ⇒ partition(S, {on}, {off})":      "{1 8 false []}",
		"card(S) = 1000000000000000000000000000000": "{1 8 false []}",
	} {
		facts := []*formula.Formula{formulatest.NewScope("S").Predicate(t, axioms)}
		if got := fmt.Sprint(bitvec.Measure(facts).Scope(8, nil).Size("S")); got != want {
			t.Errorf("%s: got %s, want %s", axioms, got, want)
		}
	}
}

func TestDefinitionsNeverFormACycle(t *testing.T) {
	facts := formulatest.NewScope().Predicate(t, "a = b + 1 ∧ b = c + 1 ∧ c = a − 2 ∧ d = d ∗ 1")
	plan := bitvec.NewPlan(formula.FreeNames(facts), []*formula.Formula{facts}, bitvec.Extents{})
	var got []string
	for _, x := range plan.Names() {
		if definition, _ := plan.Definition(x.Name); definition != nil {
			got = append(got, x.Name+" = "+definition.String())
		} else {
			got = append(got, x.Name)
		}
	}
	if want := []string{"c", "b = c + 1", "a = b + 1", "d"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestElementsGetNamesOfTheirOwn(t *testing.T) {
	got := bitvec.ElementPrefixes([]string{"PERSON", "POST", "WALL", "CAR", "CARS", "ID"}, []string{"i2", "w"})
	if want := "map[CAR:CAR# CARS:CARS ID:ID PERSON:PERSON POST:POST WALL:w]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestWorkIsLimited(t *testing.T) {
	wide := formulatest.NewScope("S").Predicate(t, "∀a,b,c,d,e,f,g,h·{a, b, c, d} ⊆ S ⇒ {a ↦ b, c ↦ d} ≠ {e ↦ f, g ↦ h} ∨ a = e ∨ a = g")
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	encoder := bitvec.New(term.NewGraph(), bitvec.Scope{Members: 8})
	if _, err := encoder.Predicate(cancelled, wide, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v from a cancelled context", err)
	}
	_, err := encoder.Predicate(t.Context(), wide, nil)
	if failure := (*bitvec.Error)(nil); !errors.As(err, &failure) || !failure.TooWide || !strings.Contains(failure.Reason, "too large") {
		t.Errorf("got %v, want too wide", err)
	}
}
