package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

// chatFilter is how the manual's chat filter is compiled.
var chatFilter = builder.Options{
	FoldCase: true, FoldAccents: true, FoldMap: map[rune]string{'4': "a", '$': "s"}, IgnoreSpace: true, IgnorePunct: true, IgnoreSymbol: true, Wildcards: true,
}

// sizeCounter is a writer that costs next to nothing.
type sizeCounter uint64

func (c *sizeCounter) Write(p []byte) (int, error) {
	*c += sizeCounter(len(p))
	return len(p), nil
}

// replacingEach gives ReplaceString, AppendReplaced and Replace, each of which must make as many
// bytes of the lines as Replace does of their whole text.
func replacingEach(d *loader.Dict, lines []string, texts [][]byte, o loader.ReplaceOptions) []contender {
	var want sizeCounter
	must(d.Replace(&want, bytes.NewReader(bytes.Join(texts, nil)), o))
	var out []byte
	var reader strings.Reader
	return []contender{
		{"ReplaceString", uint64(want), func() (size uint64) {
			for _, line := range lines {
				size += uint64(len(must(d.ReplaceString(line, o))))
			}
			return size
		}},
		{"AppendReplaced", uint64(want), func() (size uint64) {
			for _, text := range texts {
				out = must(d.AppendReplaced(out[:0], text, o))
				size += uint64(len(out))
			}
			return size
		}},
		{"Replace", uint64(want), func() uint64 {
			var size sizeCounter
			for _, line := range lines {
				reader.Reset(line)
				must(d.Replace(&size, &reader, o))
			}
			return uint64(size)
		}},
	}
}

func countingEach(d *loader.Dict, lines []string, o loader.ScanOptions, want uint64) contender {
	var reader strings.Reader
	return contender{"Count", want, func() (matches uint64) {
		for _, line := range lines {
			reader.Reset(line)
			for _, tally := range must(d.Count(&reader, o)) {
				matches += uint64(tally.Count)
			}
		}
		return matches
	}}
}

func benchReplace() {
	table("Changing a text, a call a line: times the time of AppendMatches", "List", "As", "AppendMatches, ns", "Replacement", "ReplaceString", "AppendReplaced", "Replace", "Count")
	allowed := open("allowed", builder.Options{FoldCase: true}, []string{"rat race", "of the same"})
	for _, w := range choose("en-100", "en-5000", "en-50000") {
		texts := messages(w.text(), 0)
		lines := slices.Collect(strings.Lines(string(w.text())))
		for _, as := range []struct {
			name  string
			build builder.Options
			scan  loader.ScanOptions
		}{{"plain", builder.Options{}, loader.ScanOptions{Mode: loader.Longest}}, {"chat filter", chatFilter, loader.ScanOptions{Allow: allowed}}} {
			d := open(w.name, as.build, w.words())
			scan := appendingEach(d, texts, as.scan, count(d, w.text(), as.scan))
			for _, o := range []loader.ReplaceOptions{{Mask: "*"}, {Template: "<{id}>{text}</>"}} {
				o.Allow, o.All, o.Widen = as.scan.Allow, as.scan.Mode == loader.All, as.build.Wildcards
				t := race(*rounds, append(replacingEach(d, lines, texts, o), countingEach(d, lines, as.scan, scan.want), scan)...)
				row("%s | %s | %.0f | `%s` | %.2f | %.2f | %.2f | %.2f", w.name, as.name, t[4]*1e9/float64(len(lines)), o.Mask+o.Template, t[0]/t[4], t[1]/t[4], t[2]/t[4], t[3]/t[4])
			}
		}
	}

	table("Replacing the longest matches by [NAME], a call a line: MB/s", "List", "ReplaceString", "strings.Replacer", "aho-corasick", "datdict / better peer")
	for _, w := range choose("en-100", "en-5000", "en-50000") {
		words, texts, lines := w.words(), messages(w.text(), 0), slices.Collect(strings.Lines(string(w.text())))
		ours := replacingEach(open(w.name, builder.Options{}, words), lines, texts, loader.ReplaceOptions{Template: "[NAME]"})[0]
		slices.SortFunc(words, func(a, b string) int { return cmp.Compare(len(b), len(a)) }) // it takes the first that fits
		var pairs []string
		for _, word := range words {
			pairs = append(pairs, word, "[NAME]")
		}
		inGo, peers := strings.NewReplacer(pairs...), w.crates("replace")
		t := race(*rounds, ours, contender{"strings.Replacer", ours.want, func() (size uint64) {
			for _, line := range lines {
				size += uint64(len(inGo.Replace(line)))
			}
			return size
		}}, peers.best("aho-corasick", texts, ours.want))
		mb := megabytes(w.textPath())
		row("%s | %.0f | %.0f | %.0f | %.2f", w.name, mb/t[0], mb/t[1], mb/t[2], better(t[1], t[2])/t[0])
		if w.name == "en-5000" {
			noteHeadline("Replacing 5,000 words, a call for each line", mb, t, "strings.Replacer", "aho-corasick")
		}
		peers.close()
	}
}

