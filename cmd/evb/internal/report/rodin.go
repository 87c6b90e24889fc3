package report

// This file says what Rodin's stored proofs have to do with a result.

import (
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/obligations/check"
)

// RodinNote says in a sentence what became of the obligation's proof in Rodin, or returns "".
func (e *Entry) RodinNote() string {
	switch stored := e.Rodin; {
	case stored == nil:
		return ""
	case stored.Unfit != "":
		return "Rodin's proof at " + stored.Pos.String() + " is not accepted: " + stored.Unfit
	case e.Verdict == check.Refuted:
		return "this conflicts with Rodin's proof of the same sequent at " + stored.Pos.String() + "; replay that proof"
	default:
		return "discharged by Rodin's proof at " + stored.Pos.String()
	}
}

// rodinRow returns the note with its formula, and not its path, spelt as the user asked.
func (e *Entry) rodinRow(p *terminal.Printer) string {
	if e.Rodin == nil {
		return ""
	}
	return strings.TrimSuffix(e.RodinNote(), e.Rodin.Unfit) + shorten(p, e.Rodin.Unfit)
}

type jsonRodinProof struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Fits   bool   `json:"fits"`
	Reason string `json:"reason"`
}

func newJSONRodinProof(e Entry) *jsonRodinProof {
	if e.Rodin == nil {
		return nil
	}
	return &jsonRodinProof{e.Rodin.Pos.File, e.Rodin.Pos.Line, e.Rodin.Unfit == "", e.RodinNote()}
}

// groundsAndRodinNote is for a format that has one line for both.
func (e *Entry) groundsAndRodinNote() string {
	if e.Rodin == nil || e.Verdict == check.Accepted {
		return e.Grounds()
	}
	return e.Grounds() + "; " + e.RodinNote()
}
