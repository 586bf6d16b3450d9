package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	datbeam "github.com/datdict/datdict/beam"
	"github.com/datdict/datdict/loader"
)

// command is what the arguments ask for.
type command struct {
	name            string
	options         datbeam.Options
	inputs          []string
	output, rejects string
	style           style
	verbose         bool
	local           bool   // the runner is in this process, and so ends with it
	provisioner     string // where a runner that has started this process tells it its job

	invert, ignoreCase  bool
	namesSet            bool // -H or -h has decided style.Names
	perFile, listsFiles bool // -c or --count, and -l
}

var commands = []string{"count", "scan", "grep"}

// isOn reports whether one of Beam's switches is.
func isOn(name string) bool {
	f := flag.Lookup(name)
	return f != nil && f.Value.String() == "true"
}

// parse reads the arguments into a command and into Beam's flags, which are those of
// package flag. It returns flag.ErrHelp once it has printed what was asked for.
func parse(args []string) (*command, error) {
	c := new(command)
	if len(args) > 0 && !strings.HasPrefix(args[0], "-") {
		if c.name, args = args[0], args[1:]; !slices.Contains(commands, c.name) {
			return nil, fmt.Errorf("unknown command %q; there are count, scan and grep", c.name)
		}
	}
	beamFlags := flag.CommandLine
	if slices.Contains(args, "--help-beam") {
		beamFlags.SetOutput(os.Stdout)
		beamFlags.PrintDefaults()
		return nil, flag.ErrHelp
	}
	// Beam passes on every flag that is set in its own set, so ours stay out of it.
	flags := flag.NewFlagSet("datbeam", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.StringVar(&c.provisioner, "provision_endpoint", "", "")
	showVersion := flags.Bool("version", false, "")
	c.define(flags)
	beamFlags.VisitAll(func(f *flag.Flag) {
		if flags.Lookup(f.Name) == nil {
			flags.Var(relay{f}, f.Name, "")
		}
	})

	switch err := flags.Parse(unjoin(flags, args)); {
	case errors.Is(err, flag.ErrHelp):
		fmt.Print(help)
		return nil, err
	case *showVersion:
		fmt.Println("datbeam", version)
		return nil, flag.ErrHelp
	case (isOn("worker") || c.provisioner != "") && err == nil: // a runner has started this process
		return c, nil
	case c.name == "":
		return nil, errors.New("the first argument must be count, scan or grep; see datbeam --help")
	case err != nil:
		return nil, fmt.Errorf("%s: %w; see datbeam --help", c.name, err)
	case flags.NArg() > 0:
		return nil, fmt.Errorf("unexpected argument %q; quote a glob to keep it from the shell, as in --input '*.txt'", flags.Arg(0))
	case c.options.Dict == "" || len(c.inputs) == 0 || c.output == "":
		return nil, fmt.Errorf("%s needs --dict URL, --input GLOB and --output PREFIX", c.name)
	case c.rejects != "" && c.options.JSONField == "":
		return nil, errors.New("--rejects needs --json-field, without which no line is rejected")
	}
	return c, nil
}

// define declares the command's flags, which the help explains.
func (c *command) define(flags *flag.FlagSet) {
	o := &c.options
	boolean := func(p *bool, names ...string) {
		for _, name := range names {
			flags.BoolVar(p, name, false, "")
		}
	}
	for name, p := range map[string]*string{
		"dict": &o.Dict, "allow": &o.Allow, "encoding": &o.Encoding, "json-field": &o.JSONField, "output": &c.output, "rejects": &c.rejects,
	} {
		flags.StringVar(p, name, "", "")
	}
	flags.Func("input", "", func(glob string) error {
		c.inputs = append(c.inputs, glob)
		return nil
	})
	flags.Func("split-size", "", func(text string) error {
		size, err := humanize.ParseBytes(text)
		if o.SplitSize = int64(size); err != nil || size == 0 || size > math.MaxInt64/2 {
			return errors.New("it must be a size such as 64MiB")
		}
		return nil
	})
	boolean(&o.Words, "w", "words")
	boolean(&c.verbose, "verbose")
	if c.name != "grep" {
		flags.Func("mode", "", choice(&o.Mode, "all", "longest"))
		boolean(&c.style.JSON, "json")
	}
	switch c.name {
	case "scan":
		flags.Func("offsets", "", choice(&o.Offsets, "bytes", "chars", "utf16"))
		boolean(&c.perFile, "count")
	case "grep":
		boolean(&o.Words, "word-regexp")
		boolean(&c.invert, "v", "invert-match")
		boolean(&o.WholeLine, "x", "line-regexp")
		boolean(&c.style.Numbers, "n", "line-number")
		boolean(&c.style.Offsets, "b", "byte-offset")
		boolean(&c.perFile, "c", "count")
		boolean(&c.listsFiles, "l", "files-with-matches")
		boolean(&c.ignoreCase, "i", "ignore-case")
		boolean(new(bool), "a", "text", "F", "fixed-strings") // always in force
		for name, shown := range map[string]bool{"H": true, "with-filename": true, "h": false, "no-filename": false} {
			flags.BoolFunc(name, "", func(string) error {
				c.style.Names, c.namesSet = shown, true
				return nil
			})
		}
	}
}

// choice sets *p to the place of a flag's value among names.
func choice[T loader.Mode | loader.Unit](p *T, names ...string) func(string) error {
	return func(value string) error {
		if *p = T(slices.Index(names, value)); *p < 0 {
			return fmt.Errorf("it must be %s", strings.Join(names, " or "))
		}
		return nil
	}
}

// relay is one of Beam's flags. It sets the original in a way that Beam can see.
type relay struct{ to *flag.Flag }

func (r relay) Set(value string) error { return flag.Set(r.to.Name, value) }
func (r relay) String() string         { return "" }
func (r relay) IsBoolFlag() bool       { return isBool(r.to) }

func isBool(f *flag.Flag) bool {
	b, ok := f.Value.(interface{ IsBoolFlag() bool })
	return ok && b.IsBoolFlag()
}

// unjoin turns -vn into -v -n, which package flag does not.
func unjoin(flags *flag.FlagSet, args []string) (out []string) {
	isValue := false
	for _, arg := range args {
		name, dashed := strings.CutPrefix(arg, "-")
		known := flags.Lookup(strings.TrimPrefix(name, "-"))
		letters := strings.Split(name, "")
		if dashed && !isValue && known == nil && name != "" && !slices.ContainsFunc(letters, func(l string) bool { return flags.Lookup(l) == nil }) {
			for _, letter := range letters {
				out = append(out, "-"+letter)
			}
		} else {
			out = append(out, arg)
		}
		isValue = !isValue && dashed && known != nil && !isBool(known)
	}
	return out
}
