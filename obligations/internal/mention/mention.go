// Package mention says what a formula is about, so that facts with nothing in common can be solved apart.
package mention

import "github.com/evb-toolkit/evb/eventb/formula"

// Names returns the free names of a formula, and the carrier sets in its types.
func Names(f *formula.Formula) map[string]bool {
	names := map[string]bool{}
	for _, x := range formula.FreeNames(f) {
		names[x.Name] = true
	}
	f.Inspect(func(part *formula.Formula) bool {
		for _, x := range append([]*formula.Formula{part}, part.Bound...) {
			if x.Type != nil {
				x.Type.Leaves(func(leaf *formula.Type) { names[leaf.Name] = true })
			}
		}
		return true
	})
	delete(names, "") // of ℤ and BOOL
	return names
}
