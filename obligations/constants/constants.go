// Package constants finds carrier sets and constants that satisfy the axioms of a lowered machine.
//
// The axioms are split into groups that share no name. A group keeps the machine's
// defaults if they satisfy it, and otherwise the search engine finds values. Its
// own would be the smallest, with which few events can occur, so it is also asked
// for what can be had of full carrier sets, integers of some size and sets that
// are not empty. The evaluator confirms every value.
package constants

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/internal/mention"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate/lower"
)

// A Failure says that no values were found for some axioms.
type Failure struct {
	Axioms        []lower.Clause // which share names
	Contradictory bool           // they have no model of any size
	Reason        string         // otherwise
}

func (f *Failure) Error() string {
	if f.Contradictory {
		return "the axioms contradict each other"
	}
	return "no values were found that satisfy the axioms: " + f.Reason
}

// Diagnostic returns the failure as a warning at the last of the axioms.
func (f *Failure) Diagnostic() eventb.Diagnostic {
	const most = 10
	var labels []string
	for _, c := range f.Axioms {
		if label := "@" + c.Label; !slices.Contains(labels, label) {
			labels = append(labels, label)
		}
	}
	if len(labels) > most {
		labels = append(labels[:most], "…")
	}
	last := f.Axioms[len(f.Axioms)-1]
	d := eventb.Diagnostic{Severity: eventb.Warning, Code: "unsolved-constants", Pos: last.Pos, Component: last.From, Element: last.Label}
	d.Message = f.Error() + " (" + strings.Join(labels, ", ") + ")"
	if f.Contradictory {
		d.Code, d.Message = lower.CodeNoModel, d.Message+", so New will always fail"
	}
	return d
}

// Solve returns a value for each carrier set and constant, such that every axiom
// that the machine's code checks holds. The timeout is for each question to the
// solver. The error is a [*Failure], or else is for a cancelled context or a
// solver that failed.
func Solve(ctx context.Context, pool *solver.Pool, m *lower.Machine, timeout time.Duration) (map[string]eval.Value, error) {
	scope := search.Scope{Default: max(search.DefaultSize, min(m.Width, maxMembers)), Sets: map[string]int{}}
	for _, set := range m.Sets {
		if !set.Large {
			scope.Sets[set.Expr.Name] = set.Size
		}
	}
	for _, c := range m.Axioms {
		if c.Test != nil && c.Formula != nil && slices.ContainsFunc(formula.Conjuncts(c.Formula), func(p *formula.Formula) bool { return isBeyond(m, p) }) {
			return nil, &Failure{Axioms: []lower.Clause{c}, Reason: "the solver cannot apply a function that the code computes; fix the other constants with --set"}
		}
	}
	f := finder{search.New(pool, scope), m, timeout, m.DefaultValues()}
	for _, g := range groups(m) {
		if f.holds(ctx, g.facts) {
			continue
		}
		if err := f.solve(ctx, g); err != nil {
			return nil, err
		}
	}
	return f.values, ctx.Err()
}

const (
	maxMembers = 16 // of a set of integers, unless the axioms ask for more
	// someSize is wished for an integer, so that an array of that length has something to sort.
	someSize = 4
)

// A group is some axioms, and their conjuncts, that share no name with the others.
type group struct {
	axioms []lower.Clause
	facts  []*formula.Formula
	names  map[string]bool // of constants and carrier sets
}

func groups(m *lower.Machine) (all []*group) {
	for _, c := range m.Axioms {
		if c.Test == nil || c.Formula == nil {
			continue
		}
		for _, fact := range formula.Conjuncts(c.Formula) {
			if !isForSolver(m, fact) {
				continue
			}
			g := &group{[]lower.Clause{c}, []*formula.Formula{fact}, mention.Names(fact)}
			for i, other := range slices.Backward(all) {
				if g.meets(other) {
					g.axioms, g.facts = slices.Concat(other.axioms, g.axioms), slices.Concat(other.facts, g.facts)
					for name := range other.names {
						g.names[name] = true
					}
					all = slices.Delete(all, i, i+1)
				}
			}
			all = append(all, g)
		}
	}
	return all
}

func (g *group) meets(other *group) bool {
	for name := range other.names {
		if g.names[name] {
			return true
		}
	}
	return false
}

// isForSolver leaves out the definitions that were put in the place of their
// constants, what is said of functions that the code computes, and the sizes of
// large carrier sets, which are fixed.
func isForSolver(m *lower.Machine, fact *formula.Formula) bool {
	free := formula.FreeNames(fact)
	isLarge := func(x *formula.Formula) bool {
		return slices.ContainsFunc(m.Sets, func(s lower.Set) bool { return s.Large && s.Expr.Name == x.Name })
	}
	isDefinition := fact.Op == formula.Eq && formula.Equal(fact.Args[0], fact.Args[1])
	return !isDefinition && !hasComputed(m, fact) && (len(free) != 1 || !isLarge(free[0]))
}

func hasComputed(m *lower.Machine, p *formula.Formula) bool {
	return slices.ContainsFunc(m.Functions, func(f *lower.Function) bool { return formula.Mentions(p, f.Name) })
}

