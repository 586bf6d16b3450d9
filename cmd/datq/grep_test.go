package main

import (
	"bufio"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func equalsGNU(t *testing.T, dir, args string) {
	t.Helper()
	want, got := execute(t, dir, "grep -a -F -f w.txt "+args), execute(t, dir, "datq grep w.dat --jobs 3 "+args)
	if got.stdout != want.stdout || got.code != want.code || strings.Count(got.stderr, "\n") != strings.Count(want.stderr, "\n") {
		t.Errorf("grep %s: got exit code %d, want %d\n%.300q\n%.300q\n%s", args, got.code, want.code, got.stdout, want.stdout, got.stderr)
	}
}

func TestContextEqualsGNU(t *testing.T) {
	needGNUGrep(t)
	dir, rng := corpus(t, "abc", "cab", "bca"), rand.New(rand.NewPCG(5, 6))
	pick := func(choices ...string) string { return choices[rng.IntN(len(choices))] + " " }
	equalsGNU(t, dir, "-vxo -m2 -A9 a.txt")
	for range 120 {
		equalsGNU(t, dir, pick("", "-A1", "-B2", "-C 0", "-C1", "-A0 -C3", "--context=2 -B1", "-B 5000")+
			pick("", "", "-m0", "-m1", "-m 7", "--max-count=-1", "-v", "-v", "-vm0", "-vm1", "-v -m7")+ // GNU's -v -m-1 is faulty
			pick("", "", "", "-w", "-x")+pick("", "", "--color=always")+pick("", "-n", "-b", "-hn")+
			pick("", "", "", "", "-o", "-o", "-c", "-l", "-L", "-Ll", "-lLc", "-Lq")+
			pick("a.txt", "d/none", "d/e/small absent d/none - d/empty a.txt", "-r d/e/small d a.txt", "d d/none"))
	}
}

func TestContextOfLongLinesEqualsGNU(t *testing.T) {
	needGNUGrep(t)
	dir, long := corpus(t, "ab"), strings.Repeat("xyz ", 300_000)
	if err := os.WriteFile(filepath.Join(dir, "long"), []byte("x\n"+long+"\n"+long+"ab\n"+long+"\nx\nx\nab\n"+long), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, flags := range []string{"-A1 -nb", "-B1", "-m1 -A1 -n", "-vA1 --color=always", "-voA1 -b", "-xvA1 -m2 --color=always"} {
		equalsGNU(t, dir, "long "+flags)
	}
}

func TestMaxCountLeavesTheRestOfInput(t *testing.T) {
	dir := corpus(t, "ab")
	path := filepath.Join(dir, "short")
	if err := os.WriteFile(path, []byte("x\nab 1\ny\nab 2\nz\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	stdin, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = stdin.Close() }()
	for _, want := range []string{"2:ab 1\n3-y\n", "2:ab 2\n3-z\n"} {
		cmd := exec.Command("datq", "grep", "-nm1", "-A1", filepath.Join(dir, "w.dat"))
		cmd.Stdin = stdin
		if got, err := cmd.Output(); string(got) != want {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
}

// The input stays open, so a command that held back a line, or did not end at -m, would hang this test.
func TestContextAndRecordsOnLivePipes(t *testing.T) {
	dir := corpus(t, "ab")
	for command, exchange := range map[string][]string{
		"grep -C1 -m2":               {"x\ny\nab\n", "y\nab\n", "z\n", "z\n", "1\n2\nab\n", "--\n2\nab\n", "ab\n", "ab\n"},
		"grep -m2 --json-field t":    {`{"t":"ab"}` + "\n{", `{"t":"ab"}` + "\n", `"t":"a\u0062"}` + "\n", `{"t":"a\u0062"}` + "\n"},
		"replace --csv-column b":     {"a,b\n", "a,b\n", "1,\"ab\n\"\n2,", "1,\"<ab>\n\"\n", "ab\n", "2,<ab>\n"},
		"scan --csv-column 2 --json": {"ab;ab\n", `{"file":"-","line":1,"start":0,`},
	} {
		cmd := exec.Command("datq", append(strings.Fields(command), filepath.Join(dir, "w.dat"))...)
		stdin, stdout := startPiped(t, cmd)
		answers := bufio.NewReader(stdout)
		for i := 0; i < len(exchange); i += 2 {
			if _, err := io.WriteString(stdin, exchange[i]); err != nil {
				t.Fatal(err)
			}
			got := make([]byte, len(exchange[i+1]))
			if _, err := io.ReadFull(answers, got); string(got) != exchange[i+1] {
				t.Errorf("%s answered %q with %q, %v; want %q", command, exchange[i], got, err, exchange[i+1])
			}
		}
		if !strings.Contains(command, "-m2") {
			_ = stdin.Close()
		}
		if err := cmd.Wait(); err != nil {
			t.Errorf("%s ended with %v", command, err)
		}
	}
}
