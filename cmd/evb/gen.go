package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/obligations/constants"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/gogen"
	"github.com/evb-toolkit/evb/translate/lower"
	"github.com/evb-toolkit/evb/translate/unfold"
	"github.com/evb-toolkit/evb/yicesgen"
)

func init() { register((*app).genCommand) }

func (a *app) genCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "gen yices|go [PATH] -o DIR",
		Short: "Generate Yices or Go code from machines",
		Long: `Gen writes code for machines in DIR. It replaces the files that it wrote before, removes those
that are no longer needed, and touches no others. After an error DIR is as it was.`,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return usageError(cmd, errors.New("gen needs a language: yices or go"))
		},
	}
	cmd.AddCommand(a.genYicesCommand(), a.genGoCommand())
	return cmd
}

func (a *app) genYicesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "yices [PATH] -o DIR",
		Short: "Write prelude.ys and one Yices file per machine",
		Long: `Write prelude.ys, with Event-B's operators on bit-vectors, and for each machine a file that
defines its state, axioms, invariant and events by calls into the prelude.`,
		Example: `  evb gen yices my-project -o yices
  evb gen yices my-project -o yices --machine m2 --scope 4
  evb gen yices my-project -o yices --set n=20
  evb gen yices my-project -o yices --check`,
	}
	capacity := cmd.Flags().Int("capacity", 0, "room for at least `N` members in each array, set of integers or set of sets (default: the scope)")
	a.addGenerator(cmd, "only the machine with this `NAME` (repeatable)", func(_ context.Context, r genRequest) ([]output.File, error) {
		return a.generateYices(r, *capacity)
	})
	return cmd
}

// A genRequest is what both generators are given.
type genRequest struct {
	*workspace
	selected *selection
	scope    lower.Scope
	set      []string
}

func (a *app) generateYices(r genRequest, capacity int) ([]output.File, error) {
	w, selected, scope := r.workspace, r.selected, r.scope
	found, err := w.Machines(selected.Selection)
	if err != nil {
		return nil, err
	}
	if len(found) == 0 {
		return nil, fmt.Errorf("%s has no machine", w.Path())
	}
	machines := make([]*translate.Machine, len(found))
	for i, m := range found {
		switch machines[i] = m.Machine; {
		case m.Invalid:
			return nil, fmt.Errorf("machine %s has errors, or depends on a component that has; nothing was written", m.Name)
		case m.Model != found[0].Model:
			return nil, fmt.Errorf("%s holds several projects; give the path of one, or choose with --machine PROJECT/NAME", w.Path())
		}
	}
	if machines, err = a.fixConstants(w, r.set, machines...); err == nil {
		machines, err = unfold.ForCode(machines...)
	}
	if err != nil {
		return nil, err
	}
	code, err := yicesgen.GenerateWith(machines, yicesgen.Options{Scope: scope, Capacity: capacity})
	if err != nil {
		return nil, err
	}
	a.diagnose(w, code.Warnings()...)
	if code.Width() > scope.Size {
		a.errs.Printf("sets have %d bits, to hold the largest carrier set\n", code.Width())
	}
	return code.Files(), nil
}

func (a *app) genGoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "go [PATH] -o DIR",
		Short: "Write a Go package for one machine",
		Long: `Write a Go package, which imports the standard library only, for one machine: by default the
most refined.`,
		Example: `  evb gen go my-project -o internal/bank --package bank
  evb gen go my-project -o internal/bank --package bank --machine m1 --scope 100
  evb gen go my-project -o internal/bank --package bank --set limit=500 --solve
  evb gen go my-project -o internal/bank --package bank --check`,
	}
	name := cmd.Flags().String("package", "", "the `NAME` of the package (default: from the machine's)")
	solve := cmd.Flags().Bool("solve", false, "have the solver choose the default constants, so that they satisfy the axioms")
	timeout := cmd.Flags().Duration("timeout", 10*time.Second, "time for each question that --solve asks")
	yices := addYicesFlags(cmd)
	a.addGenerator(cmd, "the machine with this `NAME` (default: the most refined)", func(ctx context.Context, r genRequest) ([]output.File, error) {
		if *timeout <= 0 {
			return nil, errors.New("--timeout must be more than zero")
		}
		m, err := r.Machine(r.selected.Selection)
		if err != nil {
			return nil, err
		}
		fixed, err := a.fixConstants(r.workspace, r.set, m.Machine)
		if err == nil {
			fixed, err = unfold.ForCode(fixed...)
		}
		if err != nil {
			return nil, err
		}
		code, err := gogen.New(fixed[0], r.scope, *name)
		if err != nil {
			return nil, err
		}
		a.diagnose(r.workspace, code.Lowered.Warnings...)
		if *solve {
			if err := a.solveConstants(ctx, r.workspace, code, yices, *timeout); err != nil {
				return nil, err
			}
		}
		return code.Files()
	})
	return cmd
}

