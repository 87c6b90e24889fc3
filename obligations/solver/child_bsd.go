//go:build unix && !linux

package solver

import (
	"os/exec"
	"syscall"
)

// startChild starts cmd in a process group of its own. If this process is
// killed, the solver ends at its own time limit or at the end of its input.
func startChild(cmd *exec.Cmd) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return cmd.Start()
}
