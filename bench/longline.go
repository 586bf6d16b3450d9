package main

import (
	"bytes"
	"os"
	"path/filepath"

	"github.com/datdict/datdict/builder"
)

func benchLongLine() {
	table("grep on the text as it is, and as one line: ms", "List", "Flag", "Short lines", "One line", "Ratio")
	for _, w := range choose("en", "sparse") {
		dat, long := compile(w.name, builder.Options{}, w.words()), filepath.Join(scratch, "one-line.txt")
		check(os.WriteFile(long, bytes.ReplaceAll(w.text(), []byte("\n"), []byte(" ")), 0o600))
		for _, flag := range []string{"--color=always", "-o"} {
			on := func(text string) contender {
				return process(output("grep", "-a", "-F", flag, "-f", w.wordsPath(), text), "datq", "grep", "--jobs", "1", flag, dat, text)
			}
			t := race(*rounds, on(w.textPath()), on(long))
			row("%s | %s | %.1f | %.1f | %.1f", w.name, flag, t[0]*1e3, t[1]*1e3, t[1]/t[0])
		}
	}
}
