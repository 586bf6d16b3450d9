package main

import (
	"bytes"
	"path/filepath"
	"strings"

	"github.com/datdict/datdict/loader"
)

// benchRuns scans texts that are all dots and letters beyond ASCII, as anyone who can write
// to a log could make them.
func benchRuns() {
	_, d, _ := compileRules("easylist", "--format", "adblock", filepath.Join(*corpora, "raw-easylist.txt"))
	ordinary := workloadNamed("en").text()
	scanning := func(name string, text []byte, want uint64) contender {
		return contender{name, want, func() uint64 { return count(d, text, loader.ScanOptions{}) }}
	}
	prose := scanning("English", ordinary, count(d, ordinary, loader.ScanOptions{}))

	table("EasyList on a repeated piece of text", "Piece", "Times before a space", "MB/s", "Times slower than English")
	for _, piece := range []string{"é.", "中.", "❤.", "e\u0301.", "ﬁ.", "é\u0323."} {
		for _, times := range []int{1 << 18, 20} {
			text := bytes.Repeat([]byte(strings.Repeat(piece, times)+" "), 1<<18/times)
			t := race(*rounds, prose, scanning(piece, text, 0))
			rate := float64(len(text)) / t[1]
			row("`%+q` | %d | %.0f | %.0f", piece, times, rate/1e6, float64(len(ordinary))/t[0]/rate)
		}
	}
}
