package sweep

import "syscall"

// ownGroup lets one signal reach a case and its children, and stops the case if the sweep is killed.
func ownGroup() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGTERM}
}