// benchRedact has the same text in each record of both files: as one field, and as four messages.
func benchRedact() {
	table("datq replace --mask on JSON Lines, whole process, all cores: MB/s of the text in the fields", "List", "Lines in a record", "Four messages", "One field", "One field, last release", "Four messages / last release")
	for _, w := range choose("names-20000", "zh-20000") {
		dat, lines := compile(w.name, builder.Options{}, w.words()), slices.Collect(strings.Lines(strings.ToValidUTF8(string(w.text()), "?")))
		d := must(loader.Open(dat))
		mask := func(text string) string { return must(d.ReplaceString(text, loader.ReplaceOptions{Mask: "*"})) }
		for _, size := range []int{8, 80} {
			copies := recordsSize/len(w.text()) + 1
			redacting := func(datq, field string, parts int) contender {
				path := filepath.Join(scratch, "redact"+filepath.Base(field))
				check(os.WriteFile(path, bytes.Repeat(chatRecords(lines, size, parts, func(s string) string { return s }), copies), 0o600))
				args := []string{"replace", dat, path, "--mask=*", "--json-field", field}
				if !bytes.Equal(reencoded(must(command(datq, args...).Output())), bytes.Repeat(reencoded(chatRecords(lines, size, parts, mask)), copies)) {
					panic(datq + " redacted wrongly")
				}
				// A reader of the output would take one of the cores, so it is discarded.
				return contender{datq, 0, func() uint64 { return must(uint64(0), command(datq, args...).Run()) }}
			}
			t := race(*rounds, redacting("datq", "/messages/*/content", 4), redacting("datq", "text", 1), redacting(releasedDatq(), "text", 1))
			mb := megabytes(w.textPath()) * float64(copies)
			row("%s | %d | %.0f | %.0f | %.0f | %.2f", w.name, size, mb/t[0], mb/t[1], mb/t[2], t[2]/t[0])
		}
	}
}

// chatRecords writes a record for each size lines, which are in one field or in several messages.
func chatRecords(lines []string, size, parts int, change func(string) string) []byte {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	for group := range slices.Chunk(lines, size) {
		if parts == 1 {
			writeJSONLine(&out, len(group), change(strings.Join(group, "")))
			continue
		}
		var messages []map[string]string
		for part := range slices.Chunk(group, size/parts) {
			messages = append(messages, map[string]string{"role": "user", "content": change(strings.Join(part, ""))})
		}
		check(encoder.Encode(map[string][]map[string]string{"messages": messages}))
	}
	return out.Bytes()
}

// reencoded returns a checksum of each record that does not depend on how it is escaped.
func reencoded(records []byte) (sums []byte) {
	known := map[string]byte{}
	for line := range bytes.Lines(records) {
		sum, ok := known[string(line)]
		if !ok {
			var value map[string]any
			check(json.Unmarshal(line, &value))
			sum = byte(crc32.ChecksumIEEE(must(json.Marshal(value))))
			known[string(line)] = sum
		}
		sums = append(sums, sum)
	}
	return sums
}
