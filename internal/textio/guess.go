package textio

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/text/chars"
)

// unmarked returns the UTF-16 or UTF-32 that a sample without a mark is plainly
// in, or the zero Encoding.
func unmarked(sample []byte) (best Encoding) {
	nul := bytes.IndexByte(sample, 0)
	if nul < 0 {
		return best
	}
	for _, e := range unicodes {
		if i := bytes.Index(sample, []byte(e.mark)); e.unit > 1 && 0 < i && i <= nul && utf8.Valid(sample[:i]) {
			return best // a UTF-8 file, and then one that brings its own mark
		}
	}
	// UTF-8 with a stray NUL must not pass, so what could be that needs more proof.
	narrow := validPrefix(sample) && !bytes.ContainsFunc(sample, func(r rune) bool { return r != 0 && isControl(r) })
	newlineBytes := bytes.Count(sample, []byte{'\n'})
	most := 0
	for _, e := range unicodes {
		if e.unit == 1 {
			continue
		}
		var chars, latin, ends, bad int
		stray := newlineBytes // that are not line ends, if this is the encoding
		for r, size := e.decodeRune(sample); size > 0; r, size = e.decodeRune(sample[chars*e.unit:]) {
			chars += size / e.unit
			switch {
			case !utf8.ValidRune(r) || r == 0:
				bad++
			case isLineEnd(r):
				ends, stray = ends+1, stray-1
			case r == '上': // the one common character that holds that byte
				stray--
			case r <= unicode.MaxLatin1 && !isControl(r):
				latin++
			}
		}
		lined := ends > 0 && (stray <= 0 || !narrow && ends*4 >= newlineBytes)
		plain := e.unit == 4 || lined || latin*4 >= chars*3 || !narrow && newlineBytes == 0 && latin > 0
		// A line end weighs more: U+4E00 in the wrong order is the letter N.
		if score := 1 + latin + 4*ends; plain && chars > 0 && bad*50 <= chars && score > most {
			best, most = e, score
		}
	}
	return best
}

func isControl(r rune) bool { return r < ' ' && r != '\t' && !isLineEnd(r) }

// validPrefix reports whether sample is UTF-8, perhaps cut inside a character.
func validPrefix(sample []byte) bool { return utf8.Valid(sample[:chars.Finished(sample)]) }

// candidate is an encoding that Guess may suggest.
type candidate struct {
	name string
	// For a double-byte encoding, pairs of bounds on the first byte of its
	// everyday characters, and the least second byte.
	leads string
	trail byte
	// For a single-byte encoding, the script of its letters.
	script *unicode.RangeTable
}

// candidates are in the order that breaks ties: the narrower or commoner first.
var candidates = []candidate{
	{name: "windows-1252", script: unicode.Latin},
	{name: "euc-kr", leads: "\xb0\xc8", trail: 0xa1},
	{name: "euc-jp", leads: "\xa1\xa1\xa3\xa5\xb0\xcf", trail: 0xa1},
	{name: "gbk", leads: "\xa1\xa1\xa3\xa3\xa8\xa8\xb0\xd7", trail: 0xa1},
	{name: "shift_jis", leads: "\x81\x83\x88\x98"},
	{name: "big5", leads: "\xa1\xa1\xa4\xc6"},
	{name: "windows-1251", script: unicode.Cyrillic},
	{name: "windows-1250", script: unicode.Latin},
	{name: "iso-8859-2", script: unicode.Latin},
	{name: "koi8-r", script: unicode.Cyrillic},
	{name: "windows-1253", script: unicode.Greek},
	{name: "windows-1256", script: unicode.Arabic},
	{name: "windows-1255", script: unicode.Hebrew},
	{name: "windows-874", script: unicode.Thai},
}

// Guess returns up to three encodings that a sample which is not UTF-8 may be
// in, the likeliest first.
func Guess(sample []byte) []string {
	sample = sample[:min(len(sample), sampleSize)]
	if e := unmarked(sample); e.name != "" {
		return []string{e.name}
	}
	var names []string
	scores := map[string]float64{}
	for _, c := range candidates {
		if scores[c.name] = c.score(sample); scores[c.name] > 0 {
			names = append(names, c.name)
		}
	}
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(scores[b], scores[a]) })
	names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return scores[name] < scores[names[0]]*0.6 })
	return names[:min(len(names), 3)]
}

// score is the share of a sample's characters beyond ASCII that are everyday
// ones in the encoding, less a penalty for those that do not decode.
func (c candidate) score(sample []byte) float64 {
	decoded, _ := registered(c.name).NewDecoder().Bytes(sample) // it replaces, and never fails
	text := []rune(strings.TrimSuffix(string(decoded), replacement))
	var usual, all, bad float64
	for i, r := range text {
		if r < utf8.RuneSelf {
			continue
		}
		all++
		if r == utf8.RuneError {
			bad++
		} else if c.script != nil && c.fits(text, i) {
			usual++
		}
	}
	for i := 0; c.script == nil && i+1 < len(sample); i++ {
		if lead := sample[i]; lead >= utf8.RuneSelf {
			i++
			for j := 0; j < len(c.leads); j += 2 {
				if c.leads[j] <= lead && lead <= c.leads[j+1] && sample[i] >= c.trail {
					usual++
				}
			}
		}
	}
	// Bytes seldom pair up by chance, so even rare double-byte characters count.
	credit := 0.01
	if c.script == nil {
		credit = 0.4
	}
	return (usual + (all-usual)*credit - 10*bad) / max(all, 1)
}

// fits reports whether text[i] stands as a letter of the script would in a word:
// an accented one beside a plain one, any other among its own kind.
func (c candidate) fits(text []rune, i int) bool {
	before, after := ' ', ' '
	if i > 0 {
		before = text[i-1]
	}
	if i+1 < len(text) {
		after = text[i+1]
	}
	plain := func(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }
	if !unicode.Is(c.script, text[i]) || unicode.IsUpper(text[i]) && unicode.IsLetter(before) {
		return false
	}
	if plain(before) || plain(after) {
		return c.script == unicode.Latin
	}
	return c.script != unicode.Latin && (unicode.Is(c.script, before) || unicode.Is(c.script, after))
}

// Suspect returns the likely encodings of a sample of text that is plainly not
// UTF-8, and nil for any other: UTF-8 with a few stray bytes, or binary data.
func Suspect(sample []byte) []string {
	sample = sample[:min(len(sample), sampleSize)]
	if e := unmarked(sample); e.name != "" && len(sample) >= 8 {
		return []string{e.name}
	}
	if bytes.Contains(sample, []byte("\x1b$B")) && bytes.Contains(sample, []byte("\x1b(")) {
		return []string{"iso-2022-jp"}
	}
	if bytes.IndexByte(sample, 0) >= 0 || validPrefix(sample) {
		return nil
	}
	good, bad := countWide(sample[:chars.Finished(sample)])
	if bad < 3 || bad <= good || bad*200 < len(sample) {
		return nil
	}
	return Guess(sample)
}

// PlainlyUTF8 reports whether a sample that was given another encoding is more
// likely UTF-8, and would read differently as that.
func (e Encoding) PlainlyUTF8(sample []byte) bool {
	if e.unit == 1 || e.IsBinary() || bytes.IndexByte(sample, 0) >= 0 {
		return false
	}
	if e.unit > 1 {
		return validPrefix(sample) && bytes.IndexByte(sample, '\n') >= 0
	}
	good, bad := countWide(sample[:chars.Finished(sample)])
	return good > 2*bad
}
