package wordlist

import (
	"strings"

	"github.com/datdict/datdict/internal/blocklist/domain"
	"github.com/datdict/datdict/internal/blocklist/domainrule"
	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/rows"
)

// adblockStarts are the ways to start a pattern that a name decides, the longer first,
// and what each then covers.
var adblockStarts = []struct {
	prefix string
	kind   domain.Kind
}{
	{"||*.", domain.Below}, {"||", domain.Tree}, {"|*.", domain.Below}, {"|", domain.Exact},
	{"://*.", domain.Below}, {"://", domain.Exact}, {"*.", domain.Below}, {".", domain.Below},
}

var hasAdblockRows = mostRows("|", `^(@@)?\|\|.*([\^/]|\.\w)`)

func isAdblock(first []rows.Row) bool {
	title := strings.ToLower(first[0].Text)
	return strings.HasPrefix(title, "[adblock") || strings.HasPrefix(title, "[autoproxy") || hasAdblockRows(first)
}

// adblock reads the filters of an ad blocker.
type adblock struct{ *policies }

func readAdblock(l *list) error {
	a := adblock{newPolicies(l, exceptionWins)}
	return a.read(a.row, nil)
}

// row reads the rules that a name alone decides, such as ||name^ and @@|name^|.
func (a adblock) row(text string) error {
	text = cell.Trim(text)
	if text == "" || text[0] == '!' || text[0] == '[' && strings.HasSuffix(text, "]") || text == "#" || strings.HasPrefix(text, "# ") {
		return nil
	}
	rule := text
	if strings.IndexByte(text, ' ') >= 0 || strings.IndexByte(text, '\t') >= 0 { // which few rows have
		if before, remark := cell.CutFirst(text); remark[0] == '#' || remark[0] == '!' {
			rule = before
		}
	}
	var m meaning
	rule, excepts := strings.CutPrefix(rule, "@@")
	if excepts {
		m.verdict = allows
	}
	rule, modifiers, modified := strings.Cut(rule, "$")
	cancels := false
	for more := modified; more; {
		var modifier string
		switch modifier, modifiers, more = strings.Cut(modifiers, ","); modifier {
		case "important":
			m.important = true
		case "badfilter":
			cancels = true
		case "all":
		default:
			return a.out.Pass(undecidable, text)
		}
	}
	var ok bool
	switch m.scope, ok = adblockScope(rule); {
	case !ok:
		return a.out.Pass(undecidable, text)
	case cancels:
		m.name = strings.Clone(m.name) // or it would hold on to all that was read with it
		a.cancelled[m] = &cancellation{text: strings.Clone(text), number: a.out.Line}
		return nil
	}
	return a.hold(m, "")
}

// adblockScope returns the names that a pattern covers, if it is anchored at both ends.
// With an open end, ||a.test covers a.testing too, but at least what ||a.test^ does.
func adblockScope(pattern string) (_ scope, ok bool) {
	open := strings.TrimSuffix(strings.TrimSuffix(pattern, "|"), "^")
	ends := open != pattern || strings.HasPrefix(pattern, "||") && strings.Contains(strings.TrimPrefix(pattern, "||*."), ".")
	for _, start := range adblockStarts {
		if name, starts := strings.CutPrefix(open, start.prefix); starts && ends && !strings.Contains(name, ":") {
			parsed, kind, err := domainrule.Parse(name)
			return scope{parsed, start.kind}, err == nil && kind == domain.Tree && name[0] != '.' && name[len(name)-1] != '.'
		}
	}
	return scope{}, false
}
