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

	"github.com/datdict/datdict/builder"
)

// corpus makes a directory that holds w.dat, its words in w.txt, and texts of
// many pieces: a.txt, and b.txt with a long line and no final newline.
func corpus(t *testing.T, words ...string) string {
	t.Helper()
	dir := t.TempDir()
	rng := rand.New(rand.NewPCG(1, 2))
	text := func(alphabet string, size int) string {
		b := make([]byte, size)
		for i := range b {
			b[i] = alphabet[rng.IntN(len(alphabet))]
		}
		return string(b)
	}
	for name, content := range map[string]string{
		"w.txt":     strings.Join(words, "\n") + "\n",
		"a.txt":     text("aabbcc_ .\n\n", 12000) + "\n",
		"b.txt":     text("abc \r\n", 3000) + text("abc ", 9000) + text("abc\n", 500) + "\nab",
		"d/none":    text("xy\n", 2000),
		"d/e/small": "cab\n",
		"d/empty":   "",
	} {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	var entries []builder.Entry
	for _, word := range words {
		entries = append(entries, builder.Entry{Word: word, Values: []string{"<" + word + ">"}})
	}
	if err := compile(filepath.Join(dir, "w.dat"), builder.Options{}, entries); err != nil {
		t.Fatal(err)
	}
	return dir
}

type outcome struct {
	stdout, stderr string
	code           int
}

// execute runs a command line in dir, with a.txt as its standard input.
func execute(t *testing.T, dir, line string) outcome {
	t.Helper()
	stdin, err := os.Open(filepath.Join(dir, "a.txt"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = stdin.Close() }()
	var stdout, stderr strings.Builder
	args := strings.Fields(line)
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = dir, stdin, &stdout, &stderr
	cmd.Env = append(os.Environ(), "LC_ALL=C", "GREP_COLORS=", "GREP_COLOR=")
	code := exitCode(cmd.Run())
	return outcome{stdout.String(), stderr.String(), code}
}

func TestJobsChangeNothing(t *testing.T) {
	for _, last := range []string{"bca", "a\nb"} {
		dir := corpus(t, "ab", "abc", "cab", last)
		for _, command := range []string{
			"scan", "scan --json --mode longest -w", "scan --count", "scan --limit 700", "scan --limit 1", "count", "replace",
			"grep -nb", "grep -nbo", "grep -vc", "grep -l", "grep -q",
		} {
			for _, files := range []string{"b.txt", "d/none absent a.txt d - - b.txt d/empty"} {
				line := "datq " + command + " w.dat " + files
				want, got := execute(t, dir, line+" --jobs 1"), execute(t, dir, line+" --jobs 3")
				if got != want || want.stdout == "" && command != "grep -q" {
					t.Errorf("%s: with 3 jobs\n%.300v\nwith 1\n%.300v", line, got, want)
				}
			}
		}
	}
}

func needGNUGrep(t *testing.T) {
	if out, _ := exec.Command("grep", "--version").Output(); !strings.HasPrefix(string(out), "grep (GNU grep) 3.") {
		t.Skip("no GNU grep")
	}
}

func TestGrepEqualsGNU(t *testing.T) {
	needGNUGrep(t)
	dir := corpus(t, "ab", "abc", "cab", "bca", "c c")
	for _, flags := range []string{
		"", "-v", "-c", "-n", "-o", "-b", "-l", "-q", "-w", "-x", "-H", "-h", "-r", "--line-buffered",
		"-vc", "-vo", "-vl", "-co", "-cl", "-nbo", "-wc", "-xno", "-vxn", "-wx", "-hH", "-H -h", "-rc", "-rhn",
		"--color=always -nb", "--color=always -no", "--color=always -v", "--color=always -x", "--color=always -c", "--colour=always -l",
	} {
		for _, files := range []string{"b.txt", "d/none", "absent - d/ b.txt"} {
			if strings.Contains(flags, "x") { // to GNU grep, b.txt's carriage returns are part of its lines
				files = strings.ReplaceAll(files, "b.txt", "a.txt")
			}
			want := execute(t, dir, "grep -a -F -f w.txt "+flags+" "+files)
			got := execute(t, dir, "datq grep w.dat --jobs 2 "+flags+" "+files)
			if got.stdout != want.stdout || got.code != want.code || strings.Count(got.stderr, "\n") != strings.Count(want.stderr, "\n") {
				t.Errorf("grep %s %s: got exit code %d, want %d\n%.300q\n%.300q", flags, files, got.code, want.code, got.stdout, want.stdout)
			}
		}
	}
}

func TestLongLinesEqualGNU(t *testing.T) {
	needGNUGrep(t)
	dir := corpus(t, "ab", "abc")
	long := strings.Repeat("xyz ", 400_000)
	if err := os.WriteFile(filepath.Join(dir, "long"), []byte("ab\n"+long+"abc"+long+"ab\n"+long+"\nx\n"+long+"ab"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, flags := range []string{"-nb", "-c", "-v", "-vx", "-wn", "--color=always", "-nbo"} {
		if got, want := execute(t, dir, "datq grep w.dat long "+flags), execute(t, dir, "grep -aFf w.txt long "+flags); got != want {
			t.Errorf("%s: got %.100v, want %.100v", flags, got, want)
		}
	}
}

// A command that held back its answer would hang this test.
func TestLivePipes(t *testing.T) {
	dir := corpus(t, "ab", "abc")
	for command, exchange := range map[string][]string{
		"lookup":              {"ab\n", "ab\t0\t<ab>\n", "x\nabc\r\nab", "abc\t1\t<abc>\n"},
		"lookup --missing":    {"x\n", "x\n", "y\n", "y\n"},
		"word":                {"0\n", "ab\t0\t<ab>\n", "1\n", "abc\t1\t<abc>\n"},
		"scan --mode longest": {"ab\n", "0\t2\tab\t<ab>\n", "abc\n", "3\t6\tabc\t<abc>\n"},
		"grep -n":             {"ab\n", "1:ab\n", "x\nxab\nx", "3:xab\n"},
		"grep -ow":            {"ab\n", "ab\n", "x abc\n", "abc\n"},
		"replace":             {"\n", "\n", "x ab\n", "x <ab>\n"},
	} {
		cmd := exec.Command("datq", append(strings.Fields(command), filepath.Join(dir, "w.dat"))...)
		stdin, stdout := startPiped(t, cmd)
		answers := bufio.NewReader(stdout)
		for i := 0; i < len(exchange); i += 2 {
			if _, err := io.WriteString(stdin, exchange[i]); err != nil {
				t.Fatal(err)
			}
			if got, err := answers.ReadString('\n'); got != exchange[i+1] {
				t.Errorf("%s answered %q with %q, %v; want %q", command, exchange[i], got, err, exchange[i+1])
			}
		}
		_ = stdin.Close()
		_ = cmd.Wait()
	}
}

func startPiped(t *testing.T, cmd *exec.Cmd) (io.WriteCloser, io.ReadCloser) {
	t.Helper()
	stdin, err := cmd.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	return stdin, stdout
}

// The input stays open, so each command must end of its own accord.
func TestEndsEarly(t *testing.T) {
	dir := corpus(t, "ab")
	for command, closeOutput := range map[string]bool{
		"grep -q": false, "grep -l": false, "scan --limit 2": false,
		"scan": true, "grep": true, "replace": true, "lookup": true,
	} {
		var stderr strings.Builder
		cmd := exec.Command("datq", append(strings.Fields(command), filepath.Join(dir, "w.dat"))...)
		cmd.Stderr = &stderr
		stdin, stdout := startPiped(t, cmd)
		if closeOutput {
			_ = stdout.Close()
		}
		if _, err := io.WriteString(stdin, "ab\nab\n"); err != nil {
			t.Fatal(err)
		}
		if err := cmd.Wait(); err != nil || stderr.Len() > 0 {
			t.Errorf("%s ended with %v, %q", command, err, stderr.String())
		}
	}
}

func TestFullDisk(t *testing.T) {
	dir := corpus(t, "ab")
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Skip(err)
	}
	defer func() { _ = full.Close() }()
	for _, line := range []string{
		"lookup w.dat ab x", "list w.dat", "info w.dat", "dump w.dat --dot", "count w.dat a.txt absent",
		"scan w.dat a.txt --jobs 2", "grep -c w.dat a.txt", "replace w.dat a.txt --jobs 1",
	} {
		var stderr strings.Builder
		cmd := exec.Command("datq", strings.Fields(line)...)
		cmd.Dir, cmd.Stdout, cmd.Stderr = dir, full, &stderr
		if code := exitCode(cmd.Run()); code != 2 || strings.Count(stderr.String(), "no space") != 1 {
			t.Errorf("%s: got exit code %d, %q", line, code, stderr.String())
		}
	}
}

func TestRefusesToReadItsOutput(t *testing.T) {
	dir := corpus(t, "ab")
	out, err := os.OpenFile(filepath.Join(dir, "a.txt"), os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = out.Close() }()
	var stderr strings.Builder
	cmd := exec.Command("datq", "grep", "w.dat", "a.txt")
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, out, &stderr
	if code := exitCode(cmd.Run()); code != 2 || !strings.Contains(stderr.String(), "a.txt: the output goes to this file") {
		t.Errorf("got exit code %d, %q", code, stderr.String())
	}
}
