package check

// This file sorts the hypotheses of obligations into layers: axioms, invariants and guards.

import (
	"fmt"
	"maps"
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
	below    []*layer
	language *translate.Language
	theory   *translate.Theory // if its own hypotheses are that theory's axioms
	// inherited returns the hypotheses below, or those of them that are near its own if they are many.
	inherited   func() []*translate.Predicate
	own         []*translate.Predicate
	warning     eventb.Diagnostic // its message has a %s for any theorems, and one for the culprits
	modelled    bool              // some result came with a model of it
	met         []int             // culprits that a proof has shown
	examined    int               // once briefly, and perhaps once more thoroughly
	overElusive bool              // some layer below has no known model, so it is no use to seek one here
	consistency
}

// layers finds the layer of a context, machine or event, and lists them in the
// order made, so that each comes after those below it.
type layers struct {
	of          map[any]*layer
	list        []*layer
	backgrounds map[*translate.Component]*background
}

func constantly(clauses []*translate.Predicate) func() []*translate.Predicate {
	return func() []*translate.Predicate { return clauses }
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
		l.language, l.below = c.Language, append(l.below, ls.theories(c.Language)...)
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
	var inherited []*translate.Predicate
	for _, c := range all {
		inherited = append(inherited, c.Axioms...)
	}
	if len(direct) > 1 {
		inherited, l.own = nil, append(inherited, own...)
	}
	l.inherited = constantly(inherited)
	return l
}

func (ls *layers) machine(m *translate.Machine) *layer {
	return ls.get(m, func() *layer {
		seen := ls.joining(m.Sees, m.Contexts, nil)
		seen.warning = eventb.Diagnostic{Severity: eventb.Warning, Code: CodeContradictoryAxioms, Pos: m.Pos, Component: m.Name, Element: m.Name,
			Message: "the axioms%s that it sees are contradictory (%s), so all its obligations are proved for an empty reason"}
		seen.language, seen.below = m.Language, append(seen.below, ls.theories(m.Language)...)
		own := m.OwnInvariants()
		l := &layer{language: m.Language, own: own, inherited: constantly(append(m.Axioms(), m.Invariants[:len(m.Invariants)-len(own)]...)), below: []*layer{seen}}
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
		l := &layer{language: m.Language, own: e.Guards, below: []*layer{ls.machine(m)}}
		if ls.backgrounds[&m.Component] == nil {
			ls.backgrounds[&m.Component] = newBackground(append(m.Axioms(), m.Invariants...))
		}
		b := ls.backgrounds[&m.Component]
		l.inherited = func() []*translate.Predicate {
			if len(b.clauses) > fewHypotheses {
				return b.near(formulas(e.Guards), len(b.clauses))
			}
			return b.clauses
		}
		if e.Extended && len(e.Refines) == 1 {
			l.below = append(l.below, ls.event(m.Refines, e.Refines[0]))
		}
		l.warning = eventb.Diagnostic{Code: CodeContradictoryGuards, Pos: e.Pos, Component: m.Name, Element: m.Name + "/" + e.Label,
			Message: "the guards%s can never hold (%s), so the event cannot occur and its obligations are proved for an empty reason"}
		return l
	})
}

// under returns the layers of the results. Those of which a result has shown a
// model, or a contradiction, are marked.
func (r *run) under(results []Result) []*layer {
	ls := layers{of: map[any]*layer{}, backgrounds: maps.Clone(r.backgrounds)}
	for _, result := range results {
		var l *layer
		switch o := result.Obligation; {
		case o.Event != nil:
			l = ls.event(o.Machine, o.Event)
			if hasModel := result.Verdict == Refuted || result.Verdict == Bounded; hasModel && !o.Event.IsInitialisation() {
				l.modelled = l.modelled || slices.Contains(effectKinds, o.Kind)
				ls.machine(o.Machine).modelled = true
			}
		case o.Machine != nil:
			l = ls.machine(o.Machine)
		default:
			l = ls.context(o.Context)
		}
		if result.Contradictory {
			l.blame(slices.DeleteFunc(slices.Clone(result.Uses), func(u Use) bool { return isFact(u.Hypothesis) }))
			blameTheories(ls.theories(result.Obligation.Language()), result.Uses)
		}
	}
	return ls.list
}

// blame records a contradiction that a proof has met, in the lowest layer that has all its
// clauses. It reports whether there is one: witnesses and actions are in none.
func (l *layer) blame(uses []Use) bool {
	has := func(clause *translate.Predicate) bool {
		return slices.ContainsFunc(uses, func(u Use) bool { return u.Hypothesis == clause })
	}
	visible := slices.Concat(l.inherited(), l.own)
	if l.warning.Code == CodeContradictoryGuards {
		visible = slices.Concat(l.below[0].inherited(), l.below[0].own, l.own)
	}
	if slices.ContainsFunc(uses, func(u Use) bool { return !slices.Contains(visible, u.Hypothesis) }) {
		return false
	}
	if l.met == nil && !slices.ContainsFunc(l.below, func(b *layer) bool { return b.blame(uses) }) {
		for i, clause := range l.own {
			if has(clause) {
				l.met = append(l.met, i)
			}
		}
	}
	return true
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
