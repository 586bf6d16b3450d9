package main

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

// folding is the builder's options, with a name.
type folding struct {
	name    string
	options builder.Options
}

var (
	byCase    = folding{"case", builder.Options{FoldCase: true}}
	byWidth   = folding{"case,width", builder.Options{FoldCase: true, FoldWidth: true}}
	byUnicode = folding{"case,unicode", builder.Options{FoldCase: true, FoldUnicode: true}}
	byAccents = folding{"case,accents", builder.Options{FoldCase: true, FoldAccents: true}}
	ignoring  = folding{"case,accents, ignoring", builder.Options{FoldCase: true, FoldAccents: true, IgnorePunct: true, IgnoreSymbol: true}}
)

// foldedScan is today's scan beside the last release's, which must find as many matches.
type foldedScan struct {
	dict    *loader.Dict
	release *server
}

func (w workload) folded(f folding) foldedScan {
	path := compile(w.name+" "+f.name, f.options, w.words())
	return foldedScan{must(loader.Open(path)), release(path)}
}

func (s foldedScan) contenders(path string, texts [][]byte) (ours, release contender) {
	return s.contendersWith(loader.ScanOptions{}, path, texts)
}

func (s foldedScan) contendersWith(o loader.ScanOptions, path string, texts [][]byte) (ours, release contender) {
	ours = scanningEach(s.dict, texts, o, 0)
	ours.want = ours.run()
	cut := wholeText
	if len(texts) > 1 {
		cut = eachLine
	}
	release = releaseScanning(s.release, path, cut, o, ours.want)
	race(1, release)
	return ours, release
}

// eachCut calls measure for a whole text, and for its lines.
func eachCut(text []byte, measure func(name string, texts [][]byte)) {
	measure("the text", [][]byte{text})
	measure("each line", messages(text, 0))
}

func benchFolded() {
	table("Short lists under folding: MB/s (times --fold case, or the last release)", "List", "A call for", "case", "case,width", "case,unicode", "case,accents, ignoring punct,symbol", "The last release")
	for _, w := range choose("en-5", "en-100", "en-5000", "zh-20000") {
		scans := []foldedScan{w.folded(byCase), w.folded(byWidth), w.folded(byUnicode), w.folded(ignoring)}
		eachCut(w.text(), func(name string, texts [][]byte) {
			all := make([]contender, len(scans)+1)
			for i, s := range scans {
				all[i], all[i+1] = s.contenders(w.textPath(), texts)
			}
			t, mb := race(*rounds, all...), megabytes(w.textPath())
			row("%s | %s | %.0f | %.0f (%.2f) | %.0f (%.2f) | %.0f (%.2f) | %.0f", w.name, name, mb/t[0], mb/t[1], t[0]/t[1], mb/t[2], t[0]/t[2], mb/t[3], t[4]/t[3], mb/t[4])
		})
		for _, s := range scans {
			s.release.close()
		}
	}

	table("Text that folding changes much: times the last release, for the text and for each line", "List", "Text", "case,width", "case,unicode", "case,accents, ignoring punct,symbol")
	for _, w := range choose("en-5", "en-100", "en-5000") {
		scans := []foldedScan{w.folded(byWidth), w.folded(byUnicode), w.folded(ignoring)}
		for _, path := range changedTexts() {
			cells := []any{w.name, filepath.Base(path)}
			for _, s := range scans {
				eachCut(must(os.ReadFile(path)), func(_ string, texts [][]byte) {
					ours, release := s.contenders(path, texts)
					t := race(*rounds, ours, release)
					cells = append(cells, t[1]/t[0])
				})
			}
			row("%s | %s | %.2f; %.2f | %.2f; %.2f | %.2f; %.2f", cells...)
		}
		for _, s := range scans {
			s.release.close()
		}
	}
}

// changedTexts writes French as it is and decomposed, and English with an emoji after every
// fourth word or so. It returns their paths.
func changedTexts() (paths []string) {
	french, english := workloadNamed("fr").text(), workloadNamed("en").text()
	french = french[:bytes.LastIndexByte(french[:min(len(french), 4e6)], '\n')+1]
	random, emoji := rand.New(rand.NewPCG(3, 3)), []string{"😂", "❤\uFE0F", "👍🏽", "🔥", "👩\u200D💻", "✨"}
	var chat []byte
	for word := range bytes.SplitAfterSeq(english[:4e6], []byte(" ")) {
		if chat = append(chat, word...); len(word) > 1 && random.IntN(4) == 0 {
			chat = append(chat, emoji[random.IntN(len(emoji))]...)
		}
	}
	for name, text := range map[string][]byte{"accents": french, "decomposed": norm.NFD.Bytes(french), "emoji": chat} {
		paths = append(paths, filepath.Join(scratch, name))
		check(os.WriteFile(paths[len(paths)-1], text, 0o600))
	}
	slices.Sort(paths)
	return paths
}
