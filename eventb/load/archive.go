package load

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/evb-toolkit/evb/eventb"
)

// maxArchiveBytes limits the packed size. Exports hold proofs, which can be a
// hundred times the size of the sources, but those are never unpacked.
const maxArchiveBytes = 1 << 30

// encryptedFlag is the bit that marks an entry under any of zip's ciphers.
const encryptedFlag = 1

// archive reads the projects in a zip file, in memory.
func archive(ctx context.Context, name string) ([]*eventb.Project, error) {
	if info, err := os.Stat(name); err == nil && (!info.Mode().IsRegular() || info.Size() > maxArchiveBytes) {
		return nil, fmt.Errorf("%s: an archive must be a plain file of at most %d MiB", name, maxArchiveBytes>>20)
	}
	zipped, err := zip.OpenReader(name)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("%s: cannot read the archive: %w", name, cause(err))
	}
	defer func() { _ = zipped.Close() }()
	if len(zipped.File) > maxEntries {
		return nil, fmt.Errorf("%s: the archive has more than %d entries", name, maxEntries)
	}
	for _, entry := range zipped.File {
		if entry.Name, err = entryName(entry.Name); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		if entry.Flags&encryptedFlag != 0 && readerFor(entry.Name) != nil {
			return nil, fmt.Errorf("%s: the archive is encrypted; unpack it with its password, and give the folder", name)
		}
	}
	return (&tree{fsys: zipped, root: name, name: stem(name)}).projects(ctx)
}

// entryName returns the name of an archive entry in UTF-8 with forward slashes.
func entryName(name string) (string, error) {
	if !utf8.ValidString(name) {
		// The zip format's own default. It has a character for every byte.
		name, _ = charmap.CodePage437.NewDecoder().String(name)
	}
	name = strings.ReplaceAll(name, `\`, "/")
	parts := strings.Split(name, "/")
	if slices.Contains(parts, "..") || len(name) > 1 && name[0] == '/' {
		return "", fmt.Errorf("the entry %q leads outside the archive", name)
	}
	return name, nil
}

// stem returns a file's name without its folder and extension.
func stem(file string) string {
	base := filepath.Base(file)
	return strings.TrimSuffix(base, filepath.Ext(base))
}
