package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/progress"
	"github.com/evb-toolkit/evb/cmd/evb/internal/report"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/obligations/suggest"
	"github.com/evb-toolkit/evb/translate"
)

func init() { register((*app).suggestCommand) }

// suggestFlags are the flags of evb suggest.
type suggestFlags struct {
	checkFlags
	add     []string
	timeout time.Duration
	apply   bool
}

var clauseKinds = []string{"invariants", "guards", "axioms"}

func (a *app) suggestCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "suggest [PATH]",
		Short: "Propose the invariants, guards and axioms that refuted obligations need",
		Long: `Propose a few short clauses with which the refuted obligations are proved:

  an invariant  where the state in which one fails cannot be reached
  a guard       where it can. A guard changes what the model means, so read what it forbids
  an axiom      where a set or a constant is too free

The clauses are checked before they are shown. With them, the obligations that they mend are
proved, and so are their own, in the refinements too. Nothing is written without --apply.

The exit status is 0 if, with the suggestions, every selected obligation is proved, and otherwise 3.`,
		Example: `  evb suggest my-project
  evb suggest my-project --machine m2 --add invariants --timeout 5m
  evb suggest my-project --apply`,
		Args: optionalPath,
	}
	f, flags := &suggestFlags{}, cmd.Flags()
	flags.SortFlags = false
	f.selected.addObligationFlags(cmd)
	flags.StringSliceVar(&f.add, "add", clauseKinds, "the `KINDS` of clause allowed")
	completeFlag(cmd, "add", cobra.FixedCompletions(clauseKinds, cobra.ShellCompDirectiveNoFileComp))
	flags.BoolVar(&f.apply, "apply", false, "write the clauses into the source files")
	flags.DurationVar(&f.timeout, "timeout", suggest.DefaultTimeout, "time for the whole search")
	flags.DurationVar(&f.options.Timeout, "proof-timeout", 0, "time for each obligation, in place of the budget of work, as --timeout is in evb check")
	f.scope = addScope(cmd, "the largest carrier set searched, or the largest for one set (repeatable)")
	addJobs(cmd, &f.options.Jobs, "obligations checked")
	flags.BoolVar(&f.noCache, "no-cache", false, "neither read nor write the verdict cache")
	f.yices, f.format = addYicesFlags(cmd), addFormat(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		request, err := f.request()
		if err != nil {
			return err
		}
		return a.suggest(cmd.Context(), pathArgument(args), f, request)
	}
	return cmd
}

func (f *suggestFlags) request() (suggest.Request, error) {
	request := suggest.Request{Selection: f.selected.Selection, Timeout: f.timeout}
	f.options.Scope = f.scope.scope()
	switch {
	case f.timeout <= 0:
		return request, errors.New("--timeout must be more than zero")
	case f.options.Timeout < 0:
		return request, errors.New("--proof-timeout must not be negative")
	case len(f.add) == 0:
		return request, fmt.Errorf("--add needs some of %s", strings.Join(clauseKinds, ", "))
	}
	for _, word := range f.add {
		kind := translate.Role(strings.TrimSuffix(strings.TrimSpace(word), "s"))
		if kind != translate.RoleInvariant && kind != translate.RoleGuard && kind != translate.RoleAxiom {
			return request, fmt.Errorf("--add: unknown kind %q; the kinds are %s", word, strings.Join(clauseKinds, ", "))
		}
		request.Add = append(request.Add, kind)
	}
	return request, checkJobs(f.options.Jobs)
}

func (a *app) suggest(ctx context.Context, path string, f *suggestFlags, request suggest.Request) error {
	w, err := a.open(ctx, path)
	if err != nil {
		return err
	}
	checker := f.newChecker(a, path)
	defer checker.Close()
	found, err := a.findSuggestions(ctx, checker, w, request)
	if err != nil {
		return err
	}
	a.diagnose(w, found.Warnings...)
	if len(found.Unchecked) > 0 {
		a.raise(exitError)
	} else if !found.Complete {
		a.raise(exitUndecided)
	}
	_ = a.errs.Flush() // The warnings come first, and a failure must not cost the report.
	shown := report.Suggestions{Report: found, Snapshot: w.Snapshot}
	var unwritten error // The suggestions are shown all the same.
	if shown.Applying = f.apply; f.apply {
		shown.Written, unwritten = found.Apply(ctx)
	}
	if f.format.value == formatJSON {
		return errors.Join(a.writeJSON(w, shown.JSON()...), unwritten)
	}
	shown.Write(a.out)
	return unwritten
}

// findSuggestions shows a progress bar on a terminal.
func (a *app) findSuggestions(ctx context.Context, checker *pipeline.Checker, w *workspace, request suggest.Request) (*suggest.Report, error) {
	if a.errs.Terminal && os.Getenv("TERM") != "dumb" {
		if _, err := checker.Solvers(ctx); err != nil { // An installation prints a notice.
			return nil, err
		}
		bar := progress.Start(os.Stderr)
		defer bar.Stop()
		request.Progress = func(doing string, done, total int) { bar.Set(done, total, terminal.Safe(doing)) }
	}
	return suggest.Find(ctx, checker, w.Snapshot, request)
}
