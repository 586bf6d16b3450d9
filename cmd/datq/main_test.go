package main

import (
	"compress/gzip"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/datdict/datdict/builder"
)

func TestMain(m *testing.M) {
	pieceSize = 256
	// The race detector would make each of hundreds of commands linger for a second.
	_ = os.Setenv("GORACE", "atexit_sleep_ms=0")
	testscript.Main(m, map[string]func(){
		"datq": main,
		"datq-on-terminal": func() {
			isTerminal = func(io.Writer) bool { return true }
			main()
		},
	})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"compile": compileCmd, "exits": exitsCmd, "write": writeCmd, "prints": printsCmd, "gzip": gzipCmd, "damage": damageCmd,
		},
	})
}

func compile(path string, opts builder.Options, entries []builder.Entry) error {
	b, err := builder.New(context.Background(), path, opts)
	if err != nil {
		return err
	}
	defer func() { _ = b.Close() }()
	for _, e := range entries {
		if err := b.Add(e); err != nil {
			return err
		}
	}
	_, err = b.Finish()
	return err
}

// unescape reads the escapes of a Go string.
func unescape(ts *testscript.TestScript, s string) string {
	s, err := strconv.Unquote(`"` + strings.ReplaceAll(s, `"`, `\"`) + `"`)
	ts.Check(err)
	return s
}

// compileCmd is "compile OUT [-OPTION...] WORD[=VALUE...][@WEIGHT]...".
func compileCmd(ts *testscript.TestScript, _ bool, args []string) {
	has := func(option string) bool { return slices.Contains(args, option) }
	opts := builder.Options{FoldCase: has("-fold"), Binary: has("-binary"), NoScan: has("-no-scan"), Compress: has("-compress"), Wildcards: has("-wildcards")}
	if has("-domains") {
		opts.Keys = builder.Domains
	} else if has("-ip") {
		opts.Keys = builder.Addresses
	}
	var entries []builder.Entry
	for _, arg := range args[1:] {
		if strings.HasPrefix(arg, "-") {
			continue
		}
		row, weight, hasWeight := strings.Cut(unescape(ts, arg), "@")
		fields := strings.Split(row, "=")
		e := builder.Entry{Word: fields[0], Values: fields[1:], HasWeight: hasWeight}
		if hasWeight {
			var err error
			e.Weight, err = strconv.ParseInt(weight, 10, 64)
			ts.Check(err)
		}
		entries = append(entries, e)
	}
	ts.Check(compile(ts.MkAbs(args[0]), opts, entries))
}

func exitCode(err error) int {
	var exit *exec.ExitError
	switch {
	case err == nil:
		return 0
	case errors.As(err, &exit):
		return exit.ExitCode()
	}
	return -1
}

// exitsCmd is "exits CODE PROGRAM [ARG...]".
func exitsCmd(ts *testscript.TestScript, _ bool, args []string) {
	if err := ts.Exec(args[1], args[2:]...); strconv.Itoa(exitCode(err)) != args[0] {
		ts.Fatalf("got %v, want exit code %s", err, args[0])
	}
}

// writeCmd is "write FILE TEXT".
func writeCmd(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(unescape(ts, args[1])), 0o666))
}

// printsCmd is "prints TEXT...", which together are all of the last output.
func printsCmd(ts *testscript.TestScript, _ bool, args []string) {
	if got, want := ts.ReadFile("stdout"), unescape(ts, strings.Join(args, "")); got != want {
		ts.Fatalf("printed %q, want %q", got, want)
	}
}

// gzipCmd is "gzip FILE", which writes FILE.gz.
func gzipCmd(ts *testscript.TestScript, _ bool, args []string) {
	f, err := os.Create(ts.MkAbs(args[0] + ".gz"))
	ts.Check(err)
	w := gzip.NewWriter(f)
	_, err = io.WriteString(w, ts.ReadFile(args[0]))
	ts.Check(errors.Join(err, w.Close(), f.Close()))
}

// damageCmd is "damage FILE flip|cut", which changes or drops the last byte.
func damageCmd(ts *testscript.TestScript, _ bool, args []string) {
	data := []byte(ts.ReadFile(args[0]))
	data[len(data)-1] ^= 1
	if args[1] == "cut" {
		data = data[:len(data)-1]
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), data, 0o666))
}

func TestEveryCommandHasExamples(t *testing.T) {
	for _, cmd := range newApp().Commands {
		out, err := exec.Command("datq", cmd.Name, "--help").Output()
		if _, examples, _ := strings.Cut(string(out), "Examples:"); err != nil || !strings.Contains(examples, "datq "+cmd.Name) {
			t.Errorf("%s --help gave %v:\n%s", cmd.Name, err, out)
		}
	}
}
