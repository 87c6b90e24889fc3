package trace

// This file turns what was found for an unfolded machine into what holds for the original.

import (
	"cmp"
	"maps"

	"github.com/evb-toolkit/evb/eventb/eval"
	"github.com/evb-toolkit/evb/translate/unfold"
)

// Restore gives a result for core.Machine the values of the machine that it was made from. Where a
// recursion was cut, a run is still a run, but nothing shows that there is none.
func (r *Result) Restore(core *unfold.Core) {
	if core.Cut != "" && r.Run != nil && len(r.Run.Faults) > 0 {
		*r = Result{Depth: -1, Reason: core.Cut} // An event may only look undefined.
	}
	r.Scope = maps.Clone(r.Scope)
	maps.DeleteFunc(r.Scope, func(set string, _ int) bool { return core.Adds(set) })
	if r.Run != nil {
		r.Run.Restore(core)
	} else if core.Cut != "" {
		r.Proved, r.Narrowed = false, cmp.Or(r.Narrowed, "the depth of recursion ("+core.Cut+")")
	}
}

// Restore decodes the values that a run of core.Machine shows, and drops those that only the encoding has.
func (r *Run) Restore(core *unfold.Core) {
	setting := map[string]eval.Value{}
	for _, b := range r.Setting {
		setting[b.Name] = b.Value
	}
	restore := func(bindings []Binding) (restored []Binding) {
		for _, b := range bindings {
			if v := core.Restore(b.Name, b.Value, setting); v != nil {
				restored = append(restored, Binding{b.Name, v})
			}
		}
		return restored
	}
	r.Setting = restore(r.Setting)
	for i := range r.Steps {
		r.Steps[i].Arguments, r.Steps[i].Changes = restore(r.Steps[i].Arguments), restore(r.Steps[i].Changes)
	}
}
