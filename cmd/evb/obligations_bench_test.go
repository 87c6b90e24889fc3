//go:build unix

package main

import (
	"bufio"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
)

// BenchmarkObligationsBesideRossi runs "evb obligations --format json" and "rossi build" in turn on
// copies of the sources of the projects in $EVB_CORPUS: on all of them, and on the three largest.
// rossi is at $EVB_ROSSI or on PATH.
func BenchmarkObligationsBesideRossi(b *testing.B) {
	rossi, err := exec.LookPath(cmp.Or(os.Getenv("EVB_ROSSI"), "rossi"))
	if err != nil || os.Getenv("EVB_CORPUS") == "" {
		b.Skip("needs rossi, and $EVB_CORPUS: a folder of Rodin projects")
	}
	evb, projects := buildEvb(b), sourcesBySize(b, os.Getenv("EVB_CORPUS"))
	projects = slices.DeleteFunc(projects, func(project string) bool {
		refused := exec.Command(rossi, "build", project, "-o", b.TempDir()).Run() != nil
		if refused {
			b.Logf("left out, because rossi refuses it: %s", filepath.Base(project))
		}
		return refused
	})
	compare := func(projects []string) func(*testing.B) {
		return func(b *testing.B) {
			var ours, theirs cost
			for b.Loop() {
				for _, project := range projects {
					ours.add(measure(b, evb, "obligations", project, "--format", "json"))
					theirs.add(measure(b, rossi, "build", project, "-o", b.TempDir()))
				}
			}
			ours.report(b, "evb")
			theirs.report(b, "rossi")
			b.ReportMetric(theirs.wall.Seconds()/ours.wall.Seconds(), "times-as-fast")
			b.ReportMetric(0, "ns/op")
		}
	}
	b.Run(fmt.Sprintf("all-%d", len(projects)), compare(projects))
	for _, project := range projects[:min(3, len(projects))] {
		b.Run(filepath.Base(project), compare([]string{project}))
	}
}

// sourcesBySize copies the source files of each project in a folder, and returns the copies, the
// largest first.
func sourcesBySize(b *testing.B, corpus string) []string {
	files, err := filepath.Glob(filepath.Join(corpus, "*", "*.bu[mc]"))
	if err != nil || len(files) == 0 {
		b.Fatalf("no projects in %s (%v)", corpus, err)
	}
	root, sizes := b.TempDir(), map[string]int{}
	var projects []string
	for _, file := range files {
		project := filepath.Join(root, filepath.Base(filepath.Dir(file)))
		data, err := os.ReadFile(file)
		if err == nil {
			err = cmp.Or(os.MkdirAll(project, 0o755), os.WriteFile(filepath.Join(project, filepath.Base(file)), data, 0o644))
		}
		if err != nil {
			b.Fatal(err)
		}
		projects, sizes[project] = append(projects, project), sizes[project]+len(data)
	}
	projects = slices.Compact(projects)
	slices.SortStableFunc(projects, func(x, y string) int { return sizes[y] - sizes[x] })
	return projects
}

// BenchmarkObligationsGrowth runs "evb obligations --format json" on a generated project of 2 MB,
// and on two that are ten times as large. Linear growth gives ratios of about 10.
func BenchmarkObligationsGrowth(b *testing.B) {
	const levels, width = 10, 130
	evb := buildEvb(b)
	base := generatedProject(b, evb, levels, width)
	for _, shape := range []struct {
		name          string
		levels, width int
	}{{"longer-chain", 10 * levels, width}, {"larger-machines", levels, 10 * width}} {
		large := generatedProject(b, evb, shape.levels, shape.width)
		b.Run(shape.name, func(b *testing.B) {
			var once, tenfold cost
			for b.Loop() {
				once.add(measure(b, evb, "obligations", base, "--format", "json"))
				tenfold.add(measure(b, evb, "obligations", large, "--format", "json"))
			}
			once.report(b, "1x")
			tenfold.report(b, "10x")
			b.ReportMetric(tenfold.cpu.Seconds()/once.cpu.Seconds(), "cpu-ratio")
			b.ReportMetric(tenfold.peakMB/once.peakMB, "memory-ratio")
			b.ReportMetric(0, "ns/op")
		})
	}
}

// generatedProject writes a Rodin project in which each machine replaces all the variables of the
// one before, and has an event and three invariants for each.
func generatedProject(b *testing.B, evb string, levels, width int) string {
	dir := b.TempDir()
	file, err := os.Create(filepath.Join(dir, "all.eventb"))
	if err != nil {
		b.Fatal(err)
	}
	text := bufio.NewWriter(file)
	fmt.Fprintln(text, "context c sets KEY constants limit axioms @limit limit ∈ ℕ1 end")
	for level := range levels {
		// each writes a line per variable, where [1] is its index, [2] this level and [3] the one before.
		each := func(format string) {
			for i := range width {
				fmt.Fprintf(text, format+"\n", i, level, level-1)
			}
		}
		refines, glue := "", "@glue%[1]d card(f%[2]d_%[1]d) ≥ 0"
		if fmt.Fprintf(text, "machine m%d ", level); level > 0 {
			fmt.Fprintf(text, "refines m%d ", level-1)
			refines, glue = "refines add%[1]d", "@glue%[1]d f%[2]d_%[1]d = f%[3]d_%[1]d"
		}
		fmt.Fprintln(text, "sees c variables")
		each("f%[2]d_%[1]d")
		fmt.Fprintln(text, "invariants")
		each("@type%[1]d f%[2]d_%[1]d ∈ KEY ⇸ ℕ @bound%[1]d ∀k·k ∈ dom(f%[2]d_%[1]d) ⇒ f%[2]d_%[1]d(k) ≤ limit " + glue)
		fmt.Fprintln(text, "events event INITIALISATION then")
		each("@start%[1]d f%[2]d_%[1]d ≔ ∅")
		fmt.Fprintln(text, "end")
		each("event add%[1]d " + refines + ` any key n
			where @known key ∈ dom(f%[2]d_%[1]d) @positive n ∈ ℕ1 @fits f%[2]d_%[1]d(key) + n ≤ limit
			then @add f%[2]d_%[1]d(key) ≔ f%[2]d_%[1]d(key) + n end`)
		fmt.Fprintln(text, "end")
	}
	if err := cmp.Or(text.Flush(), file.Close()); err != nil {
		b.Fatal(err)
	}
	project := filepath.Join(dir, "rodin")
	measure(b, evb, "convert", file.Name(), "--to", "rodin", "-o", project)
	sources, _ := filepath.Glob(filepath.Join(project, "*.bu[mc]")) // the pattern is valid
	size := 0.0
	for _, source := range sources {
		if info, err := os.Stat(source); err == nil {
			size += float64(info.Size()) / 1e6
		}
	}
	b.Logf("%d machines of %d events: %.1f MB", levels, width, size)
	return project
}
