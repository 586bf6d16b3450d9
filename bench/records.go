package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

// recordsSize is large enough to hide the start of a process.
const recordsSize = 100 << 20

func benchRecords() {
	table("scan --count, whole process, all cores: MB/s of the file", "List", "Records", "Lines in each", "Raw file", "One field", "Ratio")
	for _, w := range choose("en-5000", "zh-20000") {
		dat := compile(w.name, builder.Options{}, w.words())
		d, lines := must(loader.Open(dat)), strings.Split(strings.ToValidUTF8(string(w.text()), "?"), "\n")
		matchesIn := func(text []byte) int { return len(must(d.AppendMatches(nil, text, loader.ScanOptions{}))) }
		for _, c := range []struct {
			name, flag string
			lines      int
			write      func(out *bytes.Buffer, id int, text string)
		}{
			{"JSON Lines", "--json-field=text", 1, writeJSONLine},
			{"JSON Lines", "--json-field=text", 40, writeJSONLine},
			{"JSON Lines in ASCII", "--json-field=text", 40, writeASCIIJSONLine},
			{"CSV", "--csv-column=3", 1, writeCSVRow},
			{"CSV", "--csv-column=3", 40, writeCSVRow},
		} {
			var records bytes.Buffer
			inFields := 0
			for group := range slices.Chunk(lines, c.lines) {
				text := strings.Join(group, "\n")
				c.write(&records, records.Len(), text)
				inFields += matchesIn([]byte(text))
			}
			path, copies := filepath.Join(scratch, "records"), recordsSize/records.Len()+1
			check(os.WriteFile(path, bytes.Repeat(records.Bytes(), copies), 0o600))
			counting := func(matches int, flags ...string) contender {
				return contender{c.name, uint64(matches * copies), func() uint64 {
					printed, _ := command("datq", append([]string{"scan", "--count", dat, path}, flags...)...).Output() // no match is exit code 1
					return must(strconv.ParseUint(strings.TrimSpace(string(printed)), 10, 64))
				}}
			}
			t := race(*rounds, counting(matchesIn(records.Bytes())), counting(inFields, c.flag))
			row("%s | %s | %d | %.0f | %.0f | %.2f", w.name, c.name, c.lines, megabytes(path)/t[0], megabytes(path)/t[1], t[0]/t[1])
		}
	}
}

func writeJSONLine(out *bytes.Buffer, id int, text string) {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	check(encoder.Encode(struct {
		ID     int    `json:"id"`
		Source string `json:"source"`
		Text   string `json:"text"`
	}{id, "corpus", text}))
}

// writeASCIIJSONLine escapes all characters beyond ASCII, as Python does by default.
func writeASCIIJSONLine(out *bytes.Buffer, id int, text string) {
	var line bytes.Buffer
	writeJSONLine(&line, id, text)
	for _, unit := range utf16.Encode([]rune(line.String())) {
		if unit < 0x80 {
			out.WriteByte(byte(unit))
		} else {
			fmt.Fprintf(out, `\u%04x`, unit)
		}
	}
}

func writeCSVRow(out *bytes.Buffer, id int, text string) {
	check(csv.NewWriter(out).WriteAll([][]string{{strconv.Itoa(id), "corpus", text}}))
}
