package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/progress"
	"github.com/evb-toolkit/evb/cmd/evb/internal/report"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/translate"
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

With --rodin-proofs, a bounded or unknown obligation is accepted if Rodin has proved it.

The exit status is 1 if anything is refuted, and otherwise 3 if anything is unknown.`,
		Example: `  evb check my-project
  evb check my-project --watch
  evb check my-project --only 'm1/open/*' --timeout 30s --scope 12
  evb check my-project --machine m1 --why --unused
  evb check my-project --require-proof --rodin-proofs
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
		path := pathArgument(args)
		session := &checkSession{app: a, flags: flags, path: path, checker: flags.newChecker(a, path)}
		defer session.checker.Close()
		if flags.watch {
			return session.watch(cmd.Context())
		}
		return session.check(cmd.Context())
	}
	return cmd
}

// A checkSession is what evb check keeps from one check to the next.
type checkSession struct {
	*app
	flags   *checkFlags
	path    string
	checker *pipeline.Checker
	latest  *pipeline.Snapshot
}

// reread returns the projects as they are now.
func (s *checkSession) reread(ctx context.Context) (*workspace, error) {
	var snapshot *pipeline.Snapshot
	var err error
	if s.latest == nil {
		snapshot, err = pipeline.Load(ctx, pipeline.Sources{Path: s.path, Theories: s.theories})
	} else {
		snapshot, err = s.latest.Reload(ctx, nil)
	}
	s.latest = cmp.Or(snapshot, s.latest)
	return newWorkspace(s.path, snapshot, err)
}

// check checks the projects once, and writes the report.
func (s *checkSession) check(ctx context.Context) error {
	start, f := time.Now(), s.flags
	w, err := s.reread(ctx)
	if err == nil {
		err = s.report(w, translate.IsMinor)
	}
	if err != nil {
		return err
	}
	found, err := s.solve(ctx, w)
	if err != nil {
		return err
	}
	s.diagnose(w, found.Warnings...)
	r := &report.Report{
		Version: evbVersion(), Solver: found.Solver, Elapsed: time.Since(start), Models: w.Models(), Diagnostics: w.diagnostics,
		Verbose: f.verbose, Why: f.why, Partial: f.selected.isPartial(w),
	}
	if r.Add(found.Entries); f.unused {
		r.Unused = append([]pipeline.Unused{}, found.Unused()...)
	}
	for _, e := range found.Entries {
		s.raise(statusOf[e.Standing])
	}
	s.saveRuns(ctx, f.runs, s.checker, reachedRuns(found.Entries))
	return s.writeReport(ctx, r, f)
}

// solve shows a progress bar on a terminal.
func (s *checkSession) solve(ctx context.Context, w *workspace) (*pipeline.Report, error) {
	request := pipeline.Request{Selection: s.flags.selected.Selection, Standard: s.flags.standard, RodinProofs: s.flags.rodinProofs}
	if !s.errs.Terminal || s.flags.proofSteps || os.Getenv("TERM") == "dumb" {
		return s.checker.Check(ctx, w.Snapshot, request)
	}
	var bar *progress.Bar
	defer func() {
		if bar != nil {
			bar.Stop()
		}
	}()
	total, done, refuted := 0, 0, 0
	request.Started = func(obligations int) {
		bar, total = progress.Start(os.Stderr), obligations
		bar.Set(0, total, "obligations")
	}
	request.Each = func(r *check.Result) {
		if done++; r.Verdict == check.Refuted {
			refuted++
		}
		note := "obligations"
		if refuted > 0 {
			note += fmt.Sprintf(", %d refuted", refuted)
		}
		bar.Set(done, total, note)
	}
	return s.checker.Check(ctx, w.Snapshot, request)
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
func (s *checkSession) watch(ctx context.Context) error {
	a, path := s.app, s.path
	if _, err := os.Stat(path); err != nil {
		return pathError{path, err}
	}
	// An installation is not to be cut short by a save.
	if _, err := s.checker.Solvers(ctx); err != nil {
		return err
	}
	return pipeline.Watch(ctx, path, func(ctx context.Context) {
		if a.out.Terminal && a.errs.Terminal && os.Getenv("TERM") != "dumb" {
			const clearScreen = "\x1b[H\x1b[2J"
			a.errs.Printf(clearScreen)
			_ = a.errs.Flush()
		}
		a.reported = nil
		err := s.check(ctx)
		if ctx.Err() != nil {
			return
		}
		if err != nil {
			a.fail(err)
		}
		a.errs.Printf("%s\n", a.errs.Paint(terminal.Dim, time.Now().Format(time.TimeOnly)+" watching "+path+" for changes; Ctrl-C stops"))
		_ = a.errs.Flush()
	}, a.theories...)
}
