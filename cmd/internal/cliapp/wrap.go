package cliapp

import (
	"strings"

	"github.com/rivo/uniseg"
)

// columns is the width that help fits.
const columns = 80

// wrap returns lead and then text, broken at spaces into lines that fit. Lines
// after the first are indented by the given number of spaces.
func wrap(lead, text string, indent int) string {
	var done strings.Builder
	line, space := lead, ""
	for word := range strings.FieldsSeq(text) {
		if uniseg.StringWidth(line+space+word) > columns && strings.TrimSpace(line) != "" {
			done.WriteString(strings.TrimRight(line, " ") + "\n")
			line, space = strings.Repeat(" ", indent), ""
		}
		line, space = line+space+word, " "
	}
	return done.String() + strings.TrimRight(line, " ") + "\n"
}

func fits(text string) bool {
	for line := range strings.SplitSeq(text, "\n") {
		if uniseg.StringWidth(line) > columns {
			return false
		}
	}
	return true
}

// reflow fits a description. A paragraph that is too wide is filled again; an
// indented example is never broken, but the remark beside it moves below it.
func reflow(text string) string {
	var out, paragraph string
	flush := func() {
		if !fits(paragraph) {
			paragraph = wrap("", paragraph, 0)
		}
		out, paragraph = out+paragraph, ""
	}
	for line := range strings.SplitSeq(text, "\n") {
		if line != "" && line[0] != ' ' && line != "Examples:" {
			paragraph += line + "\n"
			continue
		}
		flush()
		if i := strings.LastIndex(line, "  "); !fits(line) && strings.TrimSpace(line[:max(i, 0)]) != "" {
			out += strings.TrimRight(line[:i], " ") + "\n" + wrap("      ", line[i:], 6)
		} else {
			out += line + "\n"
		}
	}
	flush()
	return out
}
