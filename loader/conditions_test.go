package loader_test

import (
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

func TestConditionsOnAWord(t *testing.T) {
	wildcards, capitals := builder.Options{Wildcards: true}, builder.Options{FoldCase: true, ExactCapitals: true}
	for _, c := range []struct {
		opts              builder.Options
		words, text, want string
	}{
		{wildcards, "darn", "darn darned goshdarn", "**** darned goshdarn"},
		{wildcards, "darn*", "darn darned goshdarn", "**** ****ed goshdarn"},
		{wildcards, "*darn", "darn darned goshdarn", "**** darned gosh****"},
		{wildcards, "*darn*", "goshdarned", "gosh****ed"},
		{wildcards, "darn*|*darn", "darned goshdarn goshdarned", "****ed gosh**** goshdarned"},
		{wildcards, "red car|*carpet", "red carpet", "red ******"}, // the first hides no other
		{capitals, "US|New York", "tell us, US, new york", "tell us, **, ********"},
		{capitals, "US|us", "tell us", "tell **"},
		{capitals, "A|USA|sa", "usa", "u**"},
	} {
		for _, c.opts.Compact = range []bool{false, true} {
			p := newPair(t, c.opts, bare(strings.Split(c.words, "|")...))
			equal(t, "Replace", []string{mask(p.dict, newWorld(0), c.text, loader.ReplaceOptions{Mask: "*"})}, []string{c.want}, c.words)
			p.checkScans(t, c.text, oneByte(c.text))
		}
	}
}
