package lsp_test

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// solvers returns the live children of this process.
func solvers() (pids []int) {
	files, _ := filepath.Glob("/proc/[0-9]*/stat")
	for _, file := range files {
		stat, _ := os.ReadFile(file) // The process may have gone.
		fields := strings.Fields(string(stat[strings.LastIndexByte(string(stat), ')')+1:]))
		if len(fields) > 1 && fields[0] != "Z" && fields[1] == strconv.Itoa(os.Getpid()) {
			pid, _ := strconv.Atoi(filepath.Base(filepath.Dir(file)))
			pids = append(pids, pid)
		}
	}
	return pids
}

func TestAKilledSolverCostsNoVerdict(t *testing.T) {
	c := start(t, tank, m0)
	killed := solvers()
	for _, pid := range killed {
		c.check(syscall.Kill(pid, syscall.SIGKILL))
	}
	if len(killed) == 0 {
		t.Fatal("there is no solver to kill")
	}
	c.replace(m0, "level + n <= top", "level + n < top")
	c.expect(c.problems(), "")
	c.replace(m0, "level + n < top", "level + n > top")
	c.expectIn(c.problems(), "m0/fill/𝔹/INV is refuted")
}

func TestAnEditEndsTheWorkOnTheOlderTextAndAnExitAllWork(t *testing.T) {
	// The stand-in gives Yices's version, and then never answers.
	options := testOptions(t)
	script := "#!/bin/sh\ncase $1 in *version*) exec '" + options.Checker.Yices + "' $1;; esac\nexec sleep 600\n"
	options.Checker.Yices = filepath.Join(t.TempDir(), "yices")
	c := connect(t, options, tank)
	c.check(os.WriteFile(options.Checker.Yices, []byte(script), 0o755))
	c.initialize()
	eventually := func(what string, holds func() bool) {
		for began := time.Now(); !holds(); time.Sleep(5 * time.Millisecond) {
			if time.Since(began) > patience {
				t.Fatal(what)
			}
		}
	}
	stuck := func() int {
		for _, pid := range solvers() {
			if name, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/comm"); string(name) == "sleep\n" {
				return pid
			}
		}
		return 0
	}
	c.open(m0, tank[m0])
	first := 0
	eventually("no solver starts", func() bool { first = stuck(); return first != 0 })
	c.replace(m0, "0‥level", "0‥levle")
	c.await("the error", func() bool { return c.status.Summary == "✗ errors" })
	eventually("the first solver runs on", func() bool { return !slices.Contains(solvers(), first) })

	c.set(m0, tank[m0])
	eventually("no second solver starts", func() bool { return stuck() != 0 })
	c.check(c.conn.Close())
	if err := <-c.served; err == nil {
		t.Error("the exit is taken for an orderly one")
	}
	if left := solvers(); len(left) > 0 {
		t.Errorf("these are left: %v", left)
	}
}
