package main

import (
	"slices"
	"strings"
	"testing"
)

// fails checks that datbeam ends with a one-line error that starts with want.
func (f folder) fails(args, want string) {
	f.Helper()
	if _, stderr, code := f.try("datbeam " + args); code != 2 || !strings.HasPrefix(stderr, "datbeam: "+want) || strings.Count(stderr, "\n") != 1 {
		f.Errorf("%s: exit code %d and %q, want %q", args, code, stderr, want)
	}
}

func (f folder) prints(line string, want ...string) {
	f.Helper()
	if got := f.run(line); !slices.Equal(got, want) {
		f.Errorf("%s: got %q, want %q", line, got, want)
	}
}

func small(t *testing.T) folder {
	f := newFolder(t)
	f.save("w.txt", "ugh\n")
	f.save("in/a.txt", "ugh\n")
	f.run("datc w.txt")
	return f
}

func TestErrors(t *testing.T) {
	f := small(t)
	f.save("cut.gz", "\x1f\x8b\x08\x00")
	f.save("in/a-00000-of-00001", "")
	f.run("cp w.dat bad.dat && printf x | dd of=bad.dat bs=1 seek=$(($(wc -c <w.dat) - 70)) conv=notrunc")
	missing, _ := serve(f, func(int64) string { return "missing" })
	const good = " --dict w.dat --input in/a.txt --output out/x "
	for args, want := range map[string]string{
		"":                                    "the first argument must be",
		"replace":                             "unknown command",
		"count --dict w.dat":                  "count needs --dict",
		"count" + good + "b.txt":              `unexpected argument "b.txt"`,
		"count" + good + "-v":                 "count: flag provided but not defined: -v",
		"scan" + good + "--mode best":         "scan: invalid value",
		"scan" + good + "--split-size 0":      "scan: invalid value",
		"grep" + good + "-i":                  "-i needs",
		"grep" + good + "--async":             "the local runner ends",
		"grep" + good + "--rejects r":         "--rejects needs",
		"grep" + good + "--input 'no/*'":      "no file matches no/*",
		"grep" + good + "--input in":          "in is a directory",
		"grep" + good + "--input cut.gz":      "cut.gz: the gzip stream is cut short",
		"grep" + good + "--dict w.txt":        "w.txt: this is no dictionary",
		"grep" + good + "--dict bad.dat":      "bad.dat: not a sound dictionary",
		"grep" + good + "--dict " + missing:   missing + ": the server answered 404",
		"grep" + good + "--output 'o*'":       "o* is to start the names",
		"grep" + good + "--output w.txt/x":    "writing w.txt/x",
		"grep" + good + "--output " + missing: missing + " is on a file system that cannot",

		"grep" + good + "--input 'in/*' --output ./in/a": "in/a-00000-of-00001 is an input",
		"grep" + good + "--json-field a --output out/":   "rejected lines in out/rejected- would pass",
	} {
		f.fails(args, want)
	}
	f.prints("find . -name '.datbeam*' -o -path './out/*'")
}

func TestOutputReplacesAnEarlierRuns(t *testing.T) {
	f := small(t)
	f.save("out/part-00007-of-00009", "stale\n")
	f.prints("datbeam grep -v --dict w.dat --input in/a.txt --output out/ && ls -A out && cat out/*", ".datbeam.part.json\n", "part-00000-of-00001\n")
	f.prints(`sed 's/"run":"[A-Z2-7]*"/RUN/' out/.datbeam.part.json`, `{RUN,"shards":["part-00000-of-00001"]}`+"\n")
}

func TestOutputIsTheNextInput(t *testing.T) {
	small(t).prints(`datbeam grep --dict w.dat --input in/a.txt --output 'o\ut/' && mv o?ut out &&
		datbeam grep -c --dict w.dat --input 'out/*' --output x && cat x*`, "1\n")
}

func TestJobThatIsOnlyShown(t *testing.T) {
	small(t).prints("datbeam count --dict w.dat --input in/a.txt --output x --runner dot --dot_file x.dot && ls x*", "x.dot\n")
}

func TestFileNamedTwiceIsSearchedOnce(t *testing.T) {
	small(t).prints("datbeam count --dict w.dat --input in/a.txt --input 'in/*' --output x && cat x*", "1\tugh\n")
}

func TestInputThatCannotSeek(t *testing.T) {
	f := small(t)
	f.save("b.txt", "no\nugh\n")
	url, requests := serve(f, func(int64) string { return "b.txt" })
	f.prints("datbeam grep -nb --split-size 1 --dict w.dat --output x --input "+url+" && cat x*", "2:3:ugh\n")
	if n := requests.Load(); n != 1 {
		t.Errorf("the input was fetched %d times", n)
	}
}

func TestJSONField(t *testing.T) {
	f := small(t)
	bad, good := `{"text":"a \u0075gh"}`+"\r\n", `{"ugh":1,"text":"fine"}`+"\n"
	f.save("a.jsonl", bad+"ugh\n"+good)
	const flags = " --dict w.dat --input a.jsonl --output x --json-field text --split-size 8 && cat x*"
	f.prints("datbeam grep"+flags, bad)
	f.prints("datbeam grep -v"+flags, good)
	f.prints("datbeam count"+flags, "1\tugh\n")
	f.prints("datbeam scan"+flags, "2\t5\tugh\n")
	f.prints("cat rejected-x*", "a.jsonl:23:ugh\n")
	if _, stderr, _ := f.try("datbeam count --rejects bad" + flags); !strings.Contains(stderr, "not searched: 1, in bad-*") {
		t.Errorf("the warning is %q", stderr)
	}
}

func TestWarnsOfUnreadableText(t *testing.T) {
	f := small(t)
	f.save("a.xz", "\xfd7zXZ\x00")
	if _, stderr, code := f.try("datbeam count --dict w.dat --input a.xz --output x"); code != 0 || !strings.HasPrefix(stderr, "datbeam: warning: a.xz is an xz archive") {
		t.Errorf("exit code %d and %q", code, stderr)
	}
}

func TestHelp(t *testing.T) {
	f := newFolder(t)
	for args, want := range map[string]string{"--help": "--json-field", "grep --help": "--json-field", "--help-beam": "-environment_type", "--version": "datbeam "} {
		if stdout, _, code := f.try("datbeam " + args); code != 0 || !strings.Contains(stdout, want) {
			t.Errorf("%s: exit code %d and %q", args, code, stdout)
		}
	}
	for line := range strings.Lines(help) {
		if len(line) > 81 {
			t.Errorf("wider than 80 columns: %s", line)
		}
	}
}
