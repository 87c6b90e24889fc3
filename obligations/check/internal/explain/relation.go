package explain

// This file finds the member because of which a relation between sets fails.

import (
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
)

// A fault is a way in which a relation can fail. In both texts a primed name,
// which cannot be taken for a carrier set, is an operand of the relation. Any
// other name is an offending member.
type fault struct {
	condition string
	message   string
}

var (
	notIncluded = fault{"x ∈ s' ∧ x ∉ t'", "{x} is in {s'} and not in {t'}"}
	overlapping = fault{"x ∈ s' ∧ x ∈ t'", "{x} is in both {s'} and {t'}"}

	// The faults of r ∈ s ↔ t and of the other arrows.
	outsideSource = fault{"x ↦ y ∈ r' ∧ x ∉ s'", "{x} is in dom({r'}) and not in {s'}"}
	outsideTarget = fault{"x ↦ y ∈ r' ∧ y ∉ t'", "{r'} maps {x} to {y}, which is not in {t'}"}
	notFunctional = fault{"x ↦ y ∈ r' ∧ x ↦ z ∈ r' ∧ y ≠ z", "{r'} maps {x} to both {y} and {z}"}
	notInjective  = fault{"x ↦ z ∈ r' ∧ y ↦ z ∈ r' ∧ x ≠ y", "{r'} maps both {x} and {y} to {z}"}
	notTotal      = fault{"x ∈ s' ∧ x ∉ dom(r')", "{x} is in {s'} and not in dom({r'})"}
	notSurjective = fault{"y ∈ t' ∧ y ∉ ran(r')", "{y} is in {t'} and not in ran({r'})"}
)

type operands map[string]*formula.Formula

// whyNotRelation explains a false relation by a member, or returns "".
func (x explainer) whyNotRelation(p *formula.Formula) string {
	switch {
	case p.Op == formula.Subset || p.Op == formula.ProperSubset:
		return x.find(notIncluded, operands{"s'": p.Args[0], "t'": p.Args[1]})
	case p.Op == formula.Eq && p.Args[0].Type.Kind == formula.Power:
		return x.whyUnequal(p.Args[0], p.Args[1])
	case p.Op == formula.Partition:
		return x.whyNotPartition(p.Args[0], p.Args[1:])
	case p.Op != formula.In:
		return ""
	}
	member, set := p.Args[0], p.Args[1]
	switch {
	case set.Op == formula.PowerSet || set.Op == formula.PowerSet1:
		return x.find(notIncluded, operands{"s'": member, "t'": set.Args[0]})
	case set.Op.IsArrow():
		return x.whyNotInArrow(member, set)
	}
	return ""
}

func (x explainer) whyUnequal(a, b *formula.Formula) string {
	if reason := x.find(notIncluded, operands{"s'": a, "t'": b}); reason != "" {
		return reason
	}
	return x.find(notIncluded, operands{"s'": b, "t'": a})
}

func (x explainer) whyNotPartition(whole *formula.Formula, parts []*formula.Formula) string {
	for i, part := range parts {
		for _, earlier := range parts[:i] {
			if reason := x.find(overlapping, operands{"s'": earlier, "t'": part}); reason != "" || x.ctx.Err() != nil {
				return reason
			}
		}
	}
	switch len(parts) {
	case 0:
		return ""
	case 1:
		return x.whyUnequal(whole, parts[0])
	}
	return x.whyUnequal(whole, formula.New(formula.Union, parts...))
}

func (x explainer) whyNotInArrow(r, set *formula.Formula) string {
	arrow := set.Op.Arrow()
	for _, demand := range []struct {
		made   bool
		broken fault
	}{
		{true, outsideSource}, {true, outsideTarget},
		{arrow.Functional, notFunctional}, {arrow.Injective, notInjective},
		{arrow.Total, notTotal}, {arrow.Surjective, notSurjective},
	} {
		if !demand.made {
			continue
		}
		if reason := x.find(demand.broken, operands{"r'": r, "s'": set.Args[0], "t'": set.Args[1]}); reason != "" {
			return reason
		}
	}
	return ""
}

// find returns the fault's message for the first members that have it, or "".
func (x explainer) find(f fault, given operands) string {
	condition, members := f.typed(given)
	// Binding the members first keeps them apart from the operands' own names.
	some := formula.Substitute(formula.NewBinder(formula.Exists, members, condition), given)
	values := x.instance(some.Bound, some.Args[0])
	if values == nil {
		return ""
	}
	var replacements []string
	for name, operand := range given {
		replacements = append(replacements, "{"+name+"}", text(operand))
	}
	for i, member := range members {
		replacements = append(replacements, "{"+member.Name+"}", text(values[i]))
	}
	return strings.NewReplacer(replacements...).Replace(f.message)
}

// typed returns the condition at the operands' types, and its other names.
func (f fault) typed(given operands) (condition *formula.Formula, members []*formula.Formula) {
	condition, err := formula.ParsePredicate(f.condition)
	if err == nil {
		condition, members, err = formula.Check(condition, func(name string) (*formula.Type, bool) {
			if operand := given[name]; operand != nil {
				return operand.Type, true
			}
			return nil, true
		})
	}
	if err != nil {
		panic(err) // The table is wrong.
	}
	return condition, members
}
