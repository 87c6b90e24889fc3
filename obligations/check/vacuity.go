package check

// This file finds hypotheses that contradict each other, under which every
// obligation is proved for an empty reason.

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate"
)

// The codes of the warnings in an [Outcome].
const (
	CodeContradictoryAxioms     eventb.Code = "contradictory-axioms"
	CodeContradictoryInvariants eventb.Code = "contradictory-invariants"
	CodeContradictoryGuards     eventb.Code = "contradictory-guards"
)

// contradictionTimeout bounds one look for a contradiction. Most find none, and
// must not cost more than the obligations do.
const contradictionTimeout = 200 * time.Millisecond

// A layer is the hypotheses that one context, machine or event adds to those
// of the layers below it.
type layer struct {
	below      []*layer
	inherited  []*translate.Predicate
	own        []*translate.Predicate
	warning    eventb.Diagnostic // its message has a %s for the culprits
	consistent bool              // some result came with a model of it
	culprits   []int             // indices into own of clauses that cannot all hold
}

// layers finds the layer of a context, machine or event, and lists them in the
// order made, so that each comes after those below it.
type layers struct {
	of   map[any]*layer
	list []*layer
}

func (ls *layers) get(owner any, build func() *layer) *layer {
	if ls.of[owner] == nil {
		l := build()
		l.warning.Severity = eventb.Warning
		ls.of[owner], ls.list = l, append(ls.list, l)
	}
	return ls.of[owner]
}

func (ls *layers) context(c *translate.Context) *layer {
	return ls.get(c, func() *layer {
		l := ls.joining(c.Extends, c.Ancestors, c.Axioms)
		l.warning = eventb.Diagnostic{Code: CodeContradictoryAxioms, Pos: c.Pos, Component: c.Name, Element: c.Name,
			Message: "the axioms are contradictory (%s), so whatever depends on them is proved for an empty reason"}
		return l
	})
}

// joining returns a layer over some contexts. Contexts that are each consistent
// may contradict each other, so if there are several their axioms count as its own.
func (ls *layers) joining(direct, all []*translate.Context, own []*translate.Predicate) *layer {
	l := &layer{own: own}
	for _, c := range direct {
		l.below = append(l.below, ls.context(c))
	}
	for _, c := range all {
		l.inherited = append(l.inherited, c.Axioms...)
	}
	if len(direct) > 1 {
		l.inherited, l.own = nil, append(l.inherited, own...)
	}
	return l
}

func (ls *layers) machine(m *translate.Machine) *layer {
	return ls.get(m, func() *layer {
		seen := ls.joining(m.Sees, m.Contexts, nil)
		seen.warning = eventb.Diagnostic{Severity: eventb.Warning, Code: CodeContradictoryAxioms, Pos: m.Pos, Component: m.Name, Element: m.Name,
			Message: "the axioms that it sees are contradictory (%s), so all its obligations are proved for an empty reason"}
		own := m.OwnInvariants()
		l := &layer{own: own, inherited: append(m.Axioms(), m.Invariants[:len(m.Invariants)-len(own)]...), below: []*layer{seen}}
		if m.Refines != nil {
			abstract := ls.machine(m.Refines)
			l.below, seen.below = append(l.below, abstract), append(seen.below, abstract.below[0])
		}
		ls.list = append(ls.list, seen)
		l.warning = eventb.Diagnostic{Code: CodeContradictoryInvariants, Pos: m.Pos, Component: m.Name, Element: m.Name,
			Message: "the invariants are contradictory (%s), so its events' obligations are proved for an empty reason"}
		return l
	})
}

func (ls *layers) event(m *translate.Machine, e *translate.Event) *layer {
	return ls.get(e, func() *layer {
		l := &layer{own: e.Guards, inherited: append(m.Axioms(), m.Invariants...), below: []*layer{ls.machine(m)}}
		if e.Extended && len(e.Refines) == 1 {
			l.below = append(l.below, ls.event(m.Refines, e.Refines[0]))
		}
		l.warning = eventb.Diagnostic{Code: CodeContradictoryGuards, Pos: e.Pos, Component: m.Name, Element: m.Name + "/" + e.Label,
			Message: "the guards can never hold (%s), so the event cannot occur and its obligations are proved for an empty reason"}
		return l
	})
}

