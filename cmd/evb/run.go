package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/prompt"
	"github.com/evb-toolkit/evb/cmd/evb/internal/report"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/obligations/explore"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/translate/setting"
)

func init() { register((*app).runCommand) }

// runFlags are the flags of evb run.
type runFlags struct {
	instanceFlags
	replay []string
	resume string
	yices  *yicesFlags
	format *choice
}

func (a *app) runCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run [PATH]",
		Short: "Step through a machine at a prompt, or replay a scenario",
		Long: `Step through a machine, for one setting of its sets and constants: list the events that can occur,
fire one, go back, evaluate a formula, ask why an event cannot occur, and save the run as a
scenario. Type help at the prompt for the commands. They can also come from a pipe.

--replay runs a saved scenario as a test. The exit status is 1 at the first step that cannot occur,
breaks an invariant or is not as expected, and 3 if something could not be decided.`,
		Example: `  evb run my-project
  evb run my-project --machine m1 --set 'capacity=2'
  echo 'random 20 seed 7' | evb run my-project
  evb run my-project --replay open.scenario --replay close.scenario`,
		Args: optionalPath,
	}
	f, flags := &runFlags{}, cmd.Flags()
	f.add(cmd)
	flags.StringArrayVar(&f.replay, "replay", nil, "run the scenario in this `FILE` as a test (repeatable)")
	flags.StringVar(&f.resume, "resume", "", "run the scenario in this `FILE`, and then go on at the prompt")
	f.yices = addYicesFlags(cmd)
	f.format = addFormat(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if f.resume != "" && f.replay != nil {
			return errors.New("--resume and --replay exclude each other")
		}
		w, err := a.open(cmd.Context(), pathArgument(args))
		if err != nil {
			return err
		}
		r := &runner{app: a, flags: f, workspace: w, checker: a.newChecker(f.yices, pipeline.Options{})}
		defer r.checker.Close()
		switch {
		case f.replay != nil:
			return r.replay(cmd.Context())
		case f.format.value == formatJSON:
			return errors.New("--format json needs --replay")
		default:
			return r.converse(cmd.Context())
		}
	}
	return cmd
}

type runner struct {
	*app
	flags     *runFlags
	workspace *workspace
	checker   *pipeline.Checker
}

var statusOfOutcome = map[prompt.Outcome]status{prompt.Undecided: exitUndecided, prompt.Failed: exitFailed, prompt.Invalid: exitError}

// instance prepares the machine with a scenario's setting, as far as the flags do not give another.
func (r *runner) instance(ctx context.Context, sc *prompt.Scenario) (*explore.Instance, error) {
	f := r.flags.instanceFlags
	if len(f.selected.Components) == 0 && sc.Machine != "" {
		f.selected.Components = []string{sc.Machine}
	}
	m, setup, err := f.machine(r.workspace, r.checker)
	if err != nil {
		return nil, err
	}
	nameOf := func(assignment string) string {
		name, _, _ := strings.Cut(assignment, "=")
		return strings.TrimSpace(name)
	}
	own := slices.DeleteFunc(slices.Clone(sc.Set), func(a string) bool { return slices.Contains(jsondoc.Map(setup.Set, nameOf), nameOf(a)) })
	setup.Set, setup.Elements = append(own, setup.Set...), maps.Clone(sc.Elements)
	maps.DeleteFunc(setup.Elements, func(set string, _ []string) bool { return setup.Sizes[set] != 0 })
	in, err := explore.Prepare(ctx, m, setup)
	fault, failure := (*setting.Error)(nil), (*explore.SettingError)(nil)
	switch {
	case errors.As(err, &fault) && slices.Contains(own, fault.Assignment):
		return nil, sc.At(nameOf(fault.Assignment), errors.New(fault.Message))
	case errors.As(err, &failure) && sc.File != "":
		return nil, sc.At("", fmt.Errorf("its setting does not fit: %w", err))
	}
	return in, r.explainSetting(r.workspace, m, err)
}

func (r *runner) converse(ctx context.Context) (err error) {
	sc := &prompt.Scenario{}
	if r.flags.resume != "" {
		if sc, err = prompt.ReadScenario(r.flags.resume); err != nil {
			return err
		}
	}
	in, err := r.instance(ctx, sc)
	if err != nil {
		return err
	}
	typed := r.out.Terminal && terminal.NewPrinter(os.Stdin).Terminal
	complain := func(err error) {
		for line := range strings.SplitSeq(err.Error(), "\n") {
			r.errs.Printf("%s\n", r.errs.Paint(terminal.Red, r.errs.Notation(line)))
		}
		if _ = r.errs.Flush(); !typed { // Nowhere is left to report a failure.
			r.raise(statusOfOutcome[prompt.Gravity(err)])
		}
	}
	report.WriteSetting(r.out, in)
	if report.WriteUnchecked(r.out, in); typed {
		r.out.Printf("    %s\n", r.out.Paint(terminal.Dim, "Type a step's number to take it, or help. Tab completes."))
	} else if in.Assumed != nil {
		r.raise(exitUndecided)
	}
	r.out.Printf("\n")
	session := prompt.NewSession(in, r.out)
	if err := session.Replay(ctx, sc); err != nil {
		_ = r.out.Flush() // Converse reports a failure.
		complain(err)
	}
	return session.Converse(ctx, os.Stdin, complain)
}

func (r *runner) replay(ctx context.Context) error {
	var replays []report.Replay
	for _, path := range r.flags.replay {
		replay, err := r.replayFile(ctx, path)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		outcome := prompt.Gravity(err)
		if at := (*prompt.LineError)(nil); errors.As(err, &at) {
			replay.Line, err = at.Pos.Line, at.Err
		}
		if err != nil {
			replay.Reason = err.Error()
		}
		r.raise(statusOfOutcome[outcome])
		replay.Outcome = [...]string{prompt.Passed: "passed", prompt.Undecided: "unknown", prompt.Failed: "failed", prompt.Invalid: "error"}[outcome]
		replays = append(replays, replay)
	}
	if r.flags.format.value == formatJSON {
		return r.writeJSON(r.workspace, jsondoc.List("scenarios", replays, func(r report.Replay) report.Replay { return r }))
	}
	report.WriteReplays(r.out, replays)
	return nil
}

func (r *runner) replayFile(ctx context.Context, path string) (report.Replay, error) {
	replay := report.Replay{File: path, Unchecked: []string{}}
	sc, err := prompt.ReadScenario(path)
	if err != nil {
		return replay, err
	}
	in, err := r.instance(ctx, sc)
	if err != nil {
		return replay, err
	}
	session := prompt.NewSession(in, terminal.NewPrinter(io.Discard))
	if err = session.Replay(ctx, sc); in.Assumed != nil && prompt.Gravity(err) != prompt.Invalid {
		err = doubtful(err)
	}
	replay.Machine, replay.Steps = in.Machine.Name, session.Steps()
	replay.Unchecked = jsondoc.Map(in.Unchecked(), func(g explore.Gap) string { return g.Reason })
	return replay, err
}

// doubtful makes the end of a replay undecided, for a setting that assumes an axiom.
func doubtful(err error) error {
	const reason = "the setting may not satisfy the axioms"
	if at := (*prompt.LineError)(nil); errors.As(err, &at) {
		return &prompt.LineError{Pos: at.Pos, Err: &prompt.Mismatch{Reason: at.Err.Error() + "; but " + reason, Undecided: true}}
	}
	return &prompt.Mismatch{Reason: reason, Undecided: true}
}
