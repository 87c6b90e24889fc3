package models_test

import (
	"testing"

	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/translate/gogen"
	"github.com/evb-toolkit/evb/translate/lower"
	"github.com/evb-toolkit/evb/translate/setting"
	"github.com/evb-toolkit/evb/translate/translatetest"
	"github.com/evb-toolkit/evb/yicesgen"
)

func TestGeneratedCodeIsUpToDate(t *testing.T) {
	model, scope := translatetest.Path(t, "socialnet"), lower.Scope{Size: 8}
	yices, err := yicesgen.Generate(model.Machines, scope)
	if err != nil {
		t.Fatal(err)
	}
	goFiles, err := gogen.Generate(model.Machine("m5"), scope, "")
	if err != nil {
		t.Fatal(err)
	}
	sorting, err := setting.Apply([]string{"n=100"}, translatetest.Path(t, "sorting").Machines...)
	if err != nil {
		t.Fatal(err)
	}
	sortingFiles, err := gogen.Generate(sorting[0], scope, "")
	if err != nil {
		t.Fatal(err)
	}
	for _, set := range []output.Set{
		{Dir: "generated/yices", Files: yices.Files(), Generator: "evb gen yices"},
		{Dir: "generated/m5", Files: goFiles, Generator: "evb gen go"},
		{Dir: "generated/sorting", Files: sortingFiles, Generator: "evb gen go"},
	} {
		changes, err := set.Check()
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range changes {
			t.Errorf("%s is stale; run go generate ./...\n%s", c.Path, c.Diff())
		}
	}
}
