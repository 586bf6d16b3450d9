package main

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// benchPatch updates a dictionary by a patch, beside compiling its new list.
func benchPatch() {
	table("Patches: seconds, and times as long as compiling", "List", "Layout", "Changes", "Compiling", "diff", "Ratio", "--patch", "Ratio", "Patch, bytes", "File, MB")
	for _, w := range choose("pl", "zh") {
		rows, changes, flags := w.words(), 1000, []string{"--no-trim"}
		if w.name == "zh" { // as jieba ships it: a word, its frequency and its tag
			rows = strings.Split(strings.TrimSpace(string(must(os.ReadFile(filepath.Join(*corpora, "raw-jieba.txt"))))), "\n")
			changes, flags = 199, []string{"--format", "fields"}
		}
		oldList, newList := filepath.Join(scratch, "old.txt"), filepath.Join(scratch, "new.txt")
		writeLines(oldList, rows, "")
		writeLines(newList, edited(rows, changes), "")
		racePatch(w.name+" | array", changes, oldList, newList, flags)
		racePatch(w.name+" | compact", changes, oldList, newList, append(flags, "--compact"))
	}
}

// edited removes, adds and, where rows have weights, reweighs so many words in all.
func edited(rows []string, changes int) []string {
	rows = slices.Clone(rows)
	for n, i := range rand.New(rand.NewPCG(3, *seed)).Perm(len(rows))[:changes] {
		fields := strings.Split(rows[i], " ")
		switch {
		case n%3 == 0:
			rows[i] = ""
		case n%3 == 1 && len(fields) == 3:
			rows[i] = fmt.Sprint(fields[0], " ", must(strconv.Atoi(fields[1]))/2, " ", fields[2])
		default:
			fields[0] += "兮"
			rows = append(rows, strings.Join(fields, " "))
		}
	}
	return rows
}

func racePatch(label string, changes int, oldList, newList string, flags []string) {
	old, next, patched, patch := filepath.Join(scratch, "old.dat"), filepath.Join(scratch, "new.dat"), filepath.Join(scratch, "patched.dat"), filepath.Join(scratch, "new.patch")
	output("datc", append(flags, "--quiet", oldList, "-o", old)...)
	var text []byte
	diff := contender{"diff", uint64(changes), func() uint64 {
		var err error
		text, err = command("datq", "diff", old, next).Output()
		if exit, ok := errors.AsType[*exec.ExitError](err); !ok || exit.ExitCode() != 1 {
			check(fmt.Errorf("diff found no difference: %w", err))
		}
		check(os.WriteFile(patch, text, 0o600))
		return uint64(bytes.Count(text, []byte("\n")) - 4) // all but the version, the digests and the end
	}}
	t := race(min(*rounds, 2), process(0, "datc", append(flags, "--quiet", newList, "-o", next)...), diff,
		process(0, "datc", "--quiet", old, "--patch", patch, "-o", patched))
	if !bytes.Equal(must(os.ReadFile(patched)), must(os.ReadFile(next))) {
		check(errors.New("the patched file is not the compiled one"))
	}
	row("%s | %d | %.2f | %.2f | %.2f | %.2f | %.2f | %d | %.1f", label, changes, t[0], t[1], t[1]/t[0], t[2], t[2]/t[0], len(text), megabytes(next))
}
