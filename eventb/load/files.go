package load

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/evb-toolkit/evb/eventb"
	"github.com/evb-toolkit/evb/eventb/rodin"
	"github.com/evb-toolkit/evb/eventb/text"
)

// Limits on sources, packed or not.
const (
	maxFileBytes  = 32 << 20
	maxTotalBytes = 256 << 20
)

// A fileReader turns the bytes of one file into a part of a project.
type fileReader func(file string, data []byte) *eventb.Project

// readerFor returns the reader for a file's extension, or nil.
func readerFor(file string) fileReader {
	switch extension(file) {
	case rodin.ContextExt:
		return readContext
	case rodin.MachineExt:
		return readMachine
	case text.Ext, text.CamilleXContextExt, text.CamilleXMachineExt:
		return text.Read
	case rodin.TheoryExt:
		return theoryReader(eventb.Written)
	case rodin.DeployedTheoryExt:
		return theoryReader(eventb.Deployed)
	case rodin.TheoryPathExt:
		return readTheoryPath
	}
	return nil
}

func readContext(file string, data []byte) *eventb.Project {
	c, diagnostics := rodin.ReadContext(stem(file), file, data)
	return &eventb.Project{Contexts: []*eventb.Context{c}, Diagnostics: diagnostics}
}

func readMachine(file string, data []byte) *eventb.Project {
	m, diagnostics := rodin.ReadMachine(stem(file), file, data)
	return &eventb.Project{Machines: []*eventb.Machine{m}, Diagnostics: diagnostics}
}

// read reads a project's files in parallel.
func (t *tree) read(ctx context.Context, f folder) (*eventb.Project, error) {
	sizes := make([]int64, len(f.sources))
	parts := make([]*eventb.Project, len(f.sources))
	for i, source := range f.sources {
		name := path.Join(f.dir, source)
		var err error
		if sizes[i], err = t.size(name); err != nil {
			parts[i] = unreadable(t.display(name), err)
		}
		if t.bytes += sizes[i]; t.bytes > maxTotalBytes {
			return nil, fmt.Errorf("%s holds more than %d MiB of sources", t.root, maxTotalBytes>>20)
		}
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, source := range f.sources {
		group.Go(func() error {
			if name := path.Join(f.dir, source); parts[i] == nil && ctx.Err() == nil {
				parts[i] = t.readFile(name, t.display(name), sizes[i])
			}
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	parts = t.chooseTwins(f, parts)
	if chosen := slices.Index(f.sources, f.chosen); chosen >= 0 {
		prefer(parts[chosen], parts)
	}
	p := assemble(parts)
	p.Name, p.Dir, p.TheoryFiles = path.Base(f.dir), t.display(f.dir), f.theories
	if f.dir == "." {
		p.Name = t.name
	}
	if len(p.Theories) > 0 {
		p.RodinName = t.rodinName(f.dir)
	}
	return p, nil
}

var errTooLarge = fmt.Errorf("it is larger than %d MiB", maxFileBytes>>20)

// size returns the size of a file that is fit to be read.
func (t *tree) size(name string) (int64, error) {
	info, err := fs.Stat(t.fsys, name)
	switch {
	case err != nil:
		return 0, err
	case !info.Mode().IsRegular():
		return 0, errors.New("it is not a plain file")
	case info.Size() > maxFileBytes || info.Size() < 0:
		return 0, errTooLarge
	}
	return info.Size(), nil
}

// readFile reads the named entry, which the user knows as file. That name decides its form.
func (t *tree) readFile(name, file string, size int64) *eventb.Project {
	f, err := t.fsys.Open(name)
	if err != nil {
		return unreadable(file, err)
	}
	defer func() { _ = f.Close() }()
	data := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	n, err := data.ReadFrom(io.LimitReader(f, size+1))
	if err == nil && n > size {
		err = errors.New("it grew while it was being read")
	}
	if err != nil {
		return unreadable(file, err)
	}
	return readerFor(file)(file, data.Bytes())
}

// unreadable stands in for a file whose bytes could not be had. The component is
// still there by name, so that references to it are not errors of their own.
func unreadable(file string, err error) *eventb.Project {
	code := eventb.CodeUnreadableFile
	if errors.Is(err, errTooLarge) {
		code = eventb.CodeFileTooLarge
	}
	part := readerFor(file)(file, nil)
	part.Diagnostics = []eventb.Diagnostic{{
		Code: code, Pos: eventb.Position{File: file}, Component: stem(file),
		Message: fmt.Sprintf("cannot read the file: %v", cause(err)),
	}}
	return part
}