// solveConstants gives the code default constants that satisfy the axioms, or warns that it cannot.
func (a *app) solveConstants(ctx context.Context, w *workspace, code *gogen.Package, yices *yicesFlags, timeout time.Duration) error {
	checker := a.newChecker(yices, pipeline.Options{})
	defer checker.Close()
	pool, err := checker.Solvers(ctx)
	if err != nil {
		return err
	}
	values, err := constants.Solve(ctx, pool, code.Lowered, timeout)
	if failure := (*constants.Failure)(nil); errors.As(err, &failure) {
		a.diagnose(w, failure.Diagnostic())
		return nil
	} else if err != nil {
		return err
	}
	return code.SetSolution(values)
}

// addGenerator gives a command the flags and the behaviour that both languages share.
func (a *app) addGenerator(cmd *cobra.Command, machineUsage string, generate func(context.Context, genRequest) ([]output.File, error)) {
	var selected selection
	selected.addMachineFlag(cmd, machineUsage)
	dir := cmd.Flags().StringP("output", "o", "", "write the files in `DIR`")
	check := cmd.Flags().Bool("check", false, "write nothing; print a diff and exit 1 if DIR is out of date")
	scope, format := addScope(cmd, "the size of every carrier set, or of one, unless the axioms fix it"), addFormat(cmd)
	assignments := addSet(cmd)
	cmd.Args = optionalPath
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *dir == "" {
			return usageError(cmd, errors.New("gen needs -o DIR"))
		}
		w, err := a.open(cmd.Context(), pathArgument(args))
		if err != nil {
			return err
		}
		if err := w.CheckScope(scope.scope()); err != nil {
			return err
		}
		set := output.Set{Dir: *dir, Generator: "evb gen " + cmd.Name()}
		var changes []output.Change
		request := genRequest{w, &selected, lower.Scope{Size: scope.size, Sets: scope.sets}, *assignments}
		if set.Files, err = generate(cmd.Context(), request); err == nil {
			changes, err = a.update(cmd.Context(), set, *check)
		}
		if format.value == formatJSON {
			return errors.Join(err, a.writeJSON(w, jsondoc.List("changes", changes, func(c output.Change) changeJSON { return newChangeJSON(c, *check) })))
		}
		if err == nil {
			a.printChanges(set, changes, *check)
		}
		return err
	}
}

func (a *app) update(ctx context.Context, set output.Set, check bool) ([]output.Change, error) {
	if !check {
		return set.Write(ctx)
	}
	changes, err := set.Check()
	if len(changes) > 0 {
		a.raise(exitFailed)
	}
	return changes, err
}

type changeJSON struct {
	Path   string `json:"path"`
	Action string `json:"action"`
	Diff   string `json:"diff,omitempty"`
}

func newChangeJSON(c output.Change, check bool) changeJSON {
	change := changeJSON{Path: c.Path, Action: c.Action.String()}
	if check {
		change.Diff = c.Diff()
	}
	return change
}

func (a *app) printChanges(set output.Set, changes []output.Change, check bool) {
	for _, c := range changes {
		if check {
			a.out.Printf("%s", terminal.Text(safeDiff(c.Diff())))
		} else {
			a.out.Printf("%sd %s\n", c.Action, c.Path)
		}
	}
	switch {
	case len(changes) == 0:
		a.out.Printf("%s is up to date (%s)\n", set.Dir, terminal.Count(len(set.Files), "file"))
	case check:
		a.out.Printf("%s is out of date (%s); run the command again without --check\n", set.Dir, terminal.Count(len(changes), "file"))
	}
}

// safeDiff makes a diff safe for a terminal, and keeps the tabs that indent Go code.
func safeDiff(diff string) string {
	parts := strings.Split(diff, "\t")
	for i, part := range parts {
		parts[i] = terminal.SafeLines(part)
	}
	return strings.Join(parts, "\t")
}
