package suggest

// This file decides which kind of clause each failing obligation calls for.

import (
	"context"
	"errors"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/amend"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/infer"
	"github.com/evb-toolkit/evb/translate"
)

// A repair is some clauses that stand or fall together.
type repair struct {
	project string
	clauses []clause
	mends   []name
}

type clause struct {
	amend.Clause
	follows string
	forbids *Forbidden
}

// A mender works on one project.
type mender struct {
	*search
	model   *translate.Model // with the repairs so far
	repairs []*repair
	open    map[name]*openness
	total   int
	hurried bool // a search for invariants has run out of its share of the time
}

// An openness is what is known of an obligation that is not proved.
type openness struct {
	refuted bool
	repairs int // how many there were when it was last tried
}

func newMender(s *search, model *translate.Model) *mender {
	m := &mender{search: s, model: model, open: map[name]*openness{}}
	for _, r := range s.selected {
		if r.Verdict != check.Proved && r.Obligation.Project == model.Name {
			m.open[nameOf(r.Obligation)] = &openness{refuted: r.Verdict == check.Refuted}
		}
	}
	m.total = len(m.open)
	return m
}

func (m *mender) mend(ctx context.Context) []*repair {
	original := m.model
	m.engine.Speak(original.Language)
	for i, c := range m.model.Contexts {
		m.surviving(ctx, c.Name, func() {
			m.withAxioms(ctx, func() []infer.Target { return m.targets(ctx, &translate.Model{Contexts: m.model.Contexts[i : i+1]}) })
		})
	}
	var machines, unfinished []string
	for _, machine := range m.model.Machines {
		if m.isOpen(machine.Name) {
			machines = append(machines, machine.Name)
		}
	}
	// Each has a fair share of the time first, so that a hard one does not starve the rest.
	for i, machine := range machines {
		share, cancel := schedule.Share(ctx, len(machines)-i)
		m.hurried = false
		if m.surviving(share, machine, func() { m.mendMachine(share, machine) }); share.Err() != nil || m.hurried {
			unfinished = append(unfinished, machine)
		}
		cancel()
	}
	if len(machines) > 1 {
		m.hurried = false
		for _, machine := range unfinished {
			m.surviving(ctx, machine, func() { m.mendMachine(ctx, machine) })
		}
	}
	m.surviving(ctx, "", func() { m.prune(ctx, original) })
	m.report.TimedOut = m.report.TimedOut || m.hurried || ctx.Err() != nil
	return m.repairs
}

func (m *mender) isOpen(component string) bool {
	for n := range m.open {
		if n.component == component {
			return true
		}
	}
	return false
}

// surviving does the work on a component. A fault in evb becomes the reason for what is left of that one.
func (m *mender) surviving(ctx context.Context, component string, work func()) {
	err := schedule.Each(ctx, 1, 1, func(context.Context, int) error { work(); return nil })
	for n := range m.open {
		if fault := (*schedule.PanicError)(nil); n.component == component && errors.As(err, &fault) {
			m.reasons[n] = fault.Error()
		}
	}
}

// targets returns the obligations of some components that are still not proved.
func (m *mender) targets(ctx context.Context, part *translate.Model) (targets []infer.Target) {
	component := part.Components()[0].Name
	if part.Name = m.model.Name; !m.isOpen(component) || ctx.Err() != nil {
		return nil
	}
	m.Progress("looking for clauses in "+component, m.total-len(m.open), m.total)
	for o := range obligations.All(part) {
		state := m.open[nameOf(o)]
		if state == nil {
			continue
		}
		if state.repairs < len(m.repairs) {
			proved, refuted := m.engine.Glance(ctx, o)
			if proved {
				last := m.repairs[len(m.repairs)-1]
				last.mends = append(last.mends, nameOf(o))
				delete(m.open, nameOf(o))
				continue
			}
			state.refuted, state.repairs = state.refuted || refuted, len(m.repairs)
		}
		if label := missingWitness(o); label != "" && state.refuted {
			m.reasons[nameOf(o)] = label + " has no witness, so this must hold for every value of it: a witness is what is missing"
			continue
		}
		targets = append(targets, infer.Target{Obligation: o, Refuted: state.refuted})
	}
	return targets
}

// missingWitness returns an abstract name in the goal for which the event should have a witness, or "".
func missingWitness(o *obligations.Obligation) string {
	if o.Event == nil {
		return ""
	}
	for _, w := range o.Event.Witnesses {
		if w.Generated && formula.Mentions(o.Goal, w.Label) {
			return w.Label
		}
	}
	return ""
}

func (m *mender) targetsOf(ctx context.Context, machine string) []infer.Target {
	return m.targets(ctx, &translate.Model{Machines: []*translate.Machine{m.model.Machine(machine)}})
}

