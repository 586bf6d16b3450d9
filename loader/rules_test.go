package loader_test

import (
	"errors"
	"net/netip"
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/internal/scan"
	"github.com/datdict/datdict/loader"
)

func openRules(t testing.TB, opts builder.Options, keys builder.Keys, rules ...string) *loader.Dict {
	opts.Keys = keys
	return must(loader.Options{Verify: true, Expand: loader.ExpandAtOpen}.OpenBytes(compileBytes(t, opts, bare(rules...))))
}

func listRules(d *loader.Dict) (rules []string) {
	for _, e := range collect(d.Complete("")) {
		rules = append(rules, e.Word)
	}
	return rules
}

// ruleFor returns the rule that covers a query, or "".
func ruleFor(d *loader.Dict, query string) string {
	id, ok, err := d.Lookup(query)
	if check(err); !ok {
		return ""
	}
	return must(d.Entry(id)).Word
}

func TestNames(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		d := openRules(t, opts, builder.Domains, "Junk.test.", ".dot.test", "*.below.test", "full:exact.test", "@@ok.junk.test", "deep.ok.junk.test", "Bücher.test", "例子。测试")
		equal(t, "the list", listRules(d), []string{
			"*.below.test", "dot.test", "full:exact.test", "junk.test", "@@ok.junk.test", "deep.ok.junk.test", "xn--bcher-kva.test", "xn--fsqu00a.xn--0zwm56d",
		})
		for query, want := range map[string]string{
			"junk.test": "junk.test", "mx.junk.test": "junk.test", "JUNK.test.": "junk.test", "ü.junk.test": "junk.test", "ｊｕｎｋ．test": "junk.test", "_dmarc.dot.test": "dot.test",
			"a.below.test": "*.below.test", "exact.test": "full:exact.test", "BÜCHER.test": "xn--bcher-kva.test", "www.XN--bcher-kva.test": "xn--bcher-kva.test", "例子.测试": "xn--fsqu00a.xn--0zwm56d",
			"ⓙunk.test": "junk.test", "bu\u0308cher.test": "xn--bcher-kva.test", " junk.test\t": "junk.test", "\u00A0junk.test.\r\n": "junk.test", "ⓞk.junk.test": "", "a\u200D.junk.test": "",
			"no-junk.test": "", "junk.test.example": "", "below.test": "", "a.exact.test": "", "ok.junk.test": "", "deep.ok.junk.test": "", "test": "",
			"": "", ".junk.test": "", "a..junk.test": "", "junk.test..": "", "a b.junk.test": "", "me@a.junk.test": "", "\xFF.junk.test": "", "junk\x0Etest": "", strings.Repeat("a", 64) + ".junk.test": "",
		} {
			if got := ruleFor(d, query); got != want {
				t.Errorf("%q is covered by %q, want %q", query, got, want)
			}
		}
	})
}

func TestAListedNameCoversItself(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		for _, name := range []string{
			"İstanbul.test", "ⓙunk.test", "bu\u0308cher.test", "ΣΟΦΟΣ.test", "faß.test", "ﬁx.test", "ｶﾞｽ.test", "\u1112\u1161\u11AB.test", "ju\u00ADnk.test", "web３.test", "a①.test",
			"i❤.test", "www.i❤u.test", "col·legi.test", "例子abc.test", "क्\u200Dष.test", "हिन्दी.test", "تست.test", "𝐣𝐮𝐧𝐤.𝐭𝐞𝐬𝐭",
		} {
			d := openRules(t, opts, builder.Domains, name)
			equal(t, "Lookup", []string{ruleFor(d, name)}, listRules(d), name)
			equal(t, "Scan", collect(d.ScanString("“"+name+"” ", loader.ScanOptions{})), []loader.Match{{Start: 3, End: int64(3 + len(name))}}, name)
		}
	})
}

func (w *world) name() string {
	labels := make([]string, 1+w.IntN(4))
	for i := range labels {
		labels[i] = pick(w, "a", "b", "a-b", "seven77", "eight888", "sixteen-letters6", "bücher", "例え", "πολύ-x", "ⓐ", "bu\u0308cher", "ß")
	}
	return strings.Join(labels, ".")
}

func nameWorld(seed int) (*world, []string) {
	w, rules := newWorld(seed), []string(nil)
	for range pick(w, 0, 3, 30, 300) {
		name := w.name()
		rules = append(rules, pick(w, "", "", "*.", "full:")+name)
		if w.IntN(8) == 0 && strings.Contains(name, ".") {
			rules[len(rules)-1] = "@@" + rules[len(rules)-1]
		}
	}
	return w, rules
}

