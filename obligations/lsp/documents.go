package lsp

// This file keeps the open documents, each in the project of its folder.

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/evb-toolkit/evb/eventb/rodin"
	"github.com/evb-toolkit/evb/eventb/text"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/session"
	"github.com/evb-toolkit/evb/obligations/lsp/internal/source"
)

// A document is an open buffer, by the file that it stands for.
type document struct {
	file    string
	project *project
}

var sourceExts = []string{text.Ext, text.CamilleXContextExt, text.CamilleXMachineExt, rodin.ContextExt, rodin.MachineExt}

// locate returns the file of a URI. A buffer that evb would not read as a part of its folder, such
// as one that has no name yet, is a project alone, under a made-up path.
func locate(uri string) (file string, alone bool) {
	name := "untitled" + text.Ext
	if u, err := url.Parse(uri); err == nil {
		if file = filepath.FromSlash(u.Path); u.Host != "" && u.Host != "localhost" {
			file = filepath.FromSlash("//" + u.Host + u.Path)
		} else if file != "" && filepath.VolumeName(file[1:]) != "" {
			file = file[1:] // from /C:/…
		}
		base := path.Base(u.Path)
		if slices.Contains(sourceExts, strings.ToLower(path.Ext(base))) && !strings.ContainsAny(base[:1], ".~#") {
			if info, err := os.Stat(filepath.Dir(file)); u.Scheme == "file" && err == nil && info.IsDir() {
				return filepath.Clean(file), false
			}
			name = base
		}
	}
	return filepath.Join(os.TempDir(), fmt.Sprintf("evb-%.8x", sha256.Sum256([]byte(uri))), name), true
}

// uriOf returns the client's own spelling of a file, if that is open.
func uriOf(v *session.View, file string) string {
	if b, open := v.Buffers[file]; open {
		return b.URI
	}
	if whole, err := filepath.Abs(file); err == nil { // as a library of theories may not be
		file = whole
	}
	u := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(file), "/")}
	if share, isRemote := strings.CutPrefix(u.Path, "//"); isRemote {
		u.Host, u.Path, _ = strings.Cut(share, "/")
	}
	return u.String()
}

func (s *server) didOpen(params json.RawMessage) error {
	var given protocol.DidOpenTextDocumentParams
	if err := decode(params, &given); err != nil {
		return err
	}
	item := given.TextDocument
	if item.URI == "" {
		return errors.New("the document has no URI")
	}
	file, alone := locate(item.URI)
	buffer := session.Buffer{Text: source.New(file, item.Text), URI: item.URI, Version: item.Version}
	p := s.projects[filepath.Dir(file)]
	if p == nil {
		p = s.startProject(buffer, alone)
		s.projects[filepath.Dir(file)] = p
	} else {
		delete(s.documents, p.Buffer(file).URI) // if it was open under another spelling
		p.Set(buffer)
	}
	s.documents[item.URI] = &document{file, p}
	return nil
}

// document returns the open document that a message is about, or nil.
func (s *server) document(params json.RawMessage) (*document, error) {
	var given struct{ TextDocument struct{ URI string } }
	err := decode(params, &given)
	return s.documents[given.TextDocument.URI], err
}

var errNotOpen = errors.New("the document is not open")

func (s *server) didChange(params json.RawMessage) error {
	d, err := s.document(params)
	if d == nil {
		return errors.Join(errNotOpen, err)
	}
	var given struct {
		TextDocument   protocol.VersionedTextDocumentIdentifier
		ContentChanges []protocol.TextDocumentContentChangeEvent
	}
	err = decode(params, &given)
	b := d.project.Buffer(d.file)
	b.Version = given.TextDocument.Version
	for _, change := range given.ContentChanges {
		if change.Range == nil {
			b.Text, b.Lost = source.New(d.file, change.Text), false
			continue
		}
		start := offsetOf(b.Text, change.Range.Start)
		b.Text = source.New(d.file, b.Content[:start]+change.Text+b.Content[max(start, offsetOf(b.Text, change.Range.End)):])
	}
	// Without the text, no verdict of the old one may stay.
	if b.Lost = b.Lost || err != nil; b.Lost {
		b.Text = source.New(d.file, "")
	}
	d.project.Set(b)
	return err
}

func (s *server) didClose(params json.RawMessage) error {
	d, err := s.document(params)
	if d == nil {
		return errors.Join(errNotOpen, err)
	}
	delete(s.documents, d.project.Buffer(d.file).URI)
	if d.project.Drop(d.file) == 0 {
		delete(s.projects, filepath.Dir(d.file))
		d.project.stopPublishing()
		s.closing.Add(1)
		go func() {
			defer s.closing.Done()
			d.project.Close()
		}()
	}
	return nil
}

func offsetOf(t *source.Text, pos protocol.Position) int {
	return t.FromUTF16(int(pos.Line), int(pos.Character))
}

func positionOf(t *source.Text, offset int) protocol.Position {
	line, units := t.UTF16(offset)
	return protocol.Position{Line: protocol.UInteger(line), Character: protocol.UInteger(units)}
}

func rangeOf(v *session.View, span source.Span) protocol.Range {
	t := v.Text(span.Start.File)
	start := t.Offset(span.Start)
	return protocol.Range{Start: positionOf(t, start), End: positionOf(t, max(start, t.Offset(span.End)))}
}

func locationOf(v *session.View, span source.Span) protocol.Location {
	return protocol.Location{URI: uriOf(v, span.Start.File), Range: rangeOf(v, span)}
}
