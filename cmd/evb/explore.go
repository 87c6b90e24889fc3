package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/progress"
	"github.com/evb-toolkit/evb/cmd/evb/internal/prompt"
	"github.com/evb-toolkit/evb/cmd/evb/internal/report"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/obligations/explore"
	"github.com/evb-toolkit/evb/obligations/pipeline"
)

func init() { register((*app).exploreCommand) }

const formatDot = "dot"

// exploreFlags are the flags of evb explore.
type exploreFlags struct {
	instanceFlags
	explore.Options
	yices   *yicesFlags
	format  *choice
	output  string
	project []string
	nodes   int
	runs    string
}

func (a *app) exploreCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "explore [PATH]",
		Short: "Visit every reachable state of a machine",
		Long: `Visit every state that a machine can reach, for one setting of its sets and constants. Show a
shortest run to each broken invariant, undefined operation and deadlock, and say which events never
occur. The solver finds the setting, as far as --scope and --set leave it open.

The exit status is 1 if there is a violation. Otherwise it is 3 if a limit was reached, a choice
was narrowed to a sample, or an invariant could not be checked.`,
		Example: `  evb explore my-project
  evb explore my-project --machine m1 --scope PERSON=2 --set 'capacity=5'
  evb explore my-project --format html -o states.html --project 'card(waiting)'
  evb explore my-project --save-runs scenarios`,
		Args: optionalPath,
	}
	f, flags := &exploreFlags{Options: explore.Options{Memory: explore.DefaultMemory}}, cmd.Flags()
	f.add(cmd)
	flags.IntVar(&f.States, "states", 0, "keep at most `N` states (default: no limit, but stop soon after a violation)")
	flags.DurationVar(&f.Timeout, "timeout", time.Minute, "time for exploring, once there is a setting")
	flags.Var((*byteSize)(&f.Memory), "memory", "the most memory for states, such as 500MB")
	flags.BoolVar(&f.AllowDeadlock, "allow-deadlock", false, "a state in which no event can occur is no violation")
	addJobs(cmd, &f.Jobs, "states expanded")
	f.yices = addYicesFlags(cmd)
	f.format = addFormat(cmd, formatHTML, formatDot)
	flags.StringArrayVar(&f.project, "project", nil, "draw the states that agree on this variable or `EXPRESSION` as one (repeatable)")
	flags.IntVar(&f.nodes, "nodes", report.MostNodes, "draw at most `N` nodes")
	flags.StringVarP(&f.output, "output", "o", "", "write the report to this `FILE`, and print it as text")
	addSaveRuns(cmd, &f.runs)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		f.KeepEdges = f.format.value == formatHTML || f.format.value == formatDot
		switch {
		case !f.KeepEdges && (flags.Changed("project") || flags.Changed("nodes")):
			return errors.New("--project and --nodes need --format html or --format dot")
		case f.nodes < 1:
			return errors.New("--nodes must be more than zero")
		case f.Timeout <= 0:
			return errors.New("--timeout must be more than zero")
		case f.States < 1 && flags.Changed("states"):
			return errors.New("--states must be more than zero")
		}
		if err := checkJobs(f.Jobs); err != nil {
			return err
		}
		return a.explore(cmd.Context(), pathArgument(args), f)
	}
	return cmd
}

func (a *app) explore(ctx context.Context, path string, f *exploreFlags) error {
	w, err := a.open(ctx, path)
	if err != nil {
		return err
	}
	checker := a.newChecker(f.yices, pipeline.Options{})
	defer checker.Close()
	m, setup, err := f.machine(w, checker)
	if err != nil {
		return err
	}
	e := &report.Exploration{Machine: m, Options: f.Options, Result: &explore.Result{}}
	e.Instance, err = explore.Prepare(ctx, m, setup)
	err = a.explainSetting(w, m, err)
	if failure := (*explore.SettingError)(nil); errors.As(err, &failure) {
		e.NoSetting = failure.Reason
	} else if err != nil {
		return err
	} else if err := a.visitStates(ctx, w, e, f); err != nil {
		return err
	}
	e.Diagnostics = w.diagnostics
	a.raise(statusOf[e.Standing()])
	a.saveRuns(ctx, f.runs, checker, jsondoc.Map(slices.Concat(e.Violations, e.Unconfirmed), func(v explore.Violation) prompt.Run {
		name := v.Event + "-" + v.Label
		if v.Kind == explore.Deadlock {
			name = string(v.Kind)
		}
		return foundRun(m, strings.TrimPrefix(name, "-"), "A shortest run to a fault: "+report.ViolationTitle(v), v.Run, v.Kind == explore.Deadlock)
	}))
	// What was seen before an interrupt is still written.
	return a.writeExploration(context.WithoutCancel(ctx), e, f)
}

// visitStates shows a progress bar on a terminal.
func (a *app) visitStates(ctx context.Context, w *workspace, e *report.Exploration, f *exploreFlags) (err error) {
	over := make([]*formula.Formula, len(f.project))
	for i, text := range f.project {
		over[i], err = e.Instance.Parse(text, nil)
		if fault := (*formula.Error)(nil); errors.As(err, &fault) {
			a.diagnose(w, eventb.Diagnostic{Code: "bad-projection", Pos: eventb.Position{File: "--project"}, Message: fault.Message, Formula: text, Offset: fault.Offset})
			return errors.New("--project has an error")
		}
	}
	options, start := e.Options, time.Now()
	if a.errs.Terminal && os.Getenv("TERM") != "dumb" {
		bar := progress.Start(os.Stderr)
		defer bar.Stop()
		options.Progress = func(visited, found int) { bar.Set(visited, found, "states; Ctrl-C shows what was seen") }
	}
	e.Result, err = e.Instance.Explore(ctx, options)
	if e.Elapsed = time.Since(start); err == nil && f.KeepEdges {
		// After an interrupt, drawing must end before evb is made to.
		drawing, cancel := context.WithCancel(context.WithoutCancel(ctx))
		defer cancel()
		defer context.AfterFunc(ctx, func() { time.AfterFunc(gracePeriod/2, cancel) })()
		e.Draw(drawing, over, f.nodes)
	}
	return err
}

// writeExploration prints the report, or writes it to a file and prints it as text.
func (a *app) writeExploration(ctx context.Context, e *report.Exploration, f *exploreFlags) error {
	_ = a.errs.Flush() // The warnings come first, and a failure must not cost the report.
	if f.output == "" {
		return e.Write(a.out, f.format.value)
	}
	var data bytes.Buffer
	file := terminal.NewPrinter(&data)
	file.ASCII = a.out.ASCII
	if err := errors.Join(e.Write(a.out, formatText), e.Write(file, f.format.value), file.Flush()); err != nil {
		return err
	}
	return output.WriteFile(ctx, f.output, data.Bytes())
}

// A byteSize is the value of a flag such as 500MB.
type byteSize int64

func (b *byteSize) Type() string   { return "SIZE" }
func (b *byteSize) String() string { return report.Bytes(int64(*b)) }

func (b *byteSize) Set(value string) error {
	const least, most = 1 << 20, 1 << 50
	digits, shift := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(strings.TrimSpace(value)), "B"), "I"), 0
	if i := strings.IndexAny(digits, "KMGT"); i >= 0 && i == len(digits)-1 {
		digits, shift = digits[:i], 10+10*strings.IndexByte("KMGT", digits[i])
	}
	n, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if size := n * float64(int64(1)<<shift); err == nil && size >= least && size <= most {
		*b = byteSize(size)
		return nil
	}
	return fmt.Errorf("expected a size of at least %s, such as 500MB or 4GB", report.Bytes(least))
}
