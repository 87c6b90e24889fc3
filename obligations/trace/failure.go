package trace

// This file lets another engine look for the run that [Falsify] does.

import (
	"context"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/prove"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

// A Failure says in which states an obligation of a machine is false: those that satisfy the
// invariants, and in which some values of the inputs make the facts true.
type Failure struct {
	// Machine is the one to run. If it has its abstraction's variables too, its guards may mention x'.
	Machine       *translate.Machine
	Inputs, Facts []*formula.Formula

	obligation *obligations.Obligation
	target     Target
}

// NewFailure returns the failure of an obligation of a machine.
func NewFailure(o *obligations.Obligation) *Failure {
	m, targets := falsifying(o)
	demand := targets[0].ending.demands[0]
	return &Failure{m, demand.Inputs, demand.Facts, o, targets[0]}
}

// Confirm has the evaluator repeat a run to the failure, and confirm that with the given inputs.
// The result has the run, with the obligation's event added, and perhaps a counterexample.
func (f *Failure) Confirm(ctx context.Context, pool *solver.Pool, run *Run, inputs animate.Values) (Falsification, error) {
	values := func(bindings []Binding) animate.Values {
		values := animate.Values{}
		for _, b := range bindings {
			values[b.Name] = b.Value
		}
		return values
	}
	path := &search.Path{Setting: values(run.Setting), Demanded: inputs}
	for _, step := range run.Steps {
		path.Moves, path.Inputs = append(path.Moves, step.Event), append(path.Inputs, values(step.Arguments))
	}
	run, err := (&finder{machine: f.Machine}).replay(ctx, path, f.target)
	if err != nil {
		return Falsification{}, err
	}
	return Falsification{Result: Result{Run: run}, Counterexample: counterexample(ctx, prove.New(pool), f.obligation, run.last)}, nil
}
