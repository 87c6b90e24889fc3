package symbols

// This file declares a project's symbols, and then links each component to those it names.

import (
	"math"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/source"
)

type builder struct {
	*Index
	project            *eventb.Project
	contexts, machines map[string]*Symbol
	theories           map[*eventb.Theory]*Symbol
	language           *formula.Language
	linked             map[*Symbol]bool
}

// New returns the index of a project whose contexts and machines are in the given notation.
func New(p *eventb.Project, notation *formula.Language) *Index {
	b := &builder{&Index{}, p, map[string]*Symbol{}, map[string]*Symbol{}, map[*eventb.Theory]*Symbol{}, notation, map[*Symbol]bool{}}
	for _, t := range p.Theories {
		b.theory(t)
	}
	used := b.use(p.Uses)
	for _, c := range p.Contexts {
		s := b.component(Context, &c.Component)
		b.contexts[c.Name] = s
		b.declare(s, Set, c.Sets)
		b.declare(s, Constant, c.Constants)
		b.addClauses(s, Axiom, c.Axioms)
	}
	for _, m := range p.Machines {
		b.machines[m.Name] = b.machine(m)
	}
	for _, c := range p.Contexts {
		s := b.contexts[c.Name]
		s.scope.outer = scopesOf(b.refer(c.Extends, b.contexts))
	}
	for _, m := range p.Machines {
		b.link(m)
	}
	for _, c := range b.Components {
		if c.Kind != Theory {
			c.scope.outer = append(c.scope.outer, used...)
		}
	}
	closeUnfinished(b.Components, math.MaxInt)
	return b.Index
}

func (b *builder) add(s *Symbol) *Symbol {
	if s.Parent != nil {
		s.Parent.Children = append(s.Parent.Children, s)
	}
	b.named = append(b.named, Occurrence{s, s.Span, true})
	return s
}

func (b *builder) component(kind Kind, c *eventb.Component) *Symbol {
	s := b.add(&Symbol{Kind: kind, Name: c.Name, Comment: c.Comment, Span: source.Word(c.Pos, c.Name),
		Whole: source.Span{Start: c.Start, End: c.End}, scope: newScope()})
	b.Components = append(b.Components, s)
	return s
}

func (b *builder) machine(m *eventb.Machine) *Symbol {
	s := b.component(Machine, &m.Component)
	b.declare(s, Variable, m.Variables)
	b.addClauses(s, Invariant, m.Invariants)
	b.addClauses(s, Variant, m.Variants)
	for _, e := range m.Events {
		event := b.add(&Symbol{Kind: Event, Name: e.Label, Comment: e.Comment, Span: source.Word(e.Pos, e.Label),
			Whole: source.Span{Start: e.Start, End: e.End}, Parent: s, Extended: e.Extended, scope: newScope()})
		event.scope.outer = []*scope{s.scope}
		b.declare(event, Parameter, e.Parameters)
		b.addClauses(event, Guard, e.Guards)
		b.addClauses(event, Witness, e.Witnesses)
		b.addClauses(event, Action, e.Actions)
	}
	return s
}

func (b *builder) declare(parent *Symbol, kind Kind, names []eventb.Name) {
	for _, n := range names {
		span := source.Span{Start: n.Pos, End: n.End}
		parent.scope.add(b.add(&Symbol{Kind: kind, Name: n.Text, Comment: n.Comment, Span: span, Whole: span, Parent: parent}))
	}
}

func (b *builder) addClauses(parent *Symbol, role Role, clauses []eventb.Clause) {
	for i := range clauses {
		c := &Clause{Clause: &clauses[i], Role: role, Parent: parent, notation: b.language}
		parent.Clauses, b.clauses = append(parent.Clauses, c), append(b.clauses, c)
	}
}

// refer notes the references that name one of the targets, and returns those.
func (b *builder) refer(references []eventb.Name, targets map[string]*Symbol) (found []*Symbol) {
	for _, n := range references {
		if s := targets[n.Text]; s != nil {
			found, b.named = append(found, s), append(b.named, Occurrence{s, source.Span{Start: n.Pos, End: n.End}, false})
		}
	}
	return found
}

// link joins a machine to its abstraction, after that has been joined to its own.
func (b *builder) link(m *eventb.Machine) {
	s := b.machines[m.Name]
	if b.linked[s] {
		return
	}
	b.linked[s] = true
	s.Abstract = b.refer(m.Refines, b.machines)
	s.scope.outer = scopesOf(append(b.refer(m.Sees, b.contexts), s.Abstract...))
	abstractEvents := map[string]*Symbol{}
	for _, abstract := range s.Abstract {
		b.link(b.project.Machine(abstract.Name))
		repeat(s, abstract)
		for _, e := range abstract.Children {
			if e.Kind == Event {
				abstractEvents[e.Name] = e
			}
		}
	}
	for i, e := range s.Children[len(m.Variables):] {
		e.Abstract = b.refer(m.Events[i].Refines, abstractEvents)
		if start := abstractEvents[e.Name]; e.Name == eventb.Initialisation && start != nil && e.Abstract == nil {
			e.Abstract = []*Symbol{start}
		}
		linkEvent(e)
	}
}

func linkEvent(e *Symbol) {
	for _, abstract := range e.Abstract {
		if abstract.Name == e.Name {
			e.join(abstract)
		}
		repeat(e, abstract)
		for _, p := range abstract.scope.declared {
			// Merged events must agree on the names of their parameters.
			if twin := e.Abstract[0].scope.names[p.Name]; twin != nil {
				p.join(twin)
			}
			if e.Extended {
				e.scope.add(p)
			}
		}
		e.scope.witnessed = append(e.scope.witnessed, abstract.scope)
	}
}

// repeat joins the variables or parameters that a refinement declares again to the abstract ones.
func repeat(concrete, abstract *Symbol) {
	for _, s := range concrete.Children {
		if same := abstract.scope.names[s.Name]; same != nil && same.Kind == s.Kind {
			s.Abstract = append(s.Abstract, same)
			s.join(same)
		}
	}
}

// closeUnfinished lets an element that a syntax error cut short run up to the next one.
func closeUnfinished(list []*Symbol, lastLine int) {
	for _, s := range list {
		if s.Whole.End.Line == 0 && s.Whole.Start.Line > 0 {
			s.Whole.End = eventb.Position{File: s.Whole.Start.File, Line: lastLine, Column: math.MaxInt}
			for _, next := range list {
				if start := next.Whole.Start; start.File == s.Whole.End.File && start.Line > s.Whole.Start.Line {
					s.Whole.End.Line = min(s.Whole.End.Line, start.Line-1)
				}
			}
		}
		closeUnfinished(s.Children, s.Whole.End.Line)
	}
}
