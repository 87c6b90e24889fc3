//go:build external

package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

// TestNeovimShowsVerdictsAndAppliesFixes uses the configuration that the manual gives.
func TestNeovimShowsVerdictsAndAppliesFixes(t *testing.T) {
	t.Setenv("EVB_YICES", solvertest.Path(t))
	for _, root := range []string{"XDG_STATE_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME"} {
		t.Setenv(root, t.TempDir())
	}
	here, err := filepath.Abs(".")
	if err != nil {
		t.Fatal(err)
	}
	project := t.TempDir()
	if printed, err := exec.CommandContext(t.Context(), "evb", "init", project).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, printed)
	}
	nvim := exec.CommandContext(t.Context(), "nvim", "--headless", "--clean", "-n",
		"-u", filepath.Join(here, "../../editors/neovim/evb.lua"), "-l", filepath.Join(here, "testdata/neovim/session.lua"))
	nvim.Dir = project
	if printed, err := nvim.CombinedOutput(); err != nil || !strings.Contains(string(printed), "the session is over") {
		t.Fatalf("%v\n%s", err, printed)
	}
}
