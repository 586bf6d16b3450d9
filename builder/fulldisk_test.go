//go:build linux || darwin

package builder

import (
	"errors"
	"math/rand/v2"
	"os"
	"os/exec"
	"syscall"
	"testing"
)

// A limit on file size stands in for a full disk. Raising it step by step makes
// each stage the one that fails.
func TestFullDisk(t *testing.T) {
	if testing.Short() {
		t.Skip("an emulated test cannot start itself")
	}
	// The limit would also hit this process's own test log.
	if os.Getenv("DATDICT_FULL_DISK") == "" {
		t.Setenv("DATDICT_FULL_DISK", "1")
		if out, err := exec.Command(os.Args[0], "-test.run=^TestFullDisk$").CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		return
	}
	var unlimited syscall.Rlimit
	check(syscall.Getrlimit(syscall.RLIMIT_FSIZE, &unlimited))
	rows := randomRows(rand.New(rand.NewPCG(5, 5)), 3000, true)
	for _, memory := range []int64{0, DefaultMemory} {
		for limit, failures := uint64(10_000), 0; ; limit, failures = limit*5/4, failures+1 {
			b := begin(t, Options{}, func(o *Options, t *tuning) { o.Memory, t.sort.Memory = memory, max(memory, 8000) })
			check(os.WriteFile(b.output.path, []byte("old"), 0o600))
			check(syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: limit, Max: unlimited.Max}))
			for _, row := range rows {
				_ = b.Add(entry(row)) // Finish repeats the first error
			}
			_, err := b.Finish()
			check(errors.Join(syscall.Setrlimit(syscall.RLIMIT_FSIZE, &unlimited), b.Close()))
			if err == nil && failures > 5 {
				break
			}
			if left := must(os.ReadDir(b.opts.TempDir)); !errors.Is(err, syscall.EFBIG) || len(left) != 1 || string(must(os.ReadFile(b.output.path))) != "old" {
				t.Fatalf("at %d bytes: got %v, with %v left", limit, err, left)
			}
		}
	}
}
