package prove

// This file says what a failed proof left open, and what it lacked.

import (
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/logic"
)

// A Gap is the part of a goal that was not proved.
type Gap struct {
	// Conclusion is one conjunct of the goal, and Premises are what the goal assumes there.
	// The variables of the goal's ∀ are free in both.
	Premises   []*formula.Formula
	Conclusion *formula.Formula
	Whole      bool // the goal has no other conjunct
	// Lacks, if it is not empty, is a predicate that the prover could not show, and under which the
	// hypothesis with the index From would bear on the conclusion. It need not be true.
	Lacks string
	From  int
}

// A lack is a condition of a hypothesis.
type lack struct {
	text string
	from origin
}

// lacking returns the nearest condition that alone keeps a hypothesis from contradicting the
// assumptions in the latest model.
func (a *attempt) lacking(assumptions []*logic.Term) lack {
	for _, root := range a.roots[:a.modelled] {
		from := a.node(root).origin
		if root.Op != formula.Or || from < 0 {
			continue
		}
		var escapes []*logic.Term
		bears := false
		for _, option := range root.Args {
			if a.model.holds(option) {
				escapes = append(escapes, option)
			}
			for _, conjunct := range option.Parts(formula.And) {
				bears = bears || slices.Contains(assumptions, a.store.Not(conjunct))
			}
		}
		if bears && len(escapes) == 1 && a.isInUsersTerms(escapes[0]) {
			return lack{new(logic.Printer).String(a.store.Not(escapes[0])), from}
		}
	}
	return lack{}
}

func (a *attempt) isInUsersTerms(t *logic.Term) bool {
	own := true
	a.walk(t, func(t *logic.Term) bool {
		own = own && t.Op != logic.Witness && t.Op != logic.Ite && t.Index == 0 && (t.Op != formula.Ident || t.Name != "")
		return own
	})
	return own
}
