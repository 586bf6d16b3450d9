package builder

import (
	"os"

	"golang.org/x/sys/unix"
)

// keepACL gives file the access list and the security label of the file at old.
func keepACL(file *os.File, old string) {
	value := make([]byte, 64<<10) // the most that Linux stores
	for _, name := range []string{"system.posix_acl_access", "security.selinux"} {
		if n, err := unix.Getxattr(old, name, value); err == nil {
			_ = unix.Fsetxattr(int(file.Fd()), name, value[:n], 0)
		}
	}
}
