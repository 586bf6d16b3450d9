//go:build unix

package builder

import (
	"io/fs"
	"os"
	"syscall"
)

// keepOwner gives file the owner and group of old. Only root may give a file
// away, but its owner may choose any group that they are in.
func keepOwner(file *os.File, old fs.FileInfo) {
	if stat, ok := old.Sys().(*syscall.Stat_t); ok && file.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		_ = file.Chown(-1, int(stat.Gid))
	}
}
