//go:build unix || windows

package mapping

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"testing"
)

// mapped writes a file, maps it, and closes the file.
func mapped(t *testing.T, path string, content []byte) *Mapping {
	t.Helper()
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	m, err := Open(file, len(content))
	if err = errors.Join(err, file.Close()); err != nil {
		t.Fatal(err)
	}
	return m
}

// firstByte returns -1 if reading faults.
func firstByte(m *Mapping) (first int) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if recover() != nil {
			first = -1
		}
		runtime.KeepAlive(m)
	}()
	return int(m.Bytes[0])
}

// The closed mappings stay reachable, as under a slow reader, while later files take their addresses.
func TestEachMappingShowsItsFileUntilItIsClosed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	var closed []*Mapping
	for i := range 2 * maxSpares {
		content := bytes.Repeat([]byte{byte(i)}, []int{1, 4096, 4097, 70_000, 40_000}[i%5])
		m := mapped(t, path, content)
		if !bytes.Equal(m.Bytes, content) || cap(m.Bytes) != len(content) {
			t.Fatalf("file %d is mapped as %d other bytes", i, cap(m.Bytes))
		}
		if err := errors.Join(m.Close(), os.Remove(path)); err != nil {
			t.Fatal(err)
		}
		closed = append(closed, m)
		for _, m := range []*Mapping{closed[i/2], m} {
			// On Windows another thread may take the addresses before they are reserved.
			if first := firstByte(m); first != -1 && (runtime.GOOS != "windows" || m.region.reserved != 0) {
				t.Fatalf("a closed mapping can be read: %d", first)
			}
		}
	}
}

func TestOpenMappingsKeepTheirOwnAddresses(t *testing.T) {
	var all []*Mapping
	for i := range 2*maxSpares + 5 {
		all = append(all, mapped(t, filepath.Join(t.TempDir(), "file"), []byte{byte(i)}))
	}
	for i, m := range all {
		if first := firstByte(m); first != i {
			t.Errorf("file %d starts with %d", i, first)
		}
		if err := m.Close(); err != nil {
			t.Fatal(err)
		}
	}
	mutex.Lock()
	defer mutex.Unlock()
	if len(spares) > maxSpares+1 {
		t.Errorf("%d closed regions are kept", len(spares))
	}
}
