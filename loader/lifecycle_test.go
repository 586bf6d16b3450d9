package loader_test

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/loader"
)

func numbered(n int) (rows []naive.Row) {
	for i := range n {
		rows = append(rows, naive.Row{Word: fmt.Sprintf("w%05d", i), Values: []string{"value"}, Weight: int64(i), HasWeight: true})
	}
	return rows
}

// allFail checks that no query gives an answer, not even "no".
func allFail(t *testing.T, d *loader.Dict, want error) {
	t.Helper()
	queries := textQueries(d)
	queries["Lookup"] = func() error { _, _, err := d.Lookup("absent"); return err }
	queries["LookupBatch"] = func() error { _, err := d.LookupBatch(nil, []string{"absent"}); return err }
	queries["Entry"] = func() error { _, err := d.Entry(0); return err }
	queries["AppendWord"] = func() error { _, err := d.AppendWord(nil, 0); return err }
	queries["Values"] = func() error { return firstError(d.Values(0)) }
	queries["Prefixes"] = func() error { return firstError(d.Prefixes("absent")) }
	queries["Complete"] = func() error { return firstError(d.Complete("absent")) }
	queries["Top"] = func() error { return firstError(d.Top("absent")) }
	queries["Fuzzy"] = func() error { return firstError(d.Fuzzy("absent", 1)) }
	queries["CompleteFuzzy"] = func() error { return firstError(d.CompleteFuzzy("absent", 1)) }
	queries["Weight"] = func() error { _, err := d.Weight(0); return err }
	queries["AppendTokens"] = func() error { _, err := d.AppendTokensString(nil, "absent"); return err }
	queries["Matching"] = func() error { return firstError(d.Matching("absent")) }
	queries["States"] = func() error { return firstError(d.States()) }
	queries["Cursor"] = func() error { c := d.Cursor(); c.Step('x'); return c.Err() }
	queries["Verify"] = d.Verify
	eachEngine(d, func(engine string) {
		for name, query := range queries {
			if err := query(); !errors.Is(err, want) {
				t.Fatalf("%s, %s: got %v, want %v", name, engine, err, want)
			}
		}
	})
}

func needReplaceableFiles(t *testing.T) {
	if runtime.GOOS == "windows" || runtime.GOARCH == "wasm" {
		t.Skip("here an open dictionary cannot be changed, or is not mapped")
	}
}

func TestCutWhileMapped(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		needReplaceableFiles(t)
		for _, keep := range []func(size int64) int64{
			func(int64) int64 { return 0 },
			func(size int64) int64 { return size / 2 },
			func(size int64) int64 { return size - 1 }, // no page is lost, so nothing faults
		} {
			path := compile(t, opts, numbered(3000))
			d := must(loader.Open(path))
			check(os.Truncate(path, keep(d.Info().Size)))
			allFail(t, d, loader.ErrCorrupt)
			check(d.Close())
		}
	})
}

func TestOverwrittenWhileMapped(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		needReplaceableFiles(t)
		other := compileBytes(t, opts, numbered(3000))
		for _, written := range [][]byte{other, other[:500]} {
			path := compile(t, opts, numbered(100))
			d, file := must(loader.Open(path)), must(os.OpenFile(path, os.O_WRONLY, 0))
			must(file.Write(written))
			allFail(t, d, loader.ErrCorrupt)
			check(errors.Join(file.Close(), d.Close()))
		}
	})
}

func TestRecompiledWhileMapped(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		needReplaceableFiles(t)
		path := compile(t, opts, bare("old"))
		old := must(loader.Open(path))
		fresh := must(loader.Open(compileTo(path, opts, bare("new"))))
		if check(old.Verify()); must(old.Entry(0)).Word != "old" || must(fresh.Entry(0)).Word != "new" {
			t.Error("a reader did not keep the dictionary that it opened")
		}
		check(errors.Join(old.Close(), fresh.Close()))
	})
}

