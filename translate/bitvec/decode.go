package bitvec

// This file reads values out of a model.

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/term"
)

// maxCarrier is the largest carrier set whose elements are written out.
const maxCarrier = 1 << 17

// ElementPrefixes chooses how to name the elements of each carrier set: p1, p2, … for
// PERSON, or a longer prefix if that could be taken for another set's or for an identifier.
func ElementPrefixes(sets, identifiers []string) map[string]string {
	numbered := map[string]bool{}
	for _, x := range identifiers {
		if stem := strings.TrimRight(x, "0123456789"); stem != x {
			numbered[stem] = true
		}
	}
	prefixes := make(map[string]string, len(sets))
	for _, name := range sets {
		prefixes[name] = name + "#"
		initial := strings.ToLower(string([]rune(name)[:1]))
		for _, prefix := range []string{name, initial} {
			shared := slices.ContainsFunc(sets, func(other string) bool {
				return other != name && strings.HasPrefix(strings.ToLower(other), strings.ToLower(prefix))
			})
			if !shared && !numbered[prefix] && strings.TrimRight(prefix, "0123456789") == prefix {
				prefixes[name] = prefix
			}
		}
	}
	return prefixes
}

// DecodeCarrier returns a carrier set as it is in a model. Its elements are named
// after the constants that enumerate it, or else by the prefix and a number.
func (e *Encoder) DecodeCarrier(model *term.Substitution, name, prefix string) (*eval.Set, error) {
	if elements := e.scope.Size(name).Elements; elements != nil {
		return eval.NewCarrier(elements...), nil
	}
	carrier := e.whole(formula.GivenType(name))
	size := clamp(e.g.Number(model.Apply(e.card(carrier))), 0)
	if size > maxCarrier {
		return nil, &Error{Reason: fmt.Sprintf("%s has too many elements to write out", name)}
	}
	return eval.NewCarrier(mapped(size, func(i int) string { return prefix + strconv.Itoa(i+1) })...), nil
}

// Decode returns what v is in a model. Names must hold the result of
// [Encoder.DecodeCarrier] for each carrier set in the type of v.
func (e *Encoder) Decode(ctx context.Context, model *term.Substitution, v Value, names map[string]eval.Value) (eval.Value, error) {
	return run(ctx, e, func() eval.Value {
		d := &decoder{ctx: ctx, e: e, model: model, names: map[string]eval.Value{}}
		maps.Copy(d.names, names)
		return d.value(v.typ, v.value)
	})
}

type decoder struct {
	ctx   context.Context
	e     *Encoder
	model *term.Substitution
	names map[string]eval.Value // the carrier sets, and the parts of formulas for large sets
}

func (d *decoder) value(t *formula.Type, v value) eval.Value {
	switch t.Kind {
	case formula.Integer:
		return eval.NewBigInt(d.e.g.Number(d.model.Apply(v.(number).term())))
	case formula.Boolean:
		return eval.Bool(d.position(v) == 1)
	case formula.Product:
		return eval.Pair{Left: d.value(t.Left, leftOf(v)), Right: d.value(t.Right, rightOf(v))}
	case formula.Power:
		return d.members(v.(*set))
	}
	refuseIf(t.Foreign())
	carrier, _ := d.names[t.Name].(*eval.Set)
	if i := d.position(v); carrier != nil && i >= 0 && i < len(carrier.Members()) {
		return carrier.Members()[i]
	}
	unsupported("a value is not an element of %s", t.Name)
	return nil
}

func (d *decoder) position(v value) int {
	if n, ok := v.(number); ok {
		return clamp(d.e.g.Number(d.model.Apply(n.term())), 0)
	}
	return slices.IndexFunc(d.e.indicator(v), d.holds)
}

func (d *decoder) holds(t term.Term) bool { return d.model.Apply(t) == term.True }

func (d *decoder) members(s *set) eval.Value {
	l := d.e.peek(s)
	switch {
	case s.whole && s.elem.Kind == formula.Given:
		return d.names[s.elem.Name]
	case l.failure == nil && (l.exact() || d.holds(d.e.gather(l.notes).Limits)):
		var members []eval.Value
		for _, m := range l.result {
			if d.holds(m.present) {
				members = append(members, d.value(s.elem, m.value))
			}
		}
		if len(members) > 1 && slices.ContainsFunc(members, symbolic) {
			unsupported("%s holds sets that are too large to compare", describe(s.origin))
		}
		return eval.NewSet(members...)
	case s.written == nil:
		unsupported("%s is too large to write out", describe(s.origin))
	}
	written := s.written(d)
	v, err := eval.Evaluator{Names: d.names}.Value(d.ctx, written)
	if err != nil {
		unsupported("%s is too large to write out: %v", describe(s.origin), err)
	}
	return v
}

// symbolic reports whether v is, or holds, a set that is not listed.
func symbolic(v eval.Value) bool {
	switch v := v.(type) {
	case eval.Int, eval.Bool, eval.Element:
		return false
	case eval.Pair:
		return symbolic(v.Left) || symbolic(v.Right)
	case *eval.Set:
		return slices.ContainsFunc(v.Members(), symbolic)
	default:
		return true
	}
}

// name returns an identifier that stands for the value of v.
func (d *decoder) name(t *formula.Type, v value) *formula.Formula {
	decoded := d.value(t, v)
	name := "part " + strconv.Itoa(len(d.names))
	d.names[name] = decoded
	return formula.NewIdent(name, t)
}

func (d *decoder) set(s *set) *formula.Formula { return d.name(formula.PowerType(s.elem), s) }

// expression returns f with the values of an environment in place of its names.
func (d *decoder) expression(f *formula.Formula, env *Env) *formula.Formula {
	values := map[string]*formula.Formula{}
	for _, x := range identifiers(f) {
		values[x.Name] = d.name(x.Type, lookup(x, env))
	}
	return formula.Substitute(f, values)
}
