package choose

// This file reads formulas that may name the elements of a setting, and carries values to and from the solver.

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/internal/mention"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/translate"
	"github.com/evb-toolkit/evb/translate/animate"
)

func (s *Setting) members(set string) []eval.Value { return s.Values[set].(*eval.Set).Members() }

func (s *Setting) nameElements() {
	s.elements = map[string]*formula.Formula{}
	for _, d := range s.machine.Sets() {
		for _, x := range s.members(d.Name) {
			s.elements[x.String()] = formula.NewIdent(x.String(), d.Type.Elem)
		}
	}
}

// Names returns the values of the sets and the constants, and each element under its name.
func (s *Setting) Names() animate.Values {
	names := maps.Clone(s.Values)
	for _, d := range s.machine.Sets() {
		for _, x := range s.members(d.Name) {
			names[x.String()] = x
		}
	}
	return names
}

// Formula reads a predicate or an expression, in Unicode or ASCII, over the sets, their elements,
// the constants and some more names. The offset of a [*formula.Error] is in text.
func (s *Setting) Formula(text string, more []*translate.Declaration) (*formula.Formula, error) {
	return s.read(text, more, func(spelled string) (*formula.Formula, error) {
		f, err := s.machine.Language.Notation().ParsePredicate(spelled)
		if err == nil {
			return f, nil
		}
		f, other := s.machine.Language.Notation().ParseExpression(spelled)
		var a, b *formula.Error
		if errors.As(err, &a) && errors.As(other, &b) && a.Offset > b.Offset {
			return nil, err
		}
		return f, other
	})
}

// Expression is like [Setting.Formula], for an expression of a type.
func (s *Setting) Expression(text string, t *formula.Type, more []*translate.Declaration) (*formula.Formula, error) {
	wanted := &translate.Declaration{Name: "#wanted", Type: t}
	equation, err := s.read(text, append(slices.Clip(more), wanted), func(spelled string) (*formula.Formula, error) {
		value, err := s.machine.Language.Notation().ParseExpression(spelled)
		return &formula.Formula{Op: formula.Eq, Args: []*formula.Formula{{Op: formula.Ident, Name: wanted.Name}, value}}, err
	})
	if fault := (*formula.Error)(nil); errors.As(err, &fault) && fault.Kind == formula.MismatchError {
		if f, other := s.Formula(text, more); other == nil {
			fault.Message = fmt.Sprintf("expected a value of type %v, found one of type %v", t, f.Type)
		} else {
			fault.Message = fmt.Sprintf("expected a value of type %v", t)
		}
	}
	if err != nil {
		return nil, err
	}
	return equation.Args[1], nil
}

func (s *Setting) read(text string, more []*translate.Declaration, parse func(string) (*formula.Formula, error)) (*formula.Formula, error) {
	types := map[string]*formula.Type{}
	for name, x := range s.elements {
		types[name] = x.Type
	}
	for _, d := range slices.Concat(s.machine.Types(), s.machine.Sets(), s.machine.Constants(), more) {
		types[d.Name] = d.Type
	}
	spelled, origin := formula.FromASCII(text, func(word string) bool { return types[word] != nil })
	f, err := parse(spelled)
	if err == nil {
		f, _, err = formula.Check(f, func(name string) (*formula.Type, bool) { return types[name], types[name] != nil })
	}
	if fault := (*formula.Error)(nil); errors.As(err, &fault) {
		fault.Offset = origin[min(fault.Offset, len(origin)-1)]
		if fault.Kind == formula.UndeclaredError {
			fault.Message = fault.Name + " is no set, element, constant or variable of " + s.machine.Name + eventb.DidYouMean(fault.Name, slices.Values(slices.Sorted(maps.Keys(types))))
		}
	}
	return f, err
}

// A renaming maps the elements in a model from the solver to those of the setting.
type renaming struct {
	*Setting
	to    map[string][]eval.Value // by carrier set, and by index in the model
	model map[string]eval.Value
}

