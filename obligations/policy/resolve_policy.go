package policy

// This file resolves operations, and the policies that call them.

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/policy/internal/syntax"
	"github.com/evb-toolkit/evb/translate"
)

// An operation is a call whose formulas may also mention its parameters.
type operation struct {
	name       string
	parameters []*formula.Formula
	call
}

func (op *operation) signature() string {
	parameters := make([]string, len(op.parameters))
	for i, p := range op.parameters {
		parameters[i] = fmt.Sprintf("%s ∈ %v", p.Name, p.Type)
	}
	return op.name + "(" + strings.Join(parameters, ", ") + ")"
}

func (r *resolver) operation(d syntax.Operation) {
	errors := len(r.diagnostics)
	defer func() { r.broken[d.Name.Text+"()"] = r.broken[d.Name.Text+"()"] || len(r.diagnostics) > errors }()
	event := r.event(d.Event)
	if event == nil || !r.declare(fmt.Sprintf("operation %s with %d parameters", d.Name.Text, len(d.Parameters)), d.Name) {
		return
	}
	op := &operation{name: d.Name.Text, call: call{event: event, when: formula.Top}}
	locals := scope{}
	for _, p := range d.Parameters {
		if _, repeated := locals[p.Text]; repeated || r.types[p.Text] != nil {
			r.report(codeDuplicate, p, "%s is already declared; choose another name", p.Text)
		}
		locals[p.Text] = nil
	}
	op.arguments = r.bind(event, d.Bindings, locals)
	if d.When != nil {
		op.when = r.concrete(r.predicate(*d.When, locals), *d.When)
	}
	for _, p := range d.Parameters {
		if locals[p.Text] == nil && len(r.diagnostics) == errors {
			r.report(codeType, p, "%s is not used%s", p.Text, r.suggest(p.Text, slices.Values(declarationNames(event.Parameters)),
				"; name it after a parameter of "+event.Label+", or use it in a value or after “when”"))
		}
		op.parameters = append(op.parameters, formula.NewIdent(p.Text, locals[p.Text]))
	}
	if len(r.diagnostics) == errors && errors <= maxErrors {
		r.operations[op.name] = append(r.operations[op.name], op)
	}
}

// bind gives each of the event's parameters its value: the one in the bindings,
// or else the operation's parameter of the same name, or else none.
func (r *resolver) bind(event *translate.Event, bindings []syntax.Definition, locals scope) []*formula.Formula {
	names := declarationNames(event.Parameters)
	values := make([]*formula.Formula, len(names))
	for i, p := range event.Parameters {
		bound := slices.ContainsFunc(bindings, func(b syntax.Definition) bool { return b.Name.Text == p.Name })
		if _, passed := locals[p.Name]; passed && !bound {
			locals[p.Name], values[i] = p.Type, formula.NewIdent(p.Name, p.Type)
		}
	}
	for _, b := range bindings {
		switch i := slices.Index(names, b.Name.Text); {
		case i < 0:
			r.unknown("parameter", b.Name, slices.Values(names))
		case values[i] != nil:
			r.report(codeDuplicate, b.Name, "%s has a value already; remove one of them", b.Name.Text)
		default:
			if s, ok := r.parse(b.Body, formula.ParseExpression); ok {
				advice := "the event is " + plainOperation(event).signature()
				values[i] = r.concrete(r.typed(s, locals, event.Parameters[i].Type, advice), b.Body)
			}
		}
	}
	return values
}

// plainOperation takes the event's parameters, in their order.
func plainOperation(event *translate.Event) *operation {
	op := &operation{name: event.Label, call: call{event: event, when: formula.Top}}
	for _, p := range event.Parameters {
		op.parameters = append(op.parameters, formula.NewIdent(p.Name, p.Type))
	}
	op.arguments = op.parameters
	return op
}

func (r *resolver) policy(p syntax.Policy) {
	if !r.declare("policy "+p.Name.Text, p.Name) {
		return
	}
	var calls []*call
	for _, written := range p.Calls {
		if c := r.call(written); c != nil {
			calls = append(calls, c)
		}
	}
	r.policies[p.Name.Text] = calls
}

// overload finds the operation that a call means: a declared one with as many
// parameters, or else the event of that name.
func (r *resolver) overload(c syntax.Call) *operation {
	name := c.Operation.Text
	candidates := slices.Clone(r.operations[name])
	if event := r.machine.Event(name); event != nil && !event.IsInitialisation() {
		candidates = append(candidates, plainOperation(event))
	}
	var signatures []string
	for _, op := range candidates {
		if len(op.parameters) == len(c.Arguments) {
			return op
		}
		signatures = append(signatures, op.signature())
	}
	switch {
	case r.broken[name+"()"]:
	case len(candidates) == 0:
		r.unknown("operation", c.Operation, both(maps.Keys(r.operations), r.events))
	default:
		r.report(codeArguments, c.Operation, "wrong number of arguments, %d; write %s", len(c.Arguments), strings.Join(signatures, " or "))
	}
	return nil
}

// call returns nil after an error.
func (r *resolver) call(c syntax.Call) *call {
	op := r.overload(c)
	values := map[string]*formula.Formula{}
	var shown []string
	for i, text := range c.Arguments {
		if value := r.argument(text, op, i); value != nil {
			values[op.parameters[i].Name], shown = value, append(shown, value.String())
		}
	}
	if op == nil || len(shown) < len(c.Arguments) {
		return nil
	}
	resolved := &call{
		text:  op.name + "(" + strings.Join(shown, ", ") + ")",
		pos:   c.Operation.Pos,
		event: op.event,
		when:  r.expand(op.when, values, c.Operation),
	}
	for _, value := range op.arguments {
		resolved.arguments = append(resolved.arguments, r.expand(value, values, c.Operation))
	}
	return resolved
}

// argument reads argument i of op, and introduces the names that are new in it.
// If op is nil it only notes them, to spare the user errors that follow from one.
func (r *resolver) argument(text syntax.Text, op *operation, i int) *formula.Formula {
	s, ok := r.parse(text, formula.ParseExpression)
	if !ok {
		return nil
	}
	locals := scope{}
	fresh := slices.DeleteFunc(formula.FreeNames(s.tree), func(x *formula.Formula) bool {
		return r.types[x.Name] != nil || r.looksLikeSubtraction(x.Name, nil)
	})
	for _, x := range fresh {
		locals[x.Name] = nil
	}
	var value *formula.Formula
	if op != nil {
		value = r.concrete(r.typed(s, locals, op.parameters[i].Type, "write "+op.signature()), text)
	}
	for _, x := range fresh {
		if value == nil {
			r.broken[x.Name] = true
		} else {
			r.introduce(x.Name, locals[x.Name], s.At(s.origin[x.Pos]))
		}
	}
	return value
}
