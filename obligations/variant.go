package obligations

// This file generates the obligations by which an event decreases a tuple of variants: NAT and VAR.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// variantLabel returns a variant's part in the names of obligations: none for a lone, unlabelled one.
func variantLabel(m *translate.Machine, v *translate.Variant) string {
	if len(m.Variants) == 1 && v.Label == eventb.DefaultVariantLabel {
		return ""
	}
	return v.Label
}

// A change is a variant with its value after an event.
type change struct {
	*translate.Variant
	after *formula.Formula
}

// changes returns the variants that the event may change. If there are none, an event that must
// decrease one is held to the last.
func (e *eventGenerator) changes() []change {
	variants := e.common.Machine.Variants
	var changes []change
	for i, v := range variants {
		after := e.after(formula.Substitute(v.Formula, e.prime))
		lastChance := i == len(variants)-1 && len(changes) == 0 && e.event.DecreasesVariant()
		if lastChance || !formula.Equal(after, v.Formula) {
			changes = append(changes, change{v, after})
		}
	}
	return changes
}

func (e *eventGenerator) variants() {
	decreases := e.event.DecreasesVariant()
	if !decreases && e.event.Convergence != eventb.Anticipated {
		return
	}
	var local []*translate.Predicate
	changes := e.changes()
	for i, c := range changes {
		a, last := about{variantLabel(e.common.Machine, c.Variant), e.event.Pos, c.Formula, nil}, i == len(changes)-1
		if c.Formula.Type == formula.IntegerType && (decreases || !last) {
			e.add(NAT, a, formula.New(formula.In, c.Formula, formula.New(formula.Naturals)), slices.Clip(local))
		}
		goal := formula.New(variantOrder(c.Formula.Type, decreases && last), c.after, c.Formula)
		for _, action := range e.outcome.about(goal) {
			if !slices.Contains(local, action) {
				local = append(local, action)
			}
		}
		e.add(VAR, a, goal, slices.Clip(local))
		local = append(local, &translate.Predicate{Clause: c.Clause, Role: translate.RoleVariant, Formula: formula.New(formula.Eq, c.after, c.Formula)})
	}
}

func variantOrder(t *formula.Type, strict bool) formula.Op {
	switch {
	case t.Kind == formula.Integer && strict:
		return formula.Less
	case t.Kind == formula.Integer:
		return formula.LessEq
	case strict:
		return formula.ProperSubset
	default:
		return formula.Subset
	}
}