func isRefuted(t infer.Target) bool { return t.Refuted }
func isInitial(t infer.Target) bool { return t.Event != nil && t.Event.IsInitialisation() }

func (m *mender) withAxioms(ctx context.Context, targets func() []infer.Target) {
	tried := map[name]bool{}
	for m.allows(translate.RoleAxiom) {
		list := targets()
		i := slices.IndexFunc(list, func(t infer.Target) bool { return t.Refuted && !tried[nameOf(t.Obligation)] })
		if i < 0 {
			return
		}
		tried[nameOf(list[i].Obligation)] = true
		m.adopt(ctx, m.engine.Axioms(ctx, m.model, list[i]), nil)
	}
}

// A machineMender tries each way once on each obligation. A repair makes a new model, so it starts over after one.
type machineMender struct {
	*mender
	survey      *infer.Survey
	unguardable map[name]bool
	unlemmable  map[name]bool // no invariant was found for it
	triedAxioms bool
}

func (m *mender) mendMachine(ctx context.Context, machine string) {
	m.withAxioms(ctx, func() []infer.Target { return m.targetsOf(ctx, machine) })
	w := &machineMender{mender: m, unguardable: map[name]bool{}, unlemmable: map[name]bool{}}
	for {
		targets := m.targetsOf(ctx, machine)
		if !slices.ContainsFunc(targets, isRefuted) {
			return
		}
		w.survey = m.engine.Survey(ctx, m.model, m.model.Machine(machine), targets)
		if !w.withAxiomsAndInvariants(ctx, targets) && !w.withGuards(ctx, targets, w.isReached) && !w.withInvariants(ctx, targets) &&
			!w.withGuards(ctx, targets, isRefuted) {
			w.explain(ctx, targets)
			return
		}
	}
}

func (w *machineMender) isReached(t infer.Target) bool { return w.survey.IsReached(t) }

// withGuards mends the first event that it can with guards, and reports whether there was one.
func (w *machineMender) withGuards(ctx context.Context, targets []infer.Target, wanted func(infer.Target) bool) bool {
	// A guard for EQL says that an action changes nothing, which is seldom what was meant.
	if !slices.Equal(w.Add, []translate.Role{translate.RoleGuard}) {
		targets = slices.DeleteFunc(slices.Clone(targets), func(t infer.Target) bool { return t.Kind == obligations.EQL })
	}
	for _, first := range targets {
		if !w.allows(translate.RoleGuard) || first.Event == nil || isInitial(first) || !wanted(first) || w.unguardable[nameOf(first.Obligation)] {
			continue
		}
		group := slices.DeleteFunc(slices.Clone(targets), func(t infer.Target) bool {
			return t.Event != first.Event || t.Refuted && !wanted(t) || w.unguardable[nameOf(t.Obligation)]
		})
		if w.guard(ctx, group) || len(group) > 1 && !w.unguardable[nameOf(first.Obligation)] && w.guard(ctx, []infer.Target{first}) {
			return true
		}
		w.unguardable[nameOf(first.Obligation)] = true
	}
	return false
}

const actionsAtFault = "so a guard would disable the event: an action is at fault, or else the clause that fails"

func (w *machineMender) guard(ctx context.Context, group []infer.Target) bool {
	found, always := w.engine.Guards(ctx, w.survey, group[0].Event, group)
	for _, t := range always {
		w.unguardable[nameOf(t.Obligation)], w.unlemmable[nameOf(t.Obligation)] = true, true
		w.reasons[nameOf(t.Obligation)] = "it fails whenever " + t.Event.Label + " occurs, " + actionsAtFault
	}
	if found == nil || len(found.Clauses) == 0 {
		return w.adopt(ctx, found, nil)
	}
	forbids, disables := w.consequences(ctx, found)
	if disables {
		for _, t := range found.Mends {
			w.unguardable[nameOf(t.Obligation)] = true
			w.reasons[nameOf(t.Obligation)] = "it fails whenever a run reaches " + t.Event.Label + ", " + actionsAtFault
		}
		return false
	}
	return w.adopt(ctx, found, forbids)
}

// withAxiomsAndInvariants mends what only runs among odd constants break, and reports whether there was any.
func (w *machineMender) withAxiomsAndInvariants(ctx context.Context, targets []infer.Target) bool {
	if w.triedAxioms || !w.allows(translate.RoleAxiom) || !w.allows(translate.RoleInvariant) {
		return false
	}
	w.triedAxioms = true
	share, cancel := schedule.Share(ctx, 3)
	defer cancel()
	return w.adopt(ctx, w.engine.AxiomsAndInvariants(share, w.survey, slices.DeleteFunc(slices.Clone(targets), isInitial)), nil)
}

