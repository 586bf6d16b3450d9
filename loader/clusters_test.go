package loader_test

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

var graphemeTests = flag.String("graphemes", "", "the path of Unicode's GraphemeBreakTest.txt")

// Each character is a word, or none is, so that every cut is tempting.
func TestUnicodesClusters(t *testing.T) {
	if *graphemeTests == "" {
		t.Skip("needs -graphemes")
	}
	texts, chars := map[string]map[int64]bool{}, []string{}
	for line := range strings.Lines(string(must(os.ReadFile(*graphemeTests)))) {
		row, _, _ := strings.Cut(line, "#")
		text, breaks := "", map[int64]bool{}
		for field := range strings.FieldsSeq(row) {
			var char rune
			if field == "÷" {
				breaks[int64(len(text))] = true
			} else if _, err := fmt.Sscanf(field, "%X", &char); err == nil {
				text, chars = text+string(char), append(chars, string(char))
			}
		}
		texts[text] = breaks
	}
	if len(texts) < 500 {
		t.Fatalf("only %d rows were read", len(texts))
	}
	none, each := newPair(t, builder.Options{}, bare("z")).dict, newPair(t, builder.Options{}, bare(chars...)).dict
	for text, breaks := range texts {
		for _, s := range []loader.Segmenter{none.Segmenter(loader.SegmentOptions{}), each.Segmenter(loader.SegmentOptions{}), none.Segmenter(loader.SegmentOptions{Words: true, Also: each})} {
			for _, token := range append(must(s.AppendTokensString(nil, text)), streamTokens(t, s, text, newWorld(0).reader(text, 1))...) {
				if !breaks[token.Start] || !breaks[token.End] {
					t.Errorf("%+q has the token %+q", text, text[token.Start:token.End])
				}
			}
		}
	}
}
