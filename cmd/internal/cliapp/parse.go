package cliapp

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"
)

// commandLine is a command line sorted into flags and arguments. The library
// stops reading flags at the first argument and cannot split -oFILE, so it is
// given only this form.
type commandLine struct {
	flags         []string // each as --name=value
	args          []string
	beforeDashes  int // how many of args came before --
	help, version bool
	warnings      []string // of values that a later one replaces
	shell         *string  // the value of --completion
}

// beforeDashesKey holds commandLine.beforeDashes in an action's context.
type beforeDashesKey struct{}

// IsStdin reports whether argument i is a dash that no -- precedes. It is for
// arguments that may be any text, so that a dash too can be given.
func IsStdin(c *cli.Context, i int) bool {
	before, _ := c.Context.Value(beforeDashesKey{}).(int)
	return i < before && c.Args().Get(i) == "-"
}

func isFlag(arg string) bool { return len(arg) > 1 && arg[0] == '-' }

// findCommand takes the subcommand out of args. Flags may precede it.
func findCommand(app *cli.App, args []string) (*cli.Command, []string, error) {
	if len(app.Commands) == 0 {
		return nil, args, nil
	}
	var known []option
	i := 0
	for i < len(args) && isFlag(args[i]) && args[i] != "--" {
		if known == nil {
			for _, cmd := range app.Commands {
				known = append(known, options(cmd.Flags)...)
			}
		}
		used, err := new(commandLine).readFlag(known, args[i:])
		if err != nil {
			return nil, nil, err
		}
		i += used
	}
	if i < len(args) && args[i] == "--" {
		i++
	}
	if i == len(args) {
		return nil, args, nil
	}
	rest := slices.Delete(slices.Clone(args), i, i+1)
	if cmd := app.Command(args[i]); cmd != nil {
		return cmd, rest, nil
	}
	if args[i] == "help" {
		return findCommand(app, append([]string{"--help"}, rest...))
	}
	names := make([]string, len(app.Commands))
	for j, cmd := range app.Commands {
		names[j] = cmd.Name
	}
	if name := nearest(args[i], names); name != "" {
		return nil, nil, Usagef("unknown command %q; did you mean %s?", args[i], name)
	}
	return nil, nil, Usagef("unknown command %q; the commands are %s", args[i], strings.Join(names, ", "))
}

func parse(flags []cli.Flag, args []string) (commandLine, error) {
	var line commandLine
	known := options(flags)
	for len(args) > 0 && args[0] != "--" {
		used := 1
		if isFlag(args[0]) {
			var err error
			if used, err = line.readFlag(known, args); err != nil {
				return line, err
			}
		} else {
			line.args = append(line.args, args[0])
		}
		args = args[used:]
	}
	line.beforeDashes = len(line.args)
	if len(args) > 0 {
		line.args = append(line.args, args[1:]...)
	}
	return line, nil
}

// readFlag reads the flag or joined short flags in args[0], and returns how
// many of args they use.
func (l *commandLine) readFlag(known []option, args []string) (int, error) {
	typed, value, joined := strings.Cut(args[0], "=")
	// A whole name after one dash counts too, or -output would mean -o utput.
	if o := find(known, strings.TrimPrefix(typed[1:], "-")); o != nil {
		return l.set(o, typed, value, joined, args[1:])
	}
	if strings.HasPrefix(typed, "--") {
		return 0, cmp.Or(unknownFlag(known, typed), Usagef("unknown flag %s", typed))
	}
	letters := args[0][1:]
	for i, letter := range letters {
		o := find(known, string(letter))
		if o == nil && len(letters) == 1 {
			return 0, Usagef("unknown flag -%c; if it is an argument, put -- before it", letter)
		} else if o == nil {
			if err := unknownFlag(known, typed); err != nil && len(typed) > len("-abcd") {
				return 0, fmt.Errorf("%w If it is an argument, put -- before it", err)
			}
			return 0, Usagef("unknown flag -%c in %s; if it is an argument, put -- before it", letter, args[0])
		}
		if o.needsValue {
			return l.set(o, "-"+string(letter), letters[i+1:], i+1 < len(letters), args[1:])
		}
		if _, err := l.set(o, "-"+string(letter), "", false, nil); err != nil {
			return 0, err
		}
	}
	return 1, nil
}

// set records a flag, whose value is either joined to it or the first of next.
func (l *commandLine) set(o *option, typed, value string, joined bool, next []string) (used int, err error) {
	used = 1
	switch {
	case joined && o.placeholder == "":
		return 0, Usagef("%s takes no value", typed)
	case joined:
	case !o.needsValue:
		value = o.bare
	case len(next) == 0:
		return 0, Usagef("%s needs a value", typed)
	default:
		value, used = next[0], 2
	}
	switch o.flag.(type) {
	case *cli.IntFlag, *cli.Int64Flag:
		// The library would read 010 as octal, and say only "parse error".
		n, err := strconv.ParseInt(value, 10, 64)
		if err != nil {
			return 0, Usagef("%s needs a whole number, not %q", typed, value)
		}
		value = strconv.FormatInt(n, 10)
	}
	switch o.flag {
	case helpFlag:
		l.help = true
	case versionFlag:
		l.version = true
	case completionFlag:
		l.shell = &value
	default:
		l.record(o, value)
	}
	return used, nil
}

// record adds a flag. Unless that gathers its values, the last one holds.
func (l *commandLine) record(o *option, value string) {
	prefix := "--" + o.names[0] + "="
	if list, ok := o.flag.(cli.DocGenerationSliceFlag); o.needsValue && (!ok || !list.IsSliceFlag()) {
		for _, earlier := range slices.Backward(l.flags) {
			if old, same := strings.CutPrefix(earlier, prefix); same {
				if old != value {
					l.warnings = append(l.warnings, fmt.Sprintf("--%s is given twice, and takes one value; %q replaces %q", o.names[0], value, old))
				}
				break
			}
		}
	}
	l.flags = append(l.flags, prefix+value)
}
