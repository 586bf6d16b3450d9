package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Pieces must not cut a quoted cell, lose the header's meaning, or miscount the line of an error.
func TestJobsChangeNothingInRecords(t *testing.T) {
	dir, rng := corpus(t, "ab", "cab", "a\nb"), rand.New(rand.NewPCG(7, 8))
	var rows, lines strings.Builder
	rows.WriteString("\uFEFFid;text\n")
	for i := range 6000 { // more than the first read, after which CSV is cut
		cell := []string{"ab", `5" cab`, "\"a\nb\n1;ab\n\"", `"x"";""ab"`, "", "x"}[rng.IntN(6)]
		fmt.Fprintf(&rows, "%s;%s;%d\n", []string{"ab", "\uFEFF\"", "sep=,", "\"\n\""}[rng.IntN(4)], cell, i)
		if i < 1000 {
			fmt.Fprintf(&lines, "{\"ab\":%d,\"text\":%q}\n", i, cell)
		}
	}
	for field, text := range map[string]string{"--csv-column=text": rows.String(), "--json-field=text": lines.String()} {
		if err := os.WriteFile(filepath.Join(dir, "bad"), []byte(text+"1;\"a\"b\n"+text), 0o600); err != nil {
			t.Fatal(err)
		}
		fault := fmt.Sprintf("datq: bad: line %d: ", strings.Count(text, "\n")+1)
		for _, command := range []string{"scan --json --offsets chars", "scan --count", "count", "grep -nb", "grep -nbo", "grep -vc", "replace"} {
			line := "datq " + command + " w.dat bad bad " + field
			want, got := execute(t, dir, line+" --jobs 1"), execute(t, dir, line+" --jobs 3")
			if got != want || want.stdout == "" || want.code != 2 || strings.Count(want.stderr, fault) != 2 {
				t.Errorf("%s: with 3 jobs\n%.300v\nwith 1\n%.300v", line, got, want)
			}
		}
	}
}
