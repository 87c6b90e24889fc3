// Package lsp is a language server for Event-B. It shows errors and verdicts as a model is typed.
//
// This package speaks the protocol and nothing else. Below it, internal/session keeps a project's
// snapshots and verdicts up to date with its buffers, internal/symbols resolves names,
// internal/assist answers questions, and internal/source converts positions.
package lsp

import (
	"context"
	"errors"
	"io"
	"log"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/evb-toolkit/evb/eventb/text"
	"github.com/evb-toolkit/evb/obligations/check"
	"github.com/evb-toolkit/evb/obligations/pipeline"
)

// Options are the settings of a server. The zero value is a sound choice.
type Options struct {
	// Checker has the settings for solving. Each project keeps its findings in memory, whatever
	// these say of the cache.
	Checker  pipeline.Options
	Theories []string      // more paths in which to look for theories
	Spelling text.Spelling // of what the server writes into files
	Version  string

	// Explain, if set, returns the lines that follow the name of an obligation that is not proved.
	Explain func(*check.Result) string
	// Report, if set, returns the HTML page that answers the request evb/report.
	Report func(*pipeline.Snapshot, *pipeline.Report) (string, error)
}

// ErrNoShutdown is returned if the client went away without the request "shutdown".
var ErrNoShutdown = errors.New("the client left without a shutdown")

// Serve answers one client until that exits, in ends, or ctx does. No solver is left running.
func Serve(ctx context.Context, in io.Reader, out io.Writer, options Options) error {
	if options.Explain == nil {
		options.Explain = func(r *check.Result) string { return r.Reason }
	}
	serving, exit := context.WithCancel(ctx)
	defer exit()
	s := newServer(serving, exit, options)
	conn := jsonrpc2.NewConn(serving, newStream(in, out), s, jsonrpc2.SetLogger(log.New(io.Discard, "", 0)))
	<-conn.DisconnectNotify()
	exit()
	if orderly := s.close(); !orderly && ctx.Err() == nil {
		return ErrNoShutdown
	}
	return ctx.Err()
}
