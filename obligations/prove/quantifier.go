package prove

// This file works out, once for each ∀, where values for its variables can come from.

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/logic"
)

// A quantifier is an opened ∀.
type quantifier struct {
	variables []*logic.Term
	domains   []domain // one for each variable, in the order in which to bind them
	body      *logic.Term
	// functions are the applications that an instance may bring into the proof.
	functions []*logic.Term
	// covering are the applications and conclusions that have all the variables.
	covering []*logic.Term
	// values are the ground applications in the body, without which a trigger
	// that has one could match nothing.
	values []*logic.Term
	// applied are the relations that the body applies.
	applied []*logic.Term
	// general says that no trigger is tied to a particular set.
	general bool
}

// A domain says where to look for the values of a variable.
type domain struct {
	variable *logic.Term
	// triggers are the uninterpreted applications that have the variable.
	triggers []*logic.Term
	// premise marks the triggers that are premises of a clause whose conclusion has the variable too.
	premise []bool
	// images are the values r(x), where a premise is x ↦ variable ∈ r and x is ground.
	images []*logic.Term
	// boundaries are the values at which a literal only just fails.
	boundaries []*logic.Term
	// compared says that any value at hand is as good as a match.
	compared bool
	// restricted says that the body holds unless the variable is in some set, so
	// that the members of that set are the only values worth trying.
	restricted bool
}

func (w *workspace) quantifier(forall *logic.Term) *quantifier {
	return w.quantifiers.get(forall, w.analyse)
}

func (w *workspace) analyse(forall *logic.Term) *quantifier {
	variables, args := w.store.Open(forall)
	q := &quantifier{variables: variables, body: args[0], general: true}
	var triggers []*logic.Term
	for _, t := range w.subterms(q.body) {
		if t.Op == formula.Apply && !slices.Contains(q.applied, t.Args[0]) {
			q.applied = append(q.applied, t.Args[0])
		}
		if t.Symbol != 0 && t.IsGround() && isFunction(t) {
			q.values = append(q.values, t)
		}
		if t.Symbol == 0 || t.IsGround() {
			continue
		}
		triggers = append(triggers, t)
		q.general = q.general && !t.Leaves[t.Subject()].IsGround()
		if isFunction(t) && q.binds(t) {
			q.functions = append(q.functions, t)
		}
		if q.binds(t) && len(t.Free) == len(variables) && (isFunction(t) || slices.Contains(q.body.Parts(formula.Or), t)) {
			q.covering = append(q.covering, t)
		}
	}
	// Function applications go first, since a match on one costs least.
	slices.SortStableFunc(triggers, func(x, y *logic.Term) int { return cmp.Compare(boolValue(isFunction(y)), boolValue(isFunction(x))) })
	for _, v := range variables {
		q.domains = append(q.domains, w.domainOf(v, q, triggers))
	}
	slices.SortStableFunc(q.domains, func(x, y domain) int { return cmp.Compare(x.lateness(), y.lateness()) })
	return q
}

// isFunction tells an application with a value of its own from a statement
// about sets.
func isFunction(t *logic.Term) bool { return t.Op == formula.Apply || t.Type == formula.IntegerType }

// binds reports whether the quantifier's variables are the only ones in t.
func (q *quantifier) binds(t *logic.Term) bool {
	return !slices.ContainsFunc(t.Free, func(v *logic.Term) bool { return !slices.Contains(q.variables, v) })
}

// subterms lists the subterms of body, and of the definitions of its atoms.
func (w *workspace) subterms(body *logic.Term) (found []*logic.Term) {
	seen := map[*logic.Term]bool{}
	var descend func(t *logic.Term, unfolding bool)
	descend = func(t *logic.Term, unfolding bool) {
		if seen[t] {
			return
		}
		seen[t], found = true, append(found, t)
		for _, arg := range t.Args {
			descend(arg, unfolding && !t.IsBinder())
		}
		if unfolding && !t.IsGround() {
			if definition := w.store.Definition(t); definition != nil {
				descend(definition, true)
			}
		}
	}
	descend(body, true)
	return found
}

func (w *workspace) domainOf(v *logic.Term, q *quantifier, triggers []*logic.Term) domain {
	s := domain{variable: v}
	for _, trigger := range triggers {
		if slices.Contains(trigger.Free, v) {
			s.triggers = append(s.triggers, trigger)
		}
	}
	literals := q.body.Parts(formula.Or)
	concluded := slices.ContainsFunc(literals, func(literal *logic.Term) bool {
		return literal.Op == formula.In && literal.Args[1].IsOpaque() && slices.Contains(literal.Leaves[:literal.Subject()], v)
	})
	for _, trigger := range s.triggers {
		isPremise := trigger.Op == formula.In && slices.Contains(literals, w.store.Not(trigger))
		s.premise = append(s.premise, concluded && isPremise && len(q.variables) == 1)
		if pair := trigger.Args[0]; isPremise && pair.Op == formula.Pair && pair.Args[1] == v && pair.Args[0].IsGround() && trigger.Args[1].IsGround() {
			s.images = append(s.images, w.store.Apply(trigger.Args[1], pair.Args[0]))
		}
	}
	s.compared = len(s.triggers) == 0
	s.restricted = slices.ContainsFunc(q.body.Parts(formula.Or), func(literal *logic.Term) bool {
		atom, positive := literal.Literal()
		return !positive && atom.Op == formula.In && atom.Args[1].IsOpaque() && slices.Contains(atom.Leaves[:atom.Subject()], v)
	})
	w.walk(q.body, func(t *logic.Term) bool {
		atom, positive := t.Literal()
		switch {
		case !positive && atom.Symbol != 0 && v.Type.Kind == formula.Power:
			s.boundaries = append(s.boundaries, w.store.Satisfying(atom, v)...)
		case atom.Op == formula.LessEq:
			s.addBoundary(w.store, atom.Args[0], int64(boolValue(positive)))
		case atom.Op == formula.Eq && positive && slices.Contains(atom.Args, v) && v.Type == formula.IntegerType:
			s.addBoundary(w.store, w.store.Subtract(atom.Args[0], atom.Args[1]), 1)
		}
		return t.Op == formula.And || t.Op == formula.Or
	})
	return s
}

// addBoundary adds the value of the variable at which t equals level.
func (s *domain) addBoundary(store *logic.Store, t *logic.Term, level int64) {
	if boundary, ok := store.Solve(store.Subtract(t, store.Number(big.NewInt(level))), s.variable); ok {
		s.boundaries = append(s.boundaries, boundary)
	}
}

// lateness puts last the variables whose values depend on those of others.
func (s domain) lateness() int {
	switch {
	case slices.ContainsFunc(s.triggers, func(trigger *logic.Term) bool { return slices.Contains(trigger.Leaves, s.variable) }):
		return 0
	case len(s.triggers) > 0:
		return 1
	default:
		return 2
	}
}
