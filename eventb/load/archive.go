package load

import (
	"archive/zip"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/evb-toolkit/evb/eventb"
)

// maxArchiveBytes limits the packed size. Exports hold proofs, which can be a
// hundred times the size of the sources, but those are unpacked only on demand.
const maxArchiveBytes = 1 << 30

// encryptedFlag is the bit that marks an entry under any of zip's ciphers.
const encryptedFlag = 1

// archive reads the projects in a zip file, in memory.
func archive(ctx context.Context, name string) ([]*eventb.Project, error) {
	zipped, err := openArchive(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = zipped.Close() }()
	return (&tree{fsys: zipped, root: name, name: stem(name)}).projects(ctx)
}

func openArchive(name string) (*zip.ReadCloser, error) {
	if info, err := os.Stat(name); err == nil && (!info.Mode().IsRegular() || info.Size() > maxArchiveBytes) {
		return nil, fmt.Errorf("%s: an archive must be a plain file of at most %d MiB", name, maxArchiveBytes>>20)
	}
	zipped, err := zip.OpenReader(name)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("%s: cannot read the archive: %w", name, cause(err))
	}
	if err := tidyEntries(&zipped.Reader); err != nil {
		_ = zipped.Close()
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return zipped, nil
}

// tidyEntries gives the entries the names by which they are looked up.
func tidyEntries(zipped *zip.Reader) (err error) {
	if len(zipped.File) > maxEntries {
		return fmt.Errorf("the archive has more than %d entries", maxEntries)
	}
	for _, entry := range zipped.File {
		if entry.Name, err = entryName(unicodePath(entry)); err != nil {
			return err
		}
		if entry.Flags&encryptedFlag != 0 && readerFor(entry.Name) != nil {
			return errors.New("the archive is encrypted; unpack it with its password, and give the folder")
		}
	}
	// The entry "./" is the archive itself, and would be listed as a folder inside it.
	zipped.File = slices.DeleteFunc(zipped.File, func(entry *zip.File) bool { return path.Clean("/"+entry.Name) == "/" })
	return nil
}

// unicodePath returns the name in an entry's Unicode path field (APPNOTE 4.6.9), which archivers
// add to a name in a local code page. Without a valid one, it returns the entry's plain name.
func unicodePath(entry *zip.File) string {
	const fieldID, version, header = 0x7075, 1, 5
	for extra := entry.Extra; len(extra) >= 4; {
		id, size := binary.LittleEndian.Uint16(extra), int(binary.LittleEndian.Uint16(extra[2:]))
		if size > len(extra)-4 {
			break
		}
		field := extra[4 : 4+size]
		// The checksum is of the plain name, and fails if a tool that ignores the field renamed the entry.
		if id == fieldID && size > header && field[0] == version && utf8.Valid(field[header:]) &&
			binary.LittleEndian.Uint32(field[1:]) == crc32.ChecksumIEEE([]byte(entry.Name)) {
			return string(field[header:])
		}
		extra = extra[4+size:]
	}
	return entry.Name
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
