package amend

// This file labels a clause in the style of its neighbours.

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/evb-toolkit/evb/translate"
)

// numbered matches a label such as inv3, grd0_12 or inv2:, whose last number can be counted on.
var numbered = regexp.MustCompile(`^([\pL\pN_.\-]*?)(\d{1,9})(:?)$`)

var usualStems = map[translate.Role]string{translate.RoleAxiom: "axm", translate.RoleInvariant: "inv", translate.RoleGuard: "grd"}

// Label returns a label for a clause that is not yet in the model. It continues the commonest
// numbering among the clause's neighbours, and no clause that can see it has that label.
func Label(model *translate.Model, c Clause) string {
	neighbours, taken := surroundings(model, c)
	stem, end, digits, next := usualStems[c.Role], "", 1, 1
	votes := map[string]int{}
	for _, p := range neighbours {
		if parts := numbered.FindStringSubmatch(p.Label); parts != nil && !p.Theorem {
			if votes[parts[1]]++; votes[parts[1]] >= votes[stem] {
				stem, end = parts[1], parts[3]
			}
		}
	}
	for _, p := range neighbours {
		if parts := numbered.FindStringSubmatch(p.Label); parts != nil && parts[1] == stem {
			n, _ := strconv.Atoi(parts[2]) // It has at most nine digits.
			if next = max(next, n+1); parts[2][0] == '0' {
				digits = len(parts[2])
			}
		}
	}
	for ; ; next++ {
		number := strconv.Itoa(next)
		if label := stem + strings.Repeat("0", max(digits-len(number), 0)) + number + end; !taken[label] {
			return label
		}
	}
}

// surroundings returns the clauses beside a new one, and the labels that it must not have.
func surroundings(model *translate.Model, c Clause) (neighbours []*translate.Predicate, taken map[string]bool) {
	taken = map[string]bool{}
	switch m := model.Machine(c.Component); c.Role {
	case translate.RoleAxiom:
		neighbours = model.Context(c.Component).Axioms
	case translate.RoleInvariant:
		neighbours = m.OwnInvariants()
		for _, e := range m.Events {
			taken[e.Label] = true
		}
		for _, v := range m.Variants {
			taken[v.Label] = true
		}
		// An event's guard and an invariant of one label would have obligations of one name.
		for _, e := range m.Events {
			takeLabels(e, taken)
		}
	default:
		event := m.Event(c.Event)
		if neighbours = OwnGuards(event); len(neighbours) == 0 {
			neighbours = event.Guards
		}
		for _, other := range model.Machines {
			for _, e := range other.Events {
				if extends(e, event) {
					takeLabels(e, taken)
				}
			}
		}
		for _, p := range m.OwnInvariants() {
			taken[p.Label] = true
		}
	}
	for _, p := range neighbours {
		taken[p.Label] = true
	}
	return neighbours, taken
}

func takeLabels(e *translate.Event, taken map[string]bool) {
	for _, p := range slices.Concat(e.Guards, e.Witnesses) {
		taken[p.Label] = true
	}
	for _, action := range e.Actions {
		taken[action.Label] = true
	}
}

// extends reports whether e is the abstract event, or inherits its guards.
func extends(e, abstract *translate.Event) bool {
	return e == abstract || e.Extended && len(e.Refines) > 0 && extends(e.Refines[0], abstract)
}
