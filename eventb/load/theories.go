package load

// This file reads a project's theories, and finds those that it and they refer to.

import (
	"cmp"
	"context"
	"embed"
	"encoding/xml"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/rodin"
	"github.com/evb-toolkit/evb/eventb/text"
)

// LibraryName is the name of the project that holds evb's own theories.
const LibraryName = "evb-library"

//go:embed library/*.eventb
var builtIn embed.FS

func theoryReader(origin eventb.Origin) fileReader {
	return func(file string, data []byte) *eventb.Project {
		t, diagnostics := rodin.ReadTheory(stem(file), file, data, origin)
		return &eventb.Project{Theories: []*eventb.Theory{t}, Diagnostics: diagnostics}
	}
}

func readTheoryPath(file string, data []byte) *eventb.Project {
	uses, diagnostics := rodin.ReadTheoryPath(file, data)
	return &eventb.Project{Uses: uses, Diagnostics: diagnostics}
}

func isTheoryFile(name string) bool {
	return slices.Contains([]string{rodin.TheoryExt, rodin.DeployedTheoryExt, rodin.TheoryPathExt}, extension(name))
}

// assembleTheories joins the theories and theory paths of one folder's files. A deployed theory
// becomes the copy of its source, if that is there.
func assembleTheories(p *eventb.Project, parts []*eventb.Project) {
	written := map[string]*eventb.Component{}
	var deployed []*eventb.Theory
	var pathFile string
	for _, part := range parts {
		for _, t := range part.Theories {
			t.Diagnostics = slices.DeleteFunc(slices.Clone(part.Diagnostics), func(d eventb.Diagnostic) bool { return d.Component != t.Name })
			if compose(t.Imports, referenceName); t.Origin == eventb.Deployed {
				deployed = append(deployed, t)
			} else if admit(p, &t.Component, written) {
				p.Theories = append(p.Theories, t)
			}
		}
		compose(part.Uses, referenceName)
		if p.Uses = append(p.Uses, part.Uses...); len(part.Uses) == 0 || extension(part.Uses[0].Pos.File) != rodin.TheoryPathExt {
			continue
		}
		if pathFile != "" {
			p.Diagnostics = append(p.Diagnostics, eventb.Diagnostic{Severity: eventb.Warning, Code: eventb.CodeTheoryPath, Pos: part.Uses[0].Pos,
				Message: fmt.Sprintf("%s is a theory path too; evb uses both, but Rodin then uses neither", filepath.Base(pathFile))})
		}
		pathFile = part.Uses[0].Pos.File
	}
	for _, t := range deployed {
		if !admit(p, &t.Component, map[string]*eventb.Component{}) {
			continue
		}
		if source := p.Theory(t.Name); source != nil {
			source.Copy = t
		} else {
			p.Theories = append(p.Theories, t)
		}
	}
	slices.SortFunc(p.Theories, func(a, b *eventb.Theory) int { return cmp.Compare(a.Name, b.Name) })
}

func referenceName(r *eventb.TheoryReference) *eventb.Name { return &r.Name }

// rodinName returns the name in a folder's .project file, or "".
func (t *tree) rodinName(dir string) string {
	const largest = 1 << 20
	var description struct {
		Name string `xml:"name"`
	}
	if data, err := readLimited(t.fsys, path.Join(dir, rodin.ProjectFile), largest); err == nil {
		_ = xml.Unmarshal(data, &description) // The folder's name serves then.
	}
	return strings.TrimSpace(description.Name)
}

// Link finds the theories that the projects refer to. A reference that names no project is looked
// for in its own project, in the libraries, and among evb's own theories. One that does is looked for in
// the projects of that name: among those given, in the libraries, and beside its own project's folder.
//
// A library is any path that [Path] takes. [Path] and [FS] link their projects with no library.
func (o Overlay) Link(ctx context.Context, projects []*eventb.Project, libraries []string) error {
	l := &linker{overlay: o, ctx: ctx, projects: projects, libraries: libraries, linked: map[*eventb.Theory]bool{}, beside: map[string][]*eventb.Project{}}
	for _, library := range libraries {
		found, err := o.unlinked(ctx, library)
		if err != nil {
			return fmt.Errorf("the library of theories %w", err)
		}
		l.inLibraries = append(l.inLibraries, found...)
	}
	for _, p := range projects {
		l.link(p, p.Uses)
		for _, t := range p.Theories {
			l.linkImports(p, t)
		}
	}
	return ctx.Err()
}

type linker struct {
	overlay               Overlay
	ctx                   context.Context
	libraries             []string
	projects, inLibraries []*eventb.Project
	beside                map[string][]*eventb.Project // by the folder that they are in
	own                   *eventb.Project
	linked                map[*eventb.Theory]bool
}

func (l *linker) linkImports(p *eventb.Project, t *eventb.Theory) {
	if t != nil && !l.linked[t] {
		l.linked[t], t.Project = true, p.Name
		l.link(p, t.Imports)
		l.linkImports(p, t.Copy)
	}
}

func (l *linker) link(from *eventb.Project, references []eventb.TheoryReference) {
	for i := range references {
		r := &references[i]
		holders := l.holders(from, r)
		switch r.Theory, r.Missing = nil, ""; len(holders) {
		case 0:
			r.Missing = l.whereLooked(from, r)
		case 1:
			r.Theory = holders[0].Theory(r.Text)
			l.linkImports(holders[0], r.Theory)
		default:
			r.Missing = fmt.Sprintf("both %s and %s have one, and evb cannot tell which is meant", holders[0].Dir, holders[1].Dir)
		}
	}
}

