package textio

import (
	"strings"
	"testing"
)

// watch feeds text in blocks of a size, and returns how many samples it drew.
func watch(text string, size int) (samples int) {
	var w Watcher
	for last := false; !last; {
		n := min(size, len(text))
		last = n == 0
		if w.Feed([]byte(text[:n]), last) != nil {
			samples++
		}
		text = text[n:]
	}
	return samples
}

func TestWatcher(t *testing.T) {
	for text, want := range map[string]int{
		"": 0, "plain\n": 0, "é中😀é中😀\ufffd": 0, "中文词典 \xff 中文\n": 0, "中文词典\xe4\xb8": 0, "中文词典\xe4\n中😀": 0, "\x00\x01\xff\xfe": 0,
		"at a caf\xe9 today": 1, "caf\xe9": 1, "caf\xe9\n": 1, "\xe9t\xe9\n\xe9t\xe9\n": 1, "中文词典\ncaf\xe9\n中文": 1, "\x93quoted\x94": 1,
		"a\xe9\xe8": 1, "a\xf0\x9f": 1, "é\xa9": 1,
		strings.Repeat("ascii\n", 500) + encode("gbk", "这是一个中文的文件\n"): 1,
	} {
		for _, size := range []int{1, 2, 3, 4, 5, 7, 1 << 16} {
			if got := watch(text, size); got != want {
				t.Errorf("%.40q in blocks of %d: %d samples, want %d", text, size, got, want)
			}
		}
	}
}
