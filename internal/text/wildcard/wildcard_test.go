package wildcard

import (
	"strings"
	"testing"

	"github.com/datdict/datdict/format"
)

func TestQuotedWordsAreReadAsTheyWere(t *testing.T) {
	words := []string{""}
	for i := 0; len(words[i]) < 6; i++ {
		words = append(words, words[i]+"a", words[i]+"*", words[i]+"＊", words[i]+`\`)
	}
	for _, word := range words[1:] {
		if got, needs := Parse(Quote(word)); got != word || needs != format.WholeWord {
			t.Errorf("%q came back as %q, %04b", word, got, needs)
		}
		if got, needs := Parse("*" + Quote(word) + "*"); !strings.HasSuffix(word, `\`) && (got != word || needs != 0) {
			t.Errorf("%q between stars came back as %q, %04b", word, got, needs)
		}
	}
}

func TestStarsAsPeopleTypeThem(t *testing.T) {
	for _, c := range []struct {
		listed, word string
		needs        format.Condition
	}{
		{"darn＊", "darn", format.WordStart}, {"darn *", "darn", format.WordStart}, {"＊\u3000darn", "darn", format.WordEnd},
		{"* oh my *", "oh my", 0}, {`darn \＊`, "darn ＊", format.WholeWord}, {"f＊ck", "f＊ck", format.WholeWord}, {"* *", " ", 0},
	} {
		if word, needs := Parse(c.listed); word != c.word || needs != c.needs {
			t.Errorf("%q gives %q, %04b", c.listed, word, needs)
		}
	}
	for word, want := range map[string]bool{"darn*": true, "darn＊": true, `\bdarn\w*`: false, "d[a4]rn*": false, "* item": false} {
		if Likely(word) != want {
			t.Errorf("Likely(%q) is not %v", word, want)
		}
	}
}
