package main

// This file makes evb diff a diff driver for git, which calls it once for each changed file with
//
//	PATH OLD-FILE OLD-HASH OLD-MODE NEW-FILE NEW-HASH NEW-MODE [NEW-PATH SIMILARITY]
//
// or with PATH alone if the file is unmerged. Git stops at any exit status but 0.

import (
	"os"

	"github.com/evb-toolkit/evb/cmd/evb/internal/diffview"
	"github.com/evb-toolkit/evb/cmd/evb/internal/render"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/translate/diff"
)

// gitNoFile stands for the missing side of a file that was added or deleted, on every system.
const gitNoFile = "/dev/null"

func calledByGit(args []string) bool {
	return len(args) == 7 || len(args) == 9 || len(args) == 1 && os.Getenv("GIT_DIFF_PATH_COUNTER") != ""
}

func (a *app) diffForGit(args []string) error {
	if len(args) == 1 {
		a.out.Printf("%s is unmerged\n", args[0])
		return nil
	}
	oldPath, oldFile, newPath, newFile := args[0], args[1], args[0], args[4]
	if len(args) == 9 {
		newPath = args[7]
	}
	a.out.Printf("%s\n", a.out.Paint(terminal.Bold, "diff --evb a/"+oldPath+" b/"+newPath))
	// Under one name, so that a renamed component is compared with its old self.
	before, after := gitVersion(oldFile, newPath), gitVersion(newFile, newPath)
	if a.printGitErrors("old", before) || a.printGitErrors("new", after) {
		a.out.Printf("not compared; git diff --no-ext-diff shows the lines\n")
		return nil
	}
	if report := diff.AsWritten(before, after); report.Empty() {
		a.out.Printf("no differences in meaning\n")
	} else {
		diffview.Print(a.out, []diffview.Project{{Report: report}})
	}
	return nil
}

func gitVersion(file, path string) *eventb.Project {
	if file == gitNoFile {
		return &eventb.Project{}
	}
	return load.Alone(file, path)
}

// printGitErrors prints why one side could not be read, as part of the diff, and reports whether it did.
func (a *app) printGitErrors(side string, p *eventb.Project) bool {
	if !eventb.HasErrors(p.Diagnostics) {
		return false
	}
	a.out.Printf("in the %s version:\n", side)
	for _, d := range p.Diagnostics {
		if d.Severity == eventb.Error {
			render.Diagnostic(a.out, d)
		}
	}
	return true
}
