package cliapp

import (
	"strings"
	"testing"

	"github.com/urfave/cli/v2"
)

func TestHelpFitsWhateverItsText(t *testing.T) {
	long := strings.Repeat("several 漢字 words ", 12)
	app := &cli.App{
		Name: "app", Usage: long, ArgsUsage: long,
		Description: long + "\nand more\n\nExamples:\n  app 'a b'    " + long,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "short", Usage: long, Value: "x"},
			&cli.StringFlag{Name: strings.Repeat("long-", 12) + "name", Usage: long},
		},
	}
	_, text, _ := run(app, "--help")
	if !fits(text) || strings.Count(text, "漢字") != 6*12 || !strings.Contains(text, "\n  app 'a b'\n") {
		t.Errorf("got\n%s", text)
	}
}

func TestHelpHasExamplesFirstAndFlagsUnderHeadings(t *testing.T) {
	app := &cli.App{
		Name: "app", Description: "About it.\n\nExamples:\n  app -x",
		Flags: append([]cli.Flag{&cli.BoolFlag{Name: "own"}}, Under("Input", &cli.IntFlag{Name: "skip"}, &cli.StringFlag{Name: "format"})...),
	}
	_, text, _ := run(app, "--help")
	rest := text
	for _, part := range []string{"Usage:", "app -x", "About it.", "Flags:", "--own", "Input:", "--skip", "--format", "Other flags:", "--help"} {
		var found bool
		if _, rest, found = strings.Cut(rest, part); !found {
			t.Fatalf("%q is missing or out of order in\n%s", part, text)
		}
	}
}

func TestTyposGetSuggestions(t *testing.T) {
	for line, want := range map[string]string{
		"sbu":            `unknown command "sbu"; did you mean sub?`,
		"SUB":            "did you mean sub?",
		"sub --ouptut f": "unknown flag --ouptut; did you mean --output?",
		"sub --colour=x": "unknown flag --colour; did you mean --color?",
		"sub --excl x":   "did you mean --exclude?",
		"--queit sub":    "did you mean --quiet?",
		"sub -excldue x": "unknown flag -excldue; did you mean --exclude?",
		"sub --zebra":    "unknown flag --zebra (see",
		"zebra":          `unknown command "zebra"; the commands are sub`,
	} {
		if code, _, stderr := run(sample(true), line); code != 2 || !strings.Contains(stderr, want) {
			t.Errorf("%s: got %d, %q; want %q", line, code, stderr, want)
		}
	}
}
