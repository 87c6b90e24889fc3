package diff

import (
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/translate"
)

// An Obligation is a proof obligation that is new, changed or gone.
type Obligation struct {
	Status    Status // Added, Changed or Removed
	Component string
	Name      string

	GoalChanged       bool
	HypothesesChanged bool // other than in their order
}

// Versions compares two versions of a project, and their obligations. A component
// that is invalid in either is left out. If either has a focus, only the
// components in it are compared.
func Versions(before, after *translate.Model) Report {
	invalid := map[string]bool{}
	for _, c := range slices.Concat(before.Components(), after.Components()) {
		invalid[c.Name] = invalid[c.Name] || c.Invalid
	}
	for _, t := range slices.Concat(before.Theories, after.Theories) {
		invalid[t.Name] = invalid[t.Name] || t.Invalid
	}
	focus := slices.Concat(before.Focus, after.Focus)
	compared := func(name string) bool { return !invalid[name] && (len(focus) == 0 || slices.Contains(focus, name)) }
	components, renamed := compareComponents(outlines(before, compared), outlines(after, compared))
	return Report{Components: components, Obligations: compareObligations(sequents(before, compared), sequents(after, compared), renamed)}
}

func outlines(model *translate.Model, wanted func(component string) bool) []outline {
	var list []outline
	f := flattener{}
	for _, t := range theoriesOf(model) {
		if wanted(t.Name) {
			list = append(list, theoryOutline(t))
		}
	}
	for _, c := range model.Contexts {
		if wanted(c.Name) {
			list = append(list, f.context(c))
		}
	}
	for _, m := range model.Machines {
		if wanted(m.Name) {
			list = append(list, f.machine(m))
		}
	}
	return list
}

// A digest stands for a formula. The sum of digests stands for formulas in any order.
type digest [2]uint64

func digestOf(f *formula.Formula) digest {
	sum := sha256.Sum256([]byte(formula.Key(f)))
	return digest{binary.LittleEndian.Uint64(sum[:]), binary.LittleEndian.Uint64(sum[8:])}
}

// A sequent is an obligation, reduced to what is compared.
type sequent struct {
	component, name  string
	goal, hypotheses digest
}

func sequents(model *translate.Model, wanted func(component string) bool) []sequent {
	var list []sequent
	digests := map[*translate.Predicate]digest{}
	for _, o := range obligations.Generate(model) {
		if !wanted(o.Component) {
			continue
		}
		s := sequent{component: o.Component, name: o.Name, goal: digestOf(o.Goal)}
		for _, h := range slices.Concat(o.Hypotheses(), axiomsOfTheories(o)) {
			d, known := digests[h]
			if !known {
				d = digestOf(h.Formula)
				digests[h] = d
			}
			s.hypotheses = digest{s.hypotheses[0] + d[0], s.hypotheses[1] + d[1]}
		}
		list = append(list, s)
	}
	return list
}

// compareObligations follows each obligation through the renaming of its component and its event.
func compareObligations(olds, news []sequent, renamed renaming) []Obligation {
	var list []Obligation
	followed := each(olds, func(s sequent) sequent {
		s.component, s.name = renamed.component(s.component), renamed.obligation(s.component, s.name)
		return s
	})
	m := match(followed, news, func(s sequent) [3]string { return [3]string{s.component, s.name} })
	for i, s := range news {
		o := Obligation{Status: Added, Component: s.component, Name: s.name}
		if m.oldOf[i] != unmatched {
			old := followed[m.oldOf[i]]
			if old == s {
				continue
			}
			o.Status, o.GoalChanged, o.HypothesesChanged = Changed, old.goal != s.goal, old.hypotheses != s.hypotheses
		}
		list = append(list, o)
	}
	for i, s := range olds {
		if !m.taken[i] {
			list = append(list, Obligation{Status: Removed, Component: s.component, Name: s.name})
		}
	}
	return list
}
