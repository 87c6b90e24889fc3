package obligations_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/formula"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/translate"
)

// FuzzGenerate demands that no component is left out without an error, and that a name has one
// type throughout a sequent, which the engines rely on.
func FuzzGenerate(f *testing.F) {
	files, _ := filepath.Glob("testdata/*.eventb") // the pattern is valid
	for _, file := range files {
		source, err := os.ReadFile(file)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(source))
	}
	f.Fuzz(func(t *testing.T, source string) {
		model, diagnostics := translate.Check(load.Text(source))
		invalid := slices.ContainsFunc(model.Components(), func(c *translate.Component) bool { return c.Invalid })
		if invalid && !eventb.HasErrors(diagnostics) {
			t.Error("a component is invalid, and there is no error")
		}
		for o := range obligations.All(model) {
			types := map[string]*formula.Type{}
			hypotheses, goal := o.Sequent()
			for _, predicate := range append(hypotheses, goal) {
				for _, x := range formula.FreeNames(predicate) {
					if earlier := types[x.Name]; x.Type == nil || earlier != nil && earlier != x.Type {
						t.Fatalf("in %s, %s has the types %v and %v", o.FullName(), x.Name, earlier, x.Type)
					}
					types[x.Name] = x.Type
				}
			}
		}
	})
}
