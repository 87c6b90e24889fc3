package suggest

// This file drops the guards that invariants found later have made idle.

import (
	"context"
	"slices"

	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/amend"
	"github.com/evb-toolkit/evb/translate"
)

// prune takes the model without any repair.
func (m *mender) prune(ctx context.Context, original *translate.Model) {
	for i, r := range m.repairs {
		hasInvariants := func(later *repair) bool { return later.clauses[len(later.clauses)-1].Role == translate.RoleInvariant }
		isFollowed := slices.ContainsFunc(r.clauses, func(c clause) bool { return c.follows != "" })
		if r.clauses[0].Role != translate.RoleGuard || isFollowed || !slices.ContainsFunc(m.repairs[i+1:], hasInvariants) {
			continue
		}
		// One guard always stays, since a run reaches the failure or no invariant was found for it.
		for j := len(r.clauses) - 1; j >= 0 && len(r.clauses) > 1; j-- {
			all := r.clauses
			if r.clauses = slices.Delete(slices.Clone(all), j, j+1); !m.suffice(ctx, original, all[j]) {
				r.clauses = all
			}
		}
	}
}

// suffice reports whether the repairs, which lack a guard, still prove all the obligations of its event that they must.
func (m *mender) suffice(ctx context.Context, original *translate.Model, dropped clause) bool {
	var clauses []amend.Clause
	needed := map[name]bool{}
	for _, r := range m.repairs {
		for _, c := range r.clauses {
			if c.Before == dropped.Label {
				return false
			}
			clauses = append(clauses, c.Clause)
		}
		for _, n := range r.mends {
			needed[n] = true
		}
	}
	machine := amend.Model(original, clauses).Machine(dropped.Component)
	for _, o := range newObligations(original.Name, original.Machine(dropped.Component), machine) {
		needed[nameOf(o)] = true
	}
	for o := range obligations.All(&translate.Model{Name: original.Name, Machines: []*translate.Machine{machine}}) {
		if needed[nameOf(o)] && o.Event == machine.Event(dropped.Event) {
			if proved, _ := m.engine.Glance(ctx, o); !proved {
				return false
			}
		}
	}
	return true
}
