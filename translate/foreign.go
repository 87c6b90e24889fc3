package translate

// This file recognises the errors that come of a theory that is not there, and says so once.
// Often the only sign is an operator that is declared nowhere.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// A foreignUse is an error that a theory's name or symbol would explain.
type foreignUse struct {
	name    string
	applied bool // used as an operator, as in name(…)
	typo    bool // close to a name that is declared
}

// explainForeignNames replaces the errors that come from using an absent theory by a single one,
// or by none if its absence is an error already. The components concerned stay invalid.
func (c *checker) explainForeignNames() []eventb.Diagnostic {
	project, diagnostics, misspelt := c.project, c.diagnostics, c.misspelt
	if !eventb.HasErrors(diagnostics) {
		return diagnostics
	}
	declared, certain := declaredNames(project), c.theories.lost
	if c.model.Language != nil {
		for _, t := range c.model.Language.Theories {
			for _, word := range t.words() {
				declared[word] = true
			}
		}
	}
	likely := certain
	uses := map[int]foreignUse{}
	users := map[string]bool{} // the components with a foreign name that is no slip of the pen
	for i, d := range diagnostics {
		if use, found := findForeignUse(d, declared, misspelt, certain); found && !slices.Contains(c.theories.found, d) {
			uses[i], users[d.Component] = use, users[d.Component] || !use.typo || certain
			likely = likely || use.applied && !use.typo
		}
	}
	var kept []eventb.Diagnostic
	var names []string
	first, folded := 0, 0
	for i, d := range diagnostics {
		use, found := uses[i]
		if !found || !users[d.Component] {
			kept = append(kept, d)
			continue
		}
		if folded++; folded == 1 {
			first, kept = len(kept), append(kept, d)
		}
		if len(names) <= foreignNamesShown && !slices.Contains(names, use.name) {
			names = append(names, use.name)
		}
	}
	switch {
	case !likely || folded == 0:
		return diagnostics
	case certain:
		return slices.Delete(kept, first, first+1)
	case folded == 1:
		kept[first].Message += fmt.Sprintf("; if %s is from a theory, %s", names[0], needsTheories)
	default:
		kept[first].Code, kept[first].Message = eventb.CodeTheoryPlugin, theoryMessage(names)
	}
	return kept
}

const (
	foreignNamesShown = 12
	needsTheories     = "the project must name that theory, in its theory path or with a uses line"
)

func theoryMessage(names []string) string {
	if len(names) > foreignNamesShown {
		names = append(names[:foreignNamesShown], "…")
	}
	return fmt.Sprintf("no component declares %s: if they are from a theory, %s", strings.Join(names, ", "), needsTheories)
}

func declaredNames(project *eventb.Project) map[string]bool {
	declared := map[string]bool{}
	add := func(lists ...[]eventb.Name) {
		for _, name := range slices.Concat(lists...) {
			declared[name.Text] = true
		}
	}
	for _, c := range project.Contexts {
		add(c.Sets, c.Constants)
	}
	for _, m := range project.Machines {
		add(m.Variables)
		for _, e := range m.Events {
			add(e.Parameters)
		}
	}
	return declared
}

// findForeignUse looks for what a theory may have defined in the formula of an error. An infix
// operator or a new symbol counts only if it is certain that there are theories.
func findForeignUse(d eventb.Diagnostic, declared, misspelt map[string]bool, certain bool) (use foreignUse, found bool) {
	if d.Code != codeUndeclared && d.Code != codeSyntax {
		return use, false
	}
	tokens := formula.Tokens(d.Formula)
	bound := listedBeforeDots(tokens)
	for i, token := range tokens {
		name, _ := formula.Unprimed(token.Text)
		_, isKeyboard := formula.SymbolFor(name)
		atFault := token.Offset == d.Offset
		applied := i+1 < len(tokens) && tokens[i+1].Text == "("
		switch {
		case atFault && isKeyboard, atFault && token.Kind == formula.InvalidToken && !certain:
			return use, false
		case atFault && token.Kind == formula.InvalidToken && len(name) > 1:
			return foreignUse{name: name}, true
		case token.Kind != formula.NameToken || isKeyboard || declared[name] || bound[name]:
		case d.Code == codeUndeclared && atFault:
			return foreignUse{name, applied, misspelt[name] || misspelt[token.Text] || eventb.ExplainSpelling(name, "") != ""}, true
		case d.Code == codeSyntax && !found && (applied || certain):
			use, found = foreignUse{name: name, applied: applied}, true
		}
	}
	return use, found
}

// listedBeforeDots returns the names that binders introduce, in a formula that may not parse.
func listedBeforeDots(tokens []formula.Token) map[string]bool {
	bound := map[string]bool{}
	inList := false
	for _, token := range slices.Backward(tokens) {
		inList = token.Text == "·" || inList && (token.Kind == formula.NameToken || token.Text == "," || token.Text == "↦")
		if inList {
			bound[token.Text] = true
		}
	}
	return bound
}
