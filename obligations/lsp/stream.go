package lsp

// This file frames messages. The library's own framing ends the connection at the first
// malformed one, and this one answers it with an error and reads on.

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"reflect"
	"regexp"
	"strconv"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
)

// contentLength need not start a line, since what precedes it may be the rest of a message
// whose length was wrong. A length of a gigabyte or more is taken for such a mistake too.
var contentLength = regexp.MustCompile(`(?i)Content-Length:[ \t]*(\d{1,9})\s*$`)

type stream struct {
	in *bufio.Reader

	writing sync.Mutex
	out     io.Writer
}

func newStream(in io.Reader, out io.Writer) *stream {
	return &stream{in: bufio.NewReader(in), out: out}
}

// Close leaves the reader and the writer to their owner.
func (*stream) Close() error { return nil }

func (s *stream) WriteObject(message any) error {
	var framed bytes.Buffer
	if err := (jsonrpc2.VSCodeObjectCodec{}).WriteObject(&framed, message); err != nil {
		return err
	}
	s.writing.Lock()
	defer s.writing.Unlock()
	_, err := framed.WriteTo(s.out)
	return err
}

func (s *stream) ReadObject(message any) error {
	for {
		body, err := s.readBody()
		if err != nil {
			return err
		}
		if err = json.Unmarshal(body, message); err == nil {
			return nil
		}
		reflect.ValueOf(message).Elem().SetZero() // It may be filled in part.
		fault := jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: err.Error()}
		if errors.As(err, new(*json.SyntaxError)) {
			fault.Code = jsonrpc2.CodeParseError
		}
		if err := s.WriteObject(map[string]any{"jsonrpc": "2.0", "id": nil, "error": &fault}); err != nil {
			return err
		}
	}
}

func (s *stream) readBody() ([]byte, error) {
	length := -1
	for {
		line, err := s.readLineEnd()
		if err != nil {
			return nil, err
		}
		if match := contentLength.FindSubmatch(line); match != nil {
			length, _ = strconv.Atoi(string(match[1])) // It is nine digits at most.
		} else if length >= 0 && len(bytes.TrimSpace(line)) == 0 {
			break
		}
	}
	var body bytes.Buffer // grown as the bytes come, and not as the header claims
	_, err := io.CopyN(&body, s.in, int64(length))
	return body.Bytes(), err
}

// readLineEnd reads a line of any length, and returns its last few thousand bytes.
func (s *stream) readLineEnd() (end []byte, err error) {
	for err = bufio.ErrBufferFull; errors.Is(err, bufio.ErrBufferFull); {
		var piece []byte
		piece, err = s.in.ReadSlice('\n')
		end = append(bytes.Clone(end[max(len(end)-s.in.Size(), 0):]), piece...)
	}
	return end, err
}
