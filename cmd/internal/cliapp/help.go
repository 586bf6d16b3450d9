package cliapp

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/format"
)

func version(app *cli.App) string {
	return fmt.Sprintf("%s %s (format %d.%d)\n", app.Name, Version, format.Major, format.Minor)
}

// help returns the help of cmd, or of app if cmd is nil.
func help(app *cli.App, cmd *cli.Command) string {
	name := fullName(app, cmd)
	if cmd == nil {
		cmd = &cli.Command{
			Usage: app.Usage, UsageText: app.UsageText, ArgsUsage: app.ArgsUsage,
			Description: app.Description, Flags: app.Flags, Subcommands: app.Commands,
		}
	}
	usage := cmp.Or(cmd.UsageText, name+" [flags] "+cmd.ArgsUsage)
	text := wrap(name+": ", cmd.Usage, 2) + "\nUsage:\n"
	for line := range strings.SplitSeq(usage, "\n") {
		text += wrap("  ", line, 6)
	}

	about, examples, _ := strings.Cut(cmd.Description, "Examples:")
	if examples != "" {
		text += "\n" + reflow("Examples:"+examples)
	}
	if about = strings.TrimSpace(about); about != "" {
		text += "\n" + reflow(about)
	}
	var commands [][2]string
	for _, sub := range cmd.Subcommands {
		commands = append(commands, [2]string{sub.Name, sub.Usage})
	}
	return text + table("Commands", commands) + flagTables(visibleOptions(cmd.Flags))
}

// Under puts some flags under a heading of the help, and returns them.
func Under(heading string, flags ...cli.Flag) []cli.Flag {
	for _, flag := range flags {
		switch f := flag.(type) {
		case *cli.BoolFlag:
			f.Category = heading
		case *cli.IntFlag:
			f.Category = heading
		case *cli.Int64Flag:
			f.Category = heading
		case *cli.StringFlag:
			f.Category = heading
		case *cli.StringSliceFlag:
			f.Category = heading
		case *BareFlag:
			f.Category = heading
		}
	}
	return flags
}

// flagTables gives a table for each heading, in the order in which they first come.
func flagTables(options []option) (text string) {
	var headings []string
	rows, unnamed := map[string][][2]string{}, "Flags"
	for _, o := range options {
		heading := unnamed
		if f, ok := o.flag.(cli.CategorizableFlag); ok && f.GetCategory() != "" {
			heading, unnamed = f.GetCategory(), "Other flags"
		}
		if rows[heading] == nil {
			headings = append(headings, heading)
		}
		rows[heading] = append(rows[heading], [2]string{o.synopsis(), o.usage + o.defaultNote()})
	}
	for _, heading := range headings {
		text += table(heading, rows[heading])
	}
	return text
}

func (o option) synopsis() string {
	s := strings.Join(o.spellings(), ", ")
	if strings.HasPrefix(s, "--") {
		s = "    " + s
	}
	switch {
	case o.needsValue:
		return s + " " + o.placeholder
	case o.placeholder != "":
		return s + "[=" + o.placeholder + "]"
	}
	return s
}

func (o option) defaultNote() string {
	doc, ok := o.flag.(cli.DocGenerationFlag)
	if !ok || o.placeholder == "" {
		return ""
	}
	value := strings.Trim(doc.GetDefaultText(), `"`)
	if value == "" || value == "0" {
		return ""
	}
	return " (default: " + value + ")"
}

// maxLabel is the widest name that has its text beside it, and not below.
const maxLabel = 28

func table(title string, rows [][2]string) string {
	if len(rows) == 0 {
		return ""
	}
	width := 0
	for _, row := range rows {
		if len(row[0]) <= maxLabel {
			width = max(width, len(row[0]))
		}
	}
	text := "\n" + title + ":\n"
	for _, row := range rows {
		if len(row[0]) > width {
			text, row[0] = text+"  "+row[0]+"\n", ""
		}
		text += wrap(fmt.Sprintf("  %-*s  ", width, row[0]), row[1], width+4)
	}
	return text
}
