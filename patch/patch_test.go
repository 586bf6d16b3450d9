package patch_test

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/loader"
	"github.com/datdict/datdict/patch"
)

var kinds = []builder.Options{
	{}, {Binary: true}, {Binary: true, FoldCase: true}, {FoldCase: true, FoldWidth: true}, {FoldCase: true, Wildcards: true, ExactCapitals: true},
	{FoldSpace: true, IgnoreChars: "#", FoldMap: map[rune]string{'é': "ab"}}, {Keys: builder.Domains}, {Keys: builder.Addresses},
}

type dice struct{ *rand.Rand }

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

// text is made of all that a patch's syntax, an editor or a terminal might take amiss.
func (d dice) text(binary bool) (s string) {
	for range 1 + d.IntN(3) {
		s += pick(d, "a", "b", "AB", "ab", "é", "地", " ", "\t", "\n", "\r", `\`, "#", "=", "?", "*", "->", "+", "\x00", "\x1b", "\ufeff", "\u202e", "\u3000", "\u0085", "\ufffd", "🍵", "\U000e0041")
		if binary && d.IntN(4) == 0 {
			s += pick(d, "\xff", "\xc3", "\x80")
		}
	}
	return s
}

func (d dice) entry(o builder.Options, rich bool) (e builder.Entry) {
	switch o.Keys {
	case builder.Domains:
		e.Word = pick(d, "", "*.", "full:", "@@", "@@*.") + pick(d, "", "a.", "a-b.", "b.a.", "Bücher.") + pick(d, "test", "a.test", "example")
	case builder.Addresses:
		e.Word = fmt.Sprintf(pick(d, "10.%d.0.0/16", "10.0.%d.1", "%d.0.0.0/8", "10.0.0.1-10.0.0.1%d", "2001:db8:%d::/48", "::%d"), d.IntN(4))
	default:
		e.Word = d.text(o.Binary)
	}
	if rich {
		e.Weight, e.HasWeight = pick[int64](d, 0, 0, 0, 1, -7, math.MinInt64, math.MaxInt64), d.IntN(4) == 0
		for range d.IntN(3) {
			e.Values = append(e.Values, d.text(true))
		}
		if d.IntN(4) == 0 {
			e.Condition = pick(d, format.WordEdge, format.WordStart, format.WordEnd, format.WholeWord|format.Capitals)
		}
	}
	return e
}

// edition returns the next version of a list, and its options.
func (d dice) edition(o builder.Options, list []builder.Entry) (builder.Options, []builder.Entry) {
	gone, rich := d.IntN(5), d.IntN(3) > 0
	list = slices.DeleteFunc(slices.Clone(list), func(builder.Entry) bool { return d.IntN(4) < gone })
	for i := range list {
		if word := list[i].Word; d.IntN(4) == 0 {
			list[i] = d.entry(o, rich)
			list[i].Word = word
		}
	}
	for range d.IntN(3) * d.IntN(20) {
		list = slices.Insert(list, d.IntN(len(list)+1), d.entry(o, rich))
	}
	o.Wildcards = o.Wildcards != (o.Keys == builder.Words && d.IntN(8) == 0)
	o.Meta = map[string]string{pick(d, "version", `#\`): pick(d, "", "1", d.text(false))}
	return o, list
}

// saved returns a patch as it might arrive.
func (d dice) saved(text string) string {
	switch d.IntN(6) {
	case 4:
		return strings.ReplaceAll(text, "\n", "\r")
	case 0:
		return "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n")
	case 1: // as Windows PowerShell redirects
		var wide []byte
		for _, unit := range utf16.Encode([]rune("\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"))) {
			wide = append(wide, byte(unit), byte(unit>>8))
		}
		return string(wide)
	case 2:
		return gzipped(text)
	case 3:
		return string(zstd.EncodeTo(nil, []byte(text)))
	}
	return text
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	must(w.Write([]byte(text)))
	check(w.Close())
	return packed.String()
}

