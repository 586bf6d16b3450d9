package segment

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"
)

func TestLog(t *testing.T) {
	// These hold on every processor, to the last bit.
	for weight, want := range map[int64]Log{math.MinInt64: 0, 0: 0, 1: 0, 2: 1 << 24, 3: 26591258, 10: 55732705, math.MaxInt64: 63<<24 - 1} {
		if got := LogWeight(weight); got != want {
			t.Errorf("LogWeight(%d) = %d, want %d", weight, got, want)
		}
	}
	r := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		var total Total
		sum := 0.0
		for range r.IntN(9) {
			weight := int64(r.Uint64()) >> (r.IntN(2) * r.IntN(64))
			total.Add(weight)
			sum += float64(max(weight, 0))
		}
		if got, want := float64(total.Log()), math.Log2(max(sum, 2))*(1<<fraction); math.Abs(got-want) > 1.001 {
			t.Fatalf("the logarithm of %g is %f, not %f", sum, got, want)
		}
	}
}

func TestEverySpaceIsKnown(t *testing.T) {
	for c := range unicode.MaxRune {
		if lead := classes[string(c)[0]]; unicode.IsSpace(c) && lead != spaceLane && (lead&oddLane == 0 || traitsOf(c)&space == 0) {
			t.Errorf("%U", c)
		}
	}
}

// cut returns the tokens of a text, with a bar after each.
func cut(c *Cutter, words []string, weights []Log, total Log, text string) string {
	var tokens []Token
	c.Reset(total, Options{})
	for window := c.Begin([]byte(text), 0, true); window != nil; window = c.Begin([]byte(text), 0, true) {
		for end := range len(window) + 1 {
			for start := max(0, end-4); start < end; start++ {
				if id := slices.Index(words, string(window[start:end])); id >= 0 {
					Offer(c, []Token{{int64(start), int64(end), id}}, weights[id:])
				}
			}
		}
		tokens = Finish(tokens, c)
	}
	var out strings.Builder
	for _, t := range tokens {
		out.WriteString(text[t.Start:t.End] + "|")
	}
	return out.String()
}

// bestOfAll tries every cut, those with the shorter tokens at their end first.
func bestOfAll(words []string, weights []Log, total Log, text string) (best string, least int64) {
	for start := len(text) - 1; start >= 0; start-- {
		cost := int64(total) + 1
		if id := slices.Index(words, text[start:]); id >= 0 {
			cost = int64(total - weights[id])
		} else if start < len(text)-1 {
			continue
		}
		if before, sum := bestOfAll(words, weights, total, text[:start]); best == "" || sum+cost < least {
			best, least = before+text[start:]+"|", sum+cost
		}
	}
	return best, least
}

func TestEveryShortText(t *testing.T) {
	r, c := rand.New(rand.NewPCG(2, 2)), new(Cutter)
	spell := func(n int) (text string) { // The leading 1 of n marks its length.
		for ; n > 1; n /= 2 {
			text += string("+-"[n%2])
		}
		return text
	}
	for range 40 {
		var words []string
		var weights []Log
		for _, n := range r.Perm(30)[:1+r.IntN(12)] {
			words, weights = append(words, spell(n+2)), append(weights, Log(r.IntN(3))<<fraction) // few weights, for many ties
		}
		for n := range 1 << 9 {
			text := spell(n)
			if want, _ := bestOfAll(words, weights, 3<<fraction, text); cut(c, words, weights, 3<<fraction, text) != want {
				t.Fatalf("%q weighing %d: got %s, want %s", words, weights, cut(c, words, weights, 3<<fraction, text), want)
			}
		}
	}
}

func TestWindowsAgreeWhereCutsMeet(t *testing.T) {
	defer func() { Window = maxWindow }()
	r, c := rand.New(rand.NewPCG(3, 3)), new(Cutter)
	words, weights := []string{"+-", "-+", "++-", "-", "--+-"}, []Log{5 << 20, 9 << 20, 2 << 20, 7 << 20, 0}
	for range 50 {
		var text []byte
		for len(text) < 1000 {
			for range r.IntN(12) {
				text = append(text, "+-"[r.IntN(2)])
			}
			text = append(text, '.') // No word crosses it.
		}
		Window = maxWindow
		want := cut(c, words, weights, 4<<fraction, string(text))
		Window = 128 + r.IntN(100)
		if got := cut(c, words, weights, 4<<fraction, string(text)); got != want {
			t.Fatalf("window %d: got %s, want %s", Window, got, want)
		}
	}
}

// A character that is never looked at must not matter to clusters.
func TestPlainLeads(t *testing.T) {
	for c := rune(0x80); c < 0x10000; c++ {
		text := string(c)
		if classes[text[0]]&oddLane == 0 && (isCluster("a"+text) || isCluster(text+text) || !isCluster(text+"\u0301")) {
			t.Errorf("%U", c)
		}
	}
}
