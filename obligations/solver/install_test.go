//go:build unix

package solver_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/evb-toolkit/evb/obligations/solver"
)

// bareMachine hides every Yices and pip, and returns the only folder on PATH.
func bareMachine(t *testing.T) string {
	t.Helper()
	bin := t.TempDir()
	for _, name := range []string{"cp", "mkdir"} {
		path, err := exec.LookPath(name)
		if err == nil {
			err = os.Symlink(path, filepath.Join(bin, name))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", bin)
	t.Setenv("EVB_YICES", "")
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	return bin
}

// fakePip puts into bin a pip that delivers a pinned wheel with one entry, and
// returns the file in which it logs its calls.
func fakePip(t *testing.T, bin, entry, content string) string {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	file, err := archive.Create(entry)
	if err != nil {
		t.Fatal(err)
	}
	_, err = file.Write([]byte(content))
	wheel, log := filepath.Join(bin, "yices.whl"), filepath.Join(bin, "log")
	if err := errors.Join(err, archive.Close(), os.WriteFile(wheel, data.Bytes(), 0o644)); err != nil {
		t.Fatal(err)
	}
	solver.Pin(t, data.Bytes(), []byte(content))
	script(t, bin, "pip", `[ "$1" = --version ] && exit; echo "$*" >>'`+log+`'
		while [ "$1" != --dest ]; do shift; done; mkdir "$2"; cp '`+wheel+`' "$2"`)
	return log
}

// fakeUV puts into bin a uv that unpacks the given program, whatever its hash.
func fakeUV(t *testing.T, bin, body string) {
	t.Helper()
	script(t, bin, "uv", `[ "$1" = --version ] && exit
		while [ "$1" != --target ]; do shift; done; mkdir -p "$2/bin"; cp '`+script(t, t.TempDir(), "yices", body)+`' "$2/bin"`)
}

func TestNothingRunsUnlessItsHashIsPinned(t *testing.T) {
	for name, deliver := range map[string]func(t *testing.T, bin, body string){
		"pip": func(t *testing.T, bin, body string) {
			fakePip(t, bin, "bin/yices", "#!/bin/sh\n"+body+"\n")
		},
		"uv": fakeUV,
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			body := "echo >'" + filepath.Join(dir, "ran") + "'; echo Yices 2.6.5"
			deliver(t, bareMachine(t), body)
			solver.Pin(t, []byte("another wheel"), []byte("another program"))
			if _, err := solver.Install(t.Context(), dir); err == nil || !strings.Contains(err.Error(), "is not one that evb pins") {
				t.Errorf("got %v", err)
			}
			if left, _ := os.ReadDir(dir); len(left) != 0 {
				t.Errorf("left behind: %v", left)
			}
		})
	}
}

const workingYices = "#!/bin/sh\necho Yices 2.6.5\n"

func TestConcurrentRunsDownloadOnce(t *testing.T) {
	bin := bareMachine(t)
	script(t, bin, "pip3", "exit 127") // A shim with no Python behind it.
	log := fakePip(t, bin, "x.data/data/bin/yices", workingYices)
	var runs sync.WaitGroup
	for range 8 {
		runs.Add(1)
		go func() {
			defer runs.Done()
			path, err := solver.Locate(t.Context(), "", func(string) {})
			if err != nil {
				t.Error(err)
			} else if version, err := solver.Version(t.Context(), path); version != "Yices 2.6.5" {
				t.Errorf("Version = %q, %v", version, err)
			}
		}()
	}
	runs.Wait()
	if calls, _ := os.ReadFile(log); strings.Count(string(calls), "download ") != 1 {
		t.Errorf("calls of pip:\n%s", calls)
	}
}

func TestAFailedInstallLeavesNoProgram(t *testing.T) {
	for want, prepare := range map[string]func(bin string){
		"pip is not on PATH": func(string) {},
		"No matching distribution": func(bin string) {
			script(t, bin, "pip", `[ "$1" = --version ] || { echo No matching distribution >&2; exit 1; }`)
		},
		"none for musl":           func(bin string) { script(t, bin, "uv", `[ "$1" = --version ]`) },
		"there is no yices in it": func(bin string) { fakePip(t, bin, "README", "") },
		"exit status 1":           func(bin string) { fakePip(t, bin, "bin/yices", "#!/bin/sh\nexit 1\n") },
	} {
		t.Run(want, func(t *testing.T) {
			prepare(bareMachine(t))
			dir := t.TempDir()
			if _, err := solver.Install(t.Context(), dir); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v", err)
			}
			if left, _ := os.ReadDir(dir); len(left) != 0 {
				t.Errorf("left behind: %v", left)
			}
		})
	}
}

func TestInstallKeepsAFileThatIsThere(t *testing.T) {
	fakePip(t, bareMachine(t), "bin/yices", workingYices)
	dir := t.TempDir()
	mine := script(t, dir, "yices", "echo mine")
	if _, err := solver.Install(t.Context(), dir); err == nil {
		t.Error("a program that is not Yices was accepted")
	}
	if text, _ := os.ReadFile(mine); !strings.Contains(string(text), "mine") {
		t.Errorf("the file now holds %q", text)
	}
}

func TestFindOrder(t *testing.T) {
	bin := bareMachine(t)
	expect := func(named, want string) {
		t.Helper()
		if got, err := solver.Find(named); got != want || (err == nil) != (want != "") {
			t.Errorf("Find(%q) = %q, %v; want %q", named, got, err, want)
		}
	}
	expect("", "")
	cache, err := solver.InstallDir()
	if err := errors.Join(err, os.MkdirAll(cache, 0o755)); err != nil {
		t.Fatal(err)
	}
	expect("", script(t, cache, "yices", ""))
	expect("", script(t, bin, "yices", ""))
	t.Setenv("EVB_YICES", script(t, bin, "chosen", ""))
	expect("", filepath.Join(bin, "chosen"))
	expect(script(t, bin, "named", ""), filepath.Join(bin, "named"))
	expect(filepath.Join(bin, "missing"), "")
}
