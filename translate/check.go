package translate

// This file follows the references between components, and checks each after those it needs.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
)

// MaxChain is the longest chain of components, each of which refines, sees or extends the next.
// Flattening takes space in proportion to the square of this length.
const MaxChain = 2000

// Check returns the checked form of a project, with the faults found in reading it and then all
// its static errors and warnings. The model has every component, the invalid ones too.
func Check(project *eventb.Project) (*Model, []eventb.Diagnostic) {
	return newChecker(project).checkAll()
}

func newChecker(project *eventb.Project) *checker {
	return &checker{
		project:     project,
		model:       &Model{Name: project.Name, Focus: project.Focus},
		diagnostics: slices.Clone(project.Diagnostics),
		contexts:    map[string]*contextUnit{},
		machines:    map[string]*machineUnit{},
		clashes:     map[clash]bool{},
		misspelt:    map[string]bool{},
	}
}

func (c *checker) checkAll() (*Model, []eventb.Diagnostic) {
	project := c.project
	if c.theories = c.checkTheories(c.earlier.theories); c.earlier.theories != nil && c.earlier.theories.fingerprint != c.theories.fingerprint {
		c.earlier = Memo{}
	}
	if c.model.Theories, c.model.Language = c.theories.own, c.theories.language; c.memo != nil {
		c.memo.theories = c.theories
	}
	for _, d := range c.theories.found {
		if !slices.Contains(project.Diagnostics, d) {
			c.diagnostics = append(c.diagnostics, d)
		}
	}
	for _, source := range project.Contexts {
		c.contexts[source.Name] = newContextUnit(c, source)
	}
	for _, source := range project.Machines {
		c.machines[source.Name] = newMachineUnit(c, source)
	}
	for _, source := range project.Contexts {
		c.contexts[source.Name].visit()
	}
	for _, source := range project.Machines {
		c.machines[source.Name].visit()
	}
	return c.model, c.explainForeignNames()
}

// A checker holds the state of checking one project.
type checker struct {
	project     *eventb.Project
	model       *Model
	diagnostics []eventb.Diagnostic
	contexts    map[string]*contextUnit
	machines    map[string]*machineUnit
	path        []*unit        // the components being visited, each needed by the one before
	clashes     map[clash]bool // the clashes between imported names reported so far

	theories    *theoryCheck
	theoryUnits map[*eventb.Theory]*theoryUnit // while theories are being checked

	earlier Memo  // of the check before, if any
	memo    *Memo // of this one, if it is to be kept

	suggestions int
	misspelt    map[string]bool   // the names for which another has been suggested
	declarers   map[string]string // a context for each set and constant; built on demand
}

// A unit holds the state of checking one component.
type unit struct {
	*checker
	component *Component

	// resolve visits the components that this one refers to, and check then checks its content.
	resolve, check func()
	finish         func() // adds the component to the model
	// reuse does what check would, if an earlier check can be taken over, and remember lets a later one do so.
	reuse    func() bool
	remember func()

	visited, visiting bool
	generated         bool // nobody wrote its file, so its style is of no interest
	depth             int  // the longest chain of references from here
	skipped           bool // it, or something it needs, cannot be read, so nothing is checked
	incomplete        bool // something it needs is missing, so an unknown name may not be its fault

	syntax  *formula.Language
	names   map[string]*symbol // in scope, while the component is being checked
	found   []eventb.Diagnostic
	repeats map[string]*repeat
	faults  int // elements left out so far, with or without a diagnostic
}

func newUnit(c *checker, source *eventb.Component, component *Component) unit {
	*component = Component{Name: source.Name, Pos: source.Pos, Start: source.Start, End: source.End, Comment: source.Comment, Invalid: source.Condition != eventb.Intact}
	return unit{checker: c, component: component, skipped: source.Condition == eventb.Unreadable}
}

func (u *unit) visit() {
	if u.visited {
		return
	}
	u.visited, u.visiting = true, true
	u.path = append(u.path, u)
	if !u.skipped {
		u.resolve()
	}
	u.path, u.visiting = u.path[:len(u.path)-1], false
	if !u.skipped && u.depth >= MaxChain {
		u.errorf(codeTooDeep, place{pos: u.component.Pos}, "more than %d components refine, see or extend each other in a chain", MaxChain)
		u.skipped = true
	}
	if !u.skipped && (u.component.Invalid || !u.reuse()) {
		u.names = map[string]*symbol{}
		if u.theories != nil {
			u.speak(u.theories.language)
		}
		u.check()
	}
	u.finish()
	u.describeRepeats()
	slices.SortStableFunc(u.found, func(a, b eventb.Diagnostic) int { return cmp.Compare(a.Pos.Line, b.Pos.Line) })
	u.diagnostics = append(u.diagnostics, u.found...)
	if u.memo != nil && u.canBeKept() {
		u.remember()
	}
	u.names, u.found, u.repeats = nil, nil, nil
}

// need checks a component that u refers to, and reports whether u can use it.
func (u *unit) need(target *unit, reference eventb.Name) bool {
	if target.visiting {
		u.errorf(codeCycle, place{pos: reference.Pos}, "components depend on each other: %s", u.cycleFrom(target))
		u.incomplete = true
		return false
	}
	target.visit()
	u.depth = max(u.depth, target.depth+1)
	u.component.Invalid = u.component.Invalid || target.component.Invalid
	u.incomplete = u.incomplete || target.incomplete
	u.skipped = u.skipped || target.skipped
	return true
}

func (u *unit) cycleFrom(start *unit) string {
	const longest = 10
	var names []string
	for _, step := range u.path[slices.Index(u.path, start):] {
		names = append(names, step.component.Name)
	}
	if len(names) > longest {
		names = append(names[:longest], "…")
	}
	return strings.Join(append(names, start.component.Name), " → ")
}

// A contextClause is a sees or extends clause whose target exists.
type contextClause struct {
	target *contextUnit
	pos    eventb.Position
}

// needContexts resolves sees or extends clauses.
func (u *unit) needContexts(verb string, references []eventb.Name) []contextClause {
	var clauses []contextClause
	for _, reference := range references {
		target := u.contexts[reference.Text]
		switch {
		case target != nil && u.need(&target.unit, reference):
			clauses = append(clauses, contextClause{target, reference.Pos})
		case target == nil && u.machines[reference.Text] != nil:
			u.missing(reference, "%s %s, which is a machine and not a context", verb, reference.Text)
		case target == nil && u.isCamilleX(reference, place{pos: reference.Pos}):
			return clauses
		case target == nil:
			meant := u.nearest(reference.Text, othersThan(u, u.contexts, func(c *contextUnit) *unit { return &c.unit }, references))
			u.missing(reference, "%s %q, but the project has no such context%s", verb, reference.Text, explainReference(reference, meant))
		}
	}
	return clauses
}

func (u *unit) missing(reference eventb.Name, format string, args ...any) {
	u.errorf(codeMissingComponent, place{pos: reference.Pos}, "%s "+format, append([]any{u.component.Name}, args...)...)
	u.incomplete = true
}