func TestNamesRandom(t *testing.T) {
	t.Parallel()
	for seed := range rounds(60) {
		w, rules := nameWorld(seed)
		d := openRules(t, builder.Options{Compact: seed%2 == 0}, builder.Domains, rules...)
		listed := listRules(d)
		equal(t, "the list, compiled again", listRules(openRules(t, builder.Options{Compact: seed%2 == 1}, builder.Domains, listed...)), listed)
		for range 200 {
			query := pick(w, "", "", "A.", "-.", ".", "x y.") + pick(w, strings.ToUpper, strings.Clone)(w.name()) + pick(w, "", "", ".", "。", " ")
			var got []string
			for _, m := range collect(d.Prefixes(query)) {
				got = append(got, listed[m.ID])
			}
			want := naive.CoveringNames(listed, query)
			equal(t, "Prefixes", got, want, seed, query)
			equal(t, "Lookup", []string{ruleFor(d, query)}, append([]string{""}, want...)[len(want):], seed, query)
		}
	}
}

// In these texts, each match stands between « and ».
var (
	namesInText = []string{
		"no-junk.test junk.test.example «mx.junk.test»", "«JUNK.test». «junk.test»... -«junk.test»-, see...«junk.test»",
		`GET http://«a.junk.test»:80/x?to=me%40«b.junk.test» junk.test@else.example me@«junk.test»`,
		`{"host":"«junk.test»","text":"a\n«junk.test»\u003c«a.junk.test»","url":"http:\/\/«junk.test»\/"}`,
		"client 10.0.0.1#53 («a.junk.test»): query: «a.junk.test» IN A; reply «junk.test». is 10.0.0.1", "IP «junk.test».443 > «a.junk.test».7: junk.test.2",
		"请访问«junk.test»。«junk.test»에서 «junk.test».谢谢 «例子.test»", "«bücher.test» «www.bücher.test» éjunk.test junk.testé “«junk.test»”",
		"«ⓙunk.test» «www.juⓝk.test» «junk.tesⓣ» ⓐjunk.test junk.test１ «bu\u0308cher.test» «www.ju\u200Bnk.te\u00ADst» \u200B«junk.test»\u200B «junk.teﬆ»",
		"①«junk.test»™ ①«例子.test» a.example👉«www.junk.test»👈 a.example请访问«a.junk.test» a.example。«junk.test» 请访问ok.junk.test 👉ok.junk.test «例子.test».",
		strings.Repeat("é.", 300) + "junk.test " + strings.Repeat("中.", 300) + "中«junk.test» " + strings.Repeat("❤.", 30) + " «é.é.junk.test»",
		"ok.junk.test a.ok.junk.test test " + strings.Repeat("a.", 200) + "junk.test", "%61junk.test «_srv.junk.test» junk_test",
		`\x22«junk.test»\x22 \xE8\xAE\xBF«junk.test» \u8bbf«a.junk.test» \u201c«junk.test» \ud83d\ude00«junk.test» %E8%AE%BF«junk.test» %252F«junk.test» #011«junk.test»`,
		`b%C3%BCcher.test b\xc3\xbccher.test b\u00fccher.test \x61junk.test %2561junk.test #013junk.test \\«nas.junk.test»\share \\n«junk.test»`,
		"\x1b[31m«junk.test»\x1b[0m \x1b[1;38;2;255;255;255m«a.junk.test» \x1b[m\x1b[K«junk.test» \\u001b[1;32m«junk.test» [31mjunk.test ;«m.junk.test» [«mx.junk.test»]",
	}
	addressesInText = []string{
		"110.1.2.3 10.1.2.345 1.10.1.2.3 10.1.2.3.4 v10.1.2.3 10.1.2.3a 10.1.2.03 10.1.2.3.in-addr.arpa 10.1.2",
		`«10.1.2.3» - - [01/Jan/2024:12:34:56 +0000] "GET / HTTP/1.1" from «10.1.2.3». «10.1.2.3»:80 («10.1.0.0»/16)`,
		"IP «10.1.2.3».443 > «10.1.2.4».7: src:«10.1.2.3» to...«10.1.2.3» «10.1.2.3»:«10.1.2.4» «10.1.2.3»-«10.1.2.9» 9.9.9.9:«10.1.2.3»",
		`{"ip":"«10.1.2.3»","a":"x\n«10.1.2.3»\u003e«10.1.2.3»"} ?q=%20«10.1.2.3» me@[«10.1.2.3»] 来自«10.1.2.3»的`,
		"[«2001:db8::1»]:80 «2001:DB8::1».443: «2001:db8::». IPv6:«2001:db8::1»: «2001:db8:0:0:0:0:0:1»:8080 «2001:db8::1»%eth0 «::ffff:10.1.2.3» «::ffff:a01:203»",
		"12001:db8::1 2001:db8::12345 2001:db8::1g 2001:db8::1::2 std::vector 2001:db8:aa:bb:cc:dd:ee:ff:ab:cd 12:34:56 2001:db9::1",
		`\x22«10.1.2.3»\x22 \u8bbf«10.1.2.3» \u201c«2001:db8::1» %C3%A9«10.1.2.3» %252C«10.1.2.3» #011«10.1.2.3» \x3110.1.2.3 \nx10.1.2.3`,
		"\x1b[31m«10.1.2.3»\x1b[0m \x1b[1;38;2;255;255;255m«2001:db8::1» \x1b[m\x1b[K«10.1.2.3» #033[1;32m«10.1.2.3» [31m10.1.2.3",
	}
)

