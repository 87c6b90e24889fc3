package selection

import (
	"fmt"
	"slices"
	"testing"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/formula/formulatest"
)

func TestACommonNameBringsInOnlyWhatIsAboutIt(t *testing.T) {
	scope := formulatest.NewScope()
	hypotheses := []*formula.Formula{scope.Predicate(t, "top > 0")}
	for i := range 100 {
		hypotheses = append(hypotheses, scope.Predicate(t, fmt.Sprintf("x%d ≤ top", i)))
	}
	index, seeds := New(hypotheses), []*formula.Formula{scope.Predicate(t, "x7 < x50")}
	if got := index.Near(seeds, len(hypotheses), 10); !slices.Equal(got, []int{0, 8, 51}) {
		t.Errorf("got %v", got)
	}
	if got := index.Near(seeds, 20, 10); !slices.Equal(got, []int{0, 8}) {
		t.Errorf("of the first 20, got %v", got)
	}
}

func TestAChainIsFollowedBothWaysUpToTheLimit(t *testing.T) {
	scope := formulatest.NewScope()
	var hypotheses []*formula.Formula
	for i := range 100 {
		hypotheses = append(hypotheses, scope.Predicate(t, fmt.Sprintf("x%d ≤ x%d", i, i+1)))
	}
	if got := New(hypotheses).Near([]*formula.Formula{scope.Predicate(t, "x50 > 0")}, 100, 4); !slices.Equal(got, []int{48, 49, 50, 51}) {
		t.Errorf("got %v", got)
	}
}
