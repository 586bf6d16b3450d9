package loader_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/iotest"
	"time"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/loader"
)

// ship renames a file with the given bytes onto path.
func ship(path string, data []byte) {
	check(errors.Join(os.WriteFile(path+".new", data, 0o600), os.Rename(path+".new", path)))
}

// editions returns a path, and two files that replace "cat" by "0" and by "1".
func editions(t *testing.T) (path string, files [2][]byte) {
	needReplaceableFiles(t)
	for i, value := range []string{"0", "1"} {
		files[i] = compileBytes(t, builder.Options{}, []naive.Row{{Word: "cat", Values: []string{value}}})
	}
	path = filepath.Join(t.TempDir(), "served.dat")
	ship(path, files[0])
	return path, files
}

func served(r *loader.Reloader) (value string) {
	check(r.Use(func(d *loader.Dict) error { value = values(d, 0)[0]; return nil }))
	return value
}

func TestReloadsLoseNoByte(t *testing.T) {
	path, files := editions(t)
	r, text := must(loader.NewReloader(path, loader.Options{})), strings.Repeat("a cat, ", 100)
	var reloads, overtaken atomic.Int64
	var clients sync.WaitGroup
	for range 4 {
		clients.Go(func() {
			for reloads.Load() < 1000 {
				var out bytes.Buffer
				before, source := reloads.Load(), iotest.HalfReader(strings.NewReader(text))
				err := r.Use(func(d *loader.Dict) error {
					_, err := d.Replace(&out, readerFunc(func(p []byte) (int, error) {
						runtime.Gosched()
						return source.Read(p[:100])
					}), loader.ReplaceOptions{})
					return err
				})
				if got := out.String(); err != nil || got != strings.ReplaceAll(text, "cat", "0") && got != strings.ReplaceAll(text, "cat", "1") {
					t.Errorf("got %q, %v", got, err)
					return
				}
				overtaken.Add(min(1, reloads.Load()-before))
			}
		})
	}
	for reloads.Load() < 1000 {
		ship(path, files[reloads.Load()%2])
		check(r.Reload())
		reloads.Add(1)
		runtime.Gosched()
	}
	clients.Wait()
	if check(r.Close()); overtaken.Load() == 0 {
		t.Error("no reload came during a query")
	}
}

func TestReloaderKeepsTheOldFile(t *testing.T) {
	path, files := editions(t)
	r := must(loader.NewReloader(path, loader.Options{}))
	damaged := bytes.Clone(files[1])
	damaged[len(damaged)-9] ^= 1 // only verifying finds it
	ship(path, damaged)
	if err := r.Reload(); !errors.Is(err, loader.ErrCorrupt) || served(r) != "0" {
		t.Errorf("a damaged file gave %v", err)
	}

	var first *loader.Dict
	check(r.Use(func(d *loader.Dict) error {
		first = d
		ship(path, files[1])
		check(r.Reload())
		equal(t, "values", []string{values(d, 0)[0], served(r)}, []string{"0", "1"})
		return r.Close()
	}))
	for _, err := range []error{first.Verify(), r.Reload(), r.Use(nil)} {
		if !errors.Is(err, loader.ErrClosed) {
			t.Errorf("after Close: %v", err)
		}
	}
}

func TestWatch(t *testing.T) {
	path, files := editions(t)
	r, results := must(loader.NewReloader(path, loader.Options{})), make(chan error)
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		r.Watch(ctx, time.Millisecond, func(err error) { results <- err })
		close(results)
	}()
	check(os.Remove(path))
	if err := <-results; !errors.Is(err, os.ErrNotExist) || served(r) != "0" {
		t.Errorf("a missing file gave %v", err)
	}
	ship(path, files[1])
	if err := <-results; err != nil || served(r) != "1" {
		t.Errorf("a new file gave %v", err)
	}
	cancel()
	for range results { // a file that arrived between its look and its opening is loaded twice
	}
	check(r.Close())
}
