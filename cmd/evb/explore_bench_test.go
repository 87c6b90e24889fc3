//go:build unix

package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/evb-toolkit/evb/obligations/solver/solvertest"
)

var promelaFile = flag.String("promela", "", "a model of Hanoi with 12 discs, for SPIN to verify in place of the benchmark's own")

// hanoiInPromela takes one indivisible step for each move, so that SPIN has the same 531,441 states.
const hanoiInPromela = `
byte peg[12], disc;

inline between(a, b) {
	d_step {
		do :: disc < 12 && peg[disc] != a && peg[disc] != b -> disc++ :: else -> break od;
		if :: disc < 12 -> peg[disc] = a + b - peg[disc] :: else fi;
		disc = 0
	}
}

active proctype player() {
	do :: between(0, 1) :: between(0, 2) :: between(1, 2) od
}
`

func exploreHanoi(b *testing.B, evb string, discs int, more ...string) cost {
	return measure(b, evb, append([]string{"explore", "--set", fmt.Sprint("n=", discs), "--timeout", "10m"}, more...)...)
}

// BenchmarkHanoiBesideSPIN needs spin and cc. The time of compiling the verifier does not count.
func BenchmarkHanoiBesideSPIN(b *testing.B) {
	evb, model := buildEvb(b), []byte(hanoiInPromela)
	b.Setenv("EVB_YICES", solvertest.Path(b))
	project, err := filepath.Abs("../../models/hanoi")
	if err == nil && *promelaFile != "" {
		model, err = os.ReadFile(*promelaFile)
	}
	if b.Chdir(b.TempDir()); err == nil {
		err = os.WriteFile("hanoi.pml", model, 0o644)
	}
	if err != nil {
		b.Fatal(err)
	}
	measure(b, "spin", "-a", "hanoi.pml")
	measure(b, "cc", "-O2", "-DSAFETY", "-DBFS", "-o", "pan", "pan.c")
	var all, one, spin cost
	for b.Loop() {
		all.add(exploreHanoi(b, evb, 12, project))
		one.add(exploreHanoi(b, evb, 12, project, "--jobs", "1"))
		spin.add(measure(b, "./pan"))
	}
	all.report(b, "evb")
	one.report(b, "one-job")
	spin.report(b, "spin")
}

func BenchmarkHanoiGrowth(b *testing.B) {
	evb := buildEvb(b)
	b.Setenv("EVB_YICES", solvertest.Path(b))
	for discs := 11; discs <= 14; discs++ {
		b.Run(fmt.Sprint(discs), func(b *testing.B) {
			var c cost
			for b.Loop() {
				c.add(exploreHanoi(b, evb, discs, "../../models/hanoi"))
			}
			c.report(b, "evb")
		})
	}
}