// under returns the layers of the results. Those of which a result has shown a
// model are marked as consistent.
func under(results []Result) []*layer {
	ls := layers{of: map[any]*layer{}}
	for _, r := range results {
		switch o := r.Obligation; {
		case o.Event != nil:
			l := ls.event(o.Machine, o.Event)
			if hasModel := r.Verdict == Refuted || r.Verdict == Bounded; hasModel && !o.Event.IsInitialisation() {
				l.consistent = l.consistent || slices.Contains(effectKinds, o.Kind)
				ls.machine(o.Machine).consistent = true
			}
		case o.Machine != nil:
			ls.machine(o.Machine)
		default:
			ls.context(o.Context)
		}
	}
	return ls.list
}

// findContradictions returns a warning for each lowest layer that is contradictory.
func (c *checker) findContradictions(ctx context.Context, results []Result) ([]eventb.Diagnostic, error) {
	all := under(results)
	var tasks []task
	for _, l := range all {
		if l.consistent || len(l.own) == 0 {
			continue
		}
		k := digest("contradiction", len(l.own), c.keys.sequent(formulas(slices.Concat(l.inherited, l.own)), formula.Bottom))
		var known bool
		if l.culprits, known = recall[[]int](c, k); !known {
			tasks = append(tasks, func(ctx context.Context) {
				var f footing
				l.culprits, f = c.culprits(ctx, l)
				remember(ctx, c, k, l.culprits, f)
			})
		}
	}
	if err := c.perform(ctx, tasks); err != nil {
		return nil, err
	}
	var warnings []eventb.Diagnostic
	contradictory := map[*layer]bool{}
	for _, l := range all {
		contradictory[l] = slices.ContainsFunc(l.below, func(b *layer) bool { return contradictory[b] })
		if len(l.culprits) > 0 && !contradictory[l] {
			contradictory[l] = true
			warnings = append(warnings, l.diagnostic())
		}
	}
	return warnings, nil
}

// culprits returns a few of a layer's clauses that cannot all hold, or none if
// the cheapest step of the plan finds no contradiction.
func (c *checker) culprits(ctx context.Context, l *layer) ([]int, footing) {
	deadline := time.Now().Add(c.Timeout)
	hypotheses, own := formulas(l.inherited), formulas(l.own)
	try := func(clauses []int) answer {
		chosen := make([]*formula.Formula, len(clauses))
		for i, index := range clauses {
			chosen[i] = own[index]
		}
		// With the clauses in the goal, the prover knows where to start.
		goal := formula.New(formula.Not, formula.Conjoin(chosen...))
		return decide(ctx, c.plan[:1], &sequent{hypotheses: hypotheses, goal: goal}, min(contradictionTimeout, time.Until(deadline)))
	}
	kept := make([]int, len(own))
	for i := range kept {
		kept[i] = i
	}
	if a := try(kept); a.Verdict != Proved {
		return nil, a.footing
	}
	// Drop ever smaller stretches of clauses while the contradiction stays.
	for stretch := (len(kept) + 1) / 2; stretch > 0; stretch /= 2 {
		for start := 0; start < len(kept); {
			fewer := slices.Concat(kept[:start], kept[min(start+stretch, len(kept)):])
			if len(fewer) > 0 && try(fewer).Verdict == Proved {
				kept = fewer
			} else {
				start += stretch
			}
		}
	}
	return kept, firm
}

func (l *layer) diagnostic() eventb.Diagnostic {
	labels := make([]string, len(l.culprits))
	for i, index := range l.culprits {
		clause := l.own[index]
		if labels[i] = clause.Label; clause.From != l.warning.Component {
			labels[i] += " of " + clause.From
		}
	}
	d := l.warning
	d.Message = fmt.Sprintf(d.Message, "see "+strings.Join(labels, ", "))
	return d
}

func formulas(predicates []*translate.Predicate) []*formula.Formula {
	list := make([]*formula.Formula, len(predicates))
	for i, p := range predicates {
		list[i] = p.Formula
	}
	return list
}
