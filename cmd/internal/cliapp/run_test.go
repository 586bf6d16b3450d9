package cliapp

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/format"
)

// sample returns an application that prints what it was given, as a single
// command or as the subcommand "sub".
func sample(subcommand bool) *cli.App {
	flags := []cli.Flag{
		&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write `FILE`"},
		&cli.BoolFlag{Name: "quiet", Aliases: []string{"q"}, Usage: "don't talk"},
		&cli.BoolFlag{Name: "invert", Aliases: []string{"v"}},
		&cli.IntFlag{Name: "jobs", Value: 3, Usage: "use `N` cores"},
		&cli.StringSliceFlag{Name: "exclude"},
		&BareFlag{StringFlag: &cli.StringFlag{Name: "color", Usage: "colour `WHEN`"}, Bare: "auto"},
	}
	action := func(c *cli.Context) error {
		switch c.Args().First() {
		case "absent":
			return ErrNotFound
		case "reported":
			return ErrReported
		case "cancel":
			return fmt.Errorf("sorting: %w", context.Canceled)
		case "fail":
			return errors.New("bad \x1b[2J\nword")
		}
		_, err := fmt.Fprintf(c.App.Writer, "o=%s q=%t v=%t jobs=%d x=%q color=%s %q", c.String("output"),
			c.Bool("quiet"), c.Bool("invert"), c.Int("jobs"), c.StringSlice("exclude"), c.String("color"), c.Args().Slice())
		return err
	}
	if subcommand {
		sub := &cli.Command{Name: "sub", Usage: "do it", Description: "Examples:\n  app sub", Flags: flags, Action: action}
		return &cli.App{Name: "app", Commands: []*cli.Command{sub}}
	}
	return &cli.App{Name: "app", Flags: flags, Action: action}
}

func run(app *cli.App, line string) (code int, stdout, stderr string) {
	var out, errs strings.Builder
	app.Writer, app.ErrWriter = &out, &errs
	code = Run(context.Background(), app, strings.Fields("app "+line))
	return code, out.String(), errs.String()
}

func TestCommandLines(t *testing.T) {
	for _, tt := range []struct {
		line           string
		code           int
		stdout, stderr string
	}{
		{"a -o f b --quiet", 0, `o=f q=true v=false jobs=3 x=[] color= ["a" "b"]`, ""},
		{"-qvof=g -", 0, `o=f=g q=true v=true jobs=3 x=[] color= ["-"]`, ""},
		{"-qo -v", 0, `o=-v q=true v=false`, ""},
		{"-output f -q --quiet", 0, `o=f q=true`, ""},
		{"a -- -q -- --help", 0, `q=false v=false jobs=3 x=[] color= ["a" "-q" "--" "--help"]`, ""},
		{"help h", 0, `["help" "h"]`, ""},
		{"--jobs 010 --exclude a,b --exclude=c", 0, `jobs=10 x=["a,b" "c"]`, ""},
		{"--color never", 0, `color=auto ["never"]`, ""},
		{"--color=never", 0, `color=never []`, ""},
		{"a -h", 0, "  -o, --output FILE ", ""},
		{"--help", 0, "use N cores (default: 3)\n", ""},
		{"--version", 0, fmt.Sprintf("(format %d.%d)\n", format.Major, format.Minor), ""},
		{"--completion zsh", 0, "--quiet -v --invert", ""},
		{"--completion fish", 0, `-l quiet -s q -d 'don\'t talk'`, ""},
		{"--completion csh", 2, "", "bash, zsh and fish"},
		{"--nope", 2, "", "unknown flag --nope (see 'app"},
		{"-qz", 2, "", "unknown flag -z"},
		{"a -o", 2, "", "-o needs a value"},
		{"--quiet=1", 2, "", "--quiet takes no value"},
		{"--jobs many", 2, "", `--jobs needs a whole number, not "many"`},
		{"absent", 1, "", ""},
		{"reported", 2, "", ""},
		{"cancel", 2, "", "app: interrupted\n"},
		{"fail", 2, "", `app: bad \x1b[2J\nword` + "\n"},
	} {
		for _, prefix := range []string{"", "sub "} {
			code, stdout, stderr := run(sample(prefix != ""), prefix+tt.line)
			if code != tt.code || !shows(stdout, tt.stdout) || !shows(stderr, tt.stderr) {
				t.Errorf("%s%s: got %d, %q, %q; want %d, %q, %q", prefix, tt.line, code, stdout, stderr, tt.code, tt.stdout, tt.stderr)
			}
		}
	}
}

// shows reports whether got holds want, or both are empty.
func shows(got, want string) bool {
	return strings.Contains(got, want) && (got == "") == (want == "")
}

func TestSubcommands(t *testing.T) {
	for _, tt := range []struct {
		line           string
		code           int
		stdout, stderr string
	}{
		{"-o sub sub a", 0, `o=sub q=false v=false jobs=3 x=[] color= ["a"]`, ""},
		{"help", 0, "Commands:\n  sub  do it\n", ""},
		{"help sub", 0, "Examples:\n  app sub\n", ""},
		{"", 2, "", "a command is needed (see 'app --help')"},
		{"bike", 2, "", `unknown command "bike"; the commands are sub`},
	} {
		code, stdout, stderr := run(sample(true), tt.line)
		if code != tt.code || !shows(stdout, tt.stdout) || !shows(stderr, tt.stderr) {
			t.Errorf("%s: got %d, %q, %q; want %d, %q, %q", tt.line, code, stdout, stderr, tt.code, tt.stdout, tt.stderr)
		}
	}
}

func TestOutputErrors(t *testing.T) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Skip("no pipes:", err)
	}
	check := func(wantCode int, wantErr string) {
		t.Helper()
		for _, arg := range []string{"a", "--help"} {
			var stderr strings.Builder
			app := sample(false)
			app.Writer, app.ErrWriter = w, &stderr
			if code := Run(context.Background(), app, []string{"app", arg}); code != wantCode || !shows(stderr.String(), wantErr) {
				t.Errorf("%s: got %d, %q; want %d, %q", arg, code, stderr.String(), wantCode, wantErr)
			}
		}
	}
	_ = r.Close()
	check(0, "")
	_ = w.Close()
	check(2, "closed")
}

func TestBashCompletion(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("no bash")
	}
	_, script, _ := run(sample(true), "--completion bash")
	for words, want := range map[string]string{"s": "sub", "sub --co": "--color --completion", "sub s": ""} {
		probe := `COMP_WORDS=(app ` + words + `); COMP_CWORD=$((${#COMP_WORDS[@]}-1)); _app; echo "${COMPREPLY[*]}"`
		out, err := exec.Command("bash", "-c", script+probe).CombinedOutput()
		if got := strings.TrimSpace(string(out)); err != nil || got != want {
			t.Errorf("completing %q gave %q, %v; want %q", words, got, err, want)
		}
	}
}
