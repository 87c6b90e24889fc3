package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/proofs"
)

func init() { register((*app).reviewCommand) }

func (a *app) reviewCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "review [PATH]",
		Short: "Record evb's proofs in Rodin's proof files, as reviewed",
		Long: `Check the obligations, and record each that evb proves in its component's .bpr file, as a
review with the hypotheses that the proof uses. Rodin then lists only what still needs a person.

A valid proof is never replaced, nor one that a person has worked on. Close the project in Rodin
first, and refresh and build it afterwards.

The exit status is 1 if anything is refuted, and otherwise 3 if neither evb nor Rodin proves something.`,
		Example: `  evb review my-project --dry-run
  evb review my-project
  evb review my-project --machine m2 --timeout 30s`,
		Args: optionalPath,
	}
	f := &checkFlags{}
	cmd.Flags().SortFlags = false
	dryRun := cmd.Flags().Bool("dry-run", false, "say what would be recorded, and write nothing")
	f.selected.addObligationFlags(cmd)
	f.addSolving(cmd)
	f.format = addFormat(cmd)
	cmd.Flags().BoolVarP(&f.verbose, "verbose", "v", false, "list every obligation")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := f.resolve(); err != nil {
			return err
		}
		return a.review(cmd.Context(), pathArgument(args), f, *dryRun)
	}
	return cmd
}

func (a *app) review(ctx context.Context, path string, f *checkFlags, dryRun bool) error {
	w, err := a.open(ctx, path)
	if err != nil {
		return err
	}
	checker := f.newChecker(a, path)
	defer checker.Close()
	plan, warnings, err := checker.Review(ctx, w.Snapshot, f.selected.Selection)
	a.diagnose(w, warnings...)
	if err == nil && !dryRun {
		err = plan.Write(ctx)
	}
	if err != nil {
		return err
	}
	counts := map[proofs.State]int{}
	for _, state := range reviewStates {
		counts[state] = 0
	}
	for _, e := range plan.Entries {
		counts[e.State]++
	}
	if counts[proofs.Refuted] > 0 {
		a.raise(exitFailed)
	}
	if counts[proofs.Open] > 0 {
		a.raise(exitUndecided)
	}
	if f.format.value == formatJSON {
		return a.writeJSON(w,
			jsondoc.List("results", plan.Entries, newReviewJSON), jsondoc.Field{Key: "summary", Value: counts},
			jsondoc.Field{Key: "files", Value: append([]string{}, plan.Files...)}, jsondoc.Field{Key: "dryRun", Value: dryRun})
	}
	for _, e := range plan.Entries {
		if f.verbose || e.State != proofs.Closed && (e.State != proofs.Recorded || dryRun) {
			a.out.Printf("%s %s", terminal.Pad(reviewWord(e.State, dryRun), len(reviewWord(proofs.Recorded, dryRun))), w.Qualify(e.Obligation.Project, e.Obligation.FullName()))
			if e.Reason != "" {
				a.out.Printf("   %s", a.out.Paint(terminal.Dim, e.Reason))
			}
			a.out.Printf("\n")
		}
	}
	a.printReviewSummary(plan, counts, dryRun)
	return nil
}

var reviewStates = []proofs.State{proofs.Recorded, proofs.Closed, proofs.Left, proofs.Open, proofs.Refuted}

func reviewWord(state proofs.State, dryRun bool) string {
	if state == proofs.Recorded && dryRun {
		return "would record"
	}
	return string(state)
}

func (a *app) printReviewSummary(plan *proofs.Plan, counts map[proofs.State]int, dryRun bool) {
	verb, phrases := "wrote", map[proofs.State]string{
		proofs.Recorded: "recorded as reviewed", proofs.Closed: "closed in Rodin already",
		proofs.Left: "proved but left alone", proofs.Open: "open", proofs.Refuted: "refuted",
	}
	if dryRun {
		verb, phrases[proofs.Recorded] = "would write", "to record as reviewed"
	}
	for _, file := range plan.Files {
		a.out.Printf("%s %s\n", verb, file)
	}
	a.out.Printf("%s", terminal.Count(len(plan.Entries), "obligation"))
	separator := ": "
	for _, state := range reviewStates {
		if counts[state] > 0 {
			a.out.Printf("%s%d %s", separator, counts[state], phrases[state])
			separator = ", "
		}
	}
	a.out.Printf("\n")
	if len(plan.Files) > 0 && !dryRun {
		a.out.Printf("Refresh and build the project in Rodin to see the reviews.\n")
	}
}

type reviewJSON struct {
	Project   string           `json:"project"`
	Component string           `json:"component"`
	Name      string           `json:"name"`
	Kind      obligations.Kind `json:"kind"`
	State     proofs.State     `json:"state"`
	Reason    string           `json:"reason"`
}

func newReviewJSON(e proofs.Entry) reviewJSON {
	o := e.Obligation
	return reviewJSON{o.Project, o.Component, o.Name, o.Kind, e.State, e.Reason}
}