// unmark returns a text without its marks, and the matches that they showed.
func unmark(d *loader.Dict, marked string) (text string, matches []loader.Match) {
	for i, part := range strings.FieldsFunc(" "+marked, func(char rune) bool { return char == '«' || char == '»' }) {
		if i%2 == 1 {
			id, _, err := d.Lookup(part)
			matches = append(matches, loader.Match{Start: int64(len(text) - 1), End: int64(len(text) - 1 + len(part)), ID: must(id, err)})
		}
		text += part
	}
	return text[1:], matches
}

func TestRulesInText(t *testing.T) {
	t.Parallel()
	names := []string{"junk.test", "@@ok.junk.test", "bücher.test", "例子.test", "cher.test"}
	for d, samples := range map[*loader.Dict][]string{
		openRules(t, builder.Options{}, builder.Domains, names...):                         namesInText,
		openRules(t, builder.Options{Compact: true}, builder.Domains, names...):            namesInText,
		openRules(t, builder.Options{}, builder.Addresses, "10.1.0.0/16", "2001:db8::/32"): addressesInText,
	} {
		w, texts := newWorld(0), slices.Clone(samples)
		for range rounds(20) { // the same at every place in a window, and on lines of any length
			long := ""
			for len(long) < 9000 {
				long += pick(w, samples...) + pick(w, " ", " ", " \n", strings.Repeat(" ", 1+w.IntN(900)))
			}
			texts = append(texts, long)
		}
		for _, marked := range texts {
			text, want := unmark(d, marked)
			for _, kernel := range scan.Kernels {
				d.UseKernel(kernel)
				d.Engine().Window = pick(w, 16, scan.MaxWindow)
				o := pick(w, scanOptions...)
				equal(t, "Scan", collect(d.ScanString(text, o)), want, kernel.Name, marked)
				equal(t, "ScanReader", streamMatches(d, w.reader(text, pick(w, 1, 700)), o), want, kernel.Name, marked)
			}
			equal(t, "Count", must(d.Count(w.reader(text, 700), loader.ScanOptions{})), tallies(want), marked)
			var covered []naive.Match
			for _, m := range want {
				covered = append(covered, naive.Match(m))
			}
			equal(t, "Replace", []byte(mask(d, w, text, loader.ReplaceOptions{Mask: "*"})), []byte(masked(text, covered)), marked)

			var got, lines []int
			for i, line := range strings.Split(marked, "\n") {
				if strings.Contains(line, "«") {
					lines = append(lines, i+1)
				}
			}
			d.SetLongLine(pick(w, 5, 1<<20))
			for line, err := range d.Grep(w.reader(text, 700), loader.GrepOptions{Overflow: new(memoryFile)}) {
				got = append(got, must(int(line.Number), err))
			}
			equal(t, "Grep", got, lines, marked)
		}
	}
}

func TestAddresses(t *testing.T) {
	d := openRules(t, builder.Options{}, builder.Addresses, "10.1.0.0/16", "10.0.0.7-10.0.0.16", "::/0", "::ffff:10.1.2.0/120")
	equal(t, "the list", listRules(d), []string{"10.0.0.7/32", "10.0.0.8/29", "10.0.0.16/32", "10.1.0.0/16", "10.1.2.0/24", "::/0"})
	for query, want := range map[string]string{
		"10.1.9.9": "10.1.0.0/16", "::ffff:10.1.2.3": "10.1.2.0/24", "fe80::1%eth0": "::/0", "11.0.0.0": "", "::ffff:11.0.0.0": "", "10.1.0.0/16": "", "10.1.2": "", "name.test": "",
		"10.1.9.9 ": "10.1.0.0/16", "\t::1\r\n": "::/0", "10.1. 9.9": "",
	} {
		addr, _ := netip.ParseAddr(strings.TrimSpace(query)) // what is none is the zero Addr
		if id, ok, err := d.LookupAddr(addr); ruleFor(d, query) != want || err != nil || ok != (want != "") || ok && must(d.Entry(id)).Word != want {
			t.Errorf("%q is covered by %q and by ID %d, %v; want %q", query, ruleFor(d, query), id, err, want)
		}
	}
	check(d.Close())
	if _, _, err := d.LookupAddr(netip.IPv6Loopback()); !errors.Is(err, loader.ErrClosed) || !errors.Is(firstError(d.Merged()), loader.ErrClosed) {
		t.Errorf("after Close: %v", err)
	}
}

func TestQueriesWithNoMeaning(t *testing.T) {
	names, words := openRules(t, builder.Options{Compact: true}, builder.Domains, "a.test"), newPair(t, builder.Options{}, bare("a")).dict
	c := names.Cursor()
	_, _, addrErr := words.LookupAddr(netip.IPv6Loopback())
	for i, err := range []error{
		firstError(names.Complete("a")), firstError(names.Top("a")), firstError(names.Fuzzy("a", 1)), firstError(names.Matching("a")),
		firstError(names.CompleteFuzzy("a", 1)), firstError(names.States()), c.Err(), firstError(names.Merged()), addrErr,
	} {
		if !errors.Is(err, errors.ErrUnsupported) {
			t.Errorf("query %d gave %v", i, err)
		}
	}
}
