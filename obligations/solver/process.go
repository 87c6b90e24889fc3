package solver

// This file starts and ends one Yices process, and carries one exchange to it
// and back.

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"

	"github.com/evb-toolkit/evb/obligations/internal/schedule"
)

// pipeCapacity is what an empty pipe takes without blocking, on every system.
const pipeCapacity = 4096

// A process is a running Yices. Its standard output and standard error share
// one pipe, so that a complaint arrives in order, inside the exchange that
// caused it.
type process struct {
	mode       Mode
	cmd        *exec.Cmd
	in, out    *os.File
	reader     *bufio.Reader
	transcript io.Writer
	stopOnce   sync.Once

	// The remaining fields belong to the session that holds the process.
	request     []byte
	exchanges   int
	sessions    int
	definitions int
	sent        int
	broken      bool
}

func startProcess(path string, mode Mode) (*process, error) {
	cmd := exec.Command(path)
	if mode == Nonlinear {
		cmd.Args = append(cmd.Args, "--mcsat")
	}
	childIn, in, err := os.Pipe()
	if err != nil {
		return nil, fmt.Errorf("cannot start Yices: %w", err)
	}
	defer childIn.Close()
	out, childOut, err := os.Pipe()
	if err != nil {
		return nil, errors.Join(fmt.Errorf("cannot start Yices: %w", err), in.Close())
	}
	defer childOut.Close()
	cmd.Stdin, cmd.Stdout, cmd.Stderr = childIn, childOut, childOut
	if err := startChild(cmd); err != nil {
		return nil, errors.Join(fmt.Errorf("cannot start Yices: %w", err), in.Close(), out.Close())
	}
	return &process{mode: mode, cmd: cmd, in: in, out: out, reader: bufio.NewReaderSize(out, 64<<10)}, nil
}

// stop kills the process and waits for it. Closing the pipes wakes an exchange
// that is blocked on either. It may be called from any goroutine.
func (p *process) stop() {
	p.stopOnce.Do(func() {
		_ = killChild(p.cmd) // It may be dead already.
		_ = p.in.Close()
		_ = p.out.Close()
		_ = p.cmd.Wait() // The status is read from ProcessState.
	})
}

// exchange sends the commands and returns the lines that Yices prints for
// them. The reply ends at an echo that is unique to this exchange: counting
// lines would go wrong, because an assertion may print "unsat" by itself.
// After an error the process is dead.
func (p *process) exchange(ctx context.Context, commands ...string) ([]string, error) {
	p.exchanges++
	marker := "evb-reply-" + strconv.Itoa(p.exchanges)
	p.request = p.request[:0]
	for _, text := range commands {
		if text != "" {
			p.request = append(append(p.request, text...), '\n')
			p.definitions += strings.Count(text, "(define")
		}
	}
	p.request = append(p.request, `(echo "\n`+marker+`\n")`+"\n"...)
	p.sent += len(p.request)
	if p.transcript != nil {
		if _, err := p.transcript.Write(p.request); err != nil {
			p.abandon()
			return nil, fmt.Errorf("cannot write the solver transcript: %w", err)
		}
	}

	defer schedule.ChargeProcess(ctx, p.cmd.Process.Pid)()
	release := context.AfterFunc(ctx, p.stop)
	lines, err := p.roundTrip(marker)
	if !release() {
		p.abandon()
		return nil, ctx.Err()
	}
	return lines, err
}

// roundTrip writes the request and reads the reply. A failed write needs no
// report of its own: the reply then ends early, with Yices's last words.
func (p *process) roundTrip(marker string) ([]string, error) {
	if len(p.request) <= pipeCapacity {
		_, _ = p.in.Write(p.request)
	} else {
		// Yices may fill its output pipe before it has read all its input.
		var writer sync.WaitGroup
		writer.Add(1)
		go func() {
			defer writer.Done()
			_, _ = p.in.Write(p.request)
		}()
		defer writer.Wait()
	}
	lines, err := readReply(p.reader, marker, maxReply)
	if err == nil {
		return lines, nil
	}
	p.abandon()
	if errors.Is(err, errReplyTooLong) {
		return nil, &Error{Problem: "printed without end", Output: lastLine(lines)}
	}
	return nil, &Error{Problem: "stopped (" + p.cmd.ProcessState.String() + ")", Output: lastLine(lines)}
}

// abandon ends a process whose state is no longer known.
func (p *process) abandon() {
	p.broken = true
	p.stop()
}
