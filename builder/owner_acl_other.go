//go:build !linux

package builder

import "os"

// keepACL has nothing to do where an access list is no extended attribute.
func keepACL(*os.File, string) {}
