package prove

// This file writes ground terms for Yices. Every name is made up, so nothing
// that a user wrote reaches the solver.

import (
	"context"
	"strconv"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/translate/logic"
)

// A script collects commands for a session's next check.
type script struct {
	session   *solver.Session
	pending   []byte
	names     table[string]
	functions map[int32]string
	types     map[*formula.Type]string
	count     int
	// multiplies says that the solver takes products of unknowns.
	multiplies bool
}

func (s *script) reset(session *solver.Session) {
	s.session, s.pending, s.count = session, s.pending[:0], 0
	s.names.clear()
	s.functions = map[int32]string{}
	s.types = map[*formula.Type]string{formula.IntegerType: "int", formula.BooleanType: "bool"}
}

func (s *script) newName() string {
	s.count++
	return s.session.Prefix() + strconv.Itoa(s.count)
}

func (s *script) write(pieces ...string) {
	for _, piece := range pieces {
		s.pending = append(s.pending, piece...)
	}
}

func (s *script) typeName(t *formula.Type) string {
	return remembered(s.types, t, func(*formula.Type) string {
		name := s.newName()
		s.write("(define-type ", name, ")\n")
		return name
	})
}

func (s *script) function(t *logic.Term) string {
	if t.Symbol == 0 {
		return ""
	}
	if t.Op == formula.Times && s.multiplies {
		return "*"
	}
	return remembered(s.functions, t.Symbol, func(int32) string {
		signature := ""
		for _, leaf := range t.Leaves {
			signature += s.typeName(leaf.Type) + " "
		}
		name, result := s.newName(), s.typeName(t.Type)
		s.write("(define ", name, "::(-> ", signature, result, "))\n")
		return name
	})
}

// name returns short text for a term, defining a name for it if need be.
func (s *script) name(t *logic.Term) string {
	if name, ok := s.names.get(t); ok {
		return name
	}
	if !t.IsGround() {
		panic("prove: a free variable on its way to the solver")
	}
	name := s.define(t)
	s.names.set(t, name)
	return name
}

func (s *script) define(t *logic.Term) string {
	typeName := s.typeName(t.Type)
	if t.IsAtomic() {
		name := s.newName()
		s.write("(define ", name, "::", typeName, ")\n")
		return name
	}
	for _, leaf := range t.Leaves {
		s.name(leaf)
	}
	function := s.function(t)
	operand := func(text []byte, leaf *logic.Term) []byte { return append(text, s.name(leaf)...) }
	if len(t.Args) == 0 || t.Op == formula.Not {
		return string(t.AppendText(nil, function, operand))
	}
	name := s.newName()
	s.write("(define ", name, "::", typeName, " ")
	s.pending = t.AppendText(s.pending, function, operand)
	s.write(")\n")
	return name
}

func (s *script) assert(t *logic.Term) {
	name := s.name(t)
	s.write("(assert ", name, ")\n")
}

func (s *script) check(ctx context.Context) (solver.Status, error) {
	return s.session.Check(ctx, s.take())
}

// take returns the commands that have not been sent.
func (s *script) take() string {
	commands := string(s.pending)
	s.pending = s.pending[:0]
	return commands
}
