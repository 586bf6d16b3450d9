package advice

import (
	"cmp"
	"encoding/base64"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/wordlist/internal/cell"
)

var startsAsMarkup = cell.Matcher("^\\s*((?i)<!doctype |<html|<\\?xml |```)")

// otherFormat finds rows to which a format gives a meaning that no columns could.
func otherFormat(t *Trial) *Finding {
	format, first := t.Recognized, strings.ToLower(cell.Trim(t.Rows[0].Text))
	plain := t.Format == "lines" && !t.given("delimiter")
	switch {
	case format == "hosts" && t.Keys == "ip" && (strings.HasPrefix(first, "0.0.0.0") || strings.HasPrefix(first, "127.0.0.1")):
		return found(t.Rows[0], "%s looks like a row of a hosts file, which lists names", flag("keys", "domain"))
	case t.given("pattern"), format == "hosts" && (t.Keys == "ip" || !plain):
		return nil
	case format == "hunspell" && !plain:
		return nil
	case format != "":
	case strings.IndexAny(first, "<`") == 0 && startsAsMarkup(first):
		return found(t.Rows[0], "%s looks like HTML, XML or Markdown, whose markup was read as words")
	case plain && (strings.HasPrefix(strings.TrimLeft(first, `"`), "sep=") || textio.Ext(t.Name) == ".tsv" && strings.Contains("\t"+strings.ReplaceAll(t.text(), "\n", "\t"), "\t\"")):
		format = "csv"
	default:
		return nil
	}
	c := flag("format", format)
	f := found(t.Rows[0], "rows such as %s look like the "+format+" format, but were read as "+t.Format, c, c.with(extract[:1]))
	if t.given("delimiter", "word-column", "value-column") {
		f.mend = "drop the flags for columns"
	}
	return f
}

// jsonMembers finds JSON whose words are the names of a record's or a wrapper's members.
func jsonMembers(t *Trial) *Finding {
	if t.Unnamed {
		return found(t.Rows[0], "%s starts a list of objects", members(t.text())...)
	} else if t.Keys == "ip" && t.Bad > len(t.Entries) && isNetwork(keyIn(t.text())) {
		return found(t.Rows[0], "%s starts JSON whose networks are not its words", extract)
	} else if len(t.Entries) == 0 || t.Total > 12 || t.given("word-column", "weight-column") || t.given("value-column") && !t.Selection {
		return nil
	}
	items := func(e Entry) int { return len(e.Values) + strings.Count(strings.Join(e.Values, ""), `,"`) }
	holder, all := slices.MaxFunc(t.Entries, func(a, b Entry) int { return items(a) - items(b) }), 0
	for _, e := range t.Entries {
		all += items(e)
	}
	values := strings.Join(holder.Values, " ")
	f := found(holder.Row, "%s seems to hold a list, but was read as one word").or("read one member at a time with --word-column")
	alone := items(holder) >= 4 && all-items(holder) < len(t.Entries)
	switch key, large := keyIn(values), alone || items(holder) >= 4*len(t.Entries); {
	case isNetwork(key) && strings.Contains(key, "/"):
		f.cures = []Flags{extract}
	case large && 3*items(holder) < 2*all: // no one member holds them all
	case large, all > 0 && slices.Contains(strings.Fields("words terms keywords phrases data items list entries tokens vocab rules"), holder.Text):
		f.cures = append(members(values), flag("word-column", holder.Text))
	case cell.IsHeading(t.Entries[0].Text) && (textio.Ext(t.Name) == ".jsonl" || all > 1 && mostly(t.words(), 0.9, cell.IsHeading)):
		return found(t.Entries[0].Row, "the names of an object, such as %s, were read as words", members(t.text())...)
	default:
		return nil
	}
	return f
}

// members returns the flags that choose each member that holds a string, or an array of them, in some JSON.
func members(json string) (cures []Flags) {
	for _, m := range regexp.MustCompile(`"([^"\\]+)"\s*:\s*\[?\s*"`).FindAllStringSubmatch(json, 32) {
		if !slices.ContainsFunc(cures, func(c Flags) bool { return c[0].Value == m[1] }) {
			cures = append(cures, flag("word-column", m[1]))
		}
	}
	slices.SortStableFunc(cures, func(a, b Flags) int { return max(1, cell.Likelihood(b[0].Value)) - max(1, cell.Likelihood(a[0].Value)) })
	return cures
}

var (
	isExpression = cell.Matcher(`\\[bdswBDSW.]|\(\?|\.[*+]|[\])][*+?{]|\pL\[\pL[\pL\d@$!-]+\]\pL|\([^() ]*\|[^() ]*\)|^\^[\pL\d(\[]|[\pL)\]]{3}\$$`)
	isArray      = cell.Matcher(`[\[({]\s*['"][^'"]*['"]\s*,\s*['"].*[\])}]|^\s*\[.*,.*,.*\]`)
	recordField  = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*(?:- )?([<"]?[\w-]+)(?:"?:\s|\s*=|\s+"|>.)`) })
)

// isBase64 reports whether a row is the base64 of some text, which a digest's is not.
func isBase64(row string) bool {
	data, err := base64.StdEncoding.DecodeString(row)
	text := strings.ToValidUTF8(string(data), "") // a row may start or end inside a character
	return err == nil && len(row) >= 8 && len(text) >= len(data)-len(data)/10 &&
		!strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) && !unicode.IsSpace(r) })
}

// noList finds files that no flags can read as they are meant.
func noList(t *Trial) *Finding {
	if t.confirmed {
		return nil
	}
	if first, ok := most(t.Rows, 0.3, func(text string) bool {
		word := t.cells(text)[0]
		return strings.ContainsAny(word, `\(*+[^$`) && isExpression(word) && !isOrdinary(word)
	}); ok {
		return found(first, "rows such as %s look like regular expressions, but every entry is taken literally")
	} else if first, ok := most(t.Rows, 0.6, isBase64); ok {
		return found(first, "rows such as %s look like base64").or("decode the list first")
	} else if len(t.Rows) <= 2 && isArray(t.Rows[0].Text) {
		return found(t.Rows[0], "%s looks like an array in a program, but was read as one row").or("write it as JSON, or with one word on each line")
	}
	var first Row
	names, fields, turns, last := map[string]bool{}, 0, 0, ""
	for _, r := range t.Rows[:min(len(t.Rows), denseLines/2)] {
		if !strings.ContainsAny(r.Text, `:=">`) {
			continue
		} else if m := recordField().FindStringSubmatch(r.Text); m != nil {
			if fields, first = fields+1, cmp.Or(first, r); m[1] != last {
				turns++
			}
			names[m[1]], last = true, m[1]
		}
	}
	if len(names) > 1 && 2*len(names) <= fields && 3*turns > 2*fields && 3*fields > min(len(t.Rows), denseLines/2) {
		return found(first, "%s seems to start a record of several lines, but each line was read as a row")
	}
	return nil
}
