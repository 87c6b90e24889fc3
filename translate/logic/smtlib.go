package logic

// This file writes a sequent for solvers that handle quantifiers themselves.

import (
	"context"
	"fmt"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
)

const smtAllowance = 4_000_000

// SMTLIB returns an SMT-LIB 2 script that is unsatisfiable only if the goal
// follows from the hypotheses. "sat" proves nothing, since the script leaves out
// most of what is true of card, finite and sets used as values.
func SMTLIB(ctx context.Context, hypotheses []*formula.Formula, goal *formula.Formula) (string, error) {
	s := NewStore()
	w := smtWriter{store: s, names: map[*Term]string{}, covered: map[*Term]bool{}, functions: map[int32]string{}, sorts: map[*formula.Type]string{
		formula.IntegerType: "Int", formula.BooleanType: "Bool",
	}}
	w.out.WriteString("(set-logic ALL)\n")
	err := s.Guard(smtAllowance, ctx.Err, func() {
		for _, h := range hypotheses {
			w.assert(s.Translate(h))
		}
		w.assert(s.Not(s.Translate(goal)))
		asserted := map[*Term]bool{s.True: true}
		for i := 0; i < len(w.axioms); i++ {
			if axiom := w.axioms[i]; !asserted[axiom] {
				asserted[axiom] = true
				w.assert(axiom)
			}
		}
	})
	if err != nil {
		return "", err
	}
	return w.out.String() + "(check-sat)\n", nil
}

type smtWriter struct {
	store     *Store
	out       strings.Builder
	names     map[*Term]string // the text of each term written so far
	functions map[int32]string
	sorts     map[*formula.Type]string
	axioms    []*Term        // that the terms written so far call for
	covered   map[*Term]bool // open terms, closed, that have their axioms
	count     int
}

func (w *smtWriter) assert(t *Term) {
	text := w.term(t)
	fmt.Fprintf(&w.out, "(assert %s)\n", text)
}

// newName makes a name from a hint, of which it keeps the letters and digits.
func (w *smtWriter) newName(hint string) string {
	w.count++
	plain := strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || r == '_' {
			return r
		}
		return -1
	}, hint)
	return fmt.Sprintf("%s!%d", strings.TrimLeft(plain, "0123456789"), w.count)
}

func (w *smtWriter) sort(t *formula.Type) string {
	if w.sorts[t] == "" {
		w.sorts[t] = w.newName(strings.ReplaceAll(t.String(), "ℙ", "Set_"))
		fmt.Fprintf(&w.out, "(declare-sort %s 0)\n", w.sorts[t])
	}
	return w.sorts[t]
}

func (w *smtWriter) declare(hint string, operands []*Term, result *formula.Type) string {
	var sorts []string
	for _, operand := range operands {
		sorts = append(sorts, w.sort(operand.Type))
	}
	name, sort := w.newName(hint), w.sort(result)
	fmt.Fprintf(&w.out, "(declare-fun %s (%s) %s)\n", name, strings.Join(sorts, " "), sort)
	return name
}

func (w *smtWriter) term(t *Term) string {
	if w.names[t] == "" {
		w.names[t] = w.newTerm(t)
	}
	w.store.spend(1 + len(w.names[t])/64)
	return w.names[t]
}

func (w *smtWriter) newTerm(t *Term) string {
	definition := w.store.Definition(t)
	switch {
	case t.Op == Variable:
		return w.newName("x")
	case t.Op == formula.Forall:
		return w.forall(t)
	case definition != nil && t.Op != formula.Eq && t.Op != boundedBelow && t.Op != boundedAbove:
		return w.term(definition)
	case t.IsAtomic():
		// A comprehension depends on its free variables.
		name := w.declare(t.Name, t.Free, t.Type)
		if t.IsGround() {
			return name
		}
		return "(" + name + " " + strings.Join(w.terms(t.Free), " ") + ")"
	}
	w.addAxioms(t, definition)
	w.terms(t.Leaves)
	text := string(t.AppendText(nil, w.function(t), func(text []byte, leaf *Term) []byte { return append(text, w.term(leaf)...) }))
	const longest = 200 // a longer ground term gets a name, since it may be shared
	if len(text) <= longest || !t.IsGround() {
		return text
	}
	name, sort := w.newName("t"), w.sort(t.Type)
	fmt.Fprintf(&w.out, "(define-fun %s () %s %s)\n", name, sort, text)
	return name
}

func (w *smtWriter) terms(list []*Term) (texts []string) {
	for _, t := range list {
		texts = append(texts, w.term(t))
	}
	return texts
}

func (w *smtWriter) forall(t *Term) string {
	variables, body := w.store.Open(t)
	var declarations []string
	for _, v := range variables {
		declarations = append(declarations, "("+w.term(v)+" "+w.sort(v.Type)+")")
	}
	return "(forall (" + strings.Join(declarations, " ") + ") " + w.term(body[0]) + ")"
}

var functionHints = map[formula.Op]string{
	formula.In: "member", formula.Apply: "apply", formula.Card: "card", formula.Finite: "finite",
	formula.Min: "min", formula.Max: "max", formula.Divide: "quotient", formula.Modulo: "remainder", formula.Exponent: "power",
}

func (w *smtWriter) function(t *Term) string {
	if t.Op == formula.Times {
		return "*"
	}
	if t.Symbol != 0 && w.functions[t.Symbol] == "" {
		w.functions[t.Symbol] = w.declare(functionHints[t.Op], t.Leaves, t.Type)
	}
	return w.functions[t.Symbol]
}

// addAxioms notes what gives t its meaning, for all values of its variables.
func (w *smtWriter) addAxioms(t, definition *Term) {
	s := w.store
	add := func(axiom *Term) {
		if axiom != nil && !axiom.IsGround() {
			// Closing it as it stands keeps the one-point rule from removing t.
			axiom = s.close(formula.Forall, formula.BooleanType, axiom.Free, axiom)
		}
		if axiom != nil {
			w.axioms = append(w.axioms, axiom)
		}
	}
	if !t.IsGround() {
		// An axiom's own subterms come back here under new variables.
		pattern := s.close(formula.Forall, formula.BooleanType, t.Free, t)
		if w.covered[pattern] {
			return
		}
		w.covered[pattern] = true
	}
	if definition != nil {
		add(s.iff(t, definition))
	}
	if t.Op == formula.Apply {
		add(s.Choice(t.Args[0]))
	}
	for _, schema := range Schemas(t) {
		simple := schema.Partner == 0 && t.Op == formula.Card && t.IsGround()
		if t.Op != formula.Times && (schema.Cost == Free || schema.Cost == cheap && simple) {
			add(s.Instance(schema, t))
		}
	}
}
