package policy

// This file decides how large the carrier sets of a search are.

import (
	"maps"
	"strconv"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/bitvec"
)

// bystanders is how many elements of each carrier set are left for those that a
// check does not name.
const bystanders = 2

// elementsOf returns the check's names for elements of a carrier set, and its choices of them.
func (u *unfolding) elementsOf(set string) (names []*formula.Formula, choices int) {
	t := formula.GivenType(set)
	for _, x := range u.used {
		if x.Type == t {
			names = append(names, x)
		}
	}
	for _, s := range append(u.oldEnd.path(), u.end.path()...) {
		for _, x := range s.choices {
			if x.Type == t {
				choices++
			}
		}
	}
	return names, choices
}

// scope fills in what the user has not asked for: by default, a carrier set has
// room for all that the check names.
func (u *unfolding) scope(asked search.Scope) search.Scope {
	if asked.Default > 0 {
		return asked
	}
	scope := search.Scope{Default: search.DefaultSize, Sets: map[string]int{}}
	for _, set := range u.machine.Sets() {
		names, choices := u.elementsOf(set.Name)
		if size := len(names) + choices + bystanders; size > scope.Default {
			scope.Sets[set.Name] = size
		}
	}
	maps.Copy(scope.Sets, asked.Sets)
	return scope
}

// layout returns hypotheses that give each name an element of its own, in a
// carrier set that holds little else. A run in that layout makes the clearest
// story, and is quick to find however many names there are, since the solver has
// no elements to choose for them. Finding none there shows nothing.
func (u *unfolding) layout(scope search.Scope) []*formula.Formula {
	sizes := bitvec.Measure(translate.Stated(u.machine.Axioms())).Scope(scope.Default, nil).Sets
	var hypotheses []*formula.Formula
	for _, set := range u.machine.Sets() {
		largest, ok := scope.Sets[set.Name]
		if !ok {
			largest = scope.Default
		}
		elements, choices := u.elementsOf(set.Name)
		if _, sized := sizes[set.Name]; sized || len(elements) > largest {
			continue
		}
		for size := min(len(elements)+choices+bystanders, largest); len(elements) < size; {
			elements = append(elements, formula.NewIdent(set.Name+" "+strconv.Itoa(len(elements)), set.Type.Elem))
		}
		parts := []*formula.Formula{set.Type.Elem.Set()}
		for _, x := range elements {
			parts = append(parts, formula.New(formula.Enumeration, x))
		}
		hypotheses = append(hypotheses, formula.New(formula.Partition, parts...))
	}
	return hypotheses
}
