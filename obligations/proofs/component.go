package proofs

// This file decides, for one obligation, whether to record a review and what it says.

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/eventb/rodin"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/proofs/internal/fit"
	"github.com/evb-toolkit/evb/obligations/proofs/internal/store"
)

// A component is Rodin's files for one context or machine.
type component struct {
	inRodin   bool // Rodin has a source for it
	source    output.Original
	generated store.Obligations
	proofs    store.Proofs
	statuses  store.Statuses
	sequents  *fit.Builder
}

func openComponent(o *obligations.Obligation) (c *component, err error) {
	stem, ext := stemOf(o), rodin.ContextExt
	if o.Machine != nil {
		ext = rodin.MachineExt
	}
	_, missing := os.Stat(stem + ext)
	c = &component{inRodin: missing == nil || isXML(sourceOf(o)), sequents: fit.NewBuilder()}
	if c.source, err = output.Observe(sourceOf(o)); err != nil {
		return nil, err
	}
	if c.proofs, err = store.OpenProofs(stem + proofsExt); err != nil {
		return nil, err
	}
	if c.statuses, err = store.OpenStatuses(stem + statusesExt); err != nil {
		return nil, err
	}
	c.generated, err = store.OpenObligations(stem + obligationsExt)
	return c, err
}

// A candidate is an obligation that evb has proved, and whose stored proof may be replaced.
type candidate struct {
	*component
	entry  *Entry
	target *fit.Sequent // Rodin's
	// reworded has Rodin's goal in place of evb's, if the two differ.
	reworded *obligations.Obligation
}

const rebuild = "; build the project in Rodin, and review it again"

// consider fills in the entry for a result, and returns nil if there is nothing to record.
func (c *component) consider(entry *Entry, r check.Result) *candidate {
	o := r.Obligation
	if o.Language() != nil {
		*entry = Entry{Obligation: o, State: Left, Reason: "evb neither reads nor writes the proofs of a project that uses theories"}
		if r.Verdict == check.Refuted {
			*entry = Entry{Obligation: o, State: Refuted}
		} else if r.Verdict != check.Proved {
			entry.State = Open
		}
		return nil
	}
	own := c.sequents.New(o.Sequent())
	target, obstacle := c.rodinsSequent(o, own)
	stored := c.proofs.Proof(o.Name)
	sameGoal := target != nil && formula.Equal(target.Goal, o.Goal)
	// A proof of a goal that is not evb's does not settle evb's.
	closed := target != nil && c.closes(stored, o.Name, target) && (c.closes(stored, o.Name, own) || !sameGoal && isWD(o) && r.Verdict == check.Proved)
	*entry = Entry{Obligation: o, State: Left}
	switch {
	case r.Verdict == check.Refuted:
		if entry.State = Refuted; c.closes(stored, o.Name, own) {
			entry.Reason = fmt.Sprintf("this conflicts with the proof at %s", stored.Pos)
		}
	case closed:
		entry.State = Closed
	case r.Verdict != check.Proved:
		entry.State, entry.Reason = Open, cmp.Or(r.Reason, "evb found neither a proof nor a counterexample")
	case target == nil:
		entry.Reason = obstacle
	case !sameGoal && !isWD(o):
		entry.Reason = "its goal in " + filepath.Base(c.generated.Original.Path) + " is another" + rebuild
	default:
		if entry.Reason = c.protection(stored, o.Name, target, own); entry.Reason != "" {
			return nil
		}
		found := &candidate{component: c, entry: entry, target: target}
		if !sameGoal {
			// Rodin's wording may be undefined where evb's is true.
			found.reworded = o.WithGoal(formula.Conjoin(formula.Defined(target.Goal), target.Goal))
		}
		return found
	}
	return nil
}

func isWD(o *obligations.Obligation) bool {
	return o.Kind == obligations.WD || o.Kind == obligations.VWD || o.Kind == obligations.WWD
}

