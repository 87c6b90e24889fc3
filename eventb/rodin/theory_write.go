package rodin

// This file writes the source files of the Theory plug-in.

import (
	"cmp"
	"strconv"

	"github.com/beevik/etree"

	"github.com/evb-toolkit/evb/eventb"
)

// TheoryPathFile is the name that Rodin gives a project's theory path.
const TheoryPathFile = "TheoryPath" + TheoryPathExt

type theoryWriter struct{ *writer }

func newTheoryWriter(pos eventb.Position, root, configuration, comment string) (theoryWriter, *etree.Element) {
	w := theoryWriter{&writer{document: newDocument(), pos: pos, counts: map[sibling]int{}}}
	e := w.document.CreateElement(theoryCore + root)
	if comment != "" {
		w.set(e, "comment", comment)
	}
	w.set(e, "configuration", theoryCore+configuration)
	return w, e
}

// WriteTheory returns the .tuf file of a theory, whose imports must name their projects.
// It fails if the theory holds a character that XML cannot.
func WriteTheory(t *eventb.Theory) ([]byte, error) {
	w, root := newTheoryWriter(t.Pos, "theoryRoot", "thy", t.Comment)
	w.theories(root, "importTheory", t.Imports)
	w.identifiers(root, "typeParameter", t.Parameters...)
	for _, d := range t.Datatypes {
		e := w.identifiers(root, "datatypeDefinition", d.Name)
		for _, argument := range d.Arguments {
			w.own(w.child(e, "typeArgument", "", argument.Pos), "givenType", argument.Text)
		}
		for _, c := range d.Constructors {
			w.typed(w.identifiers(e, "datatypeConstructor", c.Name), "constructorArgument", c.Fields)
		}
	}
	for _, o := range t.Operators {
		w.operator(root, "newOperatorDefinition", o)
	}
	for _, b := range t.Blocks {
		e := w.labelled(root, "axiomaticDefinitionsBlock", b.Name)
		w.identifiers(e, "axiomaticTypeDefinition", b.Types...)
		for _, o := range b.Operators {
			w.operator(e, "axiomaticOperatorDefinition", o)
		}
		w.predicates(e, "axiomaticDefinitionAxiom", b.Axioms...)
	}
	w.predicates(root, "theorem", t.Theorems...)
	for _, b := range t.Rules {
		w.ruleBlock(root, b)
	}
	return w.bytes()
}

// WriteTheoryPath returns the .tul file that lists some theories, each of which must name its project.
func WriteTheoryPath(uses []eventb.TheoryReference) ([]byte, error) {
	w, root := newTheoryWriter(eventb.Position{}, "theoryLanguageRoot", "tul", "")
	w.theories(root, "availableTheory", uses)
	return w.bytes()
}

// theories writes references, in one element for each project.
func (w theoryWriter) theories(parent *etree.Element, tag string, references []eventb.TheoryReference) {
	projects := map[string]*etree.Element{}
	for _, r := range references {
		if projects[r.Project] == nil {
			projects[r.Project] = w.child(parent, tag+"Project", "", r.Pos)
			w.own(projects[r.Project], tag+"Project", "/"+r.Project)
		}
		handle := "/" + r.Project + "/" + r.Text + DeployedTheoryExt + "|" + theoryCore + "deployedTheoryRoot#" + r.Text
		w.own(w.child(projects[r.Project], tag, r.Comment, r.Pos), tag, handle)
	}
}

func (w theoryWriter) child(parent *etree.Element, tag, comment string, pos eventb.Position) *etree.Element {
	e := w.element(parent, tag, comment, pos)
	e.Tag = theoryCore + tag
	return e
}

// own sets one of the plug-in's attributes.
func (w theoryWriter) own(e *etree.Element, key, value string) {
	w.vet(key, value)
	e.CreateAttr(theoryCore+key, value)
}

// identifiers writes an element for each name, and returns the last.
func (w theoryWriter) identifiers(parent *etree.Element, tag string, names ...eventb.Name) (e *etree.Element) {
	for _, name := range names {
		e = w.child(parent, tag, name.Comment, name.Pos)
		w.set(e, "identifier", name.Text)
	}
	return e
}

