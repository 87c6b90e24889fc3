package solver

import (
	"os/exec"
	"runtime"
	"sync"
	"syscall"
)

// startChild starts cmd in a process group of its own, and asks the kernel to
// kill it if this process dies without the chance to do so.
func startChild(cmd *exec.Cmd) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	done := make(chan error)
	launcher() <- func() { done <- cmd.Start() }
	return <-done
}

// launcher runs functions on a thread that never ends. The kernel sends the
// death signal when the thread that started a child ends, not its process.
var launcher = sync.OnceValue(func() chan<- func() {
	requests := make(chan func())
	go func() {
		runtime.LockOSThread()
		for start := range requests {
			start()
		}
	}()
	return requests
})
