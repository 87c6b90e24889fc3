package search

// This file asks an unrolling for a run that ends in some way.

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/internal/schedule"
	"github.com/evb-toolkit/evb/translate/animate"
	"github.com/evb-toolkit/evb/translate/bitvec"
	"github.com/evb-toolkit/evb/translate/term"
)

// patience is how many times a question about runs gets its rounds of instances.
// Each step adds values that a quantifier must be tried at.
const patience = 4

// A Path is the choices that make a run. The evaluator has confirmed its setting,
// and nothing else.
type Path struct {
	Setting  animate.Values // the carrier sets, and the names in the setting
	Moves    []string
	Inputs   []animate.Values // of each move
	Demanded animate.Values   // the inputs of the demands that were met
}

// A Demand is something asked of the state after the last step: that the facts are
// defined and true for some values of the inputs. The facts may also mention the
// inputs of earlier demands that are not optional.
type Demand struct {
	Inputs, Facts []*formula.Formula
	Defined       bool // the facts are known to be, so that need not be asked
	Optional      bool // to be met only if that is possible, and soon
}

// A question is the work on one call of Find or Meet.
type question struct {
	*Unrolling
	names  []*formula.Formula // the inputs of the demands that were met
	values []bitvec.Value
}

// Find returns a small run whose last step makes the named move, or any if the
// name is empty, between states where before and after hold. It returns nil if
// there is none.
func (u *Unrolling) Find(ctx context.Context, move string, before, after *formula.Formula) (*Path, error) {
	ending := term.Truth(move == "")
	for _, o := range u.steps[len(u.steps)-1] {
		if o.Name == move {
			ending = o.made
		}
	}
	if ending == term.False {
		u.missed = ""
		return nil, nil
	}
	return u.ask(ctx, func(q *question) (bool, error) {
		u.d.main.assert(ending)
		if err := q.add(ctx, u.state(), withDefinedness([]*formula.Formula{after}), (*translation).require); err != nil {
			return false, err
		}
		// Most depths have no run even without the condition on the state before.
		if found, err := u.d.main.check(ctx); !found {
			return false, err
		}
		if err := q.add(ctx, u.before, withDefinedness([]*formula.Formula{before}), (*translation).assume); err != nil {
			return false, err
		}
		return q.satisfy(ctx)
	})
}

// Meet returns a small run to a state that meets the demands, or nil if there is
// none. Optional demands come last, and the others should start with the least likely.
func (u *Unrolling) Meet(ctx context.Context, demands []Demand) (*Path, error) {
	required := len(demands)
	for required > 0 && demands[required-1].Optional {
		required--
	}
	return u.ask(ctx, func(q *question) (found bool, err error) {
		env := u.state()
		for _, demand := range demands[:required] {
			if env, err = q.demand(ctx, env, demand); err != nil {
				return false, err
			}
			if found, err := u.d.main.check(ctx); !found {
				return false, err
			}
		}
		if found, err := q.satisfy(ctx); !found {
			return false, err
		}
		q.prefer(ctx, env, demands[required:])
		return true, nil
	})
}

// ask returns the run of the model that pose finds, and takes back all that it asserted.
func (u *Unrolling) ask(ctx context.Context, pose func(*question) (found bool, err error)) (*Path, error) {
	d, q := u.d, &question{Unrolling: u}
	u.missed = ""
	if err := d.main.push(ctx); err != nil {
		return nil, err
	}
	defer func(conditions int) {
		d.Conditions()
		d.conditions = d.conditions[:conditions]
		d.main.popAll()
		u.everMissed = u.everMissed || u.missed != ""
	}(len(d.conditions))
	if found, err := pose(q); !found {
		return nil, err
	}
	return q.path(ctx)
}

// add asserts the predicates.
func (q *question) add(ctx context.Context, env *bitvec.Env, predicates []*formula.Formula, conjoin conjoiner) error {
	c, err := q.constrain(ctx, env, predicates, conjoin)
	if err == nil {
		err = q.note(ctx, c, &q.missed)
	}
	if err == nil {
		q.impose(c, term.True)
	}
	return err
}

