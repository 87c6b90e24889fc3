package formula

import (
	"slices"
	"strings"
)

// An AssignmentKind is one of the three forms of action.
type AssignmentKind uint8

// The forms of action.
const (
	BecomesEqual    AssignmentKind = iota // x, y ≔ E, F
	BecomesMember                         // x :∈ S
	BecomesSuchThat                       // x, y :∣ P
)

var assignmentSymbols = []string{BecomesEqual: "≔", BecomesMember: ":∈", BecomesSuchThat: ":∣"}

// An Assignment is the formula of an action. f(E) ≔ F is held as
// f ≔ f <+ {E ↦ F}, and printed as it was written.
type Assignment struct {
	Kind    AssignmentKind
	Targets []*Formula // identifiers
	// Values has an expression per target, the set, or the predicate, in which
	// the primed targets are free.
	Values []*Formula

	pointwise bool // written f(E) ≔ F
}

// Prime returns the identifier that stands for x after an event.
func Prime(x *Formula) *Formula { return NewIdent(x.Name+"'", x.Type) }

// Unprimed returns a name without its prime, and whether it had one.
func Unprimed(name string) (string, bool) { return strings.CutSuffix(name, "'") }

// Equal reports whether two checked assignments are the same in Rodin's sense.
func (a *Assignment) Equal(b *Assignment) bool {
	return a.Kind == b.Kind && slices.EqualFunc(a.Targets, b.Targets, Equal) && slices.EqualFunc(a.Values, b.Values, Equal)
}

// Reads returns the free names of the right-hand side, without the primed
// targets of :∣.
func (a *Assignment) Reads() []*Formula {
	return FreeNames(&Formula{Op: Forall, Bound: a.primedTargets(), Args: a.Values})
}

// primedTargets returns the names that the assignment binds in its values.
func (a *Assignment) primedTargets() []*Formula {
	if a.Kind != BecomesSuchThat {
		return nil
	}
	primed := make([]*Formula, len(a.Targets))
	for i, x := range a.Targets {
		primed[i] = Prime(x)
	}
	return primed
}

// BeforeAfter returns the predicate that relates the targets' primed values to
// the state before.
func (a *Assignment) BeforeAfter() *Formula {
	switch a.Kind {
	case BecomesMember:
		return Flatten(New(In, Prime(a.Targets[0]), a.Values[0]))
	case BecomesSuchThat:
		return Flatten(a.Values[0])
	default:
		equations := make([]*Formula, len(a.Targets))
		for i, x := range a.Targets {
			equations[i] = New(Eq, Prime(x), a.Values[i])
		}
		return Flatten(Conjoin(equations...))
	}
}

// Feasibility returns the predicate that says that the action has an outcome.
func (a *Assignment) Feasibility() *Formula {
	switch a.Kind {
	case BecomesMember:
		return Flatten(New(NotEq, a.Values[0], NewGeneric(Empty, a.Values[0].Type)))
	case BecomesSuchThat:
		return Flatten(NewBinder(Exists, a.primedTargets(), a.Values[0]))
	default:
		return Top
	}
}

// Defined returns the exact condition under which the right-hand side has a meaning.
func (a *Assignment) Defined() *Formula {
	condition := operandConditions(a.Values)
	if a.Kind == BecomesSuchThat {
		condition = quantify(Forall, a.primedTargets(), condition)
	}
	return Flatten(condition)
}

// WD returns the goal of the action's WD obligation, as [WD] does for a formula.
func (a *Assignment) WD() *Formula { return improve(a.Defined()) }
