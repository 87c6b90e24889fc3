package main

// These tests hold evb to what its releases did. testdata/release/README.md describes their files.

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

var record = flag.String("record", "", "write the files that TestReleases lacks, with this `evb`")

// A release is the folder of one release's files.
type release struct {
	*testing.T
	dir string
}

func TestReleases(t *testing.T) {
	t.Setenv("EVB_YICES", solvertest.Path(t))
	dirs, err := filepath.Glob("testdata/release/*/runs.txt")
	if len(dirs) == 0 {
		t.Fatal("no releases", err)
	}
	for _, runs := range dirs {
		dir := filepath.Dir(runs)
		t.Run(filepath.Base(dir), func(t *testing.T) {
			for _, part := range []struct {
				name string
				test func(release)
			}{
				{"conversions", release.convertedFilesLoseNothing},
				{"runs", release.runsPrintTheSameJSON},
				{"flags", release.flagsRemain},
				{"go", release.goProgramPrintsTheSame},
				{"yices", release.yicesScriptPrintsTheSame},
			} {
				t.Run(part.name, func(t *testing.T) { part.test(release{t, dir}) })
			}
		})
	}
}

// evb returns what a run in the release's folder prints, and demands an exit code.
func (r release) evb(code int, args ...string) string {
	r.Helper()
	cmd := exec.CommandContext(r.Context(), "evb", args...)
	if *record != "" {
		cmd = exec.CommandContext(r.Context(), *record, args...)
	}
	var stderr strings.Builder
	cmd.Dir, cmd.Stderr = r.dir, &stderr
	stdout, err := cmd.Output()
	if cmd.ProcessState.ExitCode() != code {
		r.Fatalf("evb %s: %v, want exit code %d\n%s", strings.Join(args, " "), err, code, &stderr)
	}
	return string(stdout)
}

