package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

var (
	// A transcript is one command, and all that it prints.
	transcript = regexp.MustCompile("(?s)(```console\n\\$ evb ([^\n]*)\n)(.*?)(```)")
	// A listing is the whole of the file that it names.
	listing = regexp.MustCompile("(?s)(```text (models/\\S+)\n)(.*?)(```)")
	// timing is the part of a summary line that differs from run to run.
	timing = regexp.MustCompile(`(?m) \([\d.]+ s(, .*)?\)$`)
	word   = regexp.MustCompile(`'[^']*'|\S+`)
)

// TestTranscriptsInTheManualAreTrue rewrites them if it is given -update.
func TestTranscriptsInTheManualAreTrue(t *testing.T) {
	const root = "../.."
	t.Setenv("EVB_YICES", solvertest.Path(t))
	read := func(name string) string {
		data, err := os.ReadFile(filepath.Join(root, name))
		if err != nil {
			t.Fatal(err)
		}
		return strings.ReplaceAll(string(data), "\r\n", "\n")
	}
	run := func(line string) string {
		for _, cacheRoot := range cacheRoots {
			t.Setenv(cacheRoot, t.TempDir()) // No transcript depends on an earlier one.
		}
		command := exec.Command("evb")
		for _, argument := range word.FindAllString(line, -1) {
			command.Args = append(command.Args, strings.Trim(argument, "'"))
		}
		command.Dir = root
		printed, _ := command.CombinedOutput() // A breach exits with 1.
		return timing.ReplaceAllString(string(printed), "")
	}
	for _, page := range []string{"README.md", "docs/check.md", "docs/comment-leak.md", "docs/explore.md", "docs/policies.md", "docs/suggest.md", "docs/theories.md", "docs/traces.md"} {
		text, blocks := read(page), 0
		for pattern, content := range map[*regexp.Regexp]func(string) string{transcript: run, listing: read} {
			text = pattern.ReplaceAllStringFunc(text, func(block string) string {
				parts := pattern.FindStringSubmatch(block)
				got := content(parts[2])
				if blocks++; got != parts[3] && !*update {
					t.Errorf("%s: %s: the page has\n%s\nand should have\n%s", page, parts[2], parts[3], got)
				}
				return parts[1] + got + parts[4]
			})
		}
		if blocks == 0 {
			t.Errorf("%s has no transcript", page)
		}
		if *update {
			if err := os.WriteFile(filepath.Join(root, page), []byte(text), 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
}
