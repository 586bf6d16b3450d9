package main

import (
	"strconv"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
)

func TestExamplesComeFromAcrossTheList(t *testing.T) {
	for _, size := range []int{3, 4, 32, 33, 1000, 65537} {
		var x examples
		for i := range size {
			x.offer(&builder.Entry{Word: strconv.Itoa(i)})
		}
		shown := x.three()
		if len(shown) != 3 {
			t.Fatalf("of %d, got %q", size, shown)
		}
		for i, text := range shown {
			n, _ := strconv.Atoi(strings.Trim(text, `"`))
			if off := n - i*(size-1)/2; max(off, -off) > 1+size/16 {
				t.Errorf("of %d, got %q", size, shown)
			}
		}
	}
}

func TestExamplesAreSafeOnATerminal(t *testing.T) {
	got := describe(&builder.Entry{Word: "a\x1b[2J\u00a0\xff", Values: []string{"\n", strings.Repeat("x", 99), "c", "d"}})
	if want := `"a\x1b[2J\u00a0\xff", value "\n", value "` + strings.Repeat("x", 60) + `"..., value "c", and 1 more value`; got != want {
		t.Errorf("got %s", got)
	}
}
