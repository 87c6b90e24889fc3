package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/cmd/evb/internal/report"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/obligations/trace"
)

const defaultReachDepth = 10

// checkFlags are the flags of evb check.
type checkFlags struct {
	selected selection
	shard    shard
	scope    *scopeFlag
	yices    *yicesFlags
	engine   *choice
	format   *choice
	also     []string
	baseline string
	output   string
	runs     string
	timed    func() bool // whether --timeout was given

	noCache, watch, verbose, why, unused, rodinProofs, proofSteps bool

	// These are complete after resolve.
	options  check.Options
	standard pipeline.Standard
}

func addCheckFlags(cmd *cobra.Command) *checkFlags {
	f := &checkFlags{}
	flags := cmd.Flags()
	flags.SortFlags = false
	f.selected.addObligationFlags(cmd)
	flags.Var(&f.shard, "shard", "only part I of N of the obligations, for parallel CI jobs")

	f.addSolving(cmd)
	flags.IntVar(&f.options.Depth, "depth", defaultReachDepth, "the most events in a run to a counterexample; 0 looks for none")
	addReachStates(cmd, &f.options.States)
	addSaveRuns(cmd, &f.runs)

	flags.BoolVar(&f.standard.RequireProof, "require-proof", false, "count bounded as undecided")
	flags.BoolVar(&f.rodinProofs, "rodin-proofs", false, "accept what stays undecided if Rodin's files hold a valid proof of it")
	flags.StringVar(&f.baseline, "baseline", "", "accept what was undecided in this earlier JSON report `FILE`")
	f.format = addChoice(cmd, "format", "output format", report.Formats()...)
	flags.StringVarP(&f.output, "output", "o", "", "write the report to this `FILE`, and print it as text")
	flags.BoolVarP(&f.verbose, "verbose", "v", false, "list every obligation, and every value of a counterexample")
	flags.BoolVar(&f.why, "why", false, "list under each proved obligation the clauses that its proof uses")
	flags.BoolVar(&f.unused, "unused", false, "list the axioms, invariants and guards that no proof of another clause uses")
	flags.BoolVar(&f.proofSteps, "proof-steps", false, "print the prover's attempts round by round on standard error, with one job and no cache")
	flags.BoolVarP(&f.watch, "watch", "w", false, "check again whenever a source file changes")
	return f
}

// addSolving adds the flags that say how obligations are solved.
func (f *checkFlags) addSolving(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.engine = addChoice(cmd, "engine", "which engines run", "both", "prove", "search")
	f.scope = addScope(cmd, "the largest carrier set searched, or the largest for one set (repeatable)")
	flags.DurationVar(&f.options.Timeout, "timeout", 0, "time for each obligation, in place of the budget of work")
	f.timed = func() bool { return flags.Changed("timeout") }
	addJobs(cmd, &f.options.Jobs, "obligations solved")
	flags.StringSliceVar(&f.also, "also", nil, "give what stays undecided to these `SOLVERS`: "+strings.Join(solver.ExternalNames(), ","))
	completeFlag(cmd, "also", cobra.FixedCompletions(solver.ExternalNames(), cobra.ShellCompDirectiveNoFileComp))
	flags.BoolVar(&f.noCache, "no-cache", false, "neither read nor write the verdict cache")
	f.yices = addYicesFlags(cmd)
}

// resolve checks the flags, and finds the solvers and the baseline that they name.
func (f *checkFlags) resolve() error {
	o := &f.options
	switch {
	case f.timed() && o.Timeout <= 0:
		return errors.New("--timeout must be more than zero")
	case o.Depth < 0 || o.Depth > trace.MaxDepth:
		return fmt.Errorf("--depth must be from 0 to %d", trace.MaxDepth)
	}
	if err := checkJobs(o.Jobs); err != nil {
		return err
	}
	o.NoProver, o.NoSearch = f.engine.value == "search", f.engine.value == "prove"
	o.Scope, o.Persistent = f.scope.scope(), f.timed()
	f.selected.Shard, f.selected.Shards = f.shard.index, f.shard.count
	for _, name := range f.also {
		external, err := solver.FindExternal(strings.TrimSpace(name))
		if err != nil {
			return fmt.Errorf("--also: %w", err)
		}
		if !slices.Contains(o.Also, external) {
			o.Also = append(o.Also, external)
		}
	}
	var err error
	if f.baseline != "" {
		f.standard.Baseline, err = pipeline.ReadBaseline(f.baseline)
	}
	return err
}

// A shard is the value of --shard. The zero value is the whole.
type shard struct{ index, count int }

func (s *shard) Type() string { return "I/N" }

func (s *shard) String() string {
	if s.count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.index, s.count)
}

func (s *shard) Set(value string) error {
	before, after, _ := strings.Cut(value, "/")
	index, badIndex := strconv.Atoi(before)
	count, badCount := strconv.Atoi(after)
	if badIndex != nil || badCount != nil || index < 1 || index > count {
		return errors.New("expected I/N with I from 1 to N, such as 1/4")
	}
	*s = shard{index, count}
	return nil
}

// newChecker returns a checker with these settings, for the projects at path.
func (f *checkFlags) newChecker(a *app, path string) *pipeline.Checker {
	options := pipeline.Options{Options: f.options, NoCache: f.noCache}
	if f.proofSteps {
		options.ProofSteps, options.Jobs, options.NoCache = stepWriter{a}, 1, true
	}
	if !options.NoCache {
		options.Cache = pipeline.UserCache(path)
	}
	return a.newChecker(f.yices, options)
}

// A stepWriter shows each line on standard error as it comes.
type stepWriter struct{ *app }

func (w stepWriter) Write(line []byte) (int, error) {
	w.errs.Printf("%s\n", strings.TrimSuffix(string(line), "\n"))
	return len(line), w.errs.Flush()
}
