package search

// This file writes a search as a script for plain Yices.

import (
	"context"
	"fmt"
	"strings"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/translate/bitvec"
	"github.com/evb-toolkit/evb/translate/lower"
	"github.com/evb-toolkit/evb/translate/term"
	"github.com/evb-toolkit/evb/yicesgen"
)

// Script returns a commented Yices script that prints sat if the sequent has a
// counterexample in the engine's scope, and unsat if not. If that scope is too wide,
// the script says so and has the largest that fits. Labels, if not nil, names each
// hypothesis. A *bitvec.Error says that the sequent cannot be written at any scope.
// No solver is run, so the engine's pool may be nil.
func (e *Engine) Script(ctx context.Context, hypotheses []*formula.Formula, labels []string, goal *formula.Formula) (string, error) {
	s := e.split(hypotheses)
	w := scriptWriter{query: newQuery(s.facts, s.open(newFact(goal)), s.extents), hypotheses: hypotheses, labels: labels}
	levels := []int{1}
	for top := e.scope.levels(); levels[0] < top; {
		levels = append([]int{nextLevel(levels[0], top)}, levels...)
	}
	var err error
	for _, level := range levels {
		var text string
		text, err = w.write(ctx, newTranslator(e.scope.at(level, s.extents)))
		if failure := untranslatable(err); failure == nil || !failure.TooWide {
			return text, err
		}
		w.tooWide = level
	}
	return "", err
}

type scriptWriter struct {
	query      *query
	hypotheses []*formula.Formula
	labels     []string
	tooWide    int // the lowest level that is

	body    strings.Builder
	script  *yicesgen.TermScript
	defined []string
}

func (w *scriptWriter) write(ctx context.Context, t *translator) (string, error) {
	tr, err := w.query.translate(ctx, t)
	if err != nil {
		return "", err
	}
	w.body.Reset()
	w.script, w.defined = yicesgen.NewReadableTermScript(t.graph), nil
	for i, h := range w.hypotheses {
		holds, err := tr.assume(ctx, formula.Conjuncts(h))
		if err != nil {
			return "", err
		}
		text := h.String()
		if w.labels != nil {
			text = w.labels[i] + ": " + text
		}
		w.define(fmt.Sprintf("hypothesis-%d", i+1), text, holds)
	}
	denial, err := tr.require(ctx, w.query.target.denial())
	if err != nil {
		return "", err
	}
	w.define("goal-is-false", "The goal: "+w.query.target.whole.predicate.String(), denial)
	defined, err := tr.assume(ctx, w.query.definedness())
	if err != nil {
		return "", err
	}
	w.define("well-defined", "The hypotheses and the goal have a meaning.", defined)
	conditions := tr.Conditions()
	w.define("in-scope", "The unknowns stand for values within the scope.", conditions.Term)
	if w.body.Len() > maxQueryText {
		return "", errTooLarge
	}
	// An assertion with a label waits for (check), so Yices answers once even if it is plainly false.
	return fmt.Sprintf("%s%s\n(assert (and %s) query)\n(check)\n", w.header(tr, conditions), &w.body, strings.Join(w.defined, " ")), nil
}

func (w *scriptWriter) define(name, about string, t term.Term) {
	w.body.WriteString("\n" + comment(about) + w.script.Define(name, t))
	w.defined = append(w.defined, name)
}

func (w *scriptWriter) header(tr *translation, conditions bitvec.Conditions) string {
	text := comment("sat means that there is a counterexample, and unsat that there is none within this scope:")
	for _, name := range w.query.carriers {
		if size := tr.scope.Size(name); size.Min == size.Max {
			text += comment(fmt.Sprintf("  card(%s) = %d", name, size.Max))
		} else {
			text += comment(fmt.Sprintf("  card(%s) ∈ %d‥%d", name, size.Min, size.Max))
		}
	}
	if conditions.Narrowed != "" {
		text += comment(fmt.Sprintf("  scope %d limits %s", tr.scope.Members, conditions.Narrowed))
	} else if len(w.query.carriers) == 0 {
		text += comment("  every state")
	}
	if w.tooWide != 0 {
		text += comment(fmt.Sprintf("Scope %d is too wide to write.", w.tooWide))
	}
	if tr.omitted != "" {
		text += comment("sat may be wrong, since a formula is left out: " + tr.omitted)
	}
	if unexpanded := conditions.Unexpanded(); unexpanded != "" {
		text += comment("sat may be wrong, since the solver chooses the instance of " + unexpanded)
	}
	return text
}

// comment returns one line of comment, whatever the text holds.
func comment(text string) string { return ";; " + lower.Printable(text) + "\n" }
