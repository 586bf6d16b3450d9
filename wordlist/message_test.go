package wordlist

import (
	"strings"
	"testing"
)

func TestMessages(t *testing.T) {
	late := strings.Repeat("word\n", 20000)
	for _, c := range []struct {
		name, in   string
		o          Options
		start, end string // what the message starts with, and then holds
	}{
		{"w", late + "\xd6\xd0\xce\xc4\n", Options{}, "error: w: line 20001:", "--encoding gbk"},
		{"w", "\xff\xfek\x00\n\x00apple\nfig\n", Options{}, "warning: w: line 2:", "appended"},
		{"w", "Route 66\nplan b\nNew York", Options{Filter: true, Format: Fields}, "warning: w: line 1:", `all of "Route 66"`},
		{"w.csv", "Smith, John;teacher\nDoe, Jane;doctor", Options{}, "warning: w.csv: line 1:", "--delimiter"},
		{"w.csv", ",word,n\n0,a,5\n1,b,6", Options{Header: true}, "warning: w.csv: line 1:", "--word-column"},
		{"w.dic", "hello\nTCP/IP", Options{}, "warning: w.dic: line 2:", "--format lines"},
		{"w.dic", "1\na\n1200\nb", Options{}, "warning: w.dic: line 3:", "count line"},
		{"w", "datdict patch 1\n+ kiwi", Options{}, "warning: w: line 1:", "--patch"},
		{"w", "kiwi\nlime", Options{Header: true, OneOfMany: true}, "warning: w: line 1:", "dropped as a header"},
		{"w", "    500 the\n     30 of", Options{}, "warning: w: line 1:", "--weight-column 1"},
		{"w", "1 the 500\n2 of 30", Options{Format: Fields}, "warning: w: line 1:", "come before the words"},
		{"w", "北京\tns\t3", Options{Format: Fields}, "warning: w: line 1:", "column flags"},
		{"w", "caf\xe9\n", Options{}, "error: w: line 1:", "--encoding windows-1252"},
		{"w", "a\n\x82\xb1\x82\xc6\x82\xce\n", encoded("euc-jp"), "error: w: line 2:", "--encoding shift_jis"},
		{"w", "\xff\xfea\x00\n\x00b", Options{}, "error: w: line 2:", "not valid UTF-16LE"},
		{"w", "a\nb\x00c\n", Options{}, "error: w: line 2:", "NUL"},
		{"w", "a\n" + strings.Repeat("b", 65536), Options{}, "error: w: line 2:", "65,535"},
		{"w", "a\n\tx", Options{}, "error: w: line 2:", "--word-column"},
		{"w", "a\tb\nc", Options{WordColumn: "2"}, "error: w: line 2:", "no column 2"},
		{"w", "a\tb", Options{WeightColumn: "3"}, "error: w:", "--weight-column"},
		{"w", "a\t9223372036854775808", Options{WeightColumn: "2"}, "error: w: line 1:", "64 bits"},
		{"w", "a 1\nb 1.5 n", Options{Format: Fields}, "error: w: line 2:", `"1.5"`},
		{"w", "a 1", Options{Format: Fields, WordColumn: "2"}, "error: w:", "no columns"},
		{"w", "0.0.0.0 a\nb c", Options{Format: Hosts}, "error: w: line 2:", "not an IP address"},
		{"w", "||a.org^", Options{Format: Hosts}, "error: w: line 1:", "no host name"},
		{"w.csv", "a\n\"b\nc", Options{SkipBadLines: true}, "error: w.csv: line 2:", "never closes"},
		{"w.csv", "\"a\nb\n\"c\"", Options{SkipBadLines: true}, "error: w.csv: line 1:", "line 3"},
		{"w.csv", "\"a\"b", Options{}, "error: w.csv: line 1:", "closing quote"},
		{"w.csv", "x,y\n", Options{WordColumn: "term"}, "error: w.csv: line 1:", `"x", "y"`},
		{"w.csv", "PK\x03\x04\x00xl/workbook.xml", Options{}, "error: w.csv is an Excel spreadsheet", "CSV"},
		{"w", "\xfd7zXZ\x00", Options{}, "error: w is an xz archive", "unpack"},
		{"w", "\x01\x02\x00\x00\x00\x90\x03\nab\n", Options{SkipBadLines: true}, "error: w is a binary file", "--encoding binary"},

		{"w", "naïve\ncaf\xe9\n", Options{}, "error: w: line 2:", "mend this row"},
		{"w", "naïve\n" + late + "caf\xe9\n", Options{}, "error: w: line 20002:", "mend this row"},
		{"w", "caf\xe9\n" + late + "naïve\n", Options{}, "error: w: line 1:", "mend this row"},
		{"w", "caf\xe9\n" + late + "naïve\n", Options{SkipBadLines: true}, "warning: w: skipped 1", "mend this row"},
		{"w", strings.Repeat("é\n", 9) + strings.Repeat("\xd6\xd0\n", 900), Options{}, "error: w: line 10:", "mend this row"},
		{"w", "naïve\nüber\nété\ncaf\xe9\n", encoded("latin1"), "warning: w: line 1:", "--encoding utf-8"},
		{"w", "a\n\xd6\xd0\n\xce\xc4\n", Options{SkipBadLines: true}, "error: w: 2 of 3 rows are bad", "--encoding"},
		{"w", "\xb5\tx\na\ty", Options{Header: true}, "error: w: line 1:", "not valid UTF-8"},
		{"w.csv", "apple,3\npear,4\nTotal,", Options{}, "warning: w.csv: line 3:", "--footer"},
		{"w", "北京 ns 20\n上海 ns 3\nNew York ns 5", Options{Format: Fields}, "warning: w: line 1:", "a value seems to follow"},
		{"w", "a\t1.000", Options{WeightColumn: "2"}, "warning: w: line 1:", "thousands"},
		{"w", "a\t1.25e1", Options{WeightColumn: "2"}, "error: w: line 1:", "not a whole number"},
		{"w", "a\t1e19", Options{WeightColumn: "2"}, "error: w: line 1:", "64 bits"},
		{"w.csv", "fig,1\n\"apple,2\npear,3\nplum\",4\nkiwi,5", Options{}, "warning: w.csv: line 2:", "closes on line 4"},
		{"w.csv", "fig,x\napple,\"y\npear,z,w\nplum,5\"\n", Options{}, "warning: w.csv: line 2:", "stray"},
		{"w.csv", "fig,x\napple,\"y\nplum,5\"\n", Options{}, "warning: w.csv: line 2:", "stray"},
		{"w.csv", "fig\n\"apple\npear\nplum\"\n", Options{}, "warning: w.csv: line 2:", "stray"},
		{"w", late + "// a remark\n" + late, Options{}, "warning: w: line 20001:", "--comment '//'"},
		{"w.csv", strings.Repeat("a,1\n", 9000) + "Total,9000\n,\n", Options{}, "warning: w.csv: line 9001:", "--footer"},
		{"w", "2 ice cream\n1 pie", Options{Delimiter: " ", WeightColumn: "1", WordColumn: "2"}, "warning: w: line 1:", "--word-column 2-"},

		{"w", "甲 3 n\n乙 4 v", Options{}, "warning: w: line 1:", "--format fields"},
		{"w", "# ads\n0.0.0.0 a.org", Options{}, "warning: w: line 1:", "--format hosts"},
		{"w", "2\na/S\nb", Options{}, "warning: w: line 1:", "--format hunspell"},
		{"w", "a,x\nb,y", Options{}, "warning: w: line 1:", "--format csv"},
		{"w.tsv", "a\tx\nb\t\"y\"\"\"", Options{}, "warning: w.tsv: line 1:", "--format csv"},
		{"w", "word\tvalue\na\tx", Options{}, "warning: w: line 1:", "--header"},
		{"w", "Keyword\na", Options{}, "warning: w: line 1:", "--header"},
		{"w.csv", "Stadt,Einwohner\na,1\nb,2", Options{}, "warning: w.csv: line 1:", "--header"},
		{"w", "word count\na 1", Options{Format: Fields}, "warning: w: line 1:", "--header"},
		{"w.csv", "Report,2024\n\nword,value\na,x", Options{}, "warning: w.csv: line 1:", "--skip-lines 2 --header"},
		{"w", "My list\t\n\na\tx\nb\ty\nc", Options{}, "warning: w: line 1:", "--skip-lines 2"},
		{"w.csv", "a;1,5\nb;2,5", Options{}, "warning: w.csv: line 1:", "--delimiter"},
		{"w.csv", "a;x\nb\nc", Options{}, "warning: w.csv: line 1:", "--delimiter"},
		{"w", "# My list\na", Options{}, "warning: w: line 1:", "--comment"},
		{"w", "<!DOCTYPE html>\n", Options{}, "warning: w: line 1:", "HTML"},
		{"w", "café", encoded("latin1"), "warning: w: line 1:", "--encoding utf-8"},
		{"w", "\x1b$BF|\x1b(B", Options{}, "warning: w: line 1:", "iso-2022-jp"},
		{"w", "caf\ufffd", Options{}, "warning: w: line 1:", "U+FFFD"},
		{"w", late + "a\u00a0", Options{}, "warning: w: line 20001:", "no-break"},
		{"w", "a\nb\ufeffc", Options{}, "warning: w: line 2:", "byte-order mark"},
		{"w", "a 1\nice cream", Options{Format: Fields}, "warning: w: line 2:", "no number"},
		{"w", "12 ab\n7 cd", Options{Format: Fields}, "warning: w: line 1:", "--weight-column 1"},
		{"w", "\\term{a}{x}\n\\term{b}{y}\n", Options{}, "warning: w: line 1:", "same punctuation"},
		{"w", "s/\\bthw\\b/the/\ns/\\banf\\b/and/\ns/\\bfo\\b/of/\n", Options{}, "warning: w: line 1:", "regular expressions"},
		{"w", "a.test\tREJECT\nok.a.test\tOK\n", names, "warning: w: line 2:", "seems to allow"},
		{"w", "domain:a.test\ndomain:b.test\nkeyword:c\n", names, "error: w: line 3:", "no domain name"},
		{"w", "10.0.0.1", Options{Format: Hosts}, "warning: w: line 1:", "--format lines"},
	} {
		if _, got := read(c.name, c.in, c.o); !strings.HasPrefix(got, c.start) || !strings.Contains(got, c.end) {
			t.Errorf("%.40q: got %q, want %q ... %q", c.in, got, c.start, c.end)
		}
	}
}

