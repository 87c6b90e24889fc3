package main

// This file makes evb diff a diff driver for git, which calls it once for each changed file with
//
//	PATH OLD-FILE OLD-HASH OLD-MODE NEW-FILE NEW-HASH NEW-MODE [NEW-PATH SIMILARITY]
//
// or with PATH alone if the file is unmerged. Git stops at any exit status but 0.

import (
	"os"
	"path"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/cmd/evb/internal/diffview"
	"github.com/evb-toolkit/evb/cmd/evb/internal/render"
	"github.com/evb-toolkit/evb/cmd/evb/internal/terminal"
	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/eventb/rodin"
	"github.com/evb-toolkit/evb/eventb/text"
	"github.com/evb-toolkit/evb/translate/diff"
)

const (
	// gitNoFile stands for the missing side of a file that was added or deleted, on every system.
	gitNoFile = "/dev/null"

	// The file that git hands over for these modes holds a link's target, or a submodule's commit.
	gitLinkMode      = "120000"
	gitSubmoduleMode = "160000"
)

func calledByGit(args []string) bool {
	return len(args) == 7 || len(args) == 9 || len(args) == 1 && os.Getenv("GIT_DIFF_PATH_COUNTER") != ""
}

// A gitSide is the old or the new version of a file.
type gitSide struct {
	path string // in the repository
	file string // that holds the content
	mode string
}

func (a *app) diffForGit(args []string) error {
	if len(args) == 1 {
		a.out.Printf("%s is unmerged\n", args[0])
		return nil
	}
	old, current := gitSide{args[0], args[1], args[3]}, gitSide{args[0], args[4], args[6]}
	if len(args) == 9 {
		current.path = args[7]
	}
	a.out.Printf("%s\n", a.out.Paint(terminal.Bold, "diff --evb a/"+old.path+" b/"+current.path))
	hadModel, hasModel := a.describeGitSide("a/", old), a.describeGitSide("b/", current)
	if !hadModel && !hasModel {
		return nil
	}
	if old.extension() == current.extension() {
		old.path = current.path // XML is named after its file, and a renamed component is compared with its old self.
	}
	before, after := &eventb.Project{}, &eventb.Project{}
	if hadModel {
		before = load.Alone(old.file, old.path)
	}
	if hasModel {
		after = load.Alone(current.file, current.path)
	}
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

func (s gitSide) extension() string { return strings.ToLower(path.Ext(s.path)) }

// describeGitSide reports whether a side is a source file, and prints what it is if it is something else.
func (a *app) describeGitSide(prefix string, s gitSide) (isSource bool) {
	switch {
	case s.file == gitNoFile:
	case s.mode == gitSubmoduleMode:
		a.out.Printf("%s is a submodule\n", prefix+s.path)
	case s.mode == gitLinkMode:
		if target, err := os.ReadFile(s.file); err != nil {
			a.out.Printf("%s is a symbolic link, whose target cannot be read: %s\n", prefix+s.path, err)
		} else {
			a.out.Printf("%s is a symbolic link to %s\n", prefix+s.path, string(target))
		}
	case !slices.Contains([]string{rodin.ContextExt, rodin.MachineExt, text.Ext}, s.extension()):
		a.out.Printf("%s is not a source file, so evb does not read it; git diff --no-ext-diff shows the lines\n", prefix+s.path)
	default:
		return true
	}
	return false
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
