// Package proofs exchanges proofs with Rodin, through the files that Rodin keeps beside a component's source.
//
// [Accept] finds the obligations that Rodin has discharged, and [Review] records those that evb
// has proved. Neither believes a stored status: a proof counts only if it fits the sequent, which
// it does if it has the same goal and types, needs no hypothesis that the sequent lacks, and uses
// no reasoner that Rodin has revised since. The proof's steps are not replayed.
package proofs

import (
	"context"
	"errors"
	"path/filepath"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/rodin"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/proofs/internal/fit"
	"github.com/evb-toolkit/evb/obligations/proofs/internal/store"
)

// The extensions of a component's obligations, proofs and statuses.
const (
	obligationsExt = ".bpo"
	proofsExt      = ".bpr"
	statusesExt    = ".bps"
)

// sourceOf returns the file of an obligation's component.
func sourceOf(o *obligations.Obligation) string {
	if o.Machine != nil {
		return o.Machine.Pos.File
	}
	return o.Context.Pos.File
}

// stemOf returns the path of Rodin's files for an obligation's component, without an extension.
func stemOf(o *obligations.Obligation) string {
	source := sourceOf(o)
	if isXML(source) {
		return strings.TrimSuffix(source, filepath.Ext(source))
	}
	return filepath.Join(filepath.Dir(source), o.Component)
}

func isXML(source string) bool {
	ext := filepath.Ext(source)
	return strings.EqualFold(ext, rodin.MachineExt) || strings.EqualFold(ext, rodin.ContextExt) || strings.EqualFold(ext, rodin.TheoryExt)
}

// Accept looks up each result that is not proved in Rodin's proofs, and sets its Rodin field if a
// discharged proof is stored. If that fits, an undecided result becomes [check.Accepted], and a
// refuted one stays refuted. A proof file that cannot be used gets a warning, and accepts nothing.
func Accept(ctx context.Context, results []check.Result) ([]eventb.Diagnostic, error) {
	var (
		warnings []eventb.Diagnostic
		stem     string // one component's file is held at a time
		file     *store.Proofs
		sequents *fit.Builder
	)
	for i := range results {
		r := &results[i]
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if r.Verdict == check.Proved {
			continue
		}
		if next := stemOf(r.Obligation); next != stem {
			stem, file, sequents = next, nil, fit.NewBuilder()
			opened, err := store.OpenProofs(stem + proofsExt)
			if fault := (*store.Fault)(nil); errors.As(err, &fault) {
				fault.Severity, fault.Component = eventb.Warning, r.Obligation.Component
				fault.Message += "; none of its proofs is accepted"
				warnings = append(warnings, fault.Diagnostic)
			} else {
				file = &opened
			}
		}
		if file != nil {
			accept(r, file.Proof(r.Obligation.Name), sequents)
		}
	}
	return warnings, nil
}

func accept(r *check.Result, p *store.Proof, sequents *fit.Builder) {
	if p == nil || p.Confidence <= store.Uncertain {
		return
	}
	if r.Obligation.Language() != nil {
		r.Rodin = &check.RodinProof{Pos: p.Pos, Unfit: "it may rest on definitions and theorems of theories that have changed, or are not proved"}
		return
	}
	// The goal must be evb's. Where Rodin words a WD goal otherwise, its own may be weaker.
	r.Rodin = &check.RodinProof{Pos: p.Pos, Unfit: sequents.New(r.Obligation.Sequent()).Judge(p).Reason}
	if p.Confidence <= store.Reviewed {
		r.Rodin.Unfit = "it is reviewed, which is not a proof"
	}
	if r.Rodin.Unfit == "" && r.Verdict != check.Refuted {
		r.Finding = check.Finding{Verdict: check.Accepted, By: "Rodin"}
	}
}
