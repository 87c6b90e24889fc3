// Package explain says why a predicate is false on given values. It follows
// the evaluator down to the conjunct, instance or member that fails.
package explain

import (
	"context"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
)

const (
	maxReasons = 3       // given for a predicate that needs all of its parts
	maxText    = 100     // characters of one formula or value
	maxSteps   = 200_000 // of one evaluation
)

// Why returns a clause that says why the predicate is false on the named
// values. It returns "" if the evaluator does not find it false.
func Why(ctx context.Context, predicate *formula.Formula, names map[string]eval.Value) string {
	x := explainer{ctx: ctx, names: names}
	if holds, err := x.holds(predicate); holds || err != nil {
		return ""
	}
	return x.why(predicate, false)
}

type explainer struct {
	ctx   context.Context
	names map[string]eval.Value
}

func (x explainer) holds(p *formula.Formula) (bool, error) {
	return eval.Evaluator{Names: x.names, Steps: maxSteps}.Holds(x.ctx, p)
}

func (x explainer) value(e *formula.Formula) (eval.Value, error) {
	return eval.Evaluator{Names: x.names, Steps: maxSteps}.Value(x.ctx, e)
}

// opposites maps each negated relation to the plain one.
var opposites = map[formula.Op]formula.Op{
	formula.NotEq: formula.Eq, formula.NotIn: formula.In,
	formula.NotSubset: formula.Subset, formula.NotProperSubset: formula.ProperSubset,
}

// why explains a predicate whose truth value is known.
func (x explainer) why(p *formula.Formula, truth bool) string {
	reason := ""
	switch p.Op {
	case formula.Not:
		reason = x.why(p.Args[0], !truth)
	case formula.And, formula.Or:
		reason = x.whyConnective(p, truth)
	case formula.Implies, formula.Iff:
		reason = x.whyImplication(p, truth)
	case formula.Forall, formula.Exists:
		reason = x.whyQuantifier(p, truth)
	default:
		if !truth {
			reason = x.whyNotRelation(p)
		} else if plain, negated := opposites[p.Op]; negated {
			reason = x.whyNotRelation(formula.New(plain, p.Args...))
		}
	}
	if reason != "" {
		return reason
	}
	return x.plainly(p, truth)
}

func (x explainer) whyConnective(p *formula.Formula, truth bool) string {
	needsAll := truth == (p.Op == formula.And)
	var reasons []string
	for _, part := range p.Args {
		if holds, err := x.holds(part); err != nil || holds != truth {
			continue
		}
		if !needsAll {
			return x.why(part, truth)
		}
		if len(reasons) == maxReasons {
			return strings.Join(reasons, "; ") + "; and so on"
		}
		reasons = append(reasons, x.why(part, truth))
	}
	return strings.Join(reasons, "; ")
}

func (x explainer) whyImplication(p *formula.Formula, truth bool) string {
	left, right := p.Args[0], p.Args[1]
	premise, err := x.holds(left)
	switch {
	case err != nil:
		return ""
	case truth && p.Op == formula.Implies && premise:
		return x.why(right, true)
	case truth && p.Op == formula.Implies:
		return x.why(left, false)
	case truth:
		return ""
	case premise:
		return text(left) + " holds, but " + x.why(right, false)
	default:
		return text(right) + " holds, but " + x.why(left, false)
	}
}

func (x explainer) whyQuantifier(p *formula.Formula, truth bool) string {
	body := p.Args[0]
	if truth == (p.Op == formula.Forall) {
		return "" // No single instance decides it.
	}
	wanted := body
	if !truth {
		wanted = formula.New(formula.Not, body)
	}
	values := x.instance(p.Bound, wanted)
	if values == nil {
		return ""
	}
	inner := explainer{ctx: x.ctx, names: maps.Clone(x.names)}
	bindings := make([]string, len(values))
	for i, v := range values {
		inner.names[p.Bound[i].Name] = v
		bindings[i] = p.Bound[i].Name + " = " + text(v)
	}
	return "for " + strings.Join(bindings, ", ") + ": " + inner.why(body, truth)
}

// instance returns values of the variables that satisfy p, or nil.
func (x explainer) instance(variables []*formula.Formula, p *formula.Formula) []eval.Value {
	tuple := variables[0]
	for _, v := range variables[1:] {
		tuple = formula.New(formula.Pair, tuple, v)
	}
	// There may be infinitely many, so integers near zero are tried too.
	for _, radius := range []int64{0, 2, 20, 2000} {
		conditions := []*formula.Formula{p}
		for _, v := range variables {
			if radius > 0 && v.Type.Kind == formula.Integer {
				near := formula.New(formula.Interval, formula.NewInt(-radius), formula.NewInt(radius))
				conditions = slices.Insert(conditions, 0, formula.New(formula.In, v, near))
			}
		}
		if radius > 0 && len(conditions) == 1 {
			break
		}
		all, _ := x.value(formula.NewBinder(formula.Comprehension, variables, formula.Conjoin(conditions...), tuple))
		if set, listed := all.(*eval.Set); listed && len(set.Members()) > 0 {
			return components(set.Members()[0], len(variables))
		}
	}
	return nil
}

// components splits a ↦ b ↦ … into its n parts.
func components(tuple eval.Value, n int) []eval.Value {
	if n == 1 {
		return []eval.Value{tuple}
	}
	pair := tuple.(eval.Pair)
	return append(components(pair.Left, n-1), pair.Right)
}

// plainly states a predicate's truth value, with the values of its operands.
func (x explainer) plainly(p *formula.Formula, truth bool) string {
	statement := text(p) + " is false"
	if truth {
		statement = text(p) + " holds"
	}
	var facts []string
	for _, operand := range p.Args {
		if operand.IsPredicate() || len(facts) == maxReasons {
			break
		}
		v, err := x.value(operand)
		if err != nil || operand.Op.IsArrow() || len(formula.FreeNames(operand)) == 0 && operand.Type.Kind == formula.Power {
			continue
		}
		if fact := text(operand) + " = " + text(v); text(v) != text(operand) && !slices.Contains(facts, fact) {
			facts = append(facts, fact)
		}
	}
	if len(facts) == 0 {
		return statement
	}
	return statement + ", as " + strings.Join(facts, " and ")
}

// text returns a formula or value, cut short if it is long.
func text(v interface{ String() string }) string {
	if set, ok := v.(*eval.Set); ok {
		if members := set.Members(); isInterval(members) {
			return members[0].String() + "‥" + members[len(members)-1].String()
		}
	}
	runes := []rune(v.String())
	if len(runes) > maxText {
		return string(runes[:maxText]) + "…"
	}
	return string(runes)
}

// isInterval reports whether the members are more than a few integers in a row.
func isInterval(members []eval.Value) bool {
	const few = 4
	if len(members) <= few {
		return false
	}
	first, ok := members[0].(eval.Int)
	return ok && new(big.Int).Sub(members[len(members)-1].(eval.Int).Big(), first.Big()).Cmp(big.NewInt(int64(len(members)-1))) == 0
}