// renaming matches elements by the identifiers of their names, if the model has those, and else by index.
func (s *Setting) renaming(model map[string]eval.Value) renaming {
	r := renaming{s, map[string][]eval.Value{}, model}
	for _, d := range s.machine.Sets() {
		r.to[d.Name] = slices.Clone(s.members(d.Name))
		for _, x := range s.members(d.Name) {
			if y, named := model[x.String()].(eval.Element); named && y.Index < len(r.to[d.Name]) {
				r.to[d.Name][y.Index] = x
			}
		}
	}
	return r
}

func (r renaming) value(ctx context.Context, v eval.Value, t *formula.Type) eval.Value {
	switch v := v.(type) {
	case eval.Element:
		return r.to[t.Name][v.Index]
	case eval.Pair:
		return eval.Pair{Left: r.value(ctx, v.Left, t.Left), Right: r.value(ctx, v.Right, t.Right)}
	case *eval.Data:
		fields := make([]eval.Value, len(v.Fields))
		for i, field := range v.Fields {
			fields[i] = r.value(ctx, field, t.Arguments().Type(v.Constructor.Parameters[i].Type))
		}
		return &eval.Data{Constructor: v.Constructor, Fields: fields}
	case *eval.Set:
		members := make([]eval.Value, len(v.Members()))
		for i, member := range v.Members() {
			members[i] = r.value(ctx, member, t.Elem)
		}
		return eval.NewSet(members...)
	}
	// A set that is not listed can be taken apart only through its text.
	names, hasElements := maps.Clone(r.Values), false
	var elements []*translate.Declaration
	for _, d := range r.machine.Sets() {
		carrier, listed := r.model[d.Name].(*eval.Set)
		for i := 0; listed && i < min(len(carrier.Members()), len(r.to[d.Name])); i++ {
			name := carrier.Members()[i].String()
			names[name], elements = r.to[d.Name][i], append(elements, &translate.Declaration{Name: name, Type: d.Type.Elem})
		}
	}
	if t.Leaves(func(leaf *formula.Type) { hasElements = hasElements || leaf.Kind == formula.Given }); hasElements && t.Kind == formula.Power {
		if f, err := r.Expression(v.String(), t, elements); err == nil {
			if renamed, err := (eval.Evaluator{Names: names}).Value(ctx, f); err == nil {
				return renamed
			}
		}
	}
	return v
}

// Solve looks for values of some inputs that make facts true in a state. It returns nil if it finds none in the time.
func (s *Setting) Solve(ctx context.Context, variables []*translate.Declaration, state animate.Values, inputs, facts []*formula.Formula, limit time.Duration) animate.Values {
	const mostElements = 64
	var known []*formula.Formula
	for _, x := range inputs {
		facts = append(slices.Clip(facts), formula.New(formula.In, x, x.Type.Set()))
	}
	all := formula.Substitute(formula.Conjoin(facts...), s.Definitions)
	for _, d := range slices.Concat(s.machine.Constants(), variables) {
		v := state[d.Name]
		if v == nil {
			v = s.Values[d.Name]
		}
		if v == nil || v.String() == d.Name || !formula.Mentions(all, d.Name) {
			continue
		}
		value, err := s.Expression(v.String(), d.Type, nil)
		if err != nil {
			return nil
		}
		known = append(known, formula.New(formula.Eq, formula.NewIdent(d.Name, d.Type), value))
	}
	names := mention.Names(formula.Conjoin(append(slices.Clip(known), all)...))
	for _, d := range s.machine.Sets() {
		if members := s.members(d.Name); names[d.Name] && len(members) > mostElements {
			return nil
		} else if names[d.Name] {
			known = slices.Insert(known, 0, enumeration(d.Type.Elem, members))
		}
	}
	if s.solvers == nil {
		return nil
	}
	pool, err := s.solvers(ctx)
	if err != nil {
		return nil // The choice is reported as narrowed either way.
	}
	_, result, _ := s.ask(ctx, search.New(pool, search.Scope{}), append(known, formula.Conjuncts(all)...), limit)
	if result.Verdict != search.Refuted {
		return nil
	}
	r, solution := s.renaming(result.Values), animate.Values{}
	for _, x := range inputs {
		if v := result.Values[x.Name]; v != nil {
			solution[x.Name] = r.value(ctx, v, x.Type)
		}
	}
	return solution
}
