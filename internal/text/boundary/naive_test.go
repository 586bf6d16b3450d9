package boundary

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/internal/text/chars"
)

func TestEveryPlaceInRandomTexts(t *testing.T) {
	Prepare()
	r := rand.New(rand.NewPCG(1, 1))
	for round := range 1500 {
		alphabet := [][]rune{
			[]rune("aZ7_ -.é中のーก\n"), []rune("a 中ｶﾞก\u0E48\u0301\u00AD\u200B\uFE0F"), []rune("a❤👩🏽\u200D\uFE0F🇦🇺\U000E0067\u20E3"),
		}[round%3]
		text := ""
		for range 2 + r.IntN(6) {
			times := 1
			if r.IntN(40) == 0 {
				times = chars.MaxRun - 1 + r.IntN(4)
			}
			text += strings.Repeat(string(alphabet[r.IntN(len(alphabet))]), times)
		}
		for at := range text {
			if starts, ends := naive.Boundaries(text, at); at > 0 && (Starts([]byte(text), at) != starts || Ends([]byte(text), at) != ends) {
				t.Fatalf("between %+q and %+q a word must start: %t, and end: %t", text[:at], text[at:], starts, ends)
			}
		}
		if !Starts([]byte(text), 0) || !Ends([]byte(text), len(text)) {
			t.Fatalf("%+q is no whole word in itself", text)
		}
	}
}
