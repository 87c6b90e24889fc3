package suggest

// This file holds the files as they were when the search began, and writes suggestions into them.

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/eventb/output"
	"github.com/evb-toolkit/evb/eventb/rodin"
	"github.com/evb-toolkit/evb/eventb/text"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/obligations/suggest/internal/splice"
	"github.com/evb-toolkit/evb/translate"
)

// maxFileSize is above what the loader reads.
const maxFileSize = 1 << 30

// sources are the bytes of some files, and the snapshot made of just those bytes.
type sources struct {
	snapshot *pipeline.Snapshot
	overlay  load.Overlay      // the caller's, and the files
	files    map[string][]byte // by the path in their positions
}

// twins maps the extension of a file to that of the other form in which CamilleX keeps its component.
var twins = map[string]string{
	rodin.ContextExt: text.CamilleXContextExt, rodin.MachineExt: text.CamilleXMachineExt,
	text.CamilleXContextExt: rodin.ContextExt, text.CamilleXMachineExt: rodin.MachineExt,
}

func twinOf(path string) string {
	if ext := filepath.Ext(path); twins[ext] != "" {
		return strings.TrimSuffix(path, ext) + twins[ext]
	}
	return ""
}

// pin reads the files of a snapshot. One of a single file lacks the refinements, so its folder is
// read instead, and the selection that is returned names the file's components.
func pin(ctx context.Context, snapshot *pipeline.Snapshot, overlay load.Overlay, selection pipeline.Selection) (s *sources, _ pipeline.Selection, err error) {
	if model := snapshot.Models()[0]; len(model.Focus) > 0 {
		if len(selection.Components) == 0 {
			selection.Components = model.Focus
		}
		folder, err := snapshot.Folder(ctx, overlay)
		if err != nil {
			return nil, selection, err
		}
		// A folder of files that each stand alone may define a name twice.
		if !slices.ContainsFunc(model.Components(), func(c *translate.Component) bool { return !c.Invalid && slices.Contains(folder.Invalid(), c.Name) }) {
			snapshot = folder
		}
	}
	s = &sources{overlay: load.Overlay{}, files: map[string][]byte{}}
	for path, data := range overlay {
		s.overlay[absolute(path)] = data
	}
	for _, model := range snapshot.Models() {
		for _, c := range model.Components() {
			s.read(c.Pos.File)
			s.read(twinOf(c.Pos.File))
		}
	}
	s.snapshot, err = snapshot.Reload(ctx, s.overlay)
	return s, selection, err
}

// unchecked names the invalid components of a snapshot, and those of its whole folder that are built on its components.
func unchecked(given, whole *pipeline.Snapshot) []string {
	part := given.Models()[0]
	if len(part.Focus) == 0 {
		return whole.Invalid()
	}
	names := given.Invalid()
	for _, m := range whole.Models()[0].Machines {
		isBuiltOn := slices.ContainsFunc(m.Contexts, func(c *translate.Context) bool { return part.Context(c.Name) != nil })
		for abstract := m.Refines; abstract != nil; abstract = abstract.Refines {
			isBuiltOn = isBuiltOn || part.Machine(abstract.Name) != nil
		}
		if m.Invalid && isBuiltOn && part.Machine(m.Name) == nil {
			names = append(names, m.Name)
		}
	}
	return names
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

// read passes over a file that cannot be read or is in an archive. Only edits need it.
func (s *sources) read(path string) {
	if path == "" || s.files[path] != nil || load.Archive(path) != "" {
		return
	}
	data, unsaved := s.overlay[absolute(path)]
	if !unsaved {
		var err error
		if data, err = load.ReadFile(path, maxFileSize); err != nil {
			return
		}
	}
	s.files[path], s.overlay[absolute(path)] = data, data
}

// edits returns those that add some suggestions. CamilleX generates XML from its text, so where a component has both, both are edited.
func (s *sources) edits(suggestions []Suggestion) (edits []Edit, err error) {
	byFile := map[string][]splice.Clause{}
	for _, g := range suggestions {
		model := s.snapshot.Models()[slices.IndexFunc(s.snapshot.Models(), func(m *translate.Model) bool { return m.Name == g.Project })]
		var path string
		if g.Kind == translate.RoleAxiom {
			path = model.Context(g.Component).Pos.File
		} else {
			path = model.Machine(g.Component).Pos.File
		}
		if archive := load.Archive(path); archive != "" {
			return nil, fmt.Errorf("%s is an archive; unpack it to have the clauses written", archive)
		} else if s.files[path] == nil {
			return nil, fmt.Errorf("%s is not a file that can be edited", path)
		}
		c := splice.Clause{Place: splice.Place{Role: g.Kind, Component: g.Component, Event: g.Event, Before: g.Before}, Label: g.Label, Predicate: g.Predicate}
		byFile[path] = append(byFile[path], c)
		if twin := twinOf(path); s.files[twin] != nil {
			byFile[twin] = append(byFile[twin], c)
		}
	}
	for _, path := range slices.Sorted(maps.Keys(byFile)) {
		list, err := splice.Insert(path, s.files[path], byFile[path])
		if err != nil {
			return nil, err
		}
		for _, e := range list {
			edits = append(edits, Edit{path, e.Start, e.End, e.Text})
		}
	}
	return edits, nil
}

// edited returns the new contents of the files that some edits change.
func (s *sources) edited(edits []Edit) map[string][]byte {
	byFile, files := map[string][]splice.Edit{}, map[string][]byte{}
	for _, e := range edits {
		byFile[e.Path] = append(byFile[e.Path], splice.Edit{Start: e.Start, End: e.End, Text: e.Text})
	}
	for path, list := range byFile {
		files[path] = splice.Apply(s.files[path], list)
	}
	return files
}

// reload returns the snapshot of the files after some edits.
func (s *sources) reload(ctx context.Context, edits []Edit) (*pipeline.Snapshot, error) {
	overlay := maps.Clone(s.overlay)
	for path, data := range s.edited(edits) {
		overlay[absolute(path)] = data
	}
	return s.snapshot.Reload(ctx, overlay)
}

// Apply makes the edits, and returns the files that it has changed. If any source of the projects is not as it was when the search
// began, it changes none, and its error wraps [output.ErrChanged]. Each file is replaced whole or not at all.
func (r *Report) Apply(ctx context.Context) (written []string, err error) {
	if len(r.Suggestions) == 0 {
		return nil, nil
	}
	if r.Unwritable != nil {
		return nil, r.Unwritable
	}
	if len(r.Unchecked) > 0 {
		return nil, errors.New("nothing is written while there are errors, since the clauses could not be checked against " + strings.Join(r.Unchecked, ", "))
	}
	var edits []output.Edit
	var others []output.Original
	edited := r.sources.edited(r.Edits)
	for _, path := range slices.Sorted(maps.Keys(r.sources.files)) {
		if original := output.Seen(path, r.sources.files[path]); edited[path] == nil {
			others = append(others, original)
		} else {
			edits, written = append(edits, output.Edit{Original: original, Data: edited[path]}), append(written, path)
		}
	}
	if err := output.Replace(ctx, edits, others); err != nil {
		return nil, err
	}
	return written, nil
}
