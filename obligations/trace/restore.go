package trace

import "github.com/evb-toolkit/evb/eventb/eval"

// Restore replaces each value that the run shows by its image, and drops those that have none. It is
// for the run of an encoded machine. The function is given the run's setting as it was.
func (r *Run) Restore(image func(name string, v eval.Value, setting map[string]eval.Value) eval.Value) {
	setting := map[string]eval.Value{}
	for _, b := range r.Setting {
		setting[b.Name] = b.Value
	}
	restore := func(bindings []Binding) (restored []Binding) {
		for _, b := range bindings {
			if v := image(b.Name, b.Value, setting); v != nil {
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
