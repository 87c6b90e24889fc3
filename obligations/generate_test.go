package obligations_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

// TestSequents compares all the obligations of each model in testdata with its comments of the form
//
//	//> COMPONENT/NAME: HYPOTHESIS, ... ⊢ GOAL
//
// where an axiom, invariant or guard is given by its label, and any other hypothesis in full.
func TestSequents(t *testing.T) {
	files, err := filepath.Glob("testdata/*.eventb")
	if err != nil || len(files) == 0 {
		t.Fatal("no models", err)
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			source, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			want := map[string]bool{}
			for line := range strings.Lines(string(source)) {
				if _, sequent, found := strings.Cut(line, "//> "); found {
					want[strings.TrimSpace(sequent)] = true
				}
			}
			for _, o := range obligations.Generate(translatetest.Text(t, string(source))) {
				if !want[describe(o)] {
					t.Errorf("unexpected %s", describe(o))
				}
				delete(want, describe(o))
			}
			for sequent := range want {
				t.Errorf("missing    %s", sequent)
			}
		})
	}
}

func describe(o *obligations.Obligation) string {
	var hypotheses []string
	for _, h := range o.Hypotheses() {
		switch h.Role {
		case translate.RoleAxiom, translate.RoleInvariant, translate.RoleGuard:
			hypotheses = append(hypotheses, " "+h.Label)
		default:
			hypotheses = append(hypotheses, " "+h.Formula.String())
		}
	}
	return fmt.Sprintf("%s:%s ⊢ %v", o.FullName(), strings.Join(hypotheses, ","), o.Goal)
}

func TestInvalidComponentsHaveNoObligations(t *testing.T) {
	model, _ := translate.Check(load.Text(`context good axioms theorem @t 1 = 1 end
		context bad axioms @a 1 = TRUE theorem @t 1 = 1 end
		machine above sees bad invariants theorem @t 1 = 1 end`))
	if all := obligations.Generate(model); len(all) != 1 || all[0].FullName() != "good/t/THM" {
		t.Errorf("got %d obligations, want good/t/THM alone", len(all))
	}
}

func TestAllStopsWhenAsked(t *testing.T) {
	model := translatetest.Path(t, "testdata/variants.eventb")
	all := obligations.Generate(model)
	for stop := range all {
		made := 0
		for o := range obligations.All(model) { // panics if All goes on after the break
			if o.FullName() != all[made].FullName() {
				t.Fatalf("got %s, want %s", o.FullName(), all[made].FullName())
			}
			if made++; made > stop {
				break
			}
		}
	}
}
