//go:build !unix

package builder

import (
	"io/fs"
	"os"
)

// keepOwner has nothing to do where files have no numbered owner.
func keepOwner(*os.File, fs.FileInfo) {}
