package wildcard

import (
	"strings"
	"testing"

	"github.com/datdict/datdict/format"
)

func TestQuotedWordsAreReadAsTheyWere(t *testing.T) {
	words := []string{""}
	for i := 0; len(words[i]) < 6; i++ {
		words = append(words, words[i]+"a", words[i]+"*", words[i]+`\`)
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