func TestClosed(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		for _, compress := range []bool{false, true} {
			d := must(loader.Open(compile(t, builder.Options{Compress: compress, Compact: opts.Compact}, numbered(10))))
			entry, info := must(d.Entry(3)), d.Info()
			for value, err := range d.Values(3) {
				if check(errors.Join(err, d.Close())); string(value) != "value" {
					t.Errorf("after Close the value is %q", value)
				}
			}
			allFail(t, d, loader.ErrClosed)
			if entry.Word != "w00003" || d.Len() != 10 || d.Info().Checksum != info.Checksum || d.Close() != nil {
				t.Error("something that needs no file changed at Close")
			}
		}
	})
}

func TestCloseDuringScan(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		d := must(loader.Open(compile(t, opts, bare("a"))))
		var last error
		for m, err := range d.ScanString(strings.Repeat("a", 10_000), loader.ScanOptions{}) {
			if last = err; err == nil && m.End == 1 {
				check(d.Close())
			}
		}
		if !errors.Is(last, loader.ErrClosed) {
			t.Errorf("the scan ended with %v", last)
		}
	})
}

// A panic in the caller's loop is the caller's: the guard must not swallow it.
func TestCallersPanicPasses(t *testing.T) {
	d := newPair(t, builder.Options{}, bare("a")).dict
	defer func() {
		if cause := recover(); cause != "mine" {
			t.Errorf("recovered %v", cause)
		}
	}()
	for _, err := range d.ScanString("a", loader.ScanOptions{}) {
		check(err)
		panic("mine")
	}
}

func TestReloadUnderLoad(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		if runtime.GOARCH == "wasm" {
			t.Skip("busy goroutines keep the one thread from opening files")
		}
		// The two files give the same words different IDs.
		paths := []string{compile(t, opts, numbered(2000)), compile(t, opts, append(numbered(2000), bare("first")...))}
		text := strings.Repeat("w00007 and w01999, ", 300)
		var current atomic.Pointer[loader.Dict]
		var stop atomic.Bool
		var answers atomic.Int64
		current.Store(must(loader.Open(paths[0])))

		query := func(d *loader.Dict) error {
			shift := d.Len() - 2000
			if id, ok, err := d.Lookup("w01234"); err != nil || !ok || id != 1234+shift {
				return errors.Join(errors.New("lookup"), err)
			}
			for e, err := range d.Top("w0019") {
				if err != nil || e.Word != fmt.Sprintf("w%05d", e.ID-shift) {
					return errors.Join(errors.New("top"), err)
				}
			}
			n := 0
			for m, err := range d.ScanString(text, loader.ScanOptions{}) {
				if err != nil || m.ID != []int{7, 1999}[n%2]+shift {
					return errors.Join(errors.New("scan"), err)
				}
				n++
			}
			if n != 600 {
				return errors.New("a scan ended early")
			}
			return nil
		}
		var readers sync.WaitGroup
		for range 8 {
			readers.Go(func() {
				for ; !stop.Load(); runtime.Gosched() {
					if err := query(current.Load()); err == nil {
						answers.Add(1)
					} else if !errors.Is(err, loader.ErrClosed) {
						t.Errorf("wrong answer: %v", err)
						stop.Store(true)
					}
				}
			})
		}
		for i := 1; i <= 1000 && !stop.Load(); i++ {
			for seen := answers.Load(); answers.Load() == seen && !stop.Load(); { // keep the load on
				runtime.Gosched()
			}
			check(current.Swap(must(loader.Open(paths[i%2]))).Close())
			if i%100 == 0 {
				runtime.GC() // frees addresses for later mappings to reuse
			}
		}
		stop.Store(true)
		readers.Wait()
		check(current.Load().Close())
	})
}

func TestCloseReleasesTheFile(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		if runtime.GOOS != "linux" {
			t.Skip("needs /proc")
		}
		path := compile(t, opts, bare("a"))
		mapped := func() bool { return strings.Contains(string(must(os.ReadFile("/proc/self/maps"))), path) }
		d := must(loader.Open(path))
		before := mapped()
		check(d.Close())
		equal(t, "mapped before and after Close", []bool{before, mapped()}, []bool{true, false})
		runtime.KeepAlive(d)
	})
}
