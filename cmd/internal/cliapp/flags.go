package cliapp

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// BareFlag is a string flag that may stand without a value, and then never
// takes the next argument. If its Usage names a `PLACEHOLDER`, a value may be
// joined to it, as in --color=never. Of several BareFlags that share a
// Destination, the last one given wins.
type BareFlag struct {
	*cli.StringFlag
	// Bare is the value of the flag when it stands alone.
	Bare string
}

// The flags that every command has, unless it uses their names itself.
var (
	helpFlag       = &cli.BoolFlag{Name: "help", Aliases: []string{"h"}, Usage: "show this help"}
	versionFlag    = &cli.BoolFlag{Name: "version", Usage: "show the program's and the format's version"}
	completionFlag = &cli.StringFlag{Name: "completion", Usage: "print the completion script for `SHELL`: bash, zsh or fish"}
)

// option is a flag as parsing, help and completion see it.
type option struct {
	flag        cli.Flag
	names       []string
	usage       string
	placeholder string // empty if no value may be given
	needsValue  bool
	bare        string
	hidden      bool
}

// options describes flags, followed by the flags that every command has.
func options(flags []cli.Flag) []option {
	var all []option
	for _, f := range append(slices.Clip(flags), helpFlag, versionFlag, completionFlag) {
		o := option{flag: f, bare: "true"}
		o.names = slices.DeleteFunc(f.Names(), func(name string) bool { return find(all, name) != nil })
		if len(o.names) == 0 {
			continue
		}
		if doc, ok := f.(cli.DocGenerationFlag); ok {
			o.usage, o.needsValue = strings.ReplaceAll(doc.GetUsage(), "`", ""), doc.TakesValue()
			if parts := strings.Split(doc.GetUsage(), "`"); o.needsValue && len(parts) > 2 {
				o.placeholder = parts[1]
			}
		}
		if bare, ok := f.(*BareFlag); ok {
			o.needsValue, o.bare = false, bare.Bare
		}
		if o.needsValue && o.placeholder == "" {
			o.placeholder = "VALUE"
		}
		if v, ok := f.(cli.VisibleFlag); ok {
			o.hidden = !v.IsVisible()
		}
		all = append(all, o)
	}
	return all
}

func visibleOptions(flags []cli.Flag) []option {
	return slices.DeleteFunc(options(flags), func(o option) bool { return o.hidden })
}

func find(all []option, name string) *option {
	for i := range all {
		if slices.Contains(all[i].names, name) {
			return &all[i]
		}
	}
	return nil
}

// spellings returns the option's names as they are typed, short ones first.
func (o option) spellings() []string {
	var short, long []string
	for _, name := range o.names {
		if len(name) == 1 {
			short = append(short, "-"+name)
		} else {
			long = append(long, "--"+name)
		}
	}
	return append(short, long...)
}
