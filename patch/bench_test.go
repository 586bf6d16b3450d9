package patch_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
)

// BenchmarkGrowth shows that ten times the size takes about ten times as long.
func BenchmarkGrowth(b *testing.B) {
	run := func(name string, opts builder.Options, old builder.Entry, text string) {
		b.Run(name, func(b *testing.B) {
			w := newWorkshop(b)
			file := w.compile(opts, old)
			for b.Loop() {
				must(w.apply(file, builder.Options{}, text))
			}
		})
	}
	for _, megabytes := range []int{10, 100} {
		run(fmt.Sprintf("line/%dMB", megabytes), builder.Options{}, builder.Entry{Word: "a"}, "+ b\t="+strings.Repeat("v", megabytes<<20))
	}
	for _, n := range []int{10_000, 100_000} {
		word := builder.Entry{Word: "a"}
		for i := range n {
			word.Values = append(word.Values, fmt.Sprint("value ", i))
		}
		run(fmt.Sprintf("fields/%d", n), builder.Options{}, builder.Entry{Word: "a"}, "~ a\t="+strings.Join(word.Values, "\t="))
		for layout, opts := range map[string]builder.Options{"array": {}, "compact": {Compact: true}} {
			run(fmt.Sprintf("values/%s/%d", layout, n), opts, word, strings.Repeat("~ a\t#1\n", n))
		}
	}
}
