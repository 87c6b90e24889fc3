package rodin

// This file reads the files of the Theory plug-in. A deployed theory has the elements of its
// source, under tags that start with "sc" and with names in other attributes.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// The extensions of the Theory plug-in's files.
const (
	TheoryExt         = ".tuf"
	DeployedTheoryExt = ".dtf"
	TheoryPathExt     = ".tul"
)

const theoryCore = "org.eventb.theory.core."

type theoryReader struct {
	*reader
	deployed bool
}

// ReadTheory reads the theory called name from the bytes of a .tuf file, or of a .dtf file if
// origin says so. It always returns a theory, whose Condition says how far reading got.
func ReadTheory(name, file string, data []byte, origin eventb.Origin) (*eventb.Theory, []eventb.Diagnostic) {
	t := &eventb.Theory{Origin: origin}
	r, root := theoryReader{newReader(&t.Component, name, file), origin == eventb.Deployed}, "theoryRoot"
	if r.deployed {
		root = "deployedTheoryRoot"
	}
	if r.parse(data, theoryCore+root) {
		r.theory(t)
	}
	return t, r.finish()
}

// ReadTheoryPath reads the theories that the bytes of a .tul file list.
func ReadTheoryPath(file string, data []byte) (uses []eventb.TheoryReference, _ []eventb.Diagnostic) {
	r := theoryReader{reader: newReader(&eventb.Component{}, "", file)}
	if r.parse(data, theoryCore+"theoryLanguageRoot") {
		r.each(r.root, visitors{"availableTheoryProject": func(e *etree.Element) {
			r.each(e, visitors{"availableTheory": func(e *etree.Element) { r.reference(&uses, e, own(e, "availableTheory")) }})
		}})
	}
	return uses, r.finish()
}

// visitors has a function for each tag that belongs in an element.
type visitors map[string]func(*etree.Element)

// each passes the children of an element to their visitors, and accounts for the others.
func (r theoryReader) each(parent *etree.Element, known visitors) {
	type key struct{ tag, name string }
	seen := map[key]bool{}
	for _, e := range parent.ChildElements() {
		tag, isOwn := strings.CutPrefix(e.Tag, theoryCore)
		if checked, ok := strings.CutPrefix(tag, "sc"); ok && r.deployed && checked != "" {
			tag = strings.Replace(strings.ToLower(checked[:1])+checked[1:], "metavariable", "metaVariable", 1)
		}
		switch k := (key{tag, e.SelectAttrValue("name", "")}); {
		case !isOwn:
			r.pluginData[e.Tag] = true
		case r.deployed && (own(e, "hasError") == "true" || attribute(e, "generated") == "true" || own(e, "definitional") == "true"):
		case known[tag] == nil:
			r.report(eventb.Warning, eventb.CodeIgnoredElement, r.spans[e].start, attribute(e, "label"),
				fmt.Sprintf("%s is ignored, as in Rodin: it does not belong in %s", e.Tag, parent.Tag))
		case seen[k] && k.name != "":
			r.report(eventb.Warning, eventb.CodeIgnoredElement, r.spans[e].start, attribute(e, "label"),
				fmt.Sprintf("this %s is ignored, as in Rodin: it has the same name=%q as an earlier one", tag, k.name))
		default:
			seen[k] = true
			known[tag](e)
		}
	}
}

// own returns one of the plug-in's attributes, given its name without the prefix.
func own(e *etree.Element, name string) string { return e.SelectAttrValue(theoryCore+name, "") }

func (r theoryReader) named(e *etree.Element, text string) eventb.Name {
	return eventb.Name{Text: text, Comment: attribute(e, "comment"), Pos: r.spans[e].start, End: r.spans[e].end}
}

func (r theoryReader) identifier(e *etree.Element) eventb.Name {
	if r.deployed {
		return r.named(e, e.SelectAttrValue("name", ""))
	}
	return r.name(e, "identifier")
}

func (r theoryReader) formula(e *etree.Element, label, text string) eventb.Clause {
	c := r.clause(e, "")
	c.Label, c.Formula.Text = label, text
	return c
}

// typed reads a name and its set, which is in the source's attribute or else the checked type.
func (r theoryReader) typed(e *etree.Element, set string) eventb.Clause {
	if r.deployed {
		set = attribute(e, "type")
	}
	return r.formula(e, r.identifier(e).Text, set)
}

// flag reads a Boolean attribute, which is false if it is absent.
func (r theoryReader) flag(e *etree.Element, name string) bool {
	return r.option(e, name, "false", "true") == "true"
}