func TestOrdinaryListsRaiseNoAlarm(t *testing.T) {
	for _, in := range []string{
		"word\nwords\n", "name\nvalue\n", "1\n2\n3\n", "1,000\n2,000\n", "Smith, John\nDoe, Jane\n", "#tag\n#other\n",
		"ice cream\nhot dog\tfood\npie\tfood\n", "Windows 10\nLinux\nmacOS\n", "a\t1\nb\t2\n", "10.0.0.1\tprinter\n10.0.0.2\trouter\n",
		"a/b\nc/d\n", "[\n]\n{\n", "key\tllave\ndog\tperro\n", "à\nvoilà\n", "BZh\nGIF8\n",
		"NEW YORK CITY\nLOS ANGELES\nRIO DE JANEIRO\n", "give up on\ncome up to\nput up with\n", "10 Downing Street\n221 Baker Street\n",
		"Vitamin C\nPlan B\nHepatitis A\n", "Austin TX\nBoston MA\n", "well, well, well\n", "Category:Fruit\nCategory:Nuts\nCategory:Tea\n",
		"http://a.org/?q=1\nhttp://b.org/?q=2\n", "fe80::1\nabcd::2\n", "一寸光阴一寸金，寸金难买寸光阴\n人无远虑，必有近忧\n", "나는 너를 봐\n이 것 은 책\n",
		"卡拉 OK\n维生素 C\n", "#\n//\n--\n...\n---\n", "#\t5\nC#\t3\n", "a\t1\nb\t2\ntotal\t1\n", "sum\ntally\ntotal\n", "pear\n% of sales\nplum\n",
		"Star Wars: A New Hope\nMad Max: Fury Road\n", "'tis\n'twas\n", "Hello, world.\nGood night, all.\n", "[PAD]\n[UNK]\n##s\n",
		"darn*\nheck*\n", "*darn*\n*heck*\n*oh my*\n", "*.a.test\n*.b.test\n", "www.a.test\nwww.b.test\nwww.c.test\n", "ann@a.test\nbob@a.test\ncy@a.test\n",
		"a.test/x.php?q=1\nb.test/y.php?q=2\n", "/usr/lib/a.so\n/usr/lib/b.so\n", "C:\\Temp\\a.exe\nC:\\Temp\\b.exe\n", "+1 (555) 010-1234\n+1 (555) 010-4321\n",
		"sha256:0123456789abcdef0123456789abcdef\nsha256:f123456789abcdef0123456789abcdef\n", "CVE-2021-1\nCVE-2021-22\nCVE-2021-3\n", "to run\nto walk\nto sit\n",
		"Kent County\nLake County\nPolk County\n", "University of Oslo\nUniversity of Graz\nUniversity of Bath\n", "Acme LLC\nBolt LLC\nCask LLC\n", "a\tx\na\ty\nb\tz\n",
	} {
		if _, messages := read("w.txt", in, Options{}); messages != "" {
			t.Errorf("%q: %s", in, messages)
		}
	}
}

func TestSkipBadLines(t *testing.T) {
	in := "a,1\nb,x\n\"c\xff\nc\",2\n,3\n\"d\"d\n" + strings.Repeat("e", 65536) + ",4\n" + strings.Repeat("f,5\n", 4)
	got, messages := read("w.csv", in, Options{WeightColumn: "2", SkipBadLines: true})
	if got != "[a#1][f#5][f#5][f#5][f#5]" || !strings.Contains(messages, "skipped 5 bad lines; the first was line 2") {
		t.Errorf("got %q\n%s", got, messages)
	}
}
