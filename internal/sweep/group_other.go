//go:build unix && !linux

package sweep

import "syscall"

// ownGroup lets one signal reach a case and its children.
func ownGroup() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }
