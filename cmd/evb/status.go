package main

import (
	"slices"

	"github.com/evb-toolkit/evb/obligations/pipeline"
)

// A status is an exit code.
type status int

const (
	exitOK          status = 0
	exitFailed      status = 1 // something refuted, a difference, a breach, stale generated files
	exitError       status = 2 // bad usage, an error in the model, a broken solver
	exitUndecided   status = 3 // nothing refuted, but something undecided
	exitInterrupted status = 130
)

var statusesByGravity = []status{exitOK, exitUndecided, exitFailed, exitError, exitInterrupted}

// statusOf gives the exit code of a standing, which is exitOK for the others.
var statusOf = map[pipeline.Standing]status{pipeline.Failed: exitFailed, pipeline.Undecided: exitUndecided}

// raise records an outcome. The gravest one becomes the exit code.
func (a *app) raise(s status) {
	if slices.Index(statusesByGravity, s) > slices.Index(statusesByGravity, a.status) {
		a.status = s
	}
}
