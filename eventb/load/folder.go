package load

import (
	"context"
	"fmt"

	"github.com/evb-toolkit/evb/eventb"
)

// Folder reads the sources in one folder as a project. Unlike [Overlay.Path], it does not look
// through the folders below, so it is quick wherever the files lie.
func (o Overlay) Folder(ctx context.Context, dir string) (*eventb.Project, error) {
	t := o.folderTree(dir)
	f, err := t.list(".")
	if err != nil {
		return nil, err
	}
	if len(f.sources) == 0 {
		return nil, fmt.Errorf("%s: %w", dir, ErrNoProject)
	}
	p, err := t.read(ctx, f)
	if err != nil {
		return nil, err
	}
	return p, o.Link(ctx, []*eventb.Project{p}, nil)
}
