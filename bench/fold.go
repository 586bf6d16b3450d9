package main

import (
	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

// counted is a contender whose answer is what a first scan, and a second that reads the
// compact layout in place, agree on.
func counted(opts builder.Options, words []string, text []byte) contender {
	d := open("folded", opts, words)
	opts.Compact = true
	return scanning(d, text, loader.ScanOptions{}, count(open("folded", opts, words), text, loader.ScanOptions{}))
}

func benchFold() {
	table("Folding: MB/s (times --fold case; times its matches)", "List", "case", "case,width", "case,unicode", "All folds", "And ignoring punct,symbol", "And ignoring all")
	for _, w := range choose("en", "zh", "ja", "sparse") {
		words, text := w.words(), w.text()
		all := builder.Options{FoldCase: true, FoldWidth: true, FoldUnicode: true, FoldAccents: true, FoldSpace: true, FoldPunct: true, FoldMap: map[rune]string{'賭': "赌", '@': "a"}}
		some := all
		some.IgnorePunct, some.IgnoreSymbol = true, true
		most := some
		most.IgnoreSpace, most.IgnoreDigit = true, true
		var contenders []contender
		for _, opts := range []builder.Options{{FoldCase: true}, {FoldCase: true, FoldWidth: true}, {FoldCase: true, FoldUnicode: true}, all, some, most} {
			contenders = append(contenders, counted(opts, words, text))
		}
		t, mb := race(*rounds, contenders...), float64(len(text))/1e6
		cells := []any{w.name, mb / t[0]}
		for i, c := range contenders[1:] {
			cells = append(cells, mb/t[i+1], t[0]/t[i+1], float64(c.want)/float64(contenders[0].want))
		}
		row("%s | %.0f | %.0f (%.2f; %.2f) | %.0f (%.2f; %.2f) | %.0f (%.2f; %.2f) | %.0f (%.2f; %.2f) | %.0f (%.2f; %.2f)", cells...)
	}

	table("Decomposed text: MB/s", "List", "Folds", "datdict", "x/text, then a scan", "Ratio")
	for _, w := range []workload{workloadNamed("fr"), {name: "ko", textName: "ko"}} {
		words, text := w.words(), norm.NFD.Bytes(w.text())
		for _, foldCase := range []bool{false, true} {
			var normalized []byte
			normalize := func(text []byte) []byte {
				if foldCase {
					text = cases.Fold().Bytes(text)
				}
				normalized = norm.NFKC.Append(normalized[:0], text...)
				return normalized
			}
			var plain []string
			for _, word := range words {
				plain = append(plain, string(normalize([]byte(word))))
			}
			d := open("normalized", builder.Options{}, plain)
			peer := func() uint64 { return count(d, normalize(text), loader.ScanOptions{}) }
			t := race(*rounds, counted(builder.Options{FoldCase: foldCase, FoldUnicode: true}, words, text), contender{"x/text", peer(), peer})
			mb := float64(len(text)) / 1e6
			row("%s | %s | %.0f | %.0f | %.1f", w.name, map[bool]string{false: "unicode", true: "case,unicode"}[foldCase], mb/t[0], mb/t[1], t[1]/t[0])
		}
	}
}
