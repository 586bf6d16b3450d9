//go:build unix && !aix && !solaris

package filelock

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

func try(path string) (unlock func(), _ error) {
	file, err := open(path)
	if err != nil {
		return nil, err
	}
	// Any other error means that the file system has no locks.
	err = syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
	if errors.Is(err, syscall.EWOULDBLOCK) || errors.Is(err, syscall.EINTR) || !isAt(file, path) {
		_ = file.Close() // nothing was written
		return nil, errBusy
	}
	return func() {
		_ = os.Remove(path) // a file that stays blocks nobody
		_ = file.Close()
	}, nil
}

// open opens the lock's file for writing, as NFS requires of a lock, and lets every user do so.
func open(path string) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		_ = file.Chmod(0o666) // it undoes the umask, where there are modes
	}
	if !errors.Is(err, fs.ErrExist) {
		return file, err
	}
	file, err = os.OpenFile(path, os.O_RDWR|syscall.O_NOFOLLOW, 0)
	if errors.Is(err, fs.ErrPermission) { // its maker has not yet set the mode, or was killed first
		file, err = os.OpenFile(path, os.O_RDONLY|syscall.O_NOFOLLOW|syscall.O_NONBLOCK, 0)
	}
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission) {
		return nil, errBusy
	}
	return file, err
}

// isAt reports whether path still names file. The last holder may have removed it since it was opened.
func isAt(file *os.File, path string) bool {
	held, errHeld := file.Stat()
	named, errNamed := os.Lstat(path)
	return errHeld == nil && errNamed == nil && os.SameFile(held, named)
}
