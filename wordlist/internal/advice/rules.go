package advice

import (
	"cmp"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/datdict/datdict/internal/blocklist/domainrule"
	"github.com/datdict/datdict/internal/blocklist/route"
	"github.com/datdict/datdict/wordlist/internal/cell"
)

// This file holds the checks on names and networks.

var (
	extract       = flag("keys", "ip").with(flag("extract", ""))
	looksLikeName = cell.Matcher(`^(\*?\.)?([\pL\d_-]+\.)*[\pL\d_-]*[\p{Ll}\d][\pL\d_-]*\.([a-z]{2,}|xn--[a-z\d-]+)\.?$`)
)

func isNetwork(text string) bool {
	_, _, err := route.ParseRule(text)
	return err == nil && text != "::"
}

// isKey reports whether text is plainly a network or a domain name.
func isKey(text string) bool {
	return strings.ContainsAny(text, ".:") && (looksLikeName(text) || isNetwork(text))
}

// keysIn yields the networks and names among the pieces of a text. One may come twice.
func keysIn(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, within := range []string{".:/-_*@", ".-_*@"} {
			for piece := range strings.FieldsFuncSeq(text, func(r rune) bool { return isGap(r) && !strings.ContainsRune(within, r) }) {
				if isKey(piece) && !yield(piece) {
					return
				}
			}
		}
	}
}

// keyIn returns the first of those, or "".
func keyIn(text string) string {
	for key := range keysIn(text) {
		return key
	}
	return ""
}

// embedded finds networks that were read as words, which no address in a text is, and
// words or bad rows that hold a name or a network beside other text.
func embedded(t *Trial) *Finding {
	texts, least := t.words(), 0.6
	if t.Keys != "words" {
		texts, least = t.Rows, 0.3 // a firewall's file has many other lines
	}
	first, ok := most(texts, least, func(text string) bool {
		key := keyIn(text)
		return key != "" && (key != text && !isOrdinary(text) || strings.ContainsAny(key, "/-") && isNetwork(key) && !t.Selection)
	})
	if !ok || t.Keys == "words" && t.confirmed || t.Keys != "words" && t.Bad <= len(t.Entries) {
		return nil
	}
	f := found(first, "%s holds a name or a network beside other text")
	if _, _, err := domainrule.Parse(first.Text); keyIn(first.Text) == first.Text {
		return found(first, "%s looks like a network, but was read as a word", extract[:1])
	} else if err == nil && t.Keys == "words" {
		return found(first, "%s looks like a rule for names, but was read as a word", flag("keys", "domain"))
	} else if allows, blocks := cell.Verdicts(t.text()); allows && blocks {
		return f.or("since some rows allow and some block, choose those to list with a --pattern, whose first group is the rule")
	}
	for key := range keysIn(first.Text) {
		// A second address may be the first one's mask, or the end of its range.
		if !slices.ContainsFunc(f.keeps, func(kept string) bool { return strings.Contains(kept, key) || isNetwork(kept+"-"+key) }) && len(f.keeps) < maxReadings {
			f.keeps, f.cures = append(f.keeps, strings.TrimLeft(key, "*.")), append(f.cures, t.waysTo(key, first.Text)...)
		}
	}
	return f
}

