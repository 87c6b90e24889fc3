// Package translatetest gives tests a checked model in one call.
package translatetest

import (
	"testing"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/translate"
)

// Text returns the model of some components in the text form. An error in them fails the test.
func Text(t testing.TB, source string) *translate.Model {
	t.Helper()
	return check(t, load.Text(source))
}

// Path returns the model of the one project at a path. An error in it fails the test.
func Path(t testing.TB, path string) *translate.Model {
	t.Helper()
	projects, err := load.Path(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	if len(projects) != 1 {
		t.Fatalf("%s has %d projects, want one", path, len(projects))
	}
	return check(t, projects[0])
}

func check(t testing.TB, project *eventb.Project) *translate.Model {
	t.Helper()
	model, diagnostics := translate.Check(project)
	for _, d := range diagnostics {
		if d.Severity == eventb.Error {
			t.Error(d)
		}
	}
	if eventb.HasErrors(diagnostics) {
		t.FailNow()
	}
	return model
}
