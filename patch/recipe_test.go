//go:build unix

package patch_test

import (
	"bytes"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"sync/atomic"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

// TestRecipe runs the three scripts of docs/shipping.md, with a web server on loopback.
func TestRecipe(t *testing.T) {
	for _, tool := range []string{"go", "curl", "ssh-keygen"} {
		if _, err := exec.LookPath(tool); err != nil || testing.Short() {
			t.Skip("needs " + tool)
		}
	}
	bin, publisher, machine := t.TempDir(), t.TempDir(), t.TempDir()
	if out, err := exec.Command("go", "build", "-o", bin, "../cmd/...").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	var wholeFiles atomic.Int64
	site := filepath.Join(publisher, "site")
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/words.dat.zst" {
			wholeFiles.Add(1)
		}
		http.FileServer(http.Dir(site)).ServeHTTP(w, r)
	}))
	defer server.Close()

	scripts := regexp.MustCompile("(?ms)^```sh\n(.*?)^```$").FindAllSubmatch(must(os.ReadFile("../docs/shipping.md")), -1)
	const makeKey, publish, update = 0, 1, 2
	run := func(script int, dir string, succeeds bool) {
		t.Helper()
		cmd := exec.Command("sh", "-c", string(scripts[script][1]))
		// The environment names no proxy and no agent, so nothing but the server is reached.
		cmd.Dir, cmd.Env = dir, []string{"PATH=" + bin + ":" + os.Getenv("PATH"), "HOME=" + dir, "URL=" + server.URL}
		if out, err := cmd.CombinedOutput(); (err == nil) != succeeds {
			t.Fatalf("script %d: %v\n%s", script, err, out)
		}
	}
	release := func(version int, list string) []byte {
		opts := builder.Options{Meta: map[string]string{"version": fmt.Sprint(version)}}
		defer run(publish, publisher, true)
		return workshop{t.Context(), filepath.Join(publisher, "words.dat")}.compile(opts, words(list)...)
	}
	path := filepath.Join(machine, "words.dat")
	holds := func(want []byte, downloads int64) {
		t.Helper()
		if got := must(os.ReadFile(path)); !bytes.Equal(got, want) || wholeFiles.Load() != downloads {
			t.Fatalf("got %v after %d whole files, want %v after %d", listing(got), wholeFiles.Load(), listing(want), downloads)
		}
	}

	run(makeKey, publisher, true)
	check(os.WriteFile(filepath.Join(machine, "signers"), must(os.ReadFile(filepath.Join(publisher, "signers"))), 0o600))
	first := release(1, "apple fig")
	run(update, machine, true)
	holds(first, 1)
	service := must(loader.NewReloader(path, loader.Options{}))
	defer func() { check(service.Close()) }()

	release(2, "apple kiwi")
	third := release(3, "kiwi pear")
	for range 2 { // the second time there is nothing to do
		run(update, machine, true)
		holds(third, 1)
	}
	check(service.Reload())
	check(service.Use(func(d *loader.Dict) error {
		_, found, err := d.Lookup("pear")
		if !found || d.Info().Meta["version"] != "3" {
			t.Errorf("the service still has %+v", d.Info())
		}
		return err
	}))

	// Files that are sound, but are not those that were signed, change nothing.
	release(4, "plum")
	for _, file := range must(filepath.Glob(filepath.Join(site, "*.patch"))) {
		check(os.WriteFile(file, []byte("+ unsigned\n"), 0o600))
	}
	check(os.WriteFile(filepath.Join(site, "words.dat.zst"), first, 0o600))
	run(update, machine, false)
	holds(third, 2)
}
