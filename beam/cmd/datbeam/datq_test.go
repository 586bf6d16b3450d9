package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
)

// prose returns a text that has matches of every dictionary in corpus.
func prose(seed uint64, size int) string {
	words := []string{
		"she", "he", "hers", "ushers", "SHE", "ｓｈｅ", "new", "new", "york", "york", "New", "café", "cafe\u0301", "北京大学", "😀", `a\b`, "\xFF",
		"ads.example.com", "ok.example.com", "http://x.tracker.net/a", "10.1.2.3:80", "10.200.0.1", "[2001:db8::1]", "filler", "and", "more", "padding",
	}
	gaps := []string{" ", " ", " ", ", ", "\n", "\r\n", "\t", " \n\n  ", "", "\nshe\n"}
	random := rand.New(rand.NewPCG(seed, 0))
	var text strings.Builder
	for text.Len() < size {
		text.WriteString(gaps[random.IntN(len(gaps))] + words[random.IntN(len(words))])
	}
	return text.String()
}

// corpus makes dictionaries, one large file and many small ones.
func corpus(t *testing.T) folder {
	f := newFolder(t)
	f.save("words.csv", "she,pronoun\nshe,\"a\t\"\"b\"\"\"\nhe,x\nhers,x\nnew york,x\n\"york\nnew\",x\ncafé,x\n北京,x\na\\b,x\n")
	f.save("allow.txt", "ushers\nyork new york\n")
	f.save("names.txt", "example.com\n@@ok.example.com\n*.tracker.net\n")
	f.save("nets.txt", "10.0.0.0/8\n10.1.0.0/16\n2001:db8::/32\n")
	f.save("bytes.txt", "\xFF\t\xFE\nshe\n")
	f.run(`datc words.csv --value-column 2 -o words.dat &&
		datc words.csv --value-column 2 --fold case,width,accents,space --compact -o folded.dat.zst &&
		datc allow.txt --fold space && datc names.txt --keys domain && datc nets.txt --keys ip &&
		datc bytes.txt --encoding binary --value-column 2`)

	f.save("large.txt", "\uFEFFshe\n"+prose(0, 200_000)+strings.Repeat("x", 1_200_000)+prose(1, 100_000))
	for i := range 20 {
		f.save(fmt.Sprintf("many/%d.txt", i), prose(uint64(i), 300*i))
	}
	f.save("many/odd\tname:.txt", "\uFEFFshe\r\n")
	f.save("many/utf16.txt", "\xFF\xFEs\x00h\x00e\x00\n\x00h\x00e\x00")
	var packed bytes.Buffer
	gz := gzip.NewWriter(&packed)
	_, err := gz.Write([]byte(prose(2, 30_000)))
	must(t, errors.Join(err, gz.Close()))
	f.save("many/a.gz", packed.String())
	f.save("many/b.zst", zstded(t, prose(3, 30_000)))
	return f
}

func zstded(t *testing.T, text string) string {
	zst, err := zstd.NewWriter(nil)
	must(t, err)
	return string(zst.EncodeAll([]byte(text), nil))
}

func TestEqualsDatq(t *testing.T) {
	f := corpus(t)
	basic := []string{"count", "scan", "grep"}
	for dict, commands := range map[string][]string{
		"words.dat": append(basic, "count --json -w --mode longest", "scan --json --offsets utf16", "scan --count", "scan --count --json",
			"grep -vnb", "grep -xH", "grep -ch", "grep -c", "grep -lw", "count --encoding latin1"),
		"folded.dat.zst": append(basic, "count --mode longest --allow allow.dat", "scan --mode longest --words --json",
			"scan --allow allow.dat --offsets chars", "grep -inw --allow allow.dat"),
		"names.dat": append(basic, "scan --json"),
		"nets.dat":  append(basic, "grep -vn"),
		"bytes.dat": {"count --json", "scan --json --encoding binary"},
	} {
		for _, args := range commands {
			f.agree(args, dict, "large.txt", "--split-size 9KB")
			f.agree(args, dict, "./many/*", "--split-size 1KB")
		}
	}
}