// rodinsSequent returns an obligation as Rodin last generated it, or as it would if the component
// has not been built. If there is no such sequent, it says why.
func (c *component) rodinsSequent(o *obligations.Obligation, own *fit.Sequent) (s *fit.Sequent, obstacle string) {
	file := filepath.Base(c.generated.Original.Path)
	switch {
	case !c.inRodin:
		return nil, "its source is text, which Rodin does not read"
	case c.generated.Exists():
		stored := c.generated.Sequent(o.Name)
		if stored == nil && o.Kind == obligations.SIM {
			return nil, "it is not in " + file + ": that is out of date, or this is a SIM that Rodin omits"
		} else if stored == nil {
			return nil, "it is not in " + file + rebuild
		}
		return c.sequents.Parse(stored), "evb cannot read it in " + file
	case o.Kind == obligations.WWD:
		// The values after the event are put in once the goal has been worded.
		if !formula.Equal(formula.RodinWording(formula.Defined(o.Subject)), formula.WD(o.Subject)) {
			return nil, "Rodin words its goal differently" + rebuild
		}
	case isWD(o):
		hypotheses, _ := o.Sequent()
		goal := formula.RodinWording(o.ExactGoal())
		if goal.Op == formula.True {
			return nil, "Rodin makes no such obligation"
		}
		return c.sequents.New(hypotheses, goal), ""
	}
	return own, ""
}

// closes reports whether Rodin counts a stored proof as discharging or reviewing the sequent. Only
// Rodin's own status can tell which reasoners, and which versions of them, the user has installed.
func (c *component) closes(p *store.Proof, name string, s *fit.Sequent) bool {
	if p == nil || p.Confidence <= store.Uncertain {
		return false
	}
	standing := s.Judge(p).Standing
	return standing == fit.Fits || (standing == fit.Outdated || standing == fit.Unlisted) && c.statuses.Closed(name)
}

// protection says why a stored proof must stay, or returns "".
func (c *component) protection(p *store.Proof, name string, sequents ...*fit.Sequent) string {
	if p == nil {
		return ""
	}
	if p.Manual && !p.Ours {
		return "someone has worked on its proof"
	}
	for _, s := range sequents {
		switch finding := s.Judge(p); {
		case c.closes(p, name, s):
			return "its proof fits only one of the sources and " + filepath.Base(c.generated.Original.Path) + rebuild
		case (finding.Standing == fit.Unreadable || finding.Standing == fit.Unlisted) && p.Confidence > 0:
			return "its proof may be valid: " + finding.Reason
		}
	}
	return ""
}

// record plans the review, given the result for the candidate's goal as Rodin words it.
func (c *candidate) record(r check.Result) {
	if r.Verdict != check.Proved {
		c.entry.Reason = "Rodin words its goal differently, and evb did not prove that one"
		return
	}
	review := store.Review{Goal: cmp.Or(c.target.GoalText, c.target.Goal.TypedString()), Types: map[string]string{}, Comment: "proved by evb"}
	formulas := []*formula.Formula{c.target.Goal}
	for _, use := range r.Uses {
		h := use.Hypothesis
		text, found := c.target.Text(h.Formula)
		if !found {
			c.entry.Reason = fmt.Sprintf("evb's proof uses %s, which %s lacks%s", h.Label, filepath.Base(c.generated.Original.Path), rebuild)
			return
		}
		if !slices.Contains(review.Hypotheses, text) {
			review.Hypotheses, formulas = append(review.Hypotheses, text), append(formulas, h.Formula)
		}
	}
	names := fit.Names(formulas)
	for _, name := range slices.Sorted(maps.Keys(names)) {
		if t := names[name]; t == formula.PowerType(formula.GivenType(name)) {
			review.Sets = append(review.Sets, name)
		} else {
			review.Types[name] = t.String()
		}
	}
	c.proofs.Record(c.entry.Obligation.Name, review)
	c.statuses.Forget(c.entry.Obligation.Name)
	c.entry.State = Recorded
}