// option reads an attribute that has one of some values, and the first if it is absent.
func (r theoryReader) option(e *etree.Element, name string, allowed ...string) string {
	value := e.SelectAttrValue(theoryCore+name, allowed[0])
	if !slices.Contains(allowed, value) {
		r.report(eventb.Error, eventb.CodeAttribute, r.spans[e].start, attribute(e, "label"),
			fmt.Sprintf("the attribute %s%s is %q; it must be one of %s", theoryCore, name, value, strings.Join(allowed, ", ")))
	}
	return value
}

// reference adds the theory that a handle names, as in /Lib/Seq.dtf|…deployedTheoryRoot#Seq.
func (r theoryReader) reference(list *[]eventb.TheoryReference, e *etree.Element, handle string) {
	file, _, _ := strings.Cut(handle, "|")
	project, name, found := strings.Cut(strings.TrimPrefix(strings.ReplaceAll(file, `\`, ""), "/"), "/")
	if name, isTheory := strings.CutSuffix(name, DeployedTheoryExt); found && isTheory && name != "" {
		*list = append(*list, eventb.TheoryReference{Name: r.named(e, name), Project: project})
		return
	}
	r.report(eventb.Error, eventb.CodeAttribute, r.spans[e].start, "", fmt.Sprintf("%q does not name a theory, as /PROJECT/THEORY%s does", handle, DeployedTheoryExt))
}

func (r theoryReader) theory(t *eventb.Theory) {
	imports := func(e *etree.Element) { r.reference(&t.Imports, e, own(e, "importTheory")) }
	r.each(r.root, visitors{
		"importTheoryProject":       func(e *etree.Element) { r.each(e, visitors{"importTheory": imports}) },
		"useTheory":                 func(e *etree.Element) { r.reference(&t.Imports, e, attribute(e, "scTarget")) },
		"typeParameter":             func(e *etree.Element) { t.Parameters = append(t.Parameters, r.identifier(e)) },
		"datatypeDefinition":        func(e *etree.Element) { t.Datatypes = append(t.Datatypes, r.datatype(e)) },
		"newOperatorDefinition":     func(e *etree.Element) { t.Operators = append(t.Operators, r.operator(e, false)) },
		"axiomaticDefinitionsBlock": func(e *etree.Element) { t.Blocks = append(t.Blocks, r.axiomaticBlock(e)) },
		"theorem":                   func(e *etree.Element) { t.Theorems = append(t.Theorems, r.clause(e, "predicate")) },
		"proofRulesBlock": func(e *etree.Element) {
			if !r.deployed || attribute(e, "label") != "generatedBlock" && e.SelectAttrValue("name", "") != "generatedBlock" {
				t.Rules = append(t.Rules, r.ruleBlock(e))
			}
		},
	})
}

func (r theoryReader) datatype(e *etree.Element) *eventb.Datatype {
	d := &eventb.Datatype{Name: r.identifier(e)}
	r.each(e, visitors{
		"typeArgument": func(e *etree.Element) { d.Arguments = append(d.Arguments, r.named(e, own(e, "givenType"))) },
		"datatypeConstructor": func(e *etree.Element) {
			c := &eventb.Constructor{Name: r.identifier(e)}
			r.each(e, visitors{"constructorArgument": func(e *etree.Element) { c.Fields = append(c.Fields, r.typed(e, own(e, "type"))) }})
			d.Constructors = append(d.Constructors, c)
		},
	})
	for _, c := range d.Constructors {
		for i := range c.Fields {
			c.Fields[i].Formula.Text = withArguments(d, c.Fields[i].Formula.Text)
		}
	}
	return d
}

// withArguments writes List(T) where a checked datatype refers to itself as List.
func withArguments(d *eventb.Datatype, text string) string {
	if len(d.Arguments) == 0 || len(text) > formula.MaxLength {
		return text
	}
	names := make([]string, len(d.Arguments))
	for i, argument := range d.Arguments {
		names[i] = argument.Text
	}
	var out strings.Builder
	tokens, done := formula.Tokens(text), 0
	for i, token := range tokens {
		if token.Text == d.Text && (i+1 == len(tokens) || tokens[i+1].Text != "(") {
			out.WriteString(text[done:token.Offset] + d.Text + "(" + strings.Join(names, ", ") + ")")
			done = token.Offset + len(token.Text)
		}
	}
	return out.String() + text[done:]
}

func (r theoryReader) operator(e *etree.Element, axiomatic bool) *eventb.Operator {
	o := &eventb.Operator{
		Name:      r.name(e, "label"),
		Predicate: r.option(e, "formulaType", "true", "false") == "false",
		Infix:     r.option(e, "notationType", "PREFIX", "INFIX") == "INFIX", Associative: r.flag(e, "associative"), Commutative: r.flag(e, "commutative"),
	}
	if condition := attribute(e, "predicate"); r.deployed && condition != "⊤" && condition != "" {
		o.Conditions = append(o.Conditions, bare(r.formula(e, "", condition)))
	}
	known := visitors{
		"operatorArgument": func(e *etree.Element) { o.Arguments = append(o.Arguments, r.typed(e, attribute(e, "expression"))) },
		"operatorWDcondition": func(e *etree.Element) {
			o.Conditions = append(o.Conditions, r.formula(e, "", attribute(e, "predicate")))
		},
	}
	if axiomatic && !o.Predicate {
		o.Result = []eventb.Clause{bare(r.formula(e, "", own(e, "type")))}
	} else if !axiomatic {
		known["directOperatorDefinition"] = func(e *etree.Element) { o.Definitions = append(o.Definitions, r.formula(e, "", own(e, "formula"))) }
		known["recursiveOperatorDefinition"] = func(e *etree.Element) {
			o.Inductive = append(o.Inductive, r.named(e, own(e, "inductiveArgument")))
			r.each(e, visitors{"recursiveDefinitionCase": func(e *etree.Element) {
				o.Cases = append(o.Cases, eventb.Case{Pattern: bare(r.formula(e, "", attribute(e, "expression"))), Value: r.formula(e, "", own(e, "formula"))})
			}})
		}
	}
	r.each(e, known)
	return o
}

func (r theoryReader) axiomaticBlock(e *etree.Element) *eventb.AxiomaticBlock {
	b := &eventb.AxiomaticBlock{Name: r.name(e, "label")}
	r.each(e, visitors{
		"axiomaticTypeDefinition":     func(e *etree.Element) { b.Types = append(b.Types, r.identifier(e)) },
		"axiomaticOperatorDefinition": func(e *etree.Element) { b.Operators = append(b.Operators, r.operator(e, true)) },
		"axiomaticDefinitionAxiom":    func(e *etree.Element) { b.Axioms = append(b.Axioms, r.clause(e, "predicate")) },
	})
	return b
}

func (r theoryReader) ruleBlock(e *etree.Element) *eventb.RuleBlock {
	b := &eventb.RuleBlock{Name: r.name(e, "label")}
	r.each(e, visitors{
		"metaVariable":  func(e *etree.Element) { b.Variables = append(b.Variables, r.typed(e, own(e, "type"))) },
		"rewriteRule":   func(e *etree.Element) { b.Rewrites = append(b.Rewrites, r.rewriteRule(e)) },
		"inferenceRule": func(e *etree.Element) { b.Inferences = append(b.Inferences, r.inferenceRule(e)) },
	})
	return b
}

// rule reads what is common to rules. How they are applied matters to Rodin alone, and is kept as it is.
func (r theoryReader) rule(e *etree.Element) eventb.Rule {
	return eventb.Rule{Name: r.name(e, "label"), Applicability: own(e, "applicability"), Description: own(e, "desc")}
}

// bare returns a clause without its comment, for an element that gives another clause that comment.
func bare(c eventb.Clause) eventb.Clause {
	c.Comment = ""
	return c
}

func (r theoryReader) rewriteRule(e *etree.Element) *eventb.RewriteRule {
	rule := &eventb.RewriteRule{Rule: r.rule(e), Complete: r.flag(e, "complete"), Left: bare(r.formula(e, "", own(e, "formula")))}
	r.each(e, visitors{"rewriteRuleRHS": func(e *etree.Element) {
		rule.Rights = append(rule.Rights, eventb.Rewriting{
			Condition: bare(r.formula(e, "", attribute(e, "predicate"))), Value: r.formula(e, attribute(e, "label"), own(e, "formula")),
		})
	}})
	return rule
}

func (r theoryReader) inferenceRule(e *etree.Element) *eventb.InferenceRule {
	rule := &eventb.InferenceRule{Rule: r.rule(e)}
	r.each(e, visitors{
		"given": func(e *etree.Element) {
			rule.Givens = append(rule.Givens, eventb.Given{Clause: r.formula(e, "", attribute(e, "predicate")), Hypothesis: r.flag(e, "hyp")})
		},
		"infer": func(e *etree.Element) {
			rule.Conclusions = append(rule.Conclusions, r.formula(e, "", attribute(e, "predicate")))
		},
	})
	return rule
}
