package wordlist

import (
	"strings"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/blocklist/domainrule"
	"github.com/datdict/datdict/internal/blocklist/route"
	"github.com/datdict/datdict/wordlist/internal/advice"
)

// checkRule returns a rule as the builder should get it, or what is wrong with it.
func (p *parser) checkRule(rule string) (string, error) {
	if p.Keys == builder.Domains {
		if _, _, err := domainrule.Parse(rule); err != nil {
			return "", badRowf("%s %v; mend it, or check --format and --keys", quote(rule), err)
		}
		return rule, nil
	}
	r, cleared, err := route.ParseRule(rule)
	first, _, _ := strings.Cut(rule, ",")
	switch {
	case err == nil:
	case strings.HasPrefix(rule, "@@"):
		return "", badRowf("%s is an exception, which only names can have; subtract addresses with --exclude", quote(rule))
	case isDigits(first):
		return "", badRowf("%s %v; for a table of ranges give --format csv --end-column 2", quote(rule), err)
	default:
		return "", badRowf("%s %v; mend it, or check --format, --delimiter and --keys", quote(rule), err)
	}
	if cleared {
		for n := range r.Networks() {
			p.warnf(p.number, "%s has host bits, so it is read as %s; any later such row is cleared too", quote(rule), n.Prefix())
			return n.Prefix().String(), nil
		}
	}
	return rule, nil
}

// commentMarks returns what starts a comment in a list of rules.
func (p *parser) commentMarks() string {
	switch {
	case p.Keys == builder.Addresses || p.Format == RPZ:
		return "#;"
	case p.Keys == builder.Domains && p.Format != Adblock: // there, # starts rules for pages
		return "#"
	}
	return ""
}

// cutComment drops a comment from a row of rules. A mark that touches a name or a value
// is part of it, so that "example.com##.ad" is not widened to the whole name.
func (p *parser) cutComment(text string) string {
	marks := p.commentMarks()
	if marks == "" || strings.IndexByte(text, '#') < 0 && strings.IndexByte(text, ';') < 0 || p.Format == RPZ { // whose parser minds quotes
		return text
	}
	if p.Format == CSV {
		if strings.Contains(text, `"`) {
			return text
		}
		marks = marks[:min(1, len(marks))] // a semicolon may be the delimiter
	}
	for i := 1; i < len(text); i++ {
		if strings.IndexByte(marks, text[i]) < 0 || p.Delimiter == text[i:i+1] {
			continue
		}
		if text[i-1] == ' ' || text[i-1] == '\t' || p.Keys == builder.Addresses && p.Format == Lines && p.Delimiter == "" && !strings.Contains(text[:i], "\t") {
			return strings.TrimRight(text[:i], " \t")
		}
	}
	return text
}

// detectRules chooses the format of a list of rules by its rows, which under Lines would
// be errors or lose their meaning.
func (p *parser) detectRules() {
	if p.Keys == builder.Words || p.Format != Lines || !p.formatByName && !p.Filter || p.hasLayout() || p.Pattern != "" || p.Extract {
		return
	}
	rows := p.startRows()
	switch format := Format(advice.FormatOf(rowsOf(rows))); {
	case format == Hosts && p.Keys == builder.Domains:
		p.Format = Hosts
	case format.holdsRules() && format.KeysFor(p.Keys) == p.Keys:
		p.Format = format
		p.warnf(rows[0].number, "the list is read as --format %s, which its rows look like", format)
	}
}
