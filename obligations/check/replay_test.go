package check_test

import (
	"bytes"
	"io"
	"os/exec"
	"testing"
	"time"

	"github.com/evb-toolkit/evb/obligations"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/solver"
	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
	"github.com/evb-toolkit/evb/translate/translatetest"
)

// A transcript is all that one solver process was sent.
type transcript struct {
	mode solver.Mode
	bytes.Buffer
}

// BenchmarkBesideReplay compares a whole check of the social network, from its
// files, with plain Yices on the queries that the check makes. The replay runs
// one process at a time, so the ratio with one job is evb's own overhead.
func BenchmarkBesideReplay(b *testing.B) {
	for _, variant := range []struct {
		name    string
		options check.Options
	}{
		{"search/one-job", check.Options{NoProver: true, Jobs: 1}},
		{"search/all-jobs", check.Options{NoProver: true}},
		{"both/one-job", check.Options{Jobs: 1}},
		{"both/all-jobs", check.Options{}},
	} {
		b.Run(variant.name, func(b *testing.B) {
			var checking, replaying time.Duration
			for b.Loop() {
				start := time.Now()
				transcripts := checkSocialNetwork(b, variant.options)
				checking += time.Since(start)
				start = time.Now()
				replay(b, transcripts)
				replaying += time.Since(start)
			}
			b.ReportMetric(checking.Seconds()*1000/float64(b.N), "check-ms")
			b.ReportMetric(replaying.Seconds()*1000/float64(b.N), "replay-ms")
			b.ReportMetric(checking.Seconds()/replaying.Seconds(), "ratio")
			b.ReportMetric(0, "ns/op")
		})
	}
}

func checkSocialNetwork(b *testing.B, options check.Options) []*transcript {
	var transcripts []*transcript
	pool := solver.NewPool(solvertest.Path(b))
	defer pool.Close()
	pool.Transcript = func(mode solver.Mode) io.Writer {
		t := &transcript{mode: mode}
		transcripts = append(transcripts, t)
		return t
	}
	options.Timeout = time.Minute
	outcome, err := check.Run(b.Context(), pool, obligations.Generate(translatetest.Path(b, "../../models/socialnet")), options)
	if err != nil {
		b.Fatal(err)
	}
	for _, r := range outcome.Results {
		if r.Verdict != check.Proved && r.Verdict != check.Bounded {
			b.Fatalf("%s is %s", r.Obligation.FullName(), r.Verdict)
		}
	}
	return transcripts
}

func replay(b *testing.B, transcripts []*transcript) {
	for _, t := range transcripts {
		cmd := exec.CommandContext(b.Context(), solvertest.Path(b))
		if t.mode == solver.Nonlinear {
			cmd.Args = append(cmd.Args, "--mcsat")
		}
		cmd.Stdin = t
		if err := cmd.Run(); err != nil {
			b.Fatal(err)
		}
	}
}
