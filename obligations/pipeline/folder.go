package pipeline

import (
	"context"
	"path/filepath"

	"github.com/evb-toolkit/evb/eventb/load"
)

// Folder returns, for the snapshot of one component's file, that of the project that the file is in,
// with the same libraries of theories. Unlike s, it has the component's refinements.
func (s *Snapshot) Folder(ctx context.Context, overlay load.Overlay) (*Snapshot, error) {
	return Load(ctx, Sources{Path: filepath.Dir(s.path), Overlay: overlay, Theories: s.libraries, Draft: true})
}
