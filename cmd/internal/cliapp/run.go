// Package cliapp runs a urfave/cli application by the conventions that datc
// and datq share: GNU-style flags, grep's exit codes, one-line errors, help,
// version and shell completion.
//
// An application gives Name, Usage, ArgsUsage, Description (where its examples
// go) and either Flags and an Action, or Commands. It writes results to
// App.Writer and everything else to App.ErrWriter.
package cliapp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/internal/escape"
)

var (
	// ErrNotFound from an action gives exit code 1 and no message.
	ErrNotFound = errors.New("nothing found")
	// ErrReported from an action that has already printed its errors gives
	// exit code 2 and no further message.
	ErrReported = errors.New("errors were reported")
)

// usageError is a mistake on the command line.
type usageError struct{ error }

// Usagef returns an error about the command line. Run prints it with a pointer
// to --help.
func Usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

// Warnf prints "PROGRAM: message" on the error stream, as one line that is
// safe on a terminal.
func Warnf(app *cli.App, format string, args ...any) {
	_, _ = fmt.Fprintf(app.ErrWriter, "%s: %s\n", app.Name, escape.Message(fmt.Sprintf(format, args...)))
}

// Run runs app with args, whose first element is the program's name, and
// returns the exit code: 0 for success or a closed pipe, 1 for ErrNotFound and
// 2 for any other error, which it prints.
//
// If app writes to the process's standard output, as it does by default, Run
// closes that at the end, since some file systems report a failed write only
// then. Tests set App.Writer.
func Run(ctx context.Context, app *cli.App, args []string) int {
	ignoreClosedPipes()
	configure(app)
	cmd, err := dispatch(ctx, app, args[1:])
	if app.Writer == os.Stdout {
		if closeErr := os.Stdout.Close(); closeErr != nil && (err == nil || errors.Is(err, ErrNotFound)) {
			err = closeErr
		}
	}
	var usage usageError
	switch {
	case err == nil, isClosedPipe(err):
		return 0
	case errors.Is(err, ErrNotFound):
		return 1
	case errors.Is(err, ErrReported):
	case errors.As(err, &usage):
		Warnf(app, "%v (see '%s --help')", err, fullName(app, cmd))
	case errors.Is(err, context.Canceled):
		Warnf(app, "interrupted")
	default:
		Warnf(app, "%v", err)
	}
	return 2
}

// configure turns off the library's own help, version, printing and exits.
func configure(app *cli.App) {
	onUsage := func(_ *cli.Context, err error, _ bool) error { return usageError{err} }
	app.HideHelp, app.HideHelpCommand, app.HideVersion = true, true, true
	app.DisableSliceFlagSeparator = true
	app.OnUsageError = onUsage
	app.ExitErrHandler = func(*cli.Context, error) {}
	for _, cmd := range app.Commands {
		cmd.HideHelp, cmd.HideHelpCommand = true, true
		cmd.OnUsageError = onUsage
	}
	app.Setup()
}

// dispatch does what args ask. It returns the subcommand they name, if any.
func dispatch(ctx context.Context, app *cli.App, args []string) (*cli.Command, error) {
	cmd, args, err := findCommand(app, args)
	if err != nil {
		return nil, err
	}
	flags, argv := app.Flags, []string{app.Name}
	if cmd != nil {
		flags, argv = cmd.Flags, append(argv, cmd.Name)
	}
	line, err := parse(flags, args)
	if err != nil {
		return cmd, err
	}
	for _, warning := range line.warnings {
		Warnf(app, "warning: %s", warning)
	}
	var text string
	switch {
	case line.help:
		text = help(app, cmd)
	case line.version:
		text = version(app)
	case line.shell != nil:
		if text, err = completion(app, *line.shell); err != nil {
			return cmd, err
		}
	case cmd == nil && len(app.Commands) > 0:
		return nil, Usagef("a command is needed")
	default:
		for i, flag := range flags {
			if flag, ok := flag.(*cli.BoolFlag); ok {
				flags[i] = namedSwitch{flag, flag.Names()}
			}
		}
		argv = append(append(argv, line.flags...), "--")
		ctx = context.WithValue(ctx, beforeDashesKey{}, line.beforeDashes)
		return cmd, app.RunContext(ctx, append(argv, line.args...))
	}
	_, err = io.WriteString(app.Writer, text)
	return cmd, err
}

// namedSwitch remembers a flag's names. The library runs a regular expression each time that it
// asks for them, and asks once for each pair of flags: a seventh of a short run of grep.
type namedSwitch struct {
	*cli.BoolFlag
	names []string
}

func (f namedSwitch) Names() []string { return f.names }

func fullName(app *cli.App, cmd *cli.Command) string {
	if cmd == nil {
		return app.Name
	}
	return app.Name + " " + cmd.Name
}
