package output_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/evb-toolkit/evb/eventb/output"
)

func ExampleSet_Write() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	for _, name := range []string{"first.ys", "second.ys"} {
		set := output.Set{Dir: dir, Generator: "evb example", Files: []output.File{{Name: name, Data: []byte("(check)\n")}}}
		changes, err := set.Write(context.Background())
		if err != nil {
			panic(err)
		}
		for _, c := range changes {
			fmt.Println(c.Action, filepath.Base(c.Path))
		}
	}
	// Output:
	// create first.ys
	// create second.ys
	// remove first.ys
}
