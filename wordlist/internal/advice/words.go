package advice

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/datdict/datdict/wordlist/internal/cell"
)

// This file holds the checks on the words, whatever the rows that they came from.

// merged finds a column of labels or of row numbers that was read as the words.
func merged(t *Trial) *Finding {
	words, entries, counting := map[string]bool{}, map[string]bool{}, len(t.Entries) > 1
	for i, e := range t.Entries {
		rest := strings.Join(e.Values, "\t")
		if rest == "" && t.given("pattern", "value-column") {
			rest = strconv.Itoa(i) // the flags dropped what may tell the rows apart
		}
		if rest != "" { // a word that is only repeated loses nothing
			words[e.Text], entries[e.Text+"\t"+rest] = true, true
		}
		counting = counting && rest != "" && (i > 32 || e.Text == strconv.Itoa(i) || e.Text == strconv.Itoa(i+1))
	}
	problem := "most rows merge into a few words, such as %s"
	switch few, all := len(words), len(entries); {
	case t.namesColumns || all == 0 || 4*all < len(t.Entries):
		return nil
	case few == 1 && all == 2 && t.advised, few <= 8 && 3*few <= all, 10*few <= all:
	case !t.given("word-column") && (counting || t.Headed && slices.Contains([]string{"", "id", "index", "rank", "no"}, strings.ToLower(t.cells(t.Rows[0].Text)[0]))):
		problem = "the words, such as %s, look like row numbers"
	default:
		return nil
	}
	f := found(Row{Text: t.Entries[0].Text, Number: t.Rows[0].Number}, problem).or("choose the words with --word-column")
	head, last := t.cells(t.Rows[0].Text), t.cells(t.Rows[len(t.Rows)-1].Text)
	for column := range min(len(head), len(last), 12) {
		if c := flag("word-column", strconv.Itoa(column+1)); t.Headed && cell.IsWordHeading(head[column]) {
			f.cures = slices.Insert(f.cures, 0, c)
		} else if !cell.IsNumeric(last[column]) {
			f.cures = append(f.cures, c)
		}
	}
	if t.Format == "json" {
		f.cures = append(members(t.text()), flag("word-column", "2"))
	}
	return f
}

var (
	// isOrdinary knows the words that have punctuation of their own: URLs, paths, mail
	// addresses, digests, numbers and times, and a tokenizer's special words.
	isOrdinary = cell.Matcher(`^([a-zA-Z][\w+.-]*://\S*|(mailto|urn|tel|magnet|data):\S*|[\pL\d.-]+\.\pL+(:\d+)?/\S*|((~|\.*)/|[A-Z]:[/\\]|\\\\)[^{}"|=]*|[\w.-]+(/[\w.-]+)+|[^\s@,;|=<"]+@[\pL\d.-]+` +
		`|(\w+[:-])?[\w+/]{20,}=*|\$\w+\$\S+|[[:xdigit:]]*(:[[:xdigit:]]*){2,}|[+(]?\d[\d ()-]*|[-+]?\d+(,\d{3})*([.,:]\d+)?|\[([A-Z]+|unused\d+)\])$`)
	// isProse knows the ends that ordinary words share, around a NUL for the word: a sigil,
	// a wildcard, the end of a sentence, an article, or part of a name, as in Baker Street.
	isProse = cell.Matcher(`^(\\?\*\.?|[#@$.'’/▁+-]|##|--|[¿¡]|((the|an?|to|of|is|\d) |\p{Lu}\p{Ll}+\.?[ :]|[\pL\d.-]+/)*)\x00(\\?\*|[.?!。！？…'’+%-]*|( (\p{Lu}\p{Ll}+\.?|of|LLC|PLC|GmbH|AG|SA)|[/@][\pL\d.]+|, [\pL.]+)*)$`)
	// isProseGap knows the punctuation inside phrases and names.
	isProseGap = cell.Matcher(`^([ \x{3000}]+|[-'’./_&@+*·・‐–\x{200c}\x{200d}\x{ad}，、。！？]+|[.'’]?[,;!?.'’] | [&'’.]|\.? & )$`)
	numbers    = regexp.MustCompile(`\b\d+\b`)
)

func isGap(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsNumber(r) && !unicode.IsMark(r) }

// isInside reports whether some bytes of a text have letters or digits on both sides.
func isInside(text string, start, end int) bool {
	before, _ := utf8.DecodeLastRuneInString(text[:start])
	after, _ := utf8.DecodeRuneInString(text[end:])
	return !isGap(before) && !isGap(after)
}

// frame is what most texts start with, end with, and hold between, with 0 for any number.
type frame struct {
	prefix, mark, suffix string
	first                Row      // that has it
	insides              []string // what the ends leave
}

func frameOf(rows []Row) (f frame) {
	for _, r := range rows {
		f.insides = append(f.insides, numbers.ReplaceAllString(cell.Trim(r.Text), "0"))
	}
	f.prefix = f.take(rows, strings.TrimPrefix, func(text string, _, end int) string { return text[:end] })
	f.suffix = f.take(rows, strings.TrimSuffix, func(text string, gap, _ int) string {
		if strings.Contains(text[gap:], "0") { // a number after the word is its value
			return ""
		}
		return text[gap:]
	})
	f.mark = f.take(rows, func(text, _ string) string { return text }, markAt)
	return f
}

