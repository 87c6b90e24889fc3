package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/translate"
)

// The limits that bound the memory of one run. A goal can be as large as the product of an
// invariant and the action substituted into it.
const (
	maxObligations = 1_000_000
	maxGoalSize    = 5_000_000
)

// A selection holds the flags that choose components and obligations.
type selection struct {
	components []string // NAME or PROJECT/NAME
	globs      []string
	kinds      []string
}

// addMachineFlag adds --machine.
func (s *selection) addMachineFlag(cmd *cobra.Command, usage string) {
	cmd.Flags().StringArrayVarP(&s.components, "machine", "m", nil, usage)
	completeFlag(cmd, "machine", completeMachines)
}

// addObligationFlags adds --machine, --only and --kind.
func (s *selection) addObligationFlags(cmd *cobra.Command) {
	s.addMachineFlag(cmd, "only the machine or context with this `NAME` (repeatable)")
	cmd.Flags().StringArrayVar(&s.globs, "only", nil, "only obligations whose name matches this `GLOB`, such as 'm0/open/*' (repeatable)")
	cmd.Flags().StringSliceVar(&s.kinds, "kind", nil, "only obligations of these `KINDS`, such as INV,WD")
	completeFlag(cmd, "kind", cobra.FixedCompletions(kindNames(), cobra.ShellCompDirectiveNoFileComp))
}

// completeMachines offers the machines of the PATH that is on the command line so far.
func completeMachines(cmd *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	w, err := readWorkspace(cmd.Context(), pathArgument(args))
	if err != nil {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	return w.machineNames(), cobra.ShellCompDirectiveNoFileComp
}

// includes reports whether a component is selected: by --machine, or else by a PATH that is its file.
func (s *selection) includes(model *translate.Model, component string) bool {
	if len(s.components) == 0 {
		return len(model.Focus) == 0 || slices.Contains(model.Focus, component)
	}
	return slices.Contains(s.components, component) || slices.Contains(s.components, model.Name+"/"+component)
}

// A projectMachine is a machine and the project that it is in.
type projectMachine struct {
	*translate.Machine
	model *translate.Model
}

// machines returns the selected machines that are valid.
func (s *selection) machines(w *workspace) ([]projectMachine, error) {
	if err := s.checkNames(w, "machine", func(m *translate.Model, name string) bool { return m.Machine(name) != nil }); err != nil {
		return nil, err
	}
	return slices.DeleteFunc(s.candidates(w), func(m projectMachine) bool { return m.Invalid }), nil
}

// machine returns the one machine that a command works on: the one selected, or else the most
// refined. If that is not a single machine, or it is invalid, there is an error.
func (s *selection) machine(w *workspace) (projectMachine, error) {
	if _, err := s.machines(w); err != nil {
		return projectMachine{}, err
	}
	found := s.candidates(w)
	if len(s.components) == 0 {
		found = mostRefined(found)
	}
	names := make([]string, len(found))
	for i, m := range found {
		names[i] = w.qualify(m.model.Name, m.Name)
	}
	switch {
	case len(found) == 0:
		return projectMachine{}, fmt.Errorf("%s has no machine", w.path)
	case len(found) > 1:
		return projectMachine{}, fmt.Errorf("choose one machine with --machine: %s", nameList(names))
	case found[0].Invalid:
		return projectMachine{}, fmt.Errorf("machine %s has errors, or depends on a component that has", names[0])
	}
	return found[0], nil
}

func (s *selection) candidates(w *workspace) []projectMachine {
	var found []projectMachine
	for _, model := range w.models {
		for _, m := range model.Machines {
			if s.includes(model, m.Name) {
				found = append(found, projectMachine{m, model})
			}
		}
	}
	return found
}

func mostRefined(machines []projectMachine) []projectMachine {
	refined := map[*translate.Machine]bool{}
	for _, m := range machines {
		refined[m.Refines] = true
	}
	return slices.DeleteFunc(machines, func(m projectMachine) bool { return refined[m.Machine] })
}

// checkNames makes sure that each name given to --machine is in some project.
func (s *selection) checkNames(w *workspace, noun string, has func(*translate.Model, string) bool) error {
	for _, name := range s.components {
		if slices.ContainsFunc(w.models, func(m *translate.Model) bool {
			return has(m, strings.TrimPrefix(name, m.Name+"/"))
		}) {
			continue
		}
		if names := w.machineNames(); len(names) > 0 {
			return fmt.Errorf("%s has no %s %q; its machines are %s", w.path, noun, name, nameList(names))
		}
		return fmt.Errorf("%s has no %s %q", w.path, noun, name)
	}
	return nil
}

// obligations returns the selected obligations of the valid components, in model order.
func (s *selection) obligations(w *workspace) ([]*obligations.Obligation, error) {
	err := s.checkNames(w, "component", func(m *translate.Model, name string) bool {
		return m.Machine(name) != nil || m.Context(name) != nil
	})
	if err != nil {
		return nil, err
	}
	hasKind, err := kindFilter(s.kinds)
	if err != nil {
		return nil, err
	}
	hasName := nameFilter(s.globs)
	var selected []*obligations.Obligation
	for _, model := range w.models {
		for o := range obligations.All(model) {
			if !s.includes(model, o.Component) || !hasKind(o) || !hasName(o) {
				continue
			}
			if largerThan(o.Goal, maxGoalSize) {
				return nil, fmt.Errorf("%s: the goal of %s has more than %d operators and names", o.Pos, o.FullName(), maxGoalSize)
			}
			selected = append(selected, o)
			if len(selected) > maxObligations {
				return nil, fmt.Errorf("%s has more than %d obligations; select some with --machine, --only or --kind", w.path, maxObligations)
			}
		}
	}
	// With components left out, what was asked for may be in one of them, and their errors say more.
	if len(selected) == 0 && len(s.globs)+len(s.kinds) > 0 && len(w.invalidComponents()) == 0 {
		return nil, fmt.Errorf("no obligation matches the selection %s; evb obligations lists them all", strings.Join(s.unmatched(w, nil), " "))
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
	return obligations.Kind(strings.ToUpper(strings.TrimSpace(name)))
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
