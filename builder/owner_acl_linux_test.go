package builder

import (
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"
)

func TestOutputKeepsAccessList(t *testing.T) {
	const (
		name = "system.posix_acl_access"
		acl  = "\x02\x00\x00\x00" + // version
			"\x01\x00\x06\x00\xff\xff\xff\xff" + // user::rw-
			"\x02\x00\x04\x00\xd2\x04\x00\x00" + // user:1234:r--
			"\x04\x00\x00\x00\xff\xff\xff\xff" + // group::---
			"\x10\x00\x04\x00\xff\xff\xff\xff" + // mask::r--
			"\x20\x00\x00\x00\xff\xff\xff\xff" // other::---
	)
	path := filepath.Join(t.TempDir(), "w.dat")
	writeOneWord(t, path, func() {})
	if err := unix.Setxattr(path, name, []byte(acl), 0); err != nil {
		t.Skip("no access lists:", err)
	}
	writeOneWord(t, path, func() {})
	got := make([]byte, len(acl))
	if _, err := unix.Getxattr(path, name, got); err != nil || string(got) != acl {
		t.Errorf("got %q, %v", got, err)
	}
}
