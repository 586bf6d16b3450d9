package advice

import (
	"regexp"
	"slices"
	"strings"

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
	return found(t.Rows[0], "rows such as %s look like the "+format+" format, but were read as "+t.Format, c, c.with(extract[:1])).
		or("read it with --format " + format + ", and with no flags for columns or for another kind of key")
}

// jsonMembers finds JSON whose words are the names of a record's or a wrapper's members.
func jsonMembers(t *Trial) *Finding {
	if t.Unnamed {
		return found(t.Rows[0], "%s starts a list of objects", members(t.text())...).or("read it with --format json, and name the word's member with --word-column")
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
	switch key, large := keyIn(values), items(holder) >= 4*len(t.Entries); {
	case isNetwork(key) && strings.Contains(key, "/"):
		f.cures = []Flags{extract}
	case large && 3*items(holder) < 2*all: // no one member holds them all
	case large, all > 0 && slices.Contains(strings.Fields("words terms keywords phrases data items list entries tokens vocab"), holder.Text):
		f.cures = append(members(values), flag("word-column", holder.Text))
	case cell.IsHeading(t.Entries[0].Text) && (textio.Ext(t.Name) == ".jsonl" || all > 1 && mostly(t.words(), 0.9, cell.IsHeading)):
		return found(t.Entries[0].Row, "the names of an object, such as %s, were read as words", members(t.text())...)
	default:
		return nil
	}
	return f
}

// members returns the flags that choose each member that holds a string in some JSON.
func members(json string) (cures []Flags) {
	for _, m := range regexp.MustCompile(`"([^"\\]+)"\s*:\s*"`).FindAllStringSubmatch(json, 32) {
		if !slices.ContainsFunc(cures, func(c Flags) bool { return c[0].Value == m[1] }) {
			cures = append(cures, flag("word-column", m[1]))
		}
	}
	slices.SortStableFunc(cures, func(a, b Flags) int { return max(1, cell.Likelihood(b[0].Value)) - max(1, cell.Likelihood(a[0].Value)) })
	return cures
}
