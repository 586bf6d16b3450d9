package loader_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/format"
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

// A word may have a condition that no option of its dictionary implies.
func TestAWholeLineMeetsItsWordsCondition(t *testing.T) {
	path := filepath.Join(t.TempDir(), "us.dat")
	b := must(builder.New(t.Context(), path, builder.Options{FoldCase: true}))
	must(0, b.Add(builder.Entry{Word: "US", Condition: format.Capitals, HasCondition: true}))
	must(b.Finish())
	d := must(loader.OpenBytes(must(os.ReadFile(path))))
	var got []string
	for line, err := range d.Grep(strings.NewReader("us\nUS\n"), loader.GrepOptions{WholeLine: true}) {
		got = append(got, must(string(line.Text), err))
	}
	equal(t, "Grep", got, []string{"US"})
}