// withInvariants reports whether it has mended some of the obligations that no run is known to break.
func (w *machineMender) withInvariants(ctx context.Context, targets []infer.Target) bool {
	if !w.allows(translate.RoleInvariant) {
		return false
	}
	isLeft := func(t infer.Target) bool {
		return !isInitial(t) && !w.isReached(t) && !w.unlemmable[nameOf(t.Obligation)]
	}
	left := func() []infer.Target {
		return slices.DeleteFunc(slices.Clone(targets), func(t infer.Target) bool { return !isLeft(t) })
	}
	group := left()
	if !slices.ContainsFunc(group, isRefuted) {
		return false
	}
	// Some time is kept for taking the obligations one by one, and for guards.
	attempt := func(group []infer.Target, parts int) bool {
		share, cancel := schedule.Share(ctx, parts)
		defer cancel()
		found := w.engine.Invariants(share, w.survey, group)
		w.hurried = w.hurried || share.Err() != nil
		return found != nil && !w.isVacuous(ctx, found) && w.adopt(ctx, w.lifted(ctx, found), nil)
	}
	if attempt(group, 2) {
		return true
	}
	for _, t := range group {
		if t.Refuted && isLeft(t) && len(group) > 1 && attempt([]infer.Target{t}, len(left())+1) {
			return true
		}
		w.unlemmable[nameOf(t.Obligation)] = true
	}
	return false
}

// isVacuous reports whether some invariants contradict the guards of an event, which then never occurs.
func (w *machineMender) isVacuous(ctx context.Context, found *infer.Repair) bool {
	machine := found.Mends[0].Machine
	stated := slices.Concat(machine.Axioms(), machine.Invariants)
	var added []*translate.Predicate
	for _, c := range found.Clauses {
		added = append(added, &translate.Predicate{Formula: c.Formula})
	}
	for _, e := range machine.Events {
		isDead := func(more []*translate.Predicate) bool {
			return w.engine.Contradict(ctx, slices.Concat(stated, more, e.Guards))
		}
		if len(added) == 0 || len(w.survey.Taken[e]) > 0 || !isDead(added) || isDead(nil) {
			continue
		}
		for _, t := range found.Mends {
			w.unlemmable[nameOf(t.Obligation)] = true
			w.reasons[nameOf(t.Obligation)] = describe(clause{Clause: found.Clauses[0]}) + " would mend it, but shows that " + e.Label + " can never occur"
		}
		return true
	}
	return false
}

// explain says why the targets that are left have no repair.
func (w *machineMender) explain(ctx context.Context, targets []infer.Target) {
	for _, t := range targets {
		reason := ""
		switch {
		case !t.Refuted || w.reasons[nameOf(t.Obligation)] != "":
			continue
		case isInitial(t) && w.allows(translate.RoleAxiom) && ctx.Err() == nil:
			reason = "the initialisation is at fault, or else the clause that fails: it has no guard and assumes no invariant, and no axiom was found that helps"
		case isInitial(t):
			reason = "the initialisation has no guard and assumes no invariant, so only an axiom or a change to it can help"
		case t.Kind == obligations.EQL:
			reason = "an action is at fault: it changes a variable that the abstract event leaves alone"
		case w.isReached(t) && t.Event == nil:
			reason = "it is false in a state that a run reaches, so no invariant can help: the clause is at fault, or else the events that lead there"
		case w.isReached(t) && !w.allows(translate.RoleGuard):
			reason = "a run reaches the failure, so no invariant can help; a guard may"
		}
		w.reasons[nameOf(t.Obligation)] = reason
	}
}

// adopt takes in a repair, unless it harms the rest of the project, and reports whether it has.
func (m *mender) adopt(ctx context.Context, found *infer.Repair, forbids *Forbidden) bool {
	if found == nil {
		return false
	}
	r := &repair{project: m.model.Name}
	for _, t := range found.Mends {
		r.mends = append(r.mends, nameOf(t.Obligation))
	}
	if len(found.Clauses) > 0 {
		next := r.add(m.model, found.Clauses, clause{forbids: forbids})
		next, harm := m.follow(ctx, r, next)
		if ctx.Err() != nil { // Harm may have gone unseen.
			return false
		} else if harm != "" {
			for _, n := range r.mends {
				m.reasons[n] = describe(r.clauses[0]) + " would mend it, but " + harm
			}
			return false
		}
		m.model, m.repairs = next, append(m.repairs, r)
	}
	for _, n := range r.mends {
		delete(m.open, n)
		delete(m.reasons, n)
	}
	return true
}

func describe(c clause) string { return "the " + string(c.Role) + " " + c.Formula.String() }

// add gives clauses their labels, and returns the model with them. All else about them is as in a pattern.
func (r *repair) add(model *translate.Model, clauses []amend.Clause, pattern clause) *translate.Model {
	for _, c := range clauses {
		c.Label = amend.Label(model, c)
		pattern.Clause = c
		model, r.clauses = amend.Model(model, []amend.Clause{c}), append(r.clauses, pattern)
	}
	return model
}
