package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/progress"
	"github.com/evb-toolkit/evb/cmd/evb/internal/render"
	"github.com/evb-toolkit/evb/cmd/evb/internal/report"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/cmd/evb/internal/watch"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
)

func init() { register((*app).checkCommand) }

func (a *app) checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check [PATH]",
		Short: "Prove or refute every proof obligation",
		Long: `Generate the proof obligations and give each a verdict:

  proved   true for sets of every size and unbounded integers
  refuted  false, with a counterexample that the evaluator has confirmed
  bounded  no counterexample up to the scope, within which the hypotheses have a model
  unknown  none of these, with the reason

The exit status is 1 if anything is refuted, and otherwise 3 if anything is unknown.`,
		Example: `  evb check my-project
  evb check my-project --watch
  evb check my-project --only 'm1/open/*' --timeout 30s --scope 12
  evb check my-project --format html -o report.html
  evb check my-project --format json -o baseline.json
  evb check my-project --baseline baseline.json --shard 1/4`,
		Args: optionalPath,
	}
	flags := addCheckFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := flags.resolve(); err != nil {
			return err
		}
		if flags.watch {
			return a.watch(cmd.Context(), pathArgument(args), flags)
		}
		return a.check(cmd.Context(), pathArgument(args), flags)
	}
	return cmd
}

// check checks the projects at path once, and writes the report.
func (a *app) check(ctx context.Context, path string, f *checkFlags) error {
	start := time.Now()
	w, err := a.open(ctx, path)
	if err != nil {
		return err
	}
	if err := f.scope.checkNames(w); err != nil {
		return err
	}
	list, err := a.selectObligations(w, &f.selected)
	if err != nil {
		return err
	}
	outcome, err := a.solve(ctx, path, f.shard.of(list), f)
	if err != nil {
		return err
	}
	for _, warning := range outcome.Warnings {
		render.Diagnostic(a.errs, warning)
	}
	r := &report.Report{
		Version: evbVersion(), Solver: outcome.Solver, Elapsed: time.Since(start), Verbose: f.verbose,
		Models: w.models, Diagnostics: slices.Concat(w.diagnostics, outcome.Warnings),
	}
	r.Add(outcome.Results, f.standard)
	if r.Count(report.Failed) > 0 {
		a.raise(exitFailed)
	}
	if r.Count(report.Undecided) > 0 {
		a.raise(exitUndecided)
	}
	return a.writeReport(ctx, r, f)
}

func (a *app) solve(ctx context.Context, path string, list []*obligations.Obligation, f *checkFlags) (*check.Outcome, error) {
	pool, err := a.openPool(ctx, f.yices)
	if err != nil {
		return nil, err
	}
	defer pool.Close()
	options := f.options
	if !f.noCache {
		options.Cache = openCache(path)
	}
	if options.Cache != nil {
		defer a.saveCache(ctx, options.Cache)
	}
	if a.errs.Terminal && os.Getenv("TERM") != "dumb" {
		bar := progress.Start(os.Stderr)
		defer bar.Stop()
		options.Progress = showProgress(bar, len(list))
	}
	return check.Run(ctx, pool, list, options)
}

// openCache returns the cache for the project at path, or nil if the user has no cache folder.
func openCache(path string) *check.Cache {
	dir, err := os.UserCacheDir()
	if err != nil {
		return nil
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	// The files of a project share the cache of their folder.
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		path = filepath.Dir(path)
	}
	return check.OpenCache(filepath.Join(dir, "evb", "verdicts"), path)
}

// saveCache keeps the work of an interrupted run too.
func (a *app) saveCache(ctx context.Context, cache *check.Cache) {
	if err := cache.Save(context.WithoutCancel(ctx)); err != nil {
		a.errs.Printf("evb: warning: the verdicts were not cached: %s\n", err)
	}
}

func showProgress(bar *progress.Bar, total int) func(*check.Result) {
	done, refuted := 0, 0
	bar.Set(0, total, "obligations")
	return func(r *check.Result) {
		done++
		if r.Verdict == check.Refuted {
			refuted++
		}
		note := "obligations"
		if refuted > 0 {
			note += fmt.Sprintf(", %d refuted", refuted)
		}
		bar.Set(done, total, note)
	}
}

// writeReport prints the report, or writes it to a file and prints it as text.
func (a *app) writeReport(ctx context.Context, r *report.Report, f *checkFlags) error {
	_ = a.errs.Flush() // The warnings come first, and a failure must not cost the report.
	if f.output == "" {
		return r.Write(a.out, f.format.value)
	}
	if err := r.Write(a.out, formatText); err != nil {
		return err
	}
	var data bytes.Buffer
	file := terminal.NewPrinter(&data)
	file.ASCII = a.out.ASCII
	if err := r.Write(file, f.format.value); err != nil {
		return err
	}
	return output.WriteFile(ctx, f.output, data.Bytes())
}

// watch checks again after each change, until it is interrupted. No error in
// a model ends it, since the next save may mend that.
func (a *app) watch(ctx context.Context, path string, f *checkFlags) error {
	if _, err := os.Stat(path); err != nil {
		return pathError{path, err}
	}
	// An installation is not to be cut short by a save.
	if _, err := a.locateYices(ctx, f.yices); err != nil {
		return err
	}
	return watch.Run(ctx, path, func(ctx context.Context) {
		if a.out.Terminal && a.errs.Terminal && os.Getenv("TERM") != "dumb" {
			const clearScreen = "\x1b[H\x1b[2J"
			a.errs.Printf(clearScreen)
			_ = a.errs.Flush()
		}
		a.reported = nil
		err := a.check(ctx, path, f)
		if ctx.Err() != nil {
			return
		}
		if err != nil {
			a.fail(err)
		}
		a.errs.Printf("%s\n", a.errs.Paint(terminal.Dim, time.Now().Format(time.TimeOnly)+" watching "+path+" for changes; Ctrl-C stops"))
		_ = a.errs.Flush()
	})
}
