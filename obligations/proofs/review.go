package proofs

// This file records evb's proofs in Rodin's files.

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
)

// A State is where an obligation stands in Rodin after a review.
type State string

// The states.
const (
	Recorded State = "recorded" // evb proved it, and its proof is now a review by evb
	Closed   State = "closed"   // Rodin has a valid proof or review already
	Left     State = "left"     // evb proved it, and recorded nothing
	Open     State = "open"     // neither evb nor Rodin has a proof
	Refuted  State = "refuted"  // evb has a counterexample
)

// An Entry is what a review does about one obligation.
type Entry struct {
	Obligation *obligations.Obligation
	State      State
	Reason     string // why it is Left or Open, or which stored proof a refutation conflicts with
}

// A Solver gives each obligation a verdict, in order, and says which hypotheses each proof uses.
type Solver func(context.Context, []*obligations.Obligation) ([]check.Result, error)

// A Plan is a review that has not been written yet.
type Plan struct {
	Entries []Entry  // in the order of the obligations
	Files   []string // those that Write changes

	edits     []output.Edit
	originals []output.Original
}

// Review reads Rodin's files for the obligations, has them solved, and plans to record each that
// is proved as reviewed. It plans no change to a valid proof, nor to one that a person worked on.
// It fails before it solves anything if the project is in an archive, or a file cannot be used.
func Review(ctx context.Context, list []*obligations.Obligation, solve Solver) (*Plan, error) {
	plan := &Plan{Entries: make([]Entry, len(list))}
	components, err := openComponents(ctx, list)
	if err != nil {
		return nil, err
	}
	results, err := solve(ctx, list)
	if err != nil {
		return nil, err
	}
	// A goal that Rodin words in its own way needs a proof of its own.
	var reworded []*obligations.Obligation
	var waiting []*candidate
	for i, r := range results {
		c := components[stemOf(r.Obligation)].consider(&plan.Entries[i], r)
		switch {
		case c == nil:
		case c.reworded != nil:
			reworded, waiting = append(reworded, c.reworded), append(waiting, c)
		default:
			c.record(r)
		}
	}
	if len(reworded) > 0 {
		if results, err = solve(ctx, reworded); err != nil {
			return nil, err
		}
		for i, c := range waiting {
			c.record(results[i])
		}
	}
	for _, stem := range slices.Sorted(maps.Keys(components)) {
		if err := plan.add(components[stem]); err != nil {
			return nil, err
		}
	}
	return plan, nil
}

func openComponents(ctx context.Context, list []*obligations.Obligation) (map[string]*component, error) {
	components, anyInRodin := map[string]*component{}, false
	for _, o := range list {
		stem := stemOf(o)
		if components[stem] != nil {
			continue
		}
		if archive := load.Archive(stem); archive != "" {
			return nil, fmt.Errorf("%s is an archive, which evb does not write to; unpack it, and give the folder", archive)
		}
		c, err := openComponent(o)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		components[stem], anyInRodin = c, anyInRodin || c.inRodin
	}
	if len(list) > 0 && !anyInRodin {
		return nil, fmt.Errorf("%s is text, which Rodin does not read; review the project that evb convert --to rodin makes of it", sourceOf(list[0]))
	}
	return components, nil
}

// add plans a component's edits. Its statuses go first: Rodin works a missing status out
// again, so it does no harm if the proofs then fail to follow.
func (p *Plan) add(c *component) error {
	statuses, err := c.statuses.Edits()
	if err != nil {
		return err
	}
	proofs, err := c.proofs.Edits()
	if err != nil || len(proofs) == 0 {
		return err
	}
	for _, edit := range slices.Concat(statuses, proofs) {
		p.edits, p.Files = append(p.edits, edit), append(p.Files, edit.Path)
	}
	p.originals = append(p.originals, c.source, c.generated.Original, c.statuses.Original)
	return nil
}

// Write makes the changes. It makes none, and its error wraps [output.ErrChanged], if one of the
// files that they rest on has changed since [Review] read it. Whatever happens, each file is whole.
func (p *Plan) Write(ctx context.Context) error { return output.Replace(ctx, p.edits, p.originals) }
