//go:build external && linux

package solver_test

// These tests download the real wheel with the real tools, under the settings of whoever runs them.

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/evb-toolkit/evb/obligations/solver"
)

// expectInstall installs Yices, and fails unless it works and nothing else is left.
func expectInstall(t *testing.T) {
	t.Helper()
	dir := t.TempDir()
	path, err := solver.Install(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	pool := solver.NewPool(path)
	defer pool.Close()
	if err := pool.Probe(t.Context(), solver.Nonlinear); err != nil {
		t.Error(err)
	}
	if left, _ := os.ReadDir(dir); len(left) != 1 || !left[0].Type().IsRegular() {
		t.Errorf("installed %v", left)
	}
}

// pythonWithoutPip returns a folder for PATH with only such a Python.
func pythonWithoutPip(t *testing.T) string {
	t.Helper()
	venv := t.TempDir()
	if output, err := exec.Command("python3", "-m", "venv", "--without-pip", venv).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return filepath.Join(venv, "bin")
}

func TestInstallUnderStrictPipSettings(t *testing.T) {
	t.Setenv("PIP_REQUIRE_VIRTUALENV", "true")
	t.Setenv("PIP_REQUIRE_HASHES", "true")
	expectInstall(t)
}

func TestInstallWithEnsurepipAlone(t *testing.T) {
	t.Setenv("PATH", pythonWithoutPip(t))
	expectInstall(t)
}

func TestInstallWithUVAlone(t *testing.T) {
	uv, err := exec.LookPath("uv")
	if err != nil {
		t.Fatal(err)
	}
	bin, python := t.TempDir(), filepath.Join(pythonWithoutPip(t), "python")
	script(t, bin, "uv", fmt.Sprintf(`UV_PYTHON='%s' UV_LINK_MODE=symlink exec '%s' "$@"`, python, uv))
	t.Setenv("PATH", bin)
	t.Setenv("UV_CACHE_DIR", t.TempDir())
	expectInstall(t)
}
