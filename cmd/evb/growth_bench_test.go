//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

// BenchmarkCheckGrowth checks machines of 100 and of 1,000 parts, without a cache, and reports how
// many times more CPU and memory the larger takes. The figures include Yices.
func BenchmarkCheckGrowth(b *testing.B) {
	evb, yices := buildEvb(b), solvertest.Path(b)
	for _, family := range []struct {
		name  string
		model func(parts int) string
	}{{"counters", counters}, {"pairs", pairsOfSets}, {"chain", subsetChain}} {
		b.Run(family.name, func(b *testing.B) {
			check := func(parts int) cost {
				path := filepath.Join(b.TempDir(), "model.eventb")
				if err := os.WriteFile(path, []byte(family.model(parts)), 0o600); err != nil {
					b.Fatal(err)
				}
				return measure(b, evb, "check", path, "--yices", yices, "--no-cache", "--require-proof")
			}
			var small, large cost
			for b.Loop() {
				small.add(check(100))
				large.add(check(1000))
			}
			small.report(b, "100")
			large.report(b, "1000")
			b.ReportMetric(large.cpu.Seconds()/small.cpu.Seconds(), "cpu-ratio")
			b.ReportMetric(large.peakMB/small.peakMB, "memory-ratio")
			b.ReportMetric(0, "ns/op")
		})
	}
}

// repeated returns a copy of text for each number from 1 to n, with that number for "#" and the
// one before it for "~".
func repeated(n int, text string) string {
	var all strings.Builder
	for i := 1; i <= n; i++ {
		all.WriteString(strings.NewReplacer("#", fmt.Sprint(i), "~", fmt.Sprint(i-1)).Replace(text))
	}
	return all.String()
}

func counters(n int) string {
	return "machine m\nvariables" + repeated(n, " x#") +
		"\ninvariants\n" + repeated(n, "@range# x# ∈ 0‥#\n") +
		"events\nevent INITIALISATION then\n" + repeated(n, "@zero# x# ≔ 0\n") + "end\n" +
		repeated(n, "event count# where @room x# < # then @step x# ≔ x# + 1 end\n") + "end\n"
}

const oneCarrierSet = "context c\nsets S\nend\n"

func pairsOfSets(n int) string {
	return oneCarrierSet + "machine m sees c\nvariables" + repeated(n, " a# b#") +
		"\ninvariants\n" + repeated(n, "@outer# b# ⊆ S\n@inner# a# ⊆ b#\n") +
		"events\nevent INITIALISATION then\n" + repeated(n, "@a# a# ≔ ∅\n@b# b# ≔ ∅\n") + "end\n" +
		repeated(n, "event add# any x where @in x ∈ b# then @add a# ≔ a# ∪ {x} end\n") + "end\n"
}

func subsetChain(n int) string {
	return oneCarrierSet + "machine m sees c\nvariables s0" + repeated(n, " s#") +
		"\ninvariants\n@top s0 ⊆ S\n" + repeated(n, "@link# s# ⊆ s~\n") +
		"events\nevent INITIALISATION then\n@s0 s0 ≔ ∅\n" + repeated(n, "@s# s# ≔ ∅\n") + "end\n" +
		repeated(n, "event add# any x where @in x ∈ s~ then @add s# ≔ s# ∪ {x} end\n") + "end\n"
}
