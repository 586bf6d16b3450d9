package filelock

import (
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/windows"
)

// try opens a file that nobody else can open, and that Windows deletes once it is closed.
func try(path string) (unlock func(), _ error) {
	// The flag asks for the right to delete, which package os never shares. So a second open fails.
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|windows.O_FILE_FLAG_DELETE_ON_CLOSE, 0o666)
	// Access is denied while the last holder's file is being deleted.
	if errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_DELETE_PENDING) || errors.Is(err, fs.ErrPermission) {
		return nil, errBusy
	} else if err != nil {
		return nil, err
	}
	return func() { _ = file.Close() }, nil // nothing was written
}
