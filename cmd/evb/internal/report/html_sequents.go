package report

// This file packs the sequents of a page for its script. Thousands of them may share
// hundreds of hypotheses, so each costs only a few numbers and the texts that are new.

import (
	"slices"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/translate"
)

// A textID is a place in the Texts of a sequentStore.
type textID int

type sequentStore struct {
	Texts      []terminal.Text `json:"texts"`
	Hypotheses [][3]textID     `json:"hypotheses"` // role, origin and formula
	Sequents   []packedSequent `json:"sequents"`   // one for each row of the table

	printer *terminal.Printer
	textIDs map[terminal.Text]textID
	numbers map[*translate.Predicate]int // places in Hypotheses
}

type packedSequent struct {
	Ranges [][2]int  `json:"ranges"`         // of hypotheses, each without its end
	Uses   []int     `json:"uses,omitempty"` // the hypotheses that a proof needs
	About  [4]textID `json:"about"`          // goal, position, grounds and advice
}

func newSequentStore(p *terminal.Printer, r *Report) *sequentStore {
	s := &sequentStore{printer: p, textIDs: map[terminal.Text]textID{}, numbers: map[*translate.Predicate]int{}}
	// The last obligation of a component tends to have the most hypotheses. Numbered first, they make long ranges.
	for i := range slices.Backward(r.Entries) {
		e := &r.Entries[i]
		s.Sequents = append(s.Sequents, packedSequent{s.ranges(e.Obligation.Hypotheses()), s.uses(e), [...]textID{
			s.text(p.Sprintf("%s", e.Obligation.Goal)), s.text(p.Sprintf("%s", e.Obligation.Pos)),
			s.text(p.Notation(e.groundsAndRodinNote())), s.text(p.Sprintf("%s", e.Advice)),
		}})
	}
	slices.Reverse(s.Sequents)
	return s
}

func (s *sequentStore) uses(e *Entry) []int {
	return jsondoc.Map(e.Uses, func(u check.Use) int { return s.number(u.Hypothesis) })
}

func (s *sequentStore) ranges(hypotheses []*translate.Predicate) [][2]int {
	ranges := [][2]int{}
	for _, h := range hypotheses {
		n := s.number(h)
		if last := len(ranges) - 1; last >= 0 && ranges[last][1] == n {
			ranges[last][1]++
		} else {
			ranges = append(ranges, [2]int{n, n + 1})
		}
	}
	return ranges
}

func (s *sequentStore) number(h *translate.Predicate) int {
	n, known := s.numbers[h]
	if !known {
		n = len(s.Hypotheses)
		s.numbers[h] = n
		s.Hypotheses = append(s.Hypotheses, [...]textID{
			s.text(terminal.Text(h.Role)), s.text(s.printer.Sprintf("%s/%s", h.From, h.Label)), s.text(s.printer.Sprintf("%s", h.Formula)),
		})
	}
	return n
}

func (s *sequentStore) text(text terminal.Text) textID {
	id, known := s.textIDs[text]
	if !known {
		id = textID(len(s.Texts))
		s.textIDs[text] = id
		s.Texts = append(s.Texts, text)
	}
	return id
}