// isBeyond reports whether a fact ties a computed function to a constant that no plain equation fixes.
func isBeyond(m *lower.Machine, fact *formula.Formula) bool {
	isFixed := func(name string) bool {
		return slices.ContainsFunc(m.Axioms, func(c lower.Clause) bool {
			return c.Formula != nil && c.Formula.Op == formula.Eq && c.Formula.Args[0].Name == name && len(formula.FreeNames(c.Formula)) == 1
		})
	}
	return hasComputed(m, fact) && slices.ContainsFunc(m.Constants, func(c lower.Name) bool { return formula.Mentions(fact, c.Name) && !isFixed(c.Name) })
}

type finder struct {
	engine  *search.Engine
	machine *lower.Machine
	timeout time.Duration
	values  map[string]eval.Value
}

func (f finder) holds(ctx context.Context, facts []*formula.Formula) bool {
	return !slices.ContainsFunc(facts, func(fact *formula.Formula) bool {
		holds, _ := eval.Evaluator{Names: f.values}.Holds(ctx, fact) // undefined is as bad as false
		return !holds
	})
}

func (f finder) ask(ctx context.Context, facts []*formula.Formula, timeout time.Duration) (search.Result, error) {
	limited, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	result, err := f.engine.Start(facts, formula.Bottom).Run(limited)
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		return search.Result{Reason: "out of time"}, nil
	}
	return result, err
}

func (f finder) solve(ctx context.Context, g *group) error {
	facts := slices.Concat(g.facts, f.sizes(g, formula.LessEq)) // or the search would try larger sets too
	best, err := f.ask(ctx, facts, f.timeout)
	switch {
	case err != nil:
		return err
	case best.Verdict == search.Proved && len(facts) > len(g.facts):
		unbounded, err := f.ask(ctx, g.facts, min(f.timeout, time.Second))
		if err != nil {
			return err
		}
		return &Failure{g.axioms, unbounded.Verdict == search.Proved, "they have no model within the scope"}
	case best.Verdict != search.Refuted:
		return &Failure{g.axioms, best.Verdict == search.Proved, best.Reason}
	}
	// grant adds the wishes that can be met, by halves.
	var grant func(wishes []*formula.Formula) error
	grant = func(wishes []*formula.Formula) error {
		if len(wishes) == 0 {
			return nil
		}
		const share = 5 // of the time, as a wish is not worth a long wait
		result, err := f.ask(ctx, slices.Concat(facts, wishes), f.timeout/share)
		switch {
		case err != nil:
			return err
		case result.Verdict == search.Refuted:
			best, facts = result, slices.Concat(facts, wishes)
		case len(wishes) > 1:
			if err := grant(wishes[:len(wishes)/2]); err != nil {
				return err
			}
			return grant(wishes[len(wishes)/2:])
		}
		return nil
	}
	if err := grant(f.wishes(g)); err != nil {
		return err
	}
	for name := range g.names {
		isLarge := slices.ContainsFunc(f.machine.Sets, func(s lower.Set) bool { return s.Large && s.Expr.Name == name })
		if v := best.Values[name]; v != nil && !isLarge {
			f.values[name] = numbered(v)
		}
	}
	if !f.holds(ctx, g.facts) {
		return &Failure{Axioms: g.axioms, Reason: "the search gave values for smaller carrier sets only"}
	}
	return nil
}

// sizes compares the size of each carrier set of a group with its scope.
func (f finder) sizes(g *group, comparison formula.Op) (facts []*formula.Formula) {
	for _, set := range f.machine.Sets {
		if g.names[set.Expr.Name] && !set.Large {
			facts = append(facts, formula.New(comparison, formula.New(formula.Card, set.Type.Elem.Set()), formula.NewInt(int64(set.Size))))
		}
	}
	return facts
}

// wishes lists what would make a group's values useful, the most wanted first.
func (f finder) wishes(g *group) []*formula.Formula {
	wishes := f.sizes(g, formula.Eq)
	for _, c := range f.machine.Constants {
		x := formula.NewIdent(c.Name, c.Type)
		isDefined := slices.ContainsFunc(g.facts, func(p *formula.Formula) bool { return p.Op == formula.Eq && formula.Equal(p.Args[0], x) })
		switch {
		case !g.names[c.Name] || isDefined:
		case c.Type == formula.IntegerType:
			wishes = append(wishes, formula.New(formula.GreaterEq, x, formula.NewInt(someSize)))
		case c.Type.Kind == formula.Power:
			wishes = append(wishes, formula.New(formula.NotEq, x, formula.NewGeneric(formula.Empty, c.Type)))
		}
	}
	return wishes
}

// numbered names each element within a value by its number, as generated code does.
func numbered(v eval.Value) eval.Value {
	switch v := v.(type) {
	case eval.Element:
		return eval.Element{Index: v.Index, Name: strconv.Itoa(v.Index)}
	case eval.Pair:
		return eval.Pair{Left: numbered(v.Left), Right: numbered(v.Right)}
	case *eval.Set:
		members := make([]eval.Value, len(v.Members()))
		for i, member := range v.Members() {
			members[i] = numbered(member)
		}
		return eval.NewSet(members...)
	default:
		return v
	}
}
