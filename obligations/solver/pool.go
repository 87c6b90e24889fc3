// Package solver runs Yices as a pool of long-lived processes, and other SMT
// solvers one query at a time.
//
// [Locate] finds or installs the program, a [Pool] lends out processes, and a
// [Session] speaks to one of them. The package never reads silence or an
// unexpected reply as an answer: a solver that dies, hangs or prints anything
// outside the protocol gives an error.
package solver

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"sync"
)

// Mode selects the decision procedure of a session.
type Mode int

const (
	// Linear decides Booleans, bit-vectors, uninterpreted functions and
	// linear arithmetic.
	Linear Mode = iota
	// Nonlinear is Yices's MCSAT procedure, which also takes products of
	// unknowns. It is slower, may not terminate, and is missing from some
	// builds of Yices.
	Nonlinear
)

// Yices never forgets a definition, and building a model takes time in
// proportion to all the terms that it has seen. Past either limit a new
// process is cheaper than the old one.
const (
	recycleDefinitions = 5000
	recycleBytes       = 1 << 20
)

// maxIdle is the number of unused processes kept for each mode.
const maxIdle = 64

// ErrClosed is returned by a pool that has been closed.
var ErrClosed = errors.New("the solver pool is closed")

// A Pool lends out Yices processes, starting them on demand. It is safe for
// concurrent use. It sets no limit on the number of sessions: that is for the
// caller's scheduler to decide.
type Pool struct {
	// Transcript, if set before the first session, is called for each new
	// process. Its result receives a copy of all that the process is sent,
	// which plain yices can replay (with --mcsat, in mode Nonlinear). Calls
	// come one at a time.
	Transcript func(Mode) io.Writer

	path string

	mu     sync.Mutex
	idle   map[Mode][]*process
	alive  map[*process]struct{}
	closed bool
	// lacks holds the modes whose presence is settled.
	lacks map[Mode]bool
}

// NewPool returns a pool that runs the Yices program at path. It starts no
// process yet.
func NewPool(path string) *Pool {
	return &Pool{path: path, idle: map[Mode][]*process{}, alive: map[*process]struct{}{}, lacks: map[Mode]bool{}}
}

// Path returns the program that the pool runs.
func (p *Pool) Path() string { return p.path }

// Acquire returns a session with no assertions, on a process that earlier
// sessions may have used. The caller must release it.
func (p *Pool) Acquire(ctx context.Context, mode Mode) (*Session, error) {
	if ctx.Err() == nil {
		if proc := p.takeIdle(mode); proc != nil {
			return p.session(proc), nil
		}
	}
	return p.AcquireNew(ctx, mode)
}

// AcquireNew is like Acquire, but always starts a process, which takes a few
// milliseconds. The models that the session finds then depend on its own
// commands alone, so they are the same from run to run.
func (p *Pool) AcquireNew(ctx context.Context, mode Mode) (*Session, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	proc, err := startProcess(p.path, mode)
	if err != nil {
		return nil, err
	}
	if err := p.adopt(proc); err != nil {
		proc.stop()
		return nil, err
	}
	return p.session(proc), nil
}

// Probe returns an error unless the program soon answers two easy questions as
// Yices does. That tells a broken solver from a hard problem.
func (p *Pool) Probe(ctx context.Context, mode Mode) error {
	limited, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	err := p.probe(limited, mode)
	switch {
	case err == nil || ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Errorf("%s does not work as Yices: it gave no answer in %v", p.path, startTimeout)
	}
	return fmt.Errorf("%s does not work as Yices: %w", p.path, err)
}

func (p *Pool) probe(ctx context.Context, mode Mode) error {
	s, err := p.Acquire(ctx, mode)
	if err != nil {
		return err
	}
	defer s.Release()
	return s.probe(ctx)
}

// Lacks reports whether this build of Yices refuses to start in a mode, as one
// without MCSAT does for Nonlinear. The answer is remembered. It is false if ctx
// ends first or the process is killed, since that shows nothing about the build.
func (p *Pool) Lacks(ctx context.Context, mode Mode) bool {
	p.mu.Lock()
	lacks, settled := p.lacks[mode]
	p.mu.Unlock()
	if settled {
		return lacks
	}
	s, err := p.Acquire(ctx, mode)
	if err != nil {
		return false
	}
	defer s.Release()
	err = s.probe(ctx)
	// After an error the process has been waited for.
	lacks = errors.As(err, new(*Error)) && s.proc.cmd.ProcessState.ExitCode() > 0
	if lacks || err == nil {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.lacks[mode] = lacks
	}
	return lacks
}

func (s *Session) probe(ctx context.Context) error {
	// The session itself opens by asking a satisfiable question.
	status, err := s.Check(ctx, "(assert false)")
	if err == nil && status != Unsat {
		return s.distrust(&Error{Problem: "gave a wrong answer", Output: status.String()})
	}
	return err
}

// Close ends every process of the pool, idle or not, and waits for them.
func (p *Pool) Close() {
	p.mu.Lock()
	alive := p.alive
	p.alive, p.idle, p.closed = nil, nil, true
	p.mu.Unlock()
	for proc := range alive {
		proc.stop()
	}
}

func (p *Pool) session(proc *process) *Session {
	proc.sessions++
	return &Session{pool: p, proc: proc, prefix: "s" + strconv.Itoa(proc.sessions) + "_"}
}

func (p *Pool) takeIdle(mode Mode) *process {
	p.mu.Lock()
	defer p.mu.Unlock()
	idle := p.idle[mode]
	if len(idle) == 0 {
		return nil
	}
	p.idle[mode] = idle[:len(idle)-1]
	return idle[len(idle)-1]
}

func (p *Pool) adopt(proc *process) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.closed {
		return ErrClosed
	}
	p.alive[proc] = struct{}{}
	if p.Transcript != nil {
		proc.transcript = p.Transcript(proc.mode)
	}
	return nil
}

// giveBack keeps proc for another session, or ends it.
func (p *Pool) giveBack(proc *process) {
	worn := proc.definitions > recycleDefinitions || proc.sent > recycleBytes
	p.mu.Lock()
	keep := !p.closed && !worn && !proc.broken && len(p.idle[proc.mode]) < maxIdle
	if keep {
		p.idle[proc.mode] = append(p.idle[proc.mode], proc)
	} else {
		delete(p.alive, proc)
	}
	p.mu.Unlock()
	if !keep {
		proc.stop()
	}
}