// holders returns the likeliest projects that have the theory.
func (l *linker) holders(from *eventb.Project, r *eventb.TheoryReference) []*eventb.Project {
	given := func(projects ...*eventb.Project) func() []*eventb.Project {
		return func() []*eventb.Project { return projects }
	}
	beside := func() []*eventb.Project { return l.projectsBeside(from) }
	type place struct {
		projects func() []*eventb.Project
		byName   bool
	}
	places := []place{{given(from), false}, {given(l.inLibraries...), false}, {l.ownLibrary, false}}
	if r.Project != "" {
		// Projects are often copied under another name, so last any theory of this name will do.
		places = []place{
			{given(from), true}, {given(l.projects...), true}, {given(l.inLibraries...), true}, {beside, true}, {l.ownLibrary, true},
			{given(from), false}, {given(l.inLibraries...), false}, {given(l.projects...), false},
		}
	}
	for _, place := range places {
		found := slices.DeleteFunc(slices.Clone(place.projects()), func(p *eventb.Project) bool {
			return p.Theory(r.Text) == nil || place.byName && !IsCalled(p, r.Project)
		})
		if len(found) > 0 {
			return nearest(from, found)
		}
	}
	return nil
}

// IsCalled reports whether a reference to a project of that name means p.
func IsCalled(p *eventb.Project, name string) bool {
	return p.RodinName == name || path.Base(p.Name) == name
}

// nearest returns those of the projects whose folders share the longest path with that of from.
func nearest(from *eventb.Project, projects []*eventb.Project) []*eventb.Project {
	shared := func(p *eventb.Project) (n int) {
		a, b := strings.Split(absolute(from.Dir), string(filepath.Separator)), strings.Split(absolute(p.Dir), string(filepath.Separator))
		for n < len(a) && n < len(b) && a[n] == b[n] {
			n++
		}
		return n
	}
	best := shared(slices.MaxFunc(projects, func(a, b *eventb.Project) int { return shared(a) - shared(b) }))
	return slices.DeleteFunc(projects, func(p *eventb.Project) bool { return shared(p) < best })
}

// projectsBeside returns the projects with theories in the folders next to a project's, as Rodin
// would have them in its workspace.
func (l *linker) projectsBeside(from *eventb.Project) []*eventb.Project {
	const mostFolders = 1000
	parent := filepath.Join(from.Dir, "..")
	if projects, read := l.beside[absolute(parent)]; read {
		return projects
	}
	var projects []*eventb.Project
	if info, err := os.Stat(from.Dir); err == nil && info.IsDir() {
		entries, _ := os.ReadDir(parent) // A place that cannot be listed holds nothing.
		for _, entry := range entries[:min(len(entries), mostFolders)] {
			if p := l.theoriesIn(filepath.Join(parent, entry.Name())); p != nil {
				projects = append(projects, p)
			}
		}
	}
	l.beside[absolute(parent)] = projects
	return projects
}

// theoriesIn reads a folder without Rodin's contexts and machines. It returns nil if there is no theory.
func (l *linker) theoriesIn(dir string) *eventb.Project {
	t := l.overlay.folderTree(dir)
	f, err := t.list(".")
	if f.sources = slices.DeleteFunc(f.sources, func(name string) bool { return !isTheoryFile(name) && extension(name) != text.Ext }); err != nil || len(f.sources) == 0 {
		return nil
	}
	if p, err := t.read(l.ctx, f); err == nil && len(p.Theories) > 0 {
		return p
	}
	return nil
}

func (l *linker) ownLibrary() []*eventb.Project {
	if l.own == nil {
		files, _ := fs.Sub(builtIn, "library")
		t := &tree{fsys: files, root: LibraryName, name: LibraryName}
		f, _ := t.list(".")
		l.own, _ = t.read(context.WithoutCancel(l.ctx), f) // A test holds the library to being readable.
		for _, theory := range l.own.Theories {
			theory.Origin = eventb.BuiltIn
		}
	}
	return []*eventb.Project{l.own}
}

func (l *linker) whereLooked(from *eventb.Project, r *eventb.TheoryReference) string {
	places := slices.Concat([]string{cmp.Or(from.Dir, "the project")}, l.libraries)
	if r.Project == "" {
		var own []string
		for _, t := range l.ownLibrary()[0].Theories {
			own = append(own, t.Name)
		}
		places = append(places, "its own library ("+strings.Join(own, ", ")+")")
	} else {
		if len(l.projects) > 1 {
			places = append(places, "the other projects")
		}
		if Archive(from.Dir) == "" {
			places = append(places, filepath.Join(from.Dir, "..", r.Project))
		}
	}
	return "evb looked in " + strings.Join(places, ", ") + "; give its folder with --theories"
}

// TheoryFiles returns the files of the theories that linked projects refer to, directly or not.
func TheoryFiles(projects []*eventb.Project) (files []string) {
	seen := map[*eventb.Theory]bool{nil: true}
	var add func(*eventb.Theory)
	add = func(t *eventb.Theory) {
		if seen[t] || t.Origin == eventb.BuiltIn {
			return
		}
		seen[t], files = true, append(files, t.Pos.File)
		add(t.Copy)
		for _, r := range t.Imports {
			add(r.Theory)
		}
	}
	for _, p := range projects {
		for _, r := range p.Uses {
			add(r.Theory)
		}
		for _, t := range p.Theories {
			add(t)
		}
	}
	return files
}
