package check

// This file sorts the hypotheses of obligations into layers: axioms, invariants and guards.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/translate"
)

// The codes of the warnings in an [Outcome].
const (
	CodeContradictoryAxioms     eventb.Code = "contradictory-axioms"
	CodeContradictoryInvariants eventb.Code = "contradictory-invariants"
	CodeContradictoryGuards     eventb.Code = "contradictory-guards"
)

// A layer is the hypotheses that one context, machine or event adds to those
// of the layers below it.
type layer struct {
	below     []*layer
	inherited []*translate.Predicate
	own       []*translate.Predicate
	warning   eventb.Diagnostic // its message has a %s for any theorems, and one for the culprits
	modelled  bool              // some result came with a model of it
	searched  bool              // the search proved something under it, as it does on finding a contradiction
	consistency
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
			Message: "the axioms%s are contradictory (%s), so whatever depends on them is proved for an empty reason"}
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
			Message: "the axioms%s that it sees are contradictory (%s), so all its obligations are proved for an empty reason"}
		own := m.OwnInvariants()
		l := &layer{own: own, inherited: append(m.Axioms(), m.Invariants[:len(m.Invariants)-len(own)]...), below: []*layer{seen}}
		if m.Refines != nil {
			abstract := ls.machine(m.Refines)
			l.below, seen.below = append(l.below, abstract), append(seen.below, abstract.below[0])
		}
		ls.list = append(ls.list, seen)
		l.warning = eventb.Diagnostic{Code: CodeContradictoryInvariants, Pos: m.Pos, Component: m.Name, Element: m.Name,
			Message: "the invariants%s are contradictory (%s), so its events' obligations are proved for an empty reason"}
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
			Message: "the guards%s can never hold (%s), so the event cannot occur and its obligations are proved for an empty reason"}
		return l
	})
}

// under returns the layers of the results. Those of which a result has shown a
// model are marked.
func under(results []Result) []*layer {
	ls := layers{of: map[any]*layer{}}
	for _, r := range results {
		var l *layer
		switch o := r.Obligation; {
		case o.Event != nil:
			l = ls.event(o.Machine, o.Event)
			if hasModel := r.Verdict == Refuted || r.Verdict == Bounded; hasModel && !o.Event.IsInitialisation() {
				l.modelled = l.modelled || slices.Contains(effectKinds, o.Kind)
				ls.machine(o.Machine).modelled = true
			}
		case o.Machine != nil:
			l = ls.machine(o.Machine)
		default:
			l = ls.context(o.Context)
		}
		if r.Verdict == Proved && r.By == BySearch {
			l.markSearched()
		}
	}
	return ls.list
}

func (l *layer) markSearched() {
	if !l.searched {
		l.searched = true
		for _, b := range l.below {
			b.markSearched()
		}
	}
}

func (l *layer) diagnostic() eventb.Diagnostic {
	labels := make([]string, len(l.Culprits))
	theorems := ""
	for i, index := range l.Culprits {
		clause := l.own[index]
		if labels[i] = clause.Label; clause.From != l.warning.Component {
			labels[i] += " of " + clause.From
		}
		if clause.Theorem {
			labels[i], theorems = "theorem "+labels[i], " and theorems"
		}
	}
	d := l.warning
	d.Message = fmt.Sprintf(d.Message, theorems, "see "+strings.Join(labels, ", "))
	return d
}