// waysTo returns flags that may take a name or a network out of a row, and its like out of the others.
func (t *Trial) waysTo(key, row string) (cures []Flags) {
	keys := Flags{}
	if isNetwork(key) {
		keys = extract[:1]
	} else if t.Keys == "ip" {
		keys = flag("keys", "domain")
	}
	for _, d := range []string{",", ";", "\t", "|", "=", "\u00a0", " "} {
		column, c := slices.Index(split(row, d), key), splitAt(d)
		if d == "," || d == ";" {
			c = flag("format", "csv")
		}
		if column == 0 {
			cures = append(cures, keys, keys.with(c))
		} else if column > 0 && (d != " " || !isNetwork(key)) && (d != "=" || strings.Count(row, d) == 1) {
			cures = append(cures, keys.with(c, flag("word-column", strconv.Itoa(column+1))))
		}
	}
	if isNetwork(key) {
		return append(cures, extract)
	}
	before, _, _ := strings.Cut(row, key)
	if label := before[strings.LastIndexAny(before, " \t")+1:]; strings.HasSuffix(strings.TrimRight(label, `"'`), "=") {
		return append(cures, keys.with(flag("format", "lines"), flag("pattern", `(?:^|\s)`+regexp.QuoteMeta(label)+`([^\s"']+)`)))
	}
	return append(cures, patternFor(withoutScaffolding(t.Rows)))
}

// extents finds a table of ranges, masks or sizes, of which only the first addresses were
// taken, and masks that were taken for the ends of ranges.
func extents(t *Trial) *Finding {
	if t.Keys != "ip" || t.Delimiter == "" || t.given("mask-column", "split") {
		return nil
	}
	word := cmp.Or(t.Flags["word-column"], "1")
	next, err := strconv.Atoi(word) // the index of the cell after the word
	if err != nil {
		next = 1 + slices.IndexFunc(t.cells(t.Rows[0].Text), func(name string) bool { return strings.EqualFold(name, word) })
	}
	rows, column := t.Rows[min(1, len(t.Rows)-1):], strconv.Itoa(next+1) // the first row may be a header
	follows := func(fits func(address, after string) bool) bool {
		return t.Flags["value-column"] != column && t.Flags["weight-column"] != column && mostly(rows, 0.9, func(text string) bool {
			cells := t.cells(text)
			return 0 < next && next < len(cells) && fits(cells[next-1], strings.TrimPrefix(cells[next], "/"))
		})
	}
	masked := follows(func(address, mask string) bool {
		_, cleared, err := route.ParseRule(address + "/" + mask)
		return err == nil && !cleared
	})
	switch {
	case masked && t.given("end-column") && !follows(func(_, mask string) bool { return mask == "255.255.255.255" }):
		return found(rows[0], "the range in %s seems to end in a netmask").or("change --end-column to --mask-column")
	case t.given("end-column"):
	case masked:
		return found(rows[0], "%s looks like a network and its mask, but only one address was taken", flag("mask-column", column))
	case follows(func(first, last string) bool { return strings.ContainsAny(last, ".:") && isNetwork(first+"-"+last) }):
		return found(rows[0], "%s looks like a range, but only one address was taken", flag("end-column", column))
	case follows(func(address, size string) bool { return strings.HasSuffix(address, ".0") && cell.IsDigits(size) }):
		return found(rows[0], "%s looks like a network and its size, but only one address was taken").or("write each network's prefix length or last address")
	}
	return nil
}

// ruleMeanings finds rules that were read as written, but that their list means otherwise.
func ruleMeanings(t *Trial) *Finding {
	if t.Keys == "words" || t.confirmed || t.Selection || len(t.Entries) == 0 {
		return nil
	}
	says := func(e Entry) (allows, blocks bool) { return cell.Verdicts(strings.Join(e.Values, " ")) }
	allowing := slices.IndexFunc(t.Entries, func(e Entry) bool { allows, _ := says(e); return allows })
	if allowing >= 0 && slices.ContainsFunc(t.Entries, func(e Entry) bool { _, blocks := says(e); return blocks }) {
		return found(t.Entries[allowing].Row, "the row of %s seems to allow it, but it is listed like those that block").or("choose the rows to list with a --pattern")
	} else if !slices.ContainsFunc(t.Entries, func(e Entry) bool { return !strings.HasPrefix(e.Text, "*.") }) {
		return found(t.Entries[0].Row, "every rule is like %s, which covers only the names below it, but such lists mostly mean the name too").or("take the stars off the rules")
	}
	return nil
}
