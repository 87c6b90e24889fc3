package pipeline

// This file picks machines and obligations out of a snapshot. Its messages name the flags of evb.

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/translate"
)

// The limits that bound the memory of one run. A goal can be as large as the product of an
// invariant and the action substituted into it.
const (
	maxObligations = 1_000_000
	maxGoalSize    = 5_000_000
)

// A Selection chooses components and obligations. An empty list leaves out nothing.
type Selection struct {
	Components []string // NAME or PROJECT/NAME; if empty, those of the file that the path names, if it does
	Globs      []string // over an obligation's name, with or without its component and project
	Kinds      []string // such as "INV", in any case
	// Shard and Shards take one of so many parts of the obligations, counted from 1.
	Shard, Shards int
}

// includes reports whether a component is selected: by --machine, or else by a PATH that is its file.
func (sel *Selection) includes(model *translate.Model, component string) bool {
	if len(sel.Components) == 0 {
		return len(model.Focus) == 0 || slices.Contains(model.Focus, component)
	}
	return slices.Contains(sel.Components, component) || slices.Contains(sel.Components, model.Name+"/"+component)
}

// A Machine is a machine and the project that it is in.
type Machine struct {
	*translate.Machine
	Model *translate.Model
}

// Machines returns the selected machines, the invalid ones too.
func (s *Snapshot) Machines(sel Selection) ([]Machine, error) {
	if err := sel.checkNames(s, "machine", func(m *translate.Model, name string) bool { return m.Machine(name) != nil }); err != nil {
		return nil, err
	}
	var found []Machine
	for _, model := range s.models {
		for _, m := range model.Machines {
			if sel.includes(model, m.Name) {
				found = append(found, Machine{m, model})
			}
		}
	}
	return found, nil
}

// Machine returns the one machine that a command works on: the one selected, or else the most
// refined. If that is not a single machine, or it is invalid, there is an error.
func (s *Snapshot) Machine(sel Selection) (Machine, error) {
	found, err := s.Machines(sel)
	if err != nil {
		return Machine{}, err
	}
	if len(sel.Components) == 0 {
		found = mostRefined(found)
	}
	names := make([]string, len(found))
	for i, m := range found {
		names[i] = s.Qualify(m.Model.Name, m.Name)
	}
	switch {
	case len(found) == 0:
		return Machine{}, fmt.Errorf("%s has no machine", s.path)
	case len(found) > 1:
		return Machine{}, fmt.Errorf("choose one machine with --machine: %s", nameList(names))
	case found[0].Invalid:
		return Machine{}, fmt.Errorf("machine %s has errors, or depends on a component that has", names[0])
	}
	return found[0], nil
}

func mostRefined(machines []Machine) []Machine {
	refined := map[*translate.Machine]bool{}
	for _, m := range machines {
		refined[m.Refines] = true
	}
	return slices.DeleteFunc(machines, func(m Machine) bool { return refined[m.Machine] })
}

// checkNames makes sure that each name given to --machine is in some project.
func (sel *Selection) checkNames(s *Snapshot, noun string, has func(*translate.Model, string) bool) error {
	for _, name := range sel.Components {
		if slices.ContainsFunc(s.models, func(m *translate.Model) bool {
			return has(m, strings.TrimPrefix(name, m.Name+"/"))
		}) {
			continue
		}
		if names := s.MachineNames(); len(names) > 0 {
			return fmt.Errorf("%s has no %s %q; its machines are %s", s.path, noun, name, nameList(names))
		}
		return fmt.Errorf("%s has no %s %q", s.path, noun, name)
	}
	return nil
}

// Obligations returns the selected obligations of the valid components, in model order. There
// is a warning for each item of the selection that matches none, and an error if nothing is left.
func (s *Snapshot) Obligations(sel Selection) ([]*obligations.Obligation, []eventb.Diagnostic, error) {
	if sel.Shards != 0 && (sel.Shard < 1 || sel.Shard > sel.Shards) {
		return nil, nil, fmt.Errorf("there is no shard %d of %d", sel.Shard, sel.Shards)
	}
	selected, err := sel.obligations(s)
	if err != nil {
		return nil, nil, err
	}
	return sel.shardOf(selected), sel.warnings(s, selected), nil
}

// shardOf deals the obligations out in turn, since hard ones tend to be neighbours.
func (sel *Selection) shardOf(list []*obligations.Obligation) []*obligations.Obligation {
	if sel.Shards == 0 {
		return list
	}
	var part []*obligations.Obligation
	for i := sel.Shard - 1; i < len(list); i += sel.Shards {
		part = append(part, list[i])
	}
	return part
}

