package main

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

func command(name string, args ...string) *exec.Cmd {
	if name == "datc" || name == "datq" {
		name = filepath.Join(*binDir, name)
	}
	cmd := exec.Command(name, args...)
	cmd.Env = append(os.Environ(), "LC_ALL=C") // grep's fastest
	return cmd
}

// output runs a command and returns a checksum of what it prints.
func output(name string, args ...string) uint64 {
	cmd, sum := command(name, args...), crc32.NewIEEE()
	cmd.Stdout = sum
	check(cmd.Run())
	return uint64(sum.Sum32())
}

// process is a contender that must print what has the checksum want. It stays
// out of the race if it is not installed.
func process(want uint64, name string, args ...string) contender {
	if errors.Is(command(name).Err, exec.ErrNotFound) {
		return contender{}
	}
	return contender{fmt.Sprint(name, args), want, func() uint64 { return output(name, args...) }}
}

func megabytes(path string) float64 {
	info, err := os.Stat(path)
	if err != nil {
		return math.NaN()
	}
	return float64(info.Size()) / 1e6
}

func benchBuild() {
	table("Building: seconds and MB", "List", "datc", "marisa-build", "Ratio", "File", "Fill", "--no-scan", ".zst", "marisa", "Pointer trie")
	for _, w := range choose("en", "zh", "ja", "pl", "ru") {
		dat, peerFile := filepath.Join(scratch, w.name+".dat"), filepath.Join(scratch, w.name+".marisa")
		peer := process(0, "marisa-build", "-o", peerFile, w.wordsPath())
		t := race(min(*rounds, 3), process(0, "datc", "--quiet", "--no-trim", w.wordsPath(), "-o", dat), peer)
		words, d := w.words(), must(loader.Options{Verify: true}.Open(dat))
		_, _, sum := ranks(words)
		race(1, lookingUp(d, words, sum))
		if peer.run != nil {
			lookup := command("marisa-lookup", peerFile)
			lookup.Stdin = bytes.NewReader(must(os.ReadFile(w.wordsPath())))
			if found := must(lookup.Output()); bytes.Count(found, []byte("\n")) != len(words) || bytes.Contains(found, []byte("-1\t")) {
				check(errors.New("marisa lost a word"))
			}
		}
		output("datc", "--quiet", dat, "-o", dat+".zst")
		row("%s | %.2f | %.2f | %.2f | %.1f | %.1f%% | %.1f | %.1f | %.1f | %.0f", w.name, t[0], t[1], t[0]/t[1], megabytes(dat),
			100*float64(d.Info().States)/float64(d.Info().Slots), megabytes(compile("no-scan", builder.Options{NoScan: true}, words)),
			megabytes(dat+".zst"), megabytes(peerFile), pointerTrieSize(words))
	}
}

// pointerTrieSize returns the megabytes of heap that a lean pointer trie takes:
// a node for each character, with a slice of children and a fail pointer.
func pointerTrieSize(words []string) float64 {
	type node struct {
		children []*node
		fail     *node
		char     rune
		id       int32
	}
	heap := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc) / 1e6
	}
	before, root := heap(), new(node)
	for id, word := range words {
		at := root
		for _, char := range word {
			i, found := slices.BinarySearchFunc(at.children, char, func(n *node, c rune) int { return cmp.Compare(n.char, c) })
			if !found {
				at.children = slices.Insert(at.children, i, &node{char: char, fail: root, id: -1})
			}
			at = at.children[i]
		}
		at.id = int32(id)
	}
	defer runtime.KeepAlive(words)
	defer runtime.KeepAlive(root)
	return heap() - before
}

func benchGrep() {
	table("grep, whole process, one thread: ms", "List", "Flag", "datq", "GNU grep", "ripgrep", "Better peer / datq")
	for _, w := range choose("en", "zh", "ja", "sparse", "tiny") {
		dat := compile(w.name, builder.Options{}, w.words())
		// ripgrep prefers the earlier word where the others prefer the longer.
		words, longFirst := w.words(), filepath.Join(scratch, "long-first.words")
		slices.SortStableFunc(words, func(a, b string) int { return len(b) - len(a) })
		writeLines(longFirst, words, "")
		for _, flag := range []string{"-c", "-o"} {
			grep := []string{"-a", "-F", flag, "-f", w.wordsPath(), w.textPath()}
			want, turns := output("grep", grep...), min(*rounds, 3)
			if len(words) < 100_000 {
				turns = 3 * *rounds
			}
			t := race(turns, process(want, "datq", "grep", "--jobs", "1", flag, dat, w.textPath()), process(want, "grep", grep...),
				process(want, "rg", "--no-config", "-j1", "-N", "-a", "-F", flag, "-f", longFirst, w.textPath()))
			row("%s | %s | %.1f | %.1f | %.1f | %.1f", w.name, flag, t[0]*1e3, t[1]*1e3, t[2]*1e3, better(t[1], t[2])/t[0])
		}
	}
}

