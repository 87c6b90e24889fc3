package translate

// This file follows the references to theories, and joins their notations.

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// A theoryCheck is what came of checking all the theories that a project has or needs.
type theoryCheck struct {
	fingerprint [sha256.Size]byte // of their sources
	own         []*Theory
	language    *Language // of the contexts and machines
	lost        bool      // some entry of the theory path cannot be used, and an error has said so
	found       []eventb.Diagnostic
}

// checkTheories returns the check of the project's theories, which is the earlier one if they are the same.
func (c *checker) checkTheories(earlier *theoryCheck) *theoryCheck {
	p := c.project
	if len(p.Theories)+len(p.Uses) == 0 {
		return &theoryCheck{}
	}
	result := &theoryCheck{fingerprint: fingerprintTheories(p)}
	if earlier != nil && earlier.fingerprint == result.fingerprint {
		return earlier
	}
	// Theories are checked apart, since their findings are kept as a whole.
	apart := newChecker(&eventb.Project{})
	apart.theoryUnits = map[*eventb.Theory]*theoryUnit{}
	for _, source := range p.Theories {
		if len(p.Focus) > 0 && !slices.Contains(p.Focus, source.Name) {
			continue
		}
		if apart.seenAs(source); source.Origin == eventb.Written {
			result.own = append(result.own, apart.theoryUnit(source).theory)
		}
	}
	path := &unit{checker: apart, component: &Component{}}
	result.language = path.join(p.Uses)
	result.lost, result.found = path.component.Invalid, append(apart.diagnostics, path.found...)
	return result
}

func fingerprintTheories(p *eventb.Project) (fingerprint [sha256.Size]byte) {
	hash := sha256.New()
	encoder, seen := json.NewEncoder(hash), map[*eventb.Theory]bool{nil: true}
	var add func(*eventb.Theory)
	follow := func(references []eventb.TheoryReference) {
		for _, r := range references {
			if _ = encoder.Encode(r); r.Theory != nil { // It is plain data, and a hash takes it all.
				_ = encoder.Encode(r.Theory.Pos)
			}
			add(r.Theory)
		}
	}
	add = func(t *eventb.Theory) {
		if !seen[t] {
			seen[t] = true
			_ = encoder.Encode(t)
			follow(t.Imports)
			add(t.Copy)
		}
	}
	for _, t := range p.Theories {
		add(t)
	}
	follow(p.Uses)
	return [sha256.Size]byte(hash.Sum(nil))
}

func (c *checker) theoryUnit(source *eventb.Theory) *theoryUnit {
	if c.theoryUnits[source] == nil {
		c.theoryUnits[source] = newTheoryUnit(c, source)
	}
	return c.theoryUnits[source]
}

// seenAs checks a theory, and returns the version of it that others see. As in Rodin that is
// its deployed copy, if it has one that says something else.
func (c *checker) seenAs(source *eventb.Theory) *theoryUnit {
	u := c.theoryUnit(source)
	if u.visit(); u.visiting || source.Copy == nil {
		return u
	}
	deployed := c.theoryUnit(source.Copy)
	if deployed.visited {
		return deployed.standsFor
	}
	deployed.standsFor = deployed
	deployed.visit()
	// The faults of a generated file are no errors of the user's.
	isOwn := func(d eventb.Diagnostic) bool { return d.Pos.File == source.Copy.Pos.File }
	fault := slices.IndexFunc(c.diagnostics, func(d eventb.Diagnostic) bool { return isOwn(d) && d.Severity == eventb.Error })
	warning := eventb.Diagnostic{Severity: eventb.Warning, Code: codeOutdatedTheory, Pos: source.Copy.Pos, Component: source.Name}
	switch {
	case deployed.theory.Invalid && fault >= 0 && !u.theory.Invalid:
		deployed.standsFor, warning.Message = u, fmt.Sprintf("this deployed theory cannot be used (%s), so evb uses its source; deploy it again", c.diagnostics[fault].Message)
	case deployed.theory.Invalid:
		deployed.standsFor = u
	case u.theory.Invalid:
		deployed.theory.Outdated = true
	default:
		if difference := firstDifference(u.theory, deployed.theory); difference == "" {
			deployed.standsFor = u
		} else {
			deployed.theory.Outdated = true
			warning.Message = fmt.Sprintf("this deployed theory differs from its source in %s; as in Rodin, whatever uses this theory sees the deployed one, so deploy it again or delete it", difference)
		}
	}
	if c.diagnostics = slices.DeleteFunc(c.diagnostics, isOwn); warning.Message != "" {
		c.diagnostics = append(c.diagnostics, warning)
	}
	return deployed.standsFor
}

