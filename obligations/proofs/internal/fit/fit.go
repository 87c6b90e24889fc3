// Package fit decides whether a stored proof is a proof of a given sequent.
//
// It follows Rodin: the goals are the same, the hypotheses that the proof needs are there, its names
// have the same types, those that it introduces are new, and its reasoners are current. Formulas are
// compared as typed trees. The steps themselves are not replayed.
package fit

import (
	"errors"
	"maps"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/proofs/internal/store"
)

// A Standing says how a proof relates to a sequent.
type Standing int

// The standings.
const (
	Fits       Standing = iota
	Broken              // it is about another sequent
	Outdated            // it would fit, but for a reasoner's version
	Unlisted            // it fits if the user has a reasoner that evb does not know
	Unreadable          // evb cannot tell
)

// A Finding is a standing and, unless the proof fits, the reason, which speaks of the proof as "it".
type Finding struct {
	Standing Standing
	Reason   string
}

// Judge compares a proof with the sequent. How far the proof has got does not matter here.
func (s *Sequent) Judge(p *store.Proof) Finding {
	if p.Unreadable != "" {
		return Finding{Unreadable, p.Unreadable}
	}
	for _, goal := range p.Goals {
		if f, finding := s.read(goal); finding.Standing == Unreadable {
			return finding
		} else if f == nil || !formula.Equal(f, s.Goal) {
			return Finding{Broken, "it is for another goal, " + goal.Text}
		}
	}
	for _, hypothesis := range p.Hypotheses {
		f, finding := s.read(hypothesis)
		if finding.Standing == Unreadable {
			return finding
		}
		if f != nil {
			if _, found := s.texts[formula.Key(f)]; found {
				continue
			}
		}
		return Finding{Broken, "it needs the hypothesis " + hypothesis.Text}
	}
	if finding := s.judgeTypes(p.Types); finding.Standing != Fits {
		return finding
	}
	for _, name := range p.Fresh {
		if s.types[name] != nil {
			return Finding{Broken, "it introduces the name " + name + ", which is now taken"}
		}
	}
	return judgeReasoners(p.Reasoners)
}

// read returns a proof's predicate as a formula over the sequent's names, or nil if it is not one.
func (s *Sequent) read(p store.Predicate) (*formula.Formula, Finding) {
	f, err := s.parse(p.Text)
	if fault := (*formula.Error)(nil); errors.As(err, &fault) && (fault.Kind == formula.SyntaxError || fault.Kind == formula.LimitError) {
		return nil, Finding{Unreadable, "evb cannot read its predicate " + p.Text}
	}
	if finding := s.judgeTypes(p.Types); err != nil || finding.Standing != Fits {
		return nil, finding
	}
	return f, Finding{}
}

// judgeTypes compares the types of the names that the sequent has. The others cannot affect its truth.
func (s *Sequent) judgeTypes(types map[string]string) Finding {
	for _, name := range slices.Sorted(maps.Keys(types)) {
		switch now, then := s.types[name], parseType(types[name]); {
		case then == nil:
			return Finding{Unreadable, "evb cannot read its type " + types[name]}
		case now != nil && now != then:
			return Finding{Broken, "it takes " + name + " to have the type " + types[name]}
		}
	}
	return Finding{}
}
