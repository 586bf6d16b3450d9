package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

// This group estimates the NEON kernel's gain on a machine of any kind. The program in traced/ is
// built for arm64 with the kernel and without it. qemu lists every instruction that it runs for
// one scan, and llvm-mca counts their cycles on a model of a processor. The model knows the
// pipelines and their latencies, but no load misses the cache and no branch is mispredicted.

const (
	// sampleSize is about how many bytes of a text are scanned.
	sampleSize = 8 << 10
	// llvm-mca is slow, so of a longer trace it gets so many stretches, evenly spaced.
	stretches, stretchSize = 24, 500
)

var (
	routines = []string{"shuffle", "grams", "leads", "decode", "narrow", "nextSpecial", "squeeze", "classify"}
	// twin finds a routine in the name of a function of either kernel.
	twin = regexp.MustCompile(`/internal/scan\b.*\.(` + strings.Join(routines, "|") + `)\w*(Go|NEON)\b`)
)

func benchNEON() {
	plain, neon := buildTraced("purego"), buildTraced("")
	table("arm64 by llvm-mca's models: cycles a byte", "List", "Folding", "A call for", "Counted",
		"N1: Go", "N1: NEON", "N1: speed-up", "V2: Go", "V2: NEON", "V2: speed-up")
	estimate := func(list, folding, dict string, text []byte, calls string) {
		path, d := filepath.Join(scratch, "sample.txt"), must(loader.Open(dict))
		check(os.WriteFile(path, text, 0o600))
		want := count(d, text, loader.ScanOptions{})
		check(d.Close())
		before, after := trace(want, plain, dict, path, calls), trace(want, neon, dict, path, calls)
		for _, part := range append([]string{wholeScan}, routines...) {
			if len(before[part]) == 0 || len(after[part]) == 0 {
				continue
			}
			cells := []any{list, folding, map[string]string{"whole": "the text", "lines": "each line"}[calls], part}
			for _, processor := range []string{"neoverse-n1", "neoverse-v2"} {
				a, b := modelCycles(processor, before[part]), modelCycles(processor, after[part])
				cells = append(cells, a/float64(len(text)), b/float64(len(text)), a/b)
			}
			row("%s | %s | %s | %s | %.2f | %.2f | %.1f | %.2f | %.2f | %.1f", cells...)
		}
	}

	for _, w := range choose("en-5", "en-100", "en-5000", "sparse", "en", "zh", "ru", "fr") {
		dict, text := compile(w.name, builder.Options{}, w.words()), sampleLines(w.text())
		estimate(w.name, "none", dict, text, "whole")
		estimate(w.name, "none", dict, text, "lines")
	}
	for _, w := range choose("en-5", "en-100", "en") {
		opts := builder.Options{FoldCase: true, FoldAccents: true, IgnorePunct: true, IgnoreSymbol: true}
		estimate(w.name, "case,accents, ignoring punct,symbol", compile("folded", opts, w.words()), sampleLines(w.text()), "whole")
	}
	for _, w := range choose("digests") {
		dict, _, _ := compileRules("easylist", "--format", "adblock", filepath.Join(*corpora, "raw-easylist.txt"))
		estimate("EasyList, on a log", "none", dict, sampleLines(w.text()), "whole")
	}
}

// sampleLines takes lines from all over a text.
func sampleLines(text []byte) (sample []byte) {
	for lines := range slices.Chunk(messages(text, 0), max(1, len(text)/sampleSize)) {
		sample = append(sample, lines[0]...)
	}
	return sample
}

func buildTraced(tags string) string {
	path := filepath.Join(scratch, "traced"+tags)
	build := command("go", "build", "-tags", tags, "-o", path, "./traced")
	build.Env, build.Stderr = append(build.Env, "GOOS=linux", "GOARCH=arm64", "CGO_ENABLED=0"), os.Stderr
	check(build.Run())
	return path
}

const wholeScan = "the whole scan"

