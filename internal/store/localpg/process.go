package localpg

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

// process is a running child of the keeper. It writes to the keeper's standard
// error, which is the log file, so it never blocks or dies for want of a reader.
type process struct {
	cmd    *exec.Cmd
	quit   syscall.Signal
	exited chan struct{}
	// logStart is the length of the log when the process started.
	logStart int64
}

// startProcess starts cmd, which the signal quit will stop.
func startProcess(cmd *exec.Cmd, quit syscall.Signal) (*process, error) {
	logStart, err := os.Stderr.Seek(0, io.SeekEnd)
	if err != nil {
		return nil, err
	}
	cmd.Stderr = os.Stderr
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	p := &process{cmd: cmd, quit: quit, exited: make(chan struct{}), logStart: logStart}
	go func() {
		defer close(p.exited)
		// The outcome is in cmd.ProcessState.
		_ = cmd.Wait()
	}()
	return p, nil
}

// stop signals the process to end, and sends a harsher signal each time that stopTimeout passes.
func (p *process) stop() error {
	for _, signal := range []syscall.Signal{p.quit, syscall.SIGQUIT, syscall.SIGKILL} {
		if err := p.cmd.Process.Signal(signal); err != nil && !errors.Is(err, os.ErrProcessDone) {
			return err
		}
		select {
		case <-p.exited:
			return p.exitError()
		case <-time.After(stopTimeout):
		}
	}
	return fmt.Errorf("process %d won't end", p.cmd.Process.Pid)
}

// exitError is nil if the process succeeded. The process must have exited.
func (p *process) exitError() error {
	if p.cmd.ProcessState.Success() {
		return nil
	}
	return p.failure()
}

// failure is an error that quotes the end of what the process logged. The process must have exited.
func (p *process) failure() error {
	const maxQuoted = 1500
	// A log that can't be read just leaves the quotation empty.
	end, _ := os.Stderr.Seek(0, io.SeekEnd)
	tail := make([]byte, maxQuoted)
	n, _ := os.Stderr.ReadAt(tail, max(p.logStart, end-maxQuoted))
	quoted := strings.TrimSpace(string(tail[:n]))
	return fmt.Errorf("%s ended with %s:\n%s", filepath.Base(p.cmd.Path), p.cmd.ProcessState, quoted)
}
