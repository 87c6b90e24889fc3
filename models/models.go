// Package models holds example projects, built into the program so that evb init can write them anywhere.
package models

import (
	"embed"
	"io/fs"
)

//go:embed all:library all:documents all:socialnet all:socialnet-draft
var folders embed.FS

// A Project is an example.
type Project struct {
	Name    string
	Summary string
	Policy  string // the path among its files of a policy file to try first, if it has any
}

// Projects returns the examples. The first is the one to start from.
func Projects() []Project {
	return []Project{
		{"library", "a lending library in two short machines, as text", ""},
		{"documents", "a document store with roles, and its policies", "policies/audit.policy"},
		{"socialnet", "a social network in six machines, and its policies", "policies/comment.policy"},
		{"socialnet-draft", "its first machine with faults, to see counterexamples", ""},
	}
}

// Files returns the project's folder.
func (p Project) Files() (fs.FS, error) { return fs.Sub(folders, p.Name) }