// trace runs a build of traced/, which must find want matches. It returns the instructions that
// ran between the boundaries: all under wholeScan, and each routine's under its name.
func trace(want uint64, program ...string) map[string][]uint32 {
	var printed bytes.Buffer
	qemu := command("qemu-aarch64-static", append([]string{"-d", "in_asm,exec,nochain"}, program...)...)
	qemu.Env, qemu.Stdout = append(qemu.Env, "GODEBUG=asyncpreemptoff=1"), &printed
	log := must(qemu.StderrPipe())
	check(qemu.Start())
	parts := readTrace(log)
	check(qemu.Wait())
	if got := strings.TrimSpace(printed.String()); got != fmt.Sprint(want) {
		check(fmt.Errorf("%v answered %s, not %d", program, got, want))
	}
	return parts
}

// readTrace reads qemu's log. That lists a block of instructions when it first runs:
//
//	IN: main.scan
//	0x00093d50:  f94003e0  ldr      x0, [sp]
//
// Each time that one runs, it gives the thread, the block's address and its function:
//
//	Trace 0: 0x7f6164a00200 [01009331/0000000000093d50/00000001/00000200] main.scan
func readTrace(log io.Reader) map[string][]uint32 {
	hex := func(digits string) uint64 { return must(strconv.ParseUint(strings.Trim(digits, ":"), 16, 64)) }
	blocks, parts := map[uint64][]uint32{}, map[string][]uint32{}
	var start uint64 // of the block that is being listed
	var thread string
	boundaries, lines := 0, bufio.NewScanner(log)
	for lines.Scan() {
		switch line := lines.Text(); {
		case strings.HasPrefix(line, "IN:"):
			start = 0
		case strings.HasPrefix(line, "0x"):
			fields := strings.Fields(line[2:])
			if start == 0 {
				start = hex(fields[0])
				blocks[start] = nil
			}
			blocks[start] = append(blocks[start], uint32(hex(fields[1])))
		case strings.HasSuffix(line, "] main.boundary"):
			boundaries, thread = boundaries+1, line[:strings.Index(line, ":")+1]
		case boundaries == 1 && strings.HasPrefix(line, thread):
			block := blocks[hex(strings.Split(line, "/")[1])]
			if len(block) == 0 {
				check(errors.New("qemu listed no instructions for " + line))
			}
			parts[wholeScan] = append(parts[wholeScan], block...)
			if name := twin.FindStringSubmatch(line); name != nil {
				parts[name[1]] = append(parts[name[1]], block...)
			}
		}
	}
	check(lines.Err())
	if boundaries != 2 {
		check(fmt.Errorf("qemu's log has %d boundaries, not 2", boundaries))
	}
	return parts
}

// modelCycles returns how many cycles llvm-mca gives a run of instructions.
func modelCycles(processor string, instructions []uint32) (cycles float64) {
	var modelled []uint32
	for part := range slices.Chunk(instructions, max(stretchSize, len(instructions)/stretches+1)) {
		modelled = append(modelled, part[:min(len(part), stretchSize)]...)
	}
	var encoded []byte
	for _, word := range modelled {
		// A call becomes a jump, since what it calls follows. The model would charge 100 cycles.
		if word&0xFC000000 == 0x94000000 { // BL
			word &^= 1 << 31
		} else if word&0xFFFFFC1F == 0xD63F0000 { // BLR
			word &^= 1 << 21
		}
		encoded = fmt.Appendln(encoded, uint8(word), uint8(word>>8), uint8(word>>16), uint8(word>>24))
	}
	llvm := func(tool string, input []byte, args ...string) []byte {
		cmd := command(tool+"-19", append(args, "-mcpu="+processor)...)
		var warnings bytes.Buffer
		cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &warnings
		out, err := cmd.Output()
		if err != nil {
			check(fmt.Errorf("%s: %w\n%s", cmd.Path, err, &warnings))
		}
		return out
	}
	assembly := llvm("llvm-mc", encoded, "-triple=aarch64", "-disassemble")
	// The models lack the atomic instructions, of which a scan has a few for each call.
	report := llvm("llvm-mca", assembly, "-mtriple=aarch64", "-iterations=1", "-skip-unsupported-instructions=lack-sched", "-all-views=false", "-summary-view")
	_, total, _ := strings.Cut(string(report), "Total Cycles:")
	must(fmt.Sscan(total, &cycles))
	return cycles * float64(len(instructions)) / float64(len(modelled))
}
