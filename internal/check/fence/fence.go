//go:build linux || darwin

package fence

import (
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

// Room returns at least size bytes, which last as long as the test.
func Room(t testing.TB, size int) []byte {
	page := os.Getpagesize()
	size = (size + page - 1) / page * page
	region, err := unix.Mmap(-1, 0, size+2*page, unix.PROT_NONE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err == nil {
		err = unix.Mprotect(region[page:page+size], unix.PROT_READ|unix.PROT_WRITE)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := unix.Munmap(region); err != nil {
			t.Error(err)
		}
	})
	return region[page : page+size]
}

// Each runs test on each start of a text, right after a page that faults and then right before one.
func Each(t testing.TB, text string, test func(edge []byte)) {
	room := Room(t, len(text))
	for size := 1; size <= len(text); size++ {
		for _, edge := range [][]byte{room[:size], room[len(room)-size:]} {
			copy(edge, text)
			test(edge)
		}
	}
}
