//go:build unix

package solver

import (
	"os/exec"
	"syscall"
)

// killChild kills the whole process group of cmd, since the program may be a
// script that runs the real solver.
func killChild(cmd *exec.Cmd) error {
	return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
}
