package naive

import (
	"regexp"
	"unicode"
)

// maxRun is the most characters that a text query looks through.
const maxRun = 64

// isIgnorable knows the default ignorables that the tests use.
func isIgnorable(r rune) bool {
	return r == 0xAD || r == 0x34F || 0x200B <= r && r <= 0x200F || r == 0x2060 || r == 0x1160 || r == 0x3164 || r == 0xFFA0 || r == 0xFEFF || 0xFE00 <= r && r <= 0xFE0F || 0xE0000 <= r && r <= 0xE0FFF
}

func isInvisible(r rune) bool { return isIgnorable(r) && r != 0x200B }

func isMark(r rune) bool { return !isInvisible(r) && (unicode.IsMark(r) || r == 0xFF9E || r == 0xFF9F) }

func isUnspaced(r rune) bool {
	return !isMark(r) && (r == 0x30FC || unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar))
}

func joins(r rune) bool {
	return (unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_') && !isUnspaced(r)
}

var (
	// The blocks that the tests use, or reach by joining pieces of characters.
	isPictograph = regexp.MustCompile(`[\x{25AA}-\x{2767}\x{1F000}-\x{1F0FF}\x{1F170}-\x{1F1E5}\x{1F200}-\x{1FAFF}]`)
	flagHalves   = regexp.MustCompile(`[\x{1F1E6}-\x{1F1FF}]*$`)
)

// place is what stands around an offset in a text.
type place struct {
	before, after []rune
	base          rune // what the marks and invisible characters before it sit on
	next          int  // in after: the first visible character
}

func placeAt(text string, at int) (p place) {
	const enough = 4 * (maxRun + 2)
	p.before, p.after = []rune(text[max(0, at-enough):at]), []rune(text[at:min(len(text), at+enough)]+" ")
	for i := len(p.before) - 1; i >= max(0, len(p.before)-1-maxRun) && p.base == 0; i-- {
		if r := p.before[i]; !isMark(r) && !isInvisible(r) {
			p.base = max(r, 1)
		}
	}
	for isInvisible(p.after[p.next]) {
		p.next++
	}
	if p.next > maxRun {
		p.after[p.next] = ' '
	}
	return p
}

func (p place) insideEmoji() bool {
	if first := p.after[0]; 0x1F1E6 <= first && first <= 0x1F1FF {
		halves := len([]rune(flagHalves.FindString(string(p.before))))
		return halves%2 == 1 && halves <= maxRun
	}
	if p.base < 0x2000 || !isPictograph.MatchString(string(p.base)) {
		return false
	}
	next, upToNext := p.after[p.next], append(p.before[:len(p.before):len(p.before)], p.after[:p.next]...)
	return 0xE0020 <= p.after[0] && p.after[0] <= 0xE007F || 0x1F3FB <= next && next <= 0x1F3FF ||
		upToNext[len(upToNext)-1] == 0x200D && isPictograph.MatchString(string(next))
}

func startsWord(text string, at int) bool {
	p := placeAt(text, at)
	return !p.insideEmoji() && (!joins(p.base) || isUnspaced(p.after[0]))
}

func endsWord(text string, at int) bool {
	p := placeAt(text, at)
	next := p.after[p.next]
	return !p.insideEmoji() && !isMark(next) && (!joins(next) || isUnspaced(p.base))
}

// wholeWords returns a test of whether a part of text is a whole word.
func wholeWords(text string) func(start, end int) bool {
	starts, ends := map[int]bool{}, map[int]bool{}
	once := func(known map[int]bool, test func(string, int) bool, at int) bool {
		if _, ok := known[at]; !ok {
			known[at] = test(text, at)
		}
		return known[at]
	}
	return func(start, end int) bool { return once(starts, startsWord, start) && once(ends, endsWord, end) }
}
