// Package convert turns projects into the files of another form: Rodin's XML or text.
package convert

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/eventb/rodin"
	"github.com/evb-toolkit/evb/eventb/text"
)

// ErrIncomplete is the error for projects whose files could not be read in full.
var ErrIncomplete = errors.New("nothing was converted, because some files could not be read in full")

// A Form is a way to store a project.
type Form int

// The forms.
const (
	Rodin Form = iota
	Text
	ASCIIText // text in Rodin's keyboard spelling
)

// Files returns what to write in dir to hold the projects in the given form: one
// file for each component, in a folder for each project if there are several. For Rodin, the
// theories that they need of evb's own are one more project.
// Errors in formulas are no obstacle; they are carried over.
func Files(projects []*eventb.Project, dir string, form Form) (output.Set, error) {
	set := output.Set{Dir: dir}
	if library := ownLibrary(projects); library != nil && form == Rodin {
		projects = append(slices.Clip(projects), library)
	}
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return set, err
	}
	names := naming{}
	for _, p := range projects {
		if names[p.Name] = path.Base(p.Name); len(projects) == 1 {
			names[p.Name] = filepath.Base(absolute)
		}
	}
	for _, p := range projects {
		if eventb.HasErrors(p.Diagnostics) {
			return set, ErrIncomplete
		}
		folder := "."
		if len(projects) > 1 {
			folder = p.Name
		}
		files, err := names.projectFiles(p, filepath.Join(dir, folder), form)
		if err != nil {
			return set, err
		}
		for _, f := range files {
			set.Files = append(set.Files, output.File{Name: path.Join(folder, f.Name), Data: f.Data})
		}
	}
	return set, nil
}

func (n naming) projectFiles(p *eventb.Project, dir string, form Form) ([]output.File, error) {
	switch form {
	case Text:
		return n.textFiles(p, text.Unicode), nil
	case ASCIIText:
		return n.textFiles(p, text.ASCII), nil
	default:
		return n.rodinFiles(p, dir)
	}
}

func (n naming) textFiles(p *eventb.Project, spelling text.Spelling) []output.File {
	var files []output.File
	// Components of one name share a file.
	add := func(file output.File) {
		if i := slices.IndexFunc(files, func(f output.File) bool { return f.Name == file.Name }); i >= 0 {
			files[i].Data = slices.Concat(files[i].Data, []byte("\n"), file.Data)
		} else {
			files = append(files, file)
		}
	}
	for _, file := range n.theoryText(p, spelling) {
		add(file)
	}
	for _, c := range p.Contexts {
		add(output.File{Name: c.Name + text.Ext, Data: text.WriteContext(c, spelling)})
	}
	for _, m := range p.Machines {
		add(output.File{Name: m.Name + text.Ext, Data: text.WriteMachine(m, spelling)})
	}
	return files
}

func (n naming) rodinFiles(p *eventb.Project, dir string) ([]output.File, error) {
	var (
		files []output.File
		errs  []error
	)
	add := func(name string, data []byte, err error) {
		files, errs = append(files, output.File{Name: name, Data: data}), append(errs, err)
	}
	n.theoryXML(p, add)
	for _, c := range p.Contexts {
		data, err := rodin.WriteContext(c)
		add(c.Name+rodin.ContextExt, data, err)
	}
	for _, m := range p.Machines {
		data, err := rodin.WriteMachine(m)
		add(m.Name+rodin.MachineExt, data, err)
	}
	// A description that is there already may hold the user's settings.
	if _, err := os.Lstat(filepath.Join(dir, rodin.ProjectFile)); err != nil {
		data, err := rodin.WriteProjectFile(n[p.Name])
		add(rodin.ProjectFile, data, err)
	}
	return files, errors.Join(errs...)
}

// Losses returns a warning for each plug-in whose data in p a conversion leaves out.
func Losses(p *eventb.Project) []eventb.Diagnostic {
	owners := map[string][]*eventb.Component{}
	components := p.Components()
	for _, t := range p.Theories {
		components = append(components, &t.Component)
	}
	for _, c := range components {
		for _, name := range slices.Concat(c.PluginData, c.PluginConfigurations) {
			plugin := name[:max(strings.LastIndexByte(name, '.'), 0)]
			if plugin == "" {
				plugin = name
			}
			if list := owners[plugin]; len(list) == 0 || list[len(list)-1] != c {
				owners[plugin] = append(list, c)
			}
		}
	}
	var warnings []eventb.Diagnostic
	warn := func(pos eventb.Position, component, message string) {
		warnings = append(warnings, eventb.Diagnostic{
			Severity: eventb.Warning, Code: eventb.CodePluginData, Pos: pos, Component: component, Message: message,
		})
	}
	for _, plugin := range slices.Sorted(maps.Keys(owners)) {
		first, others := owners[plugin][0], ""
		if n := len(owners[plugin]) - 1; n > 0 {
			others = fmt.Sprintf(", here and in %d more of the files", n)
		}
		warn(first.Pos, first.Name, "the data of the plug-in "+plugin+" is left out"+others)
	}
	for _, t := range p.Theories {
		if t.Copy != nil {
			warn(t.Copy.Pos, t.Name, "this deployed copy is left out, and its source is converted; in Rodin, deploy the theory again")
		}
	}
	return warnings
}
