package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/jsondoc"
	"github.com/evb-toolkit/evb/cmd/evb/internal/render"
	"github.com/evb-toolkit/evb/cmd/evb/internal/report"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/obligations/policy"
	"github.com/evb-toolkit/evb/obligations/search"
)

func init() { register((*app).policyCommand) }

// policyFlags are the flags of evb policy.
type policyFlags struct {
	selected       selection
	scope          *scopeFlag
	yices          *yicesFlags
	engine, format *choice
	schedule       policy.Schedule
	requireProof   bool
	dir            string
	force          bool
}

func (a *app) policyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "policy [PATH] FILE",
		Short: "Run the checks in a policy file",
		Long: `Run the checks in a policy file. A policy is a sequence of a machine's operations, and a
check asks one of three things:

  check executable P;                         can P run?
  check New complies with Old;                does New grant only what Old does?
  check t does not interfere with u in P;     does u observe the same without t's steps?

The exit status is 1 for a breach, for interference and for a policy that cannot run, and
otherwise 3 if a check is undecided.`,
		Example: `  evb policy models/socialnet models/socialnet/policies/comment.policy
  evb policy my-project sharing.policy --format json
  evb policy my-project sharing.policy -o conditions`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 || len(args) > 2 {
				return usageError(cmd, fmt.Errorf("expected PATH and FILE, found %d arguments", len(args)))
			}
			return nil
		},
	}
	f := &policyFlags{}
	flags := cmd.Flags()
	flags.SortFlags = false
	f.selected.addMachineFlag(cmd, "the machine with this `NAME` (default: the one that FILE names, or the most refined)")
	f.engine = addChoice(cmd, "engine", "which engines run", "both", "search")
	f.scope = addScope(cmd, "the largest carrier set searched, or the largest for one set; unless given, it grows to fit a check's names")
	flags.DurationVar(&f.schedule.Timeout, "timeout", 20*time.Second, "time for each check")
	addJobs(cmd, &f.schedule.Jobs, "checks decided")
	flags.BoolVar(&f.requireProof, "require-proof", false, "count a bounded pass as undecided")
	f.yices = addYicesFlags(cmd)
	f.format = addFormat(cmd, formatHTML)
	flags.StringVarP(&f.dir, "output", "o", "", "also write the verification conditions into this `DIR`, for plain yices")
	flags.BoolVar(&f.force, "force", false, "with -o, replace files that evb did not generate")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if f.schedule.Timeout <= 0 {
			return errors.New("--timeout must be more than zero")
		}
		if err := checkJobs(f.schedule.Jobs); err != nil {
			return err
		}
		return a.policy(cmd.Context(), pathArgument(args[:len(args)-1]), args[len(args)-1], f)
	}
	return cmd
}

func (a *app) policy(ctx context.Context, path, file string, f *policyFlags) error {
	w, err := a.open(ctx, path)
	if err != nil {
		return err
	}
	if err := w.CheckScope(f.scope.scope()); err != nil {
		return err
	}
	suite, err := a.loadPolicies(w, file, &f.selected)
	if err != nil {
		return err
	}
	r := &report.Policies{File: file}
	if suite != nil {
		r.Machine = suite.Machine.Name
		if r.Results, err = a.runChecks(ctx, suite, f); err != nil {
			return err
		}
	}
	switch f.format.value {
	case formatJSON:
		err = a.writeJSON(w, jsondoc.Field{Key: "machine", Value: r.Machine}, jsondoc.List("checks", r.Results, report.NewPolicyJSON))
	case formatHTML:
		err = r.WriteHTML(a.out, evbVersion(), w.diagnostics)
	default:
		r.WriteText(a.out)
	}
	if err != nil || suite == nil || f.dir == "" {
		return err
	}
	return a.exportPolicies(ctx, suite, f)
}

// loadPolicies returns no suite if the file has errors, which it prints and adds to the workspace's.
func (a *app) loadPolicies(w *workspace, file string, selected *selection) (*policy.Suite, error) {
	model, machine := w.Models()[0], ""
	if len(w.Models()) > 1 || len(model.Focus) > 0 || len(selected.Components) > 0 {
		m, err := w.Machine(selected.Selection)
		if err != nil {
			return nil, err
		}
		model, machine = m.Model, m.Name
	}
	suite, diagnostics := policy.Load(file, model, machine)
	for _, d := range diagnostics {
		render.Diagnostic(a.errs, d)
		a.raise(exitError)
	}
	w.diagnostics = append(w.diagnostics, diagnostics...)
	return suite, nil
}

// searchScope leaves the size to each check, unless the user has given one.
func (f *policyFlags) searchScope() search.Scope {
	scope := search.Scope{Sets: f.scope.sets}
	if f.scope.sized {
		scope.Default = f.scope.size
	}
	return scope
}

func (a *app) runChecks(ctx context.Context, suite *policy.Suite, f *policyFlags) ([]*policy.Result, error) {
	checker := a.newChecker(f.yices, pipeline.Options{})
	defer checker.Close()
	results, err := checker.Policies(ctx, suite, policy.Options{Scope: f.searchScope(), NoProver: f.engine.value == "search"}, f.schedule)
	for _, r := range results {
		a.raise(statusOf[pipeline.Standard{RequireProof: f.requireProof}.JudgePolicy(r)])
	}
	return results, err
}

func (a *app) exportPolicies(ctx context.Context, suite *policy.Suite, f *policyFlags) error {
	files, err := suite.Yices(f.searchScope())
	if err != nil {
		return err
	}
	if _, err := (output.Set{Dir: f.dir, Files: files, Generator: "evb policy", Force: f.force}).Write(ctx); err != nil {
		return err
	}
	if err := a.out.Flush(); err != nil {
		return err
	}
	a.errs.Printf("wrote %s to %s; in that folder, run yices check-1.ys\n", terminal.Count(len(suite.Checks), "check"), f.dir)
	return nil
}
