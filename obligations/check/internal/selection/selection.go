// Package selection finds the hypotheses near a goal, at a cost that does not grow with
// the number of others. It is the SInE selection of Hoder and Voronkov: a hypothesis is
// triggered by its rarest names, so a name that occurs everywhere does not bring in everything.
package selection

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
)

const (
	// generality is the number of hypotheses up to which a name triggers all that it is in.
	generality = 16
	// tolerance is how many times commoner than the rarest name of a hypothesis a trigger may be.
	tolerance = 4
)

// An Index is a list of hypotheses, by the names that trigger them. It is immutable.
type Index struct {
	names     [][]*formula.Formula // of each hypothesis
	triggered map[string][]int     // in ascending order
}

// New indexes hypotheses.
func New(hypotheses []*formula.Formula) *Index {
	x := &Index{names: make([][]*formula.Formula, len(hypotheses)), triggered: map[string][]int{}}
	occurrences := map[string]int{}
	for i, h := range hypotheses {
		x.names[i] = formula.FreeNames(h)
		for _, name := range x.names[i] {
			occurrences[name.Name]++
		}
	}
	for i, names := range x.names {
		rarest := len(hypotheses)
		for _, name := range names {
			rarest = min(rarest, occurrences[name.Name])
		}
		for _, name := range names {
			if occurrences[name.Name] <= max(generality, tolerance*rarest) {
				x.triggered[name.Name] = append(x.triggered[name.Name], i)
			}
		}
	}
	return x
}

// Near returns, in order, the indexes of up to limit hypotheses among the first visible ones.
// They are those that the seeds' names trigger, then those that their names do, and so on.
func (x *Index) Near(seeds []*formula.Formula, visible, limit int) []int {
	var queue []string
	reached, chosen := map[string]bool{}, map[int]bool{}
	reach := func(names []*formula.Formula) {
		for _, name := range names {
			if !reached[name.Name] {
				reached[name.Name], queue = true, append(queue, name.Name)
			}
		}
	}
	for _, seed := range seeds {
		reach(formula.FreeNames(seed))
	}
	var near []int
	for ; len(queue) > 0 && len(near) < limit; queue = queue[1:] {
		for _, i := range x.triggered[queue[0]] {
			if i >= visible || len(near) == limit {
				break
			}
			if !chosen[i] {
				chosen[i], near = true, append(near, i)
				reach(x.names[i])
			}
		}
	}
	slices.Sort(near)
	return near
}
