package check

// This file tells a user what a failed proof left open, and so which theorem to add.

import (
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/translate"
)

// openCase names the part of the goal that was not proved, unless that is the whole goal.
func openCase(gap *prove.Gap) string {
	const lastPremises = 3
	if gap == nil || gap.Whole {
		return ""
	}
	text := "the open case is " + abridge(gap.Conclusion.String())
	if len(gap.Premises) == 0 {
		return text
	}
	shown := gap.Premises[max(len(gap.Premises)-lastPremises, 0):]
	premises := abridge(formula.Conjoin(shown...).String())
	if len(shown) < len(gap.Premises) {
		premises = "… ∧ " + premises
	}
	return text + ", where " + premises
}

// lack names a condition under which some hypothesis would have helped.
func lack(gap *prove.Gap, hypotheses []*translate.Predicate) string {
	if gap == nil || gap.Lacks == "" {
		return ""
	}
	user := "a hypothesis"
	if h := hypotheses[gap.From]; h.Label != "" {
		user = h.From + "/" + h.Label
	}
	return "stating " + abridge(gap.Lacks) + ", which the prover lacked in order to use " + user
}

func abridge(text string) string {
	const mostRunes = 200
	if runes := []rune(text); len(runes) > mostRunes {
		return strings.TrimSpace(string(runes[:mostRunes])) + " …"
	}
	return text
}