func TestPatchingByADiffGivesTheOther(t *testing.T) {
	w := newWorkshop(t)
	for seed := range 96 {
		d := dice{rand.New(rand.NewPCG(uint64(seed), 23))}
		opts := kinds[seed%len(kinds)]
		opts.Compact, opts.NoScan = d.IntN(2) == 0, d.IntN(4) == 0
		opts, list := d.edition(opts, nil)
		first := w.compile(opts, list...)
		last, chain := first, []string{}
		for range 1 + d.IntN(3) {
			opts, list = d.edition(opts, list)
			other := opts
			other.Compact = !opts.Compact
			next, converted := w.compile(opts, list...), w.compile(other, list...)
			text, differ := diff(last, converted)
			same := slices.Equal(listing(last), listing(next))
			if digest(next) != digest(converted) || (digest(last) == digest(next)) != same || differ == bytes.Equal(last, next) {
				t.Fatalf("seed %d: the digests or the verdict are wrong for\n%s", seed, text)
			}
			if !utf8.ValidString(text) || strings.ContainsFunc(text, func(c rune) bool { return !unicode.IsGraphic(c) && c != '\t' && c != '\n' }) || strings.Contains(text, " \n") {
				t.Fatalf("seed %d: %q is not plain text", seed, text)
			}
			last, chain = next, append(chain, d.saved(text))
		}
		if got, err := w.apply(first, builder.Options{Memory: pick[int64](d, 0, builder.MinMemory)}, chain...); err != nil || !bytes.Equal(got, last) {
			t.Fatalf("seed %d: %v: got %v, want %v, from %q", seed, err, listing(got), listing(last), chain)
		}
	}
}

func TestADiffHoldsOnlyTheChanges(t *testing.T) {
	w, opts := newWorkshop(t), builder.Options{FoldCase: true, Meta: map[string]string{"gone": "x", "kept": "y"}}
	old := w.compile(opts, append(words("same paris"), builder.Entry{Word: "fig", Values: []string{"a"}}, builder.Entry{Word: "pear", Weight: 9, Values: []string{"a"}})...)
	opts.Meta = map[string]string{"kept": "y", "new": "a\nb"}
	text, _ := diff(old, w.compile(opts, append(words("same Paris"), builder.Entry{Word: "kiwi", Condition: format.WordStart}, builder.Entry{Word: "pear", Weight: 2, Values: []string{"a"}})...))
	lines := strings.Split(text, "\n")
	if want := []string{"- fig\t=a", "+ kiwi\t?start", "- paris", "+ Paris", "~ pear\t#9\t->\t#2", "meta gone", "meta new\ta\\nb"}; !slices.Equal(lines[3:len(lines)-2], want) {
		t.Errorf("got\n%s", text)
	}
}

func TestACutOrAlteredPatchIsRefused(t *testing.T) {
	w := newWorkshop(t)
	next := w.compile(builder.Options{Meta: map[string]string{"v": "2"}}, builder.Entry{Word: "b", Weight: 3}, builder.Entry{Word: "c", Values: []string{"x"}})
	old := w.compile(builder.Options{}, words("a b")...)
	text, _ := diff(old, next)
	var spoiled []string
	for at := range len(text) - 1 {
		spoiled = append(spoiled, text[:at], text[:at]+string(text[at]^1)+text[at+1:])
	}
	lines := strings.SplitAfter(text, "\n")
	for i := range len(lines) - 1 {
		spoiled = append(spoiled, strings.Join(lines[:i], "")+strings.Join(lines[i+1:], ""), strings.Join(lines[i+1:], ""))
	}
	for _, bad := range append(spoiled, text+text, text+"+ d\n") {
		if got, err := w.apply(old, builder.Options{}, bad); !errors.Is(err, patch.ErrBadPatch) && !errors.Is(err, loader.ErrVersion) || !bytes.Equal(got, old) {
			t.Fatalf("got %v from %q", err, bad)
		}
	}
	for _, packed := range []string{gzipped("+ c\n+ d\n"), string(zstd.EncodeTo(nil, []byte("+ c\n+ d\n")))} {
		spoiled = []string{packed[:len(packed)-1] + "?"}
		for at := 1; at < len(packed); at++ {
			spoiled = append(spoiled, packed[:at])
		}
		for _, bad := range spoiled {
			if got, err := w.apply(old, builder.Options{}, bad); !errors.Is(err, patch.ErrBadPatch) || !bytes.Equal(got, old) {
				t.Fatalf("got %v from %q", err, bad)
			}
		}
	}
}

func TestAFailedDownloadIsNoBadPatch(t *testing.T) {
	w := newWorkshop(t)
	old := open(w.compile(builder.Options{}, words("a b")...))
	for _, failure := range []error{errors.New("connection reset"), fmt.Errorf("connection closed: %w", io.EOF)} {
		for _, start := range []string{"", "+ c\n", string(zstd.EncodeTo(nil, []byte("+ c\n"))[:8])} {
			_, err := patch.Apply(w.ctx, old, w.path, builder.Options{}, io.MultiReader(strings.NewReader(start), iotest.ErrReader(failure)))
			if !errors.Is(err, failure) || errors.Is(err, patch.ErrBadPatch) {
				t.Errorf("after %q: got %v", start, err)
			}
		}
	}
}

