package scratch

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

func allocate(file *os.File, from, to int64) error {
	err := unix.Fallocate(int(file.Fd()), 0, from, to-from)
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, unix.EINTR) {
		return fill(file, from, to)
	}
	return err
}

// preferHugePages saves most page faults. It is advice, so it may fail.
func preferHugePages(data []byte) {
	if len(data) >= 4<<20 {
		_ = unix.Madvise(data, unix.MADV_HUGEPAGE)
	}
}
