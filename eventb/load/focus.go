package load

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/rodin"
)

// componentFile reads one file, and those of its neighbours on which it depends.
func (o Overlay) componentFile(ctx context.Context, file string) ([]*eventb.Project, error) {
	t := o.folderTree(filepath.Dir(file))
	f, err := t.list(".")
	if err != nil {
		return nil, err
	}
	f.chosen = listedAs(f.sources, filepath.Base(file))
	if !slices.Contains(f.sources, f.chosen) {
		f.sources = append(f.sources, f.chosen)
	}
	p, err := t.read(ctx, f)
	if err != nil {
		return nil, err
	}
	focus(p, t.display(f.chosen))
	return []*eventb.Project{p}, nil
}

// listedAs returns the folder's own spelling of a name, which differs on a file
// system that ignores case.
func listedAs(names []string, name string) string {
	i := slices.IndexFunc(names, func(listed string) bool { return strings.EqualFold(listed, name) })
	if i < 0 || slices.Contains(names, name) {
		return name
	}
	return names[i]
}

// prefer removes from the other files the namesakes of the chosen file's
// components, which are likely to be other versions of them.
func prefer(chosen *eventb.Project, parts []*eventb.Project) {
	for _, p := range parts {
		if p == chosen {
			continue
		}
		p.Contexts = slices.DeleteFunc(p.Contexts, func(c *eventb.Context) bool { return chosen.Context(c.Name) != nil })
		p.Machines = slices.DeleteFunc(p.Machines, func(m *eventb.Machine) bool { return chosen.Machine(m.Name) != nil })
		p.Diagnostics = slices.DeleteFunc(p.Diagnostics, func(d eventb.Diagnostic) bool {
			aboutTwin := d.Code == eventb.CodeSourcesDiffer || d.Code == eventb.CodeIgnoredSources
			return !aboutTwin && holds(chosen, d.Component) && !holds(p, d.Component)
		})
	}
}

func holds(p *eventb.Project, component string) bool {
	return p.Context(component) != nil || p.Machine(component) != nil
}

func removeComponents(p *eventb.Project, unwanted func(name string) bool) {
	p.Contexts = slices.DeleteFunc(p.Contexts, func(c *eventb.Context) bool { return unwanted(c.Name) })
	p.Machines = slices.DeleteFunc(p.Machines, func(m *eventb.Machine) bool { return unwanted(m.Name) })
}

// focus cuts p down to the components of one file and what they depend on.
func focus(p *eventb.Project, file string) {
	for _, c := range p.Components() {
		if c.Pos.File == file {
			p.Focus = append(p.Focus, c.Name)
		}
	}
	for _, t := range p.Theories {
		if t.Pos.File == file || t.Copy != nil && t.Copy.Pos.File == file {
			p.Focus = append(p.Focus, t.Name)
		}
	}
	needed := closure(p, p.Focus)
	// A theory's faults are told if something needs it.
	needed[""] = len(p.Uses) > 0 || slices.ContainsFunc(p.TheoryFiles, func(name string) bool { return extension(name) == rodin.TheoryPathExt })
	removeComponents(p, func(name string) bool { return !needed[name] })
	p.Diagnostics = slices.DeleteFunc(p.Diagnostics, func(d eventb.Diagnostic) bool {
		return d.Pos.File != file && !needed[d.Component]
	})
}

// closure returns the given names and all that they refer to, present or not.
func closure(p *eventb.Project, names []string) map[string]bool {
	references := map[string][]eventb.Name{}
	for _, c := range p.Contexts {
		references[c.Name] = c.Extends
	}
	for _, m := range p.Machines {
		references[m.Name] = slices.Concat(references[m.Name], m.Refines, m.Sees)
	}
	needed := map[string]bool{}
	for queue := slices.Clone(names); len(queue) > 0; queue = queue[1:] {
		if name := queue[0]; !needed[name] {
			needed[name] = true
			for _, reference := range references[name] {
				queue = append(queue, reference.Text)
			}
		}
	}
	return needed
}