func TestAPatchForOtherContentIsRefused(t *testing.T) {
	w := newWorkshop(t)
	var files [][]byte
	var steps []string
	for i, list := range []string{"a", "a b", "a b c", "a b c d"} {
		if files = append(files, w.compile(builder.Options{}, words(list)...)); i > 0 {
			text, _ := diff(files[i-1], files[i])
			steps = append(steps, text)
		}
	}
	for _, c := range []struct {
		from    int
		patches []string
		want    string
	}{
		{0, steps[1:2], "patch 1: the patch was made for other content: it starts from the digest " + digest(files[1])},
		{2, steps[:2], "applied already"},
		{0, []string{steps[0], steps[2]}, "patch 2: the patch was made for other content: it does not start from the result of patch 1"},
		{0, []string{"+ x", steps[1]}, "patch 2: the patch was made for other content: it starts from"},
		{0, []string{steps[0], "- c", steps[2]}, `patch 2: line 1: the patch was made for other content: "c" is not there`},
		{0, []string{"\n+ a"}, `line 2: the patch was made for other content: "a" is there already`},
		{0, []string{"~ a\t#4\t->\t#5"}, "does not hold"},
	} {
		if got, err := w.apply(files[c.from], builder.Options{}, c.patches...); !errors.Is(err, patch.ErrMismatch) || !strings.Contains(err.Error(), c.want) || !bytes.Equal(got, files[3]) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
	if got, err := w.apply(files[0], builder.Options{}, steps[0], "+ c", steps[2]); err != nil || !bytes.Equal(got, files[3]) {
		t.Errorf("a chain with a patch written by hand gave %v", err)
	}
	// The text is whole, but does not lead where it says.
	lie := fmt.Sprintf("from %s\nto %s\n+ x\n", digest(files[0]), digest(files[1]))
	if got, err := w.apply(files[0], builder.Options{}, fmt.Sprintf("%send %x\n", lie, sha256.Sum256([]byte(lie)))); !errors.Is(err, patch.ErrBadPatch) || !strings.Contains(err.Error(), "the result has the digest") || !bytes.Equal(got, files[3]) {
		t.Errorf("a wrong result gave %v", err)
	}
}

func TestPatchesWrittenByHand(t *testing.T) {
	w := newWorkshop(t)
	plain, moderated := builder.Options{}, builder.Options{FoldCase: true, Wildcards: true, ExactCapitals: true}
	names, networks := builder.Options{Keys: builder.Domains}, builder.Options{Keys: builder.Addresses}
	for _, c := range []struct {
		opts            builder.Options
		old, text, want string
	}{
		{plain, "m", "# a remark\n\n+z\t=1\t=1\t=\t=2\n+\ta b \t #3\n~ m\t#-1\n~ m\t=v", `"a b"#3?0 "m"#-1?0="v" "z"#0?0="1"="2"`},
		{plain, "m", "+ a\t=1\n~ a\t=\n- m", `"a"#0?0`},
		{moderated, "darn*", "+ US\n+ heck\t?end\n~ DARN\t#2", `"darn"#2?5 "heck"#0?3 "US"#0?15`},
		{names, "a.test", "- A.test.\n+ *.Bücher.test", `"*.xn--bcher-kva.test"#0?0`},
		{networks, "10.0.0.1", "- 10.0.0.1\n+ 10.0.0.1-10.0.0.3\t=x", `"10.0.0.1/32"#0?0="x" "10.0.0.2/31"#0?0="x"`},
		{plain, "m", "+ a\r+ b\t=1\r\r- m\r", `"a"#0?0 "b"#0?0="1"`},
		{plain, "m", "\u3000+\u3000地\u3000铁\u3000\t\u3000#3\u3000\n-\u3000m", `"地\u3000铁"#3?0`},
		{plain, "m", "+ a\ufeff- m", `"a"#0?0`},

		{plain, "m", "+ a\r\n+ b\r+ c\t3", "line 3: "},
		{plain, "m", "+ a\u3000#3", `write the space as \u3000`},
		{plain, "m", "+\u00a0a", "starts or ends with U+00A0"},
		{plain, "m", "+ a\u2003\t#1", "starts or ends with U+2003"},
		{plain, "m", "+ \u3000", "the word is missing"},
		{plain, "m", "+ a #3", "line 1: put a tab before"},
		{plain, "m", "+ a\t3", "is out of place"},
		{plain, "m", "+ a\t#1.5", "no whole number"},
		{plain, "m", "+ a\t?soon", "no condition"},
		{plain, "m", "+ a\t?whole,capitals", "folds case"},
		{plain, "m", "set exact-capitals\tyes", "line 1: only a dictionary that folds case"},
		{names, "a.test", "set wildcards\tyes", "line 1: a rule can have no condition"},
		{plain, "m", "~ m", "changes nothing"},
		{plain, "m", "+", "the word is missing"},
		{plain, "m", `+ C:\dir`, "no escape"},
		{plain, "m", `+ a\`, "no escape"},
		{plain, "m", `+ \xff`, "not UTF-8"},
		{plain, "m", "+ " + strings.Repeat("a", format.MaxWordLen+1), "longer than the limit"},
		{plain, "m", "apple", "does not belong"},
		{plain, "m", "datdict patch 2\n+ a", "upgrade"},
		{plain, "m", "meta a\t" + strings.Repeat("a", 70000), "the limit is 65535"},
		{moderated, "m", "+ darn*", "?start"},
		{builder.Options{IgnorePunct: true}, "m", "+ ...", "leave nothing"},
		{names, "a.test", "+ a b", "no domain name"},
		{names, "a.test", "+ b.test\t?whole", "no condition"},
		{networks, "::1", "+ 10.0.0.1/8", "host bits"},
	} {
		got, err := w.apply(w.compile(c.opts, words(c.old)...), builder.Options{}, c.text)
		if err == nil && strings.Join(listing(got), " ") != c.want || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60q: got %v, %v", c.text, listing(got), err)
		}
	}
}

func TestIncomparableDictionaries(t *testing.T) {
	w := newWorkshop(t)
	var files [][]byte
	for _, opts := range kinds {
		files = append(files, w.compile(opts))
	}
	for i, a := range files {
		for _, b := range files[:i] {
			var out bytes.Buffer
			if _, err := patch.Diff(&out, open(a), open(b)); !errors.Is(err, patch.ErrIncomparable) || out.Len() > 0 || digest(a) == digest(b) {
				t.Errorf("%+v: got %v", kinds[i], err)
			}
		}
	}
}

func TestTheDigestDisregardsTheOrderOfIgnoredCharacters(t *testing.T) {
	w := newWorkshop(t)
	a, b := w.compile(builder.Options{IgnoreChars: "é*x"}, words("m")...), w.compile(builder.Options{IgnoreChars: "xé**"}, words("m")...)
	if text, differ := diff(a, b); differ || digest(a) != digest(b) {
		t.Errorf("they differ: %s", text)
	}
}

// More changes than the budget holds, out of order, and a value longer than a wordlist's row.
func TestALargePatch(t *testing.T) {
	w, long := newWorkshop(t), strings.Repeat("v", 17<<20)
	if testing.Short() {
		long = long[:1<<20]
	}
	text, list := []byte("+ long\t="+long+"\n"), []builder.Entry{{Word: "long", Values: []string{long}}}
	for i := range 40_000 {
		word := fmt.Sprint(i * 7919 % 40_009)
		text, list = fmt.Appendf(text, "+ %s\n", word), append(list, builder.Entry{Word: word})
	}
	want := w.compile(builder.Options{}, list...)
	if got, err := w.apply(w.compile(builder.Options{}), builder.Options{Memory: builder.MinMemory}, string(text)); err != nil || !bytes.Equal(got, want) {
		t.Errorf("the result differs: %v", err)
	}
}

// A file of networks does not say that it is compact, but its values show it.
func TestSqueezedValuesStaySo(t *testing.T) {
	w, opts := newWorkshop(t), builder.Options{Keys: builder.Addresses, Compact: true}
	list := []builder.Entry{{Word: "::1", Values: []string{strings.Repeat("a long value, ", 2000)}}, {Word: "::2"}}
	want := w.compile(opts, list...)
	if got, err := w.apply(w.compile(opts, list[0]), builder.Options{}, "+ ::2"); err != nil || !bytes.Equal(got, want) {
		t.Errorf("the result differs: %v", err)
	}
}

func TestDamageIsNotPassedOn(t *testing.T) {
	w := newWorkshop(t)
	sound := w.compile(builder.Options{}, builder.Entry{Word: "a", Values: []string{"value"}})
	damaged := bytes.Replace(sound, []byte("value"), []byte("valve"), 1)
	_, digestErr := patch.Digest(open(damaged))
	_, diffErr := patch.Diff(new(bytes.Buffer), open(sound), open(damaged))
	_, applyErr := w.apply(damaged, builder.Options{}, "+ b")
	for _, err := range []error{digestErr, diffErr, applyErr} {
		if !errors.Is(err, loader.ErrCorrupt) {
			t.Errorf("got %v", err)
		}
	}
}
