package cliapp

import (
	"strings"
	"testing"

	"github.com/urfave/cli/v2"
)

func TestFlagGivenTwice(t *testing.T) {
	flags := []cli.Flag{
		&cli.StringFlag{Name: "output", Aliases: []string{"o"}}, &cli.IntFlag{Name: "jobs"},
		&cli.StringSliceFlag{Name: "exclude"}, &cli.BoolFlag{Name: "quiet"},
	}
	for args, want := range map[string]string{
		"-o a x --output=b":                          `--output is given twice, and takes one value; "b" replaces "a"`,
		"--jobs 1 --jobs 2":                          `--jobs is given twice, and takes one value; "2" replaces "1"`,
		"-o a -o a --quiet --quiet":                  "",
		"--exclude a --exclude b -o a -- --output b": "",
	} {
		if line, err := parse(flags, strings.Fields(args)); err != nil || strings.Join(line.warnings, "\n") != want {
			t.Errorf("%s: got %q, %v", args, line.warnings, err)
		}
	}
}
