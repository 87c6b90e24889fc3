package prove

import (
	"flag"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

var watched = flag.String("sequent", "a ⊆ S ;; b ⊆ a ;; x ∈ b |- x ∈ a", "hypotheses and a goal, over the carrier sets S and T, whose proof to print")

func TestWatchingAProofShowsWhereItsFactsComeFrom(t *testing.T) {
	scope := formulatest.NewScope("S", "T")
	left, right, _ := strings.Cut(*watched, "|-")
	var hypotheses []*formula.Formula
	for h := range strings.SplitSeq(left, ";;") {
		if strings.TrimSpace(h) != "" {
			hypotheses = append(hypotheses, scope.Predicate(t, h))
		}
	}
	var steps strings.Builder
	p := New(solvertest.Pool(t))
	p.Watch(&steps)
	proof, err := p.Derive(t.Context(), hypotheses, scope.Predicate(t, right), Thorough)
	if t.Logf("\n%s%+v", &steps, proof); err != nil || !strings.Contains(steps.String(), "from the goal") {
		t.Errorf("no fact is from the goal: %v", err)
	}
}
