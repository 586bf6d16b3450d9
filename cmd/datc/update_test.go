package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/datdict/datdict/loader"
)

func TestFiftyUpdatesAtOnce(t *testing.T) {
	for _, name := range []string{"c.dat", "c.dat.zst"} {
		path := filepath.Join(t.TempDir(), name)
		datc := func(stdin string, args ...string) error {
			cmd := exec.Command("datc", append(args, "-q", "-o", path)...)
			cmd.Stdin = strings.NewReader(stdin)
			if out, err := cmd.CombinedOutput(); err != nil {
				return fmt.Errorf("%w: %s", err, out)
			}
			return nil
		}
		if err := errors.Join(datc("first", "-"), datc("+ second", path, "--patch", "-")); err != nil {
			t.Fatal(err)
		}
		var results [50]error
		var group sync.WaitGroup
		for i := range results {
			group.Go(func() {
				if i%2 == 0 {
					results[i] = datc(fmt.Sprint(i), path, "-")
				} else {
					results[i] = datc(fmt.Sprint("+ ", i), path, "--patch", "-")
				}
			})
		}
		group.Wait()

		d, err := loader.Options{Verify: true}.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		for i, result := range results {
			if _, found, err := d.Lookup(fmt.Sprint(i)); err != nil || found != (result == nil) {
				t.Errorf("%s: update %d gave %v, and its word is found: %v, %v", name, i, result, found, err)
			}
			// Windows also refuses to replace a file while another build reads it.
			if message := fmt.Sprint(result); result != nil && (!strings.HasPrefix(message, "exit status 2") || runtime.GOOS != "windows" && !strings.Contains(message, "run the update again")) {
				t.Errorf("%s: update %d gave %v", name, i, result)
			}
		}
		t.Logf("%s: %d updates succeeded", name, d.Len()-2)
		if files, err := os.ReadDir(filepath.Dir(path)); errors.Join(err, d.Close()) != nil || len(files) != 1 || d.Len() < 3 {
			t.Errorf("%s: %d words, in %v; %v", name, d.Len(), files, err)
		}
	}
}