// predicates writes an element for each clause, and returns the last.
func (w theoryWriter) predicates(parent *etree.Element, tag string, clauses ...eventb.Clause) (e *etree.Element) {
	for _, c := range clauses {
		if e = w.child(parent, tag, c.Comment, c.Pos); c.Label != "" {
			w.set(e, "label", c.Label)
		}
		w.set(e, "predicate", c.Formula.Text)
	}
	return e
}

func (w theoryWriter) labelled(parent *etree.Element, tag string, label eventb.Name) *etree.Element {
	e := w.child(parent, tag, label.Comment, label.Pos)
	w.set(e, "label", label.Text)
	return e
}

func (w theoryWriter) declared(parent *etree.Element, tag string, c eventb.Clause) *etree.Element {
	return w.identifiers(parent, tag, eventb.Name{Text: c.Label, Comment: c.Comment, Pos: c.Pos})
}

func (w theoryWriter) typed(parent *etree.Element, tag string, clauses []eventb.Clause) {
	for _, c := range clauses {
		w.own(w.declared(parent, tag, c), "type", c.Formula.Text)
	}
}

func (w theoryWriter) operator(parent *etree.Element, tag string, o *eventb.Operator) {
	e, notation := w.labelled(parent, tag, o.Name), "PREFIX"
	if o.Infix {
		notation = "INFIX"
	}
	w.own(e, "associative", strconv.FormatBool(o.Associative))
	w.own(e, "commutative", strconv.FormatBool(o.Commutative))
	w.own(e, "formulaType", strconv.FormatBool(!o.Predicate))
	w.own(e, "notationType", notation)
	for _, c := range o.Result {
		w.own(e, "type", c.Formula.Text)
	}
	for _, c := range o.Arguments {
		w.set(w.declared(e, "operatorArgument", c), "expression", c.Formula.Text)
	}
	w.predicates(e, "operatorWDcondition", o.Conditions...)
	for _, c := range o.Definitions {
		w.own(w.child(e, "directOperatorDefinition", c.Comment, c.Pos), "formula", c.Formula.Text)
	}
	cases := o.Cases
	for _, argument := range o.Inductive {
		recursion := w.child(e, "recursiveOperatorDefinition", argument.Comment, argument.Pos)
		w.own(recursion, "inductiveArgument", argument.Text)
		for _, c := range cases {
			e := w.child(recursion, "recursiveDefinitionCase", c.Value.Comment, c.Pattern.Pos)
			w.set(e, "expression", c.Pattern.Formula.Text)
			w.own(e, "formula", c.Value.Formula.Text)
		}
		cases = nil
	}
}

func (w theoryWriter) rule(parent *etree.Element, tag string, r eventb.Rule) *etree.Element {
	e := w.labelled(parent, tag, r.Name)
	w.own(e, "applicability", cmp.Or(r.Applicability, "interactive"))
	w.own(e, "desc", cmp.Or(r.Description, r.Text))
	return e
}

func (w theoryWriter) ruleBlock(parent *etree.Element, b *eventb.RuleBlock) {
	block := w.labelled(parent, "proofRulesBlock", b.Name)
	w.typed(block, "metaVariable", b.Variables)
	for _, r := range b.Rewrites {
		e := w.rule(block, "rewriteRule", r.Rule)
		w.own(e, "complete", strconv.FormatBool(r.Complete))
		w.own(e, "formula", r.Left.Formula.Text)
		for _, right := range r.Rights {
			side := w.labelled(e, "rewriteRuleRHS", eventb.Name{Text: right.Value.Label, Comment: right.Value.Comment, Pos: right.Value.Pos})
			w.set(side, "predicate", right.Condition.Formula.Text)
			w.own(side, "formula", right.Value.Formula.Text)
		}
	}
	for _, r := range b.Inferences {
		e := w.rule(block, "inferenceRule", r.Rule)
		for _, given := range r.Givens {
			w.own(w.predicates(e, "given", given.Clause), "hyp", strconv.FormatBool(given.Hypothesis))
		}
		w.predicates(e, "infer", r.Conclusions...)
	}
}
