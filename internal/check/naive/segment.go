package naive

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// Segmentations tells which ways to cut a text are the most probable.
type Segmentations struct {
	dict     *Dict
	text     string
	clusters []string
	cuttable map[int64]bool
	forced   []Match
	words    []Match // those that may be chosen, in the order of their ends
	rarest   float64 // the cost of a character that no word covers
}

// Segment finds where text may be cut. Under wholeWords that is not inside a word or a number. also
// may be nil.
func (d *Dict) Segment(text string, wholeWords bool, also *Dict) *Segmentations {
	total := 0.0
	for _, e := range d.Entries {
		total += float64(max(e.Weight, 0))
	}
	s := &Segmentations{dict: d, text: text, cuttable: map[int64]bool{int64(len(text)): true}, rarest: math.Log2(max(total, 2))}
	for rest := text; rest != ""; {
		at, cluster := len(text)-len(rest), rest[:1]
		if !d.Binary {
			cluster, _, _, _ = uniseg.FirstGraphemeClusterInString(rest, -1)
		}
		s.cuttable[int64(at)] = at == 0 || !wholeWords || !s.insideWord(at)
		s.clusters, rest = append(s.clusters, cluster), rest[len(cluster):]
	}
	cutsAnother := func(m Match) bool { return !s.cuttable[m.Start] || !s.cuttable[m.End] }
	if also != nil {
		s.forced = Longest(slices.DeleteFunc(also.Scan(text, false, false), func(m Match) bool {
			return cutsAnother(m) || strings.Contains(text[m.Start:m.End], "\n")
		}))
		for i := range s.forced {
			s.forced[i].ID += len(d.Entries)
		}
	}
	s.words = slices.DeleteFunc(d.Scan(text, false, false), func(m Match) bool {
		return cutsAnother(m) || strings.ContainsFunc(text[m.Start:m.End], s.isSpace) ||
			slices.ContainsFunc(s.forced, func(f Match) bool { return f.Start < m.End && m.Start < f.End })
	})
	return s
}

func (s *Segmentations) isSpace(c rune) bool {
	return unicode.IsSpace(c) && (c < utf8.RuneSelf || !s.dict.Binary)
}

func (s *Segmentations) insideWord(at int) bool {
	digit := func(c rune, _ int) bool { return unicode.IsDigit(c) && (c < utf8.RuneSelf || !s.dict.Binary) }
	for _, sign := range []int{at - 1, at} {
		if strings.ContainsRune(".,", rune(s.text[sign])) && digit(utf8.DecodeLastRuneInString(s.text[:sign])) && digit(utf8.DecodeRuneInString(s.text[sign+1:])) {
			return true
		}
	}
	return (!s.dict.Binary || s.text[at-1]|s.text[at] < utf8.RuneSelf) && !startsWord(s.text, at) && !endsWord(s.text, at)
}

// tokens returns the cut in which some words are chosen.
func (s *Segmentations) tokens(chosen []Match) (tokens []Match) {
	end, afterLetter := int64(0), false
	for _, cluster := range s.clusters {
		start := end
		first, _ := utf8.DecodeRuneInString(cluster)
		end += int64(len(cluster))
		isLetter, n := joins(first) && first != '_' && !isMark(first) && !isInvisible(first), len(tokens)-1
		switch i := slices.IndexFunc(chosen, func(m Match) bool { return m.Start <= start && start < m.End }); {
		case i >= 0:
			if isLetter = false; chosen[i].Start == start {
				tokens = append(tokens, chosen[i])
			}
		case strings.TrimFunc(cluster, s.isSpace) == "":
		case n >= 0 && tokens[n].End == start && (!s.cuttable[start] || isLetter && afterLetter):
			tokens[n].End, isLetter = end, afterLetter
		default:
			tokens = append(tokens, Match{start, end, -1})
		}
		afterLetter = isLetter
	}
	return tokens
}

// gain is how many bits more probable a word is than its characters.
func (s *Segmentations) gain(m Match) float64 {
	chars := int(m.End - m.Start)
	if !s.dict.Binary {
		chars = utf8.RuneCountInString(s.text[m.Start:m.End])
	}
	return float64(chars-1)*s.rarest + math.Log2(float64(max(s.dict.Entries[m.ID].Weight, 1)))
}

// Regret returns by how many bits some tokens are less probable than the best cut. It is
// infinite if they are no cut of the text at all.
func (s *Segmentations) Regret(tokens []Match) float64 {
	chosen, gained := slices.Clone(s.forced), 0.0
	for _, t := range tokens {
		if slices.Contains(s.words, t) {
			chosen, gained = append(chosen, t), gained+s.gain(t)
		}
	}
	if !slices.Equal(tokens, s.tokens(chosen)) {
		return math.Inf(1)
	}
	best := make([]float64, len(s.text)+1) // by offset: the most that the words before it gain
	for end, words := 1, s.words; end < len(best); end++ {
		for best[end] = best[end-1]; len(words) > 0 && words[0].End == int64(end); words = words[1:] {
			best[end] = max(best[end], best[words[0].Start]+s.gain(words[0]))
		}
	}
	return best[len(s.text)] - gained
}
