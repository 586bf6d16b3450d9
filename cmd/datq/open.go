package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"strings"
	"syscall"
	"unicode/utf8"

	"github.com/dustin/go-humanize"
	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/cmd/internal/cliapp"
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/loader"
)

func openDict(c *cli.Context, path string) (dict *loader.Dict, err error) {
	opts := loader.Options{Expand: loader.ExpandWhenDue}
	if c.IsSet("max-size") {
		size, err := humanize.ParseBytes(c.String("max-size"))
		if err != nil || size == 0 || size > math.MaxInt64 {
			return nil, cliapp.Usagef("--max-size needs a size such as 8GiB, not %q", c.String("max-size"))
		}
		opts.MaxSize = int64(size)
	}
	if path != "-" {
		dict, err = opts.Open(path)
	} else if dict, err = readDict(opts, os.Stdin); err != nil {
		err = fmt.Errorf("standard input: %w", err)
	}
	return dict, withLimitFlag(err)
}

// withLimitFlag names the cure for a dictionary that is too large, at opening or when a
// scan expands it.
func withLimitFlag(err error) error {
	if errors.Is(err, loader.ErrTooLarge) && !errors.Is(err, syscall.ENOMEM) {
		return fmt.Errorf("%w (--max-size raises the limit)", err)
	}
	return err
}

// openOther opens the dictionary that a flag names.
func openOther(c *cli.Context, flag string) (*loader.Dict, error) {
	if c.String(flag) == "-" {
		return nil, cliapp.Usagef("--%s needs the name of a dictionary", flag)
	}
	dict, err := openDict(c, c.String(flag))
	if err != nil {
		return nil, fmt.Errorf("--%s: %w", flag, err)
	}
	return dict, nil
}

// misplaced adds the likely cause to the error of a first argument that is no
// dictionary: it was forgotten, or stands later.
func misplaced(err error, cmd *cli.Command, args []string) error {
	if args[0] == "-" || looksCompiled(args[0]) || errors.Is(err, fs.ErrPermission) {
		return err
	}
	if i := slices.IndexFunc(args, looksCompiled); i > 0 {
		return fmt.Errorf("%s is no dictionary; the dictionary comes first: datq %s %s ...", args[0], cmd.Name, args[i]) //nolint:staticcheck // more arguments follow
	}
	if errors.Is(err, fs.ErrNotExist) && strings.Contains(args[0], ".dat") {
		return err
	}
	return fmt.Errorf("%w (the dictionary comes first: datq %s %s)", err, cmd.Name, cmd.ArgsUsage)
}

// looksCompiled reports whether a regular file starts as a dictionary does, or is
// named as a compressed one.
func looksCompiled(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	start, _ := io.ReadAll(io.LimitReader(file, int64(len(format.Magic)))) // what cannot be read is none
	return string(start) == format.Magic || strings.HasSuffix(path, ".dat.zst")
}

// defaultMaxSize is the loader's own limit when none is given.
const defaultMaxSize = 4 << 30

func readDict(opts loader.Options, stdin io.Reader) (*loader.Dict, error) {
	limit, r := cmp.Or(opts.MaxSize, defaultMaxSize), bufio.NewReader(stdin)
	if head, _ := r.Peek(512); utf8.Valid(head) {
		// No dictionary starts with text, and this much lets the loader say so.
		return opts.OpenBytes(head)
	}
	data, err := io.ReadAll(io.LimitReader(r, limit))
	if err != nil {
		return nil, err
	}
	if _, err := r.Peek(1); err == nil {
		return nil, fmt.Errorf("%w: the limit is %d bytes", loader.ErrTooLarge, limit)
	}
	return opts.OpenBytes(data)
}