// demand asserts a demand, and returns env with its inputs.
func (q *question) demand(ctx context.Context, env *bitvec.Env, demand Demand) (*bitvec.Env, error) {
	env, err := q.d.Bind(ctx, env, bitvec.NewPlan(demand.Inputs, demand.Facts, q.d.query.extents), "@after."+strconv.Itoa(len(q.steps)))
	if err != nil {
		return nil, err
	}
	for _, x := range demand.Inputs {
		value, _ := env.Lookup(x.Name)
		q.names, q.values = append(q.names, x), append(q.values, value)
	}
	if !demand.Defined {
		demand.Facts = withDefinedness(demand.Facts)
	}
	return env, q.add(ctx, env, demand.Facts, (*translation).assume)
}

// prefer changes the model to meet as many of the demands as it can in half of the time.
func (q *question) prefer(ctx context.Context, env *bitvec.Env, demands []Demand) {
	ctx, cancel := schedule.Share(ctx, 2)
	defer cancel()
	d := q.d
	for _, demand := range demands {
		if d.main.push(ctx) != nil {
			return
		}
		earlier, model, doubt, conditions := *q, d.model, d.doubt, len(d.conditions)
		found := false
		if _, err := q.demand(ctx, env, demand); err == nil {
			found, _ = q.satisfy(ctx) // The model that there is will do.
		}
		if !found || d.doubt != "" && doubt == "" {
			d.Conditions()
			*q, d.model, d.doubt, d.conditions = earlier, model, doubt, d.conditions[:conditions]
			d.main.pop()
		}
	}
}

func (q *question) satisfy(ctx context.Context) (found bool, err error) {
	for range patience {
		if found, err = q.d.satisfy(ctx); !found || q.d.doubt == q.d.omitted {
			break
		}
	}
	return found, err
}

// path keeps the moves of the latest model, and makes its values small.
func (q *question) path(ctx context.Context) (*Path, error) {
	d := q.d
	var chosen []offer
	unknowns := d.unknowns()
	for _, offers := range q.steps {
		i := slices.IndexFunc(offers, func(o offer) bool { return d.model.Apply(o.made) == term.True })
		if i < 0 {
			return nil, &bitvec.Error{Reason: "the solver's run has a step with no move"}
		}
		d.main.assert(offers[i].made)
		chosen, unknowns = append(chosen, offers[i]), append(unknowns, offers[i].inputs...)
	}
	d.shrink(ctx, append(unknowns, q.values...))
	names := slices.Concat(d.query.plan.Names(), q.names)
	for _, name := range slices.Sorted(maps.Keys(q.variables)) {
		names = append(names, &formula.Formula{Name: name})
	}
	setting, err := d.decode(ctx, d.model, prefixes(d.query.carriers, names))
	if err != nil {
		return nil, err
	}
	if err := setting.confirm(ctx, d.query.facts); err != nil {
		return nil, cmp.Or(ctx.Err(), error(&bitvec.Error{Reason: fmt.Sprintf("the solver's constants could not be confirmed: %v", err)}))
	}
	path := &Path{Setting: setting.names}
	for _, o := range chosen {
		inputs, err := q.decodeInputs(ctx, o.Inputs, o.inputs, path.Setting)
		if err != nil {
			return nil, err
		}
		path.Moves, path.Inputs = append(path.Moves, o.Name), append(path.Inputs, inputs)
	}
	if path.Demanded, err = q.decodeInputs(ctx, q.names, q.values, path.Setting); err != nil {
		return nil, err
	}
	return path, nil
}

func (q *question) decodeInputs(ctx context.Context, names []*formula.Formula, values []bitvec.Value, setting animate.Values) (inputs animate.Values, err error) {
	inputs = animate.Values{}
	for i, x := range names {
		if inputs[x.Name], err = q.d.Decode(ctx, q.d.model, values[i], setting); err != nil {
			return nil, err
		}
	}
	return inputs, nil
}
