package main

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/datdict/datdict/loader"
)

func TestMain(m *testing.M) {
	_ = os.Setenv("GORACE", "atexit_sleep_ms=0") // or each command lingers for a second
	testscript.Main(m, map[string]func(){"datc": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", os.Getenv("GORACE"))
			return os.CopyFS(env.WorkDir, os.DirFS("../../testdata/wordlists"))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"holds": holds, "make": makeFile, "refused": refused},
	})
}

// holds DICT WANT checks a dictionary's options and entries, spelled as in
// "case noscan [word#weight=value=value]".
func holds(ts *testscript.TestScript, _ bool, args []string) {
	d, err := loader.Options{Verify: true}.Open(ts.MkAbs(args[0]))
	ts.Check(err)
	defer func() { ts.Check(d.Close()) }()
	info, got := d.Info(), ""
	for i, on := range []bool{info.FoldCase, info.FoldWidth, info.Binary, info.NoScan, info.Compressed} {
		if on {
			got += []string{"case ", "width ", "binary ", "noscan ", "zstd "}[i]
		}
	}
	entries, err := spell(d)
	ts.Check(err)
	if got += entries; got != args[1] {
		ts.Fatalf("got %s", got)
	}
}

// refused MESSAGE ARG... checks that datc exits 2 with one line that holds MESSAGE.
func refused(ts *testscript.TestScript, _ bool, args []string) {
	err := ts.Exec("datc", args[1:]...)
	stderr := ts.ReadFile("stderr")
	if fmt.Sprint(err) != "exit status 2" || ts.ReadFile("stdout") != "" || !strings.Contains(stderr, args[0]) || strings.Count(stderr, "\n") != 1 {
		ts.Fatalf("got %v, and %q", err, stderr)
	}
}

// make HOW FROM TO writes a file: FROM changed in some way.
func makeFile(ts *testscript.TestScript, _ bool, args []string) {
	if args[0] == "link" {
		ts.Check(os.Link(ts.MkAbs(args[1]), ts.MkAbs(args[2])))
		return
	}
	data := []byte(ts.ReadFile(args[1]))
	switch args[0] {
	case "gzip":
		var b bytes.Buffer
		w := gzip.NewWriter(&b)
		_, err := w.Write(data)
		ts.Check(err)
		ts.Check(w.Close())
		data = b.Bytes()
	case "zstd":
		w, err := zstd.NewWriter(nil)
		ts.Check(err)
		data = w.EncodeAll(data, nil)
	case "cut":
		data = data[:len(data)-3]
	case "longer":
		data = append(data, 0)
	case "flipped":
		data[len(data)/2] ^= 1
	default:
		ts.Fatalf("cannot make a file %s", args[0])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[2]), data, 0o666))
}