// take drops the longest piece that most texts have, given the piece at each gap of each.
func (f *frame) take(rows []Row, drop func(text, piece string) string, piece func(text string, gap, end int) string) (best string) {
	counts, last := map[string]int{}, map[string]int{}
	for i, text := range f.insides {
		for gap, r := range text[:min(len(text), 200)] {
			end := min(gap+len(string(r)), len(text)) // raw bytes need not decode
			if !isGap(r) || strings.ContainsRune(".-_'’", r) && isInside(text, gap, end) {
				continue
			}
			p := piece(text, gap, end)
			if p == text || last[p] == i+1 {
				continue
			}
			counts[p], last[p] = counts[p]+1, i+1
			// Words share a token by chance more easily than they share punctuation.
			token := strings.ContainsFunc(p, unicode.IsLetter) && !strings.ContainsAny(p, `<>"=(`)
			if n := counts[p]; len(p) > len(best) && (n >= 2 || p == "->" || p == "=>") && 5*n > 3*len(rows) && (!token || n >= 3 && 10*n >= 9*len(rows)) {
				best, f.first = p, rows[slices.IndexFunc(f.insides, func(text string) bool { return strings.Contains(text, p) })]
			}
		}
	}
	for i, text := range f.insides {
		f.insides[i] = drop(text, best)
	}
	return best
}

// markAt returns the punctuation at a place in a text, if it parts the text as prose would not.
func markAt(text string, at, _ int) string {
	before, after := strings.TrimRightFunc(text[:at], isGap), strings.TrimLeftFunc(text[at:], isGap)
	gap := text[len(before) : len(text)-len(after)]
	counted := after == "0" && (gap == ", " || gap == "，")
	if before == "" || after == "" || gap == " " || isProseGap(gap) && !counted || gap == ": " && strings.Contains(before, " ") { // as in a film's title
		return ""
	}
	return strings.Trim(gap, " ")
}

// framed finds words that share a fixed token or a frame of punctuation.
func framed(t *Trial) *Finding {
	words, body := withoutScaffolding(t.words()), withoutScaffolding(t.Rows)
	if t.Bad > len(words) && mostly(body, 0.5, func(text string) bool { return text[0] == '\t' }) {
		words = body
	}
	if t.confirmed || !mostly(words, 0.6, func(word string) bool { return strings.ContainsFunc(word, isGap) && !isOrdinary(word) }) {
		return nil
	}
	s := frameOf(words)
	if s.mark == "" && (s.prefix+s.suffix == "" || isProse(s.prefix+"\x00"+s.suffix) && (s.prefix != s.suffix || strings.Contains(s.prefix, "*"))) {
		return nil
	}
	f := found(s.first, "most words have the same punctuation or token as %s, which seems to be no part of them")
	if len(body) < len(t.Rows) { // only a pattern passes over those
		if !strings.Contains(s.mark, ",") { // or an array's items would be taken for words and values
			f.cures = []Flags{patternFor(body)}
		}
		return f
	}
	if strings.Trim(s.mark, `" `) == "," || strings.Trim(s.mark, `" `) == ";" || s.prefix == `"` {
		f.cures = append(f.cures, flag("format", "csv"))
	}
	if mark := s.mark + s.suffix; s.prefix == "" && utf8.RuneCountInString(mark) == 1 {
		f.cures = append(f.cures, splitAt(mark))
	}
	if ends := s.prefix + s.suffix; s.mark == "" && !strings.ContainsFunc(ends, func(r rune) bool { return !isGap(r) || r == ' ' }) &&
		mostly(words, 0.999, func(word string) bool { return strings.HasPrefix(word, s.prefix) }) {
		f.cures = append(f.cures, flag("strip", string(slices.Compact([]rune(ends)))))
	}
	f.cures = append(f.cures, patternFor(body))
	return f
}

// patternFor returns a --pattern that drops the rows' frame, and parts what is inside it
// into a word and a value if there is a mark for that.
func patternFor(rows []Row) Flags {
	f := frameOf(rows)
	spell := func(literal string) string { return numbers.ReplaceAllString(regexp.QuoteMeta(literal), `\d+`) }
	if f.mark == "" && strings.ContainsFunc(f.prefix, unicode.IsLetter) && strings.HasSuffix(f.prefix, " ") &&
		!slices.ContainsFunc(f.insides, func(text string) bool { return len(strings.Fields(text)) != 2 }) {
		f.mark = " " // a command with two arguments
	}
	switch {
	case f.prefix+f.mark+f.suffix == "":
		return nil // it would take whole rows
	case strings.HasSuffix(f.prefix, `\`) || strings.HasSuffix(f.mark, `\`):
		return nil // the letter after it is an escape, and no part of the word
	case f.mark != "" && slices.ContainsFunc(f.insides, func(text string) bool { return strings.Count(text, f.mark) > 1 }):
		return nil // further words would become part of a value
	}
	suffix := spell(f.suffix)
	if strings.HasSuffix(suffix, ",") {
		suffix += "?" // an array's last item may lack it
	}
	inside, padding := "(.+?)", ""
	if f.mark != "" {
		inside = "(?P<word>.+?)" + spell(f.mark) + "(?P<value>.*?)"
	}
	if slices.ContainsFunc(rows, func(r Row) bool { return r.Text != cell.Trim(r.Text) }) {
		padding = `\s*`
	}
	pattern := "^" + padding + spell(f.prefix) + inside + suffix + padding + "$"
	return flag("format", "lines").with(flag("pattern", strings.NewReplacer("\t", `\t`, "\u00a0", `\xa0`).Replace(pattern)))
}
