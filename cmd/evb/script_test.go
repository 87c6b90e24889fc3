package main

import (
	"errors"
	"flag"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"

	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

var update = flag.Bool("update", false, "rewrite the files that scripts compare output with")

// cacheRoots are the variables that place the user's cache folder, on each system.
var cacheRoots = []string{"HOME", "XDG_CACHE_HOME", "LocalAppData"}

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"evb": patientMain})
}

// patientMain is main with a default --timeout that a busy machine does not reach, so that no
// verdict in a test depends on speed. A test of running out of time gives its own --timeout.
func patientMain() {
	for i, newCommand := range commands {
		commands[i] = func(a *app) *cobra.Command {
			cmd := newCommand(a)
			for _, name := range []string{"timeout", "proof-timeout"} {
				if timeout := cmd.Flags().Lookup(name); timeout != nil {
					if err := timeout.Value.Set("2m"); err != nil {
						panic(err)
					}
				}
			}
			return cmd
		}
	}
	main()
}

// TestScripts runs the scripts in testdata/script. In them $MODELS is the repository's models
// folder, $EVB_YICES is the real Yices, and the cache is empty at the start. See also [patientMain].
func TestScripts(t *testing.T) {
	models, err := filepath.Abs("../../models")
	if err != nil {
		t.Fatal(err)
	}
	yices := solvertest.Path(t)
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: *update,
		Cmds:          map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		Setup: func(env *testscript.Env) error {
			env.Setenv("MODELS", models)
			env.Setenv("EVB_YICES", yices)
			for _, cacheRoot := range cacheRoots {
				env.Setenv(cacheRoot, filepath.Join(env.WorkDir, ".home"))
			}
			return nil
		},
	})
}

// exits runs a program and demands an exact exit code, as in "exits 2 evb validate".
func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM [ARGUMENT...]")
	}
	want, err := strconv.Atoi(args[0])
	ts.Check(err)
	got := 0
	var exit *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &exit) {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if got != want {
		ts.Fatalf("exit code %d, want %d", got, want)
	}
}
