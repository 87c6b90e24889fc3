package convert

// This file converts theories and theory paths.

import (
	"path"
	"slices"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/eventb/rodin"
	"github.com/evb-toolkit/evb/eventb/text"
)

// usesFile holds a project's theory path as text.
const usesFile = "TheoryPath" + text.Ext

// references calls visit on each reference that a project's files make to a theory.
func references(p *eventb.Project, visit func(eventb.TheoryReference)) {
	for _, r := range p.Uses {
		visit(r)
	}
	for _, t := range p.Theories {
		for _, r := range t.Imports {
			visit(r)
		}
	}
}

// ownLibrary returns a project of evb's own theories that the projects need, or nil. Rodin has to be given them.
func ownLibrary(projects []*eventb.Project) *eventb.Project {
	library := &eventb.Project{Name: load.LibraryName}
	var add func(eventb.TheoryReference)
	add = func(r eventb.TheoryReference) {
		if t := r.Theory; t != nil && t.Origin == eventb.BuiltIn && !slices.Contains(library.Theories, t) {
			library.Theories = append(library.Theories, t)
			for _, imported := range t.Imports {
				add(imported)
			}
		}
	}
	for _, p := range projects {
		references(p, add)
	}
	if library.Theories == nil {
		return nil
	}
	return library
}

// A naming gives the name that each converted project has afterwards.
type naming map[string]string

// retarget returns references that name the projects as they are afterwards. Text needs no name
// for its own project or for evb's library.
func (n naming) retarget(list []eventb.TheoryReference, from *eventb.Project, form Form) []eventb.TheoryReference {
	list = slices.Clone(list)
	for i, r := range list {
		holder := r.Project
		if r.Theory != nil {
			holder = r.Theory.Project
		}
		switch name, converted := n[holder]; {
		case form != Rodin && r.Theory != nil && (holder == from.Name || r.Theory.Origin == eventb.BuiltIn):
			list[i].Project = ""
		case converted:
			list[i].Project = name
		case r.Project == "" && holder == "":
			list[i].Project = n[from.Name]
		case r.Project == "":
			list[i].Project = path.Base(holder)
		}
	}
	return list
}

func (n naming) theories(p *eventb.Project, form Form) []*eventb.Theory {
	theories := make([]*eventb.Theory, len(p.Theories))
	for i, t := range p.Theories {
		retargeted := *t
		retargeted.Imports, theories[i] = n.retarget(t.Imports, p, form), &retargeted
	}
	return theories
}

func (n naming) theoryText(p *eventb.Project, spelling text.Spelling) (files []output.File) {
	for _, t := range n.theories(p, Text) {
		files = append(files, output.File{Name: t.Name + text.Ext, Data: text.WriteTheory(t, spelling)})
	}
	if len(p.Uses) > 0 {
		files = append(files, output.File{Name: usesFile, Data: text.WriteUses(n.retarget(p.Uses, p, Text))})
	}
	return files
}

func (n naming) theoryXML(p *eventb.Project, add func(name string, data []byte, err error)) {
	for _, t := range n.theories(p, Rodin) {
		data, err := rodin.WriteTheory(t)
		add(t.Name+rodin.TheoryExt, data, err)
	}
	if len(p.Uses) > 0 {
		data, err := rodin.WriteTheoryPath(n.retarget(p.Uses, p, Rodin))
		add(rodin.TheoryPathFile, data, err)
	}
}
