package session

// This file keeps the verdicts, and counts them by element.

import (
	"maps"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/symbols"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/translate"
)

// An Element names a component, or one of its events, labelled clauses or operators, across edits.
type Element struct {
	Kind      symbols.Kind // of the component
	Component string
	Label     string // empty for the component itself
}

// ElementsOf returns those that an obligation counts towards.
func ElementsOf(o *obligations.Obligation) []Element {
	named := func(label string) Element { return Element{ownerOf(o).kind, o.Component, label} }
	elements := []Element{named("")}
	if o.Theory != nil && o.Fact != nil {
		return append(elements, named(o.Fact.Label))
	}
	label, labelled := strings.CutSuffix(o.Name, "/"+string(o.Kind))
	if o.Event != nil {
		elements = append(elements, named(o.Event.Label))
		label, labelled = strings.TrimPrefix(label, o.Event.Label+"/"), o.Kind == obligations.INV
	}
	if labelled {
		elements = append(elements, named(label))
	}
	return elements
}

// An owner is a checked component. It stays the same for as long as its verdicts hold.
type owner struct {
	*translate.Component
	kind symbols.Kind
}

func ownerOf(o *obligations.Obligation) owner {
	switch {
	case o.Theory != nil:
		return owner{&o.Theory.Component, symbols.Theory}
	case o.Machine != nil:
		return owner{&o.Machine.Component, symbols.Machine}
	}
	return owner{&o.Context.Component, symbols.Context}
}

func ownersIn(model *translate.Model) (all []owner) {
	for _, t := range model.Theories {
		all = append(all, owner{&t.Component, symbols.Theory})
	}
	for _, c := range model.Contexts {
		all = append(all, owner{&c.Component, symbols.Context})
	}
	for _, m := range model.Machines {
		all = append(all, owner{&m.Component, symbols.Machine})
	}
	return all
}

// A Tally counts obligations by verdict.
type Tally struct {
	Proved, Refuted, Bounded, Unknown int
	Pending                           int
	// Stale says that these are the last complete counts, for an earlier text.
	Stale bool
}

// Add counts a result, which is nil while it is pending.
func (t *Tally) Add(result *check.Result) {
	switch {
	case result == nil:
		t.Pending++
	case result.Verdict == check.Proved:
		t.Proved++
	case result.Verdict == check.Refuted:
		t.Refuted++
	case result.Verdict == check.Bounded:
		t.Bounded++
	default:
		t.Unknown++
	}
}

// A slot is an obligation, and its result once that is known.
type slot struct {
	obligation *obligations.Obligation
	result     *check.Result
}

type verdicts struct {
	slots    map[owner][]slot // of the valid components whose obligations are known
	supports []*check.Result  // of other projects' theories, where proofs rest on them and they are not proved
	warnings []eventb.Diagnostic
	last     map[Element]Tally // the complete ones
	checking bool
	report   *pipeline.Report
	failure  error
	missing  error // why there is no solver
}

// keepOnly drops the verdicts of the components that a new view does not share.
func (d *verdicts) keepOnly(v *View) {
	kept, unchanged := map[owner][]slot{}, map[string]bool{}
	for _, c := range ownersIn(v.Model) {
		if slots, known := d.slots[c]; known {
			kept[c] = slots
		}
		if same, twin := unchanged[c.Name]; same || !twin {
			_, unchanged[c.Name] = kept[c]
		}
	}
	var warnings []eventb.Diagnostic
	for _, w := range d.warnings {
		if unchanged[w.Component] {
			warnings = append(warnings, w)
		}
	}
	d.slots, d.warnings, d.supports, d.report, d.checking = kept, warnings, nil, nil, v.Err == nil
}

// expect makes room for the results of all a view's obligations, which are in model order.
func (d *verdicts) expect(v *View, list []*obligations.Obligation) map[*obligations.Obligation]*slot {
	own := map[owner][]*obligations.Obligation{}
	for _, o := range list {
		own[ownerOf(o)] = append(own[ownerOf(o)], o)
	}
	slots := make(map[*obligations.Obligation]*slot, len(list))
	for _, c := range ownersIn(v.Model) {
		if _, known := d.slots[c]; !known && !c.Invalid {
			d.slots[c] = make([]slot, len(own[c]))
		}
		for i, o := range own[c] {
			d.slots[c][i].obligation, slots[o] = o, &d.slots[c][i]
		}
	}
	d.failure = nil
	return slots
}

func (d *verdicts) finish(report *pipeline.Report, err error) {
	d.report, d.failure, d.checking = report, err, false
}

// A State is a view, and what is known of its obligations so far.
type State struct {
	*View
	Results  []*check.Result // in model order
	Warnings []eventb.Diagnostic
	// Tallies has each element with obligations, and each component whose obligations are known.
	Tallies  map[Element]Tally
	Checking bool
	Report   *pipeline.Report // once the check is over
	Failure  error            // why there are no verdicts
}

// State returns the latest state. Its view is nil until the project has first been read.
func (s *Session) State() State {
	s.mu.Lock()
	defer s.mu.Unlock()
	state := State{View: s.view, Warnings: s.warnings, Tallies: map[Element]Tally{}, Checking: s.checking, Report: s.report, Failure: s.failure}
	if s.view == nil {
		return state
	}
	for _, c := range ownersIn(s.view.Model) {
		slots, known := s.slots[c]
		if known {
			state.Tallies[Element{Kind: c.kind, Component: c.Name}] = Tally{}
		}
		for _, slot := range slots {
			if slot.result != nil {
				state.Results = append(state.Results, slot.result)
			}
			for _, element := range ElementsOf(slot.obligation) {
				tally := state.Tallies[element]
				tally.Add(slot.result)
				state.Tallies[element] = tally
			}
		}
	}
	state.Results = append(state.Results, s.supports...)
	s.fillGaps(state)
	return state
}

// fillGaps puts the last complete tally in place of each that is not known yet.
func (d *verdicts) fillGaps(state State) {
	if state.Failure != nil {
		maps.DeleteFunc(state.Tallies, func(_ Element, t Tally) bool { return t.Pending > 0 })
		d.last = nil
	}
	last, stale := map[Element]Tally{}, map[Element]Tally{}
	present := map[string]bool{}
	for _, c := range ownersIn(state.Model) {
		present[c.Name] = true
	}
	for element, old := range d.last {
		_, listed := state.Tallies[Element{element.Kind, element.Component, ""}]
		now := state.Tallies[element]
		// A refutation is not kept waiting for the rest.
		if present[element.Component] && (!listed || now.Pending > 0 && now.Refuted == 0) {
			old.Stale = true
			last[element], stale[element] = old, old
		}
	}
	for element, now := range state.Tallies {
		if now.Pending == 0 {
			last[element] = now
		}
	}
	maps.Copy(state.Tallies, stale)
	d.last = last
}
