package prove

// This file holds the hypotheses of a sequent, and splits its goal.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/logic"
)

// premises are the conjuncts of a sequent's hypotheses, called facts.
type premises struct {
	facts []*logic.Term
	// known gives each fact the first hypothesis that has it.
	known table[origin]
	// recent has the facts of the last hypotheses, which are the event's guards
	// or the theorems just before.
	recent termSet

	// conditions are the other facts that hold because the hypotheses are defined. They are known too.
	conditions       []*logic.Term
	isCondition      termSet
	conditionsByName table[[]*logic.Term]

	indexed bool // the rest is filled in
	// byName lists the facts that a name brings into a proof.
	byName table[[]*logic.Term]
	// general lists those that may matter whatever names a proof has.
	general []*logic.Term
	// shapes lists, for a set, the facts that it is a subset or a function.
	// Their definitions are facts too, so only schemas have a use for them.
	shapes table[[]*logic.Term]
	// counted lists the shapes that say something of sizes by themselves.
	counted []*logic.Term
	// goalSets has the goal's sets by type. Unfolding leaves no trace of most,
	// yet they are the likeliest values for a variable that is a set.
	goalSets map[*formula.Type][]*logic.Term
}

func (p *premises) reset() {
	p.facts, p.general, p.counted = p.facts[:0], p.general[:0], p.counted[:0]
	p.indexed, p.conditions = false, p.conditions[:0]
	p.isCondition.clear()
	p.conditionsByName.clear()
	p.known.clear()
	p.recent.clear()
	p.byName.clear()
	p.shapes.clear()
}

// add takes the facts of a hypothesis that has so many others after it.
func (p *premises) add(facts []*logic.Term, from origin, following int) {
	const recentHypotheses = 12
	for _, fact := range facts {
		if following < recentHypotheses {
			p.recent.add(fact)
		}
		if !p.known.has(fact) {
			p.known.set(fact, from)
			p.facts = append(p.facts, fact)
		}
	}
}

func (p *premises) addConditions(facts []*logic.Term, from origin) {
	for _, fact := range facts {
		if !p.known.has(fact) {
			p.known.set(fact, from)
			p.isCondition.add(fact)
			p.conditions = append(p.conditions, fact)
		}
	}
}

// isShape reports whether t is s ⊆ t or f ∈ s → t, with any arrow.
func isShape(t *logic.Term) bool {
	return t.Op == formula.Subset || t.Op == formula.In && t.Args[1].Op.IsArrow()
}

func isComparison(t *logic.Term) bool { return t.Op == formula.Eq || isShape(t) }

func appendTo(lists *table[[]*logic.Term], key, item *logic.Term) {
	list, _ := lists.get(key)
	lists.set(key, append(list, item))
}

// index is put off until a goal needs the solver, as many do not.
func (p *premises) index(w *workspace) {
	if p.indexed {
		return
	}
	p.indexed = true
	for _, fact := range p.conditions {
		for _, name := range w.constantsOf(fact) {
			appendTo(&p.conditionsByName, name, fact)
		}
	}
	for _, fact := range p.facts {
		names := w.constantsOf(fact)
		switch {
		case isShape(fact):
			for _, set := range append([]*logic.Term{fact.Args[0]}, fact.Args[1].Args...) {
				appendTo(&p.shapes, set, fact)
			}
			if len(w.schemas.get(fact, logic.Schemas)) > 0 {
				p.counted = append(p.counted, fact)
			}
		case len(names) == 0 || fact.Op == formula.Forall && w.quantifier(fact).general:
			p.general = append(p.general, fact)
		case p.recent.has(fact) && fact.Op != formula.Forall:
			p.general = append(p.general, fact)
		default:
			for _, name := range names {
				appendTo(&p.byName, name, fact)
			}
		}
	}
}

func (w *workspace) setsOf(goal *formula.Formula) map[*formula.Type][]*logic.Term {
	const mostOfAType = 12
	sets := map[*formula.Type][]*logic.Term{}
	goal.Inspect(func(f *formula.Formula) bool {
		if !f.IsPredicate() && f.Type.Kind == formula.Power && len(sets[f.Type]) < mostOfAType {
			if set := w.store.Translate(f); !slices.Contains(sets[f.Type], set) {
				sets[f.Type] = append(sets[f.Type], set)
			}
		}
		return len(f.Bound) == 0
	})
	return sets
}

// appendFacts appends the conjuncts of t, and those of their definitions.
func (w *workspace) appendFacts(facts []*logic.Term, t *logic.Term) []*logic.Term {
	for _, part := range t.Parts(formula.And) {
		facts = append(facts, part)
		if definition := w.store.Definition(part); definition != nil {
			facts = w.appendFacts(facts, definition)
		}
	}
	return facts
}

// The bounds on splitting a goal. What remains is left to the solver.
const (
	maxCases = 256
	// maxBranches counts those that close at once too. Terms are shared, so a
	// small goal can have exponentially many.
	maxBranches = 64 * maxCases
	// maxSearched is how many of a branch's assumptions are searched for its goal.
	maxSearched = 1024
)

// split returns the ways in which the goal can fail, each as a conjunction that starts by denying the
// conclusion. It leaves out those that contradict a fact outright, and notes that the proof uses that fact.
func (w *workspace) split(goal *logic.Term, used *usage) (cases [][]*logic.Term) {
	s, branches := w.store, 0
	var descend func(assumed []*logic.Term, goal *logic.Term)
	descend = func(assumed []*logic.Term, goal *logic.Term) {
		var compound *logic.Term
		branches++
		assumed = slices.Clip(assumed)
		conclusion := len(assumed)
		maySplit := len(cases) < maxCases && branches < maxBranches
		for _, option := range slices.Backward(goal.Parts(formula.Or)) {
			switch from, known := w.premises.known.get(option); {
			case option == s.True || slices.Contains(assumed[:min(len(assumed), maxSearched)], option):
				return
			case known:
				used.add(from)
				return
			case compound == nil && maySplit && (option.Op == formula.And || option.Op == formula.Forall || isComparison(option) && s.Definition(option) != nil):
				compound = option
			default:
				assumed = w.appendFacts(assumed, s.Not(option))
			}
		}
		switch {
		case compound == nil:
			cases = append(cases, slices.Concat(assumed[conclusion:conclusion+1], assumed[:conclusion], assumed[conclusion+1:]))
		case compound.Op == formula.And:
			for _, part := range compound.Args {
				descend(assumed, part)
			}
		case compound.Op == formula.Forall:
			descend(assumed, s.Counterexample(compound))
		case compound.Op == formula.Eq && compound.Args[1].IsOpaque():
			cases = append(cases, slices.Concat([]*logic.Term{s.Not(compound)}, assumed))
		default:
			descend(assumed, s.Definition(compound))
		}
	}
	if from, absurd := w.premises.known.get(s.False); absurd {
		used.add(from)
		used.contradictory = true
		return nil
	}
	descend(nil, goal)
	return cases
}