// firstDifference names something that one version of a theory says and the other does not. Rules
// add no meaning, and are not compared.
func firstDifference(a, b *Theory) string {
	type statement struct{ name, key string }
	statements := func(t *Theory) (all []statement) {
		for _, d := range t.Types {
			all = append(all, statement{"the type " + d.Name, ""})
		}
		for _, d := range t.Datatypes {
			all = append(all, statement{"the datatype " + d.Name, formula.Key(d.Of(d.Parameters...).Set())})
		}
		for _, o := range t.Operators {
			all = append(all, statement{"the operator " + o.Symbol, formula.Key(o.Fact.Formula) + fmt.Sprint(o.Infix, o.Associative)})
		}
		for _, p := range slices.Concat(t.Axioms, t.Theorems) {
			all = append(all, statement{p.Label, formula.Key(formula.Flatten(p.Formula)) + fmt.Sprint(p.Theorem)})
		}
		return all
	}
	these, those := statements(a), statements(b)
	for _, s := range slices.Concat(these, those) {
		if !slices.Contains(these, s) || !slices.Contains(those, s) {
			return s.name
		}
	}
	return ""
}

// join returns the language of some theories and of all that they import. An entry that cannot be
// used makes the unit invalid, and is left out.
func (u *unit) join(references []eventb.TheoryReference) (joined *Language) {
	for _, r := range references {
		p := place{pos: r.Pos}
		if r.Theory == nil {
			u.errorf(codeMissingTheory, p, "the theory %s is missing: %s", describeReference(r), missingBecause(r))
			continue
		}
		target := u.seenAs(r.Theory)
		if target.visiting {
			u.errorf(codeCycle, p, "theories import each other: %s", u.cycleFrom(&target.unit))
			continue
		}
		if u.depth = max(u.depth, target.depth+1); target.theory.Invalid {
			u.drop()
			continue
		}
		wider, clash := joined.with(target.theory.Language.Theories)
		if clash != "" {
			u.errorf(codeNameClash, p, "the theory %s cannot be used here: %s", r.Text, clash)
			continue
		}
		joined = wider
	}
	return joined
}

func describeReference(r eventb.TheoryReference) string {
	if r.Project == "" {
		return r.Text
	}
	return r.Text + " of the project " + r.Project
}

func missingBecause(r eventb.TheoryReference) string {
	if r.Missing == "" {
		return "it was not looked for"
	}
	return r.Missing
}

// with returns the language with more theories, or says which symbol two of them declare.
func (l *Language) with(theories []*Theory) (wider *Language, clash string) {
	wider = &Language{}
	if l != nil {
		wider.Syntax, wider.Theories = l.Syntax, slices.Clone(l.Theories)
	}
	for _, t := range theories {
		if slices.Contains(wider.Theories, t) {
			continue
		}
		for _, word := range t.words() {
			if other := wider.declarer(word); other != nil {
				return nil, fmt.Sprintf("both %s and %s declare %s", other.Pos.File, t.Pos.File, word)
			}
		}
		wider.Syntax, wider.Theories = wider.Syntax.With(t.Symbols()...), append(wider.Theories, t)
	}
	return wider, ""
}

// words returns the symbols and the names that a theory reserves.
func (t *Theory) words() (words []string) {
	for _, o := range t.Symbols() {
		words = append(words, o.Symbol)
	}
	for _, d := range t.Types {
		words = append(words, d.Name)
	}
	return words
}

// declarer returns the theory that reserves a word, or nil.
func (l *Language) declarer(word string) *Theory {
	if l == nil {
		return nil
	}
	o := l.Syntax.Operator(word)
	return find(l.Theories, func(t *Theory) bool {
		return o != nil && slices.Contains(t.Symbols(), o) || slices.ContainsFunc(t.Types, func(d *Declaration) bool { return d.Name == word })
	})
}

// speak brings a language into the unit's scope.
func (u *unit) speak(l *Language) {
	if u.component.Language, u.syntax = l, l.Notation(); l == nil {
		return
	}
	for _, t := range l.Theories {
		for _, d := range t.Types {
			u.names[d.Name] = &symbol{Declaration: d, kind: carrierSet}
		}
	}
}
