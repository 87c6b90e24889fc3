package models_test

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/obligations/policy"
	"github.com/evb-toolkit/evb/obligations/search"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

// BenchmarkPolicyCases times each case beside plain yices on its exported file.
// The time of evb includes reading the model and starting its solvers.
func BenchmarkPolicyCases(b *testing.B) {
	yices := solvertest.Path(b)
	run := func(b *testing.B, cases []policyCase) {
		var dirs []string
		for _, c := range cases {
			dirs = append(dirs, export(b, loadPolicies(b, c.project, c.path()), search.DefaultSize))
		}
		var ours, plain time.Duration
		for b.Loop() {
			for i, c := range cases {
				start := time.Now()
				if r := decide(b, loadPolicies(b, c.project, c.path()), policy.Options{}); r.Verdict != c.verdict {
					b.Fatalf("%s: got %s", c.file, r.Verdict)
				}
				middle, command := time.Now(), exec.Command(yices, "check-1.ys")
				command.Dir = dirs[i]
				if err := command.Run(); err != nil {
					b.Fatal(err)
				}
				ours, plain = ours+middle.Sub(start), plain+time.Since(middle)
			}
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(1000*ours.Seconds()/float64(b.N), "evb-ms")
		b.ReportMetric(1000*plain.Seconds()/float64(b.N), "yices-ms")
		b.ReportMetric(ours.Seconds()/plain.Seconds(), "evb/yices")
	}
	for i, c := range policyCases {
		b.Run(c.file, func(b *testing.B) { run(b, policyCases[i:i+1]) })
	}
	b.Run("total", func(b *testing.B) { run(b, policyCases) })
}

// longPolicy has so many steps on the same few names, the last of them a breach.
func longPolicy(steps int) string {
	round := []string{
		"transmit-to-list(c1, close-friends)", "grant-wall-access(ow1, friend)", "grant-view-permission(c1, friend)",
		"revoke-wall-access(ow1, friend)", "hide(c1, friend)",
	}
	text := "import \"comment.policy\";\nLong() {\n"
	for i := range steps - 1 {
		text += round[i%len(round)] + ";\n"
	}
	return text + "transmit(c1, {stranger}) }\n" +
		"check Long after OriginalPolicy complies with OriginalPolicy assuming friend ∈ close-friends;"
}

// encodingSize returns the bytes that evb sends its solvers for a long policy,
// and those of the file that it exports.
func encodingSize(t testing.TB, steps int) (sent, exported int) {
	t.Helper()
	suite := loadPolicies(t, "socialnet", besidePolicies(t, "socialnet", longPolicy(steps)))
	pool := solvertest.Pool(t)
	var transcript strings.Builder
	pool.Transcript = func(solver.Mode) io.Writer { return &transcript }
	if r, err := suite.Checks[0].Run(t.Context(), pool, policy.Options{}); err != nil || r.Verdict != policy.Breach {
		t.Fatalf("got %+v, %v", r, err)
	}
	file, err := os.Stat(filepath.Join(export(t, suite, smallScope), "check-1.ys"))
	if err != nil {
		t.Fatal(err)
	}
	return transcript.Len(), int(file.Size())
}

func TestTheEncodingGrowsLinearlyWithTheSteps(t *testing.T) {
	sent25, exported25 := encodingSize(t, 25)
	sent50, exported50 := encodingSize(t, 50)
	sent100, exported100 := encodingSize(t, 100)
	// Twice the steps add twice the text, and a little for the longer numbers in names.
	const slack = 2.2
	if float64(sent100-sent50) > slack*float64(sent50-sent25) || float64(exported100-exported50) > slack*float64(exported50-exported25) {
		t.Errorf("at 25, 50 and 100 steps: sent %d, %d, %d bytes; exported %d, %d, %d", sent25, sent50, sent100, exported25, exported50, exported100)
	}
}

func BenchmarkLongPolicy(b *testing.B) {
	for _, steps := range []int{10, 25, 50, 100, 200} {
		b.Run(fmt.Sprint(steps), func(b *testing.B) {
			suite := loadPolicies(b, "socialnet", besidePolicies(b, "socialnet", longPolicy(steps)))
			for b.Loop() {
				decide(b, suite, policy.Options{})
			}
			sent, exported := encodingSize(b, steps)
			b.ReportMetric(float64(sent), "bytes-sent")
			b.ReportMetric(float64(exported), "bytes-exported")
		})
	}
}
