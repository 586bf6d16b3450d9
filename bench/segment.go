package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/datdict/datdict/loader"
)

// chineseTokens counts the tokens that start with a Chinese character. Segmenters differ
// in what they make of the rest.
func chineseTokens(d *loader.Dict, text []byte) (n uint64) {
	for _, t := range must(d.AppendTokens(nil, text)) {
		if c, _ := utf8.DecodeRune(text[t.Start:]); '\u4E00' <= c && c <= '\u9FD5' {
			n++
		}
	}
	return n
}

// segmenting makes a call for each of texts.
func segmenting(d *loader.Dict, texts [][]byte, want uint64) contender {
	var tokens []loader.Match
	return contender{"AppendTokens", want, func() (n uint64) {
		for _, text := range texts {
			tokens = must(d.AppendTokens(tokens[:0], text))
			n += uint64(len(tokens))
		}
		return n
	}}
}

func benchSegment() {
	list, zh := filepath.Join(*corpora, "raw-jieba.txt"), workloadNamed("zh")
	array, compact := filepath.Join(scratch, "jieba.dat"), filepath.Join(scratch, "jieba-compact.dat")
	output("datc", "--quiet", list, "--format", "fields", "-o", array)
	output("datc", "--quiet", array, "--compact", "-o", compact)
	d, text, peer := must(loader.Open(array)), zh.text(), buildCrate("jieba")
	defer func() { check(d.Close()) }()

	endless := bytes.Join(bytes.Fields(text), nil)
	endlessPath := filepath.Join(scratch, "endless.txt")
	check(os.WriteFile(endlessPath, endless, 0o666))

	table("Segmenting Chinese with jieba's dictionary, on one core: MB/s",
		"A call for", "AppendTokens", "SegmentReader", "Scan", "jieba-rs", "datdict / jieba-rs", "datdict / Scan")
	for _, c := range []struct {
		name, path, unit string
		texts            [][]byte
	}{
		{"the text", zh.textPath(), "text", [][]byte{text}},
		{"each line", zh.textPath(), "lines", slices.Collect(bytes.Lines(text))},
		{"the text without white space", endlessPath, "text", [][]byte{endless}},
	} {
		whole := bytes.Join(c.texts, nil)
		want := uint64(len(must(d.AppendTokens(nil, whole))))
		scan := contender{"Scan", count(d, whole, loader.ScanOptions{}), func() (matches uint64) {
			for _, text := range c.texts {
				matches += count(d, text, loader.ScanOptions{})
			}
			return matches
		}}
		var stream, jieba contender
		if len(c.texts) == 1 {
			stream = contender{"SegmentReader", want, func() (n uint64) {
				for _, err := range d.SegmentReader(bytes.NewReader(whole)) {
					check(err)
					n++
				}
				return n
			}}
		}
		if peer != "" {
			chinese := chineseTokens(d, whole)
			jieba = contender{"jieba-rs", chinese, func() (n uint64) {
				must(fmt.Sscan(string(must(command(peer, list, c.path, c.unit).Output())), &selfTimed, &n))
				if max(n, chinese)-min(n, chinese) <= chinese/1000 { // It rounds otherwise, so near ties may differ.
					return chinese
				}
				return n
			}}
		}
		t, mb := race(min(*rounds, 3), segmenting(d, c.texts, want), stream, scan, jieba), float64(len(whole))/1e6
		if c.name == "the text" {
			noteHeadline("Segmenting Chinese", mb, []float64{t[0], t[3]}, "jieba-rs")
		}
		row("%s | %.0f | %.0f | %.0f | %.0f | %.2f | %.2f", c.name, mb/t[0], mb/t[1], mb/t[2], mb/t[3], t[3]/t[0], t[2]/t[0])
	}

	table("Opening jieba's dictionary and cutting a first sentence: ms", "Double array", "Compact")
	first := func(path string) contender {
		return contender{path, 4, func() uint64 {
			start := time.Now()
			d := must(loader.Open(path))
			tokens := must(d.AppendTokensString(nil, "我来到北京清华大学"))
			selfTimed = time.Since(start).Seconds()
			check(d.Close())
			return uint64(len(tokens))
		}}
	}
	t := race(*rounds, first(array), first(compact))
	row("%.1f | %.1f", 1e3*t[0], 1e3*t[1])
}
