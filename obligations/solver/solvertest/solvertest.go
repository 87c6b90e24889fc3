// Package solvertest gives tests the real Yices. If there is none it installs
// one, and if that fails so does the test.
package solvertest

import (
	"context"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"github.com/evb-toolkit/evb/obligations/solver"
)

var locate = sync.OnceValues(func() (string, error) {
	return solver.Locate(context.Background(), "", func(string) {})
})

// Path returns the path of Yices.
func Path(t testing.TB) string {
	t.Helper()
	path, err := locate()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// Pool returns a pool that is closed when the test ends.
func Pool(t testing.TB) *solver.Pool {
	t.Helper()
	pool := solver.NewPool(Path(t))
	t.Cleanup(pool.Close)
	return pool
}

// Run runs plain yices on a script, in the folder dir if that is not empty,
// and returns its standard output. The test fails if Yices rejects the script.
func Run(t testing.TB, dir, script string) string {
	t.Helper()
	var complaints strings.Builder
	cmd := exec.CommandContext(t.Context(), Path(t))
	cmd.Dir, cmd.Stdin, cmd.Stderr = dir, strings.NewReader(script), &complaints
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("yices: %v\n%s", err, &complaints)
	}
	return string(output)
}
