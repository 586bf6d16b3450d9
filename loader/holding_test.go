package loader_test

import (
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/loader"
)

// With the collector off, as beside a large heap, and with each closed Dict kept.
func TestClosedDictionariesShareTheirAddresses(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs /proc")
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	paths := []string{compile(t, builder.Options{}, numbered(10)), compile(t, builder.Options{}, numbered(20_000))}
	places, closed := map[string]bool{}, []*loader.Dict(nil)
	for i := range rounds(400) {
		d := must(loader.Open(paths[i%2]))
		for line := range strings.Lines(string(must(os.ReadFile("/proc/self/maps")))) {
			if strings.Contains(line, paths[i%2]) {
				places[strings.Fields(line)[0]] = true
			}
		}
		if id, _, err := d.Lookup("w00007"); id != 7 || err != nil || !d.Info().Mapped {
			t.Fatalf("got %d, %v, %+v", id, err, d.Info())
		}
		check(d.Close())
		closed = append(closed, d)
	}
	if len(places) == 0 || len(places) > 10 {
		t.Errorf("%d dictionaries took %d ranges of addresses", len(closed), len(places))
	}
}

func TestPoolsKeepNothingHuge(t *testing.T) {
	const size = 8 << 20
	d := newPair(t, builder.Options{}, []naive.Row{{Word: "a", Values: []string{strings.Repeat("v", size)}}}).dict
	line := strings.Repeat("x", size) + "a"
	heap := func() int64 {
		var stats runtime.MemStats
		runtime.GC() // one collection leaves a pool's content
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	for name, query := range map[string]func() error{
		"Grep":   func() error { return firstError(d.Grep(strings.NewReader(line), loader.GrepOptions{})) },
		"Values": func() error { return firstError(d.Values(0)) },
		"Replace": func() error {
			_, err := d.Replace(io.Discard, strings.NewReader("a"), loader.ReplaceOptions{})
			return err
		},
	} {
		runtime.GC()
		before := heap()
		check(query())
		if grown := heap() - before; grown > size/2 {
			t.Errorf("%s left %d bytes behind", name, grown)
		}
	}
	runtime.KeepAlive(line)
	runtime.KeepAlive(d)
}

func TestZeroValues(t *testing.T) {
	var c loader.Cursor
	if id, ok := c.ID(); id != -1 || ok || c.Step('a') || c.Err() == nil {
		t.Errorf("a zero Cursor has ID %d, %t, and after a step %v", id, ok, c.Err())
	}
	var d loader.Dict
	for name, query := range textQueries(&d) {
		if query() == nil {
			t.Errorf("%s on a zero Dict gave an answer", name)
		}
	}
}

func TestInfoTellsACopy(t *testing.T) {
	d := must(loader.Open(compile(t, builder.Options{Compress: true}, bare("a"))))
	if info := d.Info(); info.Mapped || info.MapError != nil || !info.Compressed {
		t.Errorf("a compressed file has %+v", info)
	}
	d = must(loader.Open(compile(t, builder.Options{}, bare("a"))))
	if info, canMap := d.Info(), runtime.GOARCH != "wasm"; info.Mapped != canMap || (info.MapError == nil) != canMap {
		t.Errorf("a plain file has %+v", info)
	}
	check(d.Close())
}