func (r release) read(name string) string {
	r.Helper()
	data, err := os.ReadFile(filepath.Join(r.dir, name))
	r.check(err)
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func (r release) check(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

// recorded returns what the release gave. Under -record that is now, unless there is a record already.
func (r release) recorded(name, now string) string {
	r.Helper()
	name = filepath.Join("recorded", name)
	if _, err := os.Stat(filepath.Join(r.dir, name)); err != nil && *record != "" {
		r.check(os.WriteFile(filepath.Join(r.dir, name), []byte(now), 0o644))
	}
	return r.read(name)
}

// The files that the release converted come back as the same text, comments included.
func (r release) convertedFilesLoseNothing() {
	asText := func(path string) string {
		dir, all := r.TempDir(), ""
		r.evb(0, "convert", path, "-o", dir, "--to", "text")
		files, err := os.ReadDir(dir)
		r.check(err)
		for _, file := range files {
			all += release{r.T, dir}.read(file.Name())
		}
		return all
	}
	want := asText("depot")
	for form, flags := range map[string]string{"text": "--to text", "ascii": "--to text --ascii", "rodin": "--to rodin"} {
		if *record != "" {
			r.evb(0, strings.Fields("convert depot -o recorded/"+form+" "+flags)...)
		}
		if got := asText("recorded/" + form); got != want {
			r.Errorf("recorded/%s is read as\n%s\nand depot as\n%s", form, got, want)
		}
	}
}

func (r release) runsPrintTheSameJSON() {
	for line := range strings.Lines(r.read("runs.txt")) {
		words := strings.Fields(line)
		if len(words) == 0 {
			continue
		}
		code, err := strconv.Atoi(words[1])
		r.check(err)
		printed := r.evb(code, append(words[2:], "--format", "json")...)
		var then, now any
		r.check(json.Unmarshal([]byte(r.recorded(words[0]+".json", printed)), &then))
		r.check(json.Unmarshal([]byte(printed), &now))
		for _, change := range breakingChanges(words[0], "", then, now) {
			r.Error(change)
		}
	}
}

// What these keys hold may change: timings, versions, prose, and whichever example a solver finds.
var (
	freeKeys = []string{
		"seconds", "evb", "solver", "by", "message", "file", "diagnostics", "scope", "members",
		"counterexample", "after", "reached", "run", "setting", "story", "gains", "observations",
	}
	optionalKeys = []string{"reason", "advice"}
)

// breakingChanges lists where a program that read the JSON value then would be misled by now. An
// object may gain keys.
func breakingChanges(path, key string, then, now any) (changes []string) {
	switch {
	case slices.Contains(optionalKeys, key) && now == nil:
		return nil
	case reflect.TypeOf(then) != reflect.TypeOf(now):
		return []string{fmt.Sprintf("%s was %#v, and is %#v", path, then, now)}
	case slices.Contains(freeKeys, key) || slices.Contains(optionalKeys, key):
		return nil
	}
	switch then := then.(type) {
	case map[string]any:
		for key, value := range then {
			changes = append(changes, breakingChanges(path+"."+key, key, value, now.(map[string]any)[key])...)
		}
	case []any:
		now := now.([]any)
		if len(then) != len(now) {
			return []string{fmt.Sprintf("%s had %d items, and has %d", path, len(then), len(now))}
		}
		for i := range then {
			changes = append(changes, breakingChanges(fmt.Sprint(path, ".", i), "", then[i], now[i])...)
		}
	default:
		if _, prose := then.(string); then != now && (key != "summary" || !prose) {
			return []string{fmt.Sprintf("%s was %#v, and is %#v", path, then, now)}
		}
	}
	return changes
}

func TestWhatCountsAsABreakingChange(t *testing.T) {
	const released = `{"results": [{"verdict": "proved", "seconds": 1, "advice": "wait"}], "summary": {"proved": 1}}`
	for today, want := range map[string]int{
		`{"results": [{"verdict": "proved", "seconds": 2, "uses": []}], "summary": {"proved": 1}}`: 0,
		`{"results": [{"verdict": "valid", "seconds": "1s"}], "summary": {"proved": 2}}`:           3,
		`{"results": [], "totals": {"proved": 1}}`:                                                 2,
	} {
		var then, now any
		if json.Unmarshal([]byte(released), &then) != nil || json.Unmarshal([]byte(today), &now) != nil {
			t.Fatal("not JSON")
		}
		if got := breakingChanges("", "", then, now); len(got) != want {
			t.Errorf("%s: got %q, want %d changes", today, got, want)
		}
	}
}

var (
	helpCommands = regexp.MustCompile(`(?s)Available Commands:\n(.*?)\n\n`)
	helpFlag     = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)(?: (\S+))?  `)
)

// flags returns a line for each spelling of each flag of a command and those below it, and for each
// word that a flag takes, as the help gives them.
func (r release) flags(command ...string) (lines []string) {
	help, name := r.evb(0, append(command, "--help")...), strings.Join(append([]string{"evb"}, command...), " ")
	_, usage, _ := strings.Cut(help, "\nFlags:\n")
	for _, flag := range helpFlag.FindAllStringSubmatch(usage, -1) {
		values := strings.Split(flag[3], "|")
		if len(values) == 1 && flag[3] != "" {
			values[0] = "VALUE"
		}
		for _, value := range values {
			for _, spelling := range flag[1:3] {
				if spelling != "" {
					lines = append(lines, strings.TrimSpace(name+" "+spelling+" "+value)+"\n")
				}
			}
		}
	}
	if below := helpCommands.FindStringSubmatch(help); below != nil {
		for line := range strings.Lines(below[1]) {
			lines = append(lines, r.flags(append(slices.Clip(command), strings.Fields(line)[0])...)...)
		}
	}
	return lines
}

func (r release) flagsRemain() {
	now := r.flags()
	for line := range strings.Lines(r.recorded("flags.txt", strings.Join(now, ""))) {
		if !slices.Contains(now, line) {
			r.Errorf("gone: %s", line)
		}
	}
}

func (r release) goProgramPrintsTheSame() {
	dir := r.TempDir()
	r.evb(0, "gen", "go", "depot", "--machine", "loans", "--package", "depot", "-o", filepath.Join(dir, "depot"))
	// The release promised its users that Go 1.23 is enough.
	r.check(os.WriteFile(filepath.Join(dir, "go.mod"), []byte("module program\n\ngo 1.23\n"), 0o644))
	r.check(os.WriteFile(filepath.Join(dir, "main.go"), []byte(r.read("program/main.go")), 0o644))
	cmd := exec.CommandContext(r.Context(), "go", "run", ".")
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOWORK=off")
	got, err := cmd.CombinedOutput()
	if err != nil {
		r.Fatalf("%v\n%s", err, got)
	}
	if want := r.recorded("program.txt", string(got)); string(got) != want {
		r.Errorf("the program prints\n%s\nand printed\n%s", got, want)
	}
}

func (r release) yicesScriptPrintsTheSame() {
	dir := r.TempDir()
	r.evb(0, "gen", "yices", "depot", "--machine", "loans", "--scope", "3", "-o", dir)
	got := strings.ReplaceAll(solvertest.Run(r.T, dir, r.read("program/questions.ys")), "\r\n", "\n")
	if want := r.recorded("questions.txt", got); got != want {
		r.Errorf("Yices answers\n%s\nand answered\n%s", got, want)
	}
}
