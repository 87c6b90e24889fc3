package solver

import "os/exec"

// startChild starts cmd. If this process is killed, the solver ends at its own
// time limit or at the end of its input.
func startChild(cmd *exec.Cmd) error { return cmd.Start() }

func killChild(cmd *exec.Cmd) error { return cmd.Process.Kill() }
