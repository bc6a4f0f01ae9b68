package localpg

import (
	"net"
	"os"
	"os/exec"
	"syscall"
)

// inheritDir lets cmd inherit an open folder, and returns the path that it should use for it.
func inheritDir(cmd *exec.Cmd, dir *os.File) string {
	cmd.ExtraFiles = append(cmd.ExtraFiles, dir)
	return dir.Name()
}

// stopWithParent can do nothing on macOS, so the next keeper calls stopOrphan.
func stopWithParent(*syscall.SysProcAttr) {}

// stopOrphan stops a server whose keeper was killed. The pid file can be
// trusted only while the server's socket answers.
func (s server) stopOrphan() {
	conn, err := net.Dial("unix", s.Folder.serverSocket())
	if err != nil {
		return
	}
	defer conn.Close()
	if pid, _, ok := s.readPidFile(); ok {
		// If this fails, the caller finds the data still locked and asks again.
		_ = syscall.Kill(pid, syscall.SIGINT)
	}
}