func (sel *Selection) obligations(s *Snapshot) ([]*obligations.Obligation, error) {
	err := sel.checkNames(s, "component", func(m *translate.Model, name string) bool {
		return m.Machine(name) != nil || m.Context(name) != nil || m.Theory(name) != nil
	})
	if err != nil {
		return nil, err
	}
	hasKind, err := kindFilter(sel.Kinds)
	if err != nil {
		return nil, err
	}
	hasName := nameFilter(sel.Globs)
	var selected []*obligations.Obligation
	for _, model := range s.models {
		for o := range obligations.All(model) {
			if !sel.includes(model, o.Component) || !hasKind(o) || !hasName(o) {
				continue
			}
			if largerThan(o.Goal, maxGoalSize) {
				return nil, fmt.Errorf("%s: the goal of %s has more than %d operators and names", o.Pos, o.FullName(), maxGoalSize)
			}
			selected = append(selected, o)
			if len(selected) > maxObligations {
				return nil, fmt.Errorf("%s has more than %d obligations; select some with --machine, --only or --kind", s.path, maxObligations)
			}
		}
	}
	// With components left out, what was asked for may be in one of them, and their errors say more.
	if len(selected) == 0 && len(sel.Globs)+len(sel.Kinds) > 0 && len(s.Invalid()) == 0 {
		return nil, fmt.Errorf("no obligation matches the selection %s; evb obligations lists them all", strings.Join(sel.unmatched(s, nil), " "))
	}
	return selected, nil
}

func largerThan(f *formula.Formula, size int) bool {
	f.Inspect(func(*formula.Formula) bool {
		size--
		return size >= 0
	})
	return size < 0
}

func kindFilter(names []string) (func(*obligations.Obligation) bool, error) {
	wanted := map[obligations.Kind]bool{}
	for _, name := range names {
		kind := parseKind(name)
		if !slices.Contains(obligations.Kinds(), kind) {
			return nil, fmt.Errorf("unknown kind %q; the kinds are %s", name, strings.Join(kindNames(), ", "))
		}
		wanted[kind] = true
	}
	return func(o *obligations.Obligation) bool { return len(wanted) == 0 || wanted[o.Kind] }, nil
}

func parseKind(name string) obligations.Kind {
	return obligations.Kind(strings.Replace(strings.ToUpper(strings.TrimSpace(name)), "OP-", "Op-", 1))
}

func kindNames() []string {
	var names []string
	for _, kind := range obligations.Kinds() {
		names = append(names, string(kind))
	}
	return names
}

// nameFilter matches globs against an obligation's name, with or without its component and
// project. Labels may hold any character, so only * and ? are special, and they match / too.
func nameFilter(globs []string) func(*obligations.Obligation) bool {
	if len(globs) == 0 {
		return func(*obligations.Obligation) bool { return true }
	}
	wildcards := strings.NewReplacer(`\\`, `\\`, `\*`, ".*", `\?`, ".")
	patterns := make([]string, len(globs))
	for i, glob := range globs {
		patterns[i] = wildcards.Replace(regexp.QuoteMeta(strings.ToValidUTF8(glob, "?")))
	}
	matches := regexp.MustCompile(`(?s)^(?:` + strings.Join(patterns, "|") + `)$`).MatchString
	return func(o *obligations.Obligation) bool {
		return matches(o.Name) || matches(o.FullName()) || matches(o.Project+"/"+o.FullName())
	}
}

// nameList joins names for a message, leaving out the end of a long list.
func nameList(names []string) string {
	const shown = 12
	if len(names) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return strings.Join(names, ", ")
}

// CheckScope makes sure that each set that a scope names is in some project.
func (s *Snapshot) CheckScope(scope search.Scope) error {
	var known []string
	for _, model := range s.models {
		for _, t := range model.Theories {
			for _, set := range slices.Concat(t.Parameters, t.Component.Types()) {
				known = append(known, set.Name)
			}
		}
		for _, set := range (&translate.Component{Language: model.Language}).Types() {
			known = append(known, set.Name)
		}
		for _, c := range model.Contexts {
			for _, set := range c.Sets {
				known = append(known, set.Name)
			}
		}
	}
	slices.Sort(known)
	for _, name := range slices.Sorted(maps.Keys(scope.Sets)) {
		switch {
		case len(known) == 0:
			return fmt.Errorf("--scope names %q, but %s has no carrier set", name, s.path)
		case !slices.Contains(known, name):
			return fmt.Errorf("--scope names %q, but the carrier sets are %s", name, nameList(slices.Compact(known)))
		}
	}
	return nil
}

// definitions returns the obligations of the operators that the selected components use, unless
// only some obligations are asked for. They belong to the first shard.
func (sel *Selection) definitions(s *Snapshot) (list []*obligations.Obligation) {
	if len(sel.Globs)+len(sel.Kinds) > 0 || sel.Shards > 1 && sel.Shard > 1 {
		return nil
	}
	for _, model := range s.models {
		list = append(list, obligations.OfDefinitions(model, func(component string) bool { return sel.includes(model, component) })...)
	}
	return list
}
