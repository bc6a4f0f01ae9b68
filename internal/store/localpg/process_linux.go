package localpg

import (
	"os"
	"os/exec"
	"strconv"
	"syscall"
)

// inheritDir lets cmd inherit an open folder, and returns the path that it should use for it.
// When root starts the server, that path goes through the descriptor, so the
// unprivileged user needs no right to the folders above, such as /root.
func inheritDir(cmd *exec.Cmd, dir *os.File) string {
	cmd.ExtraFiles = append(cmd.ExtraFiles, dir)
	if cmd.SysProcAttr.Credential == nil {
		return dir.Name()
	}
	// The child's extra files are numbered on from its standard error.
	fd := syscall.Stderr + len(cmd.ExtraFiles)
	return "/proc/self/fd/" + strconv.Itoa(fd)
}

// stopWithParent has the kernel shut the server down cleanly if the keeper is killed.
func stopWithParent(attr *syscall.SysProcAttr) { attr.Pdeathsig = syscall.SIGINT }

// stopOrphan has nothing to do, since a server without a keeper is already stopping.
func (server) stopOrphan() {}
