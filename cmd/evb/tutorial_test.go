package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

// A tutorialStep is a file to write, or a command and all that it prints.
var tutorialStep = regexp.MustCompile("(?s)(```(?:\\w+ (\\S+)|console\n\\$ ([^\n]*))\n)(.*?)(```)")

func readPage(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

// TestTutorialWorksFromAnEmptyFolder rewrites the transcripts if it is given -update.
func TestTutorialWorksFromAnEmptyFolder(t *testing.T) {
	const page = "../../docs/tutorial.md"
	t.Setenv("EVB_YICES", solvertest.Path(t))
	dir, home := t.TempDir(), t.TempDir()
	var codes []int
	text := tutorialStep.ReplaceAllStringFunc(readPage(t, page), func(block string) string {
		parts := tutorialStep.FindStringSubmatch(block)
		if file := filepath.Join(dir, parts[2]); parts[2] != "" {
			if err := errors.Join(os.MkdirAll(filepath.Dir(file), 0o755), os.WriteFile(file, []byte(parts[4]), 0o644)); err != nil {
				t.Fatal(err)
			}
			return block
		}
		words := strings.Fields(parts[3])
		command := exec.CommandContext(t.Context(), words[0], words[1:]...)
		command.Dir, command.Env = dir, os.Environ()
		for _, cacheRoot := range cacheRoots {
			if words[0] == "evb" { // Go keeps its own cache, or it would compile the standard library.
				command.Env = append(command.Env, cacheRoot+"="+home)
			}
		}
		printed, _ := command.CombinedOutput() // The exit codes are compared below.
		codes = append(codes, command.ProcessState.ExitCode())
		got := timing.ReplaceAllString(string(printed), "")
		if got != parts[4] && !*update {
			t.Errorf("%s: the page has\n%s\nand should have\n%s", parts[3], parts[4], got)
		}
		return parts[1] + got + parts[5]
	})
	// Whatever the wording, only the first check fails.
	if want := []int{0, 1, 0, 0, 0, 0, 0}; !slices.Equal(codes, want) {
		t.Errorf("the exit codes are %v, want %v", codes, want)
	}
	if *update {
		if err := os.WriteFile(page, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func TestTheManualHasTheNeovimConfigurationThatIsTested(t *testing.T) {
	if lines := readPage(t, "../../editors/neovim/evb.lua"); !strings.Contains(readPage(t, "../../docs/editor.md"), "```lua\n"+lines+"```") {
		t.Errorf("docs/editor.md lacks\n%s", lines)
	}
}
