package session

import (
	"context"
	"sync"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/load"
	"github.com/evb-toolkit/evb/eventb/text"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/source"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/symbols"
	"github.com/evb-toolkit/evb/obligations/pipeline"
	"github.com/evb-toolkit/evb/translate"
)

// MaxFileSize is the most that the loader reads of a file.
const MaxFileSize = 32 << 20

// A Buffer is a file that is open in the editor.
type Buffer struct {
	*source.Text
	URI     string
	Version int32
	// Lost says that a change could not be read, so that the content is not known.
	Lost bool
}

// A View is a project at one moment. It is immutable.
type View struct {
	Buffers  map[string]Buffer // by file
	Snapshot *pipeline.Snapshot
	Err      error // why there is no Snapshot; Project and Model are then empty
	Project  *eventb.Project
	Model    *translate.Model
	Index    func() *symbols.Index

	// Current ends when there is a later edit.
	Current context.Context
	checked chan struct{} // closed when its check is over
	stored  sync.Map      // from a file to its *source.Text
}

func newView(ctx context.Context, buffers map[string]Buffer, snapshot *pipeline.Snapshot, err error) *View {
	v := &View{Buffers: buffers, Snapshot: snapshot, Err: err, Project: &eventb.Project{}, Model: &translate.Model{}, Current: ctx, checked: make(chan struct{})}
	if err == nil {
		v.Project, v.Model = snapshot.Projects()[0], snapshot.Models()[0]
	}
	v.Index = sync.OnceValue(func() *symbols.Index { return symbols.New(v.Project, v.Model.Language.Notation()) })
	return v
}

// Text returns a buffer's text, or else what is stored. A file that cannot be read is empty.
func (v *View) Text(file string) *source.Text {
	if b, open := v.Buffers[file]; open {
		return b.Text
	}
	known, ok := v.stored.Load(file)
	if !ok {
		data, _ := load.ReadFile(file, MaxFileSize) // The snapshot has a diagnostic that says why.
		known, _ = v.stored.LoadOrStore(file, source.New(file, text.Decode(data)))
	}
	return known.(*source.Text)
}

// Diagnostics returns the errors and warnings that need no solver.
func (v *View) Diagnostics() []eventb.Diagnostic {
	if v.Err != nil {
		return []eventb.Diagnostic{{Code: eventb.CodeUnreadableFile, Message: v.Err.Error()}}
	}
	return v.Snapshot.Diagnostics()
}

// After returns the snapshot that the edits would lead to.
func (v *View) After(ctx context.Context, edits []source.Edit) (*pipeline.Snapshot, error) {
	overlay, edited := v.Overlay(), map[string]bool{}
	for _, e := range edits {
		if file := e.Start.File; !edited[file] {
			overlay[file], edited[file] = []byte(v.Text(file).Apply(edits)), true
		}
	}
	return v.Snapshot.Reload(ctx, overlay)
}

// Overlay returns a new copy of the overlay with which the snapshot was read.
func (v *View) Overlay() load.Overlay { return overlayOf(v.Buffers) }

func overlayOf(buffers map[string]Buffer) load.Overlay {
	overlay := load.Overlay{}
	for file, b := range buffers {
		overlay[file] = []byte(b.Content)
	}
	return overlay
}