// writeLines writes each word under each prefix.
func writeLines(path string, words []string, prefixes ...string) {
	file := must(os.Create(path))
	out := bufio.NewWriter(file)
	for _, word := range words {
		for _, prefix := range prefixes {
			must(io.WriteString(out, prefix+word+"\n"))
		}
	}
	check(errors.Join(out.Flush(), file.Close()))
}

func benchJobs() {
	table("One file, the text repeated to 300 MB: ms", "List", "Command", "--jobs 1", "--jobs 2", "Speed-up")
	for _, w := range choose("en", "zh", "sparse") {
		dat, large := compile(w.name, builder.Options{}, w.words()), filepath.Join(scratch, "large.txt")
		check(os.WriteFile(large, bytes.Repeat(w.text(), int(300/megabytes(w.textPath()))+1), 0o600))
		for _, flag := range []string{"--count", "--mode=longest"} {
			args := func(jobs string) []string { return []string{"scan", flag, "--jobs", jobs, dat, large} }
			race(1, process(output("datq", args("1")...), "datq", args("2")...))
			// A reader of the output would take one of the cores, so it is discarded.
			silent := func(jobs string) contender {
				return contender{"datq", 0, func() uint64 { return must(uint64(0), command("datq", args(jobs)...).Run()) }}
			}
			t := race(min(*rounds, 3), silent("1"), silent("2"))
			row("%s | scan %s | %.0f | %.0f | %.2f", w.name, flag, t[0]*1e3, t[1]*1e3, t[0]/t[1])
		}
	}
}

func benchScale() {
	table("Building within a budget", "List", "--memory", "Seconds", "Peak RssAnon, MiB", "Words", "Checksum")
	pl, large := workload{name: "pl"}, filepath.Join(scratch, "large.words")
	writeLines(large, pl.words(), "0", "1", "2", "3", "4", "5", "6", "7", "8", "9")
	checksums := map[string]uint32{}
	for _, c := range [][]string{
		{"pl", pl.wordsPath(), "32MiB"}, {"pl", pl.wordsPath(), "256MiB"}, {"pl", pl.wordsPath(), "4GiB"}, {"pl × 10", large, "256MiB"},
		{"pl, compact", pl.wordsPath(), "32MiB", "--compact"}, {"pl, compact", pl.wordsPath(), "256MiB", "--compact"},
	} {
		dat, start := filepath.Join(scratch, "scale.dat"), time.Now()
		peak := peakAnon(command("datc", append([]string{"--quiet", "--memory", c[2], c[1], "-o", dat}, c[3:]...)...))
		took, d := time.Since(start), must(loader.Options{Verify: true}.Open(dat))
		info := must(d.Info(), errors.Join(d.Close(), os.Remove(dat)))
		if first, seen := checksums[c[0]]; seen && first != info.Checksum {
			check(errors.New("the memory budget changed the file"))
		}
		checksums[c[0]] = info.Checksum
		row("%s | %s | %.2f | %d | %d | %08x", c[0], c[2], took.Seconds(), peak>>10, info.Words, info.Checksum)
	}
}

// peakAnon runs a command and returns the most anonymous memory it was seen to
// hold, in KiB. It needs Linux.
func peakAnon(cmd *exec.Cmd) (peak int) {
	check(cmd.Start())
	done := make(chan error)
	go func() { done <- cmd.Wait() }()
	for {
		select {
		case err := <-done:
			return must(peak, err)
		case <-time.After(2 * time.Millisecond):
		}
		peak = max(peak, status(cmd.Process.Pid, "RssAnon"))
	}
}

// status returns a size of a process in KiB, or 0 if it has just ended.
func status(pid int, name string) int {
	text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	if _, rest, found := bytes.Cut(text, []byte(name+":")); found {
		return must(strconv.Atoi(string(bytes.Fields(rest)[0])))
	}
	return 0
}
